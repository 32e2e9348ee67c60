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

    // The table of sections comes last. The header gives its offset at byte 40. Null if this is no such header.
    private static long? Shortfall(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        if (file.BaseStream.Length < 64 || !file.ReadBytes(40).AsSpan().StartsWith("\u007fELF\u0002\u0001"u8)) return null;
        return file.ReadInt64() - file.BaseStream.Length;
    }
}
