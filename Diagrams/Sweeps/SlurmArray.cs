using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// Runs the unfinished points of a sweep as a Slurm job array. The tasks and this process share only the folder.
/// </summary>
internal sealed class SlurmArray
{
    /// <summary>
    /// Holds the job's name while it may be in the queue, so that a resumed sweep waits for it and submits no second one.
    /// </summary>
    public const string NameFile = "slurm/job-name";

    public const string ScriptFile = "slurm/job.sh";

    // A busy controller can fail to answer for minutes.
    private const int MostFailedPolls = 30;

    // In milliseconds. The pause between two polls grows, so that a long job does not burden the controller.
    private const int FirstPause = 500, LongestPause = 20_000;

    private readonly SweepFolder folder;
    private readonly SweepPlan plan;
    private readonly SlurmOptions options;
    private readonly SbatchOptions sbatch;

    public SlurmArray(SweepFolder folder, SweepPlan plan, SlurmOptions options)
    {
        if (options.Jobs < 1 || options.Worker.Count == 0)
            throw new InputException("a job array needs at least one job, and a command to run.");
        if (plan.Options.StopWhen is not null || plan.Options.TestFunctions.Count > 0)
            throw new InputException(
                "a stopping rule or a test function is code, which cannot be sent to the nodes of a cluster.");
        if (folder.FullPath.Contains('\\'))
            throw new InputException(
                $"{folder.FullPath}: Slurm cannot write its logs to a path with a backslash. Choose another folder.");
        if (RunFile.Obstacle(plan.Model) is { } cause)
            throw new InputException($"the nodes could not read this model: {cause} Run the sweep on one machine.");
        (this.folder, this.plan, this.options, sbatch) = (folder, plan, options, new(options.Sbatch));
    }

    private CancellationToken Cancellation => plan.Options.Cancellation;

    /// <summary>The script of every task. Each word is quoted, so that no path or name is read as shell code.</summary>
    public string Script(int tasks) => $$"""
        #!/bin/sh
        exec {{string.Join(' ', options.Worker.Append(folder.FullPath).Select(Shell.Quoted))}} \
            --task "$SLURM_ARRAY_TASK_ID" --jobs {{tasks}} --threads "${SLURM_CPUS_PER_TASK:-1}"

        """.ReplaceLineEndings("\n");

    /// <summary>Submits the array and waits until it has left the queue. Returns the doubts on how that went.</summary>
    public Doubt[] Run(IProgress<double>? progress)
    {
        if (File.Exists(In(NameFile)))
            Wait(SlurmJob.Read(In(NameFile)), progress);
        int[] pending = [.. Enumerable.Range(0, plan.Count).Where(point => folder.Read(point).Status == SweepStatus.Pending)];
        if (Cancellation.IsCancellationRequested || pending.Length == 0)
            return [];
        int tasks = Math.Min(Math.Min(options.Jobs, plan.Count), MostTasks());
        Wait(Submit([.. pending.Select(point => point % tasks).Distinct().Order()], tasks), progress);
        List<Doubt> doubts = [.. sbatch.Warnings(tasks).Select(message => new Doubt(DoubtKind.Other, message))];
        if (!Cancellation.IsCancellationRequested && folder.CountFinished() < plan.Count)
            doubts.Add(new(DoubtKind.Unfinished,
                $"some tasks ended before their work did. Their logs are in {In("slurm")}; the same sweep again does the rest."));
        return [.. doubts];
    }

    private string In(string file) => Path.Combine(folder.FullPath, file);

    // The least limit of the clusters that may get the job. One that does not tell its own leaves the refusal to sbatch.
    private int MostTasks()
    {
        int most = int.MaxValue;
        foreach (string cluster in (sbatch.Clusters ?? "").Split(','))
        {
            var (_, text) = SlurmCommand.Call(
                "scontrol", cluster == "" ? ["show", "config"] : [$"--clusters={cluster}", "show", "config"]);
            string[] words = text.Split([' ', '=', ',', '\n'], StringSplitOptions.RemoveEmptyEntries);
            foreach (var (name, value) in words.Zip(words.Skip(1)))
                if (name is "MaxArraySize" or "max_array_tasks"
                    && int.TryParse(value, CultureInfo.InvariantCulture, out int limit))
                    most = Math.Min(most, limit);
        }
        return most > 0 ? most : throw new InputException(
            "this cluster takes no job arrays: its MaxArraySize is 0. Submit the whole sweep as one job, without --slurm.");
    }

    private SlurmJob Submit(int[] unfinished, int tasks)
    {
        var job = new SlurmJob($"ckit-{Guid.NewGuid():N}"[..17], sbatch.Clusters);
        AtomicFile.WriteText(In(ScriptFile), text => text.Write(Script(tasks)));
        job.Write(In(NameFile));
        string array = (unfinished.Length == tasks ? $"0-{tasks - 1}" : string.Join(',', unfinished)) + sbatch.Throttle;
        string logs = Path.Combine(In("slurm").Replace("%", "%%", StringComparison.Ordinal), "%A-%a.log");
        var (succeeded, text) = SlurmCommand.Call("sbatch",
            [.. sbatch.Passed, "--parsable", $"--job-name={job.Name}", $"--array={array}", $"--output={logs}", In(ScriptFile)]);

        // The answer is the job's number, and after a semicolon the cluster, if sbatch chose one.
        if (succeeded && text.Split('\n')[^1].Split(';') is [_, [_, ..] cluster])
            (job = job with { Clusters = cluster }).Write(In(NameFile));

        // A busy controller may take a job and answer too late.
        if (succeeded || job.Poll().IsQueued == true)
            return job;
        File.Delete(In(NameFile));
        string remedy = text.Contains("job array specification", StringComparison.Ordinal)
            ? $" The cluster's MaxArraySize may be below the {tasks} tasks: give fewer with --jobs."
            : "";
        throw new InputException($"the job array was not submitted: {text.TrimEnd('.')}.{remedy}");
    }

    private void Wait(SlurmJob job, IProgress<double>? progress)
    {
        for (int pause = FirstPause, failures = 0; ; pause = Math.Min(pause + pause / 8, LongestPause))
        {
            if (Cancellation.IsCancellationRequested)
            {
                if (!job.Cancel())
                    return;
                break;
            }
            var (isQueued, complaint) = job.Poll();
            if (isQueued == false)
                break;
            failures = isQueued is null ? failures + 1 : 0;
            if (failures == MostFailedPolls)
                throw new ComputationException(
                    $"the job {job.Name} may still run, and the same sweep again waits for it. squeue fails: {complaint}");
            progress?.Report((double)folder.CountFinished() / plan.Count);
            Cancellation.WaitHandle.WaitOne(pause);
        }
        File.Delete(In(NameFile));
    }
}
