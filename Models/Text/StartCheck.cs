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

    /// <summary>A formula is evaluated, where XPPAUT reads only a number.</summary>
    public void NoteIfFormula(Statement statement, Expr value)
    {
        if (XppautHabits.LeadingNumber(statement.Body) is var leading && !value.Is(leading)
            && !Array.Exists(statement.Body, token => token.IsTypeset))
            ambiguities.Note(statement.Name.Place, $"{statement.Name} "
                + (statement.Kind is StatementKind.Initial or StatementKind.History ? "starts at" : "is")
                + $" {(value.IsConstant ? value.Value.Show() : value)}, as its formula says. "
                + $"XPPAUT reads only the number that it starts with, and takes {leading.Show()}.");
    }

    public bool IsGiven(Expr state) => initials.ContainsKey(state) || histories.ContainsKey(state);

    /// <param name="definition">The model that the text gave.</param>
    /// <param name="hasDelayOption">Whether the text is written for XPPAUT's delays, and so under its rules.</param>
    public void Run(ModelDefinition definition, bool hasDelayOption)
    {
        foreach (var (state, initial) in initials)
            if (definition.States[state.Index].Kind == StateKind.Differential)
                NoteIfFormula(initial.Statement, initial.Value);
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
                NoteIfFormula(history.Statement, start);
                if (hasDelayOption && history.Value.Holds(Uses.Time)
                    && !start.Is(XppautHabits.LeadingNumber(history.Statement.Body)))
                    ambiguities.Add(name, $"{name} starts at {start}, where its history ends. XPPAUT starts it at the number "
                        + $"that this formula begins with, or at 0. Say which with 'init {name.Text}=…' in a later line.");
            }
            else if (!initial.Value.Equals(start) && (!hasMemory || hasDelayOption && initial.Line < history.Line))
                ambiguities.Add(name, $"{name} starts at {initial.Value}, as line {initial.Line} says, and this line gives only "
                    + (hasMemory ? "its history. XPPAUT starts at the later of the two: put 'init' last."
                        : "its history, which no term uses. Keep one of the two."));
            else if (initial.Line < history.Line && XppautHabits.LeadingNumber(history.Statement.Body) is var later
                && !initial.Value.Is(later))
                ambiguities.Note(name.Place, $"{name} starts at {initial.Value}, as line {initial.Line} says. "
                    + $"XPPAUT goes by the number that this later line starts with, and takes {later.Show()}.");
        }
    }

    private sealed record Given(Statement Statement, Expr Value)
    {
        public int Line => Statement.Name.Place.Line;
    }
}
