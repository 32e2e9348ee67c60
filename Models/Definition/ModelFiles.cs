namespace ContinuationKit;

/// <summary>Lists the files that a model was made from, so that no output replaces one. The lists are lazy.</summary>
internal static class ModelFiles
{
    public static IEnumerable<string> Of(ModelDefinition definition) =>
        definition.Files.Union(definition.Payloads().OfType<Kernel>().SelectMany(kernel => kernel.Files));

    /// <summary>Those of a text that was read without a fault, from this path or from none.</summary>
    public static IEnumerable<string> OfText(TextFile text, string? path, Catalog? catalog)
    {
        // The current folder may change before the list is asked for. A text with no table does not need it to exist.
        string? file = path is null ? null : Path.GetFullPath(path);
        string folder = Path.GetDirectoryName(file)
            ?? (text.Text.Contains("table", StringComparison.OrdinalIgnoreCase) ? Environment.CurrentDirectory : "");
        return Listed(text, file, folder, catalog?.Files ?? []);
    }

    // Only a table's name stands in quotes. That of a function which is never called counts too: it is the author's data.
    private static IEnumerable<string> Listed(TextFile text, string? file, string folder, string[] plugins)
    {
        if (file is not null)
            yield return file;
        foreach (string plugin in plugins)
            yield return plugin;
        if (System.Text.Ascii.IsValid(text.Text) && !text.Text.Contains('"'))
            yield break;
        foreach (var statement in new Outline(text, file ?? "", new()).Statements)
            foreach (var token in statement.Body)
                if (token.Kind == TokenKind.String)
                    yield return Path.Combine(folder, token.Text.Replace('\\', '/'));
    }
}
