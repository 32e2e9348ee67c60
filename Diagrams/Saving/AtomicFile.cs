using System.Text;

namespace ContinuationKit;

/// <summary>Writes a file whole or not at all: a failure or a kill leaves what was there before.</summary>
internal static class AtomicFile
{
    /// <summary>Writes beside the file, and then takes its name. Missing folders are made.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new InputException("a file needs a name.");
        string? draft = null;
        try
        {
            string target = Target(path), folder = Path.GetDirectoryName(target) ?? target;
            Directory.CreateDirectory(folder);
            draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.part");
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                if (stream.CanWrite)
                    stream.Flush(flushToDisk: true);
            }
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written. {fault.Message}", fault);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    /// <summary>Writes UTF-8 with no byte order mark.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };
        write(text);
    });

    // A link stays a link, and the file that it names is replaced.
    private static string Target(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }
}
