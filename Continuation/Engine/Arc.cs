namespace ContinuationKit;

/// <summary>
/// The cubic through two neighbouring nodes with their tangents, for s from 0 to 1, in the second one's layout.
/// </summary>
internal sealed class Arc
{
    // The cosine of the widest angle between the cubic and the curve. No step turns by half as much.
    private const double Parallel = 0.9;

    // An arc of this many resolutions may lie wholly beside a singular point, and is too short to stray from its curve.
    private const double ShortArc = 10;

    private readonly Node a, b;

    public Arc(Node from, Node to)
    {
        (a, b) = (from.On(to.Curve), to);
        Length = Curve.Distance(b.U, a.U);
    }

    public Curve Curve => b.Curve;

    public double Length { get; }

    public double[] Point(double s) => Blend(s * s * (3 - 2 * s), s * (1 - s) * (1 - s), s * s * (s - 1), a.U);

    public double[] Direction(double s) => Blend(6 * s * (1 - s), (1 - s) * (1 - 3 * s), s * (3 * s - 2), []);

    /// <summary>The j-th varied parameter along the cubic.</summary>
    public double Parameter(int j, double s)
    {
        int i = Curve.Slot(j);
        return Cubic(a.U[i], Length * a.Tangent[i], b.U[i], Length * b.Tangent[i], s);
    }

    /// <summary>Hermite's cubic, from a value and a slope at s = 0 and at s = 1.</summary>
    public static double Cubic(double from, double first, double to, double second, double s) =>
        from + s * s * (3 - 2 * s) * (to - from) + s * (1 - s) * ((1 - s) * first - s * second);

    /// <summary>The point of the curve beside that of the cubic. Null if there is none, or only one of another branch.</summary>
    public Node? Solve(double s)
    {
        double[] u = Point(s), direction = Direction(s);
        if (Corrector.Correct(Curve, u, direction, Neighbour(s), Length)?.Node is not { IsSingular: false } node)
            return null;
        direction = node.Curve.Import(Curve, u, direction);
        return node.Curve.Inner(node.Tangent, direction) > Parallel * node.Curve.Norm(direction) ? node : null;
    }

    /// <summary>The point of the cubic itself, for where the equations are singular.</summary>
    public Node Interpolate(double s)
    {
        double[] u = Point(s);
        double[] tangent = Length > 0 ? Curve.Unit(Direction(s)) : b.Tangent;
        return new(Curve, u, tangent, Curve.Describe(u, Neighbour(s))) { IsInterpolated = true };
    }

    /// <summary>The point of the curve; or if that cannot be had, of the cubic, provided that the arc is very short.</summary>
    public Node? At(double s)
    {
        if (a.IsInterpolated && b.IsInterpolated)
            return Interpolate(s);
        return Solve(s) ?? (Length <= ShortArc * Curve.Resolution ? Interpolate(s) : null);
    }

    public Solution Neighbour(double s) => (s < 0.5 ? a : b).Solution;

    private double[] Blend(double chord, double first, double second, ReadOnlySpan<double> origin)
    {
        double[] v = Vectors.Combine(1, b.U, -1, a.U);
        Blas.Scale(chord, v);
        Blas.Axpy(Length * first, a.Tangent, v);
        Blas.Axpy(Length * second, b.Tangent, v);
        Blas.Axpy(1, origin, v);
        return v;
    }
}
