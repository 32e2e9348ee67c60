using System.Net;

namespace ContinuationKit;

/// <summary>The command that serves the live page until it is interrupted.</summary>
internal static class Exploration
{
    public static ExitStatus Run(Arguments arguments, Terminal terminal)
    {
        var ranges = arguments.Ranges(1, 2);
        int port = arguments[Flag.Port]?.Integer(least: 0) ?? 0;
        if (port > IPEndPoint.MaxPort)
            throw arguments[Flag.Port]!.Fault($"a port is at most {IPEndPoint.MaxPort}.");
        if (Resumption.IsSavedRun(arguments))
            throw new InputException($"{arguments.Operand}: give the model, not a saved run. "
                + "'ckit plot RUN.json --out run.html' makes the page of a run.");
        Explorer explorer;
        using (new Watchdog(terminal))
        {
            var model = arguments.Model();
            string? path = Array.Find(
                [arguments.Operand, arguments.Operand + ".ode"], name => model.Files.Contains(Path.GetFullPath(name)));
            explorer = new(model, ranges, arguments.DiagramOptions(default), path, arguments.Plugins());
        }
        using var server = new PageServer(explorer, port);
        terminal.Print(server.Address);
        terminal.Tell("Open this address in a browser on this machine. Ctrl+C ends the exploration.");
        terminal.Interruption.WaitHandle.WaitOne();
        return ExitStatus.Done;
    }
}
