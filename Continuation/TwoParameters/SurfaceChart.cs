namespace ContinuationKit;

/// <summary>
/// Two coordinates on a surface of solutions in two parameters: the parts of u along two orthonormal directions of a tangent
/// plane. Unlike the parameters themselves, they serve also where the surface folds.
/// </summary>
internal sealed class SurfaceChart(Curve surface, double[][] plane)
{
    // Differences on the surface need points that are this many times more precise than usual.
    private const double Sharper = 100;

    // A parameter's share in a row of the first chart: the largest, so that the chart is near the parameters' own.
    private const double Lead = 3;

    private readonly double[][] rows = Array.ConvertAll(plane, surface.Row);
    private Factors factors = new();

    public Curve Surface => surface;

    public double[][] Plane => plane;

    /// <summary>The latest factors of the surface's equations with the coordinates held, if this chart made them.</summary>
    public IBorderedSolver? Chord => factors.Owner == this ? factors.Solver : null;

    private double[] Weights => surface.Weights;

    /// <summary>
    /// Two orthonormal directions that span the tangent plane of a surface; at a singular point, the parameters' axes.
    /// </summary>
    public static double[][] PlaneAt(Curve surface, double[] u)
    {
        // Rows with no symmetry, so that they chart the surface also where it folds over the parameters.
        double[] Generic(int j)
        {
            double[] row = new double[u.Length];
            for (int i = 0; i < row.Length; i++)
                row[i] = Math.Sqrt(surface.Weights[i]) * (i == surface.Slot(j) ? Lead : Vectors.Patternless(i, j));
            return row;
        }

        return Orthonormal(surface, surface.Linearise(u, [Generic(0), Generic(1)]) is { } solver
            ? Tangents(solver, u.Length)
            : [Vectors.Basis(u.Length, surface.Slot(0)), Vectors.Basis(u.Length, surface.Slot(1))]);
    }

    /// <summary>The derivatives of a surface by the two rows that a solver has appended.</summary>
    public static double[][] Tangents(IBorderedSolver solver, int size)
    {
        double[][] tangents = [Vectors.Basis(size, size - 2), Vectors.Basis(size, size - 1)];
        foreach (double[] tangent in tangents)
            solver.Solve(tangent);
        return tangents;
    }

    /// <summary>Two directions, made orthonormal.</summary>
    public static double[][] Orthonormal(Curve surface, double[][] directions)
    {
        double[] first = surface.Unit(directions[0]);
        return [first, surface.Unit(Vectors.Combine(1, directions[1], -surface.Inner(first, directions[1]), first))];
    }

    /// <summary>Makes this the chart of a later setting of the same surface, which may factor in the same workspace.</summary>
    public void Succeed(SurfaceChart earlier) => factors = earlier.factors;

    /// <summary>The point of the surface with the same coordinates as u. Null if Newton's method finds none.</summary>
    public double[]? Project(double[] u)
    {
        double[]? Solve(IBorderedSolver? start) =>
            ChordNewton.Solve(new Fibre(this), u, surface.Precision / Sharper, 1, surface.Stall, start)?.U;

        var chord = Chord;
        if ((Solve(chord) ?? (chord is null ? null : Solve(null))) is { } v)
            return v;
        factors.Owner = null;
        return null;
    }

    /// <summary>The derivatives of the surface by the two coordinates. Null at a singular point.</summary>
    public double[][]? TangentsAt(double[] u) => Factor(u) is { } solver ? Tangents(solver, surface.Size) : null;

    /// <summary>The area of a unit square of the chart, projected on the plane of the parameters.</summary>
    public double ProjectedArea(double[] u)
    {
        var (i, j) = (surface.Slot(0), surface.Slot(1));
        return TangentsAt(u) is { } t ? (t[0][i] * t[1][j] - t[0][j] * t[1][i]) * Math.Sqrt(Weights[i] * Weights[j]) : double.NaN;
    }

    /// <summary>How fast the parameters move with the chart's coordinates, in their scales.</summary>
    public double ProjectedSpeed(double[] u) => TangentsAt(u) is { } tangents
        ? Math.Sqrt(tangents.Sum(t => Weights[^2] * t[^2] * t[^2] + Weights[^1] * t[^1] * t[^1]))
        : double.NaN;

    /// <summary>The unit direction in the plane that is normal to a tangent.</summary>
    public double[] Normal(double[] tangent) =>
        surface.Unit(Vectors.Combine(Blas.Dot(rows[0], tangent), plane[1], -Blas.Dot(rows[1], tangent), plane[0]));

    private IBorderedSolver? Factor(double[] u)
    {
        if (Chord is null || !factors.At.AsSpan().SequenceEqual(u))
        {
            factors.Owner = null;
            (factors.Solver, factors.At, factors.Owner) = (surface.Linearise(u, rows), [.. u], this);
        }
        return factors.Solver;
    }

    // The surface's equations, with the coordinates held.
    private sealed class Fibre(SurfaceChart chart) : INewtonProblem
    {
        public void Residual(double[] u, Span<double> residual)
        {
            chart.Surface.Residual(u, residual[..^2]);
            residual[^2..].Clear();
        }

        public IBorderedSolver? Linearise(double[] u) => chart.Factor(u);

        public double Length(double[] change, double[] u) => chart.Surface.Norm(change);
    }

    // All settings of a surface may factor in one workspace, so only the latest factorisation of any of them holds.
    private sealed class Factors
    {
        public SurfaceChart? Owner { get; set; }

        public IBorderedSolver? Solver { get; set; }

        public double[] At { get; set; } = [];
    }
}
