namespace ContinuationKit;

/// <summary>The text that an exploration began with, and the reading of its edits. No file is ever written.</summary>
internal sealed class Manuscript
{
    private readonly string folder;

    // A slider leaves the text as it is, and the model that was read last has its formulas compiled.
    private Reading last;

    /// <param name="model">The model, perhaps with other values than its text gives.</param>
    /// <param name="path">The file that it was loaded from, or null.</param>
    /// <param name="catalog">Where it, or its functions and kernels, come from.</param>
    public Manuscript(Model model, string? path, Catalog? catalog)
    {
        (Name, File, Catalog) = (model.Name, path, catalog ?? Catalog.BuiltIn);
        folder = Path.GetDirectoryName(path) ?? "";
        if (path is not null)
        {
            // A browser's field has plain line feeds.
            var file = TextFile.Read(path);
            Text = file.Text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
            Original = Parse(file with { Text = Text });
        }
        else
        {
            IsInCatalog = Catalog.Contains(Name) && Skeleton(Catalog[Name]) == Skeleton(model);
            Original = IsInCatalog ? Catalog[Name] : model;
            Text = Original.ToText();
        }
        last = new(Text, Original);
    }

    public string Name { get; }

    /// <summary>The path of the text, as the user spelled it.</summary>
    public string? File { get; }

    public Catalog Catalog { get; }

    public bool IsInCatalog { get; }

    public string Text { get; }

    /// <summary>The model as that text gives it.</summary>
    public Model Original { get; }

    /// <summary>The name under which the reader is asked to save an edited text, beside its tables.</summary>
    public string EditedPath => Path.Combine(
        folder, string.Concat(Name.Select(c => char.IsControl(c) || c is '/' or '\\' ? '-' : c)) + "-edited.ode");

    public Model Read(string text) =>
        text == Text ? Original : (last is var known && known.Text == text ? known : last = new(text, Parse(new(text)))).Model;

    /// <summary>The line and the column at which a message places its fault in the text, if it does.</summary>
    public (int Line, int Column)? PlaceOf(string message) =>
        message.StartsWith($"{Name}:", StringComparison.Ordinal)
            && message[(Name.Length + 1)..].Split(':', 3) is [var line, var column, _]
            && int.TryParse(line, out int down) && int.TryParse(column, out int across)
            ? (down, across)
            : null;

    // The equations, without the values that flags can set.
    private static string Skeleton(Model model) => ModelWriter.Write(
        model.Definition with { States = [.. model.Definition.States.Select(each => each with { Initial = 0, History = null })] },
        new double[model.P.Length]);

    private Model Parse(TextFile text) => TextModel.Read(text, Name, Name, new(Catalog, folder) { Admit = Admit });

    // The answer is the same whether or not the file exists. Links are followed first, since one may lead out of the folder.
    private void Admit(string table)
    {
        if (File is null)
            throw new InputException("this model has no folder, so its tables must be written out, as table(s1, k1, s2, k2, …).");
        if (!IsBeside(table))
            throw new InputException("the live page reads only tables in the model's folder or below it, and no hidden one. "
                + "Put a copy there.");
        if (FileIdentity.Of(table) is { IsRegular: false })
            throw new InputException($"{table}: this is no ordinary file.");
    }

    private bool IsBeside(string table)
    {
        try
        {
            string way = Path.GetRelativePath(FileIdentity.RealPath(folder is "" ? "." : folder), FileIdentity.RealPath(table));
            return !Path.IsPathRooted(way) && !way.Split('/', '\\').Any(name => name.StartsWith('.'));
        }
        catch (Exception fault) when (fault is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private sealed record Reading(string Text, Model Model);
}
