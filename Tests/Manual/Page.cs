using System.Text.RegularExpressions;

namespace ContinuationKit.Tests;

/// <summary>A fenced block, with the text block that stands right under it, if any, as what it prints.</summary>
internal sealed record Block(string Language, string Code, string Place, string Printed)
{
    /// <summary>The file that the reader is to save it as, which a comment in its first line names. Else null.</summary>
    public string File => Regex.Match(Code, @"\A(?:#|//) (\S+\.\w+)\n") is { Success: true } title ? title.Groups[1].Value : null;
}

/// <summary>A Markdown file of the repository, named by its path from the root.</summary>
internal sealed class Page(string name)
{
    private static readonly Regex Fence = new(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline);
    private static readonly Regex Output = new(@"\G\s*^```text\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline);

    private readonly string text = Repository.Read(name);

    public IEnumerable<Block> Blocks => Fence.Matches(text).Select(fence => new Block(
        fence.Groups[1].Value,
        fence.Groups[2].Value,
        $"{name}:{text.AsSpan(0, fence.Index).Count('\n') + 1}",
        Output.Match(text, fence.Index + fence.Length).Groups[1].Value));

    /// <summary>The targets of relative links and images, as paths from the root, each with its anchor or "".</summary>
    public IEnumerable<(string Path, string Anchor)> Links => Regex.Matches(Prose, @"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)")
        .Select(link => (Resolve(link.Groups[1].Value), link.Groups[2].Value));

    /// <summary>The anchors that GitHub gives the headings.</summary>
    public IEnumerable<string> Anchors => Regex.Matches(Fence.Replace(text, ""), "^#+ (.*)$", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    private string Prose => Regex.Replace(Fence.Replace(text, ""), "`[^`\n]*`", "");

    private string Resolve(string target) => target.Length == 0 ? name : Repository.Resolve(name, target);
}
