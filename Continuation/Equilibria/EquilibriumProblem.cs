namespace ContinuationKit;

/// <summary>F(x, p) = 0, with u = (x, p): a branch in one parameter, a surface in two.</summary>
internal sealed class EquilibriumProblem : Curve
{
    // The largest scale that each unknown has had on the branch.
    private readonly double[] largest;
    private EquilibriumStep? step;

    /// <summary>Set up near a value of the parameter, with these scales of the unknowns.</summary>
    public EquilibriumProblem(Model model, ParameterRange range, ContinuationOptions options, double[] scales, double value)
        : this(model.With(range.Name, value), [range], options, scales, scales)
    {
    }

    // Set up near the model's own parameter values.
    private EquilibriumProblem(Model model, ParameterRange[] ranges, ContinuationOptions options, double[] scales, double[] largest)
        : base(model, ranges, options)
    {
        (Scales, this.largest) = (scales, largest);
        Units = [.. scales, .. Array.ConvertAll(ranges, range => range.ScaleAt(model.Parameters[range.Name]))];

        // The states of a large system count as a few, so that refining a grid does not shorten the steps.
        double share = Math.Min(1, 4.0 / scales.Length);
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

    public static EquilibriumProblem Near(Solution point, ParameterRange range, ContinuationOptions options) =>
        Near(point, [range], options);

    public static EquilibriumProblem Near(Solution point, ParameterRange[] ranges, ContinuationOptions options) =>
        new(point.Model, ranges, options, point.Scales, point.Scales);

    public Model ModelAt(double[] u) => Model.At(ParametersOf(u));

    public override void Residual(double[] u, Span<double> residual) =>
        SteadyEquations.Residual(ModelAt(u), u[..Scales.Length]).CopyTo(residual);

    /// <summary>F_u, at the top left of a column-major matrix of the given order.</summary>
    public double[] Jacobian(double[] u, int order)
    {
        var (model, x) = (ModelAt(u), u[..Scales.Length]);
        double[] matrix = SteadyEquations.Jacobian(model, x, order);
        for (int j = 0; j < Varied.Length; j++)
            SteadyEquations.ByParameter(model, x, Varied[j]).CopyTo(matrix, (x.Length + j) * order);
        return matrix;
    }

    /// <summary>The factors of F_u with one more row for each parameter.</summary>
    public ScaledLu Bordered(double[] u, params double[][] rows)
    {
        double[] matrix = Jacobian(u, Size);
        for (int i = 0; i < rows.Length; i++)
            for (int j = 0; j < Size; j++)
                matrix[Scales.Length + i + j * Size] = rows[i][j];
        return new(Options.LinearAlgebra, matrix, Units);
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows) =>
        Bordered(u, rows) is { IsSingular: false } lu ? lu : null;

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        double[] scales = [.. Scales];
        for (int i = 0; i < scales.Length; i++)
            scales[i] = Math.Max(scales[i], Math.Abs(u[i]));
        return Equilibrium.Of(ModelAt(u), u[..Scales.Length], scales, Options.LinearAlgebra, neighbour);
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
            double size = Math.Abs(node.U[i]), sweep = 0.25 * Math.Abs(node.Tangent[i]) / Pace(node);
            if (size > 1e-7 * scales[i])
                scales[i] = Math.Max(Math.Max(size, 1e-3 * seen[i]),
                    Math.Clamp(double.IsNaN(sweep) ? 0 : sweep, 0.8 * scales[i], scales[i]));
            seen[i] = Math.Max(seen[i], scales[i]);
        }
        var model = Model.At(node.Curve.ParametersOf(node.U));
        return new EquilibriumProblem(model, Ranges, Options, StateScales.Shared(Model, scales), seen);
    }

    public override Spectrum? Precursors(Node node) => ((Equilibrium)node.Solution).FastRoots(Options.LinearAlgebra);

    public override bool IsClear(Node a, Node b) => StepBetween(a, b).IsClear;

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => StepBetween(a, b).Crossings();

    public override double[] Lowest(Node node)
    {
        var lowest = new List<double>();
        for (int i = 0; i < Scales.Length; i++)
            if (Model.Equations.Unknowns[i].State.IsNonnegative)
                lowest.Add(node.U[i] / Scales[i]);
        return [.. lowest];
    }

    public override (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path)
    {
        var last = path[^1];
        if (path.Count >= 12 && Pace(last) < 1e-4 && Pace(last) <= Pace(path[^10]) + 1e-12)
        {
            // An unknown that grows like a logarithm is still small when the parameter's motion is lost in rounding.
            double growth = Pace(last) < 1e-8 && Pace(last) < 0.1 * Pace(path[^10]) ? 3 : 1e3;
            for (int i = 0; i < Scales.Length; i++)
            {
                double size = Math.Abs(last.U[i]);
                if (size > growth * path[0].Solution.Scales[i] && size > 1.2 * Math.Abs(path[^10].U[i]) && Escapes(last, i))
                    return (last, new(null, new(BranchEnd.Unbounded, "the equilibrium grows without bound.")));
            }
        }
        return Ranges.Length == 1 ? BranchSwitching.Ahead(this, last) : null;
    }

    // The parameters have all but stopped while an unknown grows. Long strides show whether that goes on for ten more decades,
    // or as far as rounding allows: near an imperfect bifurcation it does not.
    private static bool Escapes(Node node, int i)
    {
        double pace = Pace(node), goal = 1e10 * Math.Abs(node.U[i]), stride = 0.6;
        for (int k = 0; k < 300 && node.Curve.Ranges.Length == 1 && Math.Abs(node.U[i]) < goal && stride > 0.05; k++)
        {
            var from = node.On(node.Curve.Anchor(node));
            double[] guess = Vectors.Combine(1, from.U, stride, from.Tangent);
            var next = Corrector.Correct(from.Curve, guess, from.Tangent, null, stride / 2)?.Node;
            if (next is not null && Pace(next) < 1e-14)
                break;
            if (next is not null && (Pace(next) > 2 * pace + 1e-9 || Math.Abs(next.U[i]) < Math.Abs(node.U[i])))
                return false;
            (node, stride) = next is null ? (node, stride / 2) : (next, stride);
        }
        return true;
    }

    // How fast the parameters move along the curve, in their scales.
    private static double Pace(Node node) => double.Hypot(node.Slope(0), node.Curve.Ranges.Length > 1 ? node.Slope(1) : 0);

    private EquilibriumStep StepBetween(Node a, Node b) => step = step is not null && step.Joins(a, b) ? step : new(this, a, b);
}
