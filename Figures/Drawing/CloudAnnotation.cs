using OxyPlot;
using OxyPlot.Annotations;

namespace ContinuationKit;

/// <summary>A cloud of points, as one path of tiny squares. Points that fall on the same place are drawn once.</summary>
internal sealed class CloudAnnotation : Annotation
{
    // In points of print: finer than any line, and still above what a press drops.
    public const double Side = 0.5;

    private const double Half = Side / 2;

    private readonly Cloud cloud;

    public CloudAnnotation(Cloud cloud) => (this.cloud, Layer) = (cloud, AnnotationLayer.BelowAxes);

    /// <summary>Those in a frame that can be told apart.</summary>
    public static IEnumerable<ScreenPoint> Thinned(IEnumerable<ScreenPoint> points, OxyRect frame) => points
        .Where(at => frame.Inflate(Half, Half).Contains(at)).DistinctBy(at => (Math.Round(at.X / Half), Math.Round(at.Y / Half)));

    public override void Render(IRenderContext rc)
    {
        static IList<ScreenPoint> Square(ScreenPoint at) =>
            [new(at.X - Half, at.Y - Half), new(at.X + Half, at.Y - Half), new(at.X + Half, at.Y + Half),
                new(at.X - Half, at.Y + Half)];

        var places = Thinned(cloud.Points.Select(Transform), PlotModel.PlotArea);
        rc.DrawPolygons([.. places.Select(Square)], cloud.Colour, OxyColors.Undefined, 0, Marks.Exact);
    }
}
