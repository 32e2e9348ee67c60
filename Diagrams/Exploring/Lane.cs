namespace ContinuationKit;

/// <summary>Computations of which only the newest is wanted. A newer one cancels the one before.</summary>
internal sealed class Lane
{
    // An older one gets this long to stop, so that they do not pile up. Reading a large text cannot be cancelled.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private Turn? newest;

    /// <summary>Does the work, unless a newer request has overtaken this one on its way.</summary>
    /// <param name="serial">Rises with each request of a page.</param>
    /// <param name="work">Is given what cancels it.</param>
    /// <param name="gone">Says that nobody waits for the answer.</param>
    /// <exception cref="OperationCanceledException">It was cancelled before it began.</exception>
    public void Run(double serial, Action<CancellationToken> work, CancellationToken gone)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(gone);
        var turn = new Turn(serial, cancellation, new());
        Turn? older;
        lock (gate)
        {
            if (newest?.Serial > serial)
                throw new OperationCanceledException();
            (older, newest) = (newest, turn);
            older?.Cancellation.Cancel();
        }
        try
        {
            older?.End.Task.Wait(Patience, CancellationToken.None);
            cancellation.Token.ThrowIfCancellationRequested();
            work(cancellation.Token);
        }
        finally
        {
            lock (gate)
                newest = ReferenceEquals(newest, turn) ? null : newest;
            turn.End.SetResult();
        }
    }

    private sealed record Turn(double Serial, CancellationTokenSource Cancellation, TaskCompletionSource End);
}
