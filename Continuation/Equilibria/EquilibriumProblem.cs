namespace ContinuationKit;

/// <summary>F(x, p) = 0, with u = (x, p): a branch in one parameter, a surface in two.</summary>
internal sealed class EquilibriumProblem : Curve
{
    // An unknown below this part of its scale is 0 but for rounding, and says nothing of its size.
    private const double Absent = 1e-7;

    // A scale falls by at most the first factor in a step, and to no less than the second times the largest that it has had.
    private const double Decline = 0.8, Deepest = 1e-3;

    // An unknown that has grown by the first factor, and goes on, is measured against the second times its size. So it passes
    // a decade in a few steps.
    private const double Runaway = 1e6, Ahead = 4;

    // The states of a large system count as this many, so that refining a grid does not shorten the steps.
    private const double CountedStates = 4.0;

    // A scale is kept up by how far its unknown would move over this part of the parameters' scales: about two usual steps.
    private const double Horizon = 0.25;

    // Below this size, all the eigenvalues of a matrix cost no more than one of them.
    private const int LeastPolished = 16;

    // Near a singular point, a tangent has the error rounding/distance². The resolution keeps that to this.
    private const double TangentError = 1e-3;

    // The largest scale that each unknown has had on the branch, and its first one.
    private readonly double[] largest, first;

    /// <summary>Set up near a value of the parameter, with these scales of the unknowns.</summary>
    public EquilibriumProblem(Model model, ParameterRange range, ContinuationOptions options, double[] scales, double value)
        : this(model.With(range.Name, value), [range], options, scales, scales, scales)
    {
    }

    // Set up near the model's own parameter values.
    private EquilibriumProblem(
        Model model, ParameterRange[] ranges, ContinuationOptions options, double[] scales, double[] largest, double[] first)
        : base(model, ranges, options)
    {
        (Scales, this.largest, this.first) = (scales, largest, first);
        Units = [.. scales, .. Array.ConvertAll(ranges, range => range.ScaleAt(model.Parameters[range.Name]))];

        double share = Math.Min(1, CountedStates / scales.Length);
        Weights = new double[Units.Length];
        for (int i = 0; i < Units.Length; i++)
            Weights[i] = (i < scales.Length ? share : 1) / (Units[i] * Units[i]);
    }

    public override BranchKind Kind => BranchKind.Equilibrium;

    public override double[] Weights { get; }

    /// <summary>The scale of each unknown.</summary>
    public double[] Scales { get; }

    /// <summary>The scale of each entry of u.</summary>
    public double[] Units { get; }

    /// <summary>See <see cref="Equilibrium.Stiffness"/>.</summary>
    public double Stiffness { get; init; } = 1;

    public override double Precision => Math.Max(base.Precision, Roundoff);

    public override double Resolution => Math.Max(base.Resolution, Math.Sqrt(Roundoff / TangentError));

    public override double Vertical => Math.Max(base.Vertical, Roundoff / Resolution * TangentError);

    // On a fine grid each equation rounds far more than its rate would suggest, and the errors of n of them partly cancel.
    private double Roundoff => Rounding.Unit * Stiffness / Math.Sqrt(Scales.Length);

    public static EquilibriumProblem Near(Solution point, ParameterRange range, ContinuationOptions options) =>
        Near(point, [range], options);

    public static EquilibriumProblem Near(Solution point, ParameterRange[] ranges, ContinuationOptions options) =>
        new(point.Model, ranges, options, point.Scales, point.Scales, point.Scales) { Stiffness = StiffnessAt(point) };

    public Model ModelAt(double[] u) => Model.At(ParametersOf(u));

    public override void Residual(double[] u, Span<double> residual) =>
        SteadyEquations.Residual(ModelAt(u), u[..Scales.Length]).CopyTo(residual);

    /// <summary>F_x.</summary>
    public SparseMatrix ByState(double[] u) => SteadyEquations.Jacobian(ModelAt(u), u[..Scales.Length]);

    /// <summary>F_p, for each varied parameter.</summary>
    public double[][] ByParameters(double[] u)
    {
        var (model, x) = (ModelAt(u), u[..Scales.Length]);
        return Array.ConvertAll(Varied, j => SteadyEquations.ByParameter(model, x, j));
    }

    /// <summary>The factors of F_u with one more row for each parameter.</summary>
    public BorderedLu Bordered(double[] u, params double[][] rows) =>
        new(Options.LinearAlgebra, ByState(u), ByParameters(u), rows, Units);

    public override IBorderedSolver? Linearise(double[] u, double[][] rows) =>
        Bordered(u, rows) is { IsSingular: false } lu ? lu : null;

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        double[] scales = [.. Scales];
        for (int i = 0; i < scales.Length; i++)
            scales[i] = Math.Max(scales[i], Math.Abs(u[i]));
        return Equilibrium.Of(ModelAt(u), u[..Scales.Length], scales, Options.LinearAlgebra, neighbour, Options.Cancellation);
    }

    public override double[] Pack(Solution solution) =>
        [.. ((Equilibrium)solution).X, .. Array.ConvertAll(Varied, j => solution.Model.P[j])];

    // A scale follows its unknown up at once, and down only as far as the unknown is slow: one that heads through
    // 0 keeps its scale.
    public override Curve Anchor(Node node)
    {
        double[] scales = [.. Scales], seen = [.. largest];
        for (int i = 0; i < scales.Length; i++)
        {
            double size = Math.Abs(node.U[i]), sweep = Horizon * Math.Abs(node.Tangent[i]) / node.Pace;
            sweep = double.IsNaN(sweep) ? 0 : sweep;
            if (size > Absent * scales[i])
                scales[i] = Math.Max(Math.Max(size, Deepest * seen[i]), Math.Clamp(sweep, Decline * scales[i], scales[i]));
            if (size > Runaway * first[i] && size > seen[i] / (2 * Ahead) && node.U[i] * node.Tangent[i] > 0)
                scales[i] = Math.Max(scales[i], Math.Min(sweep, Ahead * size));
            seen[i] = Math.Max(seen[i], scales[i]);
        }
        var model = Model.At(node.Curve.ParametersOf(node.U));
        return new EquilibriumProblem(model, Ranges, Options, StateScales.Shared(Model, scales), seen, first)
        {
            Stiffness = node.Solution.KnownSpectrum is null ? Stiffness : StiffnessAt(node.Solution),
        };
    }

    public override Spectrum? Precursors(Node node) => ((Equilibrium)node.Solution).FastRoots(Options.LinearAlgebra);

    public override Complex? Polish(Node node, Complex guess) =>
        (Model.Equations.DynamicTerms > 0 || Size >= LeastPolished) && node.Solution is Equilibrium point
            ? RootFinder.Polish(point.Matrix, point.Scales, Options.LinearAlgebra, guess)
            : null;

    public override Finding? Name(Passage passage) => EquilibriumEvents.Name(this, passage);

    public override bool IsClear(Node a, Node b) => EquilibriumEvents.IsClear(this, a, b);

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => EquilibriumEvents.Crossings(this, a, b);

    public override double[] Lowest(Node node)
    {
        var lowest = new List<double>();
        for (int i = 0; i < Scales.Length; i++)
            if (Model.Equations.Unknowns[i].State.IsNonnegative)
                lowest.Add(node.U[i] / Scales[i]);
        return [.. lowest];
    }

    public override Visit? Finish(IReadOnlyList<Node> path) =>
        Escape.Finish(path, Scales.Length) ?? (Ranges.Length == 1 ? BranchSwitching.Ahead(this, path[^1]) : null);

    private static double StiffnessAt(Solution point) => (point as Equilibrium)?.Stiffness ?? 1;
}
