namespace ContinuationKit;

/// <summary>A bifurcation diagram: a quantity against the varied parameter.</summary>
internal static class BranchScene
{
    public static Scene Of(Diagram diagram, string? name)
    {
        if (name?.Trim() is "lyapunov" && !diagram.Model.Variables.Contains(name) && !diagram.Model.Parameters.Contains(name))
            return AttractorScene.Exponents(diagram);
        var branches = Shown(diagram);
        var range = diagram.Ranges.First(range => range.Name == branches[0].Ranges[0].Name);
        var quantity = Quantity.Of(name, diagram.Model, [.. branches.SelectMany(branch => branch.Points)]);
        double X(Solution point) => point.Parameters[range.Name];

        var (stretches, dots) = (new List<Stretch>(), new List<Dot>());
        foreach (var branch in branches)
        {
            var view = new BranchView(branch);
            bool hasExtremes = branch is OrbitBranch && quantity.Lower is not null;
            foreach (var y in hasExtremes ? [quantity.Upper, quantity.Lower!] : new[] { quantity.Upper })
            {
                stretches.AddRange(view.In(X, y, hasExtremes));
                if (branch.Points is [var only])
                    dots.Add(new(new(X(only), y(only)), new(0, 0, 1, Palette.Black, Palette.Black)));
            }
        }

        var shown = branches.SelectMany(branch => branch.SpecialPoints).Select(point => point.Label).ToHashSet();
        foreach (var point in diagram.SpecialPoints.Where(point => point.Type != PointType.At && shown.Contains(point.Label)))
        {
            // On the axis of the period, a Hopf point is where its orbits begin.
            double y = quantity.Upper(point.Solution);
            if (double.IsNaN(y) && quantity.Axis.Name == "period" && point is HopfPoint { Omega: var omega }
                && IsBirthplace(point, Math.Tau / omega, branches, range))
                y = Math.Tau / omega;
            dots.Add(new(new(X(point.Solution), y), PointMarkers.Of(point), point.Label));
            if (point.Solution is Orbit && quantity.Lower is { } lower)
                dots.Add(new(new(X(point.Solution), lower(point.Solution)), PointMarkers.Of(point)));
            if (point is PeriodDoublingPoint && quantity.Axis.Name == "period" && IsBirthplace(point, 2 * y, branches, range))
                dots.Add(new(new(X(point.Solution), 2 * y), PointMarkers.Of(point)));
        }
        if (stretches.Count == 0 && !dots.Exists(dot => double.IsFinite(dot.At.Y)))
            throw new InputException($"no branch has a value of '{quantity.Axis.Name}'. Plot another quantity.");
        return new(ParameterAxis.Of(range), quantity.Axis with { Interest = Interest(branches, range, quantity) })
        {
            Strokes = Stretch.Strokes(stretches),
            Cloud = AttractorScene.Maxima(diagram, range, quantity),
            Dots = [.. dots.OrderBy(dot => dot.Label is not null)],
        };
    }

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
            Math.Abs(end.Parameters[range.Name] - point.Parameters[range.Name]) < 0.01 * (range.High - range.Low)
            && Math.Abs(end.Period - period) < 0.01 * period);

    // A branch that runs off to infinity would flatten all the rest: its last stretch, beside the asymptote, does not count.
    private static Extent Interest(List<Branch> branches, ParameterRange range, Quantity quantity)
    {
        bool IsBeside(Solution point, Ending end, Solution last) => end.Reason == BranchEnd.Unbounded
            && Math.Abs(point.Parameters[range.Name] - last.Parameters[range.Name]) < 0.03 * (range.High - range.Low);
        var finite = branches.SelectMany(branch => branch.Points
            .SkipWhile(point => IsBeside(point, branch.Start, branch.Points[0])).Reverse()
            .SkipWhile(point => IsBeside(point, branch.End, branch.Points[^1]))
            .Concat(branch.SpecialPoints.Select(point => point.Solution)));
        bool runsOff = branches.SelectMany(branch => new[] { branch.Start, branch.End })
            .Any(end => end.Reason == BranchEnd.Unbounded);
        var values = finite.Select(quantity.Upper).Concat(finite.Select(quantity.Lower ?? quantity.Upper));
        return runsOff && Extent.Of(values) is { Length: > 0 } extent ? extent : quantity.Axis.Interest;
    }
}
