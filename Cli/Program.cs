using ContinuationKit;

// Built ahead of time, .NET 10 can deadlock if one thread first uses AppContext while another first waits for a lock.
// So it is set up while there is only one thread.
_ = AppContext.GetData(nameof(ContinuationKit));

using var signals = new Signals();
return (int)CommandLine.Run(args, Terminal.OfProcess(signals));
