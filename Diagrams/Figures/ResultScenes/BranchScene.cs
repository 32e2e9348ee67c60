namespace ContinuationKit;

/// <summary>A bifurcation diagram: a quantity against the varied parameter, or against another.</summary>
internal static class BranchScene
{
    // The end of a branch of orbits is extrapolated. It lies at a point if it has its parameter and period to this part.
    private const double AtBirth = 0.01;

    // Within this part of the range of an unbounded end, a branch runs beside its asymptote.
    private const double BesideAsymptote = 0.03;

    private static readonly Marker LonePoint = new(0, 0, 1, Palette.Black, Palette.Black);

    public static Scene Of(Diagram diagram, Quantity? up, Quantity? across = null)
    {
        var branches = Shown(diagram);
        var range = diagram.Ranges.First(range => range.Name == branches[0].Ranges[0].Name);
        Solution[] points = [.. branches.SelectMany(branch => branch.Points)];
        var x = across?.For(diagram.Model, points);

        // A function of the one parameter that moves is put on last.
        bool isMapped = x?.ByParameters is not null && branches.TrueForAll(branch => branch.Ranges.Count == 1)
            && Array.TrueForAll(points, point => DiffersOnlyIn(range, point, points[0]));
        bool isByParameter = x is null || isMapped;
        if (up?.IsExponent(diagram.Model) == true && !isByParameter)
            throw new InputException("the Lyapunov exponent can be drawn only against a function of the parameters.");
        var scene = up?.IsExponent(diagram.Model) == true
            ? AttractorScene.Exponents(diagram)
            : Of(diagram, branches, range, isByParameter ? null : x,
                up?.For(diagram.Model, points) ?? Gauge.Usual(diagram.Model, points));
        return isMapped ? ParameterMap.Across(scene, points[0].Model, x!) : scene;
    }

    private static Scene Of(Diagram diagram, List<Branch> branches, ParameterRange range, Gauge? x, Gauge y)
    {
        Solution[] points = [.. branches.SelectMany(branch => branch.Points)];
        var plane = new Projection(x ?? new(ParameterAxis.Of(range), point => point.Parameters[range.Name]), y, points);
        List<Dot> dots =
        [
            .. branches.Where(branch => branch.Points.Count == 1).SelectMany(branch => plane.Places(branch.Points[0]))
                .Select(at => new Dot(at, LonePoint, Name: "branch of one point")),
        ];
        var shown = branches.SelectMany(branch => branch.SpecialPoints).Select(point => point.Label).ToHashSet();
        foreach (var point in diagram.SpecialPoints.Where(point => point.Type != PointType.At && shown.Contains(point.Label)))
        {
            dots.AddRange(plane.Dots(point));

            // On an axis of the period, a Hopf point is where its orbits begin, and a period doubling lies on both branches.
            double period = point switch
            {
                HopfPoint hopf => Math.Tau / hopf.Omega,
                PeriodDoublingPoint { Solution: Orbit orbit } => 2 * orbit.Period,
                _ => double.NaN,
            };
            if (plane.Birthplace(point.Solution, period) is not { } birth || !IsBirthplace(point, period, branches, range))
                continue;
            if (point is HopfPoint)
                dots[^1] = dots[^1] with { At = birth };
            else
                dots.Add(dots[^1] with { At = birth, Label = null });
        }
        return plane.Checked(
            new(x is null ? plane.X.Axis : Bounded(plane.X, branches, range), Bounded(y, branches, range))
            {
                Strokes = Stretch.Of(diagram, branches, plane).ConvertAll(stretch => stretch.Stroke),
                Cloud = x is null ? AttractorScene.Maxima(diagram, range, y) : null,
                Dots = PointMarkers.OnBranches(dots.OrderBy(dot => dot.Label is not null), diagram),
                SpareDots = PointMarkers.Spare(diagram.SpecialPoints.Where(point => shown.Contains(point.Label)), plane, diagram),
            },
            points);
    }

    private static bool DiffersOnlyIn(ParameterRange range, Solution point, Solution other) =>
        point.Parameters.Zip(other.Parameters).All(pair => pair.First.Key == range.Name || pair.First.Value == pair.Second.Value);

    // Of a chart, the diagram that it began with. Its other one-parameter branches belong to other values of the second
    // parameter.
    private static List<Branch> Shown(Diagram diagram)
    {
        if (diagram.Ranges.Count == 1 || diagram.Branches.FirstOrDefault(branch => branch.Ranges.Count == 1) is not { } first)
            return [.. diagram.Branches];
        var others = diagram.Ranges.Where(range => range.Name != first.Ranges[0].Name);
        return
        [
            .. diagram.Branches.Where(branch => branch.Ranges is [var range] && range.Name == first.Ranges[0].Name
                && others.All(other => branch.Points[0].Parameters[other.Name] == first.Points[0].Parameters[other.Name])),
        ];
    }

    private static bool IsBirthplace(SpecialPoint point, double period, List<Branch> branches, ParameterRange range) =>
        branches.OfType<OrbitBranch>().SelectMany(branch => new[] { branch.Points[0], branch.Points[^1] }).Any(end =>
            Math.Abs(end.Parameters[range.Name] - point.Parameters[range.Name]) < AtBirth * (range.High - range.Low)
            && Math.Abs(end.Period - period) < AtBirth * period);

    // A branch that runs off to infinity would flatten all the rest: its last stretch, beside the asymptote, does not count.
    private static SceneAxis Bounded(Gauge quantity, List<Branch> branches, ParameterRange range)
    {
        bool IsBeside(Solution point, Ending end, Solution last) => end.Reason == BranchEnd.Unbounded
            && Math.Abs(point.Parameters[range.Name] - last.Parameters[range.Name]) < BesideAsymptote * (range.High - range.Low);
        var finite = branches.SelectMany(branch => branch.Points
            .SkipWhile(point => IsBeside(point, branch.Start, branch.Points[0])).Reverse()
            .SkipWhile(point => IsBeside(point, branch.End, branch.Points[^1]))
            .Concat(branch.SpecialPoints.Select(point => point.Solution)));
        bool runsOff = branches.Exists(branch => branch.HasEnd(BranchEnd.Unbounded));
        var values = finite.Select(quantity.Upper).Concat(finite.Select(quantity.Lower ?? quantity.Upper));
        return runsOff && Extent.Of(values) is { Length: > 0 } extent ? quantity.Axis with { Interest = extent } : quantity.Axis;
    }
}
