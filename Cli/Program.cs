using System.Runtime.InteropServices;
using ContinuationKit;

using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return (int)CommandLine.Run(args, Terminal.OfProcess(interruption.Token));

// The first signal lets the run stop and save what it has. A second one ends the process.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
