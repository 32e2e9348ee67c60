using System.Text.RegularExpressions;

namespace ContinuationKit;

/// <summary>The reference of ckit in Markdown, from the tables of commands and flags that make its help.</summary>
internal static partial class CommandPage
{
    /// <summary>Its path from the repository's root.</summary>
    public const string Name = "docs/reference/command.md";

    private const string Head = """
        <!-- Written from the command's help by "dotnet run --project Site". Change the help, not this page. -->
        # Commands and options

        `ckit COMMAND --help` prints the same text. `MODEL` is an `.ode` file, or a name from `ckit models`.
        [Running the command](running.md) covers its files, its exit status and signals.
        """;

    // A flag that more commands take than this is not worth their list.
    private const int MostNamed = 3;

    public static string Text()
    {
        string[] parts =
        [
            Head,
            Commands(),
            .. Command.All.Select(Section),
            Options("Options", Command.All.SelectMany(command => command.Flags).Except(Flag.OfFigure)),
            Options("Options of figures", Flag.OfFigure),
        ];
        return string.Join("\n\n", parts).ReplaceLineEndings("\n") + "\n";
    }

    private static string Commands() => Table(
        ["command", "what it does"],
        Command.All.Select(command => new[] { $"[`{command.Name}`](#{command.Name})", Prose(command.Purpose) }));

    private static string Section(Command command)
    {
        // A note in two columns is a form of an option, and its meaning.
        var notes = command.Notes.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(note => note.Split("  ", 2, StringSplitOptions.TrimEntries)).ToLookup(note => note.Length == 2);
        string[][] forms = [.. notes[true].Select(form => new[] { $"`{form[0]}`", Prose(form[1]) })];
        string[] parts =
        [
            $"## {command.Name}",
            Block([command.Usage]),
            string.Join('\n', notes[false].Select(note => $"- {Prose(note[0])}")),
            forms is [] ? "" : Table(["option", "shows"], forms),
            command.Flags is [] ? "" : $"[Options](#options): {Taken(command)}.",
            "For example:",
            Block(command.Examples),
        ];
        return string.Join("\n\n", parts.Where(part => part.Length > 0));
    }

    private static string Taken(Command command)
    {
        static string Names(IEnumerable<Flag> flags) => string.Join(", ", flags.Select(flag => $"`{flag.Name}`"));

        return Flag.OfFigure.All(command.Flags.Contains)
            ? $"{Names(command.Flags.Except(Flag.OfFigure))}, and [those of figures](#options-of-figures)"
            : Names(command.Flags);
    }

    private static string Options(string heading, IEnumerable<Flag> flags) => $"## {heading}\n\n" + Table(
        ["option", "meaning"],
        flags.OrderBy(flag => flag.Name, StringComparer.Ordinal).Select(flag => new[] { $"`{flag}`", Meaning(flag) }));

    private static string Meaning(Flag flag)
    {
        string[] takers = [.. Command.All.Where(command => command.Flags.Contains(flag)).Select(command => $"`{command.Name}`")];
        return (takers.Length <= MostNamed ? $"in {string.Join(", ", takers)}: " : "")
            + Prose(flag.Meaning) + (flag.Repeats ? ". May be repeated" : "");
    }

    private static string Table(string[] headings, IEnumerable<string[]> rows) => string.Join(
        '\n', rows.Prepend(["---", "---"]).Prepend(headings).Select(cells => $"| {string.Join(" | ", cells)} |"));

    private static string Block(IEnumerable<string> lines) => $"```text\n{string.Join('\n', lines)}\n```";

    private static string Prose(string help) => Typed().Replace(help, typed => $"`{typed.Value}`");

    // What the user types: a flag with any value after its =, and a text in double quotes with any command before it.
    [GeneratedRegex("""--[a-z][\w-]*(=[^\s,]*[^\s,.])?|(eval )?"[^"]*"|~/[\w.]*\w""")]
    private static partial Regex Typed();
}
