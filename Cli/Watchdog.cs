namespace ContinuationKit;

/// <summary>
/// Gives up a run that is interrupted before it has anything to keep, and does not stop by itself. Reading a large model and
/// differentiating it take seconds, and cannot be cancelled.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    // In milliseconds: time for a small model to reach its first point, and short enough to feel prompt.
    private const int Grace = 500;

    private readonly Lock gate = new();
    private readonly CancellationTokenRegistration registration;
    private bool isOver;

    public Watchdog(Terminal terminal) => registration = terminal.Abandon is not { } abandon
        ? default
        : terminal.Interruption.Register(() => Task.Delay(Grace).ContinueWith(_ => Bite(abandon), TaskScheduler.Default));

    /// <summary>From now on the run has something to keep.</summary>
    public void Dispose()
    {
        lock (gate)
            isOver = true;
        registration.Dispose();
    }

    private void Bite(Action abandon)
    {
        lock (gate)
        {
            if (!isOver)
                abandon();
        }
    }
}
