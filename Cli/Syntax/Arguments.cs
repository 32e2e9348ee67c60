using System.CommandLine;
using System.CommandLine.Parsing;

namespace ContinuationKit;

/// <summary>The words of a command line, sorted into the command's operand and the values of its flags.</summary>
internal sealed class Arguments
{
    private readonly List<FlagValue> values = [];

    /// <summary>Reads the words after the first, which names the command.</summary>
    public Arguments(Command command, IReadOnlyList<string> words)
    {
        Command = command;
        var parsed = Grammar.ForParsing(command).Parse(Prepared(words), Grammar.Configuration);
        string[] operands = [.. parsed.GetResult(Grammar.Operands)?.Tokens.Select(token => token.Value) ?? []];

        // An unknown flag comes back as an operand. Only after -- may an operand start with a dash.
        int literal = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        if (operands.SkipLast(literal).FirstOrDefault(word => word is ['-' or '–' or '—', _, ..]) is { } unknown)
            throw UnknownFlag(unknown.Split('=')[0]);
        foreach (var flag in command.Flags)
            if (parsed.GetResult(flag.Name) is OptionResult { Implicit: false } uses)
                Add(flag, uses, words);
        int wanted = command.Operand is null ? 0 : 1;
        if (operands.Length < wanted)
            throw Misuse($"{command.Operand} is missing.");
        if (operands.Length > wanted && !command.TakesSeveral)
            throw Misuse(
                $"'{operands[wanted]}' belongs to no option. Write a list with commas and no blanks, as in --set a=1,b=2.");
        Operands = operands;
    }

    public Command Command { get; }

    /// <summary>The model or the saved run.</summary>
    public string Operand => Operands[0];

    /// <summary>All of them, for a command that takes several.</summary>
    public IReadOnlyList<string> Operands { get; }

    /// <summary>The flag's value, or null if it was not given.</summary>
    public FlagValue? this[Flag flag] => values.FindLast(value => ReferenceEquals(value.Flag, flag));

    public bool Has(Flag flag) => this[flag] is not null;

    public List<FlagValue> All(Flag flag) => values.FindAll(value => ReferenceEquals(value.Flag, flag));

    /// <summary>What followed each use of a flag, as it was typed.</summary>
    public List<string> Texts(Flag flag) => All(flag).ConvertAll(value => value.Text);

    public FlagValue Required(Flag flag) => this[flag] ?? throw Misuse($"{flag} is missing.");

    public InputException Misuse(string cause) => new($"{cause} Usage: {Command.Usage}");

    // The parser would take the next word for the value of --title=, make an operand of the 1 in --json=1,
    // and mistake an option of sbatch for ours of the same name.
    private List<string> Prepared(IReadOnlyList<string> words)
    {
        List<string> prepared = [Command.Name], flagged = [.. words.Skip(1).TakeWhile(word => word != "--")];
        foreach (string word in flagged)
        {
            if (prepared[^1] == Flag.SlurmOption.Name && word.StartsWith('-'))
            {
                prepared[^1] += $"={word}";
                continue;
            }
            string[] parts = word.Split('=', 2);
            var flag = parts.Length == 2 ? Array.Find(Command.Flags, flag => flag.Name == parts[0]) : null;
            if (flag is { Value: null })
                throw new InputException($"{flag.Name} takes no value.");
            prepared.AddRange(flag is not null && parts[1] == "" ? parts : [word]);
        }
        return [.. prepared, .. words.Skip(1 + flagged.Count)];
    }

    private void Add(Flag flag, OptionResult uses, IReadOnlyList<string> words)
    {
        if (flag.Value is null)
        {
            values.Add(new(flag, ""));
            return;
        }

        // The parser takes any next word for a value. But one dash starts a negative number, and two start the next flag.
        bool IsNextFlag(string text) =>
            text.StartsWith("--", StringComparison.Ordinal) && flag != Flag.SlurmOption && !words.Contains($"{flag.Name}={text}");
        if (uses.Tokens.Count < uses.IdentifierTokenCount || uses.Tokens.Any(token => IsNextFlag(token.Value)))
            throw new InputException($"{flag.Name} needs a value, as in {flag}.");
        values.AddRange(uses.Tokens.Select(token => new FlagValue(flag, token.Value)));
    }

    private InputException UnknownFlag(string name)
    {
        string remedy = $"'ckit {Command.Name} --help' lists the options.";
        var others = Array.FindAll(Command.All, other => Array.Exists(other.Flags, flag => flag.Name == name));
        return others.Length > 0
            ? new($"{name} is an option of {string.Join(", ", others.Select(other => other.Name))}, "
                + $"not of {Command.Name}. {remedy}")
            : InputException.Unknown("option", name, Command.Flags.Select(flag => flag.Name), remedy);
    }
}
