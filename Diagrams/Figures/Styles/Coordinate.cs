namespace ContinuationKit;

/// <summary>A place along one axis: a value, a share of the frame, or that of a special point.</summary>
internal sealed record Coordinate(double Value, bool IsShare = false, string? Label = null)
{
    public static Coordinate Of(double value) =>
        double.IsFinite(value) ? new(value) : throw new InputException($"{value.Show()} is no place. Give a finite number.");

    public static Coordinate Read(string text)
    {
        text = text.Trim();
        if (StyleText.Number(text) is { } value)
            return new(value);
        if (text is [.., '%'] && StyleText.Number(text[..^1]) is { } percent)
            return new(StyleText.Within(percent, 0, 100, "a percentage of the frame")!.Value / 100, IsShare: true);
        if (text.Length > 2 && StyleText.IsQuote(text[0]) && StyleText.QuoteEnd(text, 0) == text.Length)
            return new(0, Label: text[1..^1]);
        return Selector.IsLabel(text) ? new(0, Label: text) : throw new InputException(
            $"{Characters.Quote(text)} is no place. Give a number, a share of the frame such as 25%, or a label such as H1.");
    }

    /// <summary>Its value across or upwards. Null, with a warning, if the panel has no such point.</summary>
    public double? In(StyledPanel panel, bool isAcross)
    {
        if (Label is null)
            return IsShare ? (isAcross ? panel.Scales.Value.X : panel.Scales.Value.Y).Value(Value) : Value;
        if (panel.Find(Label) is { } at && (isAcross ? at.X : at.Y) is var value && double.IsFinite(value))
            return value;
        panel.Warn($"the panel has no point {Label}, so what is placed by it is left out.");
        return null;
    }
}
