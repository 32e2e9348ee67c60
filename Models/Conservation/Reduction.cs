namespace ContinuationKit;

/// <summary>
/// The equations on the level at which the start puts each conserved quantity Q. The differential equation of one state in Q
/// gives way to the row 0 = Q(0) − Q. That divides det Δ(λ) by λ, so the root 0 and the multiplier 1 are gone, the others stay,
/// and the analysis sees the one equation as ever. The unknowns are the same, and so are the memory terms of the dynamics, after
/// which come the stores of the laws.
/// </summary>
internal sealed class Reduction
{
    // A law makes F_x singular everywhere. A solve with it then grows by about 1/ε, and surely by more than this.
    private const double LeastGrowth = 1e10;

    // That is tried this far from the initial values, in their sizes: 0 is often a singular point of its own.
    private const double Beside = 1e-3;

    // A store that cancels the rest of a total to this share of itself leaves only the error of its kernel's mean.
    private const double Cancelled = 1e-12;

    // To see which states keep their sign takes a pass over each one's formula.
    private const int MostInspected = 500;

    private readonly Equations written;
    private readonly List<Level> levels = [];

    private Reduction(Model model, List<Law> laws)
    {
        written = model.Equations;
        var independent = new ExactElimination();
        double[] x = written.InitialValues(model.P);
        foreach (var law in laws)
        {
            var pasts = Array.ConvertAll(law.Stores, store => StartingTotal.Past(store.Input, written, model.P));
            if (Array.Exists(pasts, past => past is null))
                continue;
            var weights = law.States.ToDictionary(term => term.State, term => term.Weight);
            int replaced = independent.Impose(weights, rest => rest.MaxBy(term => Fitness(term, weights, x, model.P)).Key);
            levels.Add(LevelOf(law, replaced, pasts!, model.P));
        }

        // With no dynamics left there would be nothing to analyse.
        if (written.DynamicTerms == 0 && levels.Count == written.Unknowns.Count(unknown => unknown.IsDifferential))
            levels.Clear();
        Equations = levels.Count == 0 ? written : Reduce();
    }

    /// <summary>Those of the model as it was written, if it conserves nothing.</summary>
    public Equations Equations { get; }

    /// <summary>The states whose equations were replaced.</summary>
    public IEnumerable<int> Replaced => levels.Select(level => level.Replaced);

    private string[] Formulas => field ??= [.. levels.Select(level => level.Law.Write(written))];

    private Tape Totals => field ??= new(Conditioning.Of([.. levels.Select(level => level.Total)]));

    /// <summary>For a model with its equations as written. The parameter values only guide choices of form.</summary>
    public static Reduction Of(Model model) => new(model, IsRegular(model) ? [] : LawSearch.In(model));

    public ConservedQuantity[] Quantities(double[] p)
    {
        double[] totals = levels.Count == 0 ? [] : Totals.Evaluate([], [], p, 0);
        for (int k = 0; k < totals.Length; k++)
            foreach (var (survival, _, resting) in levels[k].Stores)
            {
                double stored = resting.Evaluate(p) * survival.Bind(p).Transform(0).Real;
                totals[k] = Math.Abs(totals[k] + stored) < Cancelled * Math.Abs(stored) ? 0 : totals[k] + stored;
            }
        return Vectors.Tabulate(totals.Length, k => new ConservedQuantity(Formulas[k], totals[k]));
    }

    /// <summary>The memory terms of the equations as written, from those of these.</summary>
    public double[] WithoutStores(double[] z) => [.. z.AsSpan(0, written.DynamicTerms), .. z.AsSpan(Equations.DynamicTerms)];

    /// <summary>
    /// A start for a search, with the right totals for a constant history. It is shrunk until the states that make up for the
    /// others are not negative, unless their initial values are.
    /// </summary>
    public double[] OnLevel(Model model, double[] start)
    {
        const double Shrink = 0.7;
        const int MostShrinks = 30, MostSweeps = 5;

        if (levels.Count == 0)
            return start;
        double[] initial = model.InitialState();
        for (int shrinks = 0; shrinks < MostShrinks; shrinks++)
        {
            // Each replaced row is what its state lacks, and may hold the states of other such rows.
            double[] x = Vectors.Times(Math.Pow(Shrink, shrinks), start);
            for (int sweep = 0; sweep < Math.Min(levels.Count, MostSweeps); sweep++)
            {
                double[] lacks = SteadyEquations.Residual(model, x);
                foreach (int i in Replaced)
                    x[i] += lacks[i];
            }
            if (Replaced.All(i => x[i] >= 0 || initial[i] < 0))
                return x;
        }
        return start;
    }

    // One factorisation, on a pattern that the analysis needs anyway, is all that a model pays if it conserves nothing.
    private static bool IsRegular(Model model)
    {
        try
        {
            double[] initial = model.InitialState(), scales = Array.ConvertAll(initial, Guesses.SizeOf);
            double[] x = Guesses.Nudged(initial, Beside);
            var jacobian = SteadyEquations.Jacobian(model, x);
            if (!jacobian.IsFinite || new BorderedLu(LinearAlgebra.Managed, jacobian, scales) is not { IsSingular: false } lu)
                return false;
            double[] y = jacobian.RowSizes(scales);
            for (int i = 0; i < y.Length; i++)
                y[i] *= Vectors.Patternless(i, 1);
            lu.Solve(y);
            return Blas.IsFinite(y) && Vectors.MaxNorm(y, scales) < LeastGrowth;
        }
        catch (Exception fault) when (fault is InputException or ComputationException)
        {
            return false;
        }
    }

    // The state that is best solved for has a weight that no parameter can turn to 0. It is not one that orbits carry in
    // logarithms for its sign's sake, and it holds the largest share of the total.
    private (bool, bool, bool, bool, double) Fitness(KeyValuePair<int, Coefficient> term, Combination law, double[] x, double[] p)
    {
        var (i, weight) = (term.Key, term.Value.At(p));
        bool keepsSign = x.Length <= MostInspected && written.Logarithmic.KeepsSign[i];
        return (double.IsNormal(weight), term.Value.IsNumber, law.ContainsKey(i), !keepsSign, Math.Abs(weight * x[i]));
    }

    private Level LevelOf(Law law, int replaced, Expr[] pasts, double[] p)
    {
        Expr total = 0;
        foreach (var (i, weight) in law.States)
            total += weight.Formula * written.Unknowns[i].State.InitialValue;
        var stores = new Store[pasts.Length];
        for (int k = 0; k < stores.Length; k++)
        {
            var (survival, varies) = (Kernel.Survival(law.Stores[k].Kernel), pasts[k].Holds(Uses.Time));
            stores[k] = new(survival, law.Stores[k].Input, varies ? 0 : pasts[k]);
            total += varies ? StartingTotal.Stored(survival, pasts[k], p) : 0;
        }
        return new(law, replaced, total, stores);
    }

    private Equations Reduce()
    {
        int first = written.DynamicTerms, added = levels.Sum(level => level.Stores.Length);
        Expr[] Renumbered(Expr[] formulas) => added == 0 || first == written.Memory.Length
            ? formulas
            : Graph.Rewrite(formulas, node =>
                node.Op == Op.Memory && node.Index >= first ? MemoryTerm.Symbol(node.Index + added) : node);
        VectorFunction Function(IEnumerable<Expr> components) =>
            new([.. components], written.Size, written.Definition.ParameterNames.Length);

        Expr[] right = [.. written.Right.Components];
        Expr[]? next = written.Next is { } map ? [.. map.Components] : null;
        Unknown[] unknowns = [.. written.Unknowns];
        List<Expr> inputs = [.. written.Inputs.Components];
        List<Kernel> kernels = [.. written.Kernels];
        List<MemoryTerm> memory = [.. written.Memory[..first]];
        foreach (var (law, replaced, total, stores) in levels)
        {
            var (state, lack) = (unknowns[replaced].State, total);
            foreach (var (i, weight) in law.States)
                lack -= weight.Formula * unknowns[i].State.Symbol;
            foreach (var (survival, input, resting) in stores)
            {
                lack -= MemoryTerm.Symbol(memory.Count);
                int known = kernels.FindIndex(kernel => kernel.Fingerprint == survival.Fingerprint);
                memory.Add(new(inputs.Count, known < 0 ? kernels.Count : known, -1, state.Place));
                kernels.AddRange(known < 0 ? [survival] : []);
                inputs.Add(input - resting);
            }
            right[replaced] = lack / (Array.Find(law.States, term => term.State == replaced).Weight?.Formula ?? 1);
            // A map keeps Q, so with what is lacking added it goes to the level in one step.
            if (next is not null)
                next[replaced] += right[replaced];
            unknowns[replaced] = unknowns[replaced] with { State = state with { Kind = StateKind.Renewal } };
        }
        return new()
        {
            Definition = written.Definition,
            Unknowns = unknowns,
            Right = Function(right),
            Next = next is null ? null : Function(next),
            Inputs = Function(inputs),
            MovingLags = Function(Renumbered(written.MovingLags.Components)),
            Kernels = [.. kernels],
            Memory = [.. memory, .. written.Memory[first..]],
            DynamicTerms = memory.Count,
            Outputs = Function(Renumbered(written.Outputs.Components)),
            OutputNames = written.OutputNames,
            Abscissae = written.Abscissae,
            Thresholds = written.Thresholds,
            Populations = Array.ConvertAll(
                written.Populations, cohorts => cohorts with { Death = Renumbered([cohorts.Death])[0] }),
        };
    }

    /// <summary>conv(Survival, Input − Resting). A constant past is taken off here, and not added to the total.</summary>
    private sealed record Store(Kernel Survival, Expr Input, Expr Resting);

    /// <summary>A law with the state that it gives, and the value of its states and stores together, in the parameters.</summary>
    private sealed record Level(Law Law, int Replaced, Expr Total, Store[] Stores);
}
