namespace ContinuationKit;

/// <summary>The order in which XPPAUT stores states, constants and quantities, by which its shift finds them.</summary>
internal sealed class Neighbours
{
    private readonly Dictionary<Statement, (List<Statement> Family, int Place)> places = [];
    private readonly Dictionary<Expr, Statement> states = [];

    public Neighbours(List<Statement> statements)
    {
        List<Statement> moving = [], solved = [], constants = [], quantities = [];
        foreach (var statement in statements)
        {
            var family = statement.Kind switch
            {
                StatementKind.Rate or StatementKind.Renewal or StatementKind.Population => moving,
                StatementKind.Solved => solved,
                StatementKind.Parameter => constants,
                StatementKind.Quantity when !statement.IsDerived => statement.IsNumber ? constants : quantities,
                _ => null,
            };
            if (family is null)
                continue;
            places[statement] = (family, family.Count);
            family.Add(statement);
            if ((family == moving || family == solved) && statement.Value is { } symbol)
                states[symbol] = statement;
        }
    }

    public Statement? StateOf(Expr symbol) => states.GetValueOrDefault(symbol);

    /// <summary>The declaration of the same kind that stands so many places later, or null.</summary>
    public Statement? After(Statement statement, double count) =>
        places.TryGetValue(statement, out var at) && at.Place + count is >= 0 and var place && place < at.Family.Count
            ? at.Family[(int)place]
            : null;
}
