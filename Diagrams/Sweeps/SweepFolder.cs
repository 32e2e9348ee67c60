using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// A sweep on disk: its plan, a file for each finished point, and the merged results. Every file appears whole or not at all,
/// so a sweep that is killed at any moment resumes from what it finds.
/// </summary>
internal sealed class SweepFolder(string folder, SweepPlan plan)
{
    private const string PlanFile = "plan.json", MergedFile = "sweep.json";

    // The merged results of a sweep that is unfinished have the second name, if those of a finished one have the first.
    private const string Merged = "sweep", MergedBeside = "sweep.unfinished";

    // No task takes this long to write one file.
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(10);

    private static readonly string[] MergedKinds = [".csv", ".json", ".svg"];

    public string FullPath { get; } = folder.Length == 0 || folder.Contains('\0')
        ? throw new InputException("the sweep's folder needs a name.")
        : Path.GetFullPath(folder);

    private string Runs => Path.Combine(FullPath, "runs");

    /// <summary>The plan in a folder, for a process that is to compute from it.</summary>
    public static SweepPlan ReadPlan(string folder, Catalog? catalog)
    {
        var run = RunFile.Read(Path.Combine(folder, PlanFile));
        var plan = SavedSweep.ReadPlan(run, RunFile.ReadModel(run, catalog));

        // A missing plugin must stop the task here, and not be recorded as the failure of every point.
        if (PluginModel.Restore(plan.Model, catalog) is null)
            Model.Parse(plan.Model.ToSavedText(), plan.Model.Name, catalog);
        return plan;
    }

    /// <summary>Makes the folder this sweep's own, until the result is disposed of or the process ends.</summary>
    public IDisposable Claim()
    {
        OutputFile.RequireNoInput(OwnFiles(), plan.Model.Files);
        var claim = Lock();
        try
        {
            OutputFile.RequireWritable([.. MergedFiles(Merged), FileOf(0, ".json")]);
            RequireNoOtherWork();
            RunFile.Write(Path.Combine(FullPath, PlanFile), "sweep", plan.Model,
                json => SavedSweep.Write(json, new(plan, [], [])));

            // What a kill left half written. A young file may belong to a task that still runs.
            foreach (var draft in new DirectoryInfo(Runs).EnumerateFiles(".*.part"))
                if (draft.LastWriteTimeUtc < DateTime.UtcNow - Abandoned)
                    draft.Delete();
            return claim;
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>How many points have a file, which is quick to tell while others write them.</summary>
    public int CountFinished() => Directory.EnumerateFiles(Runs).Count(IsOfPoint);

    /// <summary>What the folder knows of a point. A file that is damaged, or is of another point, counts as no file.</summary>
    public SweepRun Read(int point)
    {
        try
        {
            if (File.Exists(FileOf(point, ".json")))
            {
                var diagram = Load(point);
                var values = plan.ValuesAt(point);
                if (values.All(value => diagram.Model.Parameters[value.Key] == value.Value))
                    return SweepRun.Of(values, diagram, Loader(point));
            }
            else if (File.Exists(FileOf(point, ".failed")))
                return plan.Failed(point, TextFile.Read(FileOf(point, ".failed")).Text.TrimEnd());
            return plan.Pending(point);
        }
        catch (InputException)
        {
            return plan.Pending(point);
        }
    }

    public SweepRun Write(int point, Diagram diagram)
    {
        // The sweep reads these with its own model, so the limits of model text do not bind them.
        RunFile.Write(FileOf(point, ".json"), "diagram", diagram.Model, json => SavedDiagram.Write(json, diagram));
        return SweepRun.Of(plan.ValuesAt(point), diagram, Loader(point));
    }

    public void WriteFailure(int point, string error) =>
        AtomicFile.WriteText(FileOf(point, ".failed"), text => text.WriteLine(error));

    /// <summary>Merges the runs, and writes their table, their saved run and their figure.</summary>
    public Sweep Publish(SweepRun[] runs, Doubt[] doubts)
    {
        bool goesBeside = Array.Exists(runs, run => run.Status == SweepStatus.Pending) && HoldsFinishedSweep();
        string stem = Path.Combine(FullPath, goesBeside ? MergedBeside : Merged);
        var sweep = new Sweep(plan, runs, doubts);
        if (goesBeside)
            sweep = sweep.With([new(DoubtKind.Other,
                $"{MergedFile} holds a finished sweep, so this unfinished one is saved as {stem}.json, .csv and .svg.")]);
        sweep.Save(stem + ".csv");
        if (RunFile.Obstacle(plan.Model) is { } cause)
            sweep = sweep.With([new(DoubtKind.Other, $"the sweep's JSON files serve only this folder and other tools: {cause}")]);
        RunFile.Write(stem + ".json", "sweep", plan.Model, json => SavedSweep.Write(json, sweep));
        try
        {
            sweep.Save(stem + ".svg");
        }
        catch (Exception fault) when (fault is InputException or ComputationException)
        {
            sweep = sweep.With([new(DoubtKind.Other, $"the sweep has no figure: {fault.Message}")]);
        }
        if (!goesBeside)
            Array.ForEach(MergedFiles(MergedBeside), File.Delete);
        return sweep;
    }

    private static bool IsOfPoint(string file) => Path.GetExtension(file) is ".json" or ".failed";

    private string[] MergedFiles(string name) => Array.ConvertAll(MergedKinds, kind => Path.Combine(FullPath, name + kind));

    // All that a sweep writes or deletes. Of the files of points, only those that exist can be something else.
    private IEnumerable<string> OwnFiles() =>
    [
        .. new[] { PlanFile, SlurmArray.NameFile, SlurmArray.ScriptFile }.Select(file => Path.Combine(FullPath, file)),
        .. MergedFiles(Merged), .. MergedFiles(MergedBeside),
        .. Directory.Exists(Runs) ? Directory.EnumerateFiles(Runs).Where(IsOfPoint) : [],
    ];

    // As when the files of its points were deleted to make room. What cannot be read may be finished.
    private bool HoldsFinishedSweep()
    {
        string file = Path.Combine(FullPath, MergedFile);
        try
        {
            return File.Exists(file) && SavedSweep.IsFinished(RunFile.Read(file));
        }
        catch (InputException)
        {
            return true;
        }
    }

    private string FileOf(int point, string extension) =>
        Path.Combine(Runs, (point + 1).ToString("D6", CultureInfo.InvariantCulture) + extension);

    // In a method of its own, so that the closure keeps no diagram alive.
    private Func<Diagram> Loader(int point) => () => Load(point);

    // The plan's own model serves, since it has the code of any plugin, and need not be read once for each point.
    private Diagram Load(int point)
    {
        var run = RunFile.Read(FileOf(point, ".json"));
        return SavedDiagram.Read(run, RunFile.WithSavedValues(run, plan.Model));
    }

    private FileStream Lock()
    {
        try
        {
            Directory.CreateDirectory(Runs);
            return new(Path.Combine(FullPath, ".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException fault) when (File.Exists(Path.Combine(FullPath, ".lock")))
        {
            throw new InputException($"{folder}: another sweep is running in this folder. Wait for it, or stop it.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: cannot be used as the sweep's folder. {fault.Message}", fault);
        }
    }

    private void RequireNoOtherWork()
    {
        string file = Path.Combine(FullPath, PlanFile);
        if (!File.Exists(file))
        {
            if (CountFinished() > 0 || File.Exists(Path.Combine(FullPath, MergedFile)))
                throw new InputException(
                    $"{folder}: this folder holds results, but no {PlanFile} that says of what. Choose another folder.");
            return;
        }
        if (SavedSweep.Difference(RunFile.Read(file), plan) is not { } difference)
            return;
        if (Directory.EnumerateFiles(Runs, "*.json").Any() || File.Exists(Path.Combine(FullPath, SlurmArray.NameFile))
            || HoldsFinishedSweep())
            throw new InputException(
                $"{folder}: this folder holds another sweep, with {difference}. Choose another folder, or delete this one.");

        // A sweep that only failed, as from a mistake in the model, leaves nothing to lose.
        foreach (string failure in Directory.GetFiles(Runs, "*.failed"))
            File.Delete(failure);
    }
}
