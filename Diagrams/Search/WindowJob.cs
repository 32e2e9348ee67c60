namespace ContinuationKit;

/// <summary>
/// Finds the windows of a map, in which a cycle that is born at a fold is stable: amid chaos or quasi-periodic motion, or beside
/// another attractor. A map is so cheap to iterate that it can be tried at hundreds of values.
/// </summary>
/// <param name="Models">With those values, in order.</param>
/// <param name="LeastValues">How many of them a window must hold.</param>
internal sealed record WindowJob(Model[] Models, int LeastValues) : SearchJob
{
    // The values across the whole range, quick and thorough. A window must hold two, so it is about 0.3% or 0.1% wide.
    private const int QuickValues = 600, ThoroughValues = 2000;

    // Enough for a chaotic transient and then a multiplier of 0.9 in a cycle of a few steps.
    private const int Steps = 1000;

    // In a chart each window leads to dozens of curves, so a quick search wants one to span this part of the range.
    private const double WideEnough = 0.04;

    // Off centre, so that no value is round.
    private const double Offset = 0.47;

    /// <summary>Follows up the windows at the values that pass a test, the widest first.</summary>
    public static void Survey(Model model, ParameterRange range, DiagramOptions options, DiagramBuilder builder, Trials trials,
        Func<double, bool> isOpen, bool isOfChart)
    {
        int count = (int)((options.Search ? ThoroughValues : QuickValues) * MapSettling.CheapnessOf(model));
        var values = Enumerable.Range(0, count).Select(k => double.Lerp(range.Low, range.High, (k + Offset) / count));
        int least = Math.Max(2, isOfChart && !options.Search ? (int)(WideEnough * count) : 0);
        var job = new WindowJob([.. values.Where(isOpen).Select(value => model.With(range.Name, value))], least);

        // A window has a branch for each doubling, and half of the room is left to the rest of the diagram.
        foreach (var trial in builder.Pursue([job]).SelectMany(outcome => outcome.Trials))
            if (builder.Queue.HasRoom && 2 * builder.Branches.Count < options.MaxBranches)
                trials.Run([trial]);
    }

    protected override Outcome Search(ParameterRange range, DiagramOptions options)
    {
        var cycles = Array.ConvertAll(Models, model => Ventures.Try(() =>
            new MapSettling(model).Continue(Steps, options.Cancellation) is Attractor.Periodic { IsSure: true } cycle
                ? new Landing((int)cycle.Period, cycle.At(0))
                : null));
        var windows = new List<(int Width, TrialJob Trial)>();
        for (int first = 0, end; first < cycles.Length; first = end)
        {
            for (end = first + 1; end < cycles.Length && cycles[end]?.Period == cycles[first]?.Period;)
                end++;
            if (end - first >= LeastValues && cycles[(first + end) / 2] is { } middle)
                windows.Add((end - first, new(Models[(first + end) / 2], middle.State)));
        }
        return new() { Trials = [.. windows.OrderByDescending(window => window.Width).Select(window => window.Trial)] };
    }

    private sealed record Landing(int Period, double[] State);
}
