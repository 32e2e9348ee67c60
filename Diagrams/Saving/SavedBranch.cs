namespace ContinuationKit;

/// <summary>A branch in a saved run.</summary>
internal static class SavedBranch
{
    public static void Write(JsonWriter json, BranchData branch) => json.Object(() =>
    {
        json.Name("on").Value(branch.Kind.Word());
        if (branch.Job is { } job)
            json.Name("job").Value(job);
        SavedSettings.Write(json.Name("ranges"), branch.Ranges);
        SavedSettings.Write(json.Name("settings"), branch.Options);
        Write(json.Name("start"), branch.Start);
        Write(json.Name("end"), branch.End);
        SavedDoubts.Write(json, branch.Doubts);
        json.Name("specialPoints").List(branch.SpecialPoints, point => SavedPoint.Write(json, point, branch.Points), lines: true);
        json.Name("points").List(branch.Points, point => SavedSolution.Write(json, point), lines: true);
    }, lines: true);

    public static Branch Read(JsonItem item, Model model)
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
        if (kind == BranchKind.HomoclinicCurve
            && !Array.TrueForAll(points, point => point is Orbit { IsLoop: true, Data.Mesh: not null }))
            throw item["points"].Fault("must hold loops on a mesh, with their saddles");
        var special = Array.ConvertAll(item["specialPoints"].Items, point => SavedPoint.Read(point, model, points));
        var (start, end) = (ReadEnding(item["start"]), ReadEnding(item["end"]));
        var data = new BranchData(kind, ranges, points, special, start, end, SavedDoubts.Read(item))
        {
            Options = SavedSettings.ReadOptions(item["settings"]),
            Job = item.Optional("job")?.Text,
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
}
