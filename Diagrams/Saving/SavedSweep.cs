namespace ContinuationKit;

/// <summary>A sweep in a saved run: its plan, and the special points of each finished point of its grid.</summary>
internal static class SavedSweep
{
    public static void Write(JsonWriter json, Sweep sweep)
    {
        SavedSettings.Write(json.Name("settings"), sweep.Options);
        SavedSettings.Write(json.Name("ranges"), [sweep.Range]);
        SavedSettings.Write(json.Name("grid"), sweep.Grid);
        SavedDoubts.Write(json, sweep.OwnDoubts);
        var finished = sweep.Runs.Select((run, i) => new Numbered(i + 1, run))
            .Where(each => each.Run.Status != SweepStatus.Pending);
        json.Name("runs").List(finished, each => json.Object(() =>
        {
            json.Name("number").Value(each.Number);
            if (each.Run.Error is { } error)
                json.Name("error").Value(error);
            SavedDoubts.Write(json, each.Run.Doubts, lines: false);
            json.Name("specialPoints").List(each.Run.SpecialPoints, point => SavedPoint.Write(json, point, null), lines: true);
        }), lines: true);
    }

    public static Sweep Read(JsonItem run, Model model)
    {
        var plan = ReadPlan(run, model);
        SweepRun[] runs = [.. Enumerable.Range(0, plan.Count).Select(plan.Pending)];
        foreach (var item in run["runs"].Items)
        {
            int point = item["number"].Integer(1, runs.Length) - 1;
            if (runs[point].Status != SweepStatus.Pending)
                throw item["number"].Fault("is given twice");
            runs[point] = item.Optional("error") is { } error
                ? plan.Failed(point, error.Text)
                : new(plan.ValuesAt(point), SweepStatus.Done)
                {
                    Doubts = SavedDoubts.Read(item),
                    SpecialPoints = Array.ConvertAll(item["specialPoints"].Items, each => SavedPoint.Read(each, model, null)),
                };
        }
        return new(plan, runs, SavedDoubts.Read(run));
    }

    public static SweepPlan ReadPlan(JsonItem run, Model model)
    {
        if (SavedSettings.ReadRanges(run["ranges"], model) is not [var range])
            throw run["ranges"].Fault("must hold one range");
        var plan = new SweepPlan(
            model, range, SavedSettings.ReadValues(run["grid"]), SavedSettings.ReadDiagramOptions(run["settings"]));
        return run["grid"].Checked(plan.Checked);
    }

    /// <summary>Whether every point of a saved sweep has come to an end, and one at least has a diagram.</summary>
    public static bool IsFinished(JsonItem run)
    {
        double count = SavedSettings.ReadValues(run["grid"]).Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        return run["runs"].Items.Length == count && run["runs"].Items.Any(point => point.Optional("error") is null);
    }

    /// <summary>In what a saved sweep differs from a plan, or null if it is the same sweep.</summary>
    public static string? Difference(JsonItem run, SweepPlan plan)
    {
        // Comments hold the model's name, which is that of its file.
        static IEnumerable<string> Lines(IEnumerable<string> lines) => lines.Where(line => line is not ([] or ['#', ..]));

        // The plan's own model reads the rest, so that no limit of model text stops a sweep from resuming.
        var values = run["model"]["parameters"].Members;
        if (values.Count != plan.Model.Parameters.Count
            || !plan.Model.Parameters.All(own => values.GetValueOrDefault(own.Key)?.Number == own.Value))
            return "other parameter values";
        if (!Lines(run["model"]["text"].Texts).SequenceEqual(Lines(plan.Model.ToSavedText().Split('\n'))))
            return "other equations or initial values";
        var saved = ReadPlan(run, plan.Model);
        if (saved.Range != plan.Range)
            return "another range";
        static string GridOf(SweepPlan each) => JsonWriter.Text(json => SavedSettings.Write(json, each.Grid));
        static string SettingsOf(SweepPlan each) => JsonWriter.Text(json => SavedSettings.Write(json, each.Options));
        return GridOf(saved) != GridOf(plan) ? "another grid" : SettingsOf(saved) != SettingsOf(plan) ? "other settings" : null;
    }

    private sealed record Numbered(int Number, SweepRun Run);
}
