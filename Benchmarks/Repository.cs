namespace ContinuationKit.Benchmarks;

/// <summary>The working copy that this program was built in.</summary>
internal static class Repository
{
    public static string PathOf(params string[] parts)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ContinuationKit.sln")))
            folder = folder.Parent ?? throw new InputException("the benchmarks must be built and run inside the repository.");
        return Path.Combine([folder.FullName, .. parts]);
    }

    /// <summary>
    /// The ckit that the variable CKIT or CKIT_NATIVE names, or else one that is published now, as a user would.
    /// </summary>
    public static string Tool(bool native = false)
    {
        if (Environment.GetEnvironmentVariable(native ? "CKIT_NATIVE" : "CKIT") is { Length: > 0 } named)
            return named;
        string folder = PathOf("artifacts", "benchmarks", native ? "native" : "ordinary");
        Console.Error.WriteLine($"Publishing ckit to {folder}");
        ChildProcess.Run(
            "dotnet", ["publish", PathOf("Cli"), "-c", "Release", "--use-current-runtime", $"-p:Native={native}", "-o", folder]);
        return Path.Combine(folder, "ckit");
    }
}
