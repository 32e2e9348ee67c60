namespace ContinuationKit;

/// <summary>
/// The fixed points and cycles of a map, by their <see cref="CycleEquations"/>. A cycle has no mesh and costs little, so it is
/// followed as precisely as an equilibrium, and in steps as short.
/// </summary>
internal sealed class CycleProblem : OrbitProblem
{
    // A multiplier that misses the circle by more than this has leapt over it. The error of a located one is far smaller.
    private const double Missed = 1e-4;

    private readonly CycleEquations equations;

    /// <summary>The curve through a cycle, or through a guess at one.</summary>
    public CycleProblem(Orbit near, ParameterRange[] ranges, ContinuationOptions options, BranchKind kind)
        : base(near.Model, ranges, options, OrbitLayout.Of(near), Yardstick.Of(near), new(kind, near.Cycles, near.Scales))
    {
        Require(near.Model, ranges);
        equations = new(near.Model, (CycleGrid)near.Grid);
    }

    private CycleProblem(CycleProblem before, Model model, Yardstick reference)
        : base(model, before.Ranges, before.Options, before.Layout, reference, before.Origin) => equations = before.equations;

    public override void Residual(double[] u, Span<double> residual)
    {
        equations.Residual(u, ParametersOf(u), residual);
        residual[Values..].Clear();
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows) =>
        equations.Linearise(u, ParametersOf(u), this, rows);

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var (model, x, cycle, scales, options) = (Model.At(ParametersOf(u)), u[..Values], equations, Scales, Options);
        Spectrum Multipliers() => cycle.Multipliers(x, model.P, scales, options, thorough: false);
        return new Orbit(model, new(PeriodOf(u), null, x), scales, Multipliers) { Grid = Grid };
    }

    public override Curve Anchor(Node node)
    {
        double[] x = node.U[..Values], scales = Grid.ScalesOf(Model.Equations, x, Origin.LeastScales);
        return new CycleProblem(this, Model.At(ParametersOf(node.U)), new(Grid, x, scales, PeriodOf(node.U)));
    }

    public override Finding? Name(Passage passage)
    {
        // Where a cycle meets a kink, a multiplier may leap. That of an orbit which crosses a kink is continuous.
        var cycle = (Orbit)passage.Node.Solution;
        if (Model.Equations.Switches.Count > 0 && cycle.Spectrum.Gap(passage.Value) > Missed)
            return null;

        // Where cycles pass through one of a shorter period, and do not end in it, the point is a resonance of that one.
        var finding = base.Name(passage);
        return finding is { End: null } && passage.Value == 1 && OrbitAnalysis.Laps(cycle, Options.Tolerance) > 1
            ? new(null)
            : finding;
    }

    public override Visit? Finish(IReadOnlyList<Node> path) =>
        path[^1].Solution.IsSteady ? Escape.Finish(path, Values) : base.Finish(path);
}
