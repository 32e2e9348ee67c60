using System.Runtime.InteropServices;
using System.Text;

namespace ContinuationKit;

/// <summary>
/// Which file a path leads to. No comparison of names can tell, with hard links, mounts and disks that ignore case.
/// Linux gives the device and the file's number on it. Elsewhere a file is known by its length and its two times, which
/// its names share.
/// </summary>
internal sealed record FileIdentity(long Device, long Number, long Length, bool IsRegular)
{
    // As in Linux.
    private const int MostLinks = 40;

    /// <summary>Null if there is nothing at the path.</summary>
    public static FileIdentity? Of(string path)
    {
        string full = Path.GetFullPath(path);
        if (OperatingSystem.IsLinux() && OfLinux(full) is { } exact)
            return exact;
        return File.Exists(full) && new FileInfo(RealPath(full)) is { Exists: true } file
            ? new(file.CreationTimeUtc.Ticks, file.LastWriteTimeUtc.Ticks, file.Length, IsRegular: true)
            : null;
    }

    /// <summary>
    /// The full path with every link followed, whether or not its end exists. .NET's own resolution takes the .. in a link
    /// from the folder as it was spelled, and so can name another file than the system does.
    /// </summary>
    /// <exception cref="IOException">The links form a circle.</exception>
    public static string RealPath(string path)
    {
        var names = new Stack<string>();
        string real = "";
        void Follow(string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "";
            real = root == "" ? real : root;
            string[] parts = rest[root.Length..].Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar);
            for (int i = parts.Length - 1; i >= 0; i--)
                names.Push(parts[i]);
        }

        Follow(Path.GetFullPath(path));
        for (int links = 0; names.TryPop(out string? name);)
        {
            if (name is "" or ".")
                continue;
            if (name == "..")
                real = Path.GetDirectoryName(real) ?? real;
            else if (new FileInfo(Path.Combine(real, name)).LinkTarget is { } target)
                Follow(++links <= MostLinks ? target : throw new IOException("Its links lead in a circle."));
            else
                real = Path.Combine(real, name);
        }
        return real;
    }

    // Unlike that of stat, the record of statx is the same on every processor and in every C library.
    private static unsafe FileIdentity? OfLinux(string path)
    {
        const int CurrentFolder = -100, WantsTypeAndNumber = 0x101, RecordBytes = 256;
        const int ModeAt = 28, NumberAt = 32, DeviceAt = 136, TypeBits = 0xF000, Regular = 0x8000;
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "statx", out nint address))
            return null;
        var statx = (delegate* unmanaged<int, byte*, int, uint, byte*, int>)address;
        byte[] record = new byte[RecordBytes];
        fixed (byte* name = Encoding.UTF8.GetBytes(path + "\0"), filled = record)
            if (statx(CurrentFolder, name, 0, WantsTypeAndNumber, filled) != 0)
                return null;
        return new(BitConverter.ToInt64(record, DeviceAt), BitConverter.ToInt64(record, NumberAt), Length: 0,
            IsRegular: (BitConverter.ToUInt16(record, ModeAt) & TypeBits) == Regular);
    }
}
