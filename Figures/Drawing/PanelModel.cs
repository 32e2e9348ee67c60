using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ContinuationKit;

/// <summary>Turns a panel into OxyPlot's axes, series and annotations.</summary>
internal static class PanelModel
{
    public static PlotModel Of(PanelLayout layout)
    {
        var (plan, cell, frame) = (layout.Plan, layout.Cell, layout.Frame);
        var model = new PlotModel
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            DefaultFontSize = Typography.Size,
            Padding = new(0),
            PlotMargins = new(frame.Left - cell.Left, frame.Top - cell.Top, cell.Right - frame.Right, cell.Bottom - frame.Bottom),
            PlotAreaBorderThickness = new(Typography.FrameWidth),
            EdgeRenderingMode = Marks.Exact,
        };
        model.Axes.Add(AxisOf(plan.X));
        model.Axes.Add(AxisOf(plan.Y));
        if (plan.ColourBar is not null)
            model.Annotations.Add(new ColourAnnotation(layout));
        foreach (var shade in plan.Panel.Scene.Areas)
            model.Annotations.Add(new ShadeAnnotation(shade));
        if (plan.Panel.Scene.Cloud is { } cloud)
            model.Annotations.Add(new CloudAnnotation(cloud));
        foreach (var stroke in layout.Strokes.OrderBy(stroke => stroke.Layer))
            model.Series.Add(SeriesOf(stroke, layout));
        foreach (var head in layout.Arrowheads)
            model.Series.Add(new DotSeries(head.Marker, [head]));
        foreach (var dots in plan.Dots.GroupBy(dot => (dot.Marker, dot.Label is null)))
            model.Series.Add(new DotSeries(dots.Key.Marker, dots));
        if (layout.Insets.Count + layout.Arrows.Count + layout.Notes.Count > 0)
            model.Annotations.Add(new NoteAnnotation(layout));
        model.Annotations.Add(new TextAnnotations(layout));
        plan.Panel.Adjust?.Invoke(model);
        return model;
    }

    /// <summary>Draws every panel of a page.</summary>
    public static void Draw(PageLayout page, Canvas canvas)
    {
        canvas.Resolution = page.Resolution;
        canvas.Draw(Captions.Title(page));
        page.Key?.Draw(canvas, page.KeyBox);
        foreach (var layout in page.Panels)
            Draw(layout, canvas, layout.Cell);
    }

    public static void Draw(PanelLayout layout, IRenderContext context, OxyRect cell)
    {
        var model = Of(layout);
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(context, cell);

        // OxyPlot catches what goes wrong, and would print it into the figure.
        if (model.GetLastPlotException() is { } failure)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
    }

    private static Axis AxisOf(Ruler ruler)
    {
        Axis axis = ruler.Scale.Log ? new RuledLogarithmicAxis(ruler) : new RuledLinearAxis(ruler);
        (axis.Position, axis.Title) = (ruler.Side, ruler.Title.ToString());
        (axis.Minimum, axis.Maximum) = (ruler.Scale.Low, ruler.Scale.High);
        return axis;
    }

    private static LineSeries SeriesOf(PlacedStroke stroke, PanelLayout layout)
    {
        var series = new LineSeries
        {
            Title = stroke.Source.Name?.ToString(),
            Color = stroke.Pen.Colour,
            StrokeThickness = stroke.Pen.Width,
            LineStyle = LineStyle.Solid,
            Dashes = Marks.RelativeDashes(stroke.Pen),
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0,
            EdgeRenderingMode = Marks.Exact,
        };
        series.Points.AddRange(stroke.Points.Select(layout.Read));
        return series;
    }

    // The ruler follows the axis, whose limits and title the user may have changed.
    private static void Draw(Ruler ruler, Axis axis, IRenderContext context, int pass)
    {
        var title = axis.Title == ruler.Title.ToString() ? ruler.Title : Notation.Parse(axis.Title ?? "");
        var scale = ruler.Scale with { Low = axis.ActualMinimum, High = axis.ActualMaximum };
        if (pass == 1)
            (ruler with { Scale = scale, Title = title }).Draw(context, axis.PlotModel.PlotArea);
    }

    private sealed class RuledLinearAxis(Ruler ruler) : LinearAxis
    {
        public override void Render(IRenderContext rc, int pass) => Draw(ruler, this, rc, pass);
    }

    private sealed class RuledLogarithmicAxis(Ruler ruler) : LogarithmicAxis
    {
        public override void Render(IRenderContext rc, int pass) => Draw(ruler, this, rc, pass);
    }

    // Unlike OxyPlot's own markers, one that lies on the frame is drawn whole.
    private sealed class DotSeries : ScatterSeries
    {
        private readonly Marker marker;

        public DotSeries(Marker marker, IEnumerable<Dot> dots)
        {
            (this.marker, Title) = (marker, dots.First().Name?.ToString());
            Points.AddRange(dots.Select(dot => new ScatterPoint(dot.At.X, dot.At.Y, tag: dot.Label?.ToString())));
        }

        public override OxyRect GetClippingRect() => PlotModel.PlotBounds;

        public override void Render(IRenderContext rc)
        {
            foreach (var centre in Points.Select(point => Transform(new DataPoint(point.X, point.Y))))
                if (PlotModel.PlotArea.Inflate(0.1, 0.1).Contains(centre))
                    rc.Draw(centre, marker);
        }
    }
}
