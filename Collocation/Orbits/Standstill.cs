namespace ContinuationKit;

/// <summary>
/// Where the equations hold only differences of phases, a locked rotation turns evenly, and its frequency may pass through 0. No
/// orbit can follow it there, so its branch ends just before, and the rotations in the other sense are another.
/// </summary>
internal static class Standstill
{
    // A rotation is even if no periodic part deviates from its mean by more than this, in its scale.
    private const double Even = 1e-5;

    // The end is taken from within the first distance, in the parameters' scales: less than a gap that a search would look at.
    // With memory the multipliers of a long period are lost sooner, and then the second will do.
    private const double Near = 3e-5, InSight = 0.02;

    // That distance falls at least as this power of the frequency, unlike that to a fold of the rotations.
    private const double LeastExponent = 0.8;

    // The other sense is taken up where it is this many times as fast as the last rotation, and so has its multipliers.
    private const double Faster = 4;

    public static bool IsEven(Orbit orbit) => orbit.Advance is not null && !orbit.Model.IsForced
        && Vectors.MaxNorm(orbit.Spreads, orbit.Scales) < Even;

    /// <summary>The end of a branch of even rotations, given its last nodes over which the period has grown.</summary>
    public static Visit? Finish(List<Node> stretch)
    {
        static double Distance(Node at) =>
            at.Pace * at.Solution.Duration / at.Tangent[((OrbitProblem)at.Curve).PeriodSlot];

        var (first, last) = (stretch[0], stretch[^1]);
        double slowing = first.Solution.Duration / last.Solution.Duration, distance = Distance(last);
        bool isSteady = stretch.TrueForAll(at => at.Slope(0) * last.Slope(0) >= 0)
            && distance < Math.Pow(slowing, LeastExponent) * Distance(first);
        return isSteady && distance > 0 && distance < (last.Watched is null ? InSight : Near)
            ? new(last, new Finding(null, new(BranchEnd.Unbounded, "the rotation slows to a stop.")))
            : null;
    }

    /// <summary>The rotation in the other sense beyond the last two of a branch. Null if Newton's method finds none.</summary>
    public static Orbit? Reversed(Orbit before, Orbit last, ParameterRange range, ContinuationOptions options)
    {
        // The frequency is linear in the parameter as a rule. Under a reflection both senses lie on the same side.
        double value = last.Parameters[range.Name];
        double ahead = (value - before.Parameters[range.Name]) * before.Period / (last.Period - before.Period);
        double[] means = OrbitCopies.Means(last);
        Orbit? At(double place, double period) => Failures.Attempt(() => OrbitStarts.Solve(
            OrbitGuess.Of(last.Model.With(range.Name, place).Lapped(-1), last.Grid, period, last.Scales,
                (i, s) => means[i] - last.Advance![i] * s),
            options));
        double beyond = value + (1 + Faster) * ahead;
        return (range.Contains(beyond) ? At(beyond, last.Period / Faster) : null) ?? At(value, last.Period);
    }
}
