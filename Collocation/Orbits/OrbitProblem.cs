namespace ContinuationKit;

/// <summary>
/// Periodic solutions as a curve, whatever their equations: a <see cref="CollocationProblem"/> in continuous time, and a
/// <see cref="CycleProblem"/> for a map. u holds the shape (see <see cref="OrbitLayout"/>), then the period if it is free, then
/// the varied parameters. The period is fixed on a fixed-period path, for a loop and in a map, and is a whole number of forcing
/// periods in a forced model.
/// </summary>
internal abstract class OrbitProblem : Curve
{
    // Stretching all of the time by its own length weighs this much against changing all values by their own size.
    private const double StretchWeight = 0.25;

    // Many states that move together count as this many, so that they do not make the steps shorter.
    private const double CountedStates = 3.0;

    /// <summary>What the first orbit fixes for a whole branch, such as its count of forcing periods.</summary>
    protected sealed record Family(BranchKind Kind, int Cycles, double[] LeastScales);

    /// <summary>
    /// The orbit whose sizes set the inner product: its unknowns themselves on some grid, their scales, and its period.
    /// </summary>
    protected sealed record Yardstick(OrbitGrid Grid, double[] X, double[] Scales, double Period)
    {
        public static Yardstick Of(Orbit orbit) => new(orbit.Grid, orbit.Data.Values, orbit.Scales, orbit.Period);
    }

    protected OrbitProblem(
        Model model, ParameterRange[] ranges, ContinuationOptions options, OrbitLayout layout, Yardstick reference, Family origin)
        : base(model, ranges, options)
    {
        (Layout, Reference, Origin) = (layout, reference, origin);
        double[] scales = Scales = layout.Logarithms.Scales(reference.Grid, reference.X, reference.Scales);
        Weights = new double[PeriodSlot + (HasFreePeriod ? 1 : 0) + ranges.Length];

        double share = Math.Min(1, CountedStates / scales.Length);
        for (int i = 0; i < scales.Length; i++)
            Blas.Axpy(share / (scales[i] * scales[i]), Grid.Weights, Grid.Part(Weights, i));
        for (int l = 0; l < layout.Widths; l++)
            Weights[Values + l] = StretchWeight * ((MeshGrid)Grid).Width(l);
        if (HasFreePeriod)
            Weights[PeriodSlot] = 1 / (reference.Period * reference.Period);
        for (int j = 0; j < ranges.Length; j++)
            Weights[Slot(j)] = Math.Pow(ranges[j].ScaleAt(model.P[Varied[j]]), -2);
    }

    /// <summary>The grid where the curve was set up. Each u has its own mesh of as many points.</summary>
    public OrbitGrid Grid => Layout.Grid;

    /// <summary>Of the unknowns as u holds them, some perhaps by their logarithms.</summary>
    public double[] Scales { get; }

    /// <summary>How many entries of u are values at the points.</summary>
    public int Values => Layout.Values;

    /// <summary>Where the shape ends in u, and the period stands if it is free.</summary>
    public int PeriodSlot => Layout.Values + Layout.Widths;

    public bool HasFreePeriod => !Model.IsClocked && Kind is not (BranchKind.FixedPeriod or BranchKind.HomoclinicCurve);

    public override BranchKind Kind => Origin.Kind;

    public override double[] Weights { get; }

    /// <summary>The latest measures of a node on this curve. Each is asked for several times in a step.</summary>
    public OrbitCollapse.Parts? Measured { get; set; }

    protected OrbitLayout Layout { get; }

    protected Yardstick Reference { get; }

    protected Family Origin { get; }

    /// <summary>The longest step, where no end is near.</summary>
    protected virtual double LongestStep => Options.MaxStep;

    /// <summary>The curve through an orbit, or through a guess at one.</summary>
    public static OrbitProblem Near(
        Orbit orbit, ParameterRange[] ranges, ContinuationOptions options, BranchKind kind = BranchKind.Orbit) =>
        orbit.Model.IsMap ? new CycleProblem(orbit, ranges, options, kind) : new CollocationProblem(orbit, ranges, options, kind);

    /// <summary>Throws unless a model's periodic solutions can be followed in these ranges.</summary>
    public static void Require(Model model, params ParameterRange[] ranges)
    {
        if (model.IsMap)
            MapAnalysis.Require(model, ranges);
        ForcingCheck.Require(model, ranges);
    }

    public double PeriodOf(double[] u) => HasFreePeriod ? u[PeriodSlot]
        : Model.IsForced ? Origin.Cycles * Model.At(ParametersOf(u)).ForcingPeriod : Reference.Period;

    public virtual OrbitGrid GridOf(double[] u) => Layout.GridOf(u);

    /// <summary>On a mesh, replaces a change of the orbit u by the shortest one that a moving mesh makes equivalent.</summary>
    public virtual void Shorten(double[] u, double[] change) { }

    public override double[] Pack(Solution solution)
    {
        var orbit = (Orbit)solution;
        double[] u = new double[Size];
        Layout.Pack(orbit, u);
        if (HasFreePeriod)
            u[PeriodSlot] = orbit.Period;
        for (int j = 0; j < Ranges.Length; j++)
            u[Slot(j)] = orbit.Model.P[Varied[j]];
        return u;
    }

    public override double[] Import(Curve from, double[] u)
    {
        var other = ((OrbitProblem)from).Layout;
        if (Layout.SameAs(other))
            return u;
        double[] imported = new double[Size];
        Layout.Import(other, u, imported);
        u.AsSpan(^(Size - PeriodSlot)..).CopyTo(imported.AsSpan(PeriodSlot));
        return imported;
    }

    public override bool IsClear(Node a, Node b) => !OrbitCollapse.IsSudden(a, b);

    public override Spectrum? Precursors(Node node) => node.Watched is { } spectrum ? OrbitEvents.Clearances(spectrum) : null;

    public override Finding? Name(Passage passage) => OrbitEvents.Name(passage);

    public override double[] Lowest(Node node)
    {
        var (orbit, unknowns) = ((Orbit)node.Solution, Model.Equations.Unknowns);
        var lowest = new List<double>();
        for (int i = 0; i < unknowns.Length; i++)
            if (unknowns[i].State.IsNonnegative)
                lowest.Add(orbit.Shape.Lowest(i) / orbit.Scales[i]);
        return [.. lowest];
    }

    public override double StepLimit(Node node) => Math.Min(LongestStep, OrbitCollapse.StepLimit(node));

    public override Visit? Finish(IReadOnlyList<Node> path) => Ranges.Length == 2 && Kind == BranchKind.Orbit
        ? SurfaceEnds.Finish(path)
        : OrbitCollapse.Finish(path) ?? LongPeriod.Finish(path);
}
