using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>
/// Any population: the cohorts of its <see cref="AgeElement"/>s become hidden states, each a mass over the generation time.
/// </summary>
internal sealed class CollocationRoute : Route
{
    private readonly AgeMesh mesh;
    private readonly Expr[][] cohorts;

    public CollocationRoute(StateDefinition population, List<StateDefinition> states, Expr[] parameters, AgeMesh mesh)
        : base(population, states, parameters)
    {
        this.mesh = mesh;
        cohorts = [.. mesh.Intervals.Select(interval => Array.ConvertAll(interval.Element.Ages, _ => AddState()))];
    }

    public override IReadOnlyList<AgeInterval> Intervals => mesh.Intervals;

    public override Expr Total(Expr weight, SourcePlace? place) =>
        mesh.Generation
            * mesh.Intervals.SelectMany((interval, e) => AtNodes(weight, interval).Select((w, i) => w * cohorts[e][i])).Sum();

    public override IEnumerable<Expr> Close(Expr death, Expr[] growth)
    {
        List<Expr> abscissae = [];
        var inflow = Births / mesh.Generation;
        foreach (var (interval, y) in mesh.Intervals.Zip(cohorts))
        {
            var (_, length, element) = interval;
            Expr[] rates = AtNodes(death, interval);
            var initial = Population.History is { } density ? Project(density, interval) : null;
            for (int i = 0; i < y.Length; i++)
            {
                var ageing = y.Select((cohort, k) => element.Transport[i, k] * cohort).Sum() / length;
                Define(y[i], ageing + element.Inflow[i] * inflow - rates[i] * y[i], initial?[i]);
            }
            inflow = y.Select((cohort, k) => element.Outflow[k] * cohort).Sum() / length;

            // The roots of an endless element gather just left of −μ at great ages.
            // Those of a finite one lie left of −μ − 2/length.
            Expr[] sampled = element.IsEndless ? [rates[y.Length / 2], rates[^1]] : [rates[0], rates[y.Length / 2], rates[^1]];
            abscissae.AddRange(sampled.Select(rate => -0.95 * rate - (element.IsEndless ? 0 : 2 / length)));
        }

        // Further left, the old ages that the last element neglects or thins out would weigh too much.
        var (start, unit, last) = mesh.Intervals[^1];
        abscissae.Add(last.IsEndless ? -2 / unit : -6 / (start + unit));
        return abscissae.Distinct();
    }

    private static Expr[] AtNodes(Expr formula, AgeInterval interval) =>
        Array.ConvertAll(interval.Element.Ages, age => formula.Substitute(Age, interval.Start + age * interval.Length));

    // m_i = ∫ φ_i ρ₀ da. Between two nodes φ_i is nearly a polynomial, so the moments of ρ₀ there give the integral.
    private Expr[] Project(Expr density, AgeInterval interval)
    {
        var element = interval.Element;
        double[] edges = [0, .. element.Ages, .. element.IsEndless ? (double[])[] : [1]];
        var kernel = new CohortKernel(Population, density, interval.Start, interval.Start + edges[^1] * interval.Length)
        {
            IsInitial = true,
        };
        var masses = SteadyProfile.Remember(p =>
        {
            var rule = Legendre.Gauss(24);
            double start = interval.Start.Evaluate(p), length = interval.Length.Evaluate(p);
            double[] sums = new double[element.Count], moments = new double[24];
            foreach (var (low, high) in edges.Zip(edges.Skip(1)))
            {
                kernel.Bind(p).Moments(start + low * length, start + high * length, moments);
                for (int n = 0; n < 24; n++)
                {
                    double mass = rule.Weights[n]
                        * moments.Select((moment, j) => (j + 0.5) * moment * rule.Polynomials[n * 24 + j]).Sum();
                    double[] tests = element.TestFunctions(low + (high - low) * (1 + rule.Nodes[n]) / 2);
                    for (int i = 0; i < sums.Length; i++)
                        sums[i] += mass * tests[i] / mesh.Generation;
                }
            }
            return sums;
        });
        return [.. Enumerable.Range(0, element.Count).Select(i => Computed(p => masses(p)[i]))];
    }
}
