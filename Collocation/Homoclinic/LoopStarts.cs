namespace ContinuationKit;

/// <summary>Loops from which homoclinic curves are followed: at the end of a branch of orbits, and beside other points.</summary>
internal static class LoopStarts
{
    // An orbit within this part of its size from a saddle is a good enough guess at the loop. Newton's reach is generous.
    private const double Near = 0.01, Reach = 0.3;

    // A period may double in each refinement, and so may the mesh.
    private const int MostRefinements = 40;

    // Two visits to one saddle are alike, as those of a figure eight are, if their distances differ by less than this factor.
    private const double Alike = 30;

    // A mesh interval takes the place of this many points of a Fourier grid, whose harmonics need more.
    private const int PointsPerInterval = 5, LeastIntervals = 12;

    // The distances from a Bogdanov–Takens point at which a loop is sought, until one is found inside the ranges.
    private static readonly double[] Distances = [0.04, 0.012, 0.003, 0.12];

    // The strides of a search: some twenty lead from a Hopf point to a loop, or along a fold across the ranges.
    private const double LongestStride = 0.2, ShortestStride = 1e-5, FirstStride = 0.01;
    private const int MostStrides = 150;

    /// <summary>
    /// The loops at a homoclinic end: one as a rule, and two for a figure eight. At a fold, those beyond the saddle-node loops on
    /// each side, if any lie in the ranges.
    /// </summary>
    public static List<Orbit> At(HomoclinicPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        point.MeetsFold ? AlongFold(OnMesh(point.Orbit), ranges, options) : Loops(point.Orbit, ranges, options);

    /// <summary>
    /// The loops beside a Bogdanov–Takens point, at the ends of the orbits that are born on each Hopf curve. That needs no normal
    /// form, and so serves at a branch point and under a symmetry too.
    /// </summary>
    public static List<Orbit> Beside(BogdanovTakensPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var (loops, taken) = (new List<Orbit>(), new List<Node>());
        foreach (var start in CurveStarts.HopfBesideZeroRoot(point.Equilibrium, 0, ranges, options))
        {
            var outwards = Blas.Dot(start.Solution.OffsetFrom(point.Solution, ranges)[^2..], [start.Slope(0), start.Slope(1)]) < 0
                ? start.Reversed()
                : start;
            if (taken.Exists(other => IsOnCurveOf(other, outwards)))
                continue;
            taken.Add(outwards);
            loops.AddRange(FromHopfCurve(outwards, point, ranges, options));
        }
        return loops;
    }

    /// <summary>The node of a loop, or of an orbit near one, with the mesh and the period that the tolerance needs.</summary>
    public static Node NodeAt(Orbit loop, ParameterRange[] ranges, ContinuationOptions options)
    {
        Curve curve = HomoclinicCurve.Near(loop, ranges, options);
        double[] u = curve.Pack(loop);
        var along = Corrector.Start(curve, u);
        int held = Math.Abs(along.Slope(0)) > 2 * Math.Abs(along.Slope(1)) ? 0 : 1;
        for (int pass = 0; pass < MostRefinements; pass++)
        {
            if (Corrector.Newton(curve, u, [Vectors.Basis(curve.Size, curve.Slot(held))], Reach)?.U is not { } solved)
                break;
            solved[curve.Slot(held)] = loop.Model.P[curve.Varied[held]];
            if (curve.Refine(solved) is not { } finer)
                return Corrector.Start(curve, solved);
            (curve, u) = (finer, finer.Import(curve, solved));
        }
        throw new ComputationException("Newton's method finds no homoclinic loop there. Try another tolerance.");
    }

    private static List<Orbit> Loops(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        orbit = OnMesh(orbit);
        var proximities = Proximity.Of(orbit, options.LinearAlgebra);
        if (proximities is not [var first, ..])
            throw new ComputationException("no saddle was found where the orbits are slowest.");
        Equilibrium[] saddles = [.. proximities.Select(proximity => proximity.Saddle)];
        var visits = first.Visits().FindAll(j => first.Distances[j] < Alike * first.Closest);
        IEnumerable<Orbit> pieces = saddles.Length > 1 || visits.Count < 2
            ? [orbit]
            : visits.Select((from, k) => Between(orbit, from, visits[(k + 1) % visits.Count]));
        return [.. pieces.Select(piece => (Orbit)NodeAt(piece.AsLoop(saddles), ranges, options).Solution)];
    }

    // Two starts on one Hopf curve lead the same way, in the states too.
    private static bool IsOnCurveOf(Node known, Node other) =>
        known.Curve.Inner(known.Tangent, known.Curve.Unit(other.Tangent)) > 0.99;

    private static List<Orbit> FromHopfCurve(
        Node start, BogdanovTakensPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        Exception? failure = null;
        bool isOutside = false;
        foreach (double distance in Distances)
        {
            var hopf = Strides.From(start, distance / 2, ShortestStride, distance / 8).Take(MostStrides)
                .TakeWhile(node => node.Curve.IsInside(node.U) && Identity.Distance(node.Solution, point.Solution, ranges) < distance)
                .LastOrDefault(start);
            try
            {
                var across = ranges[Math.Abs(hopf.Slope(0)) < Math.Abs(hopf.Slope(1)) ? 0 : 1];
                var small = OrbitStarts.AtHopfPoint(new(BranchKind.HopfCurve, hopf.Solution), [across], options).First!;
                if (Search(small).FirstOrDefault(node => IsNearSaddle(node, options)) is not { } near)
                    continue;
                var loops = Loops((Orbit)near.Solution, ranges, options).FindAll(loop => IsInside(loop, ranges));
                if (loops.Count > 0)
                    return loops;
                isOutside = true;
            }
            catch (Exception fault) when (fault.IsFailure())
            {
                failure = fault;
            }
        }

        // Where a vanishes with no symmetry, as on an invariant plane, there need be no loop.
        return isOutside || failure is null && point.A == 0
            ? []
            : throw new ComputationException(failure?.Message ?? "the orbits beside it lead to no homoclinic loop.");
    }

    // The orbits of one long period run beside the fold for as long as they pass through its ghost, and then turn into loops.
    private static List<Orbit> AlongFold(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var curve = new OrbitProblem(orbit, ranges, options, BranchKind.FixedPeriod);
        var start = Corrector.Start(curve, curve.Pack(orbit));
        var loops = new List<Orbit>();
        foreach (var from in new[] { start, start.Reversed() })
            if (Search(from).TakeWhile(node => node.Curve.IsInside(node.U)).FirstOrDefault(node => IsNearSaddle(node, options))
                is { } near)
                loops.AddRange(Loops((Orbit)near.Solution, ranges, options));
        return loops;
    }

    private static IEnumerable<Node> Search(Node from) =>
        Strides.From(from, LongestStride, ShortestStride, FirstStride).Take(MostStrides);

    private static bool IsNearSaddle(Node node, ContinuationOptions options) =>
        Proximity.Of((Orbit)node.Solution, options.LinearAlgebra, 1) is [var proximity]
        && proximity.Closest < Near * Near * proximity.Size && !proximity.Saddle.IsStable;

    private static bool IsInside(Orbit loop, ParameterRange[] ranges) =>
        Array.TrueForAll(ranges, range => range.Contains(loop.Parameters[range.Name]));

    private static Orbit OnMesh(Orbit orbit) => orbit.Data.Mesh is not null ? orbit : Orbit.Guess(
        orbit.Model, MeshGrid.Uniform(Math.Max(LeastIntervals, orbit.Grid.Count / PointsPerInterval)), orbit.Period, orbit.Scales,
        (i, s) => orbit.Shape.Unknown(i).At(s));

    // The part of an orbit from the interval of one collocation point to that of another, as an orbit of its own.
    private static Orbit Between(Orbit orbit, int from, int to)
    {
        var mesh = (MeshGrid)orbit.Grid;
        int first = from / MeshElement.Order, count = (to / MeshElement.Order - first + mesh.Intervals) % mesh.Intervals;
        double[] breaks = new double[count + 1];
        for (int l = 0; l < count; l++)
            breaks[l + 1] = breaks[l] + mesh.Width((first + l) % mesh.Intervals);
        double share = breaks[count];
        return Orbit.Guess(orbit.Model, new MeshGrid(Array.ConvertAll(breaks, s => s / share)), share * orbit.Period, orbit.Scales,
            (i, s) => orbit.Shape.Unknown(i).At(mesh.Breaks[first] + share * s));
    }
}
