using OxyPlot;

namespace ContinuationKit.Tests;

public class PlotTests
{
    // The Hopf normal form: orbits of radius √μ and period 2π/(1 + μ). The first state stays 0.
    private static readonly Model Hopf = Model.Parse("""
        par mu=-0.5, shift=0
        q = x^2 + y^2
        idle' = -idle
        x' = (mu - shift - q)*x - (1 + q)*y
        y' = (mu - shift - q)*y + (1 + q)*x
        aux size = 2 + x
        """);

    private static readonly Lazy<Diagram> Diagram = new(() => Hopf.Diagram("mu", -0.5, 1));

    private static Scene SceneOf(Figure figure) => figure.Layout().Panels[0].Plan.Panel.Scene;

    private static List<DataPoint> Points(Figure figure, string name = null) =>
        [.. SceneOf(figure).Strokes.Where(stroke => stroke.Name?.ToString() == name).SelectMany(stroke => stroke.Points)];

    [Test]
    public void The_default_quantity_is_the_first_state_that_varies() =>
        Assert.That(Diagram.Value.Plot().PlotModel.Axes.Select(axis => axis.Title), Is.EqualTo(new[] { "μ", "x" }));

    [TestCase("x", 0)]
    [TestCase("SIZE", 2)]
    [TestCase("norm", 0)]
    [TestCase("min(y)", 0)]
    [TestCase("amplitude(size)", 0)]
    public void The_drawn_orbits_have_the_radius_of_the_normal_form(string quantity, double centre)
    {
        var points = Points(Diagram.Value.Plot(quantity), "stable orbits");
        Assert.That(points, Has.Count.GreaterThan(50));
        Assert.That(points.Select(point => Math.Abs(point.Y - centre) - Math.Sqrt(Math.Abs(point.X))),
            Is.All.EqualTo(0).Within(1e-3));
    }

    [Test]
    public void The_period_starts_at_the_Hopf_point_and_equilibria_have_none()
    {
        var figure = Diagram.Value.Plot("period");
        Assert.That(Points(figure, "stable orbits").Select(point => point.Y * (1 + point.X)),
            Is.All.EqualTo(2 * Math.PI).Within(5e-3));
        Assert.That(SceneOf(figure).Dots.Single().At.Y, Is.EqualTo(2 * Math.PI).Within(1e-6));
        Assert.That(Points(figure, "stable equilibria"), Is.Empty);
        Assert.That(() => Diagram.Value.Branches[0].Plot("period"), Throws.TypeOf<InputException>());
    }

    [Test]
    public void A_mistyped_quantity_gets_a_suggestion() =>
        Assert.That(() => Diagram.Value.Plot("perod"), Throws.TypeOf<InputException>().With.Message.Contains("'period'"));

    [Test]
    public void A_saved_run_is_drawn_as_before_without_the_code_of_its_model()
    {
        var cube = new OpaqueFunction("cube", u => u * u * u);
        var model = Model.Parse("par p=-1\nx' = p*x - cube(x)\naux c = cube(x)", catalog: Catalog.BuiltIn.With(cube));
        var diagram = model.Diagram("p", -1, 1);
        using var folder = new ScratchFolder();
        diagram.Save(folder["run.json"]);
        Assert.That(SavedRun.Load<Diagram>(folder["run.json"]).Plot("c").ToSvg(), Is.EqualTo(diagram.Plot("c").ToSvg()));
    }

    [Test]
    public void A_branch_that_runs_off_to_infinity_does_not_flatten_the_rest()
    {
        var points = new[] { 1, 0.5, 0.2, 0.1, 1e-2, 1e-4, 1e-8 }.Select(mu => ClosedForms.Equilibrium(mu, 1 / mu, -1));
        var branch = ClosedForms.Branch(BranchKind.Equilibrium, [.. points], end: BranchEnd.Unbounded);
        Assert.That(branch.Plot().PlotModel.Axes[1].Maximum, Is.InRange(10, 12));
    }

    [Test]
    public void A_chart_shades_its_stable_side_and_tells_the_criticality_by_the_sign_of_l1()
    {
        var figure = ClosedForms.Chart().Plot();
        Assert.That(Points(figure, "supercritical Hopf").Max(point => point.Y), Is.Zero);
        Assert.That(Points(figure, "subcritical Hopf").Min(point => point.Y), Is.Zero);
        Assert.That(SceneOf(figure).Shades[0].Polygons.Single().Max(point => point.X - point.Y * point.Y / 2),
            Is.Zero.Within(1e-12));
        Assert.That(figure.Layout().Panels[0].Labels.Single().Text.ToString(), Is.EqualTo("GH1"));
    }

    [Test]
    public void Regions_of_one_shade_are_one_path_with_nothing_between_them()
    {
        static CountedPolygon Strip(double left) => new(0, new([left, left + 0.5, left + 0.5, left], [-1, -1, 1, 1]));
        var chart = ClosedForms.WithCounts(ClosedForms.Chart(), Strip(-1), Strip(-0.5), Strip(0.5));
        string path = chart.Plot().ToSvg().Split('\n').Single(line => line.StartsWith("<path", StringComparison.Ordinal));
        Assert.That((path.Count(c => c == 'M'), path.Count(c => c == ',')), Is.EqualTo((3, 12)));
    }

    [Test]
    public void Styles_that_may_share_a_figure_differ_in_more_than_colour()
    {
        var styles = Enum.GetValues<BranchKind>()
            .SelectMany(kind => Enum.GetValues<Verdict>().Select(verdict => (kind, verdict)));
        foreach (var together in styles.GroupBy(style => style.kind is BranchKind.Equilibrium or BranchKind.Orbit))
        {
            var pens = together.Select(style => BranchStyle.Of(style.kind, style.verdict).Pen).Distinct().ToList();
            foreach (var pen in pens)
                Assert.That(pens.Count(other => other.Dashes == pen.Dashes && Math.Abs(other.Width - pen.Width) < 0.3),
                    Is.EqualTo(1));
        }
    }

    [Test]
    public void The_colour_bar_gets_lighter_all_the_way()
    {
        var colours = Enumerable.Range(0, 21).Select(i => Palette.Ramp(i / 20.0));
        Assert.That(colours.Select(colour => 0.2126 * colour.R + 0.7152 * colour.G + 0.0722 * colour.B), Is.Ordered.And.Unique);
    }

    [Test]
    public void Root_loci_follow_the_roots()
    {
        // At the origin the roots are −1 and μ ± i.
        var points = Points(Diagram.Value.Branches[0].PlotRootLoci());
        Assert.That(points.Select(point => Math.Min(Math.Abs(Math.Abs(point.Y) - 1), Math.Abs(point.X + 1))),
            Is.All.LessThan(1e-9));
        Assert.That(points.Max(point => point.X), Is.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void A_phase_portrait_of_the_normal_form_is_its_circle()
    {
        var orbit = (Orbit)Diagram.Value.Branches[1].Points[^1];
        Assert.That(Points(orbit.PlotPhase("x", "y")).Select(point => double.Hypot(point.X, point.Y)),
            Is.All.EqualTo(1).Within(1e-6));
        Assert.That(orbit.Plot("x, y").PlotModel.Axes[0].Maximum, Is.EqualTo(Math.PI).Within(1e-6));
    }

    [Test]
    public void A_time_series_follows_the_solution_between_the_steps()
    {
        var points = Points(Model.Parse("init x=1\nx' = -x").Simulate(5).Plot());
        Assert.That(points, Has.Count.GreaterThan(200));
        Assert.That(points.Select(point => point.Y - Math.Exp(-point.X)), Is.All.EqualTo(0).Within(1e-6));
    }

    [Test]
    public void A_phase_portrait_can_leave_out_the_transient()
    {
        var run = Hopf.With("mu", 1).WithInitial("x", 0.1).Simulate(20);
        Assert.That(Points(run.PlotPhase("x", "y", from: 12)).Select(at => double.Hypot(at.X, at.Y)),
            Is.All.EqualTo(1).Within(1e-5));
        Assert.That(() => run.PlotPhase("x", "y", from: 20), Throws.TypeOf<InputException>());
    }

    [Test]
    public void The_heat_map_of_a_steady_population_is_its_survival()
    {
        var model = Model.Parse("population rho\ndeath(rho) = 2\nbirths(rho) = 2*total(rho, 1)\ninit rho=3");
        var figure = model.Simulate(1).PlotAgeDensity();
        var (heat, oldest) = (SceneOf(figure).Heat, SceneOf(figure).Y.Span.Value.High);
        Assert.That(Math.Exp(-2 * oldest), Is.InRange(0.005, 0.02));
        for (int j = 0; j <= heat.GetUpperBound(1); j++)
            Assert.That(heat[7, j], Is.EqualTo(3 * Math.Exp(-2 * oldest * j / heat.GetUpperBound(1))).Within(1e-5));
        Assert.That(figure.ToSvg(), Does.Contain("data:image/png;base64,"));
    }

    [Test]
    public void The_graphs_of_Hutchinson_s_equation_are_straight_lines()
    {
        // For x′ = −x(t − τ), ω = 1 and θ = π/2, so S_n = τ − π/2 − 2πn. It is stable for τ < π/2.
        var figure = Model.Parse("par tau=1\nx' = -delay(x, tau)").Switches(new("tau", 0, 9)).Plot();
        Assert.That(Points(figure).Select(point => Math.IEEERemainder(point.X - point.Y - Math.PI / 2, 2 * Math.PI)),
            Is.Not.Empty.And.All.EqualTo(0).Within(1e-6));
        Assert.That(SceneOf(figure).Shades.Single().Polygons.Single().Max(point => point.X),
            Is.EqualTo(Math.PI / 2).Within(1e-6));
        Assert.That(figure.Layout().Panels[0].Labels.Select(label => label.Text.ToString()),
            Is.EquivalentTo(new[] { "H1", "H2", "S0", "S1", "S2" }));
        Assert.That(figure.With(new() { Labels = false }).Layout().Panels[0].Labels.Select(label => label.Text.ToString()),
            Is.EquivalentTo(new[] { "S0", "S1", "S2" }));
    }

    [Test]
    public void A_sweep_joins_the_Hopf_points_of_neighbouring_runs()
    {
        var figure = Hopf.Sweep(new("mu", -0.5, 1), [new("shift", 0, 0.2, 0.4)]).Plot();
        Assert.That(SceneOf(figure).Dots.Select(dot => dot.At.X), Is.EqualTo(new[] { 0, 0.2, 0.4 }).Within(1e-7));
        Assert.That(SceneOf(figure).Strokes, Has.Count.EqualTo(2));
    }

    [Test]
    public void Points_widen_the_limits_and_the_graph_of_a_function_does_not()
    {
        var figure = ClosedForms.Fold().Plot();
        Assert.That(figure.WithPoints([(0.5, 7)], "printed").PlotModel.Axes[1].Maximum, Is.GreaterThan(7));
        Assert.That(figure.WithCurve(mu => 100 * mu).PlotModel.Axes[1].Maximum, Is.EqualTo(figure.PlotModel.Axes[1].Maximum));
        Assert.That(() => Figure.Panels(figure, figure).WithPoints([(0, 0)]), Throws.TypeOf<InputException>());
    }
}
