namespace ContinuationKit;

/// <summary>
/// The collocation equations of a periodic orbit. u holds its shape (see <see cref="OrbitLayout"/>), then the period if it is
/// free, then the varied parameters. The period is fixed on a fixed-period path and for a loop, and a whole number of forcing
/// periods in a forced model. Neither the phase nor the mesh has an equation of its own: each correction is the shortest that
/// serves.
/// </summary>
internal sealed class OrbitProblem : Curve
{
    // Stretching all of the time by its own length weighs this much against changing all values by their own size.
    private const double Stiffness = 0.25;

    // A product of a state with a modest factor must still be a normal number.
    private const double Underflow = 1e-280;

    // Many states that move together count as this many, so that they do not make the steps shorter.
    private const double CountedStates = 3.0;

    // Newton's error need only be well below that of the mesh, and a large system rounds more than a small one.
    private const double PrecisionPerTolerance = 2e-3, FinestPrecision = 1e-12, CoarsestPrecision = 1e-8;

    // Orbits are costly, so their steps may be this many times as long as those of equilibria.
    private const double LongerSteps = 1.6;

    private readonly Shared shared;
    private readonly OrbitLayout layout;
    private readonly Reference reference;

    // The latest sample, and the same again while only Newton's residual has seen it, so that the next may overwrite it.
    private OrbitSample? last, spare;

    /// <summary>What all settings of one branch have in common.</summary>
    private sealed record Shared(
        BranchKind Kind, int Cycles, int Saddles, double[] LeastScales, Workspace Newton, Workspace Floquet)
    {
        /// <summary>The setting that was last left behind.</summary>
        public OrbitProblem? Left { get; set; }

        /// <summary>In a map, these take the place of the collocation equations.</summary>
        public CycleEquations? Cycle { get; init; }
    }

    /// <summary>
    /// The orbit whose sizes set the inner product: its unknowns themselves on some grid, their scales, and its period.
    /// </summary>
    private sealed record Reference(OrbitGrid Grid, double[] X, double[] Scales, double Period);

    /// <summary>The curve through an orbit, or through a guess at one.</summary>
    public OrbitProblem(Orbit near, ParameterRange[] ranges, ContinuationOptions options, BranchKind kind = BranchKind.Orbit)
        : this(near.Model, ranges, options, OrbitLayout.Of(near), new(near.Grid, near.Data.Values, near.Scales, near.Period),
            new(kind, near.Cycles, kind == BranchKind.HomoclinicCurve ? near.Saddles.Count : 0, near.Scales,
                new(options.LinearAlgebra, options.Cancellation), new(options.LinearAlgebra, options.Cancellation))
            {
                Cycle = near.Grid is CycleGrid steps ? new(near.Model, steps) : null,
            })
    {
        ForcingCheck.Require(near.Model, ranges);
    }

    private OrbitProblem(
        Model model, ParameterRange[] ranges, ContinuationOptions options, OrbitLayout layout, Reference reference, Shared shared)
        : base(model, ranges, options)
    {
        (this.layout, this.reference, this.shared) = (layout, reference, shared);
        double[] scales = Scales = layout.Logarithms.Scales(reference.Grid, reference.X, reference.Scales);
        Weights = new double[PeriodSlot + (HasFreePeriod ? 1 : 0) + ranges.Length];

        double share = Math.Min(1, CountedStates / scales.Length);
        for (int i = 0; i < scales.Length; i++)
            Blas.Axpy(share / (scales[i] * scales[i]), Grid.Weights, Grid.Part(Weights, i));
        for (int l = 0; l < layout.Widths; l++)
            Weights[Values + l] = Stiffness * ((MeshGrid)Grid).Width(l);
        if (HasFreePeriod)
            Weights[PeriodSlot] = 1 / (reference.Period * reference.Period);
        for (int j = 0; j < ranges.Length; j++)
            Weights[Slot(j)] = Math.Pow(ranges[j].ScaleAt(model.P[Varied[j]]), -2);
    }

    /// <summary>The grid where the curve was set up. Each u has its own mesh of as many points.</summary>
    public OrbitGrid Grid => layout.Grid;

    /// <summary>Of the unknowns as u holds them, some perhaps by their logarithms.</summary>
    public double[] Scales { get; }

    /// <summary>How many entries of u are values at the points.</summary>
    public int Values => layout.Values;

    /// <summary>Where the shape ends in u, and the period stands if it is free.</summary>
    public int PeriodSlot => layout.Values + layout.Widths;

    public bool HasFreePeriod => !Model.IsClocked && Kind is not (BranchKind.FixedPeriod or BranchKind.HomoclinicCurve);

    public override BranchKind Kind => shared.Kind;

    public override double[] Weights { get; }

    // A cycle of a map has no mesh and costs little, so here and below it is treated as an equilibrium is.
    public override double Precision => Model.IsMap
        ? base.Precision
        : Math.Clamp(PrecisionPerTolerance * Options.Tolerance, FinestPrecision, CoarsestPrecision);

    // With memory, the trivial multiplier of a long orbit is lost unless the residual is near rounding.
    public override bool SparesFactors => Model.Equations.DynamicTerms == 0 && !Model.IsMap;

    // A mesh breaks an orbit's symmetries by its own error, which blurs a branch point this widely.
    public override double Resolution => Model.IsMap ? base.Resolution : 3e-4;

    // The error at the mesh points, which decides the parameters, is far below that between them.
    public override double Accuracy => Model.IsMap ? base.Accuracy : 0.1 * Options.Tolerance;

    // As on the way to a homoclinic orbit, or through a canard explosion.
    public override double Vertical => Model.IsMap ? base.Vertical : 1e-6;

    // Nearly twice that of equilibria, for the same reason as the longer steps.
    public override double Turn => Model.IsMap ? base.Turn : 0.28;

    public double PeriodOf(double[] u) => HasFreePeriod ? u[PeriodSlot]
        : Model.IsForced ? shared.Cycles * Model.At(ParametersOf(u)).ForcingPeriod : reference.Period;

    /// <summary>The latest measures of a node on this curve. Each is asked for several times in a step.</summary>
    public OrbitCollapse.Parts? Measured { get; set; }

    public OrbitGrid GridOf(double[] u) => Known(u)?.Grid ?? layout.GridOf(u);

    /// <summary>The equations at u. The sample may be kept.</summary>
    public OrbitSample Sample(double[] u)
    {
        var at = Evaluate(u);
        spare = null;
        return at;
    }

    public override void Residual(double[] u, Span<double> residual)
    {
        if (shared.Cycle is { } cycle)
            cycle.Residual(u, ParametersOf(u), residual);
        else
            Evaluate(u).Residual(residual);
        residual[Values..].Clear();
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows)
    {
        if (shared.Cycle is { } cycle)
            return cycle.Linearise(u, ParametersOf(u), this, rows);
        var at = Sample(u);
        var variation = new Variation(at, Scales);
        double[] units = new double[Size - PeriodSlot];
        var columns = new double[units.Length][];
        for (int s = 0; s < units.Length; s++)
        {
            int j = s - (units.Length - Ranges.Length);
            units[s] = (j < 0 ? 1 : Ranges[j].Inward(u[Slot(j)])) / Math.Sqrt(Weights[PeriodSlot + s]);
            columns[s] = j < 0
                ? variation.Column(units[s], -1, 0)
                : variation.Column(PeriodSlope(at, Varied[j]) * units[s], Varied[j], units[s]);
        }
        var system = new NewtonSystem(variation, columns, units, rows, Weights, shared.Newton);
        return system.IsSingular ? null : shared.Saddles > 1 ? new HeldTiming(system, this, at, shared.Saddles) : system;
    }

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var at = Known(u);
        var (model, grid, scales, options, common) = (Model.At(ParametersOf(u)), GridOf(u), Scales, Options, shared);
        var data = new OrbitData(PeriodOf(u), (grid as MeshGrid)?.Breaks, layout.Logarithms.Natural(grid, u));
        var (working, y) = (layout.Logarithms.Working(model), layout.Logarithms.AreNone ? data.Values : u[..Values]);
        Spectrum Multipliers()
        {
            if (common.Cycle is { } cycle)
                return cycle.Multipliers(y, model.P, scales, options, thorough: false);
            lock (common.Floquet)
                return new Floquet(working, grid, y, data.Period, scales, options, common.Floquet)
                    .Tracked(common.Newton.Owner?.Condensed is { } ready && ready.Variation.At == at ? ready : null);
        }

        return new Orbit(model, data, reference.Scales, Multipliers) { Grid = grid };
    }

    public override double[] Pack(Solution solution)
    {
        var orbit = (Orbit)solution;
        double[] u = new double[Size];
        layout.Pack(orbit, u);
        if (HasFreePeriod)
            u[PeriodSlot] = orbit.Period;
        for (int j = 0; j < Ranges.Length; j++)
            u[Slot(j)] = orbit.Model.P[Varied[j]];
        return u;
    }

    public override double[] Import(Curve from, double[] u)
    {
        var other = ((OrbitProblem)from).layout;
        if (layout.SameAs(other))
            return u;
        double[] imported = new double[Size];
        layout.Import(other, u, imported);
        u.AsSpan(^(Size - PeriodSlot)..).CopyTo(imported.AsSpan(PeriodSlot));
        return imported;
    }

    // A tangent on a mesh is the shortest of its equivalents, and may stand at any angle to that on a Fourier grid. An ODE
    // changes its grid while the orbit is still a small circle, where the two agree.
    public override double[] Import(Curve from, double[] u, double[] direction, double[]? imported = null)
    {
        double[] change = base.Import(from, u, direction, imported ??= Import(from, u));
        if (Model.Equations.DynamicTerms > 0 && Grid is MeshGrid && ((OrbitProblem)from).Grid is FourierGrid)
            Shorten(imported, change);
        return change;
    }

    public override Curve Anchor(Node node) => Anchor(node.U, null);

    /// <summary>Set up for the step that leaves u. A loop has demands of its own.</summary>
    public OrbitProblem Anchor(double[] u, LoopMesh? loop)
    {
        // A branch keeps the setting of every step, and need not keep their samples too.
        if (shared.Left is { } left && left != this)
            left.last = left.spare = null;
        shared.Left = this;
        var at = Sample(u);
        double[] x = layout.Logarithms.Natural(at.Grid, at.X), scales = ScalesOf(Model.Equations, at.Grid, x, shared.LeastScales);
        var next = !Model.IsMap && new GridChoice(at, Scales, Options, loop).Advised() is { } grid
            ? layout.Regridded(u, grid)
            : layout with { Grid = at.Grid };
        next = next with { Logarithms = Logarithms.For(Model.Equations, at.Grid, x, scales) };
        return new OrbitProblem(Model.At(at.Model.P), Ranges, Options, next, new(at.Grid, x, scales, at.Period), shared);
    }

    public override Curve? Refine(double[] u) => Model.IsMap ? null : Refine(u, null);

    /// <summary>On a better grid, if u needs one. A loop has demands of its own.</summary>
    public OrbitProblem? Refine(double[] u, LoopMesh? loop)
    {
        var at = Sample(u);
        EssentialSpectrum.RequireDamped(at, Scales, Options.LinearAlgebra);
        double[] x = layout.Logarithms.AreNone ? u : layout.Logarithms.Natural(at.Grid, u);
        for (int i = 0; i < Scales.Length; i++)
            if (layout.Logarithms[i] && at.Grid.Part(x, i).IndexOfAnyInRange(0, Underflow) >= 0)
                throw new ObstacleException(new(BranchEnd.NoConvergence,
                    $"{Model.Variables[i]} falls below {Underflow.Show()} on the orbit, which double precision cannot follow, " +
                    "so the rest of it is missing. Write the model in the logarithm of that state."));

        var logarithms = layout.Logarithms.With(Logarithms.For(Model.Equations, at.Grid, x, reference.Scales));
        var next = logarithms != layout.Logarithms ? layout with { Grid = at.Grid, Logarithms = logarithms }
            : new GridChoice(at, Scales, Options, loop).Required() is { } grid ? layout.Regridded(u, grid)
            : null;
        return next is null
            ? null
            : new OrbitProblem(Model, Ranges, Options, next, reference with { Grid = at.Grid, X = x }, shared);
    }

    /// <summary>The setting in which the orbit u lies on another grid.</summary>
    public OrbitProblem Regridded(double[] u, OrbitGrid grid) =>
        new(Model, Ranges, Options, layout.Regridded(u, grid), reference, shared);

    /// <summary>The same layout with another fixed period.</summary>
    public OrbitProblem WithPeriod(double period) =>
        new(Model, Ranges, Options, layout, reference with { Period = period }, shared);

    /// <summary>The last entries of a row that lets the varied parameters move only across the curve at u.</summary>
    public double[] AcrossCurve(double[] u) => Row(Corrector.Start(this, u).Tangent)[Slot(0)..];

    /// <summary>Replaces a change of the orbit u by the shortest one that a moving mesh makes equivalent.</summary>
    public void Shorten(double[] u, double[] change) => TimeWarp.For(Sample(u), Weights)?.Shorten(change);

    public override bool IsClear(Node a, Node b) => !OrbitCollapse.IsSudden(a, b);

    public override Spectrum? Precursors(Node node) => node.Watched is { } spectrum ? OrbitEvents.Clearances(spectrum) : null;

    public override Finding? Name(Passage passage) => OrbitEvents.IsLeap(passage) ? null : OrbitEvents.Name(passage);

    public override double[] Lowest(Node node)
    {
        var (orbit, unknowns) = ((Orbit)node.Solution, Model.Equations.Unknowns);
        var lowest = new List<double>();
        for (int i = 0; i < unknowns.Length; i++)
            if (unknowns[i].State.IsNonnegative)
                lowest.Add(orbit.Shape.Lowest(i) / orbit.Scales[i]);
        return [.. lowest];
    }

    public override double StepLimit(Node node) =>
        Math.Min((Model.IsMap ? 1 : LongerSteps) * Options.MaxStep, OrbitCollapse.StepLimit(node));

    public override Visit? Finish(IReadOnlyList<Node> path) =>
        path[^1].Solution.IsSteady ? Escape.Finish(path, Values)
        : Ranges.Length == 2 && Kind == BranchKind.Orbit ? SurfaceEnds.Finish(path)
            : OrbitCollapse.Finish(path) ?? LongPeriod.Finish(path);

    /// <summary>
    /// The size of each unknown on an orbit. The hidden states of a population share theirs, as some are tiny. That of an angle
    /// is a radian.
    /// </summary>
    public static double[] ScalesOf(Equations equations, OrbitGrid grid, double[] x, double[] least)
    {
        double[] scales = Vectors.Tabulate(least.Length, i => equations.Unknowns[i].State is { IsAngle: true } angle
            ? angle.Modulus / Math.Tau
            : Math.Max(least[i], Vectors.MaxNorm(grid.Part(x, i))));
        return Fields.Share(scales, equations.Unknowns);
    }

    private OrbitSample Evaluate(double[] u)
    {
        if (Known(u) is { } known)
            return known;
        var old = spare;
        double[] copy = old?.X ?? new double[u.Length];
        u.CopyTo(copy, 0);
        last = spare = null;
        var working = layout.Logarithms.Working(Model.At(ParametersOf(u)));
        return last = spare = new(working, layout.GridOf(u), copy, PeriodOf(u), spare: old);
    }

    private OrbitSample? Known(double[] u) => last is not null && last.X.AsSpan().SequenceEqual(u) ? last : null;

    private double PeriodSlope(OrbitSample at, int parameter) => Model.IsForced
        ? shared.Cycles * Model.Equations.ForcingPeriod.ByParameter(parameter).Evaluate([], [], at.Model.P, 0)[0]
        : 0;
}
