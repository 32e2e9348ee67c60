namespace ContinuationKit;

/// <summary>
/// The collocation equations of a periodic orbit. u holds the unknowns at the points, then the period if it is free, then
/// the varied parameters. The period is fixed on a fixed-period path, and a whole number of forcing periods in a forced model.
/// An autonomous orbit has no preferred phase, so each correction is normal to its own velocity and no reference is kept.
/// A solver from <see cref="Linearise"/> holds until the next is made on the same branch.
/// </summary>
internal sealed class OrbitCurve : Curve
{
    private readonly Shared shared;
    private OrbitSample? last;

    /// <summary>What all settings of one branch have in common.</summary>
    private sealed record Shared(BranchKind Kind, double FirstPeriod, int Cycles, double[] LeastScales, Workspace Newton, Workspace Floquet)
    {
        /// <summary>The condensation that Newton's workspace holds now.</summary>
        public Condensation? Condensed { get; set; }
    }

    /// <summary>The curve through an orbit, or through a guess at one.</summary>
    public OrbitCurve(Orbit near, ParameterRange[] ranges, ContinuationOptions options, BranchKind kind = BranchKind.Orbit)
        : this(near.Model, ranges, options, near.Grid, near.Scales, near.Period,
            new(kind, near.Period, near.Cycles, near.Scales, new(options.LinearAlgebra), new(options.LinearAlgebra)))
    {
    }

    private OrbitCurve(Model model, ParameterRange[] ranges, ContinuationOptions options, OrbitGrid grid, double[] scales, double period, Shared shared)
        : base(model, ranges, options)
    {
        (Grid, Scales, this.shared) = (grid, scales, shared);
        Weights = new double[Values + (HasFreePeriod ? 1 : 0) + ranges.Length];

        // Many states that move together should not make the steps shorter.
        double share = Math.Min(1, 3.0 / scales.Length);
        for (int i = 0; i < scales.Length; i++)
            Blas.Axpy(share / (scales[i] * scales[i]), grid.Weights, grid.Part(Weights, i));
        if (HasFreePeriod)
            Weights[Values] = 1 / (period * period);
        for (int j = 0; j < ranges.Length; j++)
            Weights[Slot(j)] = Math.Pow(ranges[j].ScaleAt(model.P[Varied[j]]), -2);
    }

    public OrbitGrid Grid { get; }

    public double[] Scales { get; }

    /// <summary>How many entries of u are values at the points.</summary>
    public int Values => Scales.Length * Grid.Count;

    public bool HasFreePeriod => !Model.IsForced && Kind != BranchKind.FixedPeriod;

    public override BranchKind Kind => shared.Kind;

    public override double[] Weights { get; }

    public override double Precision => Math.Clamp(2e-3 * Options.Tolerance, 1e-14, 1e-8);

    // A mesh breaks an orbit's symmetries by its own error, which blurs a branch point this widely.
    public override double Resolution => 3e-4;

    public override double Turn => 0.28;

    public double PeriodOf(double[] u) => HasFreePeriod ? u[Values]
        : Model.IsForced ? shared.Cycles * Model.Definition.ForcingPeriod!.Evaluate(ParametersOf(u)) : shared.FirstPeriod;

    public OrbitSample Sample(double[] u) =>
        last is not null && last.X.AsSpan().SequenceEqual(u) ? last : last = new(Model.At(ParametersOf(u)), Grid, [.. u], PeriodOf(u));

    public override void Residual(double[] u, Span<double> residual)
    {
        Sample(u).Residual(residual);
        residual[Values..].Clear();
    }

    public override IBorderedSolver? Linearise(double[] u, double[][] rows)
    {
        var at = Sample(u);
        var variation = new Variation(at, Scales);
        double[] units = new double[Size - Values];
        var (columns, borders) = (new double[units.Length][], new double[units.Length][]);
        for (int s = 0; s < units.Length; s++)
        {
            int j = s - (units.Length - Ranges.Length);
            units[s] = 1 / Math.Sqrt(Weights[Values + s]);

            // Towards the middle of the range, where a kernel's argument is sure to be valid.
            if (j >= 0 && 2 * u[Slot(j)] > Ranges[j].Low + Ranges[j].High)
                units[s] = -units[s];
            columns[s] = j < 0 ? variation.Column(units[s], -1, 0) : variation.Column(PeriodSlope(at, Varied[j]) * units[s], Varied[j], units[s]);
        }

        var scaling = new OrbitScaling(at, Scales, units);
        for (int s = 0, phase = borders.Length - rows.Length; s < borders.Length; s++)
            borders[s] = scaling.AppendRow(s < phase ? Row([.. at.Velocity, .. new double[units.Length]]) : rows[s - phase]);
        shared.Condensed = null;
        return scaling.Around(Grid is FourierGrid
            ? DenseSolver.ForFourier(variation, columns, borders, shared.Newton)
            : MeshSolver.Factor(shared.Condensed = new(variation, shared.Newton), columns, borders, shared.Newton));
    }

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var (model, data) = (Model.At(ParametersOf(u)), new OrbitData(PeriodOf(u), (Grid as MeshGrid)?.Breaks, u[..Values]));
        var (at, grid, scales, options, common) = (last?.X.AsSpan().SequenceEqual(u) == true ? last : null, Grid, Scales, Options, shared);
        Spectrum Multipliers()
        {
            lock (common.Floquet)
                return new Floquet(model, grid, data.Values, data.Period, scales, options, common.Floquet)
                    .Tracked(common.Condensed is { } ready && ready.Variation.At == at ? ready : null);
        }

        return new Orbit(model, data, scales, Multipliers) { Grid = grid };
    }

    public override double[] Pack(Solution solution)
    {
        var orbit = (Orbit)solution;
        double[] u = Resampled(orbit.Grid, orbit.Data.Values);
        if (HasFreePeriod)
            u[Values] = orbit.Period;
        for (int j = 0; j < Ranges.Length; j++)
            u[Slot(j)] = orbit.Model.P[Varied[j]];
        return u;
    }

    public override double[] Import(Curve from, double[] vector)
    {
        if (((OrbitCurve)from).Grid == Grid)
            return vector;
        double[] imported = Resampled(((OrbitCurve)from).Grid, vector);
        vector.AsSpan(^(Size - Values)..).CopyTo(imported.AsSpan(Values));
        return imported;
    }

    public override Curve Anchor(Node node)
    {
        var at = Sample(node.U);
        double[] scales = ScalesOf(at.Equations, Grid, at.X, shared.LeastScales);
        return new OrbitCurve(at.Model, Ranges, Options, new GridChoice(at, scales, Options).Advised() ?? Grid, scales, at.Period, shared);
    }

    public override Curve? Refine(double[] u) => new GridChoice(Sample(u), Scales, Options).Required() is { } grid
        ? new OrbitCurve(Model, Ranges, Options, grid, Scales, HasFreePeriod ? 1 / Math.Sqrt(Weights[Values]) : 0, shared)
        : null;

    public override bool IsClear(Node a, Node b) => OrbitBifurcations.IsClear(a, b);

    public override bool MayTouch(Node a, Node b) => OrbitBifurcations.IsSideOfPitchfork(a, b);

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => OrbitBifurcations.Between(a, b);

    public override double[] Lowest(Node node)
    {
        var (orbit, unknowns) = ((Orbit)node.Solution, Model.Equations.Unknowns);
        return [.. Enumerable.Range(0, unknowns.Length).Where(i => unknowns[i].State.IsNonnegative).Select(i => orbit.Shape.Lowest(i) / Scales[i])];
    }

    public override double StepLimit(Node node) => Math.Min(1.6 * Options.MaxStep, OrbitCollapse.StepLimit(node));

    public override (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path) =>
        Ranges.Length == 2 && Kind == BranchKind.Orbit ? SurfaceEnds.Finish(path) : OrbitCollapse.Finish(path) ?? LongPeriod.Finish(path);

    /// <summary>The size of each unknown on an orbit. The hidden states of a population share theirs, as some are tiny.</summary>
    public static double[] ScalesOf(Equations equations, OrbitGrid grid, double[] x, double[] least)
    {
        double[] scales = new double[least.Length];
        double hidden = 0;
        bool IsAgeState(int i) => equations.Unknowns[i] is { State.IsHidden: true, IsDifferential: true };

        for (int i = 0; i < scales.Length; i++)
        {
            scales[i] = Math.Max(least[i], Vectors.MaxNorm(grid.Part(x, i)));
            hidden = Math.Max(hidden, IsAgeState(i) ? scales[i] : 0);
        }
        for (int i = 0; i < scales.Length; i++)
            scales[i] = IsAgeState(i) ? hidden : scales[i];
        return scales;
    }

    private double PeriodSlope(OrbitSample at, int parameter) => !Model.IsForced
        ? 0
        : shared.Cycles * Derivatives.By([Model.Definition.ForcingPeriod!], s => s.Op == Op.Parameter && s.Index == parameter)[0].Evaluate(at.Model.P);

    private double[] Resampled(OrbitGrid from, double[] x)
    {
        double[] u = new double[Size];
        if (from == Grid)
            x.AsSpan(0, Values).CopyTo(u);
        else
            from.Resample(Model.Equations.Unknowns, x, Grid.Points, u);
        return u;
    }
}
