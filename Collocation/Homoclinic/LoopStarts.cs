namespace ContinuationKit;

/// <summary>Loops from which homoclinic curves are followed: at the end of a branch of orbits, and beside other points.</summary>
internal static class LoopStarts
{
    // An orbit within this part of its size from a saddle is a good enough guess at the loop. Newton's reach is generous.
    private const double Close = 1e-4, Reach = 0.3;

    // A period may double in each refinement, and so may the mesh.
    private const int MostRefinements = 40;

    // Two visits to one saddle are alike, as those of a figure eight are, if their distances differ by less than this factor.
    private const double Alike = 30;

    // A mesh interval takes the place of this many points of a Fourier grid, whose harmonics need more.
    private const int PointsPerInterval = 5, LeastIntervals = 12;

    // The strides of a search: some twenty lead from a Hopf point to a loop, or along a fold across the ranges.
    private const double LongestStride = 0.2, ShortestStride = 1e-5, FirstStride = 0.1;
    private const int MostStrides = 150;

    /// <summary>
    /// The loops at a homoclinic end: one as a rule, and two for a figure eight. At a fold, those beyond the saddle-node loops on
    /// each side, if any lie in the ranges.
    /// </summary>
    public static List<Orbit> At(HomoclinicPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        point.MeetsFold ? AlongFold(OnMesh(point.Orbit), ranges, options) : Near(point.Orbit, ranges, options);

    /// <summary>The node of a loop, or of an orbit near one, with the mesh and the period that the tolerance needs.</summary>
    public static Node NodeAt(Orbit loop, ParameterRange[] ranges, ContinuationOptions options)
    {
        var (curve, u) = HomoclinicCurve.Near(loop, ranges, options).Trimmed(loop);
        var along = Corrector.Start(curve, u);
        int held = Math.Abs(along.Slope(0)) > 2 * Math.Abs(along.Slope(1)) ? 0 : 1;
        for (int pass = 0; pass < MostRefinements; pass++)
        {
            if (Corrector.Newton(curve, u, [Vectors.Basis(curve.Size, curve.Slot(held))], Reach)?.U is not { } solved)
                break;
            solved[curve.Slot(held)] = loop.Model.P[curve.Varied[held]];
            if (((HomoclinicCurve?)curve.Refine(solved) ?? curve.Checked(solved)) is not { } finer)
                return Corrector.Start(curve, solved);
            (curve, u) = (finer, finer.Import(curve, solved));
        }
        throw new ComputationException("Newton's method finds no homoclinic loop there. Try another tolerance.");
    }

    /// <summary>Strides that look at no multiplier.</summary>
    public static IEnumerable<Node> Search(Node from, double longest = LongestStride) =>
        Strides.From(from, longest, ShortestStride, FirstStride * longest).Take(MostStrides);

    /// <summary>Whether an orbit is a good guess at a loop.</summary>
    public static bool IsNearSaddle(Node node) =>
        Proximity.Of((Orbit)node.Solution, node.Curve.Options.LinearAlgebra, 1) is [var near]
        && near.Closest < Close * near.Size && !near.Saddle.IsStable;

    /// <summary>The loops that an orbit of a long period is near to.</summary>
    public static List<Orbit> Near(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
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

    // The orbits of one long period run beside the fold for as long as they pass through its ghost, and then turn into loops.
    private static List<Orbit> AlongFold(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var curve = OrbitProblem.Near(orbit, ranges, options, BranchKind.FixedPeriod);
        var start = Corrector.Start(curve, curve.Pack(orbit));
        var loops = new List<Orbit>();
        foreach (var from in new[] { start, start.Reversed() })
            if (Search(from).TakeWhile(node => node.Curve.IsInside(node.U)).FirstOrDefault(node => IsNearSaddle(node))
                is { } near)
                loops.AddRange(Near((Orbit)near.Solution, ranges, options));
        return loops;
    }

    private static Orbit OnMesh(Orbit orbit) => orbit.Data.Mesh is not null
        ? orbit
        : orbit.Resampled(MeshGrid.Uniform(Math.Max(LeastIntervals, orbit.Grid.Count / PointsPerInterval)));

    // The part of an orbit from the interval of one collocation point to that of another, as an orbit of its own.
    private static Orbit Between(Orbit orbit, int from, int to)
    {
        var mesh = (MeshGrid)orbit.Grid;
        int first = from / MeshElement.Order, count = (to / MeshElement.Order - first + mesh.Intervals) % mesh.Intervals;
        double[] breaks = new double[count + 1];
        for (int l = 0; l < count; l++)
            breaks[l + 1] = breaks[l] + mesh.Width((first + l) % mesh.Intervals);
        double share = breaks[count];
        double[] At(double s) => orbit.Shape.At((mesh.Breaks[first] + share * s) * orbit.Period).X;
        var model = orbit.Model.Advancing(() => At(0), () => At(1));
        return OrbitGuess.Of(
            model, new MeshGrid(Array.ConvertAll(breaks, s => s / share)), share * orbit.Period, orbit.Scales,
            (i, s) => orbit.Shape.Unknown(i).At(mesh.Breaks[first] + share * s));
    }
}
