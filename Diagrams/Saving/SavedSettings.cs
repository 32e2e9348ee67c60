namespace ContinuationKit;

/// <summary>Ranges and options in a saved run. What is code, or belongs to the machine, is not saved.</summary>
internal static class SavedSettings
{
    public static void Write(JsonWriter json, IReadOnlyList<ParameterRange> ranges) =>
        json.List(ranges, range => json.Object(() =>
        {
            json.Name("name").Value(range.Name);
            json.Name("from").Value(range.From);
            json.Name("to").Value(range.To);
        }));

    public static ParameterRange[] ReadRanges(JsonItem list, Model model)
    {
        if (list.Items.Length > model.Parameters.Count)
            throw list.Fault("outnumbers the model's parameters");
        var ranges = Array.ConvertAll(
            list.Items, item => new ParameterRange(item["name"].Text, item["from"].Finite, item["to"].Finite));
        return list.Checked(() => ParameterRange.Check(model, ranges));
    }

    public static void Write(JsonWriter json, IReadOnlyList<ParameterValues> lists) => json.List(lists, list => json.Object(() =>
    {
        json.Name("name").Value(list.Name);
        json.Name("values").Value(list.Values);
    }));

    public static ParameterValues[] ReadValues(JsonItem list) =>
        Array.ConvertAll(list.Items, item => new ParameterValues(item["name"].Text, item["values"].Numbers()));

    public static void Write(JsonWriter json, ContinuationOptions options) => json.Object(() =>
    {
        json.Name("tolerance").Value(options.Tolerance);
        json.Name("maxStep").Value(options.MaxStep);
        json.Name("maxPoints").Value(options.MaxPoints);
        json.Name("maxMeshPoints").Value(options.MaxMeshPoints);
        json.Name("method").Value(options.Method.Word());
        Write(json.Name("at"), options.At);
        if (options.Tongues > 0)
            json.Name("tongues").Value(options.Tongues);
        if (options.Turns)
            json.Name("turns").Value(true);
        if (options is not DiagramOptions whole)
            return;
        json.Name("orbits").Value(whole.Orbits);
        json.Name("doublings").Value(whole.Doublings);
        json.Name("start").Value(whole.Start.Word());
        json.Name("fixedPeriod").Value(whole.FixedPeriod);
        json.Name("maxBranches").Value(whole.MaxBranches);
        json.Name("connected").Value(whole.Connected);
        json.Name("search").Value(whole.Search);
        Write(json.Name("box"), [.. whole.Box.Select(range => new ParameterRange(range.Name, range.From, range.To))]);
        json.Name("attractors").Value(whole.Attractors);
    });

    public static ContinuationOptions ReadOptions(JsonItem item) =>
        item.Optional("orbits") is null ? Read(item, new()) : ReadDiagramOptions(item);

    public static DiagramOptions ReadDiagramOptions(JsonItem item) => (DiagramOptions)Read(item, new DiagramOptions
    {
        Orbits = item["orbits"].Truth,
        Doublings = item["doublings"].Integer(0),
        Start = item["start"].Member<StartFrom>(),
        FixedPeriod = item["fixedPeriod"].Truth,
        MaxBranches = item["maxBranches"].Integer(1),
        Connected = item.Optional("connected")?.Truth ?? false,
        Search = item.Optional("search")?.Truth ?? false,
        Box = Array.ConvertAll(
            item.Optional("box")?.Items ?? [],
            range => new StateRange(range["name"].Text, range["from"].Finite, range["to"].Finite)),
        Attractors = item.Optional("attractors")?.Integer(0) ?? 0,
    });

    private static ContinuationOptions Read(JsonItem item, ContinuationOptions others)
    {
        var options = others with
        {
            Tolerance = item["tolerance"].Finite,
            MaxStep = item["maxStep"].Finite,
            MaxPoints = item["maxPoints"].Integer(0),
            MaxMeshPoints = item["maxMeshPoints"].Integer(0),
            Method = item["method"].Member<OrbitMethod>(),
            At = ReadValues(item["at"]),
            Tongues = item.Optional("tongues")?.Integer(0) ?? 0,
            Turns = item.Optional("turns")?.Truth ?? false,
        };
        return item.Checked(() =>
        {
            options.Check();
            return options;
        });
    }
}
