namespace ContinuationKit;

/// <summary>
/// A trajectory in a saved run. If it went on from other solutions, they are its past, and stand in a list from the latest back.
/// </summary>
internal static class SavedTrajectory
{
    public static void Write(JsonWriter json, Trajectory trajectory)
    {
        WriteSteps(json, trajectory);
        var starts = new List<SimulationStart>();
        for (var start = trajectory.Start; start is not null; start = (start.Source as EarlierTrajectory)?.Trajectory.Start)
            starts.Add(start);
        if (starts.Count > 0)
            json.Name("starts").List(starts, start => Write(json, start), lines: true);
    }

    public static Trajectory Read(JsonItem run, Model model)
    {
        var items = run.Optional("starts")?.Items ?? [];

        // The earliest may be an equilibrium or an orbit, which does not count.
        if (items.Length > SimulationStart.MostEarlier + 1)
            throw run["starts"].Fault($"cannot be more than {SimulationStart.MostEarlier + 1}");
        Model ModelOf(int i) => i < 0 ? model : RunFile.ModelAt(items[i]["trajectory"]["parameters"], model);

        SimulationStart? start = null;
        for (int i = items.Length - 1; i >= 0; i--)
        {
            EarlierSolution source = i == items.Length - 1 && items[i].Optional("solution") is { } solution
                ? new LastingSolution(SavedSolution.Read(solution, model))
                : new EarlierTrajectory(ReadSteps(items[i]["trajectory"], ModelOf(i), start));
            start = ReadStart(items[i], source, ModelOf(i - 1));
        }
        return ReadSteps(run, model, start);
    }

    private static void Write(JsonWriter json, SimulationStart start) => json.Object(() =>
    {
        json.Name("time").Value(start.Time);
        json.Name("kick").Value(start.Kicks);
        if (start.Source is EarlierTrajectory { Trajectory: var earlier })
            json.Name("trajectory").Object(() =>
            {
                json.Name("parameters").Value(earlier.Model.P);
                WriteSteps(json, earlier);
            }, lines: true);
        else
            SavedSolution.Write(json.Name("solution"), ((LastingSolution)start.Source).Solution);
    }, lines: true);

    private static SimulationStart ReadStart(JsonItem item, EarlierSolution source, Model model)
    {
        double time = item["time"].Finite;
        if (source is EarlierTrajectory { Trajectory.Until: var until } && !(time >= 0 && time <= until))
            throw item["time"].Fault("must lie within its trajectory");
        double[] kicks = new double[model.Definition.States.Length];
        foreach (var (name, amount) in item["kick"].Members)
        {
            int i = Array.FindIndex(model.Definition.States, state => state.Name == name);
            kicks[i >= 0 ? i : throw amount.Fault("is no state")] = amount.Finite;
        }
        return new(source, time, model, kicks);
    }

    private static void WriteSteps(JsonWriter json, Trajectory trajectory)
    {
        json.Name("settings").Object(() => json.Name("tolerance").Value(trajectory.Tolerance));
        json.Name("end").Object(() =>
        {
            json.Name("reason").Value(trajectory.End.Word());
            json.Name("message").Value(trajectory.Message);
        });
        SavedDoubts.Write(json, trajectory.Doubts);
        if (trajectory.Clock != 0)
            json.Name("clock").Value(trajectory.Clock);
        json.Name("times").Value(trajectory.Times);
        json.Name("steps").List(trajectory.Output.Values, json.Value, lines: true);
    }

    private static Trajectory ReadSteps(JsonItem run, Model model, SimulationStart? start)
    {
        double[] times = run["times"].Rising();
        int saved = run["steps"].Items is [var first, ..] ? first.Numbers().Length / Radau.Nodes : 0;
        int width = model.IsMap
            ? DenseOutput.WidthOf(model)
            : DenseOutput.WidthOf(DenseOutput.Refine(model, saved)) * Radau.Nodes;
        double[][] steps = Array.ConvertAll(run["steps"].Items, step => step.Numbers(width));
        if (model.IsMap && (steps.Length != times.Length || times.Where((time, k) => time != k).Any()))
            throw run["steps"].Fault("must hold one list for each of the times 0, 1, 2 and so on");
        if (!model.IsMap && steps.Length != Math.Max(1, times.Length - 1))
            throw run["steps"].Fault("must hold one list for each interval of 'times'");
        var end = run["end"];
        var output = new DenseOutput(times, steps) { IsDiscrete = model.IsMap };
        return new(model, output, end["reason"].Member<SimulationEnd>(), end["message"].Text, SavedDoubts.Read(run))
        {
            Tolerance = run["settings"]["tolerance"].Finite,
            Clock = run.Optional("clock")?.Finite ?? 0,
            Start = start,
        };
    }
}
