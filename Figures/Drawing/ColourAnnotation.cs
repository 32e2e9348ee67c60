using OxyPlot;
using OxyPlot.Annotations;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>A panel's colour bar, and its heat map if it has one.</summary>
internal sealed class ColourAnnotation : Annotation
{
    private readonly PanelLayout layout;

    public ColourAnnotation(PanelLayout layout) => (this.layout, Layer) = (layout, AnnotationLayer.BelowAxes);

    public override OxyRect GetClippingRect() => PlotModel.PlotBounds;

    public override void Render(IRenderContext rc)
    {
        var (frame, ruler, ramp) = (PlotModel.PlotArea, layout.Plan.ColourBar!, layout.Plan.Panel.Scene.Ramp);
        if (layout.Plan.Panel.Scene.Heat is { } heat)
        {
            // Three pixels to the point are 216 dpi, plenty for a smooth field.
            var (width, height) = (Math.Min((int)(3 * frame.Width), 1200), Math.Min((int)(3 * frame.Height), 1200));
            Paint(rc, frame, width, height, (across, down) =>
            {
                var pixel = new ScreenPoint(frame.Left + across * frame.Width, frame.Top + down * frame.Height);
                double value = Interpolate(heat, InverseTransform(pixel));
                return double.IsFinite(value) ? Palette.Ramp(ramp, ruler.Scale.Share(value)) : Palette.White;
            });
        }
        if (layout.Plan.IsInset)
            return;
        var bar = new OxyRect(frame.Right + ColourBarGap, frame.Top, ColourBarWidth, frame.Height);
        Paint(rc, bar, 16, 256, (_, down) => Palette.Ramp(ramp, 1 - down));
        rc.DrawRectangle(bar, OxyColors.Undefined, Palette.Black, FrameWidth, Marks.Exact);
        ruler.Draw(rc, bar);
    }

    private static void Paint(IRenderContext context, OxyRect box, int width, int height, Func<double, double, OxyColor> colour)
    {
        var image = new OxyImage(Png.Encode(width, height, null, (j, row) =>
        {
            for (int i = 0; i < width; i++)
            {
                var pixel = colour((i + 0.5) / width, (j + 0.5) / height);
                (row[3 * i], row[3 * i + 1], row[3 * i + 2]) = (pixel.R, pixel.G, pixel.B);
            }
        }));
        context.DrawImage(image, 0, 0, width, height, box.Left, box.Top, box.Width, box.Height, 1, true);
    }

    private double Interpolate(double[,] heat, DataPoint at)
    {
        var (xs, ys) = (layout.Plan.Panel.Scene.X.Span!.Value, layout.Plan.Panel.Scene.Y.Span!.Value);
        if (!xs.Contains(at.X) || !ys.Contains(at.Y))
            return double.NaN;
        var (x, y) = ((at.X - xs.Low) / xs.Length * heat.GetUpperBound(0), (at.Y - ys.Low) / ys.Length * heat.GetUpperBound(1));
        var (i, j) = (Math.Min((int)x, heat.GetUpperBound(0) - 1), Math.Min((int)y, heat.GetUpperBound(1) - 1));
        double Along(int row) => double.Lerp(heat[i, row], heat[i + 1, row], x - i);
        return double.Lerp(Along(j), Along(j + 1), y - j);
    }
}
