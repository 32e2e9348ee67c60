namespace ContinuationKit;

/// <summary>A piece of model text that stands alone, as a formula for an axis or a kernel on the command line does.</summary>
internal sealed class Fragment
{
    // Short enough that no nesting of brackets can exhaust the caller's stack.
    private const int Longest = 1000;

    private readonly Ambiguities ambiguities = new();
    private readonly TextSource source;

    /// <param name="text">One line.</param>
    /// <param name="what">What it is, which stands for its file in messages.</param>
    /// <param name="catalog">Where its functions and kernels of C# code come from.</param>
    public Fragment(string text, string what, Catalog? catalog = null)
    {
        if (text.Length > Longest)
            throw new InputException($"the {what} is too long: the limit is {Longest} characters.");
        source = new(catalog, folder: "");
        Tokens = new Lexer(new(text), what, new(ambiguities)).Statements().Take(2).ToList() is [var only]
            ? only
            : throw new InputException($"the {what} must be one line, and not empty.");
    }

    /// <summary>Its words, and then an end token.</summary>
    public Token[] Tokens { get; }

    /// <summary>Reads these tokens to their end, where these names have values.</summary>
    public T Read<T>(Token[] tokens, IEnumerable<(Token Name, Expr Value)> names, Func<FormulaReader, TextSource, T> read)
    {
        var scope = new Scope(source, ambiguities);
        foreach (var (name, value) in names)
            scope.Values.Add(new(StatementKind.Parameter, name, []) { Value = value });
        var reader = new FormulaReader(scope, tokens, null);
        var result = read(reader, source);
        if (reader.Cursor.Next.Kind != TokenKind.End)
            throw reader.Cursor.Unexpected();

        // A model would carry the doubt along. Here the remedy is one edit away.
        return ambiguities.ToDoubts() is [var doubt, ..] ? throw new InputException(doubt.Message) : result;
    }
}
