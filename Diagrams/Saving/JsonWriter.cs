using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Newtonsoft.Json;

namespace ContinuationKit;

/// <summary>Writes our values through Newtonsoft's writer, so that every number reads back to the same bits.</summary>
/// <param name="text">Where it goes.</param>
[SuppressMessage("Design", "CA1001", Justification = "Newtonsoft's writer holds only the text, which the caller owns.")]
internal sealed class JsonWriter(TextWriter text)
{
    private readonly Layout json = new(text);

    /// <summary>What is written, as a string.</summary>
    public static string Text(Action<JsonWriter> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(new(text));
        return text.ToString();
    }

    public JsonWriter Name(string name)
    {
        json.WritePropertyName(name);
        return this;
    }

    /// <summary>An object. With <paramref name="lines"/>, each of its members has a line of its own.</summary>
    public void Object(Action members, bool lines = false)
    {
        json.WriteStartObject();
        json.Fill(members, lines);
    }

    /// <summary>A list. With <paramref name="lines"/>, each of its items has a line of its own.</summary>
    public void List<T>(IEnumerable<T> items, Action<T> write, bool lines = false) where T : class => List(() =>
    {
        foreach (var item in items)
            write(item);
    }, lines);

    public void Value(string value) => json.WriteValue(value);

    /// <summary>A value that is JSON already.</summary>
    public void Raw(string value) => json.WriteRawValue(value);

    public void Null() => json.WriteNull();

    public void Value(bool value) => json.WriteValue(value);

    public void Value(int value) => json.WriteValue(value);

    /// <summary>JSON has no number that is not finite: those are the strings "NaN", "Infinity" and "-Infinity".</summary>
    public void Value(double value) => json.WriteValue(value);

    public void Value(IReadOnlyList<double> values) => List(() =>
    {
        for (int i = 0; i < values.Count; i++)
            Value(values[i]);
    }, lines: false);

    public void Value(Complex[] values) => List(() =>
    {
        foreach (var value in values)
            Value(new[] { value.Real, value.Imaginary });
    }, lines: false);

    public void Value(NamedValues values) => Object(() =>
    {
        for (int i = 0; i < values.Count; i++)
            Name(values.Names[i]).Value(values[i]);
    });

    private void List(Action items, bool lines)
    {
        json.WriteStartArray();
        json.Fill(items, lines);
    }

    /// <summary>Breaks lines only where it is asked to: Newtonsoft's own layout gives each number a line.</summary>
    private sealed class Layout : JsonTextWriter
    {
        private readonly TextWriter text;
        private int depth;
        private bool isBroken;

        public Layout(TextWriter text) : base(text) => (this.text, Formatting) = (text, Formatting.Indented);

        /// <summary>Writes the content of the object or list that was just opened, and closes it.</summary>
        public void Fill(Action content, bool lines)
        {
            var (outerDepth, wasBroken) = (depth, isBroken);
            (depth, isBroken) = (lines ? depth + 1 : depth, lines);
            content();
            depth = outerDepth;
            WriteEnd();
            isBroken = wasBroken;
        }

        protected override void WriteValueDelimiter() => text.Write(isBroken ? "," : ", ");

        protected override void WriteIndent()
        {
            if (isBroken)
                text.Write("\n" + new string(' ', 2 * depth));
        }
    }
}
