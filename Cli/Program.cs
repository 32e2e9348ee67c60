using ContinuationKit;

using var signals = new Signals();
return (int)CommandLine.Run(args, Terminal.OfProcess(signals));
