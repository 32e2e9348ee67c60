namespace ContinuationKit;

/// <summary>
/// A death rate that does not depend on the solution: ρ(t, a) = B(t − a) S(a), so a total is the memory of the births with
/// the kernel weight × survival.
/// </summary>
internal sealed class RenewalRoute(StateDefinition population, List<StateDefinition> states, Expr[] parameters)
    : Route(population, states, parameters)
{
    private readonly Expr hazard = Hazard.Of(population.Death!, population.Place);

    // B(−a) = ρ₀(a)/S(a), in logarithms, since both underflow.
    public override Expr? History => Population.History is not { } density ? null
        : Simplify.Switch(density, Quotient(density), Simplify.Switch(-density, -Quotient(-density), 0))
            .Substitute(Terms.Age, -Terms.Time);

    public static bool Suits(Expr death, IEnumerable<Expr> weights) =>
        !death.Holds(Separation.Moving) && weights.All(w => Separation.Of(w) is not null);

    public override Expr Total(Expr weight, SourcePlace? place) => Separation.Of(weight)!.Select(term => term.Factor * Expr.Node(
        Op.Conv, [Births], payload: new CohortKernel(Population, term.OfAge * Terms.Exp(-hazard)) { Hazard = hazard },
            place: place ?? Population.Place)).Sum();

    private Expr Quotient(Expr density) => Terms.Exp(Terms.Min(Terms.Log(density) + hazard, Hazard.LargestLog));
}
