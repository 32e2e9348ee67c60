namespace ContinuationKit;

/// <summary>The declaration 'trait rho: len=0.8, fat=0', and the equations of those traits, which look like a state's.</summary>
internal static class TraitReader
{
    private const string Form = "Write 'trait rho: len=0.8', with the population and the value at birth.";

    public static IEnumerable<Statement> Line(Token[] line)
    {
        if (!line[1].IsName || !line[2].Is(":"))
            throw line[line[1].IsName ? 2 : 1].Error($"expected a population and ':' after {line[0]}. {Form}");
        for (int at = 3; ; at += line[at].Is(",") ? 1 : 0)
        {
            var name = line[at];
            if (!name.IsName || !line[at + 1].Is("="))
                throw name.Error($"expected a trait and its value at birth. {Form}");
            int start = at += 2;
            for (int depth = 0; line[at].Kind != TokenKind.End; at++)
            {
                if (depth == 0 && (line[at].Is(",") || at > start && line[at].IsName && line[at + 1].Is("=")))
                    break;
                depth += line[at].Is("(") ? 1 : line[at].Is(")") ? -1 : 0;
            }
            yield return new(StatementKind.Trait, name, [.. line.AsSpan(start..at), line[at].As(TokenKind.End, line[at].Text)])
            {
                Owner = line[1],
            };
            if (line[at].Kind == TokenKind.End)
                yield break;
        }
    }

    public static void Resolve(List<Statement> statements)
    {
        HashSet<string>? traits = null;
        foreach (var statement in statements)
            if (statement.Kind == StatementKind.Trait)
                (traits ??= []).Add(statement.Name.Text);
        for (int i = 0; i < statements.Count && traits is not null; i++)
            if (statements[i] is { Kind: StatementKind.Rate } rate && traits.Contains(rate.Name.Text))
                statements[i] = new(StatementKind.Growth, rate.Name, rate.Body);
    }
}
