namespace ContinuationKit;

/// <summary>
/// The margin of a value that changes sides in a leg, as a test function. The k-th largest margin is continuous, whatever
/// the values do. A value that is far nearer to itself than to any other is followed as itself, which may cost less.
/// </summary>
internal sealed class MarginTest
{
    // A zero of order k lies k fringes from the edge of the noise. Up to this order it is taken for one.
    private const double Flattest = 5;

    // A margin below this part of its estimated error is as near to 0 as it can get.
    private const double Negligible = 1e-3;

    // Another value is a rival if it lies between these multiples of the way that this one moved. A nearer one is its equal, and
    // a further one cannot be nearest to any point of that way.
    private const double Equal = 1e-6, Apart = 2;

    // Midway between two multipliers that are further apart than this chord is no guess at either.
    private const double LongestMove = 0.3;

    private readonly Leg leg;
    private readonly int rank;
    private readonly Complex? tracked;
    private readonly double unstableMargin, first, last, error;
    private readonly bool isFirstFaint, isLastFaint;

    /// <summary>The value has this rank in the reading at which it is unstable.</summary>
    public MarginTest(Leg leg, Reading unstable, int rank)
    {
        var stable = unstable == leg.A ? leg.B : leg.A;
        var (from, to) = (unstable.Spectrum!, stable.Spectrum!);
        (this.leg, this.rank, Value, unstableMargin) = (leg, rank, from.Values[rank], from.Margins[rank]);
        if (to.Nearest(Value) is >= 0 and var k && !stable.IsUnstable(k)
            && (unstable.Count == stable.Count || IsAlone(from, to, Value, to.Values[k])))
            tracked = (Value + to.Values[k]) / 2;

        (first, last) = (Margin(leg.A.Spectrum!), Margin(leg.B.Spectrum!));
        (isFirstFaint, isLastFaint) = (IsFaint(leg.A.Spectrum!), IsFaint(leg.B.Spectrum!));
        error = Math.Min(from.Errors[rank], Position(to) is >= 0 and var j ? to.Errors[j] : double.PositiveInfinity);
    }

    /// <summary>The value where it is unstable.</summary>
    public Complex Value { get; }

    /// <summary>How much the margin changes over the leg.</summary>
    public double Change => Math.Abs(last - first);

    /// <summary>Where the value stands in a spectrum of the leg, or −1 if it is too stable to be listed.</summary>
    public int Position(Spectrum spectrum) =>
        tracked is { } guess ? spectrum.Nearest(guess) : rank < spectrum.Values.Length ? rank : -1;

    /// <summary>Null if the curve cannot be followed through the leg.</summary>
    public Zero? Locate(bool singular)
    {
        var (a, b) = (leg.A.Node, leg.B.Node);
        if (!isFirstFaint && !isLastFaint)
            return Locator.Locate(a, b, leg.A.Spectrum!.Kind == SpectrumKind.Roots ? At : Excess, singular, error);

        // The value may lie on the boundary for a stretch, as in a conservative model. So what is sought is where it leaves the
        // noise, and then whether that is only the fringe of a true zero.
        var (faint, other) = Math.Abs(first) < Math.Abs(last) ? (first, last) : (last, first);
        double noise = Math.CopySign(Math.Max(Spectrum.Decisive * error, 2 * Math.Abs(faint)), other);
        double level = Math.MinMagnitude(noise, (faint + other) / 2);
        if (Locator.Locate(a, b, node => At(node) - level, singular) is not { } edge)
            return null;
        double fringe = Math.Abs(level) / edge.Slope;
        if (Locator.Locate(a, b, At, singular) is not { } zero
            || leg.Length * Math.Abs(zero.S - edge.S) > Flattest * fringe + leg.Finest)
            return edge with { Blur = Math.Min(edge.Blur + fringe, leg.Length) };
        if (faint * other > 0 && Math.Abs(faint) > Negligible * error && Beyond(zero, Flattest * fringe, singular) is { } passed)
            zero = passed with { S = zero.S, Host = zero.Node };
        return zero with { Blur = Math.Min((Math.Abs(At(zero.Node)) + error) / edge.Slope, leg.Length), Slope = edge.Slope };
    }

    // A zero that lies just outside the leg, past its faint end, where the books could not yet tell it.
    private Zero? Beyond(Zero end, double distance, bool singular)
    {
        double past = Math.Min(distance / leg.Length, 1);
        var outer = leg.Arc.At(end.S == 0 ? -past : 1 + past);
        if (outer is null || !outer.Curve.IsInside(outer.U) || !(At(outer) * At(end.Node) < 0))
            return null;
        return end.S == 0 ? Locator.Locate(outer, end.Node, At, singular) : Locator.Locate(end.Node, outer, At, singular);
    }

    // Equal values, as under a symmetry, move as one.
    private static bool IsAlone(Spectrum from, Spectrum to, Complex start, Complex end)
    {
        double moved = from.Distance(start, end);
        bool HasRival(Spectrum spectrum, Complex own)
        {
            foreach (var other in spectrum.Values)
                if (spectrum.Distance(other, own) is var distance && distance > Equal * moved && distance < Apart * moved)
                    return true;
            return false;
        }

        bool isSmall = from.Kind == SpectrumKind.Roots || moved < LongestMove;
        return isSmall && !HasRival(from, start) && !HasRival(to, end);
    }

    private double At(Node node) =>
        tracked is { } guess && node.Solution.KnownSpectrum is null && node.Curve.Polish(node, guess) is { } value
            ? leg.A.Spectrum!.MarginOf(value)
            : node.Watched is { } spectrum ? Margin(spectrum) : double.NaN;

    // (|μ| − 1)/2, which is the margin near the circle, but does not level off away from it.
    private double Excess(Node node) => At(node) is var margin && margin > 0 && tracked is null
        ? leg.Straightened((node.Watched!.Values[rank].Magnitude - 1) / 2)
        : margin / (1 - margin);

    private double Margin(Spectrum spectrum) => Position(spectrum) is >= 0 and var k ? spectrum.Margins[k] : -unstableMargin;

    private bool IsFaint(Spectrum spectrum) => Position(spectrum) is >= 0 and var k && spectrum.IsFaint(k);
}
