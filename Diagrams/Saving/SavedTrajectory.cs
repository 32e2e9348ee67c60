namespace ContinuationKit;

/// <summary>A trajectory in a saved run.</summary>
internal static class SavedTrajectory
{
    public static void Write(JsonWriter json, Trajectory trajectory)
    {
        json.Name("settings").Object(() => json.Name("tolerance").Value(trajectory.Tolerance));
        json.Name("end").Object(() =>
        {
            json.Name("reason").Value(trajectory.End.Word());
            json.Name("message").Value(trajectory.Message);
        });
        SavedDoubts.Write(json, trajectory.Doubts);
        json.Name("times").Value(trajectory.Times);
        json.Name("steps").List(trajectory.Output.Values, json.Value, lines: true);
    }

    public static Trajectory Read(JsonItem run, Model model)
    {
        double[] times = run["times"].Rising();
        int saved = run["steps"].Items is [var first, ..] ? first.Numbers().Length / Radau.Nodes : 0;
        int width = DenseOutput.WidthOf(DenseOutput.Refine(model, saved)) * Radau.Nodes;
        double[][] steps = Array.ConvertAll(run["steps"].Items, step => step.Numbers(width));
        if (steps.Length != Math.Max(1, times.Length - 1))
            throw run["steps"].Fault("must hold one list for each interval of 'times'");
        var end = run["end"];
        return new(model, new(times, steps), end["reason"].Member<SimulationEnd>(), end["message"].Text, SavedDoubts.Read(run))
        {
            Tolerance = run["settings"]["tolerance"].Finite,
        };
    }
}
