using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace ContinuationKit;

/// <summary>
/// An axis of pgfplots. Its coordinates are the data, unless its limits are too close for the five digits with which TeX
/// computes: then they are counted from a round origin, and the labels of the ticks give the true values.
/// </summary>
internal sealed class TexAxis
{
    // The length of an axis, over the size of its limits, at which TeX still places a point within a thousandth of it.
    private const double Narrowest = 0.02;

    // The same for a logarithmic axis, in logarithms of at least 4. On a narrower one, the way from 1 is too long for TeX.
    private const double NarrowestLog = 0.06;

    private readonly Ruler ruler;
    private readonly AxisScale scale;
    private readonly Ticks ticks;
    private readonly double length;
    private readonly double? origin;

    public TexAxis(Ruler ruler, OxyRect box)
    {
        (this.ruler, scale, ticks) = (ruler, ruler.Scale, ruler.TicksAlong(box));
        length = ruler.Side == AxisPosition.Bottom ? box.Width : box.Height;
        var (low, high) = scale.Log ? (Math.Log(scale.Low), Math.Log(scale.High)) : (scale.Low, scale.High);
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low < (scale.Log ? NarrowestLog * Math.Max(size, 4) : Narrowest * size))
            origin = ticks.Major is [var first, ..] ? first.Value : scale.Low;
    }

    public string Low => At(0);

    public string High => At(1);

    private bool IsLog => scale.Log && origin is null;

    private string Name => ruler.Side == AxisPosition.Bottom ? "x" : "y";

    /// <summary>The coordinate at a share of the axis, to a millionth of its length or less.</summary>
    public string At(double share)
    {
        static double Decade(double number) => Math.Floor(Math.Log10(Math.Abs(number)));
        double value = Coordinate(share);
        double digits = IsLog ? 7 : Math.Min(Decade(value) - Decade(Coordinate(1) - Coordinate(0)) + 7, 15);
        return digits >= 1
            ? value.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture).Replace('E', 'e')
            : "0";
    }

    /// <summary>The lines of keys for its limits.</summary>
    public string Limits() => $"{Name}min={Low}, {Name}max={High}," + (IsLog ? $" {Name}mode=log," : "");

    /// <summary>Those for its title and its ticks.</summary>
    public IEnumerable<string> Keys(TexStyles styles)
    {
        string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => At(scale.Share(value))));
        if (origin is { } zero)
            yield return $"% TeX computes with few digits, so each value v on this axis is written as "
                + (scale.Log ? $"ln(v / {zero.Show(15)})." : $"v {(zero < 0 ? '+' : '-')} {Math.Abs(zero).Show(15)}.");
        if (ticks.Title(ruler.Title) is { IsEmpty: false } title)
        {
            double size = title.SizeWithin(length, Typography.TitleSize);
            yield return $"{Name}label={{{TexLettering.Of(title)}}},"
                + (size < Typography.TitleSize ? $" {Name}label style={{{styles.Font(size)}}}," : "");
        }
        yield return ticks.Major.Count == 0
            ? $"{Name}tick=\\empty,"
            : $"{Name}tick={{{List(ticks.Major.Select(tick => tick.Value))}}},";
        if (ticks.Minor.Count > 0)
            yield return $"minor {Name}tick={{{List(ticks.Minor.Except(ticks.Major.Select(tick => tick.Value)))}}},";
        if (ticks.Major.Count == 0)
            yield break;
        if (scale.Log || origin is not null || scale.Categories is not null)
        {
            yield return $"{Name}ticklabels={{{string.Join(", ", ticks.Major.Select(tick => $"{{{Label(tick.Label)}}}"))}}},";
            yield break;
        }

        // Where it can, pgfplots writes the numbers, so that they stay true when the author moves a tick.
        int decimals = ticks.Major[0].Label.ToString().Split('.') is [_, var fraction] ? fraction.Length : 0;
        yield return $"{Name}ticklabel style={{/pgf/number format/precision={decimals}}},";
        if (ticks.Exponent != 0)
            yield return $"scaled {Name} ticks=base 10:{(-(double)ticks.Exponent).Show()}, "
                + $"{Name}tick scale label code/.code={{}},";
    }

    private string Label(Lettering label) =>
        TexLettering.Of(scale.Categories is null && label.Parts is [TextRun number] ? Notation.Signs(number.Text) : label);

    private double Coordinate(double share) => origin is not { } zero ? scale.Value(share)
        : scale.Log ? Math.Log(scale.Value(share) / zero)
        : scale.Low - zero + share * (scale.High - scale.Low);
}
