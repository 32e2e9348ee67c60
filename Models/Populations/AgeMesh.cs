using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>An element on the ages from Start on. Its start and its unit of length may move with the parameters.</summary>
internal sealed record AgeInterval(Expr Start, Expr Length, AgeElement Element);

/// <summary>
/// Chooses a population's elements: one between any two ages at which a rate or a weight breaks, and one for the rest. Each
/// is the smallest that gives the known response of two trial cohorts, one unloaded and one under heavy extra mortality.
/// </summary>
internal sealed class AgeMesh
{
    public const int MostRefinements = 4;

    private const double Tolerance = 4e-9, HeavyHazard = 5;
    private const int FewestNodes = 16, MostNodes = 48;

    // Every state and total of a trial is about this level.
    private static readonly Expr Level = Expr.Symbol(Op.State, "level");

    private readonly StateDefinition population;
    private readonly Expr[] formulas;
    private readonly double[] p;
    private readonly List<TrialCohort> trials = [];

    /// <param name="population">The population, as written.</param>
    /// <param name="weights">Those of its totals.</param>
    /// <param name="p">The parameter values at which the elements are tested.</param>
    /// <param name="refinement">How many times the mesh is then made finer.</param>
    public AgeMesh(StateDefinition population, Expr[] weights, double[] p, int refinement)
    {
        (this.population, this.p) = (population, p);
        int atoms = 0;
        formulas = Graph.Rewrite([population.Death!, .. weights], node =>
            node.Op == Op.Time ? 0.3 : node.Op is Op.State or >= Op.Conv ? Level * (1 + 0.01 * atoms++) : node);
        double light = AddLightTrial();

        // Births oscillate with a period near the age at which they are given.
        var fertile = Graph.PostOrder([population.Right!]).Where(node => node.Op == Op.Total).Select(node => node.Operands[1])
            .ToHashSet();
        double[] medians = [.. trials[0].Measures.Select(measure => measure.Reach(0, 0.5))];
        var births = medians.Where((age, j) => age > 0 && fertile.Contains(weights[j]));
        Generation = births.DefaultIfEmpty(medians.Max() > 0 ? medians.Max() : 1).Min();
        TryAdd(HeavyLevel(light));
        double oldest = trials.SelectMany(trial => trial.Measures).Max(measure => measure.Reach(0, 1e-10));

        List<Expr> starts = [0, .. Breaks(oldest)];
        for (int i = 1; i < starts.Count; i++)
        {
            var length = Max(starts[i] - starts[i - 1], 1e-9 * Generation);
            double from = starts[i - 1].Evaluate(p), size = length.Evaluate(p);
            Intervals.Add(new(starts[i - 1], length, Refine(Choose(from, from + size, size, false).Element, refinement)));
        }

        // A cut suits the parameter values at which it was chosen, so it is the last resort where the rates depend on them.
        double last = starts[^1].Evaluate(p), rest = oldest - last;
        if (rest <= 1e-9 * oldest && Intervals.Count > 0
            && trials.TrueForAll(trial => Array.TrueForAll(trial.Measures, m => double.IsInfinity(m.Abscissa))))
            return;
        rest = Math.Max(rest, 0.1 * Generation);
        var endless = Choose(last, double.PositiveInfinity, Generation, true);
        var cut = Choose(last, double.PositiveInfinity, rest, false);
        bool mayMove = light != 0 || Array.Exists(formulas, formula => formula.Holds(Uses.Parameter));
        bool lingers = !(Frozen(formulas[0], light).Substitute(Age, oldest).Evaluate(p) * Generation > 0.01);
        IsCut = endless.Error > Tolerance ? cut.Error < endless.Error
            : cut.Error <= Tolerance && (lingers || !mayMove && cut.Element.Count <= endless.Element.Count);
        Intervals.Add(new(starts[^1], IsCut ? rest * Math.Pow(1.25, refinement) : Generation,
            Refine((IsCut ? cut : endless).Element, refinement)));
    }

    public List<AgeInterval> Intervals { get; } = [];

    /// <summary>The median age at which births are given.</summary>
    public double Generation { get; }

    /// <summary>The last element ends where the totals have all but died out.</summary>
    public bool IsCut { get; }

    /// <summary>Refuses a refinement that a user may not ask for.</summary>
    public static int CheckRefinement(int times, SourcePlace? place) => times is >= 0 and <= MostRefinements
        ? times
        : throw new InputException(place, $"the refinement of the ages must be a whole number from 0 to {MostRefinements}.");

    private static Expr Frozen(Expr formula, double level) => formula.Substitute(Level, level);

    /// <summary>The nodes of an element after so many refinements.</summary>
    public static int Refined(int count, int times) =>
        times == 0 ? count : Refined(count + 2 * Math.Max(3, count / 5), times - 1);

    private static AgeElement Refine(AgeElement element, int times) =>
        new(Refined(element.Count, times), element.Bend, element.Power, element.IsEndless);

    // A condition made of other conditions, as by 'and', turns only where they do.
    private static bool JumpsWithState(Expr node) => Graph.IsJump(node)
        && Graph.Rewrite([node.Operands[0]], inner => Graph.IsJump(inner) ? 1 : inner)[0] is var u
        && u.Holds(Uses.Age) && u.Holds(Uses.State);

    private double AddLightTrial()
    {
        InputException? first = null;
        foreach (double level in TrialCohort.Levels)
        {
            if (TryAdd(level) is not { } fault)
                return level;
            first ??= fault;
        }
        throw new InputException(population.Place, first!.Message);
    }

    private InputException? TryAdd(double level)
    {
        try
        {
            trials.Add(new(population, Frozen(formulas[0], level),
                Array.ConvertAll(formulas[1..], w => Frozen(w, level == 0 ? 1 : level)), p));
            return null;
        }
        catch (InputException fault)
        {
            return fault;
        }
    }

    // The least level at which the solution changes the hazard of a generation by much, or by most of what it can.
    private double HeavyLevel(double light)
    {
        var rule = Legendre.Gauss(32);
        var death = new Tape([formulas[0] - Frozen(formulas[0], light)]);
        double[] levels = [.. Enumerable.Range(-160, 321).Select(k => Math.Pow(2, k / 4.0)).Where(level => level > light)];
        double[] hazards = Array.ConvertAll(levels, level => Generation / 2 * Math.Abs(
            rule.Nodes.Select((xi, n) => rule.Weights[n] * death.Evaluate([level], [], p, Generation * (1 + xi) / 2)[0]).Sum()));
        double wanted = Math.Min(HeavyHazard, 0.9 * hazards.Where(double.IsFinite).DefaultIfEmpty().Max());
        return wanted > 0 ? levels[Array.FindIndex(hazards, hazard => hazard >= wanted)] : 3;
    }

    // The ages at which a switch turns, as expressions that stay in order when the parameters move.
    private List<Expr> Breaks(double oldest)
    {
        if (Graph.PostOrder(formulas).Exists(JumpsWithState))
            throw new InputException(population.Place,
                $"a rate or a weight of '{population.Name}' jumps at an age that moves with the solution. "
                + "Write a smooth step, such as tanh, instead.");
        List<Expr> ages = [];
        foreach (var u in Graph.SwitchingFunctions(formulas, Uses.Age).Where(u => !u.Holds(Uses.State)))
        {
            if (ExponentialPolynomial.Affine(u) is var (value, slope))
            {
                ages.Add(-value / slope);
                continue;
            }
            var step = Age - u / u.Derivative(Age);
            List<double> grid = [.. Enumerable.Range(1, 1024).Select(i => 1.001 * oldest * i / 1024)];
            foreach (var zero in new FormulaLandmarks(Pos(u)).Find(grid, p).Where(landmark => u.Equals(landmark.Switch)))
                ages.Add(u.Holds(Uses.Parameter)
                    ? Enumerable.Range(0, 8).Aggregate((Expr)zero.Lag, (age, _) => step.Substitute(Age, age))
                    : zero.Lag);
        }

        // Ages that agree here and at other parameter values are one break, however they were written.
        double[] other = [.. p.Select((value, j) => value * (1.01 + 0.001 * j) + 1e-3)];
        List<Expr> sorted = [];
        ages.RemoveAll(age => age.IsConstant ? !(age.Value > 0 && age.Value < 2 * oldest) : !double.IsFinite(age.Evaluate(p)));
        foreach (var age in ages.DistinctBy(age => ((float)age.Evaluate(p), (float)age.Evaluate(other))))
        {
            var carried = Max(age, 0);
            for (int i = 0; i < sorted.Count; i++)
                (sorted[i], carried) = (Min(sorted[i], carried), Max(sorted[i], carried));
            sorted.Add(carried);
        }
        return sorted;
    }

    private (AgeElement Element, double Error) Choose(double from, double to, double length, bool isEndless)
    {
        // The third harmonic of an orbit is smaller than the first, and may be less accurate.
        double omega = 4.5 / Generation;
        (double Frequency, double Weight)[] harmonics = [(omega, 1), (3 * omega, 4e-4), (0, 1)];
        var tests = harmonics.SelectMany(h =>
            Enumerable.Reverse(trials).Select(trial => (Error: trial.Test(from, to, new(0, h.Frequency)), h.Weight))).ToList();
        (double Bend, int Power)[] shapes = isEndless
            ? [.. Enumerable.Range(-6, 13).Select(k => (Math.Pow(1.5, k), 0))]
            : [(1e3, 0),
                .. new[] { 2, 0.7, 0.3, 0.14, 0.06, 0.02 }.SelectMany(bend => new[] { (bend, 1), (bend, 0), (bend, -1) })];
        (AgeElement Element, double Error) best =
            (new(isEndless ? 1 : FewestNodes, shapes[0].Bend, 0, isEndless), double.PositiveInfinity);
        for (int count = best.Element.Count; count <= MostNodes + 1 && best.Error > Tolerance; count += 2)
            foreach (var (bend, power) in shapes.Where(shape => isEndless || AgeElement.Resolves(count, shape.Bend)))
            {
                var element = new AgeElement(count, bend, power, isEndless);
                double error = 0;
                for (int i = 0; i < tests.Count && error < best.Error; i++)
                    error = Math.Max(error, tests[i].Weight * tests[i].Error(element, length));
                if (error < best.Error)
                    best = (element, error);
            }
        return best;
    }
}
