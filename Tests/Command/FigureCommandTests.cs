namespace ContinuationKit.Tests;

/// <summary>Axes, data, several runs and kernels, from the command.</summary>
public class FigureCommandTests : ScratchFixture
{
    [TestCase("diagram --vary r=1:2 --x r/K2", "--x r/K2: unknown name 'K2'")]
    [TestCase("diagram --vary r=1:2 --no-orbits --y 1/period", "no orbits")]
    [TestCase("diagram --vary r=1:2 --y x --plot period", "Name the quantity with --plot")]
    [TestCase("diagram --vary r=1:2 --data absent.csv", "no such file")]
    [TestCase("diagram --vary r=1:2 --columns 1,2", "one --columns for each --data")]
    [TestCase("simulate --until 1 --x x", "--plot phase:X,Y")]
    [TestCase("simulate --until 1 --plot x/period", "a simulation has no 'period'")]
    public void A_mistake_is_found_before_the_computation(string line, string message)
    {
        var ckit = Ckit.Run(line, "hutchinson", "--out", folder["a.svg"]);
        Assert.That(ckit.Errors, Does.Contain(message));
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((2, "")));
    }

    [Test]
    public void Saved_runs_and_data_are_drawn_as_the_library_draws_them()
    {
        Ckit.Run("diagram hutchinson --vary r=1:2 --no-orbits --out", folder["a.json"]);
        Ckit.Run("diagram hutchinson --vary r=1:1.7 --out", folder["b.json"]);
        File.WriteAllText(folder["field.csv"], "year,rate,size,spread\n2001,3,1.1,0.2\n");
        var ckit = Ckit.Run("plot --x 2*r --y x^2 --name first --name second --columns rate,size,spread",
            folder["a.json"], folder["b.json"], "--data", folder["field.csv"], "--out", folder["both.svg"]);
        Figure Of(string file) => SavedRun.Load<Diagram>(folder[file]).Plot("2*r", "x^2");
        var expected = Figure.Overlay(("first", Of("a.json")), ("second", Of("b.json")))
            .WithData([new Observation(3, 1.1, error: 0.2)], "field (± spread)");
        Assert.That(ckit.Errors, Is.Empty);
        Assert.That(File.ReadAllText(folder["both.svg"]), Is.EqualTo(expected.ToSvg()));
    }

    [Test]
    public void A_table_of_data_is_never_written_over()
    {
        File.WriteAllText(folder["a.csv"], "1,2\n");
        var ckit = Ckit.Run("roots hutchinson --data", folder["a.csv"], "--out", folder["a.csv"], "--out", folder["a.svg"]);
        Assert.That((ckit.Status, File.ReadAllText(folder["a.csv"])), Is.EqualTo((2, "1,2\n")));
    }

    [Test]
    public void Kernels_are_described_drawn_and_tabulated()
    {
        var ckit = Ckit.Run("kernel exponential(2) density(2/(1+s)^3,0,inf) lag(1) --at s=2 --json",
            "--out", folder["k.svg"], "--out", folder["k.csv"]);
        var kernels = ckit.Json["kernels"];
        Assert.That((double)kernels[0]["variance"], Is.EqualTo(4).Within(1e-10));
        Assert.That((double)kernels[0]["density"][0], Is.EqualTo(Math.Exp(-1) / 2).Within(1e-14));
        Assert.That((double?)kernels[1]["variance"], Is.Null);
        Assert.That(File.ReadAllText(folder["k.svg"]), Does.Contain("exponential(2)").And.Contain("all mass at one lag"));
        Assert.That(File.ReadAllLines(folder["k.csv"])[1], Does.Match(@"^0,0\.(5|49999)\d*,2,NaN$"));
    }

    [Test]
    public void A_long_table_is_listed_by_its_first_rows()
    {
        File.WriteAllLines(folder["even.csv"], Enumerable.Range(0, 301).Select(lag => $"{lag},1"));
        var ckit = Ckit.Run("kernel", $"table(\"{folder["even.csv"]}\")");
        Assert.That(ckit.Output, Does.Match(@"\ntable\(0, 1, 1, 1, [\d, ]{0,40}…\) +300 +150 "));
    }
}
