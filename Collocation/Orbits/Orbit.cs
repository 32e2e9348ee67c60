namespace ContinuationKit;

/// <summary>All that defines an orbit, as plain data.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Mesh">The mesh points, from 0 to 1, or null for Fourier collocation.</param>
/// <param name="Values">The unknowns at the collocation points: unknown i at point j stands at [i * points + j].</param>
internal sealed record OrbitData(double Period, double[]? Mesh, double[] Values);

/// <summary>The extremes and means of an orbit's variables, and its norm.</summary>
internal sealed record OrbitSummary(double[] Min, double[] Max, double[] Mean, double Norm);

/// <summary>A periodic solution.</summary>
public sealed class Orbit : Solution
{
    /// <summary>A saved orbit brings its summary along, so that it can be plotted without evaluating the model.</summary>
    internal Orbit(Model model, OrbitData data, double[] scales, Func<Spectrum> multipliers, OrbitSummary? summary = null)
        : base(model, scales, multipliers) => (Data, Summary) = (data, summary!);

    /// <summary>The period.</summary>
    public double Period => Data.Period;

    /// <summary>The Floquet multipliers by falling modulus, without the trivial one of an autonomous model.</summary>
    public IReadOnlyList<Complex> Multipliers => Spectrum.Values;

    /// <summary>An estimate of the error of the multipliers near the unit circle.</summary>
    public double MultiplierError => Spectrum.Error;

    /// <summary>How the orbit is discretised.</summary>
    public OrbitMethod Method => Data.Mesh is null ? OrbitMethod.Fourier : OrbitMethod.Mesh;

    /// <summary>The times of the collocation points, which are densest where the orbit is hardest.</summary>
    public IReadOnlyList<double> Times => throw new NotImplementedException();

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

    internal OrbitSummary Summary { get; }

    internal override (double[] Values, double[] Scales) Features => throw new NotImplementedException();

    /// <summary>Every state and aux quantity at a time.</summary>
    public NamedValues At(double time) => throw new NotImplementedException();

    /// <summary>The density ρ(t, a) of a population.</summary>
    public double AgeDensity(string population, double time, double age) => throw new NotImplementedException();

    /// <inheritdoc/>
    public override string ToString() => $"period = {Period.Show()}";

    internal override Solution Examined(ContinuationOptions options) => throw new NotImplementedException();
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

    /// <summary>The mean over a period.</summary>
    public double Mean => orbit.Summary.Mean[index];

    /// <summary>The value at any time.</summary>
    public double At(double time) => orbit.At(time)[index];
}
