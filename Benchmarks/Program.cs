using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ContinuationKit;
using ContinuationKit.Benchmarks;
using Perfolizer.Horology;

// Numbers pass to and from other programs as text.
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
try
{
    switch (args)
    {
        case ["compare", .. var names]:
            Comparison.Run(names.Length == 0 ? Study.All : Array.ConvertAll(names, Study.Named));
            return 0;
        case ["tail", .. var names]:
            TailStudies.Run(names);
            return 0;
        case ["scale"]:
            ScalingLaws.Run();
            return 0;
        case ["sensitivities"]:
            SensitivityCost.Run();
            return 0;
        case ["page", .. var browser] when browser.Length < 2:
            await PageTimes.Run(browser.FirstOrDefault() ?? "chromium");
            return 0;
        case ["time", .. var options]:
            return Time(options.Length == 0 ? ["--filter", "*"] : options) ? 0 : 1;
        default:
            Console.Error.WriteLine("""
                dotnet run --project Benchmarks -c Release -- COMMAND

                  compare [STUDY ...]    the studies beside AUTO-07p: times, ratios, points and correct digits
                  tail [STUDY ...]       the slowest ordinary studies and the large ones, in units of a run of AUTO-07p
                  scale                  how time and memory grow
                  sensitivities          what all the sensitivities of a diagram add to its time
                  page [BROWSER]         how soon the live page follows a slider, and how a saved page zooms, in Chromium
                  time [OPTION ...]      BenchmarkDotNet on each back end, with its options, such as --filter '*Dense*'
                """);
            return 2;
    }
}
catch (Exception fault) when (fault is InputException or ComputationException)
{
    Console.Error.WriteLine($"error: {fault.Message}");
    return fault is InputException ? 2 : 1;
}

// Short iterations in this process, so that some hundred timings take minutes and share their warm code.
static bool Time(string[] options)
{
    var job = BenchmarkDotNet.Jobs.Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
        .WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(8).WithIterationCount(6)
        .WithEvaluateOverhead(false);
    var summaries = BenchmarkSwitcher.FromAssembly(typeof(StudyTiming).Assembly)
        .Run(options, DefaultConfig.Instance.AddJob(job.AsDefault()));
    return summaries.All(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success));
}
