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
            draft = DraftIn(folder);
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

    /// <summary>The file that is replaced. A link stays a link.</summary>
    /// <exception cref="IOException">What is there is no file, and must not be replaced by one.</exception>
    public static string Target(string path)
    {
        if (Directory.Exists(path))
            throw new IOException("This is a folder. Name a file.");
        return FileIdentity.Of(path) is { IsRegular: false }
            ? throw new IOException("This is a device or a pipe. Name a file.")
            : FileIdentity.RealPath(path);
    }

    public static string DraftIn(string folder) => Path.Combine(folder, $".{Path.GetRandomFileName()}.part");
}
