using System.Diagnostics;

namespace ContinuationKit.Tests;

/// <summary>Runs the command in a process of its own, for what depends on signals, streams or the environment.</summary>
internal static class CkitProcess
{
    /// <summary>Runs a script of bash in the folder, with ckit and the programs in the folder's 'bin' on its path.</summary>
    public static Ckit Shell(ScratchFolder folder, string script)
    {
        Install(folder, "ckit", $"exec dotnet '{Path.Combine(AppContext.BaseDirectory, "ckit.dll")}' \"$@\"");
        var start = new ProcessStartInfo("bash", ["-c", script]) { WorkingDirectory = folder.Root };
        start.Environment["PATH"] = $"{folder["bin"]}:{start.Environment["PATH"]}";
        return Run(start);
    }

    public static Ckit Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    public static void Install(ScratchFolder folder, string name, string script)
    {
        Directory.CreateDirectory(folder["bin"]);
        string path = folder.Write($"bin/{name}", $"#!/usr/bin/env bash\n{script}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }
}
