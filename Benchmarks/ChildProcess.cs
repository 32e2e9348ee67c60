using System.ComponentModel;
using System.Diagnostics;

namespace ContinuationKit.Benchmarks;

/// <summary>Runs other programs to their end.</summary>
internal static class ChildProcess
{
    /// <summary>Gives the standard output. The watcher, if any, sees the process every few milliseconds while it lives.</summary>
    public static string Run(string program, IEnumerable<string> arguments, string folder = "", Action<Process>? watch = null)
    {
        using var process = Start(new(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OMP_NUM_THREADS"] = "1" },
        });
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (watch is not null && !process.WaitForExit(5))
            Show(process, watch);
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new ComputationException($"{program} ended with status {process.ExitCode}.\n{output.Result}{errors.Result}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new InputException($"{start.FileName} cannot be started: {fault.Message}");
        }
    }

    private static void Show(Process process, Action<Process> watch)
    {
        try
        {
            process.Refresh();
            watch(process);
        }
        catch (Exception fault) when (fault is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
        }
    }
}
