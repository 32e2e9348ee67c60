namespace ContinuationKit;

/// <summary>What can be known of the files that a run is to write, before any time is spent on it.</summary>
public static class OutputFile
{
    /// <summary>Throws unless each path can be written, and the paths do not get in each other's way. Leaves nothing.</summary>
    /// <exception cref="InputException">The message names the path and the cause.</exception>
    public static void RequireWritable(params IEnumerable<string> paths)
    {
        var earlier = new List<Output>();
        foreach (string path in paths)
        {
            var output = new Output(path, Probe(path));
            if (earlier.Find(output.Obstructs) is { } other)
                throw new InputException($"{path}: this and {other.Name} cannot both be written, since one would take the "
                    + "place of the other. Name another file.");
            earlier.Add(output);
        }
    }

    /// <summary>Whether two paths lead to one file that exists, however they are spelled or linked.</summary>
    public static bool AreSame(string path, string other) =>
        Path.Exists(path) && Path.Exists(other) && FileIdentity.Of(path) is { } identity && identity == FileIdentity.Of(other);

    /// <summary>Throws if one of the paths leads to one of the inputs, however the two are spelled or linked.</summary>
    /// <param name="paths">The files to be written.</param>
    /// <param name="inputs">The files that were read, such as <see cref="Model.Files"/>.</param>
    /// <exception cref="InputException">The message names both.</exception>
    public static void RequireNoInput(IEnumerable<string> paths, IEnumerable<string> inputs)
    {
        // Most outputs are new, and then the inputs need not be listed.
        List<(string Path, FileIdentity? Identity)>? known = null;
        foreach (string path in paths)
            if (Path.Exists(path) && FileIdentity.Of(path) is { } identity)
                foreach (var input in known ??= [.. inputs.Where(Path.Exists).Select(input => (input, FileIdentity.Of(input)))])
                    if (input.Identity == identity)
                        throw new InputException(
                            $"{path}: writing this would replace {input.Path}, which the run reads. Write to another place.");
    }

    /// <summary>A name beside a file that nothing has yet: for run.json, run.MARK.json, or else run.MARK-2.json, …</summary>
    public static string Beside(string path, string mark)
    {
        for (int copy = 1; ; copy++)
        {
            string name = Path.ChangeExtension(path, (copy == 1 ? mark : $"{mark}-{copy}") + Path.GetExtension(path));
            if (!Path.Exists(name))
                return name;
        }
    }

    // Only the disk knows which names it takes, so the missing folders and the file are made for trial in a folder of their own.
    private static string Probe(string path)
    {
        string? trial = null;
        try
        {
            string target = AtomicFile.Target(path), folder = target;
            if (File.Exists(target) && new FileInfo(target).IsReadOnly)
                throw new IOException("The file is read-only.");
            do
                folder = Path.GetDirectoryName(folder) ?? throw new IOException("There is no such drive.");
            while (!Path.Exists(folder));
            if (!Directory.Exists(folder))
                throw new IOException($"'{folder}' is a file, not a folder.");
            trial = AtomicFile.DraftIn(folder);
            string file = Path.Join(trial, target.AsSpan(folder.Length));
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            File.WriteAllBytes(file, [0]);
            return target;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = fault switch
            {
                PathTooLongException => "Its name is too long.",
                UnauthorizedAccessException => "You may not write in its folder.",
                _ => trial is null ? fault.Message : fault.Message.Replace(trial, Path.GetDirectoryName(trial)),
            };
            throw new InputException($"{path}: cannot be written. {cause}", fault);
        }
        finally
        {
            if (Directory.Exists(trial))
                Directory.Delete(trial, recursive: true);
        }
    }

    private sealed record Output(string Name, string Target)
    {
        // The same content may well be written twice.
        public bool Obstructs(Output other) => Target == other.Target
            ? !Path.GetExtension(Name).Equals(Path.GetExtension(other.Name), StringComparison.OrdinalIgnoreCase)
            : Holds(other) || other.Holds(this);

        private bool Holds(Output other) =>
            other.Target.StartsWith(Target + Path.DirectorySeparatorChar, StringComparison.Ordinal);
    }
}
