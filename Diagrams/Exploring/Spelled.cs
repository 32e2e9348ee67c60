namespace ContinuationKit;

/// <summary>One thing said twice: as words of a command line, and as C#.</summary>
internal sealed record Spelled(string[] Words, string Code)
{
    public static Spelled Of(string flag, string value, string code) => new([flag, value], code);

    /// <summary>The parts that say something, with commas between their code.</summary>
    public static Spelled List(IReadOnlyList<Spelled> parts) => new(
        [.. parts.SelectMany(part => part.Words)],
        string.Join(", ", parts.Select(part => part.Code).Where(code => code.Length > 0)));

    /// <summary>An object with these members, after a prefix. Nothing, if they say nothing.</summary>
    public static Spelled Initialiser(string prefix, IReadOnlyList<Spelled> members) =>
        List(members) is var all && all.Code is "" ? all : all with { Code = $"{prefix}new() {{ {all.Code} }}" };

    /// <summary>With every digit, and no sign on 0.</summary>
    public static string Number(double value) => Decimals.Exact(value + 0.0);

    /// <summary>A string of C#.</summary>
    public static string Literal(string text) => '"' + string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsControl(c) || c is '\u2028' or '\u2029' => FormattableString.Invariant($"\\u{(int)c:x4}"),
        _ => $"{c}",
    })) + '"';
}
