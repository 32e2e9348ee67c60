namespace ContinuationKit;

/// <summary>
/// A periodic orbit, on which angles may gain whole turns, or a fixed point or cycle of a map. On a homoclinic curve it is a
/// loop, for which an orbit stands that rests for long at its <see cref="Saddle"/>. Immutable.
/// </summary>
public sealed class Orbit : Solution
{
    /// <summary>A saved orbit brings its summary along, so that it can be plotted without evaluating the model.</summary>
    internal Orbit(Model model, OrbitData data, double[] scales, Func<Spectrum> multipliers, OrbitSummary? summary = null)
        : base(model, scales, multipliers) => (Data, Summary) = (data, summary!);

    /// <summary>
    /// The period, in the model's unit of time, or in steps of a map. For a loop, that of the orbit which stands for it.
    /// </summary>
    public double Period => Data.Period;

    /// <summary>
    /// The Floquet multipliers by falling modulus, without the trivial 1 of an orbit that is not forced. A model with memory, or
    /// a large one, gives only the leading ones. A loop has none.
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

    /// <summary>
    /// At a torus point, and at every point of a torus curve, the angle θ of the critical multipliers e^(±iθ), from 0 to π. Else
    /// null.
    /// </summary>
    public double? TorusAngle => this.Optional("angle");

    /// <summary>
    /// At a period doubling or a torus point, the normal form's cubic coefficient: negative if supercritical, 0 if degenerate.
    /// Null elsewhere, and where it could not be computed.
    /// </summary>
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

    /// <summary>
    /// The times of the collocation points, from 0 to the period. On a mesh they are densest where the orbit changes fastest.
    /// </summary>
    public IReadOnlyList<double> Times => Grid is CycleGrid steps ? [.. steps.Times] : Vectors.Times(Period, Grid.Points);

    /// <summary>A state or an aux quantity as a function of time.</summary>
    /// <exception cref="InputException">The model has no such variable.</exception>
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

    /// <summary>The mean over time of each of those.</summary>
    internal double[] Centres => Moments[1..(1 + Scales.Length)];

    /// <summary>The standard deviation over time of each.</summary>
    internal double[] Spreads => Moments[(1 + Scales.Length)..];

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

    private bool IsAtRest => Advance is null && Vectors.MaxNorm(Spreads) == 0;

    /// <summary>Every state and aux quantity at any time. An angle that winds goes on rising from period to period.</summary>
    public NamedValues At(double time) => new(Model.Variables, Reported.Outputs(time));

    /// <summary>The density ρ(t, a) of a population at a time and an age.</summary>
    public double AgeDensity(string population, double time, double age) =>
        new AgeDensity(Model, population).At(Shape.At, time, age);

    /// <inheritdoc/>
    public override string ToString() => IsLoop ? $"a loop to {Saddle}" : $"period = {Period.Show()}";

    /// <summary>The loop that this orbit stands for. Its spectrum is that of the first saddle.</summary>
    internal Orbit AsLoop(params Equilibrium[] saddles) =>
        new(Model, Data, Scales, () => saddles[0].Spectrum) { Grid = Grid, Saddles = saddles };

    internal override bool IsLike(Solution other) => other is Orbit orbit
        && (Advance == orbit.Advance || Winding.Zip(orbit.Winding).All(pair => pair.First.Value == pair.Second.Value));

    internal override double[] FeaturesBeside(Solution other)
    {
        if (Model.Definition.Periodicity is null || other is not Orbit orbit || orbit.IsLoop != IsLoop)
            return Features.Values;
        if (IsLoop)
            return ReportedBeside(orbit).Features.Values;
        double[] means = OrbitCopies.Towards(this, orbit).MinBy(copy => copy.Miss).Means;
        return [Period, .. means, .. Spreads];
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

    // An orbit at rest is checked as an equilibrium.
    internal override double ChangeUnder(Model finer, Curve curve) => IsAtRest ? 0 : FinerOrbit.Change(this, finer, curve);

    internal override double ProfileDistance(Solution other) => IsLoop ? 0 : PhaseAlignment.Distance(this, (Orbit)other);

    private protected override Spectrum FullSpectrum(ContinuationOptions options)
    {
        if (Grid is CycleGrid steps)
            return new CycleEquations(Model, steps).Multipliers(Data.Values, Model.P, Scales, options, thorough: true);
        if (IsLoop || !Model.IsForced && IsAtRest)
            return Spectrum;
        var workspace = new Workspace(options.LinearAlgebra);
        var multipliers = new Floquet(WorkingOrbit.Of(this), options, workspace).Examined();
        workspace.Release();
        for (int i = States; i < Model.Variables.Count; i++)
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
