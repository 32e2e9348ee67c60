namespace ContinuationKit.Tests;

/// <summary>A saved run as the operand of diagram and chart.</summary>
[NonParallelizable]
public class ResumptionTests : ScratchFixture
{
    private const string Study = "diagram hutchinson --vary r=1:2 --at r=1.8";

    private string Run => folder["run.json"];

    [Test]
    public void A_run_that_reached_a_cap_is_finished_in_place()
    {
        Ckit.Run($"{Study} --max-points 5 --out", Run);
        var finished = Ckit.Run("diagram --json", Run, "--out", Run);
        Assert.That(finished.Status, Is.Zero, finished.Errors);
        Assert.That(finished.Json["points"].ToString(), Is.EqualTo(Ckit.Run($"{Study} --json").Json["points"].ToString()));
        Assert.That(SavedRun.Load<Diagram>(Run).IsFinished);
        Assert.That(Directory.GetFiles(Path.GetDirectoryName(Run)), Has.Length.EqualTo(1));
    }

    [Test]
    public void A_wider_range_gives_the_diagram_of_that_range_and_the_file_stays_unless_it_is_an_output()
    {
        Ckit.Run("diagram hutchinson --vary r=1:9 --no-orbits --out", Run);
        string before = File.ReadAllText(Run);
        var points = Ckit.Run("diagram --vary r=1:15 --json", Run).Json["points"];
        Assert.That(points.Select(point => (double)point["parameters"]["r"] / Math.PI), Is.EqualTo([0.5, 2.5, 4.5]).Within(1e-7));
        Assert.That(File.ReadAllText(Run), Is.EqualTo(before));
    }

    [Test]
    public void An_extension_that_is_cut_short_does_not_replace_the_finished_run()
    {
        Ckit.Run($"{Study} --out", Run);
        var cut = Ckit.Run("diagram --vary r=1:3 --max-points 4", Run, "--out", Run);
        Assert.That(cut.Errors, Does.Contain("run.unfinished.json"));
        Assert.That(SavedRun.Load<Diagram>(Run).IsFinished);
    }

    [TestCase("chart", "Use 'ckit diagram'")]
    [TestCase("diagram --set tau=2", "another model")]
    [TestCase("diagram --vary tau=1:2", "does not vary 'tau'")]
    public void What_would_make_it_another_study_is_refused(string line, string cause)
    {
        Ckit.Run($"{Study} --no-orbits --out", Run);
        var ckit = Ckit.Run(line, Run);
        Assert.That((ckit.Status, ckit.Errors.Contains(cause)), Is.EqualTo((2, true)), ckit.Errors);
    }

    [Test]
    public void A_model_in_a_file_with_that_extension_is_still_a_model()
    {
        folder.Write("run.json", "par p=1\nx' = p - x");
        Assert.That((double)Ckit.Run("diagram --vary p=0:2 --at p=2 --json", Run).Json["points"][0]["state"]["x"],
            Is.EqualTo(2).Within(1e-9));
    }

    [Test]
    public void A_run_of_the_first_release_is_finished_to_the_points_that_it_had([Values("diagram", "chart")] string kind)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Saving", "Fixtures", "1", $"{kind}.json");
        var (old, finished) = (SavedRun.Load<Diagram>(path), Ckit.Run($"{kind} --json", path));
        string name = old.Ranges[0].Name;
        Assert.That(finished.Status, Is.Zero, finished.Errors);
        foreach (var point in old.SpecialPoints)
            Assert.That(finished.Json["points"].Select(each => (double)each["parameters"][name]),
                Has.Some.EqualTo(point.Parameters[name]).Within(1e-5));
    }

    // Ten thousand simulations take far longer than the first checkpoint.
    [Test]
    [Platform("Linux")]
    public void A_process_that_is_killed_leaves_a_run_that_says_so_and_can_be_finished()
    {
        CkitProcess.Shell(
            folder, "env ckit diagram mackey-glass --vary tau=1.5:2.2 --no-orbits --attractors 10000 --out run.json & " +
            "until [ -e run.json ] || ! kill -0 $!; do sleep 0.1; done; kill -KILL $!; wait $!");
        var left = SavedRun.Load<Diagram>(Run);
        Assert.That(left.IsFinished, Is.False);
        Assert.That(left.Warnings, Has.Some.Contains("unfinished"));

        // The second Hopf point, where ω = √15 and ωτ = arccos(−1/4) + 2π.
        var finished = left.Finish(left.Options with { Attractors = 0 });
        Assert.That(finished.IsFinished);
        Assert.That(finished.HopfPoints.Single().Parameters["tau"],
            Is.EqualTo((Math.Acos(-0.25) + Math.Tau) / Math.Sqrt(15)).Within(1e-7));
    }
}
