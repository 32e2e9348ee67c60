namespace ContinuationKit;

/// <summary>
/// A family of periodic solutions as power series in ε, by Theorem A of Cushing (1979). Entry k of each list is the coefficient
/// of ε^k. A variable is its mean plus Σ a_j cos jωt + b_j sin jωt, where ω = 2π/period. Immutable.
/// </summary>
public sealed class OrbitSeries
{
    internal OrbitSeries(
        SpecialPoint origin, string[] varied, SeriesTerms terms, string? gauge, double? d, double reach, Doubt[] doubts) =>
        (Origin, Varied, Terms, AmplitudeOf, Determinant, Reach, Doubts) = (origin, varied, terms, gauge, d, reach, doubts);

    /// <summary>The point of ε = 0: a Hopf point, or the constant solution of a forced model whose forcing is off.</summary>
    public SpecialPoint Origin { get; }

    /// <summary>
    /// The parameters that move with ε: two at a fixed period, else one. In a forced model that one is ε itself.
    /// </summary>
    public IReadOnlyList<string> Varied { get; }

    /// <summary>The highest power of ε.</summary>
    public int Order => Terms.Count - 1;

    /// <summary>The state whose first harmonic is exactly ε cos ωt: the first that has one. Null in a forced model.</summary>
    public string? AmplitudeOf { get; }

    /// <summary>
    /// The determinant d of Cushing's Theorem A, which must not vanish: that of the Jacobian of the real and imaginary parts of μ
    /// − 2πi/period, for the critical root μ, by the parameter and the period, or by the two parameters. Null in a forced model.
    /// </summary>
    public double? Determinant { get; }

    /// <summary>
    /// A guide to how far ε may go: until the last terms are 1% of their quantities' scales, or the solution meets a kink.
    /// </summary>
    public double Reach { get; }

    /// <summary>What is uncertain about the coefficients.</summary>
    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>The coefficients of the period.</summary>
    public IReadOnlyList<double> Period => [.. Terms.Period];

    /// <summary>The coefficients of a parameter.</summary>
    public IReadOnlyList<double> this[string parameter] => [.. Terms.Parameters[Model.ParameterIndex(parameter)]];

    internal SeriesTerms Terms { get; }

    internal Model Model => Origin.Solution.Model;

    /// <summary>The coefficients of the mean of a state or an aux quantity.</summary>
    public IReadOnlyList<double> Mean(string variable) => Cosine(variable, 0);

    /// <summary>The coefficients of a_j, which multiplies cos jωt in a state or an aux quantity. a_0 is the mean.</summary>
    public IReadOnlyList<double> Cosine(string variable, int harmonic) =>
        Array.ConvertAll(Harmonic(variable, harmonic), c => (harmonic == 0 ? 1 : 2) * c.Real + 0.0);

    /// <summary>The coefficients of b_j, which multiplies sin jωt.</summary>
    public IReadOnlyList<double> Sine(string variable, int harmonic) =>
        Array.ConvertAll(Harmonic(variable, harmonic), c => harmonic == 0 ? 0 : -2 * c.Imaginary + 0.0);

    /// <summary>
    /// The sum of the series at an ε, with its parameters, period, profile and extremes. It is not solved any further, and its
    /// warnings say so.
    /// </summary>
    /// <exception cref="InputException">The series gives no positive period at this ε.</exception>
    public Orbit At(double epsilon)
    {
        if (!Exists(epsilon))
            throw new InputException(
                $"at ε = {epsilon.Show()} the series gives no positive, finite period. It reaches to about {Reach.Show(2)}.");
        if (epsilon == 0)
            return Origin is HopfPoint hopf ? OrbitGuess.AtRest(hopf, new FourierGrid(Terms.Harmonics)) : (Orbit)Origin.Solution;
        string beyond = Math.Abs(epsilon) > Reach
            ? $", and ε = {epsilon.Show()} is beyond its reach of about {Reach.Show(2)}"
            : "";
        var doubt = new Doubt(DoubtKind.Inaccurate, $"this orbit is only the sum of a series of order {Order}{beyond}.");
        return Sum(Model, Terms, Origin.Solution.Scales, epsilon, new(), doubt);
    }

    /// <summary>The parameters, the period and the first mean, in lines such as <c>r = 1.57 + 0.186 ε^2</c>.</summary>
    public override string ToString()
    {
        static string Term(double c, int k) =>
            k == 0 ? c.Show() : c == 0 ? "" : $" {(c < 0 ? '-' : '+')} {Math.Abs(c).Show()} ε{(k > 1 ? $"^{k}" : "")}";
        static string Line(string name, IReadOnlyList<double> series) => $"{name} = {string.Concat(series.Select(Term))}";

        var lines = Model.IsForced ? [] : Varied.Select(name => Line(name, this[name])).Append(Line("period", Period));
        return string.Join('\n', lines.Append(Line($"mean {Model.Variables[0]}", Mean(Model.Variables[0]))));
    }

    /// <summary>Whether the sum at an ε has a period.</summary>
    internal bool Exists(double epsilon) =>
        double.IsFinite(epsilon) && Taylor.Sum(Terms.Period, epsilon) is > 0 and < double.PositiveInfinity;

    internal static Orbit Sum(
        Model model, SeriesTerms terms, double[] scales, double epsilon, ContinuationOptions options, params Doubt[] doubts)
    {
        // The spare harmonics resolve the products in aux quantities and in the equations of the multipliers.
        const int Spare = 8;

        var grid = new FourierGrid(terms.Harmonics + Spare);
        double[] x = new double[scales.Length * grid.Count];
        for (int i = 0; i < scales.Length; i++)
        {
            var harmonics = Enumerable.Range(0, terms.Harmonics + 1).Select(j => SeriesTerms.Harmonic(terms.Unknowns, i, j));
            grid.Synthesise([.. harmonics.Select(series => Taylor.Sum<Complex>(series, epsilon))], grid.Part(x, i));
        }
        model = model.At(Array.ConvertAll(terms.Parameters, series => Taylor.Sum(series, epsilon)));
        double period = Taylor.Sum(terms.Period, epsilon);
        scales = grid.ScalesOf(model.Equations, x, scales);
        Spectrum Multipliers()
        {
            var spectrum = new Floquet(new(model, grid, x, period, scales), options, new(options.LinearAlgebra)).Examined();
            return spectrum with { Doubts = [.. spectrum.Doubts, .. doubts] };
        }

        return new(model, new(period, null, x), scales, Multipliers) { Grid = grid };
    }

    private Complex[] Harmonic(string variable, int j)
    {
        int i = Model.VariableIndex(variable);
        if (j < 0)
            throw new InputException("harmonics are numbered from 0, which is the mean.");
        return j <= Terms.Harmonics ? SeriesTerms.Harmonic(Terms.Variables, i, j) : new Complex[Terms.Count];
    }
}
