using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace ContinuationKit;

/// <summary>A shaded region. Its polygons are filled as one path: filled one by one, neighbours would show a seam.</summary>
internal sealed class ShadeAnnotation : Annotation
{
    private readonly Shade shade;

    public ShadeAnnotation(Shade shade) => (this.shade, Layer) = (shade, AnnotationLayer.BelowAxes);

    public override void Render(IRenderContext rc)
    {
        // A region goes on past the frame where it has no end, or where a logarithmic axis has no place for it.
        static double Place(double value, Axis axis) => double.IsInfinity(value) || axis.IsLogarithmic() && value <= 0
            ? axis.Transform(value > 0 ? axis.ActualMaximum : axis.ActualMinimum)
                + Math.Sign(axis.Scale) * (value > 0 ? 1e3 : -1e3)
            : axis.Transform(value);

        IList<ScreenPoint> Placed(DataPoint[] polygon) =>
            Array.ConvertAll(polygon, at => new ScreenPoint(Place(at.X, XAxis!), Place(at.Y, YAxis!)));
        rc.DrawPolygons([.. shade.Polygons.Select(Placed)], shade.Colour, OxyColors.Undefined, 0, Marks.Exact);
    }
}
