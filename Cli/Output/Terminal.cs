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

    public static Terminal OfProcess(CancellationToken interruption)
    {
        // The console takes 10 ms to set itself up on its first write, which another core can spend while the model is read.
        new Thread(WarmUp) { IsBackground = true }.Start();
        return new(text => Write(text + Environment.NewLine, false), text => Write(text + Environment.NewLine, true))
        {
            Status = Console.IsErrorRedirected ? null : text => Write($"\r{text,-ProgressLine.Width}\r", true),
            Interruption = interruption,
        };
    }

    private static void WarmUp()
    {
        try
        {
            Write("", isError: false);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The first real write meets the same fault, and reports it.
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
