using System.Text;

namespace ContinuationKit;

/// <summary>The help texts, made from the tables of commands and flags.</summary>
internal static class Help
{
    /// <summary>The text that these words ask for, or null if they ask for work.</summary>
    public static string? AskedFor(IReadOnlyList<string> words)
    {
        if (words is [] or ["help" or "--help" or "-h"])
            return Overview();
        if (words is ["--version"])
            return SavedRun.ProgramVersion;
        if (words is ["help" or "--help" or "-h", var name, ..])
            return Of(Command.Named(name));
        return words.TakeWhile(word => word != "--").Any(word => word is "--help" or "-h") ? Of(Command.Named(words[0])) : null;
    }

    private static string Overview()
    {
        var text = new StringBuilder("ckit: continuation and bifurcation analysis of models with memory.\n\nCommands:\n");
        int width = Command.All.Max(command => command.Name.Length) + 2;
        foreach (var command in Command.All)
            text.Append("  ").Append(command.Name.PadRight(width)).Append(command.Purpose).Append('\n');
        text.Append("\nExamples:\n");
        foreach (var command in Command.All.Take(3))
            text.Append("  ").Append(command.Examples[0]).Append('\n');
        return text.Append("""

            MODEL is an .ode file, or a name from 'ckit models'. 'ckit COMMAND --help' gives a command's options.
            Exit status: 0 done, 1 the computation failed or was interrupted, 2 bad input.
            """).ToString();
    }

    private static string Of(Command command)
    {
        var text = new StringBuilder($"{command.Usage}\n\n{char.ToUpperInvariant(command.Purpose[0])}{command.Purpose[1..]}.\n");
        var ofFigure = Flag.OfFigure;
        Section("Options", command.Flags.Except(ofFigure).Select(Line));
        Section("Figures", command.Flags.Intersect(ofFigure).Select(Line));
        Section("Notes", command.Notes.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Section("Examples", command.Examples);
        return text.ToString().TrimEnd();

        void Section(string heading, IEnumerable<string> lines)
        {
            if (lines.Any())
                text.Append('\n').Append(heading).Append(":\n  ").AppendJoin("\n  ", lines).Append('\n');
        }
    }

    private static string Line(Flag flag) => $"{flag,-23}{flag.Meaning}{(flag.Repeats ? " (repeatable)" : "")}";
}
