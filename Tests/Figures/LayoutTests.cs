using CsCheck;
using OxyPlot;

namespace ContinuationKit.Tests;

public class LayoutTests
{
    private static bool Overlap(OxyRect a, OxyRect b) =>
        a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private static bool Holds(OxyRect outer, OxyRect inner) => outer.Contains(inner.TopLeft) && outer.Contains(inner.BottomRight);

    [Test]
    public void Labels_and_the_legend_touch_neither_each_other_nor_a_curve_nor_the_frame() =>
        Gen.Select(Gen.Double[0.5, 9], Gen.Double[0, 1].Array[1, 12]).ForAll((frequency, places) =>
        {
            DataPoint At(double x) => new(x, Math.Sin(frequency * x));
            var scene = new Scene(new("x") { Span = new(0, 1) }, new("y"))
            {
                Strokes = [new([.. Enumerable.Range(0, 201).Select(i => At(i / 200.0))], Palette.Nth(0), "a sine")],
                Dots = [.. places.Select((x, i) => new Dot(At(x), Palette.OverlaidPoints(0), $"H{i + 1}"))],
            };
            var layout = new Figure(scene, null).Layout().Panels[0];
            Assert.That(layout.Labels, Is.Not.Empty);
            Assert.That(layout.Labels.All(label => Holds(layout.Frame, label.Box)));
            OxyRect[] boxes = [.. layout.Labels.Select(label => label.Box), layout.Legend!.Value.Box];
            foreach (var box in boxes)
            {
                Assert.That(Holds(layout.Cell, box) && Holds(layout.Frame, box) == Overlap(layout.Frame, box));
                Assert.That(boxes.Count(other => Overlap(box, other)), Is.EqualTo(1));
                Assert.That(layout.Strokes.SelectMany(stroke => Polyline.Clip(stroke.Points, box)), Is.Empty);
                Assert.That(scene.Dots.Where(dot => box.Inflate(1.5, 1.5).Contains(layout.Place(dot.At))), Is.Empty);
            }
        }, draws: 40);

    [Test]
    public void Every_point_of_a_crowd_keeps_its_label_and_those_that_coincide_share_one()
    {
        double[] places = [0, 0.5, 0.5, 0.51, 0.52, 0.53, 0.54, 1];
        var dots = places.Select((x, i) => new Dot(new(x, x), Palette.OverlaidPoints(0), $"F{i}"));
        var scene = new Scene(new("x"), new("y")) { Dots = [.. dots] };
        Assert.That(new Figure(scene, null).Layout().Panels[0].Labels.Select(label => label.Text.ToString()),
            Is.EquivalentTo(new[] { "F0", "F1, F2", "F3", "F4", "F5", "F6", "F7" }));
    }

    [Test]
    public void A_legend_with_no_room_inside_goes_above_and_only_a_free_height_grows()
    {
        var full = new Figure().WithCurve(Enumerable.Range(0, 2000).Select(i => (i / 2000.0, Math.Sin(i / 10.0))), "everywhere");
        var layout = full.Layout().Panels[0];
        Assert.That(layout.Legend!.Value.Box.Bottom, Is.LessThan(layout.Frame.Top));
        Assert.That(full.Size.Height, Is.GreaterThan(64));
        Assert.That(full.With(new() { Size = FigureSize.SingleColumn }).Size, Is.EqualTo(new FigureSize(85, 64)));
    }

    [Test]
    public void Panels_are_lettered_by_rows_and_their_frames_are_in_line()
    {
        var panels = Figure.Panels(ClosedForms.Fold().Plot(), ClosedForms.Chart().Plot(), ClosedForms.Fold(3e4).Plot(),
            ClosedForms.Bautin().Plot())
            .Layout().Panels;
        Assert.That(panels.Select(panel => panel.Plan.Letter), Is.EqualTo(new[] { "(a)", "(b)", "(c)", "(d)" }));
        Assert.That((panels[0].Frame.Left, panels[0].Frame.Top), Is.EqualTo((panels[2].Frame.Left, panels[1].Frame.Top)));
        Assert.That(panels[2].Plan.Entries, Is.Empty, "(a) explains the styles of (c)");
    }

    [Test]
    public void OxyPlot_draws_the_frame_where_the_layout_has_it()
    {
        var figure = ClosedForms.Bautin().Plot();
        PlotModel drawn = null;
        figure.Adjust(model => drawn = model).ToSvg();
        var frame = figure.Layout().Panels[0].Frame;
        Assert.That(drawn.PlotArea.TopLeft.DistanceTo(frame.TopLeft) + drawn.PlotArea.BottomRight.DistanceTo(frame.BottomRight),
            Is.LessThan(1e-9));
    }

    [Test]
    public void The_unit_circle_is_round()
    {
        var layout = ClosedForms.Orbit(0, 1, -2.5).PlotMultipliers().Layout().Panels[0];
        var origin = layout.Place(new(0, 0));
        Assert.That(layout.Place(new(1, 0)).DistanceTo(origin),
            Is.EqualTo(layout.Place(new(0, 1)).DistanceTo(origin)).Within(1e-9));
    }

    [Test]
    public void Limits_on_one_axis_refit_the_other_and_drop_what_is_out_of_view()
    {
        var layout = ClosedForms.Bautin().Plot("period", new() { X = new() { Min = 0.5 } }).Layout().Panels[0];
        Assert.That(layout.Plan.Y.Scale.Low, Is.InRange(2 * Math.PI + 0.4, 2 * Math.PI + 0.55));
        Assert.That(layout.Labels, Is.Empty);
        Assert.That(layout.Plan.Entries.Select(entry => entry.Name.ToString()), Is.EqualTo(new[] { "stable orbits" }));
    }

    [Test]
    public void Narrow_limits_fit_a_line_that_has_no_point_between_them()
    {
        var axis = new Figure(new() { X = new() { Min = 4, Max = 5 } }).WithCurve([(0, 0), (10, 100)]).PlotModel.Axes[1];
        Assert.That(new[] { axis.Minimum, axis.Maximum }, Is.EqualTo(new[] { 40, 50 }).Within(1));
    }

    [Test]
    public void On_a_logarithmic_axis_a_line_that_falls_to_zero_reaches_the_frame()
    {
        var layout = new Figure(new() { Y = new() { Log = true } }).WithCurve([(0, 10), (1, 1), (2, 0), (3, 0)])
            .Layout().Panels[0];
        Assert.That(layout.Strokes.Single().Points[^1].Y, Is.EqualTo(layout.Frame.Bottom).Within(0.02));
    }

    [Test]
    public void Options_that_cannot_be_met_are_refused()
    {
        FigureOptions[] bad =
        [
            new() { Size = new(0, 50) }, new() { Size = new(double.NaN, 50) }, new() { FontSize = double.NaN }, new() { Dpi = 0 },
            new() { X = new() { Min = 2, Max = 1 } }, new() { Y = new() { Min = 0, Log = true } },
            new() { Size = new(20, 20), FontSize = 30 },
        ];
        foreach (var options in bad)
            Assert.That(() => ClosedForms.Fold().Plot(null, options).ToSvg(), Throws.TypeOf<InputException>(),
                options.ToString());
    }
}
