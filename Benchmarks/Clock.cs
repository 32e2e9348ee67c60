using System.Diagnostics;

namespace ContinuationKit.Benchmarks;

/// <summary>Wall-clock times in seconds. The least of several is the one least spoilt by other work on the machine.</summary>
internal static class Clock
{
    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The least of ten runs, or of as many as begin within ten seconds.</summary>
    public static double Least(Action work)
    {
        double least = double.PositiveInfinity;
        var clock = Stopwatch.StartNew();
        for (int run = 0; run < 10 && clock.Elapsed.TotalSeconds < 10; run++)
            least = Math.Min(least, Once(work));
        return least;
    }

    /// <summary>The same, after three seconds of runs in which the runtime compiles the hot code for good.</summary>
    public static double Warm(Action work)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3;)
            work();
        return Least(work);
    }
}
