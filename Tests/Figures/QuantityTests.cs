using OxyPlot;

namespace ContinuationKit.Tests;

/// <summary>Figures on other axes, against the normal forms of Hopf and Bautin.</summary>
public class QuantityTests
{
    // Orbits of radius √μ and period 2π/(1 + μ).
    private static readonly Model Hopf = Model.Parse("""
        par mu=-0.5, k=2
        q = x^2 + y^2
        x' = (mu - q)*x - (1 + q)*y
        y' = (mu - q)*y + (1 + q)*x
        aux R = exp(k*mu)
        """);

    private static readonly Lazy<Diagram> Diagram = new(() => Hopf.Diagram("mu", -0.5, 1));

    // Hopf points lie on p = 0, and folds of orbits on p = −q²/4, with the radius √(q/2).
    private static readonly Lazy<Diagram> Chart = new(() => Model.Parse("""
        par p=-0.5, q=1
        r2 = x^2 + y^2
        x' = (p + q*r2 - r2^2)*x - y
        y' = (p + q*r2 - r2^2)*y + x
        """).Chart(new("p", -1, 1), new("q", -1, 1.8)));

    private static Scene SceneOf(Figure figure) => figure.Layout().Panels[0].Plan.Panel.Scene;

    private static List<DataPoint> Points(Figure figure, string name) =>
        [.. SceneOf(figure).Strokes.Where(stroke => stroke.Name?.ToString() == name).SelectMany(stroke => stroke.Points)];

    private static List<string> Key(Figure figure) =>
        [.. figure.Layout().Panels[0].Plan.Entries.Select(entry => entry.Name.ToString())];

    private static void AssertOnCurve(Figure figure, string name, Func<double, double, double> miss)
    {
        Assert.That(Points(figure, name), Has.Count.GreaterThan(30));
        Assert.That(Points(figure, name).Select(at => miss(at.X, at.Y)), Is.All.EqualTo(0).Within(4e-3));
    }

    [TestCase("R")]
    [TestCase("R = exp(k*mu)")]
    public void A_function_of_the_parameters_moves_lines_and_labels_and_keeps_their_styles(string x)
    {
        var figure = Diagram.Value.Plot(x, "y");
        AssertOnCurve(figure, "stable orbits", (r, y) => y * y - Math.Log(r) / 2);
        Assert.That(Points(figure, "stable equilibria").Max(at => at.X), Is.EqualTo(1).Within(1e-7));
        Assert.That(SceneOf(figure).Dots.Select(dot => (dot.Label.ToString(), Math.Round(dot.At.X, 6))).Single(),
            Is.EqualTo(("H1", 1.0)));
        Assert.That(SceneOf(figure).X.Span.Value.High, Is.EqualTo(Math.Exp(2)).Within(1e-12));
        Assert.That(figure.PlotModel.Axes[0].Title, Is.EqualTo("R"));
    }

    // On a circle of radius r, xy reaches r²/2, and not the product of the largest x and y.
    [TestCase("x*y", 0.5)]
    [TestCase("max(x)*max(y)", 1)]
    [TestCase("mean(x^2)", 0.5)]
    [TestCase("amplitude((x + y)^2)", 1)]
    [TestCase("max(x^2 + y^2, -1)", 1)]
    [TestCase("2*pi/period - 1", 1)]
    public void A_formula_is_taken_along_each_orbit(string y, double slope) =>
        AssertOnCurve(Diagram.Value.Plot(y), "stable orbits", (mu, value) => Math.Abs(value) - slope * mu);

    [Test]
    public void A_line_is_broken_at_a_pole_of_its_axis()
    {
        var line = Points(Diagram.Value.Plot("1/(mu - 0.31234)", "x"), "unstable equilibria");
        Assert.That(line.Zip(line.Skip(1), (a, b) => a.X * b.X), Has.None.Matches<double>(product => product < 0));
    }

    [Test]
    public void The_pole_of_one_kernel_does_not_flatten_another() => Assert.That(
        Figure.Overlay(("pole", Kernel.Gamma(0.5, 1).Profile().Plot()), ("box", Kernel.Uniform(1, 1.2).Profile().Plot()))
            .PlotModel.Axes[1].Maximum, Is.InRange(5, 6));

    [Test]
    public void A_state_may_stand_across() =>
        AssertOnCurve(Diagram.Value.Plot("x", "mu"), "stable orbits", (x, mu) => x * x - mu);

    [Test]
    public void Of_two_quantities_that_swing_the_first_is_its_mean()
    {
        var figure = Diagram.Value.Plot("x^2", "y");
        AssertOnCurve(figure, "stable orbits", (square, y) => 2 * square - y * y);
        Assert.That(figure.PlotModel.Axes[0].Title, Does.Contain("mean"));
    }

    [Test]
    public void Functions_of_code_serve_as_formulas_do()
    {
        var twice = Quantity.OfParameters("twice", p => 2 * p["mu"]);
        var product = Quantity.OfState("product", (state, p) => p["k"] * state["x"] * state["y"]);
        var square = Quantity.OfSolution("square", point => point.Norm * point.Norm);
        AssertOnCurve(Diagram.Value.Plot(twice, product), "stable orbits", (x, y) => x - 2 * Math.Abs(y));
        AssertOnCurve(Diagram.Value.Plot(square, twice), "stable orbits", (x, y) => 2 * x - y);
    }

    [Test]
    public void A_saved_run_takes_formulas_without_the_code_of_its_model()
    {
        var cube = new OpaqueFunction("cube", u => u * u * u);
        var diagram = Model.Parse("par p=-1\nx' = p*x - y - cube(x)\ny' = x", catalog: Catalog.BuiltIn.With(cube))
            .Diagram("p", -1, 1);
        using var folder = new ScratchFolder();
        diagram.Save(folder["run.json"]);
        Assert.That(SavedRun.Load<Diagram>(folder["run.json"]).Plot("2*p", "x*y").ToSvg(),
            Is.EqualTo(diagram.Plot("2*p", "x*y").ToSvg()));
    }

    [TestCase("mu/kk", "Did you mean 'k'?")]
    [TestCase("mu/K", "Did you mean 'k'?")]
    [TestCase("mu*T", "unknown name 'T'")]
    [TestCase("mu/c", "unknown name 'c'")]
    [TestCase("q", "declare it with 'aux'")]
    [TestCase("mean(z)", "unknown name 'z'")]
    [TestCase("mu*", "expected a number")]
    [TestCase("2 mu", "operator is missing")]
    [TestCase("delay(x, 1)", "aux quantity")]
    [TestCase("mu^2^3", "Say which with brackets")]
    [TestCase("2*pi", "Name a state")]
    [TestCase("", "not empty")]
    public void A_formula_that_does_not_fit_is_refused_without_a_run(string formula, string cause) =>
        Assert.That(() => new Quantity(formula).Check(Hopf), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void A_chart_carries_its_regions_to_functions_of_its_parameters()
    {
        var figure = Chart.Value.Plot("u = p + q", "v = 2*q");
        AssertOnCurve(figure, "fold of orbits", (u, v) => u - v / 2 + v * v / 16);
        static double Area(DataPoint[] corners) =>
            corners.Zip(corners.Skip(1).Append(corners[0]), (a, b) => a.X * b.Y - a.Y * b.X).Sum() / 2;

        // The Jacobian is 2, and the box is 2 by 2.8.
        Assert.That(SceneOf(figure).Shades.SelectMany(shade => shade.Polygons).Sum(Area), Is.EqualTo(11.2).Within(0.02));
        Assert.That(Key(figure), Does.Contain("edge of the chart").And.Contain("GH: Bautin"));
    }

    [Test]
    public void Regions_that_would_overlap_are_left_out_with_a_word() =>
        Assert.That(Key(Chart.Value.Plot(x: "p^2")), Has.Some.StartWith("no regions").And.None.Contains("equilibrium"));

    [Test]
    public void The_curves_of_a_chart_can_be_drawn_in_a_state() =>
        AssertOnCurve(Chart.Value.Plot("q", "x"), "fold of orbits", (q, x) => q - 2 * x * x);

    [Test]
    public void A_series_follows_the_axes_of_its_figure() => AssertOnCurve(
        Hopf.Expand(new("mu", -0.5, 0.3), 4).Plot("R", "max(x)"), "series of order 4",
        (r, x) => r < 1.5 ? x * x - Math.Log(r) / 2 : 0);

    [Test]
    public void A_simulation_takes_formulas() => Assert.That(
        SceneOf(Hopf.With("mu", 1).WithInitial("x", 1).Simulate(until: 3).Plot("max(x, 2) + x - cos(2*t)")).Strokes.Single()
            .Points.Select(at => at.Y), Is.All.EqualTo(2).Within(1e-5));

    [Test]
    public void Runs_share_a_frame_under_their_names_and_the_key_explains_each_style_once()
    {
        var both = Figure.Overlay(("plain", Diagram.Value.Plot("x")), ("later", Diagram.Value.Plot("mu = mu + 1", "x")));
        Assert.That(string.Join('|', Key(both)),
            Is.EqualTo("plain|later|stable equilibria|unstable equilibria|stable orbits|H: supercritical Hopf"));
        Assert.That(SceneOf(both).X.Span, Is.EqualTo(new Extent(-0.5, 2)));
        Assert.That(SceneOf(both).Strokes.Select(stroke => stroke.Pen.Colour).Distinct().Count(), Is.EqualTo(2));
    }
}
