using System.Text.RegularExpressions;
using CsCheck;
using OxyPlot;

namespace ContinuationKit.Tests;

public class StyleTests
{
    private static readonly OxyColor Red = OxyColor.FromRgb(255, 0, 0);

    // A subcritical Hopf point H1 at (0, 0) on branch 1. Its orbits, branch 2, fold at F1 = (−1/2, √½).
    private static readonly Figure Bautin = ClosedForms.Bautin().Plot("x");

    private static PanelLayout Panel(Figure figure, string style) =>
        figure.WithStyle(FigureStyle.Parse(style)).Layout().Panels[0];

    private static Scene SceneOf(Figure figure, string style) => Panel(figure, style).Plan.Panel.Scene;

    private static IReadOnlyList<string> Warnings(Figure figure, string style) =>
        figure.WithStyle(FigureStyle.Parse(style)).Warnings;

    private static IEnumerable<string> Labels(PanelLayout panel) => panel.Labels.Select(label => label.Text.ToString());

    private static bool Overlap(OxyRect a, OxyRect b) =>
        a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private static IEnumerable<TestCaseData> Kinds()
    {
        var model = Catalog.BuiltIn["hutchinson"].With("r", 1.8).WithInitial("x", 0.5);
        var diagram = new Lazy<Diagram>(() => model.Diagram("r", 1.5, 1.8));
        Orbit Orbit() => (Orbit)diagram.Value.Branches[1].Points[^1];
        (string Name, Func<Figure> Draw)[] kinds =
        [
            ("diagram", () => Bautin),
            ("chart", () => ClosedForms.Chart().Plot()),
            ("roots", () => model.FindEquilibrium().PlotRoots()),
            ("multipliers", () => Orbit().PlotMultipliers()),
            ("root loci", () => diagram.Value.Branches[0].PlotRootLoci()),
            ("time series", () => model.Simulate(until: 60).Plot("x, x^2")),
            ("phase portrait", () => Orbit().PlotPhase("x", "x^2")),
            ("bars", () => diagram.Value["H1"].Sensitivities().Plot()),
            ("kernel", () => Kernel.Parse("gamma(2, 0.5)").Profile().Plot()),
            ("heat map", () => new(DensityScene.Of("rho", 5, 20, 3, (t, a) => Math.Exp(-a) * (2 + Math.Sin(t - a))), null)),
            ("runs", () => Figure.Overlay(("a", Bautin), ("b", ClosedForms.Fold().Plot()))),
            ("data", () => Bautin.WithData([new Observation(0.5, 0.5, error: 0.1)], "survey").WithCurve(x => x, "line")),
            ("panels", () => Figure.Panels(ClosedForms.Chart().Plot(), Bautin, ClosedForms.Chart().Plot())),
        ];
        return kinds.Select(kind => new TestCaseData(kind.Draw).SetArgDisplayNames(kind.Name));
    }

    [TestCaseSource(nameof(Kinds))]
    public void Every_kind_of_figure_takes_a_note_an_arrow_a_range_and_an_inset_in_each_built_in_style(Func<Figure> draw)
    {
        var additions = FigureStyle.Parse("""
            note "remark": at=(20%, 80%), to=(50%, 50%), colour=red
            arrow: from=(10%, 10%), to=(30%, 30%), colour=blue
            range "span": x=60%:80%, colour=green
            inset: x=40%:60%, y=40%:60%, width=0.6
            """);
        foreach (var style in new[] { additions.Then(FigureStyle.Grey), FigureStyle.Slides.Then(additions) })
        {
            var figure = draw().WithStyle(style);
            var panel = figure.Layout().Panels[0];
            Assert.That((panel.Notes.Count, panel.Arrows.Count, panel.Insets.Count), Is.EqualTo((2, 2, 1)));
            Assert.That(figure.ToSvg(), Does.Contain(">remark<").And.Contain(">span<").And.Not.Match("[ ,\"]NaN"));
        }
    }

    [TestCaseSource(nameof(Kinds))]
    public void In_grey_no_colour_is_left_and_what_differed_in_the_legend_still_differs(Func<Figure> draw)
    {
        var (coloured, grey) = (draw(), draw().WithStyle(FigureStyle.Grey));
        Assert.That(Regex.Matches(grey.ToSvg(), "\"#([0-9a-f]{6})\"").Select(code => code.Groups[1].Value),
            Is.All.Match(@"^(..)\1\1$"));
        Assert.That(grey.Layout().Panels[0].Plan.Panel.Scene.Ramp.All(stop => stop.R == stop.G && stop.G == stop.B));

        static int Looks(Figure figure) => figure.Layout().Panels.SelectMany(panel => panel.Plan.Entries)
            .Select(entry => entry with { Name = "" }).Distinct().Count();
        Assert.That(Looks(grey), Is.EqualTo(Looks(coloured)));
    }

    [Test]
    public void In_grey_lines_that_differed_only_in_colour_lie_far_apart_in_lightness()
    {
        var waves = Catalog.BuiltIn["hutchinson"].With("r", 1.8).WithInitial("x", 0.5).Simulate(until: 100).Plot("x, 2*x, 3*x");
        var levels = SceneOf(waves, "use grey").Strokes.Select(stroke => (int)stroke.Pen.Colour.R).Order().ToList();
        Assert.That(levels.Zip(levels.Skip(1), (dark, light) => light - dark), Has.Exactly(2).GreaterThan(60));
    }

    [Test]
    public void A_style_that_changes_nothing_leaves_the_bytes() =>
        Assert.That(Bautin.WithStyle(FigureStyle.Parse("# nothing\nline torus: colour=red")).ToSvg(), Is.EqualTo(Bautin.ToSvg()));

    [TestCase("unstable orbits", "unstable orbits")]
    [TestCase("stable", "stable equilibria", "stable orbits")]
    [TestCase("branch 1", "stable equilibria", "unstable equilibria")]
    [TestCase("stable branch 2, unstable equilibria", "stable orbits", "unstable equilibria")]
    [TestCase("'stable orbits'", "stable orbits")]
    public void A_rule_changes_the_lines_that_it_names_and_their_samples_in_the_legend(string which, params string[] names)
    {
        var panel = Panel(Bautin, $"line {which}: colour=#f00");
        Assert.That(panel.Strokes.Where(line => line.Pen.Colour == Red).Select(line => line.Source.Name.ToString()).Distinct(),
            Is.EquivalentTo(names));
        Assert.That(panel.Plan.Entries.Where(entry => entry.Pen?.Colour == Red).Select(entry => entry.Name.ToString()),
            Is.EquivalentTo(names));
    }

    [Test]
    public void A_branch_keeps_its_number_in_a_chart_and_on_other_axes()
    {
        Assert.That(SceneOf(ClosedForms.Chart().Plot(), "line subcritical hopf branch 1: colour=#f00").Strokes
            .Where(stroke => stroke.Pen.Colour == Red).SelectMany(stroke => stroke.Points).Select(at => at.Y),
            Is.Not.Empty.And.All.AtLeast(0), "l1 = τ");
        Assert.That(SceneOf(ClosedForms.Bautin().Plot(x: "2*mu", y: "x"), "line branch 2: show=no").Strokes
            .SelectMany(stroke => stroke.Points).Select(at => at.Y), Is.Not.Empty.And.All.Zero);
    }

    [TestCase(8)]
    [TestCase(16)]
    public void Widths_dashes_and_sizes_are_as_printed_whatever_the_font_size(int fontSize)
    {
        var style = new FigureStyle().WithLines("orbits", width: 2, dashes: "6, 3").WithPoints("H1", size: 7)
            .WithFont(size: fontSize);
        var page = Bautin.WithStyle(style.WithSize(new(170, 130))).Layout();
        var scene = page.Panels[0].Plan.Panel.Scene;
        var pen = scene.Strokes[^1].Pen;
        double diameter = 2 * scene.Dots.Single(dot => dot.Subject.Label == "H1").Marker.Radius;
        Assert.That(new[] { pen.Width, pen.Dashes[0], pen.Dashes[1], diameter }.Select(length => length * page.Magnification),
            Is.EqualTo(new[] { 2, 6, 3, 7 }).Within(1e-12));
    }

    [Test]
    public void A_hidden_branch_takes_its_points_and_its_share_of_the_limits_with_it()
    {
        var panel = Panel(Bautin.WithPoints([(0, 0.1)]), "line all: show=no\nline branch 1: show=yes");
        Assert.That(Labels(panel), Is.EqualTo(new[] { "H1" }));
        Assert.That(panel.Plan.Y.Scale.High, Is.InRange(0.1, 0.11));
    }

    [Test]
    public void Labels_are_chosen_and_filled_in_and_an_orbit_gets_only_one()
    {
        Assert.That(Labels(Panel(Bautin, "point all: label=no\npoint fold: label=yes")), Is.EqualTo(new[] { "F1" }));
        Assert.That(Labels(Panel(Bautin, "point F1: text=\"<label>, no. <n>: <x>, <y>\", digits=3\npoint hopf: text=\"\"")),
            Is.EqualTo(new[] { "F1, no. 1: −0.5, 0.707" }));
        Assert.That(Labels(Panel(new Figure().WithPoints([(2.5e-7, 1)]), "point data: text=\"<x>\"")).Single(),
            Is.EqualTo(Notation.Parse(@"$2.5 \times 10^{-7}$").ToString()));
    }

    [TestCase("left", -1, 0)]
    [TestCase("top-right", 1, -1)]
    [TestCase("bottom", 0, 1)]
    public void A_label_stands_on_the_side_that_is_asked_for(string side, int right, int down)
    {
        var label = Panel(new Figure().WithPoints([(0, 0)]), $"point all: text=\"here\", side={side}").Labels.Single();
        var offset = label.Box.Center - label.Anchor;
        Assert.That((Math.Sign(Math.Round(offset.X)), Math.Sign(Math.Round(offset.Y))), Is.EqualTo((right, down)));
    }

    [Test]
    public void A_point_of_At_is_drawn_only_for_a_rule_that_names_it()
    {
        var figure = Model.Parse("par a=1\nx' = a - x").Diagram("a", 0, 2, new() { At = [new("a", [0.5])] })
            .Plot(x: "2*a", y: "x");
        Assert.That(SceneOf(figure, "point all: scale=2").Dots, Is.Empty);
        var at = SceneOf(figure, "point A1: shape=square").Dots.Single().At;
        Assert.That(new[] { at.X, at.Y }, Is.EqualTo(new[] { 1, 0.5 }).Within(1e-9));
    }

    [Test]
    public void The_legend_stands_where_it_is_put()
    {
        (OxyRect Box, OxyRect Frame, OxyRect Cell) Placed(string place) =>
            Panel(Bautin, $"size double\nlegend {place}") is var panel
                ? (panel.Legend!.Value.Box, panel.Frame, panel.Cell)
                : default;
        foreach (string place in new[] { "above", "below", "beside" })
        {
            var (box, frame, cell) = Placed(place);
            Assert.That(cell.Contains(box.TopLeft) && cell.Contains(box.BottomRight), place);
            Assert.That((box.Bottom < frame.Top, box.Top > frame.Bottom, box.Left > frame.Right),
                Is.EqualTo((place == "above", place == "below", place == "beside")));
        }
        var corner = Placed("bottom-right");
        Assert.That(corner.Box.BottomRight.DistanceTo(corner.Frame.BottomRight), Is.LessThan(10));
        Assert.That(Panel(Bautin, "legend below: columns=3").Legend!.Value.Legend.Rows, Is.EqualTo(2), "six entries");
        Assert.That(Panel(Bautin, "legend none").Legend, Is.Null);
    }

    [Test]
    public void Ranges_and_arrows_end_at_the_special_points_that_they_name()
    {
        var scene = SceneOf(Bautin, "range x=H1:F1\narrow: from=F1, to=(F1, 0)");
        Assert.That(new[] { scene.Bands[0].X.Low, scene.Bands[0].X.High }, Is.EqualTo(new[] { -0.5, 0 }).Within(1e-12));
        Assert.That(new[] { scene.Arrows[0].From.Y, scene.Arrows[0].To.X, scene.Arrows[0].To.Y },
            Is.EqualTo(new[] { Math.Sqrt(0.5), -0.5, 0 }).Within(1e-12));
    }

    [Test]
    public void Half_of_a_logarithmic_frame_is_the_geometric_mean()
    {
        var figure = new Figure(new() { X = new() { Min = 1, Max = 100, Log = true } }).WithCurve(x => x);
        Assert.That(SceneOf(figure, "note 'a': at=(50%, 50)").Notes[0].At!.Value.X, Is.EqualTo(10).Within(1e-12));
    }

    [Test]
    public void An_inset_shows_the_curve_of_its_window_and_covers_nothing() =>
        Gen.Select(Gen.Double[0.05, 0.85], Gen.Double[0.01, 0.1]).ForAll((low, length) =>
        {
            var style = new FigureStyle().WithInset(x: (low, low + length)).WithNote("here", to: (low, low * low));
            var figure = new Figure(new() { X = new() { Min = 0, Max = 1 } }).WithCurve(x => x * x, "square").WithStyle(style);
            var panel = figure.Layout().Panels[0];
            var (small, window, _) = panel.Insets.Single();
            var seen = small.Strokes.Single().Points.Select(small.Read).ToList();
            Assert.That(new[] { seen[0].X, seen[^1].X }, Is.EqualTo(new[] { low, low + length }).Within(1e-3 * length));

            // The curve is a polygon with steps h of 1e-3, whose chords are off by h²/4.
            Assert.That(seen.Select(at => at.Y - at.X * at.X), Is.All.EqualTo(0).Within(2.6e-7));
            Assert.That(seen.TrueForAll(at => window.Inflate(0.1, 0.1).Contains(panel.Place(at))));
            OxyRect[] boxes = [small.Cell, panel.Notes[0].Box, panel.Legend!.Value.Box];
            foreach (var box in boxes)
            {
                Assert.That(Polyline.Clip(panel.Strokes[0].Points, box), Is.Empty);
                Assert.That(boxes.Append(window).Count(other => Overlap(box, other)), Is.EqualTo(1));
            }
            Assert.That(figure.Warnings, Is.Empty);
        }, draws: 15);

    [Test]
    public void A_point_in_an_inset_is_labelled_there_alone()
    {
        var panel = Panel(Bautin, "size double\ninset: x=-0.6:-0.4, y=0.5:0.9");
        Assert.That((Labels(panel).Single(), Labels(panel.Insets[0].Panel).Single()), Is.EqualTo(("H1", "F1")));
    }

    [Test]
    public void A_style_stays_with_its_figure_among_panels_and_runs()
    {
        var red = Bautin.WithStyle(new FigureStyle().WithLines("all", colour: "#f00").WithNote("mine", at: "50%, 90%"));
        var panels = Figure.Panels(Bautin, Figure.Panels(Bautin, red)).Layout().Panels;
        Assert.That(panels.Select(panel => (panel.Notes.Count, panel.Strokes.Any(line => line.Pen.Colour == Red))),
            Is.EqualTo(new[] { (0, false), (0, false), (1, true) }));

        Scene Overlaid(Figure second, string style) => SceneOf(Figure.Overlay(("a", Bautin), ("b", second)), style);
        foreach (var scene in new[] { Overlaid(red, ""), Overlaid(Bautin, "line 'b': colour=#f00") })
        {
            Assert.That(scene.Layers.Select(layer => layer.Pen.Colour == Red), Is.EqualTo(new[] { false, true }));
            Assert.That(scene.Strokes.All(line => line.Pen.Colour == Red == (line.Subject.Run == 2)));
            Assert.That(scene.Strokes.Select(line => line.KeyPen.Colour), Has.None.EqualTo(Red));
            Assert.That(scene.Dots.Where(dot => !dot.NamesCurve).All(dot => dot.Marker.Edge == Red == (dot.Subject.Run == 2)));
        }
    }

    [Test]
    public void Regions_are_picked_by_their_numbers_and_paths_of_roots_follow_the_ramp()
    {
        var shades = SceneOf(ClosedForms.Chart().Plot(), "region 2: colour=#f00, name='II'\nregion 1: show=no").Shades;
        Assert.That(shades.Select(shade => (shade.Number, shade.Colour, shade.Name.ToString())),
            Is.EqualTo(new[] { ((int?)2, Red, "II") }));

        // The root is −2x, at μ = x² from 0 to 1.
        var specks = SceneOf(ClosedForms.Fold().PlotRootLoci(), "ramp #000, #f00").Dots
            .Where(dot => dot.Subject.Tone is not null);
        Assert.That(specks.Select(dot => dot.Marker.Fill.R - 255 * dot.At.X * dot.At.X / 4), Is.Not.Empty.And.All.InRange(-1, 1));
    }

    [TestCase("line branch 1, branch 7: colour=red", "style:1: the figure has no line branch 7.")]
    [TestCase("\npoint PD3: label=no", "style:2: the figure has no point PD3.")]
    [TestCase("note 'a': to=H2", "style:1: the panel has no point H2")]
    [TestCase("note 'a': at=(5, 0)", "style:1: the note lies or points outside")]
    [TestCase("arrow: from=(5, 0), to=(6, 0)", "style:1: the arrow lies outside")]
    [TestCase("range x=5:6", "style:1: the range is empty or lies outside")]
    [TestCase("inset x=5:6", "style:1: the inset shows a part outside")]
    [TestCase("inset right: x=-0.1:0.1", "style:1: the inset hides")]
    [TestCase("inset x=-0.1:0.1, width=0.15", "style:1: the inset has no room")]
    [TestCase("legend right", "style:1: the legend hides")]
    public void What_the_figure_cannot_give_is_a_warning_at_its_line(string style, string warning) =>
        Assert.That(Warnings(Bautin, style), Has.One.Items.And.All.StartWith(warning));

    [Test]
    public void The_shared_key_of_charts_says_that_it_cannot_be_moved() =>
        Assert.That(Warnings(Figure.Panels(ClosedForms.Chart().Plot(), ClosedForms.Chart().Plot()), "legend below").Single(),
            Does.StartWith("style:1: charts in one figure share a key"));

    [Test]
    public void Places_of_any_size_give_finite_coordinates_or_a_refusal()
    {
        string[] places = ["0", "0.5", "-1", "1e-320", "1e300", "-1.7e308", "1.7e308", "0.50000000000000011", "50%", "H1", "F1"];
        var any = Gen.Int[0, places.Length - 1].Select(i => places[i]);
        Gen.Select(any.Array[4], Gen.Bool, Gen.Int[0, 3]).ForAll((ends, log, kind) =>
        {
            string line = kind switch
            {
                0 => $"note 'a': at=({ends[0]}, {ends[1]}), to=({ends[2]}, {ends[3]})",
                1 => $"arrow: from=({ends[0]}, {ends[1]}), to=({ends[2]}, {ends[3]}), heads=2",
                2 => $"range 'a': x={ends[0]}:{ends[1]}, y={ends[2]}:{ends[3]}",
                _ => $"inset: x={ends[0]}:{ends[1]}, y={ends[2]}:{ends[3]}",
            };
            try
            {
                string svg = Bautin.With(new() { Y = new() { Log = log } }).WithStyle(FigureStyle.Parse(line)).ToSvg();
                Assert.That(Regex.Match(svg, @".*(NaN|Infinity|E\+).*").Value, Is.Empty, line);
            }
            catch (InputException fault)
            {
                Assert.That(fault.Message, Does.StartWith("style:1:"));
            }
        }, draws: 300);
    }
}
