using System.Text.RegularExpressions;

namespace ContinuationKit;

/// <summary>
/// The files from which docfx makes the site. The manual is written to be read in the repository, so it is adapted: a README
/// becomes an index, a linked file of source gets a page of its own, and displayed formulas get the marks that docfx knows.
/// </summary>
internal sealed partial class SiteDraft(string draft)
{
    private const string Interface = "docs/reference/csharp.md";

    private const string Navigation = """
        - name: Manual
          href: docs/
          topicHref: docs/index.md
        - name: C# interface
          href: api/
          topicHref: api/ContinuationKit.yml
        """;

    public void Write()
    {
        foreach (string page in Repository.Pages)
            Put(PageFor(page), Adapted(page));
        Put("toc.yml", Navigation);
        Put("docs/toc.yml", Sidebar());

        foreach (string image in Repository.Images)
            File.Copy(Repository.PathOf(image), Place(image));
    }

    private string Adapted(string page)
    {
        string text = CodeOrLink().Replace(
            Repository.Read(page), found => found.Groups["target"].Success ? AdaptedLink(page, found) : found.Value);
        text = DisplayedFormula().Replace(text, formula => $"{formula.Groups[1]}$$\n{formula.Groups[2]}$$");

        // In the repository there are no pages of types to link to.
        return page == Interface ? TypeInFirstColumn().Replace(text, "[`$1`](xref:ContinuationKit.$1)") : text;
    }

    private string AdaptedLink(string page, Match link)
    {
        string label = link.Groups["label"].Value, target = Repository.Resolve(page, link.Groups["target"].Value);
        string extension = Path.GetExtension(target);
        if (Directory.Exists(Repository.PathOf(target)))
            return label;
        if (extension is ".svg" or ".png")
            return link.Value;

        string language = extension == ".cs" ? "csharp" : "text";
        if (extension != ".md")
            Put(PageFor(target), $"# {target}\n\n````{language}\n{Repository.Read(target)}````\n");
        return $"[{label}]({Repository.Link(page, PageFor(target))}{link.Groups["anchor"].Value})";
    }

    // Each heading of the contents is a group, and holds the pages that begin the rows of its table.
    private static string Sidebar() => string.Concat(
        GroupOrEntry().Matches(Repository.Read(Repository.Contents)).Select(line => line.Groups["group"].Success
            ? $"- name: \"{line.Groups["group"]}\"\n  items:\n"
            : $"  - name: \"{line.Groups["label"]}\"\n    href: {line.Groups["target"]}\n"));

    private static string PageFor(string file) =>
        file.EndsWith(".md", StringComparison.Ordinal) ? file.Replace("README.md", "index.md") : $"source/{file}.md";

    private void Put(string file, string text) => File.WriteAllText(Place(file), text);

    private string Place(string file)
    {
        string path = Path.Combine(draft, file);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    // Code is matched too, so that what looks like a link inside it is passed over.
    [GeneratedRegex(@"^```.*?^```|`[^`\n]*`|\[(?<label>[^\[\]]*)\]\((?!\w+:)(?<target>[^)#\s]+)(?<anchor>#[^)\s]*)?\)",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeOrLink();

    [GeneratedRegex(@"^( *)```math\n(.*?)```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex DisplayedFormula();

    [GeneratedRegex(@"(?<=^\| (?:`\w+`, )*)`(\w+)`", RegexOptions.Multiline)]
    private static partial Regex TypeInFirstColumn();

    [GeneratedRegex(@"^## (?<group>.+)$|^\| \[(?<label>[^\]]+)\]\((?<target>[^)]+)\)", RegexOptions.Multiline)]
    private static partial Regex GroupOrEntry();
}
