namespace ContinuationKit;

/// <summary>
/// Rewrites populations, ρ_t + ρ_a = −μρ with ρ(t, 0) = B, as states and memory terms. A population's own state becomes the
/// renewal equation for B, and each total is written by the cheapest <see cref="Route"/> that suits the population.
/// </summary>
internal static class McKendrick
{
    public static ModelDefinition Eliminate(ModelDefinition definition)
    {
        var nodes = Graph.PostOrder(definition.Expressions());
        if (nodes.Find(node => node.Op is Op.Conv or Op.Delay or Op.Threshold && node.Holds(Uses.Age)) is { } mixed)
            throw new InputException(
                mixed.Place, TraitDefinition.Foreign(mixed, []) is { } trait
                    ? $"a delay or a conv must not use the trait '{trait}'. Take what depends on it out of the term."
                    : "a delay or a conv must not use the age. Take what depends on the age out of it.");
        List<StateDefinition> states = [.. definition.States];
        Expr[] parameters = [.. definition.ParameterNames.Select((name, j) => Expr.Symbol(Op.Parameter, name, j))];
        var populations = Array.FindAll(definition.States, state => state.Kind == StateKind.Population);
        Route Choose(StateDefinition population)
        {
            var totals = nodes.Where(node => node.Op == Op.Total && node.Operands[0].Equals(population.Symbol));
            Expr[] weights = [.. totals.Select(total => total.Operands[1])];
            double[] p = definition.ParameterValues;
            if (population.Traits.Length > 0)
                return new TraitRoute(population, states, parameters,
                    LifeMesh.Of(population, TrialLife.Of(definition, population, [.. totals]), p, definition.AgeRefinement), p);
            if (RenewalRoute.Suits(population.Death!, weights))
                return new RenewalRoute(population, states, parameters);
            if (weights.Length == 0 || FilterRoute.Suits(population.Death!, weights))
                return new FilterRoute(population, states, parameters, p);
            return new CollocationRoute(population, states, parameters, new(population, weights, p, definition.AgeRefinement));
        }

        // The hidden states of traits follow all cohorts.
        var chosen = populations.OrderBy(population => population.Traits.Length > 0).Select(Choose).ToList();
        Route[] routes = [.. chosen.OrderBy(route => route.Population.Symbol.Index)];
        Route RouteOf(Expr total) => Array.Find(routes, route => route.Population.Symbol.Equals(total.Operands[0]))!;

        Expr[] written = [.. definition.States.Select(state => state.Right!), .. definition.Aux.Select(aux => aux.Value),
            .. populations.SelectMany(s => s.Traits).Select(trait => trait.Growth!), .. populations.Select(s => s.Death!)];
        var rewritten = Graph.Rewrite(written, node =>
            node.Op == Op.Total ? RouteOf(node).Total(node.Operands[1], node.Place) : node);
        for (int i = 0; i < definition.States.Length; i++)
            states[i] = states[i] with { Right = rewritten[i] };
        List<Expr> abscissae = [.. definition.Abscissae];
        Cohorts[] cohorts = [.. routes.Zip(rewritten[^routes.Length..],
            (route, death) =>
                new Cohorts(route.Population, death, route.Intervals) { Moments = route.Moments, Life = route.Life })];
        int growth = definition.States.Length + definition.Aux.Length;
        foreach (var (route, (population, death, _)) in routes.Zip(cohorts))
        {
            abscissae.AddRange(route.Close(death, rewritten[growth..(growth += population.Traits.Length)]));
            int i = population.Symbol.Index;
            states[i] = states[i] with
            {
                Kind = StateKind.Renewal,
                Death = null,
                Traits = [],
                Initial = population.InitialValue,
                History = route.History,
            };
            if (route.Life is { } life && Graph.PostOrder([rewritten[i]]).Exists(RegionIntegral.IsCall))
                foreach (int k in Enumerable.Range(life.First, life.Count).Append(i))
                    states[k] = states[k] with { IsRough = true };
        }
        SteadyProfile.Start(states, parameters, populations);
        return definition with
        {
            States = [.. states],
            Aux = [.. definition.Aux.Select((aux, k) => aux with { Value = rewritten[definition.States.Length + k] })],
            Abscissae = [.. abscissae],
            Populations = cohorts,
        };
    }
}
