namespace ContinuationKit;

/// <summary>
/// Looks in a leg for the one point that explains all of its change, for roots and multipliers alike. The point is the zero of
/// a margin, or of the parameter's slope, and it must then prove itself on the spectrum there.
/// </summary>
/// <param name="leg">Both of its ends are regular.</param>
/// <param name="isLast">The leg will not be split again.</param>
/// <param name="stepTurns">The parameter clearly turns back somewhere in the step that the leg is a part of.</param>
internal sealed class Detector(Leg leg, bool isLast, bool stepTurns)
{
    // At a true zero, a margin is far below this part of its change over the leg. Where it jumps, it is not.
    private const double Vanished = 0.01;

    // At a fold, the parameter's slope is far below this part of that at the ends.
    private const double Level = 0.05;

    // A value that only touches the boundary is this near to it at both ends, once the leg is short enough to tell.
    private const double Grazing = 0.03;

    // A value crosses at a located point if it is within a few times the margin that the search left, or gets there within a few
    // of the finest legs. Both leave room for a value that is a little slower.
    private const double Residues = 3, FinestLegs = 2;

    // The two sides of a turn are probed at this part of the resolution, so that no other event comes between; but at no more
    // than the second part of the leg, so as to stay near it.
    private const double Probe = 0.1, WidestProbe = 0.3;

    private readonly Reading a = leg.A, b = leg.B;

    /// <summary>The point; or else nodes at which to split the leg, if the search has found good ones.</summary>
    public sealed record Result(Visit? Visit, params Node[] Cuts)
    {
        public static Result None { get; } = new(Visit: null);

        /// <summary>No split would tell more.</summary>
        public static Result Hopeless { get; } = new(Visit: null) { IsHopeless = true };

        public bool IsHopeless { get; private init; }
    }

    private Curve Curve => leg.Curve;

    // Whether the parameter's slope is clear of its noise at both ends.
    private bool HasSenses => a.Node.Sense * b.Node.Sense != 0;

    public Result Search()
    {
        if (leg.IsKnown && a.Count != b.Count)
            return Cross(a.Count > b.Count ? a : b, Math.Min(a.Count, b.Count));
        if (leg.Crosses)
            return isLast ? Swept(b.Node) : Flip();
        if (leg.Turns)
            return Turn();

        // Values that merely seem to trade places cease to in a shorter leg, at less cost than a search.
        return leg.MayCancel && leg.Length < Curve.Resolution ? Cross(a, a.Leaving(b)[0]) : Result.None;
    }

    // The value of this rank is unstable at one end and not at the other.
    private Result Cross(Reading unstable, int rank)
    {
        var margin = new MarginTest(leg, unstable, rank);
        bool isSteady = margin.Value.Imaginary == 0 && margin.Value.Real * a.Spectrum!.Steady >= 0;
        bool isSingular = isSteady && (Curve.Ranges.Length > 1 || a.Node.Sense * b.Node.Sense > 0);
        if (margin.Locate(isSingular) is not { } zero || zero.Node.Watched is not { } spectrum)
            return Result.None;

        int k = margin.Position(spectrum);
        if (k < 0 || Math.Abs(spectrum.Margins[k]) > Vanished * margin.Change + Spectrum.Decisive * spectrum.Errors[k])
            return isLast ? Swept(zero.Node) : new(null, Inner(zero.Left, zero.Right));

        // All that is within this reach of the boundary crosses at this point.
        double reach = Residues * Math.Abs(spectrum.Margins[k]) + FinestLegs * leg.Finest * margin.Change / leg.Length;
        reach = spectrum.Kind == SpectrumKind.Multipliers ? Math.Min(reach, Grazing) : reach;
        bool turns = Curve.Ranges.Length > 1 || (isLast && HasSenses ? leg.Turns : IsLevel(zero.Node));
        if (CriticalSet.Balancing(leg, zero.Node, k, reach) is not { } critical || !FitsTurn(critical, turns))
            return isLast ? Swept(zero.Node) : new(null, BesideZero(zero));
        return new(Proof.Of(zero, critical.Passages(zero.Node, turns), critical.Values));
    }

    // A steady value that crosses makes a fold if the parameter turns, and a branch point if not. No other value turns it.
    private bool FitsTurn(CriticalSet critical, bool turns) =>
        Curve.Ranges.Length > 1 || critical.SteadyCount > 1
        || (critical.SteadyCount == 0 ? !leg.Turns : turns == leg.Turns || !HasSenses);

    // The parameter turns, and the count does not change: on the side of a pitchfork, or where the count says nothing.
    private Result Turn()
    {
        bool singular = leg.IsKnown && Grazes(a) && Grazes(b);
        if (Locator.Locate(a.Node, b.Node, node => node.Slope(0), singular) is not { } zero)
            return Result.None;
        var spectrum = zero.Node.Solution.Spectrum;
        var passage = new Passage(zero.Node, spectrum.Steady, 1, 0) { Turns = true };
        if (!leg.IsKnown || !spectrum.IsKnown)
            return new(Proof.Of(zero, [passage], spectrum.IsKnown ? [spectrum.Steady] : []));

        double noise = spectrum.Nearest(spectrum.Steady) is >= 0 and var k ? Spectrum.Decisive * spectrum.Errors[k] : 0;
        double ends = Math.Max(a.Spectrum!.Gap(spectrum.Steady), b.Spectrum!.Gap(spectrum.Steady));
        if (!(spectrum.Gap(spectrum.Steady) <= Level * ends + noise))
        {
            bool partsCrossings = zero.S is > 0 and < 1 && !isLast && new Leg(a, Reading.Of(zero.Node, a)).Crosses;
            return partsCrossings ? new(null, zero.Node) : Result.Hopeless;
        }
        if (!(Grazes(a) && Grazes(b)) && !isLast)
            return new(null, BesideZero(zero));

        // A fold beside a crossing in the other direction looks the same from afar, but there the value changes sides.
        double offset = Math.Min(Probe * Curve.Resolution / leg.Length, WidestProbe);
        Node before = zero.Beside(-offset * leg.Length), after = zero.Beside(offset * leg.Length);
        if (SteadySide(before) * SteadySide(after) < 0 && !isLast)
            return new(null, BesideZero(zero));
        bool isFaint = a.IsFaintNear(spectrum.Steady) || b.IsFaintNear(spectrum.Steady);
        return new(Proof.Of(zero, [passage with { Touches = !isFaint }], [spectrum.Steady]));
    }

    // Near a canard or a homoclinic orbit, a multiplier may run through the whole circle within the rounding of the orbit. It is
    // continuous all the same, so the counts at the two ends prove that it has passed 1 or −1. A root may truly jump.
    private Result Swept(Node node) =>
        leg.Length > leg.Finest ? Result.None : Swept(node, leg.Length, Math.Min(Largest(a.Spectrum!), Largest(b.Spectrum!)));

    private Result Swept(Node node, double blur, double size)
    {
        // Each passage of 1 or −1 changes the count by one.
        bool changesParity = (a.Count + b.Count) % 2 == 1, flips = leg.Flips, folds = changesParity != flips;
        int passed = (flips ? 1 : 0) + (folds ? 1 : 0);

        // Past the reciprocal of rounding, a multiplier's very sign may be noise, unless a turn bears it out.
        bool isCredible = stepTurns || size < 1 / Rounding.OfFormula;
        bool balances = Math.Abs(a.Count - b.Count) <= passed && (!folds || leg.Turns || !HasSenses);
        if (a.Spectrum!.Kind != SpectrumKind.Multipliers || !balances || !isCredible)
            return Result.None;
        var passages = new List<Passage>();
        if (folds)
            passages.Add(new(node, 1, 1, 0) { Turns = true });
        if (flips)
            passages.Add(new(node, -1, 1, 0));
        var zero = new Zero(node, 0.5, blur, a.Node, b.Node);
        return new(Proof.Of(zero, passages, folds && flips ? [1, -1] : [folds ? 1 : -1]));
    }

    // A real multiplier has run from one side of the circle to the other. It is nearly linear on the way, so its zero is soon
    // found, and that parts the two crossings.
    private Result Flip()
    {
        int rank = a.Count - 1;
        double size = a.Count > 0 ? Math.Min(a.Spectrum!.Values[rank].Magnitude, b.Spectrum!.Values[rank].Magnitude) : 0;
        double Weakest(Node node) => node.Watched is { } spectrum && spectrum.Unstable == a.Count && a.Count > 0
            ? leg.Straightened(spectrum.Values[rank].Real / size)
            : 0;

        if (Locator.Locate(a.Node, b.Node, Weakest) is not { S: > 0 and < 1 } zero)
            return Result.None;

        // If no node fell inside the circle, none will. The turn of the whole leg then bears the fold out: in a leg as short as
        // the search's last, the error of the multiplier may part the two.
        bool isAtTurn = IsLevel(zero.Node)
            || leg.Turns && Math.Abs(zero.Node.Slope(0)) * leg.Length < Curve.Resolution * (Steepness(a) + Steepness(b));
        bool fellInside = Weakest(zero.Node) == 0;
        if (!fellInside && zero.Blur < leg.Finest && isAtTurn && !leg.MayCancel
            && Swept(zero.Node, leg.Finest, Largest(zero.Node.Watched!)) is { Visit: not null } swept)
            return swept;

        // The nodes that closed in on the zero close in on the crossings too.
        return new(null, fellInside && zero.Outside is (var after, false)
            ? Inner(zero.Left, zero.Node, after)
            : Inner(zero.Left, zero.Right));
    }

    private static bool Grazes(Reading end) =>
        end.Spectrum is not { Kind: SpectrumKind.Multipliers } spectrum || spectrum.Gap(1) < Grazing;

    private static double Largest(Spectrum spectrum) => spectrum.Values is [var first, ..] ? first.Magnitude : 0;

    private bool IsLevel(Node node) =>
        Math.Abs(node.Slope(0)) <= Math.Max(Curve.Vertical, Level * Math.Max(Steepness(a), Steepness(b)));

    private static double Steepness(Reading end) => Math.Abs(end.Node.Slope(0));

    private static int SteadySide(Node node) =>
        node.Watched is { } spectrum && spectrum.Nearest(spectrum.Steady) is >= 0 and var k && !spectrum.IsFaint(k)
            ? Math.Sign(spectrum.Margins[k])
            : 0;

    private Node[] Inner(params Node[] nodes) =>
        Array.FindAll(nodes, node => !ReferenceEquals(node.U, a.Node.U) && !ReferenceEquals(node.U, b.Node.U));

    // What else happens in the leg is often close to the zero, so the cuts are too.
    private Node[] BesideZero(Zero zero)
    {
        // As a part of the leg: the piece round the zero is then about a seventh of it.
        const double Near = 0.07;
        var cuts = new List<Node>();
        foreach (double s in (ReadOnlySpan<double>)[zero.S - Near, zero.S + Near])
            if (s is > Near and < 1 - Near && leg.Arc.At(s) is { } node)
                cuts.Add(node);
        return [.. cuts];
    }
}
