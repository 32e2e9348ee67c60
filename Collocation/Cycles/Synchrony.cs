namespace ContinuationKit;

/// <summary>
/// The doubled cycles of a point with the multipliers −1 and 1 at once. That is the rule where a population that breeds once, in
/// its second year, invades. They leave along a sum of both modes: every other year class is absent.
/// </summary>
internal static class Synchrony
{
    // The second multiplier is at 1 if it is this near. Further off, the plain doubling has room for a first step.
    private const double Coincident = 1e-6;

    // The first cycle's distance, in the scales, and Newton's reach. Its alternation is at least the last part of that distance.
    private const double Step = 1e-3, Reach = 0.02, LeastAlternation = 0.05;

    /// <summary>Whether a doubling or a torus point of a map has the multiplier 1 too.</summary>
    public static bool HoldsAt(Solution cycle) => cycle.Model.IsMap && cycle.Spectrum.Gap(1) < Coincident;

    /// <summary>The way to the first of those cycles. Null if there is no such point, or Newton's method finds none.</summary>
    /// <param name="curve">That of the doubled cycles.</param>
    /// <param name="cycle">The solution at the doubling.</param>
    /// <param name="twice">The same, run twice.</param>
    public static Departure? From(OrbitProblem curve, Orbit cycle, Orbit twice)
    {
        if (!HoldsAt(cycle))
            return null;
        double[] u = curve.Pack(twice), steady = Mode(curve, cycle, 1), alternating = Mode(curve, cycle, -1);
        Node? Beside(int side) => curve.Unit(Vectors.Combine(1, alternating, side, steady)) is var direction
            && Failures.Attempt(() => Corrector.Correct(curve, Vectors.Combine(1, u, Step, direction), direction, null, Reach))
                ?.Node is { IsSingular: false } node && OrbitCollapse.Alternation(node)?.Size > LeastAlternation * Step
            ? node
            : null;

        // The cycles on the two sides have opposite signs, and a population is positive.
        var first = new[] { Beside(1), Beside(-1) }.OfType<Node>().MaxBy(node => node.U[..curve.Values].Sum());
        var origin = twice.With((twice.Spectrum with { Roles = [] }).Marking(Role.Critical, 1, 1));
        return first is null
            ? null
            : new(new(curve, u, curve.Unit(Vectors.Combine(1, first.U, -1, u)), origin) { IsSingular = true }, first);
    }

    // The solution of a real multiplier over two periods, with the length 1.
    private static double[] Mode(OrbitProblem curve, Orbit cycle, int mu)
    {
        var (grid, scales) = ((CycleGrid)cycle.Grid, cycle.Scales);
        var matrix = new CycleEquations(cycle.Model, grid).Twisted(cycle.Data.Values, cycle.Model.P, scales, mu);
        var q = BorderedMatrix.Around(matrix, curve.Options.LinearAlgebra).Right;
        double[] mode = new double[curve.Size];
        for (int i = 0; i < scales.Length; i++)
            for (int j = 0; j < 2 * grid.Count; j++)
                curve.Grid.Part(mode, i)[j] = (j < grid.Count ? 1 : mu) * scales[i] * q[i * grid.Count + j % grid.Count].Real;
        return curve.Unit(mode);
    }
}
