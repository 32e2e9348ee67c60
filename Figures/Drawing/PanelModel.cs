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
        foreach (var shade in plan.Panel.Scene.Shades.Concat(plan.Panel.Scene.Bands.Select(band => band.AsShade())))
            model.Annotations.Add(new ShadeAnnotation(shade));
        if (plan.Panel.Scene.Cloud is { } cloud)
            model.Annotations.Add(new CloudAnnotation(cloud));
        foreach (var stroke in layout.Strokes.OrderBy(Layer))
            model.Series.Add(SeriesOf(stroke, layout));
        foreach (var head in layout.Strokes.Where(line => line.Source.HasArrow).Take(1).Select(line => HeadOf(line, layout)))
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
        canvas.Draw(TitleOf(page));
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

    /// <summary>What stands above all the panels.</summary>
    public static Inscription TitleOf(PageLayout page) => new(page.Title,
        new(page.Bounds.Center.X, Typography.Border + 8 + page.Title.Headroom(Typography.TitleSize)), HorizontalAlignment.Center)
    {
        Size = page.Title.SizeWithin(page.Bounds.Width - 2 * Typography.Border, Typography.TitleSize),
    };

    /// <summary>Where a stable and an unstable line coincide, the solid one shows. An overlay lies on both.</summary>
    public static int Layer(PlacedStroke stroke) => stroke.Pen == Palette.Guide || stroke.Source.Note is not null ? 0
        : stroke.Source.IsOverlay ? 3 : stroke.Pen.Dashes is null ? 2 : 1;

    /// <summary>An arrowhead on the straightest early part of a line, where a winding one is not yet crowded.</summary>
    public static Dot HeadOf(PlacedStroke stroke, PanelLayout layout)
    {
        var early = Polyline.Walk(stroke.Points, 2).Take(120).ToList();
        int i = Enumerable.Range(early.Count / 4, early.Count - early.Count / 4).MaxBy(k => Math.Round(Chord(k).Length));
        ScreenVector Chord(int k) => early[Math.Min(k + 3, early.Count - 1)] - early[Math.Max(k - 3, 0)];
        double turn = double.RadiansToDegrees(Math.Atan2(Chord(i).X, -Chord(i).Y));
        var head = new Marker(3, turn, 2, stroke.Pen.Colour, stroke.Pen.Colour) { Slenderness = 1.5 };
        return new(layout.Read(early[i]), head);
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
