using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// Writes JSON in which every number reads back to the same bits. It stands in for a library's writer, whose loading
/// would be a tenth of a short run.
/// </summary>
/// <param name="text">Where it goes.</param>
internal sealed class JsonWriter(TextWriter text)
{
    private int depth;
    private bool isFirst = true, isAfterName, isBroken;

    public JsonWriter Name(string name)
    {
        Value(name);
        text.Write(": ");
        isAfterName = true;
        return this;
    }

    /// <summary>An object. With <paramref name="lines"/>, each of its members has a line of its own.</summary>
    public void Object(Action members, bool lines = false) => Nest('{', members, '}', lines);

    /// <summary>A list. With <paramref name="lines"/>, each of its items has a line of its own.</summary>
    public void List<T>(IEnumerable<T> items, Action<T> write, bool lines = false) where T : class => Nest('[', () =>
    {
        foreach (var item in items)
            write(item);
    }, ']', lines);

    public void Value(string value)
    {
        Literal("\"");
        foreach (char c in value)
        {
            if (c is '"' or '\\')
                text.Write('\\');
            if (c == '\n')
                text.Write("\\n");
            else if (c < ' ' || char.IsSurrogate(c))
                text.Write("\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                text.Write(c);
        }
        text.Write('"');
    }

    public void Null() => Literal("null");

    public void Value(bool value) => Literal(value ? "true" : "false");

    public void Value(int value) => Literal(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>JSON has no number that is not finite: those are the strings "NaN", "Infinity" and "-Infinity".</summary>
    public void Value(double value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
        {
            Value(digits[..length].ToString());
            return;
        }
        Literal(digits[..length]);

        // Readers take a bare -0 for the integer 0.
        if (!digits[..length].Contains('.') && !digits[..length].Contains('E'))
            text.Write(".0");
    }

    public void Value(IReadOnlyList<double> values) => Nest('[', () =>
    {
        for (int i = 0; i < values.Count; i++)
            Value(values[i]);
    }, ']', lines: false);

    public void Value(Complex[] values) => Nest('[', () =>
    {
        foreach (var value in values)
            Value(new[] { value.Real, value.Imaginary });
    }, ']', lines: false);

    public void Value(NamedValues values) => Object(() =>
    {
        for (int i = 0; i < values.Count; i++)
            Name(values.Names[i]).Value(values[i]);
    });

    private void Nest(char open, Action content, char close, bool lines)
    {
        Literal([open]);
        bool wasBroken = isBroken;
        (isFirst, isBroken) = (true, lines);
        depth += lines ? 1 : 0;
        content();
        depth -= lines ? 1 : 0;
        if (lines && !isFirst)
            NewLine();
        text.Write(close);
        (isFirst, isBroken) = (false, wasBroken);
    }

    private void Literal(ReadOnlySpan<char> literal)
    {
        if (!isAfterName && !isFirst)
            text.Write(isBroken ? "," : ", ");
        if (!isAfterName && isBroken)
            NewLine();
        (isFirst, isAfterName) = (false, false);
        text.Write(literal);
    }

    private void NewLine()
    {
        text.Write('\n');
        text.Write(new string(' ', 2 * depth));
    }
}
