namespace ContinuationKit;

/// <summary>A linear map from the values of an input at the collocation points to those of its memory term.</summary>
internal interface IMemoryOperator
{
    void Apply(ReadOnlySpan<double> g, Span<double> z);
}

/// <summary>A function of period 1, as a grid interpolates it.</summary>
internal abstract class Waveform
{
    public abstract double At(double s);

    /// <summary>The values at rising phases in [0, 1].</summary>
    public virtual void At(ReadOnlySpan<double> phases, Span<double> values)
    {
        for (int j = 0; j < phases.Length; j++)
            values[j] = At(phases[j]);
    }
}

/// <summary>
/// A discretisation of functions of period 1 by their values at collocation points. Both methods stand behind this class, and
/// so do the steps of a map. In a vector of several functions, function i at point j stands at [i * Count + j].
/// </summary>
internal abstract class OrbitGrid
{
    /// <summary>The collocation points, rising, in [0, 1).</summary>
    public abstract double[] Points { get; }

    /// <summary>The weights of the grid's quadrature, which sum to 1.</summary>
    public abstract double[] Weights { get; }

    public int Count => Points.Length;

    public static OrbitGrid Of(OrbitData data, int unknowns) =>
        data.Mesh is { } mesh ? new MeshGrid(mesh) : new FourierGrid(data.Values.Length / unknowns / 2);

    /// <summary>dx/ds. Where x is continuous, this is the operator that the differential equations use.</summary>
    public abstract void Differentiate(ReadOnlySpan<double> x, bool continuous, Span<double> slope);

    public abstract Waveform Fit(ReadOnlySpan<double> x, bool continuous);

    /// <summary>Interpolation, for each point, at its own lag behind it, in periods.</summary>
    public abstract Stencil Lagged(ReadOnlySpan<double> lags);

    /// <summary>
    /// The memory of a function whose period is T. A tail that is cut is good for solutions that decay no faster than e^(σt).
    /// </summary>
    public abstract IMemoryOperator Memory(Measure measure, double period, double sigma);

    /// <summary>
    /// The derivative of a memory term at a fixed input, as the period and the model's parameter j (if not −1) change together.
    /// </summary>
    public abstract void MemorySlope(OrbitSample at, int term, double byPeriod, int j, double byParameter, Span<double> slope);

    /// <summary>Phases from 0 to 1, so close that an interpolant has at most one extremum between neighbours.</summary>
    public abstract double[] Probes();

    /// <summary>A grid for a function of this one that is run several times in a period.</summary>
    public abstract OrbitGrid Repeated(int times);

    /// <summary>A grid for the first half of the period.</summary>
    public abstract OrbitGrid Halved();

    public Span<double> Part(double[] functions, int i) => functions.AsSpan(i * Count, Count);

    public double Mean(ReadOnlySpan<double> x) => Blas.Dot(Weights, x);

    /// <summary>
    /// The size of each unknown on an orbit x, and at least a given one. The hidden states of a population share theirs, as some
    /// are tiny. That of an angle is a radian.
    /// </summary>
    public double[] ScalesOf(Equations equations, double[] x, double[] least)
    {
        double[] scales = Vectors.Tabulate(least.Length, i => equations.Unknowns[i].State is { IsAngle: true } angle
            ? angle.Modulus / Math.Tau
            : Math.Max(least[i], Vectors.MaxNorm(Part(x, i))));
        return Fields.Share(scales, equations.Unknowns);
    }

    /// <summary>The unknowns at the points of another grid; x itself on this one.</summary>
    public double[] ValuesOn(OrbitGrid other, Unknown[] unknowns, double[] x)
    {
        if (other == this)
            return x;
        double[] values = new double[unknowns.Length * other.Count];
        Resample(unknowns, x, other.Points, values);
        return values;
    }

    /// <summary>The unknowns at other rising phases, written to the start of the result.</summary>
    public void Resample(Unknown[] unknowns, double[] x, double[] phases, double[] result)
    {
        for (int i = 0; i < unknowns.Length; i++)
            this.Fit(Part(x, i), unknowns[i]).At(phases, result.AsSpan(i * phases.Length, phases.Length));
    }
}
