namespace ContinuationKit;

/// <summary>
/// The two ends at which a branch of orbits would turn round and retrace itself: the orbits shrink to an equilibrium, or to
/// two copies of an orbit of half the period. In both, a part of the orbit vanishes linearly, and the parameter turns.
/// </summary>
internal static class OrbitCollapse
{
    /// <summary>A part of the orbit, by its length and that length's rate of change along the branch.</summary>
    public sealed record Part(double Size, double Rate)
    {
        /// <summary>How far along the branch it would vanish.</summary>
        public double Distance => Rate < 0 ? Size / -Rate : double.PositiveInfinity;
    }

    /// <summary>Short enough not to pass the end.</summary>
    public static double StepLimit(Node node) => node.IsSingular
        ? double.PositiveInfinity
        : 0.7 * Math.Min(Oscillation(node)?.Distance ?? double.PositiveInfinity, Alternation(node)?.Distance ?? double.PositiveInfinity);

    public static (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path)
    {
        var node = path[^1];
        if (path.Count < 3 || node.IsSingular)
            return null;
        bool IsVanishing(Part? part, Func<Node, Part?> of) =>
            part is { Rate: < -0.6, Size: < 0.01 } && path.Reverse().Any(earlier => of(earlier)?.Size > 3 * part.Size);

        if (Oscillation(node) is var oscillation && IsVanishing(oscillation, Oscillation))
            return AtHopfPoint(node, oscillation!) ?? Unnamed(node, oscillation!, BranchEnd.HopfPoint);
        if (Alternation(node) is var alternation && IsVanishing(alternation, Alternation))
            return AtDoubling(node, alternation!) ?? Unnamed(node, alternation!, BranchEnd.Bifurcation);
        return null;
    }

    /// <summary>The orbit less its mean. Null in a forced model, where a constant solution is no end.</summary>
    public static Part? Oscillation(Node node)
    {
        var curve = (OrbitCurve)node.Curve;
        if (curve.Model.IsForced)
            return null;
        var grid = curve.Sample(node.U).Grid;
        double[] part = new double[curve.Size];
        for (int i = 0; i < curve.Scales.Length; i++)
        {
            curve.Grid.Part(part, i).Fill(-grid.Mean(grid.Part(node.U, i)));
            Blas.Axpy(1, curve.Grid.Part(node.U, i), curve.Grid.Part(part, i));
        }
        return Measure(node, part);
    }

    /// <summary>(x(s) − x(s + ½))/2. Null where the orbit cannot be two copies of one.</summary>
    public static Part? Alternation(Node node)
    {
        var (curve, orbit) = ((OrbitCurve)node.Curve, (Orbit)node.Solution);
        if (orbit.Cycles % 2 == 1)
            return null;
        var grid = curve.Sample(node.U).Grid;
        double[] part = new double[curve.Size], points = grid.Points;
        int middle = Array.FindIndex(points, s => s >= 0.5);
        double[] early = Array.ConvertAll(points[..middle], s => s + 0.5), late = Array.ConvertAll(points[middle..], s => s - 0.5);
        for (int i = 0; i < curve.Scales.Length; i++)
        {
            var shifted = curve.Grid.Part(part, i);
            var x = grid.Fit(grid.Part(node.U, i), orbit.Model.Equations.Unknowns[i].IsDifferential);
            x.At(early, shifted);
            x.At(late, shifted[middle..]);
            Blas.Scale(-0.5, shifted);
            Blas.Axpy(0.5, curve.Grid.Part(node.U, i), shifted);
        }
        if (curve.Norm(part) < 0.5)
            curve.Shorten(node.U, part);
        return Measure(node, part);
    }

    private static Part Measure(Node node, double[] part)
    {
        double size = node.Curve.Norm(part);
        return new(size, size > 1e-9 ? node.Curve.Inner(part, node.Tangent) / size : 0);
    }

    // The parameters and the period are even functions of the vanishing part, so half the linear step reaches their limits.
    private static Orbit Limit(Node node, Part part) => (Orbit)node.Curve.Describe(Vectors.Combine(1, node.U, part.Distance / 2, node.Tangent), null);

    private static (Node, Finding)? AtHopfPoint(Node node, Part part)
    {
        var (curve, limit) = ((OrbitCurve)node.Curve, Limit(node, part));
        double[] mean = limit.Features.Values[1..(1 + curve.Scales.Length)];
        if (HopfPoint.Near(limit.Model, mean, curve.Ranges[0], 2 * Math.PI / limit.Period, limit.Scales, curve.Options) is not { } hopf)
            return null;
        var rest = Orbit.AtRest(hopf, curve.Grid);
        return rest.Matches(node.Solution, curve.Ranges, 0.05) ? (EndNode(node, rest), new(hopf, new(BranchEnd.HopfPoint))) : null;
    }

    private static (Node, Finding)? AtDoubling(Node node, Part part)
    {
        var (curve, limit) = ((OrbitCurve)node.Curve, Limit(node, part));
        var options = new ContinuationOptions
        {
            Tolerance = curve.Options.Tolerance, Method = curve.Options.Method, LinearAlgebra = curve.Options.LinearAlgebra, MaxPoints = 6,
        };

        // The orbit of half the period is followed from beside this node through the limit.
        if (OrbitStarts.Solve(limit.Halved(node.Solution.Model), options) is not { } near)
            return null;
        var start = OrbitStarts.NodeAt(near, curve.Ranges[..1], options);
        var point = Tracer.Follow(node.Slope(0) > 0 ? start : start.Reversed()).SelectMany(step => step.SpecialPoints).FirstOrDefault();
        return point is PeriodDoublingPoint doubling && doubling.Orbit.Doubled() is var twice && twice.Matches(node.Solution, curve.Ranges, 0.05)
            ? (EndNode(node, twice), new(doubling, new(BranchEnd.Bifurcation)))
            : null;
    }

    private static (Node, Finding)? Unnamed(Node node, Part part, BranchEnd reason) => part.Size > 1e-4
        ? null
        : (node, new(null, new(reason), $"a branch of orbits ends at a bifurcation near {node.Curve.Place(node.Solution)}, which could not be located."));

    private static Node EndNode(Node before, Orbit orbit)
    {
        double[] u = before.Curve.Pack(orbit), tangent = [.. before.Tangent];
        tangent.AsSpan(((OrbitCurve)before.Curve).Values).Clear();
        return new(before.Curve, u, before.Curve.Unit(tangent), orbit) { IsSingular = true };
    }
}
