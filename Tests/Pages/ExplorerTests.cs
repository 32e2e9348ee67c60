using System.Globalization;
using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

// The recipes use the current folder and the console, which belong to the whole process.
[NonParallelizable]
[SetCulture("")]
public class ExplorerTests : ScratchFixture
{
    // Its Hopf point is at r = π/(2 c tau).
    private const string Logistic = "par r=1, tau=1, c=1\ninit x=1\nx' = c*r*x*(1 - delay(x, tau))\n";

    private static readonly object[] InR = [new { name = "r", from = 1, to = 2 }];

    [Test]
    public void A_value_holds_until_the_text_gives_another_than_it_replaced()
    {
        var explorer = Open(Logistic);
        object[] values = [new { name = "c", value = 1.25, replaces = 1 }, new { name = "gone", value = 1, replaces = 1 }];
        Assert.That(Hopf(Study(explorer, Logistic, values)), Is.EqualTo(Math.PI / 2.5).Within(1e-7));
        Assert.That(Hopf(Study(explorer, Logistic.Replace("c=1", "c=1.5"), values)), Is.EqualTo(Math.PI / 3).Within(1e-7));
    }

    [Test]
    public void An_error_has_its_line_and_column()
    {
        var answer = Study(Open(Logistic), Logistic.Replace("c*r", "c*rate"));
        Assert.That(((int)answer["line"], (int)answer["column"]), Is.EqualTo((3, 8)));
        Assert.That((string)answer["error"], Does.Contain("'rate'"));
    }

    [TestCase("../outside.csv")]
    [TestCase("../missing.csv")]
    [TestCase(@"data\..\..\outside.csv")]
    [TestCase("../model-too/beside.csv")]
    [TestCase("link.csv")]
    [TestCase("door/outside.csv")]
    [TestCase(".hidden/kernel.csv")]
    [TestCase("ROOT/outside.csv")]
    public void A_table_is_read_only_inside_the_folder(string table)
    {
        const string Kernel = "0,0\n1,1\n2,0\n";
        var explorer = Open(Logistic);
        foreach (string name in new[] { "outside", "model-too/beside", "model/.hidden/kernel", "model/data/kernel" })
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder[name]));
            folder.Write($"{name}.csv", Kernel);
        }
        File.CreateSymbolicLink(folder["model/link.csv"], folder["outside.csv"]);
        Directory.CreateSymbolicLink(folder["model/door"], folder.Root);
        JObject Using(string file) => Study(explorer, Logistic.Replace("delay(x, tau)", $"conv(table(\"{file}\"), x)"));

        Assert.That(Using("data/kernel.csv")["run"], Is.Not.Null);
        var refused = Using(table.Replace("ROOT", folder.Root));
        Assert.That((string)refused["error"], Does.Contain("only tables in the model's folder"));
    }

    [Test]
    public void A_model_of_the_catalog_has_no_folder_to_read()
    {
        var explorer = new Explorer(Catalog.BuiltIn["hutchinson"], [new("r", 1, 2)]);
        string text = Logistic.Replace("delay(x, tau)", $"conv(table(\"{folder.Write("k.csv", "0,0\n1,1\n2,0\n")}\"), x)");
        Assert.That((string)Study(explorer, text)["error"], Does.Contain("has no folder"));
    }

    [TestCase("", "not JSON")]
    [TestCase("[1]", "lacks 'ask'")]
    [TestCase("""{"ask": "shell"}""", "nothing that is known")]
    [TestCase("""{"ask": "table", "run": 7}""", "no longer held")]
    [TestCase("""{"ask": "study", "serial": 1, "ranges": []}""", "one parameter or two")]
    [TestCase("""{"ask": "study", "serial": 1, "text": "\ud800"}""", "half of a character")]
    [TestCase("""{"ask": "study", "serial": 1, "ranges": [{"name": "r", "from": 1, "to": 1e999}]}""", "lacks 'to'")]
    public void A_malformed_request_is_told_why(string request, string message) =>
        Assert.That((string)Ask(Open(Logistic), request)["error"], Does.Contain(message));

    [Test]
    public async Task Branches_come_as_they_are_found_and_only_a_newer_request_cancels()
    {
        // With such short steps the first request would take minutes.
        var explorer = new Explorer(Catalog.BuiltIn["mackey-glass"], [new("tau", 0.1, 2)], new() { MaxStep = 1e-5 });
        string Request(int serial, string name) =>
            $$"""{"ask": "study", "serial": {{serial}}, "ranges": [{"name": "{{name}}", "from": 0.1, "to": 2}]}""";
        var (hasDraft, last) = (new TaskCompletionSource(), "");
        var slow = Task.Run(() => explorer.Answer(Request(5, "tau"), line =>
        {
            if (JObject.Parse(last = line)["draft"]?["scene"]["strokes"].Any() == true)
                hasDraft.TrySetResult();
        }));
        await hasDraft.Task.WaitAsync(TimeSpan.FromMinutes(1));

        Assert.That((bool)Ask(explorer, Request(4, "none"))["cancelled"]);
        Assert.That(slow.IsCompleted, Is.False);
        Assert.That((string)Ask(explorer, Request(6, "none"))["error"], Does.Contain("'none'"));
        await slow.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.That((bool)JObject.Parse(last)["cancelled"]);
    }

    [Test]
    public void A_simulation_starts_at_the_place_with_its_parameter()
    {
        // x' = −r x from x = 3, at r = 1.5.
        var explorer = Open("par r=1\nx' = -r*x\ny' = 2 - y");
        var run = Study(explorer, null)["run"]["id"];
        var start = new { ask = "simulation", serial = 1, run, parameter = 1.5, state = "x", value = 3, until = 2 };
        var course = Ask(explorer, start);
        string table = (string)Ask(explorer, new { ask = "course-table", course = course["course"] })["text"];
        Assert.That(table.TrimEnd().Split('\n')[^1].Split(',').Select(double.Parse),
            Is.EqualTo(new[] { 2, 3 * Math.Exp(-3), 2 }).Within(1e-6));
    }

    [Test]
    public void A_start_beside_an_unstable_solution_lets_an_absent_species_invade()
    {
        // The only branch that is followed has y = 0, which y leaves for 1.
        var model = Model.Parse("par r=1\ninit x=1, y=0\nx' = r - x\ny' = y*(1 - y)");
        var explorer = new Explorer(model, [new("r", 1, 2)], new() { Connected = true });
        var run = Study(explorer, null)["run"]["id"];
        var start = new { ask = "simulation", serial = 1, run, parameter = 1.5, state = "x", value = 3, until = 40 };
        var plane = Ask(explorer, start).Portrait("Phase plane")["strokes"][0].Points();
        Assert.That(plane[^1], Is.EqualTo((1.5, 1.0)).Within(1e-3));
    }

    [Test]
    public void A_start_with_another_conserved_total_says_so()
    {
        var explorer = Open("par r=1\ninit a=1, b=0\na' = b - r*a\nb' = r*a - b");
        var run = Study(explorer, null)["run"]["id"];
        var course = Ask(explorer, new { ask = "simulation", serial = 1, run, parameter = 1, state = "a", value = 0.75 });
        Assert.That(course["doubts"].Values<string>(), Has.One.Contains("a + b = 1.25, and the diagram has 1."));
    }

    [Test]
    public void The_command_and_the_program_both_give_the_run_that_is_shown([Values] bool isEdited)
    {
        DiagramOptions options = new()
        {
            Tolerance = 1e-8,
            MaxStep = 0.1,
            MaxPoints = 900,
            MaxMeshPoints = 800,
            MaxBranches = 9,
            Doublings = 0,
            Attractors = 2,
            Method = OrbitMethod.Mesh,
            At = [new("r", 1.1, 1.3)],
            Box = [new("x", 0.5, 2)],
        };
        string path = folder.Write("it's a $model; \"x\".ode", Logistic);
        var explorer = new Explorer(Model.Load(path).WithInitial("x", 0.9), [new("r", 1, 2)], options, path);
        object[] ranges = [new { name = "r", from = 1, to = 1.4 }], values = [new { name = "c", value = 1.25, replaces = 1 }];
        string text = isEdited ? Logistic.Replace("tau=1", "tau=1.05") : null;
        var run = Ask(explorer, new { ask = "study", serial = 1, text, values, ranges })["run"];
        var start = new { ask = "simulation", serial = 1, run = run["id"], parameter = 1.1, state = "x", value = 2 };
        var main = new { run = run["id"], x = "q = 2*r", y = "max(x)", logY = true, limitsX = new { low = -1, high = 3 } };
        var recipe = Ask(explorer, new { ask = "recipe", main, course = Ask(explorer, start)["course"] });
        if (isEdited)
            File.WriteAllText((string)recipe["edited"]["path"], (string)recipe["edited"]["text"]);

        var shell = CkitProcess.Shell(folder, "set -e\n" + (string)recipe["command"]);
        string[] figures = [File.ReadAllText(folder["diagram.svg"]), File.ReadAllText(folder["simulation.svg"])];
        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Directory.CreateDirectory(folder["program"]).FullName;
        try
        {
            Assert.That(Script.Run((string)recipe["program"], "recipe"), Is.EqualTo(shell.Output));
            Assert.That(new[] { File.ReadAllText("diagram.svg"), File.ReadAllText("simulation.svg") }, Is.EqualTo(figures));
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
        Assert.That(shell.Output, Does.StartWith((string)run["summary"]));
        Assert.That(File.ReadAllText(path), Is.EqualTo(Logistic));
    }

    [Test]
    public void Every_model_of_the_catalog_is_reproduced_by_its_name_and_can_be_edited()
    {
        foreach (var entry in Catalog.BuiltIn.Models)
        {
            var model = Catalog.BuiltIn[entry.Name];
            var source = new Manuscript(model.WithAgeElements().WithInitial(model.Variables[0], 0.5), null, null);
            Assert.That(source.IsInCatalog, entry.Name);
            Assert.That(source.Read(source.Text + "\npar more=1").Variables, Is.EqualTo(model.Variables), entry.Name);
        }
        Assert.That(new Manuscript(Model.Parse(Logistic, "hutchinson"), null, null).IsInCatalog, Is.False);
    }

    private static double Hopf(JObject answer) => double.Parse(
        (string)answer["run"]["points"].Single(point => (string)point["label"] == "H1")["values"][0],
        CultureInfo.InvariantCulture);

    private static JObject Study(Explorer explorer, string text, object[] values = null) =>
        Ask(explorer, new { ask = "study", serial = 1, text, values, ranges = InR });

    private static JObject Ask(Explorer explorer, object request)
    {
        string last = null;
        explorer.Answer(request as string ?? JObject.FromObject(request).ToString(), line => last = line);
        return JObject.Parse(last);
    }

    private Explorer Open(string text)
    {
        Directory.CreateDirectory(folder["model"]);
        string path = folder.Write("model/model.ode", text);
        return new(Model.Load(path), [new("r", 1, 2)], new() { Orbits = false }, path);
    }
}
