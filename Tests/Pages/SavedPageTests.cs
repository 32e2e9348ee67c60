using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

public class SavedPageTests : ScratchFixture
{
    // The Hopf normal form: its orbits are circles of the radius √mu and the period 2π, with the multiplier exp(−4π mu).
    private static readonly Model Circles = Model.Parse("par mu=-1\nx' = mu*x - y - x*(x^2+y^2)\ny' = x + mu*y - y*(x^2+y^2)");

    [Test]
    public void Its_views_and_portraits_are_those_of_the_normal_form()
    {
        var page = Page(Circles.Diagram("mu", -1, 1, new() { At = [new("mu", 0.25)] }));
        var view = page["views"].Single(view => ((string)view["x"], (string)view["y"]) == ("mu", "amplitude(x)"));
        var orbits = view["places"].Points().Where(at => at.Y > 0);
        Assert.That(orbits.Max(at => Math.Abs(at.Y * at.Y - at.X)), Is.LessThan(2e-5));

        var orbit = page["stations"].Single(IsOrbitAskedFor);
        var circle = orbit.Portrait("Phase plane")["strokes"][0].Points();
        Assert.That(circle.Select(at => double.Hypot(at.X, at.Y)), Is.All.EqualTo(0.5).Within(1e-3));
        Assert.That(orbit.Portrait("In time")["strokes"][0].Points()[^1].X, Is.EqualTo(Math.Tau).Within(1e-3));
        Assert.That(orbit.Portrait("Multipliers")["dots"][0].Points()[0].X, Is.EqualTo(Math.Exp(-Math.PI)).Within(1e-3));
    }

    [Test]
    public void A_single_state_is_drawn_against_its_delayed_value()
    {
        // x' = −a x(t − 1) has the solution cos(πt/2) at a = π/2, so that x(t − 1)² + x(t)² = 1.
        var model = Model.Parse("x' = -pi/2*delay(x, 1)\nx(0) = cos(pi*t/2)");
        model.Simulate(until: 8).Save(folder["run.html"]);
        var plane = PageContent.Of(File.ReadAllText(folder["run.html"])).Portrait("Phase plane")["strokes"][0].Points();
        Assert.That(plane.Select(at => double.Hypot(at.X, at.Y)), Is.Not.Empty.And.All.EqualTo(1).Within(1e-3));
    }

    [Test]
    public void A_cycle_of_a_map_is_drawn_by_its_values()
    {
        // The 2-cycle of the logistic map is (r + 1 ± √((r − 3)(r + 1)))/2r.
        var diagram = Model.Parse("par r=2\ninit x=0.5\nx(t+1) = r*x*(1-x)").Diagram("r", 2, 3.3, new() { At = [new("r", 3.2)] });
        var cycle = Page(diagram)["stations"].Single(IsOrbitAskedFor);
        var (high, low) = ((4.2 + Math.Sqrt(0.84)) / 6.4, (4.2 - Math.Sqrt(0.84)) / 6.4);
        Assert.That(cycle.Portrait("Phase plane")["dots"][0].Points().Distinct().Order(),
            Is.EqualTo(new[] { (low, high), (high, low) }).Within(1e-3));
    }

    [Test]
    public void That_of_Mackey_and_Glass_is_under_2_MB_holds_the_whole_table_and_is_the_same_from_the_saved_run()
    {
        string[] files = ["--out", folder["run.json"], "--out", folder["run.csv"], "--out", folder["run.html"]];
        Assert.That(Ckit.Run("diagram mackey-glass --vary tau=0.1:1.6", files).Status, Is.Zero);
        Assert.That(Ckit.Run("plot", folder["run.json"], "--out", folder["again.html"]).Status, Is.Zero);
        var (page, again) = (Read("run.html"), Read("again.html"));
        Assert.That(new FileInfo(folder["run.html"]).Length, Is.LessThan(2_000_000));
        Assert.That((string)page["table"], Is.EqualTo(File.ReadAllText(folder["run.csv"])));
        Assert.That(page["omissions"], Is.Empty);
        Assert.That(JToken.DeepEquals(page["views"], again["views"]));
    }

    [Test]
    [Category(Slow.Category)]
    public void A_run_of_20000_points_says_what_it_leaves_out_and_keeps_its_special_points()
    {
        var diagram = Model.Parse("par p=-1\ninit x=-1.3\nx' = p + x - x^3")
            .Diagram("p", -1, 1, new() { MaxStep = 1e-4, Connected = true });
        var page = Page(diagram);
        Assert.That(diagram.Branches[0].Points, Has.Count.GreaterThan(20_000));
        Assert.That(page["omissions"].Values<string>(), Has.One.Contains("points can be chosen"));
        Assert.That(page["views"][0]["scene"]["strokes"].Sum(stroke => stroke["x"].Count()), Is.LessThan(2000));
        var folds = page["run"]["points"].Select(point => (double)page["stations"][(int)point["station"]]["place"]["p"]);
        Assert.That(folds.Select(Math.Abs), Is.EqualTo(new[] { 2 / Math.Sqrt(27), 2 / Math.Sqrt(27) }).Within(1e-7));
        double[] chosen = [.. page["stations"].Select(station => (double)station["peak"]).Order()];
        Assert.That(chosen.Zip(chosen[1..], (low, high) => high - low).Max(), Is.LessThan(0.03));
    }

    [Test]
    public void No_text_of_a_model_stands_in_the_markup()
    {
        const string Hostile = "</script><img src=x onerror=alert(1)>%%script%%";
        Model.Parse("par p=1\nx' = p - x", Hostile).Diagram("p", 0, 1).SavePage(folder["run.html"], title: Hostile);
        Assert.That(File.ReadAllText(folder["run.html"]), Does.Not.Contain("onerror=alert"));
        Assert.That((string)Read("run.html")["name"], Is.EqualTo(Hostile));
    }

    [Test]
    public void The_flags_of_the_axes_and_the_title_choose_how_it_opens()
    {
        Ckit.Run("diagram hutchinson --vary r=1:2 --no-orbits --x q=2*r --title Flies --out", folder["run.html"]);
        var page = Read("run.html");
        Assert.That(((string)page["views"][0]["x"], (string)page["title"][0]["text"]), Is.EqualTo(("q=2*r", "Flies")));
        Assert.That(page["views"][0]["scene"]["dots"][0].Points()[0].X, Is.EqualTo(Math.PI).Within(1e-7));
    }

    [TestCase("roots hutchinson")]
    [TestCase("switches hutchinson --vary tau=0.5:2")]
    [TestCase("expand hutchinson --vary r=1:1.7 --order 2")]
    [TestCase("simulate cushing-1983 --until 3")]
    public void Every_other_result_has_a_page_with_its_pictures(string line)
    {
        Assert.That(Ckit.Run(line, "--out", folder["run.html"]).Status, Is.Zero);
        Assert.That(Read("run.html")["portraits"].Select(portrait => portrait["scene"]), Is.Not.Empty.And.All.Not.Null);
    }

    [TestCase("diagram hutchinson --vary r=1:2 --y z", "unknown")]
    [TestCase("diagram hutchinson --vary r=1:2 --dpi 300", "--dpi shapes a figure")]
    [TestCase("roots hutchinson --title Roots", "this run is neither")]
    public void A_flag_that_it_cannot_use_is_refused_before_the_run(string line, string message)
    {
        var ckit = Ckit.Run(line, "--out", folder["run.html"]);
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((2, "")));
        Assert.That(ckit.Errors, Does.Contain(message));
    }

    private static bool IsOrbitAskedFor(JToken station) => (string)station["title"] is ['A', ..] title && title.Contains("orbit");

    private JObject Read(string name) => PageContent.Of(File.ReadAllText(folder[name]));

    private JObject Page(Diagram diagram)
    {
        diagram.Save(folder["run.html"]);
        return Read("run.html");
    }
}
