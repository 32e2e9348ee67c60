namespace ContinuationKit;

/// <summary>A quantity that each individual of a population carries, as it was declared. Its symbol counts as an age.</summary>
internal sealed record TraitDefinition(Expr Symbol)
{
    /// <summary>Each trait is one more field on the age elements.</summary>
    public const int MostInPopulation = 6;

    public string Name => (string)Symbol.Payload!;

    /// <summary>In the parameters.</summary>
    public Expr AtBirth { get; init; } = 0;

    /// <summary>Its rate of change along a life.</summary>
    public Expr? Growth { get; init; }

    public SourcePlace? Place { get; init; }

    public static Expr SymbolOf(string name) => Expr.Symbol(Op.Age, name, 1);

    public static bool IsSymbol(Expr node) => node is { Op: Op.Age, Index: 1 };

    /// <summary>The first trait that a formula uses outside its totals, other than those given. Null if there is none.</summary>
    public static Expr? Foreign(Expr formula, TraitDefinition[] own) => !formula.Holds(Uses.Age) ? null
        : Graph.PostOrder(Graph.Rewrite([formula], node => node.Op == Op.Total ? node.Operands[0] : node))
            .Find(node => IsSymbol(node) && !Array.Exists(own, trait => trait.Symbol.Equals(node)));

    /// <summary>Throws if a trait lacks its equation, or stands where no individual of its population is meant.</summary>
    public static void Check(List<StateDefinition> states, List<AuxDefinition> aux)
    {
        foreach (var state in states)
        {
            Refuse(state.Right, [], state.Place, $"the equation of '{state.Name}'");
            Refuse(state.History, [], state.Place, $"{state.Name}(0)");
            Refuse(state.Death, state.Traits, state.Place, $"the death rate of '{state.Name}'");
            foreach (var trait in state.Traits)
            {
                if (trait.Growth is null)
                    throw new InputException(trait.Place,
                        $"the trait '{trait.Name}' has no equation. Say how it changes along a life: {trait.Name}' = ….");
                Refuse(trait.Growth, state.Traits, trait.Place, $"the equation of '{trait.Name}'");
            }
        }
        foreach (var each in aux)
            Refuse(each.Value, [], each.Place, $"'{each.Name}'");
        var formulas = states.SelectMany(state => state.Formulas).Concat(aux.Select(each => each.Value));
        foreach (var total in Graph.PostOrder(formulas).Where(node => node.Op == Op.Total))
            if (states.ElementAtOrDefault(total.Operands[0].Index) is { } population)
                Refuse(total.Operands[1], population.Traits, total.Place, $"a total of '{population.Name}'");
    }

    private static void Refuse(Expr? formula, TraitDefinition[] own, SourcePlace? place, string subject)
    {
        if (formula is not null && Foreign(formula, own) is { } trait)
            throw new InputException(place, $"{subject} uses the trait '{trait}', which differs between individuals. A trait "
                + "may stand only in its own population's death rate, in the equations of its traits, and in weights of total.");
    }
}
