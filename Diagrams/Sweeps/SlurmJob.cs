namespace ContinuationKit;

/// <summary>A job array that may be in a queue.</summary>
/// <param name="Name">Its own, by which it is found even if sbatch's answer was lost.</param>
/// <param name="Clusters">Where it may be, or null for the local cluster.</param>
internal sealed record SlurmJob(string Name, string? Clusters)
{
    private string[] Address => Clusters is null ? [$"--name={Name}"] : [$"--name={Name}", $"--clusters={Clusters}"];

    /// <summary>From a file with the name in its first line, and any clusters in the second.</summary>
    public static SlurmJob Read(string path)
    {
        string[] lines = TextFile.Read(path).Text.Split('\n', StringSplitOptions.TrimEntries);
        return new(lines[0], lines is [_, [_, ..] clusters, ..] ? clusters : null);
    }

    public void Write(string path) =>
        AtomicFile.WriteText(path, text => text.WriteLine(Clusters is null ? Name : $"{Name}\n{Clusters}"));

    /// <summary>Whether a task is still queued or running. Null, with squeue's complaint, if that is not known.</summary>
    public (bool? IsQueued, string Complaint) Poll()
    {
        // With --clusters, squeue heads each cluster's jobs with its name.
        var (succeeded, text) = SlurmCommand.Call("squeue", ["--noheader", "--all", .. Address, "--format=%i"]);
        return succeeded ? (text.Split('\n', StringSplitOptions.TrimEntries).Any(line => line is [>= '0' and <= '9', ..]), "")
            : (null, text);
    }

    public bool Cancel() => SlurmCommand.Call("scancel", Address).Succeeded;
}
