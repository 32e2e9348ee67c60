namespace ContinuationKit.Tests;

/// <summary>Runs the command, with its default settings, on each case in the folders beside this file.</summary>
[Category("Cases")]
[Parallelizable(ParallelScope.Children)]
public class CaseTests
{
    [TestCaseSource(nameof(Runs))]
    public void The_command_gives_the_reference_values(string name, int number)
    {
        var run = CaseRun.Read(name, number);
        var ckit = Ckit.Run([.. run.Words, "--json"], default);
        var faults = new Expectation(run.Fields).Faults(ckit with { Errors = ckit.Errors.Replace(CaseRun.Root, "") }).ToList();
        Assert.That(faults, Is.Empty, string.Join('\n', faults));
    }

    private static IEnumerable<TestCaseData> Runs() =>
        CaseRun.All.Select(run => new TestCaseData(run.Name, run.Number).SetArgDisplayNames(run.Name, $"{run.Number}"));
}
