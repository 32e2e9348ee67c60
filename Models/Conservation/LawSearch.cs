namespace ContinuationKit;

/// <summary>
/// Finds the linear laws that hold at all values of the parameters. A kernel of mass 1 gives back in the end what went in:
/// conv(K, g) = g − d/dt conv(survival(K), g). So Σ c_i f_i is a derivative if it vanishes with g put for each conv(K, g), and
/// that is one linear equation for c from each monomial. Rows without a derivative are 0, and any multiple of them may be added.
/// </summary>
internal sealed class LawSearch
{
    // The operations allowed: a second or so, and beyond that a fixed number for each entry of the Jacobian.
    private const long LeastWork = 3_000_000, WorkPerEntry = 30;

    // Samples need a dense elimination.
    private const int MostSampled = 60;

    // A kernel's transform is good to about 1e-13.
    private const double OfMass = 1e-11;

    // A mass that is 1 by accident is not so at parameters moved by this share.
    private const double Beside = 0.01;

    private readonly Equations equations;
    private readonly double[] p;
    private readonly MonomialSums sums;
    private readonly int[] rows;
    private readonly Dictionary<Fingerprint, bool> hasUnitMass = [];

    // For each row, the coefficient of each memory that was replaced by its input. Its key is the order plus its number.
    private readonly Combination?[] stores;

    private LawSearch(Model model, MonomialSums sums)
    {
        (equations, p, this.sums, stores) = (model.Equations, model.P, sums, new Combination[model.Equations.Size]);

        // The hidden states of a population have no initial values that could set a total.
        rows = [.. Enumerable.Range(0, equations.Size).Where(i => !StartingTotal.IsOfPopulation(equations, i))];
    }

    /// <summary>Independent laws, in their plainest form. None if the search would take too long.</summary>
    public static List<Law> In(Model model)
    {
        long mostWork = LeastWork + WorkPerEntry * model.Equations.Right.Jacobian.Count;
        return MonomialSums.Of(model.Equations, mostWork) is { } sums ? new LawSearch(model, sums).Run(mostWork) : [];
    }

    /// <summary>Whether a kernel is of a kind whose mass is always 1.</summary>
    public static bool IsNormalised(Kernel kernel) =>
        kernel is LagKernel or GammaKernel or UniformKernel or FamilyKernel or LognormalKernel or WeibullKernel;

    private List<Law> Run(long mostWork)
    {
        var elimination = new ExactElimination();
        foreach (var equation in Transposed(Present))
        {
            elimination.Impose(equation);
            if (elimination.Rank == rows.Length || elimination.Work > mostWork)
                break;
        }
        if (elimination.Work > mostWork)
            return [];
        var all = elimination.Solutions(rows);
        if (BySamples() is { } sampled && sampled.Count > all.Count)
            return Plainest(sampled, sampled);

        foreach (var equation in Transposed(i => stores[i] ?? []))
            elimination.Impose(equation);
        return Plainest(elimination.Solutions(rows), all);
    }

    // Fractions can cancel in ways that monomials do not show, as x/(x + y) + y/(x + y) does. Values at random points show
    // that, though only for coefficients that are numbers.
    private List<Combination>? BySamples()
    {
        if (!equations.IsOrdinary || rows.Length > MostSampled)
            return null;
        var (order, elimination) = (new NodeOrder(equations.Right.Components), new ExactElimination());
        for (int sample = 0; sample < rows.Length; sample++)
        {
            var values = Residues.Of(order, sample);
            elimination.Impose(rows.Where(i => !values[order.Roots[i]].IsZero)
                .ToDictionary(i => i, i => new Coefficient(values[order.Roots[i]], double.NaN, [])));
        }
        var laws = elimination.Solutions(rows);
        return laws.TrueForAll(law => law.Values.All(weight => double.IsFinite(weight.Number))) ? laws : null;
    }

    // One equation for each key, the short ones first.
    private IEnumerable<Combination> Transposed(Func<int, Combination> row)
    {
        Dictionary<int, Combination> byKey = [];
        foreach (int i in rows)
            foreach (var (key, coefficient) in row(i))
                (byKey.TryGetValue(key, out var known) ? known : byKey[key] = [])[i] = coefficient;
        return byKey.Values.OrderBy(equation => equation.Count);
    }

    // Row i with each memory replaced by its input.
    private Combination Present(int i)
    {
        Combination present = [];
        foreach (var (number, coefficient) in sums.Rows[i])
        {
            int now = number;
            for (; sums.Monomials[now] is { Kernel: { } kernel } memory && HasUnitMass(kernel); now = memory.Input)
                ExactElimination.Add(stores[i] ??= [], equations.Size + now, coefficient);
            ExactElimination.Add(present, now, coefficient);
        }
        return present;
    }

    private bool HasUnitMass(Kernel kernel)
    {
        bool? IsOne(double shift)
        {
            try
            {
                double[] moved = Vectors.Tabulate(p.Length, j => p[j] + shift * (p[j] == 0 ? 1 : p[j]) * (2 + Math.Sin(j)));
                return Math.Abs(kernel.Bind(moved).Transform(0).Real - 1) < OfMass;
            }
            catch (InputException)
            {
                return null;
            }
        }

        if (!hasUnitMass.TryGetValue(kernel.Fingerprint, out bool known))
            hasUnitMass[kernel.Fingerprint] = known =
                IsNormalised(kernel) || IsOne(0) != false && (IsOne(Beside) ?? IsOne(-Beside)) == true;
        return known;
    }

    // Laws without memory come first, and of each kind those without a negative weight.
    private List<Law> Plainest(List<Combination> memoryless, List<Combination> all)
    {
        var (independent, laws) = (new ExactElimination(), new List<Law>());
        foreach (var basis in memoryless.Count == all.Count ? [all] : new[] { memoryless, all })
            foreach (var multiples in PositiveLaws.Before(basis, i => equations.Unknowns[i].IsDifferential, p))
                if (multiples.Where(term => equations.Unknowns[term.Key].IsDifferential).ToDictionary() is var weights
                    && independent.Impose(weights) >= 0)
                    laws.Add(Complete(multiples, weights));
        return laws;
    }

    private Law Complete(Combination multiples, Combination weights)
    {
        // No weight has a denominator, the smallest number is 1, and the first is positive unless most would then be negative.
        var states = weights.OrderBy(term => term.Key).Select(term => (State: term.Key, Weight: term.Value.Tidied())).ToArray();
        var unit = states.Aggregate(states[0].Weight, (common, term) => Coefficient.Common(common, term.Weight))
            * states.MinBy(term => Math.Abs(term.Weight.Number)).Weight.NumberPart;
        int balance = states.Sum(term => Math.Sign(term.Weight.Number * unit.Number));
        var scale = (balance < 0 || balance == 0 && states[0].Weight.Number * unit.Number < 0 ? -unit : unit).Power(-1);

        Combination stored = [];
        foreach (var (i, multiple) in multiples)
            ExactElimination.Add(stored, multiple * scale, stores[i] ?? []);
        var byKernel = stored.OrderBy(term => term.Key)
            .Select(term => (Memory: sums.Monomials[term.Key - equations.Size], Weight: term.Value.Tidied()))
            .GroupBy(term => term.Memory.Kernel!.Fingerprint);
        return new(
            Array.ConvertAll(states, term => (term.State, (term.Weight * scale).Tidied())),
            [.. byKernel.Select(terms => (terms.First().Memory.Kernel!, terms.Aggregate((Expr)0, (sum, term) =>
                term.Weight.Number < 0
                    ? sum - (-term.Weight).Formula * sums.Monomials[term.Memory.Input].Formula
                    : sum + term.Weight.Formula * sums.Monomials[term.Memory.Input].Formula)))]);
    }
}
