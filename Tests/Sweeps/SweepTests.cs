using System.Diagnostics;

namespace ContinuationKit.Tests;

[NonParallelizable]
public class SweepTests : ScratchFixture
{
    // x′ = −r x(t − τ) has its first Hopf point at r = π/2τ.
    private const string Text = "par r=0.5, tau=1, c=0\nx' = c - r*delay(x, tau)";

    private static readonly Model Delayed = Model.Parse(Text);
    private static readonly ParameterRange Range = new("r", 0.5, 2.5);
    private static readonly ParameterValues[] Grid = [new("tau", 0.5, 1, 1.5), new("c", 0, 1)];
    private static readonly DiagramOptions Equilibria = new() { Orbits = false };

    [Test]
    public void Each_point_of_the_grid_has_its_own_diagram()
    {
        var sweep = Delayed.Sweep(Range, Grid, new() { Diagram = Equilibria });
        Assert.That(sweep.Runs.Select(run => run.Parameters["tau"]), Is.EqualTo(new[] { 0.5, 0.5, 1, 1, 1.5, 1.5 }));
        Assert.That(sweep.Runs.Select(run => run.SpecialPoints.Count), Is.EqualTo(new[] { 0, 0, 1, 1, 1, 1 }));
        foreach (var run in sweep.Runs.Skip(2))
        {
            Assert.That(run.SpecialPoints[0].Parameters["r"], Is.EqualTo(Math.PI / 2 / run.Parameters["tau"]).Within(1e-7));
            Assert.That(run.GetDiagram().Model.Parameters["c"], Is.EqualTo(run.Parameters["c"]));
        }
    }

    [Test]
    public void An_even_axis_has_the_plain_decimals() =>
        Assert.That(
            new ParameterRange("c", -0.3, 0.4).Evenly(8).Values, Is.EqualTo(new[] { -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4 }));

    [Test]
    public void The_table_does_not_depend_on_the_number_of_threads()
    {
        Run("one", Equilibria with { Threads = 1 });
        Run("four", Equilibria with { Threads = 4 });
        Assert.That(Table("four"), Is.EqualTo(Table("one")));
    }

    [Test]
    public void A_point_that_fails_does_not_stop_the_rest()
    {
        var ckit = Ckit.Run(
            "sweep --vary r=0.5:2.5 --over tau=-1:1:3 --no-orbits --json", folder.Write("m.ode", Text), "--out", folder["out"]);
        Assert.That(ckit.Status, Is.Zero);
        Assert.That(ckit.Json["runs"].Select(run => (string)run["status"]), Is.EqualTo(new[] { "failed", "done", "done" }));
        Assert.That(
            Table("out").Split('\n')[1..4].Select(row => row.Split(',')[^2]), Is.EqualTo(new[] { "failed", "none", "hopf" }));
    }

    [Test]
    public void A_stopped_sweep_resumes_with_no_work_redone_or_lost()
    {
        using var stop = new CancellationTokenSource();
        var first = Run("resumed", Equilibria with { Threads = 1, Cancellation = stop.Token }, new Watcher<double>(done =>
        {
            if (done >= 0.5)
                stop.Cancel();
        }));
        Assert.That(first.Runs.Count(run => run.Status == SweepStatus.Done), Is.EqualTo(3));

        var computed = new HashSet<string>();
        Run("resumed", Equilibria with
        {
            Threads = 1,
            Progress = new Watcher<Solution>(point => computed.Add($"{2 * point.Parameters["tau"]} {point.Parameters["c"]}")),
        });
        Assert.That(computed, Is.EquivalentTo(new[] { "2 1", "3 0", "3 1" }));
        Run("whole", Equilibria);
        Assert.That(Table("resumed"), Is.EqualTo(Table("whole")));
    }

    [Test]
    public void A_damaged_or_misplaced_point_is_computed_again()
    {
        Run("out", Equilibria);
        string table = Table("out");
        folder.Write("out/runs/000003.json", "{\"format\": ");
        File.Copy(folder["out/runs/000001.json"], folder["out/runs/000006.json"], overwrite: true);
        Run("out", Equilibria);
        Assert.That(Table("out"), Is.EqualTo(table));
    }

    [Test]
    public void Shares_computed_from_the_folder_give_the_same_table()
    {
        Run("shared", Equilibria with { Cancellation = new(canceled: true) });
        Assert.That(SweepStudy.RunShare(folder["shared"], 0, 4), Has.Count.EqualTo(2));
        for (int task = 1; task < 4; task++)
            Assert.That(Ckit.Run($"sweep-task --task {task} --jobs 4", folder["shared"]).Status, Is.Zero);
        Run("shared", Equilibria with { Cancellation = new(canceled: true) });
        Run("whole", Equilibria);
        Assert.That(Table("shared"), Is.EqualTo(Table("whole")));
    }

    [Test]
    public void A_folder_that_holds_another_sweep_is_refused()
    {
        var options = new SweepOptions { Diagram = Equilibria, Folder = folder["out"] };
        Delayed.Sweep(Range, Grid, options);
        void Refused(string difference, Action sweep) =>
            Assert.That(sweep, Throws.TypeOf<InputException>().With.Message.Contains(difference));

        Refused("another range", () => Delayed.Sweep(Range with { To = 3 }, Grid, options));
        Refused("another grid", () => Delayed.Sweep(Range, Grid[..1], options));
        Refused("other settings", () => Delayed.Sweep(Range, Grid, options with { Diagram = new() }));
        Refused("other parameter values", () => Delayed.With("r", 1).Sweep(Range, Grid, options));
        Refused("other equations", () => Model.Parse(Text + " - x").Sweep(Range, Grid, options));
    }

    [Test]
    public void A_folder_serves_one_sweep_at_a_time()
    {
        using var claim = new SweepFolder(folder["out"], new(Delayed, Range, Grid, Equilibria)).Claim();
        Assert.That(
            () => Run("out", Equilibria), Throws.TypeOf<InputException>().With.Message.Contains("another sweep is running"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_job_script_passes_any_word_on_as_it_is()
    {
        string[] words = ["it's", "$(echo no) `echo no` $HOME", "a\n#SBATCH b", "\"*\"; echo no"];
        var plan = new SweepPlan(Delayed, Range, Grid, Equilibria);
        var array = new SlurmArray(new(folder["it's $here"], plan), plan, new() { Worker = ["printf", "%s|", .. words] });
        using var shell = Process.Start(new ProcessStartInfo("sh", [folder.Write("job.sh", array.Script(6))])
        {
            RedirectStandardOutput = true,
            Environment = { ["SLURM_ARRAY_TASK_ID"] = "4", ["SLURM_CPUS_PER_TASK"] = "" },
        });
        string[] expected = [.. words, folder["it's $here"], "--task", "4", "--jobs", "6", "--threads", "1", ""];
        Assert.That(shell.StandardOutput.ReadToEnd().Split('|'), Is.EqualTo(expected));
    }

    private Sweep Run(string name, DiagramOptions options, IProgress<double> progress = null) =>
        Delayed.Sweep(Range, Grid, new() { Diagram = options, Folder = folder[name], Progress = progress });

    private string Table(string name) => File.ReadAllText(folder[$"{name}/sweep.csv"]);

    // Progress<T> would report later, from another thread.
    private sealed class Watcher<T>(Action<T> watch) : IProgress<T>
    {
        public void Report(T value) => watch(value);
    }
}
