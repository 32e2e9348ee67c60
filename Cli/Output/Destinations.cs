namespace ContinuationKit;

/// <summary>Where the files of a run go: each to its path, or beside it if an unfinished run would destroy better work.</summary>
internal static class Destinations
{
    private const string Mark = "unfinished";

    /// <summary>The place for each path, in their order.</summary>
    public static string[] Of(List<string> paths, Result result)
    {
        // A table or a figure does not tell how far its run came, so it follows the saved run that is written with it.
        bool keepsOld = result.IsInterrupted || result.IsUnfinished && paths.Exists(HoldsFinishedRun);
        return [.. paths.Select(path => keepsOld && File.Exists(path) ? OutputFile.Beside(path, Mark) : path)];
    }

    public static bool IsSavedRun(string path) => Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase);

    // What cannot be read may be anything, such as a finished run of a newer version.
    private static bool HoldsFinishedRun(string path)
    {
        try
        {
            return IsSavedRun(path) && File.Exists(path) && !Result.Of(SavedRun.Load<object>(path)).IsUnfinished;
        }
        catch (Exception fault) when (fault is InputException or ComputationException or OutOfMemoryException)
        {
            return true;
        }
    }
}
