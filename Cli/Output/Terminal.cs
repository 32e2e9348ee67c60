using System.Text;

namespace ContinuationKit;

/// <summary>Where a command's text goes, and what can interrupt it.</summary>
/// <param name="Print">Writes lines of the result.</param>
/// <param name="Tell">Writes lines of errors and warnings.</param>
internal sealed record Terminal(Action<string> Print, Action<string> Tell)
{
    /// <summary>Writes over the line of progress. Null where nobody watches, as in a pipe.</summary>
    public Action<string>? Status { get; init; }

    public CancellationToken Interruption { get; init; }

    /// <summary>Lets a lost connection end the process, where an interruption would do harm.</summary>
    public Action? EndOnHangUp { get; init; }

    /// <summary>Ends the process, saying that it was cancelled. Null if the command has no process of its own.</summary>
    public Action? Abandon { get; init; }

    public void Warn(IEnumerable<string> warnings, string place = "")
    {
        foreach (string warning in warnings)
            Tell($"warning: {place}{warning}");
    }

    public static Terminal OfProcess(Signals signals)
    {
        // Asked now, since a terminal that has closed no longer looks like one.
        bool printsToTerminal = !Console.IsOutputRedirected;
        new Thread(WarmUp) { IsBackground = true }.Start();
        string end = Environment.NewLine;
        var terminal = new Terminal(text => WriteResult(text + end, printsToTerminal), text => Offer(text + end, true))
        {
            Status = Console.IsErrorRedirected ? null : text => Offer($"\r{text,-ProgressLine.Width}\r", true),
            Interruption = signals.Interruption,
            EndOnHangUp = signals.EndOnHangUp,
        };
        void Abandon() => Environment.Exit((int)CommandLine.Report(new OperationCanceledException(), terminal));
        return terminal with { Abandon = Abandon };
    }

    // The console takes 10 ms to set itself up on its first write, which another core can spend while the model is read.
    private static void WarmUp() => Offer("", isError: false);

    // Nobody reads a stream that has closed, but a result that a full disk cuts short is a failure.
    private static void WriteResult(string text, bool toTerminal)
    {
        try
        {
            Write(text, isError: false);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (!toTerminal && fault is IOException)
                throw new IOException($"the summary cannot be written to standard output. {fault.Message}", fault);
        }
    }

    private static void Offer(string text, bool isError)
    {
        try
        {
            Write(text, isError);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to tell of it, and the run and its files must go on.
        }
    }

    // Bytes, since Console.Out follows the locale, and JSON must be UTF-8.
    private static void Write(string text, bool isError)
    {
        if (OperatingSystem.IsWindows() && !(isError ? Console.IsErrorRedirected : Console.IsOutputRedirected))
        {
            // UTF-16 reaches a Windows console as it is, and leaves its code page alone.
            Console.OutputEncoding = Encoding.Unicode;
            (isError ? Console.Error : Console.Out).Write(text);
            return;
        }
        using var stream = isError ? Console.OpenStandardError() : Console.OpenStandardOutput();
        stream.Write(Encoding.UTF8.GetBytes(text));
    }
}
