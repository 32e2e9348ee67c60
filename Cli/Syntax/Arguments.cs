namespace ContinuationKit;

/// <summary>The words of a command line, sorted into the command's operand and the values of its flags.</summary>
internal sealed class Arguments
{
    private readonly List<FlagValue> values = [];

    /// <summary>Reads the words after the first, which names the command.</summary>
    public Arguments(Command command, IReadOnlyList<string> words)
    {
        Command = command;
        var operands = new List<string>();
        bool onlyOperands = false;
        for (int i = 1; i < words.Count; i++)
        {
            if (words[i] == "--" && !onlyOperands)
                onlyOperands = true;
            else if (onlyOperands || words[i] is not ['-' or '–' or '—', _, ..])
                operands.Add(words[i]);
            else
                values.Add(ReadFlag(words, ref i));
        }
        int wanted = command.Operand is null ? 0 : 1;
        if (operands.Count < wanted)
            throw Misuse($"{command.Operand} is missing.");
        if (operands.Count > wanted)
            throw Misuse(
                $"'{operands[wanted]}' belongs to no option. Write a list with commas and no blanks, as in --set a=1,b=2.");
        Operand = wanted == 0 ? "" : operands[0];
    }

    public Command Command { get; }

    /// <summary>The model or the saved run.</summary>
    public string Operand { get; }

    /// <summary>The flag's value, or null if it was not given.</summary>
    public FlagValue? this[Flag flag] => values.FindLast(value => ReferenceEquals(value.Flag, flag));

    public bool Has(Flag flag) => this[flag] is not null;

    public List<FlagValue> All(Flag flag) => values.FindAll(value => ReferenceEquals(value.Flag, flag));

    public FlagValue Required(Flag flag) => this[flag] ?? throw Misuse($"{flag} is missing.");

    public InputException Misuse(string cause) => new($"{cause} Usage: {Command.Usage}");

    private FlagValue ReadFlag(IReadOnlyList<string> words, ref int i)
    {
        string[] parts = words[i].Split('=', 2);
        var flag = Array.Find(Command.Flags, flag => flag.Name == parts[0]) ?? throw UnknownFlag(parts[0]);
        if (flag.Value is null)
            return parts.Length == 1 ? new(flag, "") : throw new InputException($"{flag.Name} takes no value.");
        if (parts.Length == 2)
            return new(flag, parts[1]);

        // One dash starts a negative number, and two start the next flag.
        if (++i == words.Count || words[i].StartsWith("--", StringComparison.Ordinal) && flag != Flag.SlurmOption)
            throw new InputException($"{flag.Name} needs a value, as in {flag}.");
        return new(flag, words[i]);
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
