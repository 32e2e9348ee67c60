namespace ContinuationKit;

/// <summary>The one test of whether two solutions, or two special points, are the same.</summary>
internal static class Identity
{
    // Two solutions that each meet the default tolerance differ by less than this, in their scales. An orbit's features gather
    // the errors of its whole mesh.
    private const double OfEquilibria = 3e-7, OfOrbits = 2e-6;

    // An estimate of a point's blur may be this many times too small.
    private const double Allowance = 3;

    /// <summary>Whether they are one, given how far each may be from where it should be, beyond the tolerance.</summary>
    public static bool AreSame(Solution a, Solution b, IReadOnlyList<ParameterRange> ranges, double blur = 0)
    {
        double limit = Limit(a, blur);
        return Math.Abs(a.Duration - b.Duration) <= limit * Math.Max(a.Duration, b.Duration)
            && Distance(a, b, ranges, limit) <= limit && a.ProfileDistance(b) <= limit;
    }

    /// <summary>Whether they are of one type, at one solution, and at one frequency if that tells such points apart.</summary>
    public static bool AreSame(SpecialPoint a, SpecialPoint b, IReadOnlyList<ParameterRange> ranges) =>
        a.Type == b.Type && a.Stem == b.Stem && (a.Type is not (PointType.At or PointType.Turn) || a.On == b.On)
        && (a as TurnPoint)?.Parameter == (b as TurnPoint)?.Parameter
        && AreSame(a.Solution, b.Solution, ranges, a.Blur + b.Blur)
        && (a.IsBifurcation && a.Type != PointType.Hopf || Agree("omega", a.Solution, b.Solution))
        && (a.Type != PointType.Torus || Agree("angle", a.Solution, b.Solution));

    /// <summary>Whether a coefficient, such as a frequency, is the same in two solutions, if both have it.</summary>
    public static bool Agree(string coefficient, Solution a, Solution b)
    {
        // Two pairs that are closer than this are one double pair to every other part of the program.
        const double Relative = 1e-5;
        return !a.Coefficients.Contains(coefficient) || !b.Coefficients.Contains(coefficient)
            || Math.Abs(a.Coefficients[coefficient] - b.Coefficients[coefficient]) <= Relative * a.Coefficients[coefficient];
    }

    /// <summary>
    /// The largest difference of a varied parameter or a feature, in its scale; or any value above a limit, once that is passed.
    /// </summary>
    public static double Distance(
        Solution a, Solution b, IReadOnlyList<ParameterRange> ranges, double limit = double.PositiveInfinity)
    {
        double distance = a.IsLike(b) ? 0 : double.PositiveInfinity;
        foreach (var range in ranges)
            if (a.Parameters[range.Name] is var value)
                distance = Math.Max(distance, Math.Abs(value - b.Parameters[range.Name]) / range.ScaleAt(value));
        if (distance > limit || double.IsInfinity(distance))
            return distance;
        var (first, second) = (a.Features, b.Features with { Values = b.FeaturesBeside(a) });
        for (int i = 0; i < first.Values.Length && !(distance > limit); i++)
            if (first.Values[i] != second.Values[i])
                distance = Math.Max(
                    distance, Math.Abs(first.Values[i] - second.Values[i]) / Math.Max(first.Scales[i], second.Scales[i]));
        return distance;
    }

    private static double Limit(Solution solution, double blur) =>
        (solution is Equilibrium ? OfEquilibria : OfOrbits) + Allowance * blur;
}
