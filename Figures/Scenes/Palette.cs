using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// The colours are Okabe and Ito's, for colour-blind readers. None carries a meaning alone, so grey print loses nothing.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Black = OxyColors.Black, White = OxyColors.White, Grey = OxyColor.FromRgb(128, 128, 128);
    public static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178), Vermilion = OxyColor.FromRgb(213, 94, 0);
    public static readonly OxyColor Green = OxyColor.FromRgb(0, 158, 115), Purple = OxyColor.FromRgb(204, 121, 167);
    public static readonly OxyColor Orange = OxyColor.FromRgb(230, 159, 0), Sky = OxyColor.FromRgb(86, 180, 233);
    public static readonly OxyColor StableRegion = OxyColor.FromRgb(206, 222, 235);

    public static readonly double[] Dashed = [3.6, 2.2], Dotted = [1, 1.5], DashDot = [5, 1.6, 1, 1.6], LongDashed = [8, 2];
    public static readonly double[] DashDotDot = [5, 1.4, 1, 1.4, 1, 1.4], ShortDashed = [2, 1.3], LongShort = [8, 1.6, 2.5, 1.6];
    public static readonly double[] DashDashDot = [3, 1, 3, 1, 1, 1];

    /// <summary>A line of reference, such as the imaginary axis.</summary>
    public static readonly Pen Guide = new(Grey, 0.4);

    /// <summary>The line from a label or a number to what it names.</summary>
    public static readonly Pen Leader = new(Black, Typography.Hairline);

    private static readonly Pen[] Cycle =
    [
        new(Blue, 1), new(Vermilion, 1, Dashed), new(Black, 0.8, DashDot), new(Green, 1, Dotted), new(Purple, 1, LongDashed),
        new(Orange, 1, DashDotDot),
    ];

    private static readonly Pen[] Overlays =
        [new(Vermilion, 0.8, DashDot), new(Green, 0.8, LongDashed), new(Purple, 0.8, DashDotDot), new(Orange, 0.8, ShortDashed)];

    /// <summary>The colours that are no greys, by the names that styles and TeX give them.</summary>
    public static readonly (string Name, OxyColor Colour)[] Hues =
        [("blue", Blue), ("vermilion", Vermilion), ("green", Green), ("purple", Purple), ("orange", Orange), ("sky", Sky)];

    // Dark violet through teal to yellow: the lightness rises all the way.
    public static readonly IReadOnlyList<OxyColor> RampStops =
        Array.ConvertAll([0xFF3B0F56, 0xFF3F4788, 0xFF2B788E, 0xFF25A585, 0xFF7ECF55, 0xFFF2DB2E], OxyColor.FromUInt32);

    // Light enough for lines to show on them. The first five differ in lightness, as well as in hue.
    private static readonly uint[] Tints =
    [
        0xFFCEDEEB, 0xFFFCEEAE, 0xFFA5D0B5, 0xFFF3C4A8, 0xFFBCACD8, 0xFFE4F3D6, 0xFFEBC58F, 0xFFF7DDEC, 0xFF9FCBE3, 0xFFD6D29A,
    ];

    private static readonly uint[] Neutrals = [0xFFF8F8F8, 0xFFE6E6E6, 0xFFD9D2C7, 0xFFC4C4C4];

    /// <summary>How many curves <see cref="Nth"/> tells apart.</summary>
    public static int Count => Cycle.Length;

    /// <summary>The pen of one among several curves of equal rank.</summary>
    public static Pen Nth(int index) => Cycle[index % Cycle.Length];

    /// <summary>The colour of one among so many scenes in one frame. Black is left to their key.</summary>
    public static OxyColor Layer(int index, int count) =>
        count <= Hues.Length ? Hues[index].Colour : Ramp(0.9 * index / (count - 1));

    /// <summary>The shade of one among several regions.</summary>
    public static OxyColor Tint(int index) => OxyColor.FromUInt32(Tints[index % Tints.Length]);

    /// <summary>The same, for regions that hold nothing.</summary>
    public static OxyColor Neutral(int index) => OxyColor.FromUInt32(Neutrals[index % Neutrals.Length]);

    /// <summary>All the neutral shades if this is one, and else all the tints.</summary>
    public static IEnumerable<OxyColor> ShadesLike(OxyColor shade) =>
        (Neutrals.Contains(shade.ToUint()) ? Neutrals : Tints).Select(OxyColor.FromUInt32);

    /// <summary>The pen of a line of less account: thinner and lighter, with the same dashes.</summary>
    public static Pen Pale(Pen pen) => new(OxyColor.Interpolate(pen.Colour, White, 0.45), 0.48 * pen.Width, pen.Dashes);

    /// <summary>The pen of a curve that is laid over a figure.</summary>
    public static Pen OverlaidCurve(int index) => Overlays[index % Overlays.Length];

    /// <summary>The marker of points that are laid over a figure: hollow, so that the curve shows through.</summary>
    public static Marker OverlaidPoints(int index)
    {
        var (corners, turn) = (index % 4) switch { 0 => (0, 0), 1 => (3, 0), 2 => (4, 45), _ => (4, 0) };
        return new(corners, turn, 2.2, OxyColors.Transparent, OverlaidCurve(index).Colour);
    }

    /// <summary>The colour at a share of the usual colour bar.</summary>
    public static OxyColor Ramp(double share) => Ramp(RampStops, share);

    /// <summary>The colour at a share of a bar that has these colours at even steps.</summary>
    public static OxyColor Ramp(IReadOnlyList<OxyColor> stops, double share)
    {
        double place = Math.Clamp(share, 0, 1) * (stops.Count - 1);
        int stop = Math.Min((int)place, stops.Count - 2);
        return OxyColor.Interpolate(stops[stop], stops[stop + 1], place - stop);
    }
}
