namespace ContinuationKit;

/// <summary>What a root on the imaginary axis means on a branch of equilibria, and the events that no root shows.</summary>
internal static class EquilibriumEvents
{
    public static Finding? Name(EquilibriumProblem curve, Passage passage)
    {
        var (node, root, multiplicity, blur) = passage;
        var solution = node.Solution;
        Doubt? Degenerate(string what) => multiplicity == 1
            ? null
            : curve.Doubt(DoubtKind.Degenerate, solution, $"at {curve.Place(solution)}, {what}");

        if (root.Imaginary != 0)
            return new(HopfPoint.At(curve.Options, solution, root.Imaginary, isSimple: multiplicity == 1), null, Degenerate(
                $"{multiplicity} equal pairs of roots cross together, as under a symmetry. Several branches of orbits may " +
                "start there, and the criticality is not determined. Start from a simulated orbit to find the others."));

        if (passage.Touches)
        {
            solution = WithVanishingRoots(curve, node);
            multiplicity = Math.Max(multiplicity, solution.Spectrum.CountOf(Role.Critical));
        }

        // A branch point is sought within many blurs, as those are estimates; and from its side, within many resolutions.
        const double Blurs = 100, Resolutions = 30;

        // A fold is no branch point that was met from its side. Near one, the slope's zero is no sharper than the resolution.
        double reach = passage.Touches ? Resolutions * curve.Resolution : Blurs * blur + curve.Noise;
        if (multiplicity == 1 && BranchSwitching.Refined(curve, node, reach) is { } simple)
            return simple.Solution.IsStabilityResolved || !solution.IsStabilityResolved ? new(simple) : Undefined(curve, node);
        if (multiplicity == 1 && passage is { Turns: true, Touches: false })
            return new(new FoldPoint(curve.Kind, solution));
        return new(new BranchPoint(curve.Kind, solution) { Direction = node.Tangent }, null, Degenerate(
            "several real roots are 0 together, as under a symmetry. More than two branches may cross there, and at most one " +
            "other is followed. Start from other initial values to find the rest."));
    }

    public static bool IsClear(EquilibriumProblem curve, Node a, Node b)
    {
        // A branch point on a limit of the range shows no change of sign. A determinant that falls this far has it approached.
        const double Singular = 1e-6;
        return !(Landmarks.Exit(b) is not null && Math.Abs(Determinant(curve, a)(b)) < Singular) && !Slides(a, b);
    }

    public static IEnumerable<Crossing> Crossings(EquilibriumProblem curve, Node a, Node b)
    {
        // Where the roots are unknown, or one stays at 0 as on a vertical branch, a branch point still shows in the determinant.
        Spectrum? before = a.Watched, after = b.Watched;
        if ((before is null || after is null || HasZero(before) && HasZero(after)) && a.Sense * b.Sense >= 0
            && Determinant(curve, a) is var determinant && determinant(a) * determinant(b) < 0)
            yield return new(determinant, node => Name(curve, new(Critical(curve, node), 0, 1, curve.Resolution)))
            { IsSingular = true };

        // Hopf points crowd towards the place where the essential spectrum turns unstable, so the books are kept right up to it.
        if (before is null != after is null && curve.Model.Equations.IsNeutral && Undamped(a) * Undamped(b) < 0)
            yield return new(Undamped, _ => new(null));
        if (before is null || after is null)
            yield break;

        // A pair that lies on the axis at the very end of the range has no other side to show.
        foreach (var (end, here, there) in new[] { new End(a, before, after), new End(b, after, before) })
        {
            bool isLimit = end.Parameter(0) == curve.Ranges[0].Low || end.Parameter(0) == curve.Ranges[0].High;
            for (int k = 0; k < here.Values.Length && isLimit; k++)
                if (here.Values[k] is { Imaginary: > 0 } root && here.IsFaint(k) && here.RoleOf(k) == Role.None
                    && there.Nearest(root) is >= 0 and var j && !there.IsFaint(j) && there.Margins[j] < 0)
                    yield return new(
                        node => ReferenceEquals(node, end) ? 0 : 1,
                        node => new(HopfPoint.Examine(curve.Options, node.Solution, root.Imaginary)));
        }
    }

    // Turns positive a little before the roots can no longer be counted.
    private static double Undamped(Node node)
    {
        const double Sooner = 1.1;
        var (matrix, algebra) = (((Equilibrium)node.Solution).Matrix, node.Curve.Options.LinearAlgebra);
        double damping = DifferenceOperator.Of(matrix, new(matrix, algebra), algebra)?.Damping ?? double.PositiveInfinity;
        return Math.Exp(Sooner * DifferenceOperator.LeastDamping - damping) - 1;
    }

    // Along the side of a multiple pitchfork, several roots touch 0 and none crosses. Each that is far nearer to 0 at the point
    // than any root is a little further on is critical too.
    private static Solution WithVanishingRoots(EquilibriumProblem curve, Node node)
    {
        const double Further = 1e-3, FarNearer = 1e-2;

        var (solution, roots) = (node.Solution, node.Solution.Spectrum);
        double gap = curve.Describe(Vectors.Combine(1, node.U, Further, node.Tangent), solution).Spectrum.Gap(0);
        var vanishing = roots.Where(k => roots.RoleOf(k) == Role.None && roots.Values[k].Magnitude < FarNearer * gap);
        return double.IsFinite(gap) ? solution.WithCritical(vanishing.Values) : solution;
    }

    // The equations have no derivative at the very crossing, as S·I/N has none at extinction. That is where the model ends.
    private static Finding Undefined(Curve curve, Node node)
    {
        if (Array.Exists(curve.Lowest(node), lowest => lowest < curve.Resolution))
            return new(null, new(BranchEnd.Bound, "a nonnegative state reaches 0, where the equations have no derivative."));
        return new(null, null, curve.Doubt(DoubtKind.NotSmooth, node.Solution,
            $"at {curve.Place(node.Solution)} the branch passes a point where the equations have no derivative, and its " +
            "stability changes. Another branch may cross there. If states die out there, declare them nonnegative."));
    }

    private static bool HasZero(Spectrum roots) =>
        roots.Nearest(0) is >= 0 and var k && roots.Values[k].Imaginary == 0 && roots.IsFaint(k);

    private static Node Critical(Curve curve, Node node) =>
        node with { Solution = node.Solution.Examined(curve.Options).WithCritical(0) };

    // That of F_u bordered by the tangent, over its size at a reference node.
    private static Func<Node, double> Determinant(EquilibriumProblem curve, Node reference)
    {
        // The ratio is kept within what a product of two can hold.
        const double MostLog = 200;
        var first = curve.Bordered(reference.U, curve.Row(reference.Tangent));
        double logSize = first.IsSingular ? 0 : first.LogAbsDeterminant;
        return node => curve.Bordered(node.U, curve.Row(node.Tangent)) is { IsSingular: false } lu
            ? lu.Sign * Math.Exp(Math.Clamp(lu.LogAbsDeterminant - logSize, -MostLog, MostLog))
            : 0;
    }

    // As a lag grows, the roots of a chain slide into each other's places: by one place when ω × the lag has grown by 2π. A third
    // of that keeps each nearest to itself.
    private static bool Slides(Node a, Node b)
    {
        const double MostSlide = Math.Tau / 3;
        if (a.Watched is not { Unstable: > 0 } before || b.Watched is not { Unstable: > 0 } after)
            return false;
        Measure[] first = ((Equilibrium)a.Solution).Matrix.Delays, second = ((Equilibrium)b.Solution).Matrix.Delays;
        var unstable = before.Unstable > after.Unstable ? before : after;
        double omega = 0, growth = 0;
        foreach (var root in unstable.Values.AsSpan(0, unstable.Unstable))
            omega = Math.Max(omega, root.Imaginary);
        for (int d = 0; d < first.Length; d++)
            if (first[d].Breaks is [.., var from] && second[d].Breaks is [.., var to])
                growth = Math.Max(growth, Math.Abs(to - from));
        return omega * growth > MostSlide;
    }

    private sealed record End(Node Node, Spectrum Here, Spectrum There);
}
