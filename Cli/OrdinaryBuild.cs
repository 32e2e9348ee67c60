using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>The ckit that runs on .NET. The native command cannot load a plugin, and leaves such a run to this one.</summary>
/// <param name="Program">Its path.</param>
internal sealed record OrdinaryBuild(string Program)
{
    public static bool IsNeededForPlugins => !RuntimeFeature.IsDynamicCodeCompiled;

    /// <summary>The one in a fixed place beside the native command. Another on the PATH might be of any version.</summary>
    /// <exception cref="InputException">It is not there.</exception>
    public static OrdinaryBuild Beside(string nativeFolder)
    {
        string folder = Path.Combine(nativeFolder, "ordinary");
        string program = Path.Combine(folder, OperatingSystem.IsWindows() ? "ckit.exe" : "ckit");
        return File.Exists(program) && File.Exists(Path.Combine(folder, "ckit.dll"))
            ? new(program)
            : throw new InputException($"{Flag.Plugin.Name}: the native ckit cannot load a plugin. It hands such a run over to "
                + "the ordinary build, once you have made that in ContinuationKit's folder:\n"
                + $"    dotnet publish Cli -c Release --use-current-runtime -o \"{folder}\"");
    }

    /// <summary>Runs the command line there. On Unix it replaces this process, so that every signal reaches the run.</summary>
    public ExitStatus HandOver(IReadOnlyList<string> words)
    {
        try
        {
            if (!OperatingSystem.IsWindows())
                throw Replace(words);
            using var run = Process.Start(Program, words);
            run.WaitForExit();
            return (ExitStatus)run.ExitCode;
        }
        catch (Win32Exception fault)
        {
            throw new InputException($"{Program}: the ordinary build cannot start: {fault.Message}. Publish it again.", fault);
        }
    }

    /// <summary>Returns only if it fails, and then with the reason.</summary>
    private Win32Exception Replace(IReadOnlyList<string> words)
    {
        nint[] arguments = [.. words.Prepend(Program).Select(Marshal.StringToCoTaskMemUTF8), 0];
        _ = Execute(arguments[0], arguments);
        var reason = new Win32Exception(Marshal.GetLastPInvokeError());
        Array.ForEach(arguments, Marshal.FreeCoTaskMem);
        return reason;
    }

    [DllImport("libc", EntryPoint = "execv", SetLastError = true)]
    private static extern int Execute(nint path, nint[] arguments);
}
