using System.Runtime.InteropServices;
using ContinuationKit;

using var interruption = new CancellationTokenSource();
long firstSignal = 0;
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return (int)CommandLine.Run(args, Terminal.OfProcess(interruption.Token));

// The first signal lets the run stop and save what it has, and a later one ends the process. One that comes within
// a second is the first again: timeout, for one, signals both its child and the child's group.
void Interrupt(PosixSignalContext signal)
{
    Interlocked.CompareExchange(ref firstSignal, Environment.TickCount64, 0);
    signal.Cancel = Environment.TickCount64 - firstSignal < 1000;
    interruption.Cancel();
}
