namespace ContinuationKit.Tests;

[Platform("Linux")]
[NonParallelizable]
public class SignalTests : ScratchFixture
{
    // The model comes through a pipe, whose opening tells that the process has come that far. Without -m, bash would have its
    // child ignore SIGINT.
    private const string Start = "set -m; mkfifo m.ode; ", Feed = " & printf \"x' = -y\\ny' = x\\ninit x=1\" > m.ode; ";

    // Millions of steps: far more than fit before a signal, and yet an end if the signal is lost.
    private const string Long = "ckit simulate m.ode --until 1e9 --max-steps 2000000 --out run.json";

    [Test]
    public void A_signal_stops_the_run_and_saves_it([Values("INT", "TERM", "HUP", "XCPU", "USR1")] string signal)
    {
        var ckit = CkitProcess.Shell(folder, $"{Start}env --default-signal {Long}{Feed}kill -{signal} $!; wait $!");
        Assert.That((ckit.Status, ckit.Errors.Contains("interrupted")), Is.EqualTo((1, true)), ckit.Errors);
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"]).End, Is.EqualTo(SimulationEnd.Cancelled));
    }

    [Test]
    public void Under_nohup_a_lost_connection_stops_nothing()
    {
        var ckit = CkitProcess.Shell(
            folder, $"{Start}nohup ckit simulate m.ode --until 20 --out run.json{Feed}kill -HUP $!; wait $!");
        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"])["x"].At(20), Is.EqualTo(Math.Cos(20)).Within(1e-5));
    }

    // The point limit gives a warning, so both streams are written to before the figure is drawn.
    [TestCase("2>&1 | true; exit ${PIPESTATUS[0]}", 0)]
    [TestCase("1< /dev/null 2< /dev/null", 0)]
    [TestCase("2> /dev/full", 0)]
    [TestCase("> /dev/full 2>&1", 1)]
    public void A_stream_that_takes_nothing_loses_no_file(string redirection, int status)
    {
        var ckit = CkitProcess.Shell(
            folder, $"ckit diagram hutchinson --vary r=0.5:1 --max-points 3 --out run.json --out run.svg {redirection}");
        Assert.That(ckit.Status, Is.EqualTo(status));
        Assert.That(SavedRun.Load<Diagram>(folder["run.json"]).Warnings, Is.Not.Empty);
        Assert.That(File.ReadAllText(folder["run.svg"]), Does.Contain("</svg>"));
    }

    // script gives the command a terminal, which closes as script is killed. A subshell outlives that, to tell the status.
    [Test]
    public void A_terminal_that_closes_loses_no_file()
    {
        folder.Write("inside", $"(trap : HUP; {Long} --out run.svg; echo $? > ended); exit");
        var ckit = CkitProcess.Shell(folder, $"{Start}mkfifo ended keys; "
            + $"env --default-signal script -qc 'bash inside' /dev/null <> keys &> /dev/null"
            + $"{Feed}kill -KILL $!; timeout 100 cat ended");
        Assert.That(ckit.Output.Trim(), Is.EqualTo("1"));
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"]).End, Is.EqualTo(SimulationEnd.Cancelled));
        Assert.That(File.ReadAllText(folder["run.svg"]), Does.Contain("</svg>"));
    }
}
