using System.ComponentModel;
using System.Diagnostics;

namespace ContinuationKit;

/// <summary>Runs one of Slurm's programs, without the variables that would change what it means.</summary>
internal static class SlurmCommand
{
    /// <summary>What it printed, or on a failure its complaint.</summary>
    public static (bool Succeeded, string Text) Call(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(name => Misleads(program, name)).ToList())
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? (true, output.Trim()) : (false, errors.Result.Trim());
        }
        catch (Win32Exception)
        {
            return (false, $"{program} cannot be started. Run the sweep on a machine that has Slurm's commands on its path.");
        }
    }

    // A user's filters for squeue and scancel would hide a job that runs, or show one that has ended. Those programs are told
    // the job's own cluster. The user's defaults for sbatch hold, but for waiting, which the sweep does itself.
    private static bool Misleads(string program, string variable) => program == "sbatch"
        ? variable == "SBATCH_WAIT"
        : variable == "SLURM_CLUSTERS" || variable.StartsWith($"{program.ToUpperInvariant()}_", StringComparison.Ordinal);
}
