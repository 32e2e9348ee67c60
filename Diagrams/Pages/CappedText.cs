using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>Collects a text, and stops its writer as soon as it is too long.</summary>
internal sealed class CappedText(int most) : TextWriter(CultureInfo.InvariantCulture)
{
    private readonly StringBuilder text = new();

    public override Encoding Encoding => Encoding.Unicode;

    /// <summary>What is written, or null if that has more than so many characters.</summary>
    public static string? Of(Action<TextWriter> write, int most)
    {
        using var capped = new CappedText(most);
        try
        {
            write(capped);
            return capped.text.ToString();
        }
        catch (OverflowException) when (capped.text.Length > most)
        {
            return null;
        }
    }

    public override void Write(char value) => Require(text.Append(value));

    public override void Write(string? value) => Require(text.Append(value));

    private void Require(StringBuilder written)
    {
        if (written.Length > most)
            throw new OverflowException();
    }
}
