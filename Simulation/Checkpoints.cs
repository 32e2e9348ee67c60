using System.Diagnostics;

namespace ContinuationKit;

/// <summary>Calls for a checkpoint on a thread of its own, until it is disposed of.</summary>
internal sealed class Checkpoints : IDisposable
{
    /// <summary>A shorter run is not worth saving as it goes.</summary>
    public static readonly TimeSpan Soonest = TimeSpan.FromSeconds(2);

    // The pause is so many times what the last checkpoint took, but the next is done within the latest time.
    private const double Thrift = 30;
    private static readonly TimeSpan Latest = TimeSpan.FromSeconds(9);

    private readonly ManualResetEventSlim end = new();
    private readonly Thread thread;

    public Checkpoints(Action save, TimeSpan soonest)
    {
        thread = new(() => Repeat(save, soonest)) { IsBackground = true };
        thread.Start();
    }

    /// <summary>A doubt if the last checkpoint failed. That must not end the run.</summary>
    public Doubt[] Doubts { get; private set; } = [];

    /// <summary>Waits for a checkpoint that is under way.</summary>
    public void Dispose()
    {
        end.Set();
        thread.Join();
        end.Dispose();
    }

    private void Repeat(Action save, TimeSpan soonest)
    {
        for (var pause = soonest; !end.Wait(pause);)
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                save();
                Doubts = [];
            }
            catch (Exception fault)
            {
                Doubts = [new(DoubtKind.Other, $"the run could not be saved as it went: {fault.Message}")];
            }
            var taken = Stopwatch.GetElapsedTime(start);
            pause = TimeSpan.FromTicks(Math.Max(soonest.Ticks, Math.Min((Thrift * taken).Ticks, (Latest - taken).Ticks)));
        }
    }
}
