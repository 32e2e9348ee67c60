namespace ContinuationKit;

/// <summary>
/// Where a curve of period doublings changes its criticality. The cubic coefficient c also changes sign through a pole, where a
/// second multiplier passes 1 or −1, and a zero in the same step would hide behind that. So the pole is multiplied away.
/// </summary>
internal static class DegenerateDoublings
{
    // Against its size at the ends of a step, c is on the way to a pole above the first. At a true zero it is below the second,
    // and so is its error below the third.
    private const double Pole = 10, Vanished = 1e-4, Resolved = 0.01;

    /// <summary>A point of the curve with its coefficient, if that can be computed.</summary>
    public static Solution WithCoefficient(Solution orbit, ContinuationOptions options) =>
        orbit.WithExisting(CubicCoefficient.Name, CubicCoefficient.Of((Orbit)orbit, Math.PI, options) ?? double.NaN);

    public static IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        double size = Math.Max(Math.Abs(Carried(a)), Math.Abs(Carried(b)));
        if (!(size > 0))
            yield break;
        bool changesSign = Cubic(a) * Cubic(b) < 0, mayHavePole = Clearance(a) * Clearance(b) < 0;

        // A multiplier that the quadratic terms do not drive makes no pole, so either test may have the zero that is sought.
        double Test(Node node) => Cubic(node) is var c && double.IsNaN(c) ? 0
            : changesSign ? c / (1 + Math.Pow(c / (Pole * size), 2))
            : c * Clearance(node);

        if (changesSign || mayHavePole && Cubic(a) * Cubic(b) > 0)
            yield return new(Test, node => Name(a, node, b, size)) { IsSingular = mayHavePole };
    }

    private static Finding? Name(Node a, Node node, Node b, double size)
    {
        var (options, orbit) = (node.Curve.Options, (Orbit)node.Solution);
        if (CubicCoefficient.Mode(orbit, Math.PI, options) is not { } mode || !(mode.Error < Resolved * size)
            || !(Math.Abs(mode.Cubic) < Vanished * size + mode.Error))
            return null;
        var point = new DegenerateDoublingPoint(node.Curve.Kind, node.Curve.Examine(orbit).With(CubicCoefficient.Name, 0));

        // The coefficient has fewer digits than the curve, and sets the error of the point.
        double blur = (Math.Abs(mode.Cubic) + mode.Error) / size * new Arc(a, b).Length;
        var findings = Proof.Estimated(new(point), new(node, 0, blur, a, b));
        return findings[0] with { Doubt = findings[^1].Doubt };
    }

    private static double Carried(Node node) => node.Solution.Optional(CubicCoefficient.Name) ?? double.NaN;

    // With the digits that it has near 0.
    private static double Cubic(Node node) => Carried(node) is var c && c != 0
        ? c
        : CubicCoefficient.Mode((Orbit)node.Solution, Math.PI, node.Curve.Options)?.Cubic ?? double.NaN;

    // Changes sign as a second multiplier passes 1 or −1.
    private static double Clearance(Node node) =>
        node.Watched is { } others ? OrbitEvents.Product(others, 1) * OrbitEvents.Product(others, -1) : 1;
}
