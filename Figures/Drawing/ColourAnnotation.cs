using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>A panel's colour bar, and its heat map if it has one.</summary>
internal sealed class ColourAnnotation : Annotation
{
    // The units of a surface that the user brought are mostly pixels, of which a fine screen has two.
    private const double ForeignResolution = 2;

    private readonly PanelLayout layout;

    public ColourAnnotation(PanelLayout layout) => (this.layout, Layer) = (layout, AnnotationLayer.BelowAxes);

    public override OxyRect GetClippingRect() => PlotModel.PlotBounds;

    public override void Render(IRenderContext rc)
    {
        var (frame, ruler, ramp) = (PlotModel.PlotArea, layout.Plan.ColourBar!, layout.Plan.Panel.Scene.Ramp);
        double resolution = (rc as Canvas)?.Resolution ?? ForeignResolution;
        if (layout.Plan.Panel.Scene.Heat is not null)
        {
            static AxisScale Now(Ruler ruler, Axis axis) =>
                ruler.Scale with { Low = axis.ActualMinimum, High = axis.ActualMaximum };
            var png = HeatImage.Of(layout.Plan, Now(layout.Plan.X, XAxis!), Now(layout.Plan.Y, YAxis!), frame, resolution);
            Paint(rc, png, frame);
        }
        if (layout.Plan.IsInset)
            return;
        var bar = new OxyRect(frame.Right + ColourBarGap, frame.Top, ColourBarWidth, frame.Height);
        var (width, height) = HeatImage.Pixels(bar, resolution);
        Paint(rc, Png.Encode(width, height, null, (j, row) =>
        {
            var pixel = Palette.Ramp(ramp, 1 - (j + 0.5) / height);
            for (int i = 0; i < width; i++)
                (row[3 * i], row[3 * i + 1], row[3 * i + 2]) = (pixel.R, pixel.G, pixel.B);
        }), bar);
        rc.DrawRectangle(bar, OxyColors.Undefined, Palette.Black, FrameWidth, Marks.Exact);
        ruler.Draw(rc, bar);
    }

    private static void Paint(IRenderContext context, byte[] png, OxyRect box)
    {
        var image = new OxyImage(png);
        context.DrawImage(image, 0, 0, image.Width, image.Height, box.Left, box.Top, box.Width, box.Height, 1, true);
    }
}
