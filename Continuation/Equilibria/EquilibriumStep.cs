namespace ContinuationKit;

/// <summary>
/// What happens between two neighbouring equilibria. At a fold the parameter's slope changes its sign, at a branch point the
/// determinant of F_u bordered by the tangent does, and at a Hopf point the k-th largest real part of a root.
/// </summary>
internal sealed class EquilibriumStep
{
    private readonly EquilibriumProblem curve;
    private readonly Node a, b;
    private readonly Spectrum? before, after;
    private readonly double reference, determinantAfter;
    private readonly bool turns, branches;

    // The roots that change sides have the ranks from the first up to the second.
    private readonly int firstRank, endRank;

    public EquilibriumStep(EquilibriumProblem curve, Node a, Node b)
    {
        (this.curve, this.a, this.b, before, after) = (curve, a, b, curve.Watched(a), curve.Watched(b));
        var start = curve.Bordered(a.U, curve.Row(a.Tangent));
        reference = start.IsSingular ? 0 : start.LogAbsDeterminant;
        determinantAfter = Determinant(b);
        branches = start.Sign * determinantAfter < 0;

        // The sign bit gives a slope of exactly 0 to one side. On a vertical branch the slope is only rounding.
        turns = double.IsNegative(a.Slope(0)) != double.IsNegative(b.Slope(0)) && Math.Abs(a.Slope(0) - b.Slope(0)) > 1e-11;
        if (before is not null && after is not null)
            (firstRank, endRank) = (Math.Min(before.Unstable, after.Unstable), Math.Max(before.Unstable, after.Unstable));
    }

    /// <summary>
    /// Whether the roots that change sides are one real root, or pairs that are known at both ends and all go one way.
    /// </summary>
    public bool IsClear
    {
        get
        {
            // A branch point on a limit of the range shows no change of sign, and is approached instead.
            if (Math.Abs(determinantAfter) < 1e-6 && Landmarks.Exit(b) is not null)
                return false;
            if (before is null || after is null || IsMarginal(before, firstRank) || IsMarginal(after, firstRank))
                return true;
            int change = endRank - firstRank;
            if (change > 1 && Math.Min(before.Margins.Length, after.Margins.Length) < endRank)
                return false;
            if (change % 2 == 1 != (turns != branches) || MayCancel(before, after) || MayCancel(after, before) || Slides())
                return false;
            bool hasReal = turns || branches || RealRoots > 0;
            return change < 2 || !hasReal
                || Unstable.Margins[firstRank] - Unstable.Margins[endRank - 1] < 1e-6 * Unstable.Margins[firstRank];
        }
    }

    // The spectrum at the end that has more unstable roots.
    private Spectrum Unstable => before!.Unstable > after!.Unstable ? before : after;

    // How many of the roots that change sides are real there.
    private int RealRoots
    {
        get
        {
            int count = 0;
            for (int k = firstRank; k < endRank; k++)
                count += Unstable.Values[k].Imaginary == 0 ? 1 : 0;
            return count;
        }
    }

    public bool Joins(Node first, Node second) => ReferenceEquals(first, a) && ReferenceEquals(second, b);

    /// <summary>
    /// Each crossing must be located and named before the next is asked for, since one event can account for several.
    /// </summary>
    public IEnumerable<Crossing> Crossings()
    {
        Node? crossing = null;
        bool isMultiple = RealRoots > 1;
        if (branches)
            yield return new(Determinant, node => BranchSwitching.Name(curve, crossing = node, isMultiple)) { IsSingular = true };

        // On the side of a pitchfork the parameter turns at the branch point itself.
        Finding? NameFold(Node node) => crossing is not null && new Arc(crossing, node).Length < 10 * curve.Resolution
            ? null
            : new(new FoldPoint(curve.Kind, ((Equilibrium)node.Solution).Critical(0, curve.Options)));
        if (turns)
            yield return new(node => node.Slope(0), NameFold) { IsSingular = branches };

        bool hasRealCrossing = turns || branches;
        if (endRank - firstRank == 1 && hasRealCrossing)
            yield break;
        bool tracks = CanTrack();
        for (int rank = firstRank, together = 1; rank < endRank; rank += together)
        {
            int k = rank;
            bool isReal = Unstable.Values[k].Imaginary == 0;
            together = isReal ? 1 : 2;
            yield return new(node => Margin(node, k, tracks), node => NameRoot(node, k, tracks, hasRealCrossing, ref together))
            { IsSingular = isReal || branches };
        }

        if (endRank > firstRank || before is null || after is null)
            yield break;

        // Pairs that cross in opposite directions at one point leave the count as it is, however short the step.
        foreach (var root in Leaving(before, after))
            if (root.Imaginary > 0)
                yield return PairCrossing(root);
        foreach (var root in Leaving(after, before))
            if (root.Imaginary > 0)
                yield return PairCrossing(root);

        // A pair that lies on the axis at the very end of the range has no other side to show.
        foreach (var (end, here, there) in new[] { (a, before, after), (b, after, before) })
        {
            bool isLimit = end.Parameter(0) == curve.Ranges[0].Low || end.Parameter(0) == curve.Ranges[0].High;
            if (isLimit && IsMarginal(here, endRank) && !IsMarginal(there, endRank) && here.Values[endRank].Imaginary > 0)
                yield return new(
                    node => ReferenceEquals(node, end) ? 0 : 1,
                    node => new(HopfPoint.At(curve.Options, node.Solution, here.Values[endRank])));
        }
    }

    private Crossing PairCrossing(Complex root) => new(node => Nearest(node.Solution.Spectrum, root).Real, node =>
    {
        var pair = Nearest(node.Solution.Spectrum, root);
        bool isOnAxis = Math.Abs(pair.Real) < 0.01 * root.Real + Unstable.Error;
        return isOnAxis ? new(HopfPoint.At(curve.Options, node.Solution, pair)) : null;
    });

    private static bool IsMarginal(Spectrum spectrum, int k) =>
        k < spectrum.Margins.Length && Math.Abs(spectrum.Margins[k]) <= spectrum.Error;

    // Crossings in opposite directions cancel in the count. Then more roots seem to leave than the count has lost.
    private static bool MayCancel(Spectrum from, Spectrum to) =>
        Leaving(from, to).Length > Math.Max(0, from.Unstable - to.Unstable);

    // The unstable roots that lie nearest to a stable one at the other end.
    private static Complex[] Leaving(Spectrum from, Spectrum to)
    {
        var leaving = new Complex[from.Unstable];
        int count = 0;
        for (int k = 0; k < leaving.Length; k++)
            if (Nearest(to, from.Values[k]).Real < -to.Error)
                leaving[count++] = from.Values[k];
        return leaving[..count];
    }

    private static Complex Nearest(Spectrum spectrum, Complex root)
    {
        (double least, Complex nearest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var other in spectrum.Values)
        {
            double distance = Math.Abs(other.Real - root.Real) + Math.Abs(other.Imaginary - root.Imaginary);
            if (distance < least)
                (least, nearest) = (distance, other);
        }
        return nearest;
    }

    // As a lag grows, the roots of a chain slide into each other's places: by one place when ω × the lag has grown by 2π.
    private bool Slides()
    {
        Measure[] first = ((Equilibrium)a.Solution).Matrix.Delays, second = ((Equilibrium)b.Solution).Matrix.Delays;
        double omega = 0, growth = 0;
        foreach (var root in Unstable.Values.AsSpan(0, endRank))
            omega = Math.Max(omega, root.Imaginary);
        for (int d = 0; d < first.Length && firstRank > 0; d++)
            if (first[d].Breaks is [.., var from] && second[d].Breaks is [.., var to])
                growth = Math.Max(growth, Math.Abs(to - from));
        return omega * growth > 2;
    }

    private double Determinant(Node node)
    {
        var lu = curve.Bordered(node.U, curve.Row(node.Tangent));
        return lu.IsSingular ? 0 : lu.Sign * Math.Exp(Math.Clamp(lu.LogAbsDeterminant - reference, -200, 200));
    }

    // One root costs less than all. It can stand for its rank if at both ends it is far nearer to itself than to any other.
    private bool CanTrack()
    {
        if (endRank == firstRank || Math.Min(before!.Values.Length, after!.Values.Length) < endRank
            || curve.Model.Equations.DynamicTerms == 0 && curve.Size < 16)
            return false;
        for (int k = firstRank; k < endRank; k++)
        {
            double moved = (after.Values[k] - before.Values[k]).Magnitude;
            if (before.Values[k].Imaginary == 0)
                return false;
            foreach (var values in new[] { before.Values, after.Values })
                for (int other = 0; other < values.Length; other++)
                    if (other != k && (values[other] - values[k]).Magnitude < 2 * moved)
                        return false;
        }
        return true;
    }

    private Complex? RootAt(Node node, int k, bool tracks)
    {
        if (tracks && !ReferenceEquals(node, a) && !ReferenceEquals(node, b))
        {
            var equilibrium = (Equilibrium)node.Solution;
            double s = new Arc(a, node).Length / new Arc(a, b).Length;
            var guess = (1 - s) * before!.Values[k] + s * after!.Values[k];
            if (RootFinder.Polish(equilibrium.Matrix, equilibrium.Scales, curve.Options.LinearAlgebra, guess) is { } root)
                return root;
        }
        var values = node.Solution.Spectrum.Values;
        return k < values.Length ? values[k] : null;
    }

    // Where the pair starts on the axis, as in a conservative system, the event is that it leaves the noise.
    private double Margin(Node node, int k, bool tracks) =>
        (RootAt(node, k, tracks)?.Real ?? -Unstable.Margins[k])
        - (IsMarginal(before!, k) ? before!.Error : IsMarginal(after!, k) ? after!.Error : 0);

    private Finding? NameRoot(Node node, int k, bool tracks, bool hasRealCrossing, ref int together)
    {
        // A real part that jumps across 0, as at a kink or through infinity, is no bifurcation. The engine warns of it.
        double size = Unstable.Margins[k];
        if (RootAt(node, k, tracks) is not { } root
            || Math.Abs(root.Real) > 0.01 * size + 1e-8 * root.Magnitude + 10 * Unstable.Error)
            return null;
        var spectrum = node.Solution.Spectrum;
        int equal = 0;
        for (int i = k; i < Math.Min(endRank, spectrum.Values.Length); i++)
            if (Math.Abs(spectrum.Margins[i] - root.Real) <= 1e-6 * size + spectrum.Error
                && Math.Abs(Math.Abs(spectrum.Values[i].Imaginary) - Math.Abs(root.Imaginary)) <= 1e-6 * (size + root.Magnitude))
                equal++;

        if (Math.Abs(root.Imaginary) <= 1e-6 * size)
        {
            together = Math.Max(1, equal);
            return equal > 1 && !hasRealCrossing ? BranchSwitching.Name(curve, node, isMultiple: true) : null;
        }
        together = Math.Max(2, equal);
        string? warning = equal <= 2 ? null
            : $"at {curve.Place(node.Solution)}, {equal / 2} equal pairs of roots cross together, as under a symmetry. " +
                "Several branches of orbits may start there, and the criticality is not determined.";
        return new(HopfPoint.At(curve.Options, node.Solution, root, isSimple: equal <= 2), null, warning);
    }
}
