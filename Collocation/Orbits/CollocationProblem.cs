namespace ContinuationKit;

/// <summary>
/// The collocation equations of a periodic orbit, on a Fourier grid or a mesh. Neither the phase nor the mesh has an equation of
/// its own: each correction is the shortest that serves.
/// </summary>
internal sealed class CollocationProblem : OrbitProblem
{
    // A product of a state with a modest factor must still be a normal number.
    private const double Underflow = 1e-280;

    // Newton's error need only be well below that of the mesh, and a large system rounds more than a small one.
    private const double PrecisionPerTolerance = 2e-3, FinestPrecision = 1e-12, CoarsestPrecision = 1e-8;

    // Orbits are costly, so their steps may be this many times as long as those of equilibria.
    private const double LongerSteps = 1.6;

    private readonly Shared shared;

    // The latest sample, and the same again while only Newton's residual has seen it, so that the next may overwrite it.
    private OrbitSample? last, spare;

    /// <summary>What all settings of one branch have in common: how many saddles a loop has, and the large arrays.</summary>
    private sealed record Shared(int Saddles, Workspace Newton, Workspace Floquet)
    {
        /// <summary>The setting that was last left behind.</summary>
        public CollocationProblem? Left { get; set; }
    }

    /// <summary>The curve through an orbit, or through a guess at one.</summary>
    public CollocationProblem(Orbit near, ParameterRange[] ranges, ContinuationOptions options, BranchKind kind)
        : base(near.Model, ranges, options, OrbitLayout.Of(near), Yardstick.Of(near), new(kind, near.Cycles, near.Scales))
    {
        Require(near.Model, ranges);
        Workspace Fresh() => new(options.LinearAlgebra, options.Cancellation);
        shared = new(kind == BranchKind.HomoclinicCurve ? near.Saddles.Count : 0, Fresh(), Fresh());
    }

    private CollocationProblem(CollocationProblem before, Model model, OrbitLayout layout, Yardstick reference)
        : base(model, before.Ranges, before.Options, layout, reference, before.Origin) => shared = before.shared;

    public override double Precision =>
        Math.Clamp(PrecisionPerTolerance * Options.Tolerance, FinestPrecision, CoarsestPrecision);

    // With memory, the trivial multiplier of a long orbit is lost unless the residual is near rounding.
    public override bool SparesFactors => Model.Equations.DynamicTerms == 0;

    // A mesh breaks an orbit's symmetries by its own error, which blurs a branch point this widely.
    public override double Resolution => 3e-4;

    // The error at the mesh points, which decides the parameters, is far below that between them.
    public override double Accuracy => 0.1 * Options.Tolerance;

    // As on the way to a homoclinic orbit, or through a canard explosion.
    public override double Vertical => 1e-6;

    // Nearly twice that of equilibria, for the same reason as the longer steps.
    public override double Turn => 0.28;

    protected override double LongestStep => LongerSteps * Options.MaxStep;

    public override OrbitGrid GridOf(double[] u) => Known(u)?.Grid ?? base.GridOf(u);

    /// <summary>The equations at u. The sample may be kept.</summary>
    public OrbitSample Sample(double[] u)
    {
        var at = Evaluate(u);
        spare = null;
        return at;
    }

    public override void Residual(double[] u, Span<double> residual)
    {
        Evaluate(u).Residual(residual);
        residual[Values..].Clear();
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows)
    {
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
        var (at, model, grid, logarithms) = (Known(u), Model.At(ParametersOf(u)), GridOf(u), Layout.Logarithms);
        var data = new OrbitData(PeriodOf(u), (grid as MeshGrid)?.Breaks, logarithms.Natural(grid, u));
        var working = new WorkingOrbit(
            logarithms.Working(model), grid, logarithms.AreNone ? data.Values : u[..Values], data.Period, Scales);

        // The orbit keeps this function, which therefore does not hold the setting.
        var (options, common) = (Options, shared);
        Spectrum Multipliers()
        {
            lock (common.Floquet)
                return new Floquet(working, options, common.Floquet)
                    .Tracked(common.Newton.Owner?.Condensed is { } ready && ready.Variation.At == at ? ready : null);
        }

        return new Orbit(model, data, Reference.Scales, Multipliers) { Grid = grid };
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

    public override void Shorten(double[] u, double[] change) => TimeWarp.For(Sample(u), Weights)?.Shorten(change);

    public override Curve Anchor(Node node) => Anchor(node.U, null);

    /// <summary>Set up for the step that leaves u. A loop has demands of its own.</summary>
    public CollocationProblem Anchor(double[] u, LoopMesh? loop)
    {
        // A branch keeps the setting of every step, and need not keep their samples too.
        if (shared.Left is { } left && left != this)
            left.last = left.spare = null;
        shared.Left = this;
        var at = Sample(u);
        double[] x = Layout.Logarithms.Natural(at.Grid, at.X), scales = at.Grid.ScalesOf(Model.Equations, x, Origin.LeastScales);
        var next = new GridChoice(at, Scales, Options, loop).Advised() is { } grid
            ? Layout.Regridded(u, grid)
            : Layout with { Grid = at.Grid };
        next = next with { Logarithms = Logarithms.For(Model.Equations, at.Grid, x, scales) };
        return new(this, Model.At(at.Model.P), next, new(at.Grid, x, scales, at.Period));
    }

    public override Curve? Refine(double[] u) => Refine(u, null);

    /// <summary>On a better grid, if u needs one. A loop has demands of its own.</summary>
    public CollocationProblem? Refine(double[] u, LoopMesh? loop)
    {
        var at = Sample(u);
        EssentialSpectrum.RequireDamped(at, Scales, Options.LinearAlgebra);
        double[] x = Layout.Logarithms.AreNone ? u : Layout.Logarithms.Natural(at.Grid, u);
        for (int i = 0; i < Scales.Length; i++)
            if (Layout.Logarithms[i] && at.Grid.Part(x, i).IndexOfAnyInRange(0, Underflow) >= 0)
                throw new ObstacleException(new(BranchEnd.NoConvergence,
                    $"{Model.Variables[i]} falls below {Underflow.Show()} on the orbit, which double precision cannot follow, " +
                    "so the rest of it is missing. Write the model in the logarithm of that state."));

        var logarithms = Layout.Logarithms.With(Logarithms.For(Model.Equations, at.Grid, x, Reference.Scales));
        var next = logarithms != Layout.Logarithms ? Layout with { Grid = at.Grid, Logarithms = logarithms }
            : new GridChoice(at, Scales, Options, loop).Required() is { } grid ? Layout.Regridded(u, grid)
            : null;
        return next is null ? null : new(this, Model, next, Reference with { Grid = at.Grid, X = x });
    }

    /// <summary>The setting in which the orbit u lies on another grid.</summary>
    public CollocationProblem Regridded(double[] u, OrbitGrid grid) => new(this, Model, Layout.Regridded(u, grid), Reference);

    /// <summary>The same layout with another fixed period.</summary>
    public CollocationProblem WithPeriod(double period) => new(this, Model, Layout, Reference with { Period = period });

    /// <summary>The last entries of a row that lets the varied parameters move only across the curve at u.</summary>
    public double[] AcrossCurve(double[] u) => Row(Corrector.Start(this, u).Tangent)[Slot(0)..];

    private OrbitSample Evaluate(double[] u)
    {
        if (Known(u) is { } known)
            return known;
        var old = spare;
        double[] copy = old?.X ?? new double[u.Length];
        u.CopyTo(copy, 0);
        last = spare = null;
        var working = Layout.Logarithms.Working(Model.At(ParametersOf(u)));
        return last = spare = new(working, Layout.GridOf(u), copy, PeriodOf(u), spare: old);
    }

    private OrbitSample? Known(double[] u) => last is not null && last.X.AsSpan().SequenceEqual(u) ? last : null;

    private double PeriodSlope(OrbitSample at, int parameter) => Model.IsForced
        ? Origin.Cycles * Model.Equations.ForcingPeriod.ByParameter(parameter).Evaluate([], [], at.Model.P, 0)[0]
        : 0;
}
