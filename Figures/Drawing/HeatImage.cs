using OxyPlot;

namespace ContinuationKit;

/// <summary>The heat map of a panel as a PNG, with as many pixels as the figure's resolution asks for.</summary>
internal static class HeatImage
{
    // Enough for a page at 600 dpi.
    private const double MostPixels = 16e6;

    private const int Colours = 1024;

    /// <summary>The pixels across and down a box, at so many in a unit of the layout.</summary>
    public static (int Width, int Height) Pixels(OxyRect box, double resolution)
    {
        resolution = Math.Min(resolution, Math.Sqrt(MostPixels / (box.Width * box.Height)));
        return (Math.Max((int)Math.Round(box.Width * resolution), 1), Math.Max((int)Math.Round(box.Height * resolution), 1));
    }

    public static byte[] Of(PanelPlan plan, AxisScale x, AxisScale y, OxyRect frame, double resolution)
    {
        var (scene, bar) = (plan.Panel.Scene, plan.ColourBar!.Scale);
        var heat = scene.HeatDetail?.Value ?? new(scene.Heat!);
        var (width, height) = Pixels(frame, resolution);
        static double Share(Extent span, double value) => (value - span.Low) / span.Length;
        double[] across = [.. Enumerable.Range(0, width).Select(i => Share(scene.X.Span!.Value, x.Value((i + 0.5) / width)))];
        OxyColor[] ramp = [.. Enumerable.Range(0, Colours + 1).Select(k => Palette.Ramp(scene.Ramp, (double)k / Colours))];
        return Png.Encode(width, height, null, (j, row) =>
        {
            double up = Share(scene.Y.Span!.Value, y.Value(1 - (j + 0.5) / height));
            for (int i = 0; i < width; i++)
            {
                double value = heat.At(across[i], up);
                var pixel = double.IsFinite(value)
                    ? ramp[(int)(Math.Clamp(bar.Share(value), 0, 1) * Colours + 0.5)]
                    : Palette.White;
                (row[3 * i], row[3 * i + 1], row[3 * i + 2]) = (pixel.R, pixel.G, pixel.B);
            }
        });
    }
}
