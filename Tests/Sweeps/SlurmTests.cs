namespace ContinuationKit.Tests;

/// <summary>
/// Sweeps on scripts that stand in for Slurm's programs. scripts/sweep-on-slurm tries a real cluster, which cannot show a second.
/// </summary>
[Platform("Linux")]
[NonParallelizable]
public class SlurmTests
{
    private const string Sweep = "ckit sweep m.ode --vary c=0:1 --over k=1,2,3 --out out --slurm";

    private ScratchFolder folder;

    // The job stays in the queue until a poll that can see it runs its tasks. A signal in the file 'signal' comes first.
    [SetUp]
    public void InstallSlurm()
    {
        folder = new();
        folder.Write("m.ode", "par k=1, c=0\nx' = c - k*x");
        void Install(string name, string script) => CkitProcess.Install(folder, name, $"echo {name} \"$@\" >> calls\n{script}");
        Install("scontrol", "echo 'MaxArraySize            = 2'");
        Install("sbatch", """
            if [[ $* == *--clusters=* ]]; then echo far > queue; echo '7;far'; else echo > queue; echo 7; fi
            [[ ! -e late ]] || { echo 'Socket timed out' >&2; exit 1; }
            """);
        Install("squeue", """
            [[ $* =~ --clusters=([a-z,]*) ]] && echo "CLUSTER: ${BASH_REMATCH[1]}"
            [[ -e queue && $(< queue) == "${BASH_REMATCH[1]}" && -z $SQUEUE_PARTITION ]] || exit 0
            echo '7_[0-1]'
            if [[ -e signal ]]; then kill "-$(< signal)" $PPID; exit; fi
            for task in 0 1; do SLURM_ARRAY_TASK_ID=$task sh out/slurm/job.sh > /dev/null; done
            rm queue
            """);
        Install("scancel", "[[ -n $SCANCEL_PARTITION ]] || rm queue");
    }

    [TearDown]
    public void DeleteFolder() => folder.Dispose();

    [Test]
    public void A_sweep_that_lost_its_connection_is_not_submitted_again()
    {
        string far = $"SQUEUE_PARTITION=other env --default-signal {Sweep} --sbatch=--clusters=near,far";
        var ckit = CkitProcess.Shell(folder, $"echo HUP > signal; {far}; rm signal; {far}");
        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        Assert.That((Calls("sbatch").Length, Calls("scancel").Length), Is.EqualTo((1, 0)));
        Assert.That(Calls("squeue"), Is.All.Contains("--clusters=far "));
    }

    [Test]
    public void An_interruption_cancels_the_job_on_its_own_cluster()
    {
        var ckit = CkitProcess.Shell(
            folder, $"echo TERM > signal; SCANCEL_PARTITION=other {Sweep} --sbatch=--clusters=far --sbatch=--wait");
        Assert.That((ckit.Status, File.Exists(folder["queue"])), Is.EqualTo((1, false)));
        Assert.That(Calls("sbatch").Single(), Does.Not.Contain("--wait"));
        Assert.That(Calls("scancel").Single(), Does.Contain("--clusters=far"));
    }

    [Test]
    public void The_array_keeps_to_the_throttle_and_to_the_cluster_s_size()
    {
        var ckit = CkitProcess.Shell(folder, $"{Sweep} --sbatch=--array=0-3%1");
        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        Assert.That(Calls("sbatch").Single(), Does.Contain("--array=0-1%1").And.Not.Contain("0-3"));
        Assert.That(ckit.Errors, Does.Contain("the indices 0-3 of --array were not used"));
    }

    [Test]
    public void A_job_that_was_taken_without_an_answer_is_waited_for()
    {
        var ckit = CkitProcess.Shell(folder, $"touch late; {Sweep}");
        Assert.That((ckit.Status, ckit.Errors), Is.EqualTo((0, "")));
    }

    [TestCase("-a0-9%2", "%2")]
    [TestCase("--arr=%3", "%3")]
    [TestCase("--array=0-9", "")]
    public void A_throttle_is_found_in_each_spelling(string word, string throttle)
    {
        var options = new SbatchOptions([word, "--account=a%1"]);
        Assert.That((options.Throttle, options.Passed.Single()), Is.EqualTo((throttle, "--account=a%1")));
    }

    private string[] Calls(string program) =>
        [.. File.ReadLines(folder["calls"]).Where(line => line.StartsWith(program, StringComparison.Ordinal))];
}
