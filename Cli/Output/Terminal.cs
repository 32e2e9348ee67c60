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

    public static Terminal OfProcess(CancellationToken interruption) =>
        new(text => Write(text + Environment.NewLine, isError: false), text => Write(text + Environment.NewLine, isError: true))
        {
            Status = Console.IsErrorRedirected ? null : text => Write($"\r{text,-78}\r", isError: true),
            Interruption = interruption,
        };

    // Bytes, since Console.Out reads the terminal's database first, and follows the locale where JSON must be UTF-8.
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
