namespace ContinuationKit;

/// <summary>
/// One entry in the books of stability: on which side of the boundary each root or multiplier is at a node, and which way the
/// parameter goes. What is too faint to tell keeps the side that it had before, so that noise makes no events.
/// </summary>
internal sealed class Reading
{
    // A parameter has left a known point once it is this many accuracies away, and so clear of the errors of both.
    private const double Departed = 10;

    private readonly bool[] isUnstable;

    // The known point since which it has been open.
    private readonly Node? origin;

    private Reading(Node node, Spectrum? spectrum, bool[] isUnstable, int sense, Node? origin)
    {
        (Node, Spectrum, this.isUnstable, Sense, this.origin) = (node, spectrum, isUnstable, sense, origin);
        for (int k = 0; k < isUnstable.Length; k++)
        {
            Count += isUnstable[k] ? 1 : 0;
            Flips ^= isUnstable[k] && spectrum!.Kind == SpectrumKind.Multipliers && spectrum.Values[k].Real < 0;
        }
    }

    public Node Node { get; }

    /// <summary>The values that the curve does not hold. Null if they are not known.</summary>
    public Spectrum? Spectrum { get; }

    /// <summary>How many of them are unstable.</summary>
    public int Count { get; }

    /// <summary>
    /// Whether an odd number of multipliers lies left of −1. One that runs from 2 to −2 changes this, and not the count.
    /// </summary>
    public bool Flips { get; }

    /// <summary>The sign of the one varied parameter's slope, where that was last above its noise. 0 if it is unknown.</summary>
    public int Sense { get; }

    /// <summary>
    /// Its faint values have no side of their own, and take their neighbour's: at a known bifurcation, and after one for as
    /// long as its critical values have not left the noise.
    /// </summary>
    public bool IsOpen => origin is not null;

    /// <summary>Whether a test function may be taken here: it is no known bifurcation, and no singular point.</summary>
    public bool IsRegular => !Node.IsSingular && !(Spectrum?.CountOf(Role.Critical) > 0);

    /// <summary>The reading at a node, after that at the node before if there is one.</summary>
    public static Reading Of(Node node, Reading? before)
    {
        var spectrum = node.Watched;
        bool isKnownPoint = spectrum?.CountOf(Role.Critical) > 0 || node.IsSingular && before is null;
        bool[] isUnstable = new bool[spectrum?.Values.Length ?? 0];
        bool hasFaint = false;
        for (int k = 0; k < isUnstable.Length; k++)
        {
            // A pair may stay on the boundary, as in a conservative model, so it is stable once its margin is down to its error.
            bool isBeyond = spectrum!.Margins[k] > spectrum.Errors[k];
            bool isReal = spectrum.Values[k].Imaginary == 0;
            bool inherits = spectrum.IsFaint(k) && (isBeyond || isReal || isKnownPoint || node.IsSingular);
            isUnstable[k] = inherits && before?.Spectrum is not null ? before.SideOfPartner(spectrum, k) : isBeyond;
            hasFaint |= spectrum.IsFaint(k);
        }
        var origin = isKnownPoint ? node : hasFaint ? before?.origin : null;

        // Until the parameter has left a known point by more than its own error, which way it goes is noise.
        var (curve, value) = (node.Curve, node.Parameter(0));
        double moved = Math.Abs(value - (origin?.Parameter(0) ?? double.NaN));
        bool isAtOrigin = moved <= Departed * curve.Accuracy * curve.Ranges[0].ScaleAt(value);
        int sense = node.IsSingular || isAtOrigin ? 0 : node.Sense != 0 ? node.Sense : before?.Sense ?? 0;
        return new(node, spectrum, isUnstable, sense, origin);
    }

    /// <summary>This reading as the start of a leg that leads to another.</summary>
    public Reading Towards(Reading next)
    {
        if (!IsOpen || Spectrum is null || next.Spectrum is null)
            return this;
        bool[] sides = (bool[])isUnstable.Clone();
        for (int k = 0; k < sides.Length; k++)
            sides[k] = Spectrum.IsFaint(k) ? next.SideOfPartner(Spectrum, k) : sides[k];
        return new(Node, Spectrum, sides, Sense, origin);
    }

    /// <summary>After a fold, its turn and its crossing are no news when they leave the noise.</summary>
    public Reading AfterFold()
    {
        var since = origin ?? (Spectrum is not null && IsFaintNear(Spectrum.Steady) ? Node : null);
        return new(Node, Spectrum, isUnstable, Node.Sense, since);
    }

    public bool IsUnstable(int k) => isUnstable[k];

    public bool IsUnstableNear(Complex value) => Spectrum!.Nearest(value) is >= 0 and var k && isUnstable[k];

    public bool IsFaintNear(Complex value) => Spectrum!.Nearest(value) is >= 0 and var k && Spectrum.IsFaint(k);

    /// <summary>The positions of its unstable values that lie nearest to a stable one of another reading.</summary>
    public List<int> Leaving(Reading other)
    {
        var leaving = new List<int>();
        for (int k = 0; k < isUnstable.Length; k++)
            if (isUnstable[k] && !other.IsUnstableNear(Spectrum!.Values[k]) && !IsMultipleNear(Spectrum.Values[k])
                && !other.IsMultipleNear(Spectrum.Values[k]))
                leaving.Add(k);
        return leaving;
    }

    // The members of a multiple root of a known point may go to different sides, and have not traded places for that.
    private bool IsMultipleNear(Complex value) => IsOpen && Spectrum!.Nearest(value) is >= 0 and var k && Spectrum.IsFaint(k)
        && Enumerable.Range(0, isUnstable.Length).Any(j => j != k && AreOne(Spectrum, j, k));

    // The side of what the k-th value of a neighbouring spectrum becomes here. The r-th member of a multiple root becomes the
    // r-th nearest value.
    private bool SideOfPartner(Spectrum other, int k)
    {
        int rank = 0;
        for (int j = 0; j < k; j++)
            rank += AreOne(other, j, k) ? 1 : 0;
        if (rank == 0 || rank >= isUnstable.Length)
            return IsUnstableNear(other.Values[k]);
        var byDistance = Enumerable.Range(0, isUnstable.Length)
            .OrderBy(j => Spectrum!.Distance(Spectrum.Values[j], other.Values[k]));
        return isUnstable[byDistance.ElementAt(rank)];
    }

    private static bool AreOne(Spectrum spectrum, int j, int k)
    {
        double Blur(int i) => Math.Abs(spectrum.Margins[i]) + Spectrum.Decisive * spectrum.Errors[i];
        return spectrum.IsFaint(j) && spectrum.Distance(spectrum.Values[j], spectrum.Values[k]) <= Blur(j) + Blur(k);
    }
}
