namespace ContinuationKit;

/// <summary>A diagram or a chart in a saved run.</summary>
internal static class SavedDiagram
{
    public static void Write(JsonWriter json, Diagram diagram)
    {
        RequireOneModel(diagram);
        SavedSettings.Write(json.Name("settings"), diagram.Options);
        SavedSettings.Write(json.Name("ranges"), diagram.Ranges);
        json.Name("finished").Value(diagram.IsFinished);
        SavedDoubts.Write(json, diagram.Doubts);
        json.Name("notes").List(diagram.Notes, json.Value, lines: true);
        json.Name("attractors").List(diagram.Attractors, sample => SavedAttractor.Write(json, sample), lines: true);
        json.Name("branches").List(diagram.Branches, branch => SavedBranch.Write(json, branch.Data), lines: true);
        SavedRegions.Write(json, diagram);
    }

    public static Diagram Read(JsonItem run, Model model)
    {
        var ranges = SavedSettings.ReadRanges(run["ranges"], model);
        var branches = Array.ConvertAll(run["branches"].Items, item => SavedBranch.Read(item, model));
        if (branches.Length == 0)
            throw run["branches"].Fault("cannot be empty");
        var varied = branches.SelectMany(branch => branch.SpecialPoints.SelectMany(point => point.Ranges).Concat(branch.Ranges));
        if (!varied.All(range => Array.Exists(ranges, known => known.Name == range.Name)))
            throw run["ranges"].Fault("lacks a parameter that a branch varies");
        var counts = SavedRegions.ReadCounts(run);
        return new(model, SavedSettings.ReadDiagramOptions(run["settings"]), ranges, branches, SavedDoubts.Read(run))
        {
            Counts = counts,
            Regions = SavedRegions.Read(run, model, ranges, counts),
            WasStopped = run.Optional("finished")?.Truth == false,
            Notes = run.Optional("notes")?.Texts ?? [],
            Attractors = Array.ConvertAll(run.Optional("attractors")?.Items ?? [], item => SavedAttractor.Read(item, model)),
        };
    }

    // The file holds one model, so a branch of another would come back as a solution of the wrong equations.
    private static void RequireOneModel(Diagram diagram)
    {
        static string Equations(Model model)
        {
            var states = Array.ConvertAll(model.Definition.States, state => state with { Initial = null, History = null });
            return ModelWriter.Write(model.Definition with { Name = "", States = states }, new double[model.P.Length]);
        }

        foreach (var model in diagram.Branches.Select(branch => branch.Points[0].Model).DistinctBy(model => model.Equations))
            if (model.Equations != diagram.Model.Equations && Equations(model) != Equations(diagram.Model))
                throw new InputException(
                    "the branches of this diagram belong to different models. Save a diagram for each model.");
    }
}
