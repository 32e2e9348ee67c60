namespace ContinuationKit;

/// <summary>
/// ρ(t, a) of a population on a solution: the births at t − a, times the survival along that cohort. With traits it is a field
/// of the solution.
/// </summary>
internal sealed class AgeDensity
{
    private readonly StateDefinition population;
    private readonly double[] p;
    private readonly Tape death;
    private readonly Tape? initial;
    private readonly bool isFixed;
    private readonly Life? life;

    /// <summary>For the population of this name, or for the model's only one.</summary>
    public AgeDensity(Model model, string? name = null)
    {
        var all = model.Equations.Populations;
        string[] names = [.. all.Select(cohorts => cohorts.Population.Name)];
        if (all.Length == 0 || name is null && all.Length > 1)
            throw new InputException(
                all.Length == 0 ? $"'{model.Name}' has no population." : $"name a population: {string.Join(" or ", names)}.");
        var own = all[name is null ? 0 : Spelling.Require(names, name, "population")];
        (population, var rate, life) = (own.Population, own.Death, own.Life);
        (p, isFixed) = (model.P, !rate.Holds(Uses.Solution));

        // A tape has one argument for the time and the age, so the age goes in as one more parameter.
        death = new([rate.Substitute(Terms.Age, Expr.Symbol(Op.Parameter, "age", p.Length))]);
        initial = population.History is { } density ? new([density]) : null;
    }

    public string Name => population.Name;

    /// <summary>The density on a solution that has existed for ever: an equilibrium or an orbit.</summary>
    public double At(Func<double, (double[] X, double[] Z)> solution, double time, double age) =>
        age < 0 ? 0
        : life is not null ? new LifeProfile(life, solution(time).X, p).At(Fields.Density, age)
        : solution(time - age).X[population.Symbol.Index] * Survival(solution, time - age, 0, age);

    /// <summary>
    /// The density in a simulation from t = 0. Those who were alive then come from the density that it inherited, or else from
    /// the model's initial one.
    /// </summary>
    public double Simulated(
        Func<double, (double[] X, double[] Z)> solution, double time, double age, Func<double, double>? inherited)
    {
        if (age < time || age < 0 || life is not null)
            return At(solution, time, age);
        var start = solution(0);
        double first = inherited?.Invoke(age - time) ?? initial?.Evaluate([], [], p, age - time)[0]
            ?? population.InitialValue.Evaluate(p) * Survival(_ => start, 0, 0, age - time);
        return first * Survival(solution, time - age, age - time, age);
    }

    private double Survival(Func<double, (double[] X, double[] Z)> solution, double birth, double from, double to)
    {
        var rule = Legendre.Gauss(8);
        double[] arguments = [.. p, 0];
        double Panel(double low, double high)
        {
            double sum = 0;
            for (int n = 0; n < rule.Nodes.Length; n++)
            {
                double age = arguments[^1] = low + (high - low) * (1 + rule.Nodes[n]) / 2;
                var (x, z) = isFixed ? ([], []) : solution(birth + age);
                sum += rule.Weights[n] * death.Evaluate(x, z, arguments, birth + age)[0];
            }
            return sum * (high - low) / 2;
        }

        // The parts are unequal, and are tried both ways round, so that a jump seldom hides between their nodes.
        double Adapt(double low, double high, double whole, int depth)
        {
            double cut = low + 0.05 * (high - low), middle = (low + high) / 2, end = high - 0.05 * (high - low);
            double left = Panel(low, middle), right = Panel(middle, high),
                other = Panel(low, cut) + Panel(cut, end) + Panel(end, high);
            return depth == 40 || !(Math.Abs(left + right - whole) + Math.Abs(other - whole) > 1e-10 * (1 + Math.Abs(whole)))
                ? left + right
                : Adapt(low, middle, left, depth + 1) + Adapt(middle, high, right, depth + 1);
        }

        return to > from ? Math.Exp(-Adapt(from, to, Panel(from, to), 0)) : 1;
    }
}
