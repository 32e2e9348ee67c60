using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>The files of the clone that this was built in. Each is named by its path from the root, with slashes.</summary>
internal static class Repository
{
    /// <summary>The page that lists all others.</summary>
    public const string Contents = "docs/README.md";

    public static string Root => RootFrom();

    /// <summary>The pages at the root, and the manual.</summary>
    public static IEnumerable<string> Pages => ["README.md", "CONTRIBUTING.md", .. FilesIn("docs", "*.md")];

    public static IEnumerable<string> Images => FilesIn("docs/images", "*");

    public static string PathOf(string name) => Path.Combine(Root, name);

    public static string Read(string name) => File.ReadAllText(PathOf(name)).ReplaceLineEndings("\n");

    /// <summary>The file that a link on a page leads to.</summary>
    public static string Resolve(string page, string link) => Relative(Root, Path.Combine(FolderOf(page), link));

    /// <summary>The link from a page to a file.</summary>
    public static string Link(string page, string name) => Relative(FolderOf(page), PathOf(name));

    /// <summary>The files in a folder and below it.</summary>
    public static IEnumerable<string> FilesIn(string folder, string pattern) =>
        Directory.GetFiles(PathOf(folder), pattern, SearchOption.AllDirectories).Select(path => Relative(Root, path))
            .Order(StringComparer.Ordinal);

    private static string FolderOf(string name) => Path.GetDirectoryName(PathOf(name))!;

    private static string Relative(string folder, string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');

    private static string RootFrom([CallerFilePath] string file = "") => Path.GetFullPath("..", Path.GetDirectoryName(file)!);
}
