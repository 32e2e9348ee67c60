namespace ContinuationKit;

/// <summary>Reports initial values and histories that another line overrides, or that XPPAUT reads otherwise.</summary>
internal sealed class StartCheck(Ambiguities ambiguities)
{
    private readonly Dictionary<Expr, Given> initials = [], histories = [];

    public void Add(Statement statement, Expr state, Expr value)
    {
        var known = statement.Kind == StatementKind.Initial ? initials : histories;
        if (known.TryGetValue(state, out var earlier) && !earlier.Value.Equals(value))
            ambiguities.Add(statement.Name, $"this value of {statement.Name} replaces the one in line {earlier.Line}. "
                + "Keep one of them.");
        known[state] = new(statement, value);
    }

    public bool IsGiven(Expr state) => initials.ContainsKey(state) || histories.ContainsKey(state);

    /// <param name="definition">The model that the text gave.</param>
    /// <param name="hasDelayOption">Whether the text is written for XPPAUT's delays, and so under its rules.</param>
    public void Run(ModelDefinition definition, bool hasDelayOption)
    {
        if (histories.Count == 0)
            return;
        bool hasMemory = definition.Expressions().Any(formula => formula.Holds(Uses.Memory | Uses.Total));
        foreach (var (state, history) in histories)
        {
            var name = history.Statement.Name;
            var start = history.Value.Substitute(Terms.Time, 0);
            var kind = definition.States[state.Index].Kind;
            if (kind == StateKind.Population && initials.TryGetValue(state, out var births))
                ambiguities.Add(name, $"{name} starts from this density, not from the birth rate in line {births.Line}. "
                    + "Keep one of the two.");
            if (kind != StateKind.Differential)
                continue;
            if (!initials.TryGetValue(state, out var initial))
            {
                if (hasDelayOption && history.Value.Holds(Uses.Time) && !StartsWith(history.Statement.Body, start))
                    ambiguities.Add(name, $"{name} starts at {start}, where its history ends. XPPAUT starts it at the number "
                        + $"that this formula begins with, or at 0. Say which with 'init {name.Text}=…' in a later line.");
            }
            else if (!initial.Value.Equals(start) && (!hasMemory || hasDelayOption && initial.Line < history.Line))
                ambiguities.Add(name, $"{name} starts at {initial.Value}, as line {initial.Line} says, and this line gives only "
                    + (hasMemory ? "its history. XPPAUT starts at the later of the two: put 'init' last."
                        : "its history, which no term uses. Keep one of the two."));
        }
    }

    private static bool StartsWith(Token[] formula, Expr value)
    {
        var first = formula[formula[0].Is("-") || formula[0].Is("+") ? 1 : 0];
        double leading = first.Kind == TokenKind.Number ? FormulaReader.Number(first) : 0;
        return value.Is(formula[0].Is("-") ? -leading : leading);
    }

    private sealed record Given(Statement Statement, Expr Value)
    {
        public int Line => Statement.Name.Place.Line;
    }
}
