namespace ContinuationKit;

/// <summary>
/// The curve on which a function φ vanishes, in a surface of solutions in two parameters. φ is only ever evaluated on the
/// surface, in a <see cref="SurfaceChart"/>. So it has just two derivatives to take by differences, however
/// many unknowns there are, and the surface keeps its own linear algebra.
/// </summary>
internal abstract class CutCurve : Curve
{
    // φ carries Newton's error as well as rounding, so its differences are longer than those of a formula.
    private const double Difference = 1e-5;

    // A central difference over this length errs by about as much through curvature as through Newton's error.
    private const double CentralDifference = 1e-4;

    // A curve that needs this many steps for the second part of one is given up.
    private const int Crawl = 40;
    private const double CrawlPart = 0.2;

    // φ has fewer digits than the surface's equations, so the precision is coarser than theirs.
    private const double PrecisionPerTolerance = 1e-2, FinestPrecision = 1e-12, CoarsestPrecision = 1e-8;

    // A crossing on a limit is sought from a few usual steps away, since φ fades long before it. There the gradient of φ, and φ
    // itself, are below these parts of the usual gradient.
    private const double Approach = 0.3, Flat = 0.05, Vanished = 1e-5;

    // Each pass may double the mesh. Whatever is left after these, the corrector refines.
    private const int MostRefinements = 8;

    private Gradient gradient = new();
    private Sample? latest;
    private Solution? neighbour;

    /// <summary>Sets the curve up with two orthonormal directions in the surface, and a solution nearby.</summary>
    protected CutCurve(Curve surface, double[][] plane, Solution? neighbour)
        : base(surface.Model, surface.Ranges, surface.Options) =>
        (Chart, this.neighbour) = (new(surface, plane), neighbour);

    public Curve Surface => Chart.Surface;

    public override double[] Weights => Surface.Weights;

    public override double Precision =>
        Math.Clamp(PrecisionPerTolerance * Options.Tolerance, FinestPrecision, CoarsestPrecision);

    public override double Accuracy => Math.Max(Precision, Surface.Accuracy);

    public override double Resolution => Surface.Resolution;

    /// <summary>Whether φ is nonlinear over changes of about 1. A user's function may have any unit.</summary>
    protected virtual bool HasUnitSize => false;

    protected SurfaceChart Chart { get; }

    private double[][] Plane => Chart.Plane;

    /// <summary>The node of the curve beside a point, or null if Newton's method finds none within the reach.</summary>
    public Node? Beside(double[] u, double reach, double[]? along = null) =>
        (along ?? Corrector.Tangent(this, u, Vectors.Combine(0.8, Plane[0], 0.6, Plane[1]))) is { } tangent
        && Corrector.Correct(this, u, tangent, neighbour, reach)?.Node is { IsSingular: false } node
            ? node
            : null;

    /// <summary>The node with a tangent from central differences, which has nearly twice the digits.</summary>
    public Node Sharpened(Node node)
    {
        if (Chart.TangentsAt(node.U) is not { } tangents)
            return node;
        double At(double[] direction, double step) =>
            Chart.Project(Vectors.Combine(1, node.U, step, direction)) is { } moved ? Condition(moved) : double.NaN;
        double length = CentralDifference / Math.Sqrt(gradient.Steepness);
        double[] slopes = Array.ConvertAll(tangents, along => At(along, length) - At(along, -length));
        double[] tangent = Unit(Vectors.Combine(slopes[1], tangents[0], -slopes[0], tangents[1]));
        double cosine = Inner(tangent, node.Tangent);
        return double.IsFinite(cosine) ? node with { Tangent = Vectors.Times(Math.Sign(cosine), tangent) } : node;
    }

    public override void Residual(double[] u, Span<double> residual)
    {
        Surface.Residual(u, residual[..^1]);
        residual[^1] = SampleAt(u)?.Value ?? double.NaN;
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows)
    {
        if (SampleAt(u) is not { } sample || Chart.TangentsAt(sample.OnSurface) is not { } tangents)
            return null;
        double[] slopes = Slopes(sample, tangents);
        var solver = Chart.Chord is { } chord ? new Elimination(chord, tangents, slopes, rows[0]) : null;
        return double.IsNormal(solver?.Determinant ?? 0) ? solver : null;
    }

    public override Solution Describe(double[] u, Solution? neighbour) => Surface.Describe(u, neighbour ?? this.neighbour);

    public override double[] Pack(Solution solution) => Surface.Pack(solution);

    public override Curve Anchor(Node node)
    {
        var here = Chart.TangentsAt(latest?.U.AsSpan().SequenceEqual(node.U) == true ? latest.OnSurface : node.U) ?? Plane;
        return Resolving(Moved(Surface.Anchor(Below(node)), node.U, here, node.Solution), node.U);
    }

    public override Curve? Refine(double[] u) =>
        Surface.Refine(u) is { } finer ? Resolving(Moved(finer, u, Plane, neighbour), u) : null;

    public override double[] Import(Curve from, double[] vector) => Surface.Import(((CutCurve)from).Surface, vector);

    public override double[] Import(Curve from, double[] u, double[] direction, double[]? imported = null) =>
        Surface.Import(((CutCurve)from).Surface, u, direction, imported);

    public override double[] Lowest(Node node) => Surface.Lowest(Below(node));

    public override double StepLimit(Node node) => Surface.StepLimit(Below(node));

    public override Visit? Finish(IReadOnlyList<Node> path)
    {
        if (EndOfSurface([.. path.Select(Below)]) is { } end)
            return end with { Node = ReferenceEquals(end.Node.U, path[^1].U) ? path[^1] : end.Node with { Curve = this } };
        if (path.Count > Crawl && new Arc(path[^Crawl], path[^1]).Length < CrawlPart * Options.MaxStep)
            return new(path[^1], new Finding(null, new(
                BranchEnd.NoConvergence, "rounding errors keep its steps too short to get on. The rest of it is missing.")));
        return SingularLimit.Ahead(path, Approach, (u, _) => IsCrossing(u, path[^1].U));
    }

    /// <summary>The end that the surface sees ahead, given the path as nodes of its own.</summary>
    protected virtual Visit? EndOfSurface(IReadOnlyList<Node> path) => Surface.Finish(path);

    /// <summary>φ, at a point of the surface.</summary>
    protected abstract double Condition(double[] u);

    /// <summary>The same curve in another setting of its surface.</summary>
    protected abstract CutCurve On(Curve surface, double[][] plane, Solution? neighbour);

    /// <summary>The solution at a point of the surface, whose spectrum starts from that of the point before.</summary>
    protected Solution Nearby(double[] u) => neighbour = Surface.Describe(u, neighbour);

    /// <summary>The length of φ's gradient.</summary>
    protected double Steepness(double[] u) =>
        SampleAt(u) is { } sample && Chart.TangentsAt(sample.OnSurface) is { } tangents
            ? Blas.Norm(Slopes(sample, tangents))
            : double.NaN;

    /// <summary>Another function with the same zeros, in this setting.</summary>
    protected T Recut<T>(Func<Curve, double[][], Solution?, T> create) where T : CutCurve =>
        Succeeded(create(Surface, Plane, neighbour));

    /// <summary>A node as one of its surface.</summary>
    protected static Node Below(Node node) => node with { Curve = ((CutCurve)node.Curve).Surface };

    private CutCurve Moved(Curve surface, double[] u, double[][] directions, Solution? near)
    {
        double[][] imported = Array.ConvertAll(directions, direction => surface.Import(Surface, u, direction));
        return Succeeded(On(surface, SurfaceChart.Orthonormal(surface, imported), near));
    }

    private T Succeeded<T>(T next) where T : CutCurve
    {
        next.Chart.Succeed(Chart);
        next.gradient = gradient;
        return next;
    }

    // φ may magnify the error of a mesh many times, so a new mesh is made good on the surface alone before φ is taken on it.
    private CutCurve Resolving(CutCurve next, double[] u)
    {
        for (int pass = 0; pass < MostRefinements && next.Import(this, u) is var imported && imported != u; pass++)
        {
            if (next.Chart.Project(imported) is not { } solved || next.Surface.Refine(solved) is not { } finer)
                break;
            next = next.Moved(finer, solved, next.Plane, next.neighbour);
        }
        return next;
    }

    // A φ of the size 1 that is s times steeper than usual bends s times as sharply. Bending and Newton's error then balance at
    // a difference that is √s times shorter. It is taken again if the steepness of the last was far off.
    private double[] Slopes(Sample sample, double[][] tangents)
    {
        const double FarOff = 30;

        for (int pass = 0; sample.Slopes is null; pass++)
        {
            double assumed = gradient.Steepness;
            double[] slopes = Array.ConvertAll(tangents, tangent => Slope(sample, tangent, Difference / Math.Sqrt(assumed)));
            double steepness = Blas.Norm(slopes);
            gradient.Steepness = HasUnitSize && steepness is > 1 and < double.PositiveInfinity ? steepness : 1;
            sample.Slopes = pass > 0 || gradient.Steepness < FarOff * assumed ? slopes : null;
        }
        return sample.Slopes;
    }

    // Towards the inside of the ranges, since a limit may be one of the model itself, such as a delay of 0.
    private double Slope(Sample sample, double[] tangent, double length)
    {
        double step = IsInside(Vectors.Combine(1, sample.OnSurface, length, tangent)) ? length : -length;
        return Chart.Project(Vectors.Combine(1, sample.OnSurface, step, tangent)) is { } moved
            ? (Condition(moved) - sample.Value) / step
            : double.NaN;
    }

    // Two curves cross where φ vanishes together with its gradient, as judged against a point of the curve.
    private bool IsCrossing(double[] u, double[] regular)
    {
        double usual = Steepness(regular);
        return Steepness(u) < Flat * usual && Math.Abs(SampleAt(u)!.Value) < Vanished * usual;
    }

    private Sample? SampleAt(double[] u)
    {
        if (latest is null || !latest.U.AsSpan().SequenceEqual(u))
            latest = Chart.Project(u) is { } onSurface ? new([.. u], onSurface, Condition(onSurface)) : null;
        return latest;
    }

    private sealed record Sample(double[] U, double[] OnSurface, double Value)
    {
        public double[]? Slopes { get; set; }
    }

    // What all settings of a curve know of φ's gradient: its latest length, and at least 1.
    private sealed class Gradient
    {
        public double Steepness { get; set; } = 1;
    }

    // The surface's own solution, plus the multiples of its two tangents that meet φ′ and the row.
    private sealed class Elimination(IBorderedSolver surface, double[][] tangents, double[] slopes, double[] row)
        : IBorderedSolver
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
