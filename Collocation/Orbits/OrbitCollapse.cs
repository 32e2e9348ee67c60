namespace ContinuationKit;

/// <summary>
/// The two ends at which a branch of orbits would turn round and retrace itself: the orbits shrink to an equilibrium, or to
/// two copies of an orbit of half the period. In both, a part of the orbit vanishes linearly, and the parameter turns.
/// </summary>
internal static class OrbitCollapse
{
    // A part is vanishing once it is this small, and most of the branch's motion is its shrinking. Its end is then solved for.
    private const double Small = 0.01, Shrinking = 0.6;

    // Below this size, the branch ends even if that end cannot be solved for.
    private const double Gone = 1e-4;

    // A step goes at most the first part of the way to an end. One that leaves far less than the rest of a part is sudden.
    private const double Approach = 0.7, LeastOscillation = 0.15, LeastAlternation = 0.02;

    // A vanishing part was once the first factor larger, unlike one that is just born. Its end lies within the second number of
    // small sizes, or else it is another point.
    private const double Shrunk = 3, EndReach = 5;

    // An alternation below this part of the oscillation is only the mesh's error. A forced orbit has the second for the latter.
    private const double Slipped = 3e-6, UsualOscillation = 0.1;

    // An alternation below this part of the oscillation may be near its end, and is worth freeing of the mesh's motion.
    private const double Slight = 0.5;

    // A part below this is Newton's error, and has no direction.
    private const double Absent = 1e-9;

    // The doubling lies within a few steps of the orbit of half the period.
    private const int StepsToDoubling = 6;

    /// <summary>A part of the orbit, by its length and that length's rate of change along the branch.</summary>
    public sealed record Part(double Size, double Rate)
    {
        /// <summary>How far along the branch it would vanish.</summary>
        public double Distance => Rate < 0 ? Size / -Rate : double.PositiveInfinity;
    }

    /// <summary>Both parts at the node that has this tangent.</summary>
    public sealed record Parts(double[] Tangent, Part? Oscillation, Part? Alternation);

    /// <summary>Short enough not to pass the end.</summary>
    public static double StepLimit(Node node) => node.IsSingular
        ? double.PositiveInfinity
        : Approach * Math.Min(
            Oscillation(node)?.Distance ?? double.PositiveInfinity,
            Alternation(node)?.Distance ?? double.PositiveInfinity);

    /// <summary>
    /// Whether a step lost more of a part than its limit allowed: it may have landed on the equilibria, or on
    /// the orbits run twice.
    /// </summary>
    public static bool IsSudden(Node a, Node b) =>
        Oscillation(b)?.Size < LeastOscillation * Oscillation(a)?.Size
        || Alternation(b)?.Size < LeastAlternation * Alternation(a)?.Size;

    public static Visit? Finish(IReadOnlyList<Node> path)
    {
        var node = path[^1];
        if (path.Count < 3 || node.IsSingular)
            return null;
        bool IsVanishing(Part? part, Func<Node, Part?> of) =>
            part is { Rate: < -Shrinking, Size: < Small }
            && path.Reverse().Any(earlier => of(earlier)?.Size > Shrunk * part.Size);

        if (Oscillation(node) is var oscillation && IsVanishing(oscillation, Oscillation))
            return AtHopfPoint(node, oscillation!) ?? Unnamed(node, oscillation!, BranchEnd.HopfPoint);
        if (Alternation(node) is var alternation && IsVanishing(alternation, Alternation))
            return AtDoubling(node, alternation!) ?? Unnamed(node, alternation!, BranchEnd.Bifurcation);

        // Where a multiplier outruns rounding, even the shortest step may slip onto the branch that this one came from.
        return path.Count > 3 && alternation?.Size < Slipped * (oscillation?.Size ?? UsualOscillation)
            ? Unnamed(node, alternation, BranchEnd.Bifurcation)
            : null;
    }

    /// <summary>
    /// The doubling that a located pitchfork is, if its orbit is two copies of one. Sharp spikes hide such an end from
    /// <see cref="Finish"/>, since they are out of step by their own width until the last moment.
    /// </summary>
    public static Finding? AsDoubling(Node node) =>
        Alternation(node) is { Size: < Small } && node.Solution is Orbit orbit
        && OrbitStarts.Solve(orbit.Halved(orbit.Model.At(orbit.Model.P)), node.Curve.Options) is { } half
        && Identity.AreSame(half.Doubled(), orbit, node.Curve.Ranges, node.Curve.Resolution)
            ? new(PeriodDoublingPoint.At(node.Curve.Kind, half.Examined(node.Curve.Options).WithCritical(-1), node.Curve.Options),
                new(BranchEnd.Bifurcation))
            : null;

    /// <summary>The orbit less its mean. Null under a clock or on a rotation, where a constant one is no end.</summary>
    public static Part? Oscillation(Node node) => PartsOf(node).Oscillation;

    /// <summary>(x(s) − x(s + ½))/2. Null where the orbit cannot be two copies of one.</summary>
    public static Part? Alternation(Node node) => PartsOf(node).Alternation;

    private static Parts PartsOf(Node node)
    {
        var (curve, orbit) = ((OrbitProblem)node.Curve, (Orbit)node.Solution);
        if (curve.Measured is { } known && known.Tangent == node.Tangent)
            return known;
        if (orbit.Cycles % 2 == 1)
            return curve.Measured = new(node.Tangent, null, null);
        var grid = curve.GridOf(node.U);
        double[] oscillation = new double[curve.Size], alternation = new double[curve.Size], opposite = [.. grid.Points];
        int middle = Array.FindIndex(opposite, s => s >= 0.5);
        for (int j = 0; j < opposite.Length; j++)
            opposite[j] += j < middle ? 0.5 : -0.5;
        double[] periodic = grid.PeriodicParts(node.U, orbit.Advance);
        for (int i = 0; i < curve.Scales.Length; i++)
        {
            Span<double> x = grid.Part(periodic, i), shifted = grid.Part(alternation, i);
            grid.Part(oscillation, i).Fill(-grid.Mean(grid.Part(node.U, i)));
            Blas.Axpy(1, grid.Part(node.U, i), grid.Part(oscillation, i));

            var wave = grid.Fit(x, curve.Model.Equations.Unknowns[i].IsDifferential);
            wave.At(opposite.AsSpan(0, middle), shifted);
            wave.At(opposite.AsSpan(middle), shifted[middle..]);
            Blas.Scale(-0.5, shifted);
            Blas.Axpy(0.5, x, shifted);
        }
        if (curve.Norm(alternation) < Slight * curve.Norm(oscillation))
            curve.Shorten(node.U, alternation);
        return curve.Measured = new(
            node.Tangent,
            curve.Model.IsClocked || orbit.Advance is not null ? null : Measure(node, oscillation),
            OrbitCopies.MayRepeat(orbit, 2) ? Measure(node, alternation) : null);
    }

    /// <summary>The length of a part at a node, and its rate of change.</summary>
    public static Part Measure(Node node, double[] part)
    {
        double size = node.Curve.Norm(part);
        return new(size, size > Absent ? node.Curve.Inner(part, node.Tangent) / size : 0);
    }

    // The parameters and the period are even functions of the vanishing part, so half the linear step reaches their limits.
    private static Orbit Limit(Node node, Part part) =>
        (Orbit)node.Curve.Describe(Vectors.Combine(1, node.U, part.Distance / 2, node.Tangent), null);

    private static Visit? AtHopfPoint(Node node, Part part)
    {
        var (curve, limit) = ((OrbitProblem)node.Curve, Limit(node, part));
        double omega = 2 * Math.PI / limit.Period;
        if (HopfPoint.Near(limit.Model, limit.Centres, curve.Ranges[0], omega, limit.Scales, curve.Options) is not { } hopf)
            return null;
        var rest = OrbitGuess.AtRest(hopf, curve.Grid);
        return Identity.Distance(rest, node.Solution, curve.Ranges) < EndReach * Small
            ? new(EndNode(node, rest), new Finding(hopf, new(BranchEnd.HopfPoint)))
            : null;
    }

    private static Visit? AtDoubling(Node node, Part part)
    {
        var (curve, limit) = ((OrbitProblem)node.Curve, Limit(node, part));

        // The search is short, and a cancellation of it would pass for an end that cannot be located.
        var options = curve.Options.NumericsOnly() with { MaxPoints = StepsToDoubling, Cancellation = default };

        // The orbit of half the period is followed from beside this node through the limit.
        if (OrbitStarts.Solve(limit.Halved(node.Solution.Model), options) is not { } near)
            return null;
        var start = OrbitStarts.NodeAt(near, curve.Ranges[..1], options);
        var steps = Tracer.Follow(node.Slope(0) > 0 ? start : start.Reversed());
        var point = steps.SelectMany(step => step.SpecialPoints).FirstOrDefault();
        return point is PeriodDoublingPoint doubling && doubling.Orbit.Doubled() is var twice
            && Identity.Distance(twice, node.Solution, curve.Ranges) < EndReach * Small
            ? new(EndNode(node, twice), new Finding(doubling, new(BranchEnd.Bifurcation)))
            : null;
    }

    private static Visit? Unnamed(Node node, Part part, BranchEnd reason) => part.Size > Gone
        ? null
        : new(node, new Finding(null, new(reason), node.Curve.Doubt(DoubtKind.NotLocated, node.Solution,
            $"a branch of orbits ends at a bifurcation near {node.Curve.Place(node.Solution)}, which could not be located. " +
            "The branch that it meets there may be missing.")));

    /// <summary>The singular last node, at the limiting orbit: only the parameters and the period keep their heading.</summary>
    public static Node EndNode(Node before, Solution orbit)
    {
        double[] u = before.Curve.Pack(orbit), tangent = [.. before.Tangent];
        tangent.AsSpan(((OrbitProblem)before.Curve).Values).Clear();
        return new(before.Curve, u, before.Curve.Unit(tangent), orbit) { IsSingular = true };
    }
}
