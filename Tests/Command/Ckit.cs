using System.Text;
using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>What one run of the command, made in this process, left behind.</summary>
internal sealed record Ckit(int Status, string Output, string Errors)
{
    public JObject Json => JObject.Parse(Output);

    /// <summary>Runs a command line that is split at its blanks, and then more words, which may hold blanks.</summary>
    public static Ckit Run(string line, params string[] more) =>
        Run([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more], default);

    public static Ckit Run(string[] words, CancellationToken interruption)
    {
        StringBuilder output = new(), errors = new();
        var terminal = new Terminal(text => output.Append(text).Append('\n'), text => errors.Append(text).Append('\n'))
        {
            Interruption = interruption,
        };
        return new((int)CommandLine.Run(words, terminal), output.ToString(), errors.ToString());
    }
}
