namespace ContinuationKit;

/// <summary>
/// The curve on which a function φ vanishes, in a surface of solutions in two parameters. φ is only ever evaluated on the
/// surface, which two directions of its tangent plane chart. So it has just two derivatives to take by differences,
/// however many unknowns there are, and the surface keeps its own linear algebra.
/// </summary>
internal abstract class CutCurve : Curve
{
    private const double Difference = 1e-5;

    private readonly double[][] plane, chart;
    private Factors factors = new();
    private Sample? latest;
    private Solution? neighbour;

    /// <summary>Sets the curve up with two orthonormal directions in the surface, and a solution nearby.</summary>
    protected CutCurve(Curve surface, double[][] plane, Solution? neighbour) : base(surface.Model, surface.Ranges, surface.Options) =>
        (Surface, this.plane, chart, this.neighbour) = (surface, plane, Array.ConvertAll(plane, surface.Row), neighbour);

    public Curve Surface { get; }

    public override double[] Weights => Surface.Weights;

    public override double Precision => Math.Clamp(1e-2 * Options.Tolerance, 1e-12, 1e-8);

    public override double Resolution => Surface.Resolution;

    private IBorderedSolver? Chord => factors.Owner == this ? factors.Solver : null;

    /// <summary>Two orthonormal directions that span the tangent plane of a surface; at a singular point, the parameters' axes.</summary>
    public static double[][] PlaneAt(Curve surface, double[] u)
    {
        // Rows with no symmetry, so that they chart the surface also where it folds over the parameters.
        double[] Generic(int j)
        {
            double[] row = new double[u.Length];
            for (int i = 0; i < row.Length; i++)
                row[i] = Math.Sqrt(surface.Weights[i]) * (i == surface.Slot(j) ? 3 : Math.Sin(1 + (2.3 + j) * i * i));
            return row;
        }

        return Orthonormal(surface, surface.Linearise(u, [Generic(0), Generic(1)]) is { } solver
            ? Tangents(solver, u.Length)
            : [Vectors.Basis(u.Length, surface.Slot(0)), Vectors.Basis(u.Length, surface.Slot(1))]);
    }

    /// <summary>The node of the curve beside a point, or null if Newton's method finds none within the reach.</summary>
    public Node? Beside(double[] u, double reach, double[]? along = null) =>
        (along ?? Corrector.Tangent(this, u, Vectors.Combine(0.8, plane[0], 0.6, plane[1]))) is { } tangent
        && Corrector.Correct(this, u, tangent, neighbour, reach)?.Node is { IsSingular: false } node
            ? node
            : null;

    public override void Residual(double[] u, Span<double> residual)
    {
        Surface.Residual(u, residual[..^1]);
        residual[^1] = SampleAt(u)?.Value ?? double.NaN;
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows)
    {
        if (SampleAt(u) is not { } sample || TangentsAt(sample.OnSurface) is not { } tangents)
            return null;
        double[] slopes = Array.ConvertAll(tangents, tangent =>
        {
            // Towards the middle of the ranges, since a limit may be one of the model itself, such as a delay of 0.
            double[] moved = Vectors.Combine(1, sample.OnSurface, Difference, tangent);
            double step = IsInside(moved) ? Difference : -Difference;
            return (Condition(Vectors.Combine(1, sample.OnSurface, step, tangent)) - sample.Value) / step;
        });
        return Chord is { } chord && new Elimination(chord, tangents, slopes, rows[0]) is var solver && double.IsNormal(solver.Determinant)
            ? solver
            : null;
    }

    public override Solution Describe(double[] u, Solution? neighbour) => Surface.Describe(u, neighbour ?? this.neighbour);

    public override double[] Pack(Solution solution) => Surface.Pack(solution);

    public override Curve Anchor(Node node)
    {
        var here = TangentsAt(latest?.U.AsSpan().SequenceEqual(node.U) == true ? latest.OnSurface : node.U) ?? plane;
        return Moved(Surface.Anchor(Below(node)), node.U, here, node.Solution);
    }

    public override Curve? Refine(double[] u) => Surface.Refine(u) is { } finer ? Moved(finer, u, plane, neighbour) : null;

    public override double[] Import(Curve from, double[] vector) => Surface.Import(((CutCurve)from).Surface, vector);

    public override Spectrum? Watched(Node node) => null;

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => [];

    public override double[] Lowest(Node node) => Surface.Lowest(Below(node));

    public override double StepLimit(Node node) => Surface.StepLimit(Below(node));

    public override (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path) =>
        Surface.Finish([.. path.Select(Below)]) is var (end, finding)
            ? (ReferenceEquals(end.U, path[^1].U) ? path[^1] : end with { Curve = this }, finding)
            : SingularLimit.Ahead(path);

    /// <summary>φ, at a point of the surface.</summary>
    protected abstract double Condition(double[] u);

    /// <summary>The same curve in another setting of its surface.</summary>
    protected abstract CutCurve On(Curve surface, double[][] plane, Solution? neighbour);

    /// <summary>The solution at a point of the surface, whose spectrum starts from that of the point before.</summary>
    protected Solution Nearby(double[] u) => neighbour = Surface.Describe(u, neighbour);

    /// <summary>The area of the shadow that a unit square of the chart casts on the plane of the parameters.</summary>
    protected double Shadow(double[] u)
    {
        var (i, j) = (Slot(0), Slot(1));
        return TangentsAt(u) is { } t ? (t[0][i] * t[1][j] - t[0][j] * t[1][i]) * Math.Sqrt(Weights[i] * Weights[j]) : double.NaN;
    }

    private static Node Below(Node node) => node with { Curve = ((CutCurve)node.Curve).Surface };

    private static double[][] Tangents(IBorderedSolver solver, int size)
    {
        double[][] tangents = [Vectors.Basis(size, size - 2), Vectors.Basis(size, size - 1)];
        foreach (double[] tangent in tangents)
            solver.Solve(tangent);
        return tangents;
    }

    private static double[][] Orthonormal(Curve surface, double[][] directions)
    {
        double[] first = surface.Unit(directions[0]);
        return [first, surface.Unit(Vectors.Combine(1, directions[1], -surface.Inner(first, directions[1]), first))];
    }

    private CutCurve Moved(Curve surface, double[] u, double[][] directions, Solution? near)
    {
        var moved = On(surface, Orthonormal(surface, Array.ConvertAll(directions, direction => surface.Import(Surface, u, direction))), near);
        moved.factors = factors;
        return moved;
    }

    private IBorderedSolver? Factor(double[] u)
    {
        if (Chord is null || !factors.At.AsSpan().SequenceEqual(u))
        {
            factors.Owner = null;
            (factors.Solver, factors.At, factors.Owner) = (Surface.Linearise(u, chart), [.. u], this);
        }
        return factors.Solver;
    }

    // The derivatives of the surface by its two coordinates.
    private double[][]? TangentsAt(double[] u) => Factor(u) is { } solver ? Tangents(solver, Size) : null;

    private Sample? SampleAt(double[] u)
    {
        if (latest is null || !latest.U.AsSpan().SequenceEqual(u))
            latest = Project(u) is { } onSurface ? new([.. u], onSurface, Condition(onSurface)) : null;
        return latest;
    }

    // The point of the surface with the same coordinates in the chart. The latest factorisation serves while it contracts well.
    private double[]? Project(double[] u)
    {
        double[] v = [.. u], step = new double[Size];
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < 24; iteration++)
        {
            Array.Clear(step);
            Surface.Residual(v, step.AsSpan(0, Size - 2));
            if (!Blas.IsFinite(step) || (Chord ?? Factor(v)) is not { } chord)
                break;
            chord.Solve(step);
            double length = Norm(step);
            if (!(length < 1))
                break;
            Blas.Axpy(-1, step, v);
            if (length < 0.1 * Surface.Precision || length > 0.5 * previous && length < 300 * Surface.Precision)
                return v;
            if (length > 0.1 * previous)
                factors.Owner = null;
            previous = length;
        }
        factors.Owner = null;
        return null;
    }

    private sealed record Sample(double[] U, double[] OnSurface, double Value);

    // All settings of a surface may factor in one workspace, so only the latest factorisation of any of them holds.
    private sealed class Factors
    {
        public CutCurve? Owner { get; set; }

        public IBorderedSolver? Solver { get; set; }

        public double[] At { get; set; } = [];
    }

    // The surface's own solution, plus the multiples of its two tangents that meet φ′ and the row.
    private sealed class Elimination(IBorderedSolver surface, double[][] tangents, double[] slopes, double[] row) : IBorderedSolver
    {
        private readonly double first = Blas.Dot(row, tangents[0]), second = Blas.Dot(row, tangents[1]);

        public double Determinant => slopes[0] * second - slopes[1] * first;

        public void Solve(Span<double> b)
        {
            var (condition, last) = (b[^2], b[^1]);
            b[^2..].Clear();
            surface.Solve(b);
            last -= Blas.Dot(row, b);
            Blas.Axpy((condition * second - slopes[1] * last) / Determinant, tangents[0], b);
            Blas.Axpy((slopes[0] * last - condition * first) / Determinant, tangents[1], b);
        }
    }
}
