namespace ContinuationKit;

/// <summary>births(rho), death(rho) and B(t) look like functions, and are told from them by the rest of the text.</summary>
internal static class FunctionForms
{
    public static void Resolve(List<Statement> statements)
    {
        if (!statements.Exists(statement => statement.Kind == StatementKind.Function))
            return;
        var functions = new Names();
        var called = new HashSet<Statement>();
        var populations = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        bool capitalIsTime = true;
        foreach (var statement in statements)
        {
            if (statement.Kind == StatementKind.Population)
                populations.Add(statement.Name.Text);
            capitalIsTime &= statement.Name.Text != "T";
        }
        for (int i = 0; i < statements.Count; i++)
        {
            var (statement, name) = (statements[i], statements[i].Name);
            if (statement.Arguments is [var rho] && populations.Contains(rho.Text)
                && (name.IsWord("births") || name.IsWord("death")))
                statements[i] = new(name.IsWord("death") ? StatementKind.Death : StatementKind.Births, rho, statement.Body);
            else if (statement.Kind == StatementKind.Function && name.Kind == TokenKind.Name)
                functions.Add(statement);
        }
        foreach (var statement in statements)
            for (int at = 0; at + 1 < statement.Body.Length; at++)
                if (IsCall(statement.Body, at) && functions.Find(statement.Body[at].Text) is { } function)
                    called.Add(function);
        for (int i = 0; i < statements.Count; i++)
        {
            var statement = statements[i];
            if (statement.Arguments is [{ Kind: TokenKind.Name } t] && (t.Text == "t" || t.Text == "T" && capitalIsTime)
                && !called.Contains(statement))
                statements[i] = new(StatementKind.Renewal, statement.Name, statement.Body);
            else if (statement.Kind == StatementKind.Function)
                statements[i] = new(statement.Kind, statement.Name, statement.Body,
                    [.. statement.Arguments.Select(a => AsUsed(a, statement))]);
        }
    }

    // In f(V) = v^2 the body has no V, so its v is the argument, as in XPPAUT, even if a state has that name.
    private static Token AsUsed(Token argument, Statement function) =>
        argument.Kind != TokenKind.Name || Array.Exists(function.Body, token => token.Text == argument.Text)
            || function.Arguments.Count(other => other.IsWord(argument.Text)) > 1
            ? argument
            : Array.Find(function.Body, token => token.IsWord(argument.Text)) ?? argument;

    private static bool IsCall(Token[] body, int at) => body[at].Kind == TokenKind.Name && body[at + 1].Is("(")
        && !(at > 1 && body[at - 1].Is("(") && TakesKernel(body[at - 2]));

    private static bool TakesKernel(Token name) => name.IsWord("conv") || name.IsWord("shifted") || name.IsWord("damped");
}
