using System.Text;
using OxyPlot;

namespace ContinuationKit;

/// <summary>What a rule changes of a point's label: whether it has one, what that says, and on which side.</summary>
internal sealed class LabelChange
{
    private static readonly string[] Fields = ["label", "n", "x", "y"];

    private readonly bool? isShown;
    private readonly string? template;
    private readonly int digits;
    private readonly double? side;

    public LabelChange(bool? label, string? text, int? digits, string? side)
    {
        (isShown, template) = (label ?? (text is null ? null : text.Length > 0), text);
        this.digits = (int)(StyleText.Within(digits, 1, 15, "the number of digits") ?? 4);
        if (digits is not null && text is null)
            throw new InputException("digits are for the <x> and <y> of a text, and there is no text.");
        if (side is not null && StyleWords.Among(StyleWords.Places, side, "side") is var (across, down))
            this.side = double.RadiansToDegrees(Math.Atan2(0.5 - down, across - 0.5));
        if (text is not null)
            Filled(text, "H1", new(1, 1));
    }

    public bool HasText => template is not null;

    public Dot Of(Dot dot, StyledPanel panel)
    {
        // An orbit has a marker at each extreme, and a label at one.
        var text = dot.Label ?? dot.SpareLabel;
        if (template is not null && dot.At.IsFinite() && (text is not null || dot.Subject.Label is null))
            text = Filled(template, dot.Subject.Label ?? "", dot.At);
        bool shows = isShown ?? dot.Label is not null;
        return dot with
        {
            Label = shows ? text : null,
            SpareLabel = shows ? null : text,
            LabelSide = side ?? dot.LabelSide,
            LabelOrigin = isShown == true ? panel.Step.Origin : dot.LabelOrigin,
        };
    }

    private Lettering Filled(string text, string label, DataPoint at)
    {
        var filled = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            int close = text[i] == '<' ? text.IndexOf('>', i) : -1;
            string field = close < 0 ? "" : text[(i + 1)..close];
            bool isMathematics = field.Length > 0 && StyleText.IsMathematics(text, i);
            if (!Fields.Contains(field))
            {
                if (field.Length > 0 && field.All(char.IsAsciiLetter) && !isMathematics)
                    throw InputException.Unknown("field", field, Fields, "A label may hold <label>, <n>, <x> and <y>.");
                filled.Append(text[i]);
                continue;
            }
            filled.Append(field switch
            {
                "label" => label.Replace("$", @"\$", StringComparison.Ordinal),
                "n" => label[label.TrimEnd("0123456789".ToCharArray()).Length..],
                _ => Number(field == "x" ? at.X : at.Y, isMathematics),
            });
            i = close;
        }
        return StyleText.Lettering(filled.ToString());
    }

    private string Number(double value, bool isMathematics)
    {
        if (value.Show(digits).Split('e') is not [var mantissa, var exponent])
            return Notation.Minus(value.Show(digits));
        string power = $"{mantissa}×10^{{{StyleText.Number(exponent)!.Value.Show()}}}";
        return isMathematics ? $"{{{power}}}" : $"${power}$";
    }
}
