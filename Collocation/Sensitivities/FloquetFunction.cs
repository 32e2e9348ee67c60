namespace ContinuationKit;

/// <summary>
/// The solution of an orbit's variational equation with v(t + T) = μ v(t). The mean of |v|² over the first period is 1, in the
/// model's states, and its largest value there is about real and positive. It is real if μ is. Immutable.
/// </summary>
public sealed class FloquetFunction
{
    // Beyond this factor in a period, the solution's smaller end would be lost in the rounding of its larger one.
    private const double MostGrowth = 1e8;

    // At the multiplier 1, a null vector that changes the period by more than this part is that of a fold.
    private const double Stretched = 1e-3;

    private readonly Waveform[] real, imaginary;

    private FloquetFunction(Orbit orbit, Complex multiplier, OrbitBaseline at, Complex[] q)
    {
        (Orbit, Multiplier, States) = (orbit, multiplier, Array.ConvertAll(orbit.Model.Definition.States, state => state.Name));
        var natural = Vectors.Tabulate(
            States.Count * at.Count, e => q[e] * (orbit.Shape.Logarithms[e / at.Count] ? Math.Exp(at.X[e]) : 1));
        var largest = natural.MaxBy(entry => entry.Magnitude);
        double size = Math.Sqrt(at.Inner(natural, Array.ConvertAll(natural, Complex.Conjugate)).Value.Real);
        double[] split = Twist.Split(ComplexVectors.Times(largest.Magnitude / largest / size, q), 2);
        Waveform[] Part(int first) => Vectors.Tabulate(States.Count, i => at.Mesh.Fit(at.Mesh.Part(split, first + i), false));
        (real, imaginary) = (Part(0), Part(at.Scales.Length));
    }

    /// <summary>The orbit.</summary>
    public Orbit Orbit { get; }

    /// <summary>The multiplier μ.</summary>
    public Complex Multiplier { get; }

    /// <summary>The Floquet exponent λ = ln(μ)/T, by the principal logarithm. v is e^(λt) times a periodic function.</summary>
    public Complex Exponent => Complex.Log(Multiplier) / Orbit.Period;

    /// <summary>The names of its components.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>All that is uncertain.</summary>
    public IReadOnlyList<Doubt> Doubts { get; private set; } = [];

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>The component of a state, at any time as <see cref="Orbit.At"/> counts it.</summary>
    public Complex At(string state, double time)
    {
        int i = Spelling.Require(States, state, "state");
        if (!double.IsFinite(time))
            throw new InputException($"the time must be finite, not {time.Show()}.");
        double periods = Math.Floor(time / Orbit.Period), s = Math.Min(time / Orbit.Period - periods, Math.BitDecrement(1));
        var growth = Multiplier.Imaginary == 0 ? Math.Pow(Multiplier.Real, periods) : Complex.Pow(Multiplier, periods);
        return growth * new Complex(real[i].At(s), imaginary[i].At(s))
            * (Orbit.Shape.Logarithms[i] ? Orbit.Shape.Unknown(i).At(s) : 1);
    }

    /// <inheritdoc/>
    public override string ToString() => $"the Floquet function of a multiplier of modulus {Multiplier.Magnitude.Show()}";

    internal static FloquetFunction Of(Orbit orbit, int index, ContinuationOptions options)
    {
        if (orbit.Model.IsMap)
            throw new ComputationException("it is computed only in continuous time, and not for a cycle of a map.");
        if (index < 0 || index >= orbit.Multipliers.Count)
            throw new InputException(
                $"the orbit has {orbit.Multipliers.Count} multiplier(s), counted from 0, and none is {index}.");
        var mu = orbit.Multipliers[index];
        if (!(Math.Abs(Math.Log(mu.Magnitude)) <= Math.Log(MostGrowth)))
            throw new ComputationException($"the multiplier's modulus, {mu.Magnitude.Show(3)}, lies beyond "
                + $"{MostGrowth.Show()} or its inverse, where a Floquet function is not resolved.");

        // A multiplier 1 shares its functions with the trivial one. At a fold they have only the velocity.
        mu = index == orbit.Spectrum.Nearest(1) && OrbitSlopes.HasMultiplierOne(orbit) ? 1 : mu;
        var lambda = Complex.Log(mu) / orbit.Period;
        int[] equal = OrbitSlopes.Equal(orbit, orbit.Multipliers[index]);
        var (function, doubt) = AdjointMesh.Resolve(orbit, options, tolerances: 1, at =>
        {
            var q = at.Invert(lambda, equal.Length).Right(Array.IndexOf(equal, index));
            return new FloquetFunction(orbit, mu, at, Math.Abs(q.Period) > Stretched * orbit.Period ? at.Velocity : q.X);
        }, Math.Min(0, lambda.Real));
        function.Doubts = doubt is null ? [] : [new(DoubtKind.Inaccurate, $"the Floquet function is {doubt}.", orbit.Parameters)];
        return function;
    }
}
