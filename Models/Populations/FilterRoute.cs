namespace ContinuationKit;

/// <summary>
/// A death rate μ(t) that does not depend on the age, and weights that are polynomials times exponentials. The moments
/// y_m = ∫ κ (κa)^m/m! e^(−ra) ρ da then obey y_m′ = κ y_(m−1) − (r + μ) y_m exactly, with y_(−1) = B. The constant κ ≈ r
/// gives them the size of the births.
/// </summary>
internal sealed class FilterRoute(StateDefinition population, List<StateDefinition> states, Expr[] parameters, double[] p)
    : Route(population, states, parameters)
{
    private readonly List<Chain> chains = [];
    private readonly List<AgeMoment> moments = [];

    public override IReadOnlyList<AgeMoment> Moments => moments;

    public static bool Suits(Expr death, IEnumerable<Expr> weights) => !death.Holds(Uses.Age)
        && weights.All(w =>
            Separation.Of(w) is { } terms && Array.TrueForAll(terms, term => ExponentialPolynomial.Of(term.OfAge) is not null));

    public override Expr Total(Expr weight, SourcePlace? place) => Separation.Of(weight)!
        .Select(product => product.Factor
            * ExponentialPolynomial.Of(product.OfAge)!.Select(term => term.Coefficient * Moment(term)).Sum()).Sum();

    public override IEnumerable<Expr> Close(Expr death, Expr[] growth)
    {
        foreach (var (rate, kappa, stages) in chains)
        {
            var test = kappa * Terms.Exp(-rate * Terms.Age);
            for (int m = 0; m < stages.Count; test *= kappa * Terms.Age / ++m)
            {
                moments.Add(new(stages[m].Index, test, (m + 1) / kappa));
                var initial = Population.History is { } density
                    ? new CohortKernel(Population, test * density) { IsInitial = true }
                    : null;
                Define(stages[m], kappa * (m == 0 ? Births : stages[m - 1]) - (rate + death) * stages[m],
                    initial is null ? null : Computed(p => initial.Bind(p).Transform(0).Real));
            }
        }

        // A stage that nothing reads back has its root on the abscissa, where rounding must not decide the side.
        return chains.Select(chain => -(1 - 1e-6) * (chain.Rate + death));
    }

    // ∫ a^m e^(−ra) ρ da.
    private Expr Moment(ExponentialTerm term)
    {
        var chain = chains.Find(known => known.Rate.Equals(term.Rate));
        if (chain is null)
        {
            var unloaded = Graph.Rewrite(
                [Population.Death!], node => node.Holds(Separation.Moving) && node.Op is <= Op.Lag or >= Op.Conv ? 0 : node)[0];
            double kappa = Math.Abs((term.Rate + unloaded).Evaluate(p));
            chains.Add(chain = new(term.Rate, double.IsNormal(kappa) ? kappa : 1, []));
        }
        while (chain.Stages.Count <= term.Power)
            chain.Stages.Add(AddState());
        double factor = 1 / chain.Kappa;
        for (int m = 1; m <= term.Power; m++)
            factor *= m / chain.Kappa;
        return factor * chain.Stages[term.Power];
    }

    private sealed record Chain(Expr Rate, double Kappa, List<Expr> Stages);
}
