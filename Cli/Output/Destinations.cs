namespace ContinuationKit;

/// <summary>Where the files of a run go: each to its path, or beside it if an unfinished run would destroy better work.</summary>
internal sealed class Destinations(List<string> paths)
{
    private const string Mark = "unfinished";

    // For a saved run among the paths, the file that this run's unfinished states may be written to.
    private readonly Dictionary<string, string> claimed = [];

    public static bool IsJson(string path) => Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>Allows an unfinished run to replace the unfinished one that it carries on.</summary>
    public void Claim(string path) => claimed[path] = path;

    /// <summary>The files for a checkpoint.</summary>
    public IEnumerable<string> OfCheckpoint() => paths.Where(IsJson).Select(path => claimed[path] = Harmless(path));

    /// <summary>The place for each path, in their order.</summary>
    public string[] Of(Result result)
    {
        // A table or a figure does not tell how far its run came, so it follows the saved run that is written with it.
        bool keepsOld = result.IsInterrupted || result.IsUnfinished && paths.Exists(HoldsFinishedRun);
        return [.. paths.Select(path => keepsOld ? Harmless(path) : path)];
    }

    /// <summary>Removes the checkpoint beside a path, once the run has been written to the path itself.</summary>
    public void Release(string path)
    {
        if (claimed.GetValueOrDefault(path, path) is var place && place != path)
            File.Delete(place);
    }

    private string Harmless(string path) =>
        claimed.GetValueOrDefault(path) ?? (File.Exists(path) ? OutputFile.Beside(path, Mark) : path);

    // What cannot be read may be anything, such as a finished run of a newer version.
    private bool HoldsFinishedRun(string path)
    {
        try
        {
            return IsJson(path) && claimed.GetValueOrDefault(path) != path && File.Exists(path)
                && !Result.Of(SavedRun.Load<object>(path)).IsUnfinished;
        }
        catch (Exception fault) when (fault is InputException or ComputationException or OutOfMemoryException)
        {
            return true;
        }
    }
}
