namespace ContinuationKit;

/// <summary>
/// MKL's runtime, mkl_rt, only dispatches: its first call loads the files that do the work. If one is missing, it prints to
/// standard output and ends the process, which its exit handler cannot prevent. So the files are checked before that call.
/// </summary>
internal static class MklInstallation
{
    private const string Runtime = "libmkl_rt";

    private static readonly string[] Processors = ["mc3", "avx", "avx2", "avx512", "avx10"];

    /// <summary>Checks the files that a runtime on Linux will load. An MKL linked into another library has none.</summary>
    /// <param name="path">The file that holds MKL's symbols, as the loader named it.</param>
    /// <param name="interfaceLayer">The variable MKL_INTERFACE_LAYER, which picks one of four files.</param>
    /// <exception cref="InputException">One of them is missing or damaged.</exception>
    public static void Check(string path, string? interfaceLayer)
    {
        string name = Path.GetFileName(LibraryFile.Target(path));
        if (!name.StartsWith(Runtime + ".so", StringComparison.Ordinal)) return;
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, ending = name[Runtime.Length..];
        string[] folders = [folder, .. LibraryFile.LoaderFolders];

        bool Asks(string word) => interfaceLayer?.Contains(word, StringComparison.OrdinalIgnoreCase) == true;
        string layer = $"{(Asks("gnu") ? "gf" : "intel")}_{(Asks("ilp64") ? "ilp64" : "lp64")}";
        string[] needed = ["core", "sequential", layer, "def", "vml_def"];
        foreach (string part in needed)
            if (Find(part) is null)
                throw Broken($"libmkl_{part}{ending} is missing");

        // MKL prefers the processor's own kernels to the generic ones, "def", so those that are there must be whole too.
        foreach (string part in needed.Concat(Processors).Concat(Processors.Select(processor => $"vml_{processor}")))
            if (Find(part) is { } file && !LibraryFile.IsWhole(file))
                throw Broken($"{Path.GetFileName(file)} is cut short or damaged");

        // A runtime that was copied under its plain name still loads the others by their versioned ones.
        string? Find(string part) => LibraryFile.Find($"libmkl_{part}{ending}", folders)
            ?? (ending == ".so" ? Array.Find(Directory.GetFiles(folder, $"libmkl_{part}.so.*"), LibraryFile.Exists) : null);

        InputException Broken(string cause) =>
            new($"{folder}: this installation of MKL is broken: {cause}. Install MKL again, or choose another library.");
    }
}
