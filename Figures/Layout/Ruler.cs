using OxyPlot;
using OxyPlot.Axes;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>An axis as it is printed: ticks, their labels and a title, along one side of a box.</summary>
/// <param name="Side">Bottom, left or right.</param>
/// <param name="Scale">Its limits.</param>
/// <param name="Title">What it measures.</param>
/// <param name="Length">Roughly how long it is, which sets the number of ticks.</param>
internal sealed record Ruler(AxisPosition Side, AxisScale Scale, Lettering Title, double Length)
{
    /// <summary>The size of its numbers, which is smaller on an inset. All its measures shrink with them.</summary>
    public double TextSize { get; init; } = Size;

    public Ticks Ticks => Ticks.Of(Scale, Length / Shrinkage, Side == AxisPosition.Bottom);

    /// <summary>How far it reaches out from its box.</summary>
    public double Depth =>
        Shrinkage * (LabelDepth(Ticks) + (Ticks.Title(Title).IsEmpty ? 0 : TitleHeight) + Title.Excess(TitleSize));

    /// <summary>How far the last label of a horizontal ruler reaches past its end.</summary>
    public double Overhang => Ticks.Major is [.., var last]
        ? Math.Max(last.Label.Width(TextSize) / 2 - (1 - Scale.Share(last.Value)) * Length / 2, 0)
        : 0;

    private double Shrinkage => TextSize / Size;

    /// <summary>The ticks that are drawn, which are fewer if the box turns out shorter than was thought.</summary>
    public Ticks TicksAlong(OxyRect box) =>
        (this with { Length = Math.Min(Length, Side == AxisPosition.Bottom ? box.Width : box.Height) }).Ticks;

    public void Draw(IRenderContext context, OxyRect box)
    {
        bool horizontal = Side == AxisPosition.Bottom;
        var ticks = TicksAlong(box);
        ScreenPoint At(double share, double outward) => Side switch
        {
            AxisPosition.Bottom => new(box.Left + share * box.Width, box.Bottom + Shrinkage * outward),
            AxisPosition.Left => new(box.Left - Shrinkage * outward, box.Bottom - share * box.Height),
            _ => new(box.Right + Shrinkage * outward, box.Bottom - share * box.Height),
        };

        var marks = ticks.Major.Select(tick => (Share: Scale.Share(tick.Value), Length: MajorTick)).ToList();
        marks.AddRange([.. ticks.Minor.Select(Scale.Share).Where(share => marks.All(mark => Math.Abs(mark.Share - share) > 1e-6))
            .Select(share => (share, MinorTick))]);
        foreach (var (share, length) in marks)
            context.Draw([At(share, 0), At(share, length)], new Pen(Palette.Black, FrameWidth));
        foreach (var (value, label) in ticks.Major)
        {
            var (drop, alignment) = Side switch
            {
                AxisPosition.Bottom => (Cap + Rise(ticks), HorizontalAlignment.Center),
                AxisPosition.Left => (Cap / 2, HorizontalAlignment.Right),
                _ => (Cap / 2, HorizontalAlignment.Left),
            };
            var place = At(Scale.Share(value), TickRoom) + new ScreenVector(0, Shrinkage * drop);
            context.Draw(new Inscription(label, place, alignment) { Size = TextSize });
        }

        // Both vertical titles read upwards, so the left one has its feet towards the box and the right one its head.
        var title = ticks.Title(Title);
        double baseline = LabelDepth(ticks) + (Side == AxisPosition.Left
            ? 6.3 + title.Excess(TitleSize) - title.Headroom(TitleSize)
            : 10.5 + title.Headroom(TitleSize));
        context.Draw(new Inscription(title, At(0.5, baseline), HorizontalAlignment.Center)
        {
            Size = title.SizeWithin(horizontal ? box.Width : box.Height, Shrinkage * TitleSize),
            Angle = horizontal ? 0 : -90,
        });
    }

    private static double Rise(Ticks ticks) => ticks.Major.Any(tick => tick.Label.Parts.Count > 1) ? 1.5 : 0;

    private double LabelDepth(Ticks ticks) =>
        TickRoom + (Side == AxisPosition.Bottom ? Cap + Rise(ticks) + 0.5 : ticks.LabelWidth);
}
