namespace ContinuationKit;

/// <summary>All that defines an orbit, as plain data.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Mesh">The mesh points, from 0 to 1, or null for Fourier collocation.</param>
/// <param name="Values">The unknowns at the collocation points: unknown i at point j stands at [i * points + j].</param>
internal sealed record OrbitData(double Period, double[]? Mesh, double[] Values);

/// <summary>The extremes and means of an orbit's variables, and its norm.</summary>
internal sealed record OrbitSummary(double[] Min, double[] Max, double[] Mean, double Norm)
{
    /// <summary>Of each mean, as a part of its variable's size. Empty for a saved orbit, which has its doubts with it.</summary>
    public double[] MeanErrors { get; init; } = [];

    /// <summary>
    /// In the limit of an endless rest at these saddles, which then belong to the orbit. One alone sets the means.
    /// </summary>
    public OrbitSummary Resting(IReadOnlyList<Equilibrium> saddles) => saddles.Count == 0 ? this : new(
        Vectors.Tabulate(Min.Length, i => Math.Min(Min[i], saddles.Min(saddle => saddle.State[i]))),
        Vectors.Tabulate(Max.Length, i => Math.Max(Max[i], saddles.Max(saddle => saddle.State[i]))),
        saddles.Count == 1 ? Vectors.Tabulate(Mean.Length, i => saddles[0].State[i]) : Mean,
        saddles.Count == 1 ? saddles[0].Norm : Norm);
}

/// <summary>
/// A periodic solution, perhaps modulo turns of its angles; or on a homoclinic curve a loop, for which an orbit stands that rests
/// for long at its <see cref="Saddle"/>.
/// </summary>
public sealed class Orbit : Solution
{
    // A mesh point between this phase and ½ would leave a sliver at the end of the halved mesh.
    private const double BeforeHalf = 0.499;

    // A halved orbit needs half the harmonics, and gets these to spare.
    private const int SpareHarmonics = 4;

    // An age error below the first needs no second try. Newton's reach is all but unlimited, as the change is what is sought.
    private const double SmallAgeError = 1e-4, AgeReach = 1e3;

    // Keeps a variable that is 0 throughout from giving 0/0.
    private const double Tiny = 1e-300;

    /// <summary>A saved orbit brings its summary along, so that it can be plotted without evaluating the model.</summary>
    internal Orbit(Model model, OrbitData data, double[] scales, Func<Spectrum> multipliers, OrbitSummary? summary = null)
        : base(model, scales, multipliers) => (Data, Summary) = (data, summary!);

    /// <summary>The period.</summary>
    public double Period => Data.Period;

    /// <summary>
    /// The Floquet multipliers by falling modulus, without the trivial one of an autonomous model.
    /// A loop has none.
    /// </summary>
    public IReadOnlyList<Complex> Multipliers => IsLoop ? [] : Spectrum.Values;

    /// <summary>
    /// The equilibrium that a loop leaves and returns to. The loop's count of unstable directions is that of this one's roots.
    /// Null for a periodic orbit.
    /// </summary>
    public Equilibrium? Saddle => IsLoop ? (Equilibrium)Saddles[0].With(Spectrum) : null;

    /// <summary>All saddles that it rests at: none if it is periodic, one for a loop, several for a heteroclinic cycle.</summary>
    public IReadOnlyList<Equilibrium> Saddles { get; internal init; } = [];

    /// <summary>An estimate of the error of the multipliers near the unit circle.</summary>
    public double MultiplierError => Spectrum.Error;

    /// <summary>At a torus point, and at every point of a torus curve, the angle of the critical pair. Else null.</summary>
    public double? TorusAngle => this.Optional("angle");

    /// <summary>At a listed period doubling or torus point, the normal form's cubic coefficient, if it is known.</summary>
    public double? Cubic => this.Optional(CubicCoefficient.Name);

    /// <summary>
    /// For each angle of the model, the whole turns that it makes in a period: negative if backwards. One that makes any has its
    /// extremes and its mean read within half a turn of its initial value.
    /// </summary>
    public NamedValues Winding
    {
        get
        {
            var angles = Array.FindAll(Model.Equations.Unknowns, unknown => unknown.State.IsAngle);
            return new(Array.ConvertAll(angles, angle => angle.State.Name),
                Array.ConvertAll(angles, angle => Math.Round(angle.Advance / angle.State.Modulus) + 0.0));
        }
    }

    /// <summary>Whether it is a fixed point of a map: a cycle of period 1 that does not wind.</summary>
    public bool IsFixedPoint => Period == 1 && Model.IsMap && Advance is null;

    /// <summary>How the orbit is discretised. A cycle of a map is not, and has <see cref="OrbitMethod.Automatic"/>.</summary>
    public OrbitMethod Method => Model.IsMap ? OrbitMethod.Automatic : Data.Mesh is null ? OrbitMethod.Fourier : OrbitMethod.Mesh;

    /// <summary>The times of the collocation points, which are densest where the orbit is hardest.</summary>
    public IReadOnlyList<double> Times => Grid is CycleGrid steps ? [.. steps.Times] : Vectors.Times(Period, Grid.Points);

    /// <summary>A state or an aux quantity as a function of time.</summary>
    public OrbitProfile this[string variable] => new(this, Model.VariableIndex(variable));

    /// <inheritdoc/>
    public override NamedValues Min => new(Model.Variables, Summary.Min);

    /// <inheritdoc/>
    public override NamedValues Max => new(Model.Variables, Summary.Max);

    /// <inheritdoc/>
    public override NamedValues Mean => new(Model.Variables, Summary.Mean);

    /// <inheritdoc/>
    public override double Norm => Summary.Norm;

    internal OrbitData Data { get; }

    internal OrbitSummary Summary { get => field ??= Reported.Summarise().Resting(Saddles); private init; }

    internal bool IsLoop => Saddles.Count > 0;

    internal OrbitGrid Grid
    {
        get => field ??= Model.IsMap ? new CycleGrid((int)Period) : OrbitGrid.Of(Data, Scales.Length);
        init;
    }

    internal OrbitShape Shape => field ??= new(Model, Grid, Data, Scales);

    /// <summary>The shape of the copy that results report. The orbit's own angles are not wrapped along a branch.</summary>
    internal OrbitShape Reported => field ??= Model.Definition.Periodicity is null ? Shape : Shape.Less(OrbitCopies.Excess(this));

    /// <summary>What each unknown gains in a period. Null unless it is a rotation.</summary>
    internal double[]? Advance => Model.Equations.Advances;

    /// <summary>The unknowns at the points, less their <see cref="Ramps"/>.</summary>
    internal double[] PeriodicValues => field ??= Grid.PeriodicParts(Data.Values, Advance);

    /// <summary>How many forcing periods it spans, or else steps of a map; 0 in any other model.</summary>
    internal int Cycles => Model.IsClocked ? (int)Math.Round(Period / Model.ForcingPeriod) : 0;

    // The period, then each unknown's mean and standard deviation. Those of a loop would depend on how long it rests, so it has
    // the extremes of its states instead.
    internal override (double[] Values, double[] Scales) Features => IsLoop
        ? ([.. Summary.Min.AsSpan(0, States), .. Summary.Max.AsSpan(0, States)], [.. Scales[..States], .. Scales[..States]])
        : (Moments, MomentScales);

    internal override double Duration => IsLoop ? 0 : Period;

    internal override bool IsSteady => IsFixedPoint;

    private int States => Model.Definition.States.Length;

    private double[] MomentScales => field ??= [Period, .. Scales, .. Scales];

    private double[] Moments => field ??= ComputeMoments();

    private bool IsAtRest => Advance is null && Vectors.MaxNorm(Moments.AsSpan(1 + Scales.Length)) == 0;

    /// <summary>Every state and aux quantity at a time. An angle that winds goes on rising from period to period.</summary>
    public NamedValues At(double time) => new(Model.Variables, Reported.Outputs(time));

    /// <summary>The density ρ(t, a) of a population.</summary>
    public double AgeDensity(string population, double time, double age) =>
        new AgeDensity(Model, population).At(Shape.At, time, age);

    /// <inheritdoc/>
    public override string ToString() => IsLoop ? $"a loop to {Saddle}" : $"period = {Period.Show()}";

    /// <summary>The loop that this orbit stands for. Its spectrum is that of the first saddle.</summary>
    internal Orbit AsLoop(params Equilibrium[] saddles) =>
        new(Model, Data, Scales, () => saddles[0].Spectrum) { Grid = Grid, Saddles = saddles };

    /// <summary>The orbit of no amplitude at a Hopf point. Its multipliers are e^(λT), less one of the critical pair.</summary>
    internal static Orbit AtRest(HopfPoint hopf, OrbitGrid grid, double[]? scales = null)
    {
        var (equilibrium, period) = (hopf.Equilibrium, 2 * Math.PI / hopf.Omega);
        double[] x = new double[equilibrium.X.Length * grid.Count];
        for (int i = 0; i < equilibrium.X.Length; i++)
            grid.Part(x, i).Fill(equilibrium.X[i]);
        var roots = equilibrium.Spectrum.AsOrdinary().Marking(Role.Held, new(0, hopf.Omega), new(0, -hopf.Omega)).Unheld();
        var others = Array.ConvertAll(
            roots.Values, root => Complex.Exp(new(Math.Min(root.Real * period, Floquet.LargestLog), root.Imaginary * period)));
        var multipliers = Spectrum.OfMultipliers([1, .. others], Floquet.LeastError(new())).Marking(Role.Critical, 1);
        multipliers = multipliers with { Doubts = roots.Doubts };
        var data = new OrbitData(period, (grid as MeshGrid)?.Breaks, x);
        return new(equilibrium.Model, data, scales ?? equilibrium.Scales, () => multipliers) { Grid = grid };
    }

    /// <summary>A guess at an orbit, with no multipliers, from its unknowns at each phase.</summary>
    internal static Orbit Guess(
        Model model, OrbitGrid grid, double period, double[] leastScales, Func<int, double, double> unknownAt)
    {
        double[] x = new double[leastScales.Length * grid.Count];
        for (int j = 0; j < grid.Count; j++)
            for (int i = 0; i < leastScales.Length; i++)
                x[i * grid.Count + j] = unknownAt(i, grid.Points[j]);
        var data = new OrbitData(period, (grid as MeshGrid)?.Breaks, x);
        return new(model, data, OrbitProblem.ScalesOf(model.Equations, grid, x, leastScales), () => Spectrum.OfMultipliers([], 0))
        {
            Grid = grid,
        };
    }

    /// <summary>A guess at the same orbit, run several times.</summary>
    internal Orbit Repeated(int times)
    {
        OrbitGrid grid = Data.Mesh is { } mesh
            ? new MeshGrid([0, .. Enumerable.Range(0, times).SelectMany(k => mesh.Skip(1).Select(s => (k + s) / times))])
            : Grid is CycleGrid ? new CycleGrid(times * Grid.Count)
            : new FourierGrid(times * Grid.Count / 2);
        return Guess(Model.At(Model.P).Lapped(times), grid, times * Period, Scales, (i, s) => Shape.Unknown(i).At(times * s));
    }

    /// <summary>The same orbit, run twice, with its multipliers.</summary>
    internal Orbit Doubled()
    {
        var squared = Spectrum with { Values = Array.ConvertAll(Spectrum.Values, mu => mu * mu) };
        var marked = Spectrum.OfMultipliers(squared.Values, 2 * MultiplierError).MarkedAs(squared);
        return (Orbit)Repeated(2).With(marked with { Doubts = Spectrum.AsOrdinary().Doubts });
    }

    /// <summary>A guess at the orbit of half the period that this one nearly runs twice.</summary>
    internal Orbit Halved(Model model)
    {
        OrbitGrid grid = Data.Mesh is { } mesh
            ? new MeshGrid([.. mesh.Where(s => s < BeforeHalf).Select(s => 2 * s), 1])
            : Grid is CycleGrid ? new CycleGrid(Grid.Count / 2)
            : new FourierGrid(Grid.Count / 4 + SpareHarmonics);
        return Guess(model.Lapped(0.5), grid, Period / 2, Scales,
            (i, s) => (Shape.Unknown(i).At(s / 2) + Shape.Unknown(i).At((1 + s) / 2) - (Advance?[i] ?? 0) / 2) / 2);
    }

    internal override bool IsLike(Solution other) => other is Orbit orbit
        && (Advance == orbit.Advance || Winding.Zip(orbit.Winding).All(pair => pair.First.Value == pair.Second.Value));

    internal override double[] FeaturesBeside(Solution other)
    {
        if (Model.Definition.Periodicity is null || other is not Orbit orbit || orbit.IsLoop != IsLoop)
            return Features.Values;
        if (IsLoop)
            return ReportedBeside(orbit).Features.Values;
        double[] means = OrbitCopies.Towards(this, orbit).MinBy(copy => copy.Miss).Means;
        return [Period, .. means, .. Moments.AsSpan(1 + means.Length)];
    }

    internal override Solution ReportedBeside(Solution neighbour)
    {
        if (Model.Definition.Periodicity is null)
            return this;
        double[] excess = Model.Equations.Angles!.Nearest(Vectors.Tabulate(Scales.Length, i =>
            i < States && (Advance?[i] ?? 0) == 0 ? Mean[i] - neighbour.Mean[i] : 0));
        double[] Moved(double[] values) => Vectors.Tabulate(values.Length, i => values[i] - (i < States ? excess[i] : 0));
        return Vectors.MaxNorm(excess) == 0 ? this : new Orbit(Model, Data, Scales, () => Spectrum,
            Summary with { Min = Moved(Summary.Min), Max = Moved(Summary.Max), Mean = Moved(Summary.Mean) })
        { Saddles = Saddles };
    }

    internal override IEnumerable<(double[] X, double[] Z, double Time)> Snapshots =>
        Grid.Points.Select(s => s * Period).Select(time => Shape.At(time) is var (x, z) ? (x, z, time) : default);

    internal override double ChangeUnder(Model refined, Curve curve)
    {
        // An orbit at rest is checked as an equilibrium.
        if (IsAtRest)
            return 0;
        var transfer = AgeTransfer.Between(Model, refined);
        var unknowns = Grid.Points.Distinct().ToDictionary(s => s, s => transfer(Shape.At(s * Period).X));
        refined = refined.Advancing(() => transfer(Shape.At(0).X), () => transfer(Shape.At(Period).X));
        var guess = Guess(refined, Grid, Period, AgeTransfer.Scales(Model, refined, Scales), (i, s) => unknowns[s][i]);
        var fine = IsLoop
            ? new OrbitProblem(guess, curve.Ranges, curve.Options, BranchKind.HomoclinicCurve)
            : new OrbitProblem(guess, curve.Ranges[..1], curve.Options);

        // The parameter is held, or where the branch turns back in it, the period; for a loop, the other parameter.
        double error = double.NaN;
        for (int held = fine.Size - 1; held >= fine.PeriodSlot && !(error < SmallAgeError); held--)
            if (Failures.Attempt(() => Corrector.Newton(fine, fine.Pack(guess), [Vectors.Basis(fine.Size, held)], AgeReach))?.U
                is { } u)
                error = double.MinNumber(error, Distance((Orbit)fine.Describe(u, null)));
        return error;

        double Distance(Orbit other) => Enumerable.Range(0, Model.Variables.Count)
            .Select(i => Math.Max(Math.Abs(other.Max[i] - Max[i]), Math.Abs(other.Min[i] - Min[i]))
                / (Math.Max(Math.Abs(Max[i]), Math.Abs(Min[i])) + Tiny))
            .Append(Math.Abs(other.Period / Period - 1)).Max();
    }

    internal override double ProfileDistance(Solution other) => IsLoop ? 0 : PhaseAlignment.Distance(this, (Orbit)other);

    private protected override Spectrum FullSpectrum(ContinuationOptions options)
    {
        if (Grid is CycleGrid steps)
            return new CycleEquations(Model, steps).Multipliers(Data.Values, Model.P, Scales, options, thorough: true);
        if (IsLoop || !Model.IsForced && IsAtRest)
            return Spectrum;
        var workspace = new Workspace(options.LinearAlgebra);
        var multipliers = new Floquet(
            Shape.Logarithms.Working(Model), Grid, Shape.Logarithms.Working(Grid, Data.Values), Period,
            Shape.Logarithms.Scales(Grid, Data.Values, Scales), options, workspace).Examined();
        workspace.Release();
        for (int i = Model.Definition.States.Length; i < Model.Variables.Count; i++)
            if (i < Summary.MeanErrors.Length && Summary.MeanErrors[i] > options.Tolerance)
                multipliers = multipliers.With(DoubtKind.Inaccurate,
                    $"the mean and the extremes of {Model.Variables[i]} miss the tolerance, since it varies far faster than " +
                    "the orbit or has a pole on it. Make it a state, or compute it from the orbit's profile.");
        return multipliers;
    }

    private double[] ComputeMoments()
    {
        double[] moments = new double[1 + 2 * Scales.Length];
        moments[0] = Period;
        for (int i = 0; i < Scales.Length; i++)
        {
            var x = Grid.Part(PeriodicValues, i);
            double offset = 0, square = 0;
            for (int j = 0; j < x.Length; j++)
            {
                offset += Grid.Weights[j] * (x[j] - x[0]);
                square += Grid.Weights[j] * (x[j] - x[0]) * (x[j] - x[0]);
            }
            (moments[1 + i], moments[1 + Scales.Length + i]) = (x[0] + offset, Math.Sqrt(Math.Max(0, square - offset * offset)));
        }
        return moments;
    }
}

/// <summary>One variable of an orbit.</summary>
public sealed class OrbitProfile
{
    private readonly Orbit orbit;
    private readonly int index;

    internal OrbitProfile(Orbit orbit, int index) => (this.orbit, this.index) = (orbit, index);

    /// <summary>The true minimum, not a grid's.</summary>
    public double Min => orbit.Summary.Min[index];

    /// <summary>The true maximum.</summary>
    public double Max => orbit.Summary.Max[index];

    /// <summary>The time in the first period at which <see cref="Max"/> is reached.</summary>
    public double TimeOfMax => orbit.Reported.TimeOfMax(index);

    /// <summary>The mean over a period.</summary>
    public double Mean => orbit.Summary.Mean[index];

    /// <summary>The value at any time.</summary>
    public double At(double time) => orbit.Reported.Variable(index).At(time / orbit.Period);
}
