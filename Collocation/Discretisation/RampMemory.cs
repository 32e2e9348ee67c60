namespace ContinuationKit;

/// <summary>
/// What a rotation remembers of its <see cref="Ramps"/>. An input g̃(s) + Ds has the memory W g̃ + D (m₀s − m₁/T), where m₀
/// and m₁ are the mass and the first moment of the kernel. For a lag that moves, m₀ is 1 and m₁ is the lag.
/// </summary>
internal sealed class RampMemory
{
    // An advance below this part of the sizes that it is computed from is the rounding of a periodic input.
    private const double Rounded = 1e-12;

    // The slope of a transform at 0 is its imaginary part at this frequency, over that, in units of the mean lag.
    private const double SmallFrequency = 1e-5;

    private readonly OrbitSample at;
    private readonly double[] first, later;

    /// <summary>For a sample whose inputs have been evaluated.</summary>
    public RampMemory(OrbitSample at, double[] advances)
    {
        this.at = at;
        first = Vectors.Tabulate(advances.Length, i => at.X[i * at.Grid.Count]);
        later = Vectors.Combine(1, first, 1, advances);
        OfInputs = Gains(at.Equations.Inputs.Values);
        for (int i = 0; i < OfInputs.Length; i++)
            if (!(Math.Abs(OfInputs[i]) > Rounded * (Vectors.MaxNorm(at.Grid.Part(at.G, i)) + Vectors.MaxNorm(advances))))
                OfInputs[i] = 0;
    }

    /// <summary>D of each input.</summary>
    public double[] OfInputs { get; }

    /// <summary>What a memory term gains in a period.</summary>
    public double OfTerm(int k) => at.Equations.Memory[k] is var (input, kernel, _, _) && OfInputs[input] != 0
        ? OfInputs[input] * (kernel < 0 ? 1 : Moments(kernel).Mass)
        : 0;

    /// <summary>Adds the memory of the ramp of its input to a term. A lag that moves is given, in periods.</summary>
    public void Add(int k, double[]? lags, Span<double> z) => Add(k, OfInputs[at.Equations.Memory[k].Input], lags, z);

    /// <summary>
    /// Takes the ramps out of the change that the j-th parameter makes in the inputs, and gives their advances.
    /// </summary>
    public double[] Level(double[] change, int j, double byParameter)
    {
        double[] gains = j < 0 ? new double[OfInputs.Length] : Gains(at.Equations.Inputs.ByParameter(j));
        for (int i = 0; i < gains.Length; i++)
            at.Grid.AddRamp(-(gains[i] = OfInputs[i] == 0 ? 0 : byParameter * gains[i]), at.Grid.Part(change, i));
        return gains;
    }

    /// <summary>
    /// Adds the derivative of a term's ramp, as the period and the j-th parameter (if not −1) change together, and with them its
    /// input's advance by a gain. A lag that moves is held: what it does itself comes with the velocity of the input.
    /// </summary>
    public void AddSlope(int k, double gain, double[]? lags, double byPeriod, int j, double byParameter, Span<double> slope)
    {
        var (input, kernel, _, _) = at.Equations.Memory[k];
        Add(k, gain, lags, slope);
        if (kernel < 0 || OfInputs[input] == 0)
            return;
        var (measure, (mass, moment), period) = (at.Measures[kernel], Moments(kernel), at.Period);
        double omega = SmallFrequency / (mass == 0 || moment == 0 ? period : Math.Abs(moment / mass));
        double ofMass = j < 0 ? 0 : byParameter * measure.TransformByParameter(0, j).Real;
        double ofMoment = j < 0 ? 0 : -byParameter * measure.TransformByParameter(new(0, omega), j).Imaginary / omega;
        AddLine(OfInputs[input] * ofMass, OfInputs[input] * (moment * byPeriod / period - ofMoment) / period, slope);
    }

    private void Add(int k, double advance, double[]? lags, Span<double> z)
    {
        if (advance == 0)
            return;
        var (mass, moment) = lags is null ? Moments(at.Equations.Memory[k].Kernel) : (1, 0);
        AddLine(advance * mass, -advance * moment / at.Period, z);
        if (lags is not null)
            Blas.Axpy(-advance, lags, z);
    }

    private void AddLine(double slope, double height, Span<double> z)
    {
        for (int point = 0; point < z.Length; point++)
            z[point] += slope * at.Grid.Points[point] + height;
    }

    private (double Mass, double Moment) Moments(int kernel)
    {
        if (at.Measures[kernel].HasHeavyTail)
            throw new ObstacleException(new(BranchEnd.NoConvergence,
                "a kernel with a heavy tail cannot remember an angle that rotates. Remember its sine and cosine instead."));
        var (value, slope) = at.Measures[kernel].TransformAndSlope(0);
        return (value.Real, -slope.Real);
    }

    private double[] Gains(Tape inputs) => Vectors.Combine(
        1, inputs.Evaluate(later, [], at.Model.P, at.Times[0]), -1, inputs.Evaluate(first, [], at.Model.P, at.Times[0]));
}
