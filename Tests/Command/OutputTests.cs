namespace ContinuationKit.Tests;

/// <summary>What an output may replace, and which of its faults are found before the computation.</summary>
[NonParallelizable]
public class OutputTests : ScratchFixture
{
    private const string Table = "0,1\n1,1\n";

    private string Decay => folder.Write("decay.ode", "par k=1, c=0\nx' = c - k*x\ninit x=1");

    [TestCase("", "data/k.csv")]
    [TestCase("", "absent/../data/./k.csv")]
    [TestCase("ln -s data/k.csv out.svg", "out.svg")]
    [TestCase("ln -s data other", "other/k.csv")]
    [TestCase("ln data/k.csv out.json", "out.json")]
    [TestCase("ln -s m.ode out.csv", "out.csv")]
    [TestCase("mkdir data/deep; ln -s data/deep near; ln -s ../k.csv near/out.csv", "near/out.csv")]
    [Platform("Linux")]
    public void No_spelling_of_an_input_is_written_to(string links, string output)
    {
        string model = WithTable("data/k.csv"), text = File.ReadAllText(model);
        CkitProcess.Shell(folder, links);
        var ckit = Ckit.Run("roots", model, "--out", folder[output]);
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((2, "")));
        Assert.That(ckit.Errors, Does.Contain("which the run reads"));
        Assert.That((File.ReadAllText(folder["data/k.csv"]), File.ReadAllText(model)), Is.EqualTo((Table, text)));
    }

    [Test]
    [Platform("Linux")]
    public void A_link_leads_to_the_file_that_the_system_finds()
    {
        string model = WithTable("k.csv");
        CkitProcess.Shell(folder, "mkdir -p far/deep; ln -s far/deep near; cp -p k.csv far; ln -s ../k.csv near/out.csv");
        Assert.That(Ckit.Run("simulate --until 1", model, "--out", folder["near/out.csv"]).Status, Is.Zero);
        Assert.That((File.ReadAllText(folder["k.csv"]), File.ReadLines(folder["far/k.csv"]).First()), Is.EqualTo((Table, "t,x")));
    }

    [Test]
    [Platform("Linux")]
    public void A_plugin_is_an_input()
    {
        string plugin = Path.Combine(AppContext.BaseDirectory, "Catalog", "Released", "ReleasedPlugin.dll");
        var ckit = CkitProcess.Shell(
            folder, $"cp '{plugin}' p.dll; ln -s p.dll a.csv; ckit roots hutchinson --plugin p.dll --out a.csv");
        Assert.That((ckit.Status, ckit.Errors.Contains("p.dll, which the run reads")), Is.EqualTo((2, true)), ckit.Errors);
    }

    [Test]
    public void A_saved_run_is_not_drawn_over_itself()
    {
        File.Copy(Fixture.PathOf("diagram"), folder["run.json"]);
        Assert.That(Ckit.Run("plot", folder["run.json"], "--out", folder["./run.json"]).Status, Is.EqualTo(2));
        Assert.That(File.ReadAllBytes(folder["run.json"]), Is.EqualTo(File.ReadAllBytes(Fixture.PathOf("diagram"))));
    }

    [TestCase("out/sweep.csv")]
    [TestCase("out/runs/000001.failed")]
    public void A_sweep_spares_an_input_in_its_folder(string table)
    {
        var ckit = Ckit.Run("sweep --vary k=1:2 --over c=1,2", WithTable(table), "--out", folder["out"]);
        Assert.That((ckit.Status, File.ReadAllText(folder[table])), Is.EqualTo((2, Table)));
        Assert.That(ckit.Errors, Does.Contain("which the run reads"));
    }

    [Test]
    public void The_library_spares_a_table_that_code_has_read()
    {
        string table = folder.Write("k.csv", Table);
        var model = Model.Define("m", builder =>
        {
            var x = builder.State("x", initial: 1);
            builder.Rate(x, -Terms.Conv(Kernel.Shifted(Kernel.Table(table), 1), x));
        });
        Assert.That(() => model.Simulate(0.1).Save(table), Throws.TypeOf<InputException>());
        Assert.That(File.ReadAllText(table), Is.EqualTo(Table));
    }

    [Test]
    public void An_interrupted_run_is_saved_beside_all_that_is_there()
    {
        string[] words = ["simulate", Decay, "--until", "5", "--out", folder["run.json"], "--out", folder["run.csv"]];
        Ckit.Run(words, default);
        string table = File.ReadAllText(folder["run.csv"]);
        foreach (string beside in new[] { "run.unfinished", "run.unfinished-2" })
        {
            var ckit = Ckit.Run(words, new CancellationToken(canceled: true));
            Assert.That(ckit.Status, Is.EqualTo(1));
            Assert.That(ckit.Errors, Does.Contain(folder[beside + ".json"]).And.Contain(folder[beside + ".csv"]));
            Assert.That(SavedRun.Load<Trajectory>(folder[beside + ".json"]).End, Is.EqualTo(SimulationEnd.Cancelled));
        }
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"]).End, Is.EqualTo(SimulationEnd.Completed));
        Assert.That(File.ReadAllText(folder["run.csv"]), Is.EqualTo(table));
    }

    [Test]
    public void A_run_that_reached_a_cap_replaces_its_like_but_no_finished_one()
    {
        int Status(string cap) => Ckit.Run($"diagram --vary c=0:5 {cap}", Decay, "--out", folder["run.json"]).Status;
        BranchEnd End(string name) => SavedRun.Load<Diagram>(folder[name]).Branches[0].End.Reason;
        Assert.That(new[] { Status("--max-points 3"), Status("--max-points 4"), Status(""), Status("") }, Is.All.Zero);
        Assert.That(Directory.GetFiles(folder.Root, "*.json"), Has.Length.EqualTo(1));
        Assert.That(Status("--max-points 3"), Is.EqualTo(1));
        Assert.That((End("run.json"), End("run.unfinished.json")), Is.EqualTo((BranchEnd.Range, BranchEnd.PointLimit)));
    }

    [Test]
    public void A_stopped_sweep_leaves_the_results_of_a_finished_one()
    {
        string[] words = ["sweep", Decay, "--vary", "c=0:1", "--over", "k=1,2", "--out", folder["out"]];
        Ckit.Run(words, default);
        string finished = File.ReadAllText(folder["out/sweep.json"]);
        Directory.Delete(folder["out/runs"], recursive: true);
        Assert.That(Ckit.Run(words, new CancellationToken(canceled: true)).Errors, Does.Contain("sweep.unfinished.json"));
        Assert.That(File.ReadAllText(folder["out/sweep.json"]), Is.EqualTo(finished));
        Assert.That(File.ReadAllText(folder["out/sweep.unfinished.csv"]), Does.Contain("pending"));
        Assert.That(Ckit.Run(words, default).Status, Is.Zero);
        Assert.That(Directory.GetFiles(folder["out"], "*unfinished*"), Is.Empty);
    }

    // A run that was computed would have printed its summary and written its table.
    [TestCase("simulate --until 1 --plot phase:x", "a.svg", "name two variables")]
    [TestCase("simulate --until 1 --plot r", "a.svg", "unknown variable 'r'")]
    [TestCase("simulate --until 1 --plot β", "a.svg", "unknown name 'β'")]
    [TestCase("simulate --until 1 --plot x@1", "a.svg", "Leave out the @")]
    [TestCase("simulate --until 1 --plot spectrum:", "a.svg", "no such figure")]
    [TestCase("simulate --until 1 --plot density:", "a.svg", "no population")]
    [TestCase("roots --plot x", "a.svg", "no such figure")]
    [TestCase("diagram --vary r=1:2 --plot phase:x,x", "a.svg", "no such figure")]
    [TestCase("diagram --vary r=1:2 --plot phase:x,x@H1", "a.svg", "no such figure")]
    [TestCase("diagram --vary r=1:2 --plot x,r", "a.svg", "one quantity")]
    [TestCase("diagram --vary r=1:2 --plot maxi(x)", "a.svg", "Did you mean 'max'?")]
    [TestCase("diagram --vary r=1:2 --plot x@0", "a.svg", "numbered from 1")]
    [TestCase("diagram --vary r=1:2 --plot @Hopf", "a.svg", "neither a label")]
    [TestCase("diagram --vary r=1:2 --plot @A1", "a.svg", "--at, which is not given")]
    [TestCase("diagram --vary r=1:2 --plot @BT1", "a.svg", "of a chart")]
    [TestCase("diagram --vary r=1:2 --no-orbits --plot period", "a.svg", "no orbits")]
    [TestCase("diagram --vary r=1:2 --no-orbits --plot @PD1", "a.svg", "follows none")]
    [TestCase("diagram --vary r=1:2 --size 20x20 --font-size 30", "a.svg", "too small for its text")]
    [TestCase("diagram --vary r=1:2 --size 2000x2000", "a.png", "pixels is too large")]
    [TestCase("diagram --vary r=1:2 --font Absent", "a.pdf", "installed")]
    [TestCase("diagram --vary r=1:2", "a.csv/b.svg", "cannot both be written")]
    public void A_fault_of_an_output_is_found_before_the_computation(string line, string output, string message)
    {
        var ckit = Ckit.Run(line, "hutchinson", "--out", folder["a.csv"], "--out", folder[output]);
        Assert.That(ckit.Errors, Does.Contain(message));
        Assert.That((ckit.Output, Directory.GetFileSystemEntries(folder.Root).Length), Is.EqualTo(("", 0)));
    }

    [TestCase("mkfifo a.csv", "a device or a pipe")]
    [TestCase("ln -s a.csv a.csv", "in a circle")]
    [TestCase("touch file; ln -s file/b.csv a.csv", "is a file, not a folder")]
    [TestCase("ln -s $(printf %0300d 0).csv a.csv", "too long")]
    [Platform("Linux")]
    public void A_name_that_takes_no_file_is_found_before_the_computation(string setting, string message)
    {
        CkitProcess.Shell(folder, setting);
        var ckit = Ckit.Run("roots hutchinson --out", folder["a.csv"]);
        Assert.That(ckit.Errors, Does.Contain(message));
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((2, "")));
    }

    [Test]
    public void The_label_of_every_type_of_point_may_be_asked_for()
    {
        var model = Model.Load(Decay);
        var chart = new Prospect(typeof(Diagram), model, [new("k", 1, 2), new("c", 1, 2)]) { HasAt = true, MayHaveOrbits = true };
        foreach (var type in Enum.GetValues<PointType>().Where(type => type != PointType.User))
        {
            string label = new Labels().Next(new(type, BranchKind.Equilibrium, model.FindEquilibrium()));
            Assert.That(chart.SolutionsAt(label), Is.Not.Empty);
        }
    }

    [Test]
    public void A_model_whose_run_would_not_load_is_refused_before_the_computation()
    {
        // The array is one line, but a saved run has it written out, with a long name a hundred times in each equation.
        string name = new('x', Limits.NameLength - 10), terms = string.Concat(Enumerable.Repeat($" - {name}[j]", 100));
        string text = $"{name}[1..{Limits.FileBytes / terms.Length * 11 / 10}]' = 1{terms}";
        var ckit = Ckit.Run("roots", folder.Write("m.ode", text), "--out", folder["run.json"]);
        Assert.That(ckit.Errors, Does.Contain("could not be loaded again"));
        Assert.That((ckit.Status, ckit.Output, File.Exists(folder["run.json"])), Is.EqualTo((2, "", false)));
    }

    private string WithTable(string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name]));
        folder.Write(name, Table);
        return folder.Write("m.ode", $"par k=1, c=1\nx' = c - k*conv(table(\"{name}\"), x)");
    }
}
