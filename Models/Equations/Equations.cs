namespace ContinuationKit;

/// <summary>
/// The one equation that every model becomes: M x′ = f(t, x, z, p), with z_k = ∫ g_k(t − s, x(t − s), p) dh_k(s; p).
/// M is diagonal: 1 in a differential row, else 0.
/// </summary>
internal sealed class Equations
{
    private Unknown[] unknowns = [];

    // Each is found once, since that takes a pass over all the unknowns. Boxed, so that threads see all of it or nothing.
    private object? hasTraits, isOrdinary, isNeutral, usesTime;

    // The equations of which these are a copy with another start.
    private Equations? origin;

    public required ModelDefinition Definition { get; init; }

    /// <summary>The model's states in their order, then hidden ones.</summary>
    public required Unknown[] Unknowns { get => unknowns; init => unknowns = value; }

    /// <summary>f(t, x, z, p).</summary>
    public required VectorFunction Right { get; init; }

    /// <summary>
    /// In a map, the F of x(t + 1) = F(t, x, p). It has no memory terms, and its f is F − x, so that the zeros of f are its fixed
    /// points. Null in continuous time.
    /// </summary>
    public VectorFunction? Next { get; init; }

    /// <summary>The distinct functions g(t, x, p) that are remembered.</summary>
    public required VectorFunction Inputs { get; init; }

    /// <summary>The lags τ(t, x, z, p) that move with the solution.</summary>
    public required VectorFunction MovingLags { get; init; }

    public required Kernel[] Kernels { get; init; }

    /// <summary>First the terms that the dynamics need, then those that only outputs need.</summary>
    public required MemoryTerm[] Memory { get; init; }

    /// <summary>How many of the memory terms the dynamics need.</summary>
    public required int DynamicTerms { get; init; }

    /// <summary>What results report, as functions of (t, x, z, p): the visible states, then the aux quantities.</summary>
    public required VectorFunction Outputs { get; init; }

    public required string[] OutputNames { get; init; }

    /// <summary>See <see cref="ModelDefinition.Abscissae"/>.</summary>
    public required VectorFunction Abscissae { get; init; }

    /// <summary>The populations, with their death rates in (age, t, x, z, p).</summary>
    public required Cohorts[] Populations { get; init; }

    public bool HasAgeElements => Array.Exists(Populations, cohorts => cohorts.Intervals.Count > 0 || cohorts.Life is not null);

    public bool HasTraits => (bool)(hasTraits ??= Array.Exists(Unknowns, unknown => unknown.State.Field != Fields.Density));

    /// <summary>The populations with traits.</summary>
    public Life[] Lives =>
        field ??= Populations.Length == 0 ? [] : [.. Populations.Select(cohorts => cohorts.Life).OfType<Life>()];

    /// <summary>Whether hidden states stand for a population, as age elements or as moments.</summary>
    public bool HasCohorts => HasAgeElements || Array.Exists(Populations, cohorts => cohorts.Moments.Count > 0);

    /// <summary>Keeps what <see cref="Model.Refined"/> made, for every model that shares these equations.</summary>
    public Model? Finer { get; set; }

    /// <summary>The unknowns that are threshold delays.</summary>
    public int[] Thresholds { get; init; } = [];

    /// <summary>Keeps the places at which unknowns act on equations at rest, which are the same at every x.</summary>
    public SparsePattern? SteadyPattern { get; set; }

    public int Size => Unknowns.Length;

    public bool IsOrdinary =>
        (bool)(isOrdinary ??= DynamicTerms == 0 && Array.TrueForAll(Unknowns, unknown => unknown.IsDifferential));

    /// <summary>Whether a lag hands a jump on for ever, with nothing to smooth it. See <see cref="NeutralLoop"/>.</summary>
    public bool IsNeutral => (bool)(isNeutral ??= DynamicTerms > 0 && NeutralLoop.IsIn(this));

    /// <summary>The functions of (t, x, z, p) whose change of sign is a kink or a jump in f, an input or a lag.</summary>
    public Expr[] SwitchingFunctions => field ??= Graph.SwitchingFunctions(Dynamics, Uses.Solution | Uses.Time);

    public Tape Switches => field ??= new(SwitchingFunctions);

    /// <summary>The forcing period, in the parameters. In a map that has none, one step.</summary>
    public VectorFunction ForcingPeriod => field ??= new([Definition.ForcingPeriod ?? 1], Size, Definition.ParameterNames.Length);

    public LogarithmicForm Logarithmic => field ??= new(this);

    public AdvancingForm Advancing => field ??= new(this);

    /// <summary>The shifts that leave the equations as they are. Null if there is no angle.</summary>
    public AngleLattice? Angles => origin?.Angles ?? (field ??= Definition.Periodicity?.LatticeIn(this));

    /// <summary>The advance of each unknown, if they are the equations of a rotation. Else null.</summary>
    public double[]? Advances => Definition.Periodicity is not null && Array.Exists(Unknowns, unknown => unknown.Advance != 0)
        ? field ??= Array.ConvertAll(Unknowns, unknown => unknown.Advance)
        : null;

    public LockedForm Locked => origin?.Locked ?? (field ??= new(this));

    /// <summary>For each kernel, the memory terms that have it.</summary>
    public int[][] TermsOfKernels => field ??= GroupTerms();

    private IEnumerable<Expr> Dynamics => Memory.Take(DynamicTerms)
        .SelectMany(term => term.MovingLag < 0
            ? [Inputs.Components[term.Input]]
            : new[] { Inputs.Components[term.Input], MovingLags.Components[term.MovingLag] })
        .Concat(Right.Components);

    /// <summary>Whether the dynamics depend on t.</summary>
    public bool UsesTime => (bool)(usesTime ??= Dynamics.Any(expr => expr.Holds(Uses.Time)));

    /// <summary>
    /// The measure of each kernel. Throws <see cref="InputException"/>, with the place, if an argument is out of range.
    /// </summary>
    public Measure[] Bind(double[] p)
    {
        foreach (int i in Thresholds)
            ThresholdDelay.RequirePositive(Unknowns[i].Threshold!.Level.Evaluate(p), Unknowns[i].State.Place);
        var measures = new Measure[Kernels.Length];
        double[]? kept = null;
        for (int k = 0; k < measures.Length; k++)
        {
            try
            {
                measures[k] = Kernels[k].Bind(p, ref kept);
            }
            catch (InputException fault)
            {
                int kernel = k;
                throw new InputException(Array.Find(Memory, term => term.Kernel == kernel)?.Place, fault.Message);
            }
        }
        return measures;
    }

    /// <summary>Whether a moving lag is a node of a threshold's integral.</summary>
    public bool IsThresholdLag(int lag) =>
        Array.Exists(Thresholds, i => Array.Exists(Unknowns[i].Threshold!.Samples, k => Memory[k].MovingLag == lag));

    /// <summary>z for a constant x: K̂(0) g(x).</summary>
    public double[] SteadyMemory(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Measure[] measures, double t = 0)
    {
        double[] g = Inputs.Values.Evaluate(x, [], p, t), z = new double[Memory.Length];
        double[] masses = Array.ConvertAll(measures, measure => measure.Transform(0).Real);
        for (int k = 0; k < z.Length; k++)
            z[k] = g[Memory[k].Input] * (Memory[k].Kernel < 0 ? 1 : masses[Memory[k].Kernel]);
        return z;
    }

    /// <summary>The initial values as they were given. Each copy of a memory term is 0.</summary>
    public double[] InitialValues(double[] p) => Array.ConvertAll(Unknowns, unknown => unknown.State.InitialValue.Evaluate(p));

    /// <summary>The initial values, with each copy of a memory term at the value that a constant history gives it.</summary>
    public double[] InitialState(double[] p, Measure[] measures)
    {
        double[] x = InitialValues(p);

        // A copy depends only on earlier ones, so each round settles one more level of nesting.
        for (int left = Unknowns.Count(unknown => unknown.Copies >= 0); left > 0; left--)
        {
            double[] z = SteadyMemory(x, p, measures), before = [.. x];
            for (int i = 0; i < x.Length; i++)
                x[i] = Unknowns[i].Copies >= 0 ? z[Unknowns[i].Copies] : x[i];
            if (x.AsSpan().SequenceEqual(before))
                break;
        }
        return x;
    }

    /// <summary>The same equations, with these values of all the unknowns at t = 0 and before.</summary>
    public Equations StartingAt(double[] x)
    {
        var copy = (Equations)MemberwiseClone();
        copy.unknowns = Vectors.Tabulate(
            Size, i => Unknowns[i] with { State = Unknowns[i].State with { Initial = x[i], History = null } });
        (copy.Finer, copy.origin) = (null, origin ?? this);
        return copy;
    }

    /// <summary>The same formulas, in unknowns that are marked or start otherwise.</summary>
    public Equations With(Unknown[] changed) => Rewritten(node => node, changed, populations: Populations);

    /// <summary>The equations with t + shift for t.</summary>
    public Equations Later(double shift)
    {
        Expr[] others = [.. Inputs.Components, .. Outputs.Components, .. Populations.Select(cohorts => cohorts.Death)];
        if (shift == 0 || !UsesTime && !others.Concat(MovingLags.Components).Any(expr => expr.Holds(Uses.Time)))
            return this;
        Expr Shifted(Expr node) => node.Op == Op.Time ? node + shift : node;
        return Rewritten(Shifted, populations: Array.ConvertAll(
            Populations, cohorts => cohorts with { Death = Graph.Rewrite([cohorts.Death], Shifted)[0] }));
    }

    /// <summary>The same equations with a rule applied to each node of their formulas.</summary>
    /// <param name="rule">See <see cref="Graph.Rewrite(NodeOrder, Func{Expr, Expr})"/>.</param>
    /// <param name="changed">Other unknowns, as many.</param>
    /// <param name="row">Gives each row of f, from its rewritten formula and its number.</param>
    /// <param name="populations">The rule does not reach their death rates, so by default there are none.</param>
    public Equations Rewritten(
        Func<Expr, Expr> rule, Unknown[]? changed = null, Func<Expr, int, Expr>? row = null, Cohorts[]? populations = null)
    {
        VectorFunction Function(IEnumerable<Expr> components) => new([.. components], Size, Definition.ParameterNames.Length);
        VectorFunction Image(VectorFunction function) => Function(Graph.Rewrite(function.Components, rule));

        return new()
        {
            Definition = Definition,
            Unknowns = changed ?? Unknowns,
            Right = row is null ? Image(Right) : Function(Image(Right).Components.Select(row)),
            Next = Next is null ? null : Image(Next),
            Inputs = Image(Inputs),
            MovingLags = Image(MovingLags),
            Kernels = Kernels,
            Memory = Memory,
            DynamicTerms = DynamicTerms,
            Outputs = Image(Outputs),
            OutputNames = OutputNames,
            Abscissae = Image(Abscissae),
            Populations = populations ?? [],
            Thresholds = Thresholds,
        };
    }

    /// <summary>Equilibria and orbits need equations that are autonomous, or periodic with a known period.</summary>
    public void RequirePeriodIfTimed()
    {
        if (Definition.ForcingPeriod is not null || !UsesTime)
            return;
        var place = Array.Find(Definition.States, state => state.Right!.Holds(Uses.Time))?.Place;
        throw new InputException(place,
            "the equations use t but have no period. Add a line 'forcing PERIOD' (in C#, Forcing), or simulate.");
    }

    private int[][] GroupTerms()
    {
        var groups = Array.ConvertAll(Kernels, _ => new List<int>());
        for (int k = 0; k < Memory.Length; k++)
            if (Memory[k].Kernel >= 0)
                groups[Memory[k].Kernel].Add(k);
        return Array.ConvertAll(groups, group => group.ToArray());
    }
}
