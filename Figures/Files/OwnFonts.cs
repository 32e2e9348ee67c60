using SkiaSharp;

namespace ContinuationKit;

/// <summary>Fonts that are not installed for all: those of a file or a folder.</summary>
internal sealed class OwnFonts : IDisposable
{
    private const int MostEntries = 20_000, MostFiles = 2_000, Deepest = 4, MostInCollection = 64;

    private const long LargestFile = 100_000_000;

    private readonly List<SKTypeface> faces = [];

    private OwnFonts(IEnumerable<string> files)
    {
        // A pipe has no length, and opening it would wait for ever.
        foreach (string file in files.Where(file => Length(file) is > 0 and <= LargestFile))
            for (int index = 0; index < MostInCollection && SKTypeface.FromFile(file, index) is { } face; index++)
                faces.Add(face);
    }

    public IEnumerable<string> Families => faces.Select(face => face.FamilyName).Where(name => name.Length > 0).Distinct();

    /// <summary>Those that the user names. There is at least one.</summary>
    public static OwnFonts At(string path)
    {
        if (!Path.Exists(path))
            throw new InputException($"{path}: there is no such font file or folder.");
        string[] files = !Directory.Exists(path) ? [path] : FilesIn(path) ?? throw new InputException(
            $"{path}: the folder holds more than {MostFiles} fonts or {MostEntries} files. Name a smaller one, or a file.");
        var fonts = new OwnFonts(files);
        return fonts.Families.Any() ? fonts : throw new InputException(Directory.Exists(path)
            ? $"{path}: the folder holds no font. Give .ttf, .otf or .ttc files."
            : $"{path}: this is no TrueType or OpenType font of up to {LargestFile / 1_000_000} MB that can be read.");
    }

    /// <summary>Those that a user of Linux has installed, where Skia does not look.</summary>
    public static OwnFonts OfUser()
    {
        static string In(Environment.SpecialFolder folder, string name) => Path.Combine(Environment.GetFolderPath(folder), name);
        string[] folders = !OperatingSystem.IsLinux() ? [] :
        [
            In(Environment.SpecialFolder.LocalApplicationData, "fonts"), In(Environment.SpecialFolder.UserProfile, ".fonts"),
            "/usr/local/share/fonts",
        ];
        return new(folders.Where(Path.IsPathRooted).Where(Directory.Exists).SelectMany(folder => FilesIn(folder) ?? []));
    }

    /// <summary>The one family, or the one of this name.</summary>
    public string Family(string? name, string path)
    {
        string[] known = [.. Families];
        string list = string.Join(", ", known.Take(10).Select(Characters.Quote)) + (known.Length > 10 ? ", …" : "");
        if (name is null)
            return known is [var only] ? only : throw new InputException($"{path}: name one of its fonts: {list}.");
        return Array.Find(known, family => family.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw new InputException(
            $"{path} has no font {Characters.Quote(name)}.{Spelling.Suggest(name, known)} It has {list}.");
    }

    /// <summary>The face of a family that is nearest to a style. Null if it has none.</summary>
    public SKTypeface? Face(string family, bool italic, bool bold) =>
        faces.Where(face => face.FamilyName == family).MinBy(face => Typefaces.Mismatch(face.FontStyle, italic, bold));

    public void Dispose() => faces.ForEach(face => face.Dispose());

    private static long Length(string file)
    {
        try
        {
            return (File.ResolveLinkTarget(file, returnFinalTarget: true) as FileInfo ?? new FileInfo(file)).Length;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }

    // Null if they are too many.
    private static string[]? FilesIn(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = Deepest };
        string[] all = [.. Directory.EnumerateFileSystemEntries(folder, "*", options).Take(MostEntries + 1)];
        string[] fonts = Array.FindAll(all, file => Path.GetExtension(file).ToUpperInvariant() is ".TTF" or ".OTF" or ".TTC");
        return all.Length > MostEntries || fonts.Length > MostFiles ? null : [.. fonts.Order(StringComparer.Ordinal)];
    }
}
