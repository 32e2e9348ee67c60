namespace ContinuationKit;

/// <summary>One line on a terminal that says how far a run is. A short run never shows it.</summary>
internal sealed class ProgressLine(Action<string> show) : IProgress<Solution>, IProgress<double>, IDisposable
{
    public const int Width = 78;

    // In milliseconds, before the first line and between two.
    private const int Pause = 200;

    private readonly Lock gate = new();
    private long last = Environment.TickCount64;
    private int points;
    private bool isShown;

    /// <summary>The parameters whose values are shown.</summary>
    public IReadOnlyList<ParameterRange> Ranges { get; init; } = [];

    /// <summary>Is told that the run has something to show.</summary>
    public Action? Begun { get; init; }

    public void Report(Solution solution)
    {
        int count = Interlocked.Increment(ref points);
        Show(() => $"point {count}: {KindOf(solution)} at " + string.Join(
            ", ", Ranges.Select(range => FormattableString.Invariant($"{range.Name} = {solution.Parameters[range.Name]:g6}"))));
    }

    public void Report(double fraction) => Show(() =>
    {
        int percent = (int)Math.Clamp(100 * fraction, 0, 100);
        return $"[{new string('#', percent / 2),-50}] {percent}%";
    });

    public void Dispose()
    {
        lock (gate)
        {
            if (isShown)
                show("");
        }
    }

    private static string KindOf(Solution solution) => solution switch
    {
        Orbit { IsFixedPoint: true } => "a fixed point",
        Orbit { Model.IsMap: true } => "a cycle",
        Orbit => "an orbit",
        _ => "an equilibrium",
    };

    private void Show(Func<string> describe)
    {
        Begun?.Invoke();
        lock (gate)
        {
            if (Environment.TickCount64 - last < Pause)
                return;
            (last, isShown) = (Environment.TickCount64, true);
            string line = describe();
            show(line.Length > Width ? line[..Width] : line);
        }
    }
}
