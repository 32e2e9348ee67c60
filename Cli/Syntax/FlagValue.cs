using System.Globalization;

namespace ContinuationKit;

/// <summary>What followed one use of a flag, and the ways to read it. A mistake names the flag and the text.</summary>
internal sealed record FlagValue(Flag Flag, string Text)
{
    public double Number() => Number(Text);

    public int Integer(int least) => Integer(Text, least);

    /// <summary>The position of the text among the choices.</summary>
    public int Choice(params string[] choices)
    {
        int index = Array.FindIndex(choices, choice => choice.Equals(Text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw InputException.Unknown(Flag.Name, Text, choices, $"Give one of: {string.Join(", ", choices)}.");
    }

    /// <summary>A=LO:HI.</summary>
    public ParameterRange Range() => Range(Text);

    /// <summary>x=LO:HI,y=LO:HI.</summary>
    public IEnumerable<ParameterRange> Ranges() => Text.Split(',').Select(Range);

    /// <summary>C=LO:HI:N, or the list C=1,2,5.</summary>
    public ParameterValues Axis()
    {
        int colon = Text.LastIndexOf(':');
        if (colon < 0)
            return Lists() is [var list] ? list : throw Fault($"name one parameter in each {Flag.Name}.");
        var (range, count) = (Range(Text[..colon]), Integer(Text[(colon + 1)..], least: 1));
        return Blame(() => range.Evenly(count));
    }

    /// <summary>LO:HI, with either left out.</summary>
    public (double? Low, double? High) Limits() =>
        Text.Split(':') is [var low, var high]
            ? (low == "" ? null : Number(low), high == "" ? null : Number(high))
            : throw Malformed();

    /// <summary>A=1,2.5,B=3: each name with the numbers that follow it.</summary>
    public List<ParameterValues> Lists()
    {
        var lists = new List<ParameterValues>();
        List<double>? values = null;
        foreach (string item in Text.Split(','))
        {
            string[] sides = item.Split('=');
            if (sides.Length == 2)
                lists.Add(new(Name(sides[0]), values = []));
            if (sides.Length > 2 || values is null)
                throw Malformed();
            values.Add(Number(sides[^1]));
        }
        return lists;
    }

    /// <summary>A=1,B=2: each name with one number.</summary>
    public List<ParameterValues> Assignments()
    {
        var lists = Lists();
        return lists.Find(list => list.Values.Count > 1) is { } several
            ? throw Fault($"'{several.Name}' has more than one value. A comma separates names: write decimals with a point.")
            : lists;
    }

    /// <summary>Runs a step that uses this value, so that its complaint says which flag was at fault.</summary>
    public T Blame<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (InputException fault)
        {
            throw Fault(fault.Message);
        }
    }

    public double Number(string text)
    {
        // A number copied from a paper has a minus sign or a dash for its hyphen.
        string plain = text.Replace('−', '-').Replace('–', '-');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value)
            ? value
            : throw Fault($"'{text}' is not a finite number.{(text.Contains(',') ? " Write decimals with a point." : "")}");
    }

    public int Integer(string text, int least)
    {
        double value = Number(text);
        return double.IsInteger(value) && value >= least && value <= int.MaxValue
            ? (int)value
            : throw Fault($"'{text}' must be a whole number, from {least} to {int.MaxValue}.");
    }

    public InputException Malformed() => Fault($"write it as {Flag}.");

    public InputException Fault(string cause) => new($"{Flag.Name} {Text}: {cause}");

    private ParameterRange Range(string text) =>
        text.Split('=') is [var name, var limits] && limits.Split(':') is [var from, var to]
            ? new(Name(name), Number(from), Number(to))
            : throw Malformed();

    private string Name(string text) => text.Trim() is { Length: > 0 } name ? name : throw Malformed();
}
