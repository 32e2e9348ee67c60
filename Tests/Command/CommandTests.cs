using System.Globalization;

namespace ContinuationKit.Tests;

public class CommandTests : ScratchFixture
{
    private string Decay => folder.Write("decay.ode", "par k=1, c=0\nx' = c - k*x\ninit x=1");

    [TestCase("diagarm", "Did you mean 'diagram'?")]
    [TestCase("diagram", "MODEL is missing")]
    [TestCase("diagram hutchinson", "--vary A=LO:HI is missing")]
    [TestCase("diagram hutchinson --vray r=1:2", "Did you mean '--vary'?")]
    [TestCase("diagram hutchinson –vary r=1:2", "Did you mean '--vary'?")]
    [TestCase("diagram hutchinsen --vary r=1:2", "Did you mean 'hutchinson'?")]
    [TestCase("diagram absent.ode --vary r=1:2", "absent.ode: there is no such file")]
    [TestCase("diagram hutchinson --vary", "--vary needs a value")]
    [TestCase("diagram hutchinson --vary --json", "--vary needs a value")]
    [TestCase("diagram hutchinson --vary r=1", "write it as --vary A=LO:HI")]
    [TestCase("diagram hutchinson --vary r=1,5:2", "Write decimals with a point")]
    [TestCase("diagram hutchinson --vary r=1:NaN", "not a finite number")]
    [TestCase("diagram hutchinson --vary r=1:1", "empty")]
    [TestCase("diagram hutchinson --vary r=1:2 --vary r=1:3", "'ckit chart' takes two")]
    [TestCase("diagram hutchinson --vary r=1:2 --set r=1,5", "write decimals with a point")]
    [TestCase("diagram hutchinson --vary r=1:2 --set r=1 q=2", "'q=2' belongs to no option")]
    [TestCase("diagram hutchinson --vary r=1:2 --set q=2", "--set q=2: unknown parameter 'q'")]
    [TestCase("diagram hutchinson --vary r=1:2 --init z=2", "--init z=2: unknown state 'z'")]
    [TestCase("diagram hutchinson --vary r=1:2 --at q=2", "'q'")]
    [TestCase("diagram hutchinson --vary r=1:2 --until 3", "--until is an option of simulate")]
    [TestCase("diagram hutchinson --vary r=1:2 --doublings 1.5", "whole number")]
    [TestCase("diagram hutchinson --vary r=1:2 --method furier", "Did you mean 'fourier'?")]
    [TestCase("diagram hutchinson --vary r=1:2 --tolerance 5", "tolerance")]
    [TestCase("diagram hutchinson --vary r=1:2 --no-orbits=1", "takes no value")]
    [TestCase("diagram hutchinson --vary r=1:2 --out run.txt", "the extension must be")]
    [TestCase("diagram hutchinson --vary r=1:2 --log-y", "none is asked for")]
    [TestCase("diagram absent.ode --vary r=1:2 --out a.svg --x-range 2:1", "horizontal axis")]
    [TestCase("diagram absent.ode --vary r=1:2 --out a.svg --plot fase:x,y", "Did you mean 'phase'?")]
    [TestCase("diagram hutchinson --vary r=1:2 --out a.svg --plot perod", "Did you mean 'period'?")]
    [TestCase("diagram hutchinson --vary r=1:2 --out a.svg --plot mean(y)@1", "unknown name 'y'")]
    [TestCase("simulate hutchinson --until 2 --out a.svg --plot phase:x,r", "unknown variable 'r'")]
    [TestCase("chart hutchinson --vary r=1:2", "a second --vary")]
    [TestCase("simulate hutchinson --until 2 --at t=3", "between 0 and")]
    [TestCase("simulate hutchinson --until 2 --at r=1", "write it as --at t=")]
    [TestCase("sweep hutchinson --vary r=1:2 --out sweep", "--over C=LO:HI:N is missing")]
    [TestCase("plot absent.json", "no such file")]
    [TestCase("info --linear-algebra absent.so", "absent.so")]
    public void A_mistake_gets_one_line_and_status_2(string line, string message)
    {
        var ckit = Ckit.Run(line);
        Assert.That(ckit.Errors, Does.Contain(message));
        Assert.That((ckit.Status, ckit.Output, ckit.Errors.Count(c => c == '\n')), Is.EqualTo((2, "", 1)));
    }

    [Test]
    public void Help_lists_every_flag_and_its_examples_parse()
    {
        foreach (var command in Command.All)
        {
            var help = Ckit.Run($"{command.Name} --help");
            Assert.That(help.Status, Is.Zero);
            Assert.That(Ckit.Run("").Output, Does.Contain(command.Purpose));
            Assert.That(command.Flags.Select(flag => flag.Name), Is.Unique);
            Assert.That(help.Output, Does.Contain(command.Usage));
            Assert.That(
                command.Flags.Where(flag => !help.Output.Contains(flag.Name) || !help.Output.Contains(flag.Meaning)), Is.Empty);
            foreach (string example in command.Examples)
                Assert.That(() => new Arguments(command, example.Split(' ')[1..]), Throws.Nothing, example);
        }
    }

    [Test]
    public void Negative_values_repeated_flags_and_Greek_names_parse()
    {
        string model = folder.Write("greek.ode", "par λ=1, β=0, c=0\nξ' = λ*ξ + β + c\ninit ξ=0");
        var point = Ckit.Run("simulate --set λ=−2,β=-1 --set=c=-3e0 --init ξ=-1 --until 1 --at t=0 --at t=0.5,1 --json", model)
            .Json["points"][2];
        Assert.That((double)point["parameters"]["t"], Is.EqualTo(1));
        Assert.That((double)point["state"]["ξ"], Is.EqualTo(-2 + Math.Exp(-2)).Within(1e-7));
    }

    [Test]
    public void A_range_may_be_negative()
    {
        var points = Ckit.Run("diagram --vary c=-3:-1 --at c=-2.5,-1.5 --json", Decay).Json["points"];
        Assert.That(points.Select(point => (double)point["state"]["x"]).Order(), Is.EqualTo(new[] { -2.5, -1.5 }).Within(1e-9));
    }

    [Test]
    public void A_simulation_that_blows_up_is_saved_and_has_status_1()
    {
        // x = 1/(1 − t).
        var ckit = Ckit.Run(
            "simulate --until 2 --at t=0.5,1.5 --json", folder.Write("m.ode", "x' = x^2\ninit x=1"), "--out", folder["run.json"]);
        Assert.That(ckit.Status, Is.EqualTo(1));
        Assert.That((double)ckit.Json["points"].Single()["state"]["x"], Is.EqualTo(2).Within(1e-6));
        Assert.That(ckit.Json["warnings"].Values<string>(), Has.Some.Contains("t = 1.5"));
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"]).Until, Is.EqualTo(1).Within(1e-3));
    }

    [Test]
    public void A_model_with_no_equilibrium_has_status_1()
    {
        var ckit = Ckit.Run("diagram --vary a=1:2", folder.Write("m.ode", "par a=1\nx' = a + x^2"));
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((1, "")));
        Assert.That(ckit.Errors, Does.Contain("equilibrium").And.Not.Contain("   at "));
    }

    [Test]
    public void An_unfinished_branch_is_a_result_with_a_warning()
    {
        var ckit = Ckit.Run("diagram --vary c=0:5 --max-points 3", Decay);
        Assert.That(ckit.Status, Is.Zero);
        Assert.That(ckit.Output, Does.Contain("point-limit"));
        Assert.That(ckit.Errors, Does.StartWith("warning: "));
    }

    [Test]
    public void An_interrupted_run_saves_what_it_has()
    {
        var ckit = Ckit.Run(
            ["simulate", Decay, "--until", "5", "--out", folder["run.json"]], new CancellationToken(canceled: true));
        Assert.That(ckit.Status, Is.EqualTo(1));
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"]).End, Is.EqualTo(SimulationEnd.Cancelled));
    }

    [Test]
    public void An_output_that_cannot_be_written_is_noticed_before_the_model_is_read()
    {
        var ckit = Ckit.Run("simulate absent.ode --until 1 --out", Path.Combine(folder.Write("file", ""), "run.csv"));
        Assert.That(ckit.Status, Is.EqualTo(2));
        Assert.That(ckit.Errors, Does.Contain("is a file, not a folder"));
    }

    [Test]
    public void A_figure_that_fails_loses_no_other_output()
    {
        var ckit = Ckit.Run(
            "diagram --vary c=0:1 --at c=0.5 --plot x@2 --json", Decay, "--out", folder["a.svg"], "--out", folder["new/a.csv"]);
        Assert.That(ckit.Status, Is.EqualTo(2));
        Assert.That(ckit.Json["points"], Is.Not.Empty);
        Assert.That(File.ReadLines(folder["new/a.csv"]).First(), Does.StartWith("c,x,"));
        Assert.That(File.Exists(folder["a.svg"]), Is.False);
    }

    [Test]
    public void Numbers_that_are_not_finite_leave_the_summary_valid()
    {
        string model = folder.Write("m.ode", "x' = 0\naux a = 1/x\naux b = sqrt(x - 1)");
        using var summary = System.Text.Json.JsonDocument.Parse(Ckit.Run("simulate --until 1 --json", model).Output);
        var state = summary.RootElement.GetProperty("points")[0].GetProperty("state");
        Assert.That((state.GetProperty("a").GetString(), state.GetProperty("b").GetString()), Is.EqualTo(("Infinity", "NaN")));
    }

    [Test]
    public void The_columns_of_a_table_are_aligned()
    {
        string[] lines = Ckit.Run("simulate --until 100 --at t=0.125,100", Decay).Output.TrimEnd().Split('\n')[^3..];
        int column = lines[0].IndexOf("solution", StringComparison.Ordinal);
        Assert.That(lines[1..].Select(line => line[column..]), Is.All.StartsWith("x = "));
    }

    [Test]
    public void Info_names_the_linear_algebra_that_was_chosen() =>
        Assert.That((string)Ckit.Run("info --linear-algebra managed --json").Json["linearAlgebra"], Is.EqualTo("managed"));

    [Test]
    public void Models_lists_the_catalog() => Assert.That(
        Ckit.Run("models --json").Json["models"].Select(model => (string)model["name"]),
        Is.EqualTo(Catalog.BuiltIn.Models.Select(model => model.Name)));

    [TestCase("de-DE")]
    [TestCase("tr-TR")]
    [TestCase("sv-SE")]
    [TestCase("ar-SA")]
    public void No_output_depends_on_the_culture(string culture)
    {
        string[] Outputs(CultureInfo current)
        {
            // NUnit puts the culture back after each test.
            CultureInfo.CurrentCulture = current;
            string model = folder.Write("m.ode", "par p=-0.5\nx' = p*x - y - x^3\ny' = x + p*y - 0.25");
            var ckit = Ckit.Run(
                "diagram --vary p=-0.5:1.5 --at p=-0.25 --no-orbits", model, "--out", folder["a.JSON"], "--out", folder["a.csv"]);
            Assert.That(ckit.Output, Does.Contain("hopf"));
            string loaded = Ckit.Run("plot", folder["a.JSON"]).Output;
            return [ckit.Output, loaded, File.ReadAllText(folder["a.JSON"]), File.ReadAllText(folder["a.csv"])];
        }

        Assert.That(Outputs(new(culture)), Is.EqualTo(Outputs(CultureInfo.InvariantCulture)));
    }
}
