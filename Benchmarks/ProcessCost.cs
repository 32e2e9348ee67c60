namespace ContinuationKit.Benchmarks;

/// <summary>What one run of another program costs: seconds of all processors and of the clock, and its most bytes.</summary>
internal sealed record ProcessCost(double Processor, double Wall, long Peak)
{
    /// <summary>The processor time is the last that was seen while it lived, so it falls short by a few milliseconds.</summary>
    public static ProcessCost Of(string program, string[] arguments)
    {
        var (processor, peak) = (0.0, 0L);
        double wall = Clock.Once(() => ChildProcess.Run(program, arguments, watch: process =>
            (processor, peak) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peak, process.PeakWorkingSet64))));
        return new(processor, wall, peak);
    }
}
