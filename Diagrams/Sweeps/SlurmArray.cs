using System.ComponentModel;
using System.Diagnostics;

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

    // A busy controller can fail to answer for minutes.
    private const int MostFailedPolls = 30;

    private readonly SweepFolder folder;
    private readonly SweepPlan plan;
    private readonly SlurmOptions options;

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
        if (options.Sbatch.FirstOrDefault(option => !option.StartsWith('-')) is { } stray)
            throw new InputException(
                $"{Characters.Quote(stray)} is no option of sbatch. Write each as one word, such as --time=30.");
        (this.folder, this.plan, this.options) = (folder, plan, options);
    }

    private int Tasks => Math.Min(options.Jobs, plan.Count);

    private CancellationToken Cancellation => plan.Options.Cancellation;

    /// <summary>The script of every task. Each word is quoted, so that no path or name is read as shell code.</summary>
    public string Script => $$"""
        #!/bin/sh
        exec {{string.Join(' ', options.Worker.Append(folder.FullPath).Select(Quote))}} \
            --task "$SLURM_ARRAY_TASK_ID" --jobs {{Tasks}} --threads "${SLURM_CPUS_PER_TASK:-1}"

        """.ReplaceLineEndings("\n");

    /// <summary>Submits the array and waits until it has left the queue. Returns the warnings.</summary>
    public string[] Run(IProgress<double>? progress)
    {
        if (File.Exists(In(NameFile)))
            Wait(TextFile.Read(In(NameFile)).Text.Trim(), progress);
        if (Cancellation.IsCancellationRequested || UnfinishedTasks() is not [_, ..] tasks)
            return [];
        Wait(Submit(tasks), progress);
        return Cancellation.IsCancellationRequested || folder.CountFinished() >= plan.Count
            ? []
            : [$"some tasks ended before their work did. Their logs are in {In("slurm")}; the same sweep again does the rest."];
    }

    private static string Quote(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static (bool Succeeded, string Text) Call(string program, params IEnumerable<string> arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? (true, output.Trim()) : (false, errors.Result.Trim());
        }
        catch (Win32Exception)
        {
            return (false, $"{program} cannot be started. Run the sweep on a machine that has Slurm's commands on its path.");
        }
    }

    private string In(string file) => Path.Combine(folder.FullPath, file);

    private int[] UnfinishedTasks()
    {
        var pending = Enumerable.Range(0, plan.Count).Where(point => folder.Read(point).Status == SweepStatus.Pending);
        return [.. pending.Select(point => point % Tasks).Distinct().Order()];
    }

    private string Submit(int[] tasks)
    {
        string name = $"ckit-{Guid.NewGuid():N}"[..17];
        AtomicFile.WriteText(In("slurm/job.sh"), text => text.Write(Script));
        AtomicFile.WriteText(In(NameFile), text => text.WriteLine(name));
        string array = tasks.Length == Tasks ? $"0-{Tasks - 1}" : string.Join(',', tasks);
        string logs = Path.Combine(In("slurm").Replace("%", "%%", StringComparison.Ordinal), "%A-%a.log");
        var (succeeded, text) = Call(
            "sbatch", [.. options.Sbatch, $"--job-name={name}", $"--array={array}", $"--output={logs}", In("slurm/job.sh")]);
        if (succeeded)
            return name;
        File.Delete(In(NameFile));
        throw new InputException($"the job array was not submitted: {text}");
    }

    private void Wait(string name, IProgress<double>? progress)
    {
        for (int pause = 500, failures = 0; ; pause = Math.Min(pause + pause / 8, 20_000))
        {
            if (Cancellation.IsCancellationRequested)
            {
                if (!Call("scancel", $"--name={name}").Succeeded)
                    return;
                break;
            }
            var (succeeded, text) = Call("squeue", "--noheader", "--all", $"--name={name}", "--format=%i");
            if (succeeded && text.Length == 0)
                break;
            failures = succeeded ? 0 : failures + 1;
            if (failures == MostFailedPolls)
                throw new ComputationException(
                    $"the job {name} may still run, and the same sweep again waits for it. squeue fails: {text}");
            progress?.Report((double)folder.CountFinished() / plan.Count);
            Cancellation.WaitHandle.WaitOne(pause);
        }
        File.Delete(In(NameFile));
    }
}
