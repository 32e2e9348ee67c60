using System.CommandLine;
using System.CommandLine.Help;

namespace ContinuationKit;

/// <summary>The help and the completions, which System.CommandLine makes from the tables of commands and flags.</summary>
internal static class Help
{
    /// <summary>For bash. Where ckit suggests nothing, the shell offers files.</summary>
    public const string CompletionScript = """
        _ckit() {
            local line=${COMP_LINE:0:COMP_POINT} word=${COMP_WORDS[COMP_CWORD]} IFS=$'\n'
            line=${line#* }
            COMPREPLY=($(compgen -W "$("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2> /dev/null)" -- "$word"))
            if [[ $COMP_CWORD -gt 1 && $word != -* && ${#COMPREPLY[@]} != 0 ]]; then
                COMPREPLY+=($(compgen -f -- "$word"))
            fi
        }
        complete -o default -o filenames -F _ckit ckit
        """;

    private const int Width = 120;

    /// <summary>The text that these words ask for, or null if they ask for work.</summary>
    public static string? AskedFor(IReadOnlyList<string> words)
    {
        if (words is [] or ["help" or "--help" or "-h"])
            return Overview();
        if (words is ["--version"])
            return SavedRun.ProgramVersion;
        if (words is ["help" or "--help" or "-h", var name, ..])
            return Of(Command.Named(name));
        if (words is [var directive, _] && directive.Split(':', ']') is ["[suggest", var cursor, ""]
            && ushort.TryParse(cursor, out _))
            return Answer(words);
        return words.TakeWhile(word => word != "--").Any(word => word is "--help" or "-h") ? Of(Command.Named(words[0])) : null;
    }

    private static string Overview() => Answer(["--help"])
        + Section("Examples", Command.All.Take(3).Select(command => command.Examples[0]))
        + """


            MODEL is an .ode file, or a name from 'ckit models'. 'ckit COMMAND --help' gives a command's options.
            Exit status: 0 done, 1 the computation failed or was interrupted, 2 bad input.
            """;

    // The library's line of usage cannot show the flags that a command needs.
    private static string Of(Command command) =>
        Answer([command.Name, "--help"]).Replace(
            command.Operand is null ? $"ckit {command.Name} [options]" : $"ckit {command.Name} <{command.Operand}> [options]",
            command.Usage, StringComparison.Ordinal)
        + Section("Notes", command.Notes.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        + Section("Examples", command.Examples);

    private static string Answer(IReadOnlyList<string> words)
    {
        var root = Grammar.Whole();
        root.Options.OfType<HelpOption>().Single().Action = new HelpAction { MaxWidth = Width };
        using var text = new StringWriter { NewLine = "\n" };
        root.Parse(words, Grammar.Configuration)
            .Invoke(new() { Output = text, Error = text, EnableDefaultExceptionHandler = false });
        return text.ToString().TrimEnd();
    }

    private static string Section(string heading, IEnumerable<string> lines) =>
        lines.Any() ? $"\n\n{heading}:\n  {string.Join("\n  ", lines)}" : "";
}
