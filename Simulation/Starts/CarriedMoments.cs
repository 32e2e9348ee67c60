namespace ContinuationKit;

/// <summary>
/// A hidden state that is a moment ∫ w ρ da changes its meaning with a parameter of w. The density must stay as it is, so such a
/// moment is taken of it anew.
/// </summary>
internal static class CarriedMoments
{
    // The density itself is good to about 1e-10. So many halvings close in on a jump of it to the same part.
    private const double Agreed = 1e-9;
    private const int MostHalvings = 34;

    // The ages are taken by octaves, from this part of the moment's own time scale up to that many of them.
    private const double FirstOctave = 1.0 / 16, LastOctave = 1e6;

    /// <summary>All the unknowns of a solution at a time, as they are to be under other parameter values.</summary>
    public static double[] Of(EarlierSolution source, double time, double[] p)
    {
        double[] x = source.At(time).X;
        foreach (var cohorts in source.Solved.Equations.Populations)
        {
            // All moments ask for much the same ages.
            var known = new Dictionary<double, double>();
            double Density(double age) =>
                known.TryGetValue(age, out double rho) ? rho : known[age] = source.AgeDensity(cohorts.Population.Name, time, age);

            foreach (var moment in cohorts.Moments.Where(moment => moment.Weight.Differs(source.Model.P, p)))
            {
                if (source.HasKicked(cohorts.Population.Symbol.Index))
                    throw new InputException(cohorts.Population.Place,
                        $"the weight of a total cannot change after '{cohorts.Population.Name}' has been kicked: " +
                        "those newborn are no part of its density. Change it before the kick, or with it.");
                var weight = new Tape([moment.Weight]);
                x[moment.State] = Integral(age => weight.Evaluate([], [], p, age)[0] * Density(age), moment.Age)
                    ?? throw new InputException(cohorts.Population.Place,
                        $"under the new parameter values a total of '{cohorts.Population.Name}' is infinite at the start: " +
                        "its weight grows with the age as fast as the density decays.");
            }
        }
        return x;
    }

    // Over [0, ∞). Null if that does not converge.
    private static double? Integral(Func<double, double> f, double scale)
    {
        var rule = Legendre.Gauss(12);
        double Panel(double from, double to) =>
            (to - from) / 2 * rule.Nodes.Select((xi, n) => rule.Weights[n] * f(from + (to - from) * (1 + xi) / 2)).Sum();

        double sum = 0;
        double Adapt(double from, double to, double whole, int halvings)
        {
            double middle = (from + to) / 2, left = Panel(from, middle), right = Panel(middle, to);
            return halvings == MostHalvings || !(Math.Abs(left + right - whole) > Agreed * (Math.Abs(sum) + Math.Abs(whole)))
                ? left + right
                : Adapt(from, middle, left, halvings + 1) + Adapt(middle, to, right, halvings + 1);
        }

        for (double from = 0, to = FirstOctave * scale; to < LastOctave * scale; (from, to) = (to, 2 * to))
        {
            double part = Adapt(from, to, Panel(from, to), 0);
            sum += part;
            if (from * FirstOctave >= scale && Math.Abs(part) <= Agreed * Math.Abs(sum))
                return double.IsFinite(sum) ? sum : null;
        }
        return null;
    }
}
