using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>Turns each signal that asks the process to end into an interruption, so that the run saves what it has.</summary>
internal sealed class Signals : IDisposable
{
    // A signal within this many milliseconds is the first again: timeout, for one, signals both its child and the child's group.
    private const int Echo = 1000;

    // .NET names neither. Schedulers send them before a job's time is up.
    private const PosixSignal CpuTimeLimit = (PosixSignal)24;
    private static readonly PosixSignal User1 = (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);

    private readonly CancellationTokenSource interruption = new();
    private readonly PosixSignalRegistration hangUp;
    private readonly PosixSignalRegistration[] others;
    private long firstDemand;

    public Signals()
    {
        hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Warn);
        others =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Demand),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Demand),
            .. OperatingSystem.IsWindows() ? Array.Empty<PosixSignalRegistration>()
                : [PosixSignalRegistration.Create(CpuTimeLimit, Warn), PosixSignalRegistration.Create(User1, Warn)],
        ];
    }

    public CancellationToken Interruption => interruption.Token;

    /// <summary>From now on a lost connection ends the process at once, and interrupts nothing.</summary>
    public void EndOnHangUp() => hangUp.Dispose();

    // The source is left to the end of the process, since a handler may still be running.
    public void Dispose()
    {
        hangUp.Dispose();
        Array.ForEach(others, registration => registration.Dispose());
    }

    // These never end the process, since they repeat by themselves: SIGXCPU comes every second.
    private void Warn(PosixSignalContext signal)
    {
        signal.Cancel = true;
        interruption.Cancel();
    }

    // The first lets the run stop and save, and a later one ends the process.
    private void Demand(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstDemand, Environment.TickCount64, 0);
        signal.Cancel = Environment.TickCount64 - firstDemand < Echo;
        interruption.Cancel();
    }
}
