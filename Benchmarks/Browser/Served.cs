using System.Diagnostics;

namespace ContinuationKit;

/// <summary>A <c>ckit explore</c> in a process of its own, until it is disposed of.</summary>
internal sealed class Served : IDisposable
{
    /// <param name="ckit">The program, or ckit.dll.</param>
    /// <param name="folder">Where it runs.</param>
    /// <param name="words">What follows "explore".</param>
    public Served(string ckit, string folder, params IEnumerable<string> words)
    {
        var start = ckit.EndsWith(".dll", StringComparison.Ordinal)
            ? new ProcessStartInfo("dotnet", [ckit, "explore", .. words])
            : new(ckit, ["explore", .. words]);
        (start.WorkingDirectory, start.RedirectStandardOutput, start.RedirectStandardError) = (folder, true, true);
        Process = Process.Start(start)!;
        Address = new(Process.StandardOutput.ReadLine() ?? throw new ComputationException(Process.StandardError.ReadToEnd()));
    }

    public Process Process { get; }

    /// <summary>The address that it printed.</summary>
    public Uri Address { get; }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
