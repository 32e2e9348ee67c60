namespace ContinuationKit;

/// <summary>What a text may reach outside itself.</summary>
/// <param name="catalog">Where its functions and kernels of C# code come from.</param>
/// <param name="folder">Where its tables lie, or null if it may open no file.</param>
internal sealed class TextSource(Catalog? catalog, string? folder)
{
    private readonly Dictionary<string, Kernel> tables = [];
    private readonly Dictionary<string, OpaqueFunction> missing = [];
    private long tableText;

    public Catalog Catalog => catalog ?? Catalog.BuiltIn;

    /// <summary>A function or kernel that the catalog lacks fails when it is evaluated, and not when it is read.</summary>
    public bool ToleratesMissingCode { get; init; }

    /// <summary>Is shown the path of each table before that is opened, and throws if it must not be.</summary>
    public Action<string>? Admit { get; init; }

    public static InputException Missing(string kind, string name) =>
        new($"the model needs the {kind} {Characters.Quote(name)}, which is C# code. "
            + "Pass a catalog that holds it (with ckit, --plugin FILE.dll).");

    public OpaqueFunction MissingFunction(string name, int arity)
    {
        string key = $"{arity} {name}";
        return missing.TryGetValue(key, out var known)
            ? known
            : missing[key] = new(name, arity, _ => throw Missing("function", name));
    }

    public Kernel Table(string file)
    {
        if (folder is null)
            throw new InputException("a saved model may open no file: "
                + "its tables must be written out, as table(s1, k1, s2, k2, …).");
        if (tables.TryGetValue(file, out var known))
            return known;
        string path = Path.Combine(folder, file.Replace('\\', '/'));
        Admit?.Invoke(path);
        var text = TextFile.Read(path);
        if ((tableText += text.Text.Length) > Limits.FileBytes)
            throw new InputException($"the model's tables are too large: the limit is {Limits.FileBytes / 1_000_000} MB in all.");
        return tables[file] = TableReader.Read(text, path).ToKernel(path);
    }
}
