using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>What can be learnt of a shared library's file without running any of its code.</summary>
internal static unsafe class LibraryFile
{
    /// <summary>The folders in which Linux's loader looks first for a bare name.</summary>
    public static string[] LoaderFolders =>
        Environment.GetEnvironmentVariable("LD_LIBRARY_PATH")?.Split(':', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The file of this name in the first folder that has one, or null.</summary>
    public static string? Find(string name, IEnumerable<string> folders) =>
        folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(Exists);

    /// <summary>Unlike File.Exists, false for a link to nothing.</summary>
    public static bool Exists(string path) => File.Exists(path) && File.Exists(Target(path));

    /// <summary>The path itself, or where its links end.</summary>
    public static string Target(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    /// <summary>The file that a symbol was loaded from, on Linux. Null elsewhere.</summary>
    public static string? Holding(nint symbol)
    {
        if (!OperatingSystem.IsLinux()) return null;
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "dladdr", out nint ask)) return null;

        // Dl_info is four pointers, of which the first is the file's name.
        nint* info = stackalloc nint[4];
        return ((delegate* unmanaged<nint, nint*, int>)ask)(symbol, info) == 0 ? null : Marshal.PtrToStringUTF8(info[0]);
    }

    /// <summary>Whether it starts as a 64-bit ELF file does, and is as long as that start says.</summary>
    public static bool IsWhole(string path) => Shortfall(path) <= 0;

    /// <summary>The loader maps an ELF file without looking at its length, and a half-copied one kills the process.</summary>
    public static bool IsCutShort(string path) => Shortfall(path) > 0;

    /// <summary>
    /// How far the table of sections or a segment reaches past the end of the file. Null if it has no 64-bit ELF header.
    /// A linker puts that table last, but conda's packages have a segment after it.
    /// </summary>
    private static long? Shortfall(string path)
    {
        const int HeaderSize = 64, SegmentTableAt = 32, SectionTableAt = 40, SegmentCountAt = 56;
        const int SegmentSize = 56, StartAt = 8, LengthAt = 32;

        using var file = new BinaryReader(File.OpenRead(path));
        long length = file.BaseStream.Length;
        if (length < HeaderSize || !file.ReadBytes(6).AsSpan().SequenceEqual("\u007fELF\u0002\u0001"u8)) return null;
        long table = Read(SegmentTableAt), tableEnd = table + SegmentSize * (ushort)Read(SegmentCountAt);
        if (table < 0 || tableEnd < 0) return null;
        long end = Math.Max(Read(SectionTableAt), tableEnd);
        for (long segment = table; segment < tableEnd && end <= length; segment += SegmentSize)
            end = Math.Max(end, Read(segment + StartAt) + Read(segment + LengthAt));
        return end - length;

        long Read(long position)
        {
            file.BaseStream.Position = position;
            return file.ReadInt64();
        }
    }
}
