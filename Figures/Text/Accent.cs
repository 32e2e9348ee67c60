using OxyPlot;

namespace ContinuationKit;

/// <summary>An accent of mathematics. It is drawn with lines, so that it needs no font and can span several letters.</summary>
/// <param name="Command">Its name in TeX.</param>
/// <param name="Combining">The character of Unicode that stands for it.</param>
/// <param name="IsWide">Whether it is as wide as what it marks.</param>
internal sealed record Accent(string Command, char Combining, bool IsWide = false)
{
    public static Accent[] All { get; } =
    [
        new("hat", '\u0302'), new("widehat", '\u0302', true), new("tilde", '\u0303'), new("widetilde", '\u0303', true),
        new("bar", '\u0304'), new("overline", '\u0305', true), new("underline", '\u0332', true), new("vec", '\u20D7'),
        new("overrightarrow", '\u20D7', true), new("dot", '\u0307'), new("ddot", '\u0308'), new("check", '\u030C'),
        new("breve", '\u0306'), new("acute", '\u0301'), new("grave", '\u0300'), new("mathring", '\u030A'),
    ];

    public bool IsBelow => Command == "underline";

    /// <summary>Its lines, in units of the font size: x from its middle, and y upwards from its foot.</summary>
    public ScreenPoint[][] Lines(double width)
    {
        const double High = 0.15;
        double half = width / 2;
        static ScreenPoint[] Curve(Func<double, ScreenPoint> at) => [.. Enumerable.Range(-8, 17).Select(k => at(k / 8.0))];

        // A ring narrower than the pen is a dot.
        static ScreenPoint[] Ring(double x, double radius) =>
            Curve(s => new(x + radius * Math.Cos(1.125 * Math.PI * s), 0.02 + radius + radius * Math.Sin(1.125 * Math.PI * s)));
        return Combining switch
        {
            '\u0302' => [[new(-0.85 * half, 0), new(0, High), new(0.85 * half, 0)]],
            '\u030C' => [[new(-0.85 * half, High), new(0, 0), new(0.85 * half, High)]],
            '\u0303' => [Curve(s => new(s * half, 0.06 - 0.05 * Math.Sin(1.1 * Math.PI * s)))],
            '\u0306' => [Curve(s => new(0.8 * s * half, 0.8 * High * s * s))],
            '\u0301' => [[new(-0.05, 0), new(0.1, High)]],
            '\u0300' => [[new(0.05, 0), new(-0.1, High)]],
            '\u0307' => [Ring(0, 0.028)],
            '\u0308' => [Ring(-0.11, 0.028), Ring(0.11, 0.028)],
            '\u030A' => [Ring(0, 0.075)],
            '\u20D7' =>
                [[new(-half, 0.08), new(half, 0.08)], [new(half - 0.1, 0), new(half + 0.02, 0.08), new(half - 0.1, 0.16)]],
            _ => [[new(-half, 0.03), new(half, 0.03)]],
        };
    }
}
