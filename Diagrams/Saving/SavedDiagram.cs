namespace ContinuationKit;

/// <summary>A diagram or a chart in a saved run.</summary>
internal static class SavedDiagram
{
    public static void Write(JsonWriter json, Diagram diagram)
    {
        RequireOneModel(diagram);
        SavedSettings.Write(json.Name("settings"), diagram.Options);
        SavedSettings.Write(json.Name("ranges"), diagram.Ranges);
        json.Name("warnings").List(diagram.Warnings, json.Value, lines: true);
        json.Name("branches").List(diagram.Branches, branch => Write(json, branch.Data), lines: true);
        json.Name("regions").List(diagram.Regions, region => json.Object(() =>
        {
            json.Name("unstable").Value(region.Unstable);
            json.Name("first").Value(region.First);
            json.Name("second").Value(region.Second);
        }), lines: true);
    }

    public static Diagram Read(JsonItem run, Model model)
    {
        var ranges = SavedSettings.ReadRanges(run["ranges"], model);
        var branches = Array.ConvertAll(run["branches"].Items, item => ReadBranch(item, model));
        if (branches.Length == 0)
            throw run["branches"].Fault("cannot be empty");
        var varied = branches.SelectMany(branch => branch.SpecialPoints.SelectMany(point => point.Ranges).Concat(branch.Ranges));
        if (!varied.All(range => Array.Exists(ranges, known => known.Name == range.Name)))
            throw run["ranges"].Fault("lacks a parameter that a branch varies");
        return new(model, SavedSettings.ReadDiagramOptions(run["settings"]), ranges, branches, run["warnings"].Texts)
        {
            Regions = Array.ConvertAll(run["regions"].Items, ReadRegion),
        };
    }

    // The file holds one model, so a branch of another would come back as a solution of the wrong equations.
    private static void RequireOneModel(Diagram diagram)
    {
        static string Equations(Model model) => ModelWriter.Write(
            model.Definition with { Name = "", States = [.. model.Definition.States.Select(state => state with { Initial = null, History = null })] },
            new double[model.P.Length]);

        foreach (var model in diagram.Branches.Select(branch => branch.Points[0].Model).DistinctBy(model => model.Equations))
            if (model.Equations != diagram.Model.Equations && Equations(model) != Equations(diagram.Model))
                throw new InputException("the branches of this diagram belong to different models. Save a diagram for each model.");
    }

    private static void Write(JsonWriter json, BranchData branch) => json.Object(() =>
    {
        json.Name("on").Value(branch.Kind.Word());
        SavedSettings.Write(json.Name("ranges"), branch.Ranges);
        SavedSettings.Write(json.Name("settings"), branch.Options);
        Write(json.Name("start"), branch.Start);
        Write(json.Name("end"), branch.End);
        json.Name("warnings").List(branch.Warnings, json.Value, lines: true);
        json.Name("specialPoints").List(branch.SpecialPoints, point => SavedPoint.Write(json, point, branch.Points), lines: true);
        json.Name("points").List(branch.Points, point => SavedSolution.Write(json, point), lines: true);
    }, lines: true);

    private static Branch ReadBranch(JsonItem item, Model model)
    {
        var kind = item["on"].Member<BranchKind>();
        var ranges = SavedSettings.ReadRanges(item["ranges"], model);
        if (ranges.Length != (kind is BranchKind.Equilibrium or BranchKind.Orbit ? 1 : 2))
            throw item["ranges"].Fault("does not fit the kind of branch");
        var points = Array.ConvertAll(item["points"].Items, point => SavedSolution.Read(point, model));
        bool ofOrbits = kind switch
        {
            BranchKind.Equilibrium or BranchKind.FoldCurve or BranchKind.BranchCurve or BranchKind.HopfCurve => false,
            BranchKind.ConditionCurve => points is [Orbit, ..],
            _ => true,
        };
        if (points.Length == 0 || !Array.TrueForAll(points, point => point is Orbit == ofOrbits))
            throw item["points"].Fault($"must hold {(ofOrbits ? "orbits" : "equilibria")}");
        var special = Array.ConvertAll(item["specialPoints"].Items, point => SavedPoint.Read(point, model, points));
        var data = new BranchData(kind, ranges, points, special, ReadEnding(item["start"]), ReadEnding(item["end"]), item["warnings"].Texts)
        {
            Options = SavedSettings.ReadOptions(item["settings"]),
        };
        return ofOrbits ? new OrbitBranch(data) : new EquilibriumBranch(data);
    }

    private static void Write(JsonWriter json, Ending ending) => json.Object(() =>
    {
        json.Name("reason").Value(ending.Reason.Word());
        if (ending.Message is { } message)
            json.Name("message").Value(message);
    });

    private static Ending ReadEnding(JsonItem item) => new(item["reason"].Member<BranchEnd>(), item.Optional("message")?.Text);

    private static StabilityRegion ReadRegion(JsonItem item)
    {
        double[] first = item["first"].FiniteNumbers();
        if (first.Length < 3)
            throw item["first"].Fault("must hold the corners of a polygon");
        return new(item["unstable"].Integer(0), first, item["second"].FiniteNumbers(first.Length));
    }
}
