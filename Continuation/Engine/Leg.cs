namespace ContinuationKit;

/// <summary>A part of a step, between two readings, and what differs between them.</summary>
internal sealed class Leg(Reading a, Reading b)
{
    // Newton's method places a node to its precision, so events that are fewer than this many precisions apart are at one point.
    private const double Precisions = 1000;

    // Two values that each move by less than their gap over this number cannot have changed places.
    private const double Parted = 3;

    // Up to this size, a multiplier is taken to be linear even over a long leg.
    private const double Linear = 50;

    public Reading A => a;

    public Reading B => b;

    public Curve Curve => b.Node.Curve;

    public Arc Arc => field ??= new(a.Node, b.Node);

    public double Length => Arc.Length;

    /// <summary>The length below which a leg is not split.</summary>
    public double Finest => Precisions * Curve.Precision;

    public bool IsKnown => a.Spectrum is not null && b.Spectrum is not null;

    /// <summary>Whether the one varied parameter has turned back.</summary>
    public bool Turns => a.Sense * b.Sense < 0;

    /// <summary>Whether an odd number of multipliers has passed −1.</summary>
    public bool Flips => a.Flips != b.Flips;

    /// <summary>Whether some root or multiplier must have crossed the boundary.</summary>
    public bool Crosses => IsKnown && (a.Count != b.Count || Flips);

    public bool HasChange => Crosses || Turns;

    /// <summary>Whether values may have crossed in opposite directions, which leaves the count as it is.</summary>
    public bool MayCancel => IsKnown && a.Count > 0 && b.Count > 0 && a.Leaving(b).Count > 0 && b.Leaving(a).Count > 0;

    public bool IsQuiet => !HasChange && !MayCancel && !IsCrowded(a, b) && !IsCrowded(b, a);

    /// <summary>
    /// The size of a multiplier as a test function. It is linear over a short way, and may grow exponentially over a long one.
    /// </summary>
    public double Straightened(double size) => Length < Curve.Resolution ? size : Linear * Math.Asinh(size / Linear);

    // The critical value of a known point takes the side of the nearest value at the other end. If a second value, on the other
    // side, has come near as well, then the two may be mistaken for each other, and the second one's crossing be lost.
    private bool IsCrowded(Reading known, Reading other)
    {
        if (!IsKnown || known.Spectrum!.CountOf(Role.Critical) == 0 || Length < Curve.Resolution)
            return false;
        var (here, there) = (known.Spectrum, other.Spectrum!);
        for (int k = 0; k < here.Values.Length; k++)
        {
            var critical = here.Values[k];
            if (here.RoleOf(k) != Role.Critical || here.NearestFree(critical) is not (>= 0 and var rival) || here.IsFaint(rival))
                continue;
            double gap = here.Distance(critical, here.Values[rival]);
            bool isAlone = there.Gap(critical) < gap / Parted && there.Gap(here.Values[rival]) < gap / Parted;
            for (int j = 0; j < there.Values.Length && !isAlone; j++)
                if (other.IsUnstable(j) != known.IsUnstable(k)
                    && there.Distance(there.Values[j], critical) < 2 * there.Gap(critical) + gap / 2)
                    return true;
        }
        return false;
    }
}
