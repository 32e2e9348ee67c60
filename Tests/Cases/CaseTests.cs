namespace ContinuationKit.Tests;

/// <summary>Runs the command, with its default settings, on each case in the folders beside this file.</summary>
[Category("Cases")]
[Parallelizable(ParallelScope.Children)]
public class CaseTests
{
    [TestCaseSource(nameof(Runs))]
    public void The_command_gives_the_reference_values_and_the_books_of_every_branch_balance(string name, int number)
    {
        using var folder = new ScratchFolder();
        var run = CaseRun.Read(name, number);
        bool hasBranches = run.Words[0] is "diagram" or "chart" or "switches" && run.Fields["error"] is null;
        string[] saving = hasBranches ? ["--out", folder["run.json"]] : [];
        string[] words = [.. run.Words, "--json", .. saving];

        // .ci/native names its build of the command in a parameter of the run.
        var ckit = TestContext.Parameters["Ckit"] is { } program
            ? CkitProcess.Run(new(program, words))
            : Ckit.Run(words, default);
        var faults = new Expectation(run.Fields).Faults(ckit with { Errors = ckit.Errors.Replace(CaseRun.Root, "") }).ToList();
        if (hasBranches && ckit.Status == 0)
            faults.AddRange(Branches(folder["run.json"], run.Words[0]).SelectMany(BookKeeping.Faults));
        Assert.That(faults, Is.Empty, string.Join('\n', faults));
    }

    private static IEnumerable<Branch> Branches(string path, string command) =>
        command == "switches" ? [SavedRun.Load<StabilitySwitches>(path).Branch] : SavedRun.Load<Diagram>(path).Branches;

    // The largest take a minute together, and are left to .ci/largest.
    private static IEnumerable<TestCaseData> Runs() => CaseRun.All
        .Where(run => TestContext.Parameters.Exists("Ckit") || !run.Name.StartsWith("largest/", StringComparison.Ordinal))
        .Select(TestOf);

    private static TestCaseData TestOf(CaseRun run)
    {
        var test = new TestCaseData(run.Name, run.Number).SetArgDisplayNames(run.Name, $"{run.Number}");
        return run.IsSlow ? test.SetCategory(Slow.Category) : test;
    }
}
