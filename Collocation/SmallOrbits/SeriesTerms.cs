namespace ContinuationKit;

/// <summary>Periodic functions as power series in ε: entry [k][j][i] multiplies ε^k e^(ijωt) in function i, for j ≥ 0.</summary>
/// <param name="Parameters">The series of each of the model's parameters.</param>
/// <param name="Period">The series of the period, 2π/ω.</param>
/// <param name="Unknowns">The unknowns of the equations.</param>
internal sealed record SeriesTerms(double[][] Parameters, double[] Period, Complex[][][] Unknowns)
{
    /// <summary>The states and aux quantities, laid out likewise.</summary>
    public Complex[][][] Variables { get; init; } = [];

    /// <summary>The number of coefficients: one more than the order.</summary>
    public int Count => Period.Length;

    public int Harmonics => Unknowns[0].Length - 1;

    /// <summary>A constant solution, with room for so many coefficients and harmonics.</summary>
    public static SeriesTerms AtRest(double[] p, double period, double[] x, int count, int harmonics)
    {
        var unknowns = Zeros(count, harmonics, x.Length);
        unknowns[0][0] = Taylor.ToComplex(x);
        return new(Array.ConvertAll(p, value => Taylor.Constant(value, count)), Taylor.Constant(period, count), unknowns);
    }

    public static Complex[][][] Zeros(int count, int harmonics, int functions) =>
        Array.ConvertAll(new int[count], _ => Array.ConvertAll(new int[harmonics + 1], _ => new Complex[functions]));

    /// <summary>The series of harmonic j of function i.</summary>
    public static Complex[] Harmonic(Complex[][][] functions, int i, int j) => Array.ConvertAll(functions, term => term[j][i]);

    /// <summary>A bound of the term of order k of function i, at any time.</summary>
    public static double Size(Complex[][][] functions, int i, int k) =>
        functions[k].Select((harmonic, j) => (j == 0 ? 1 : 2) * harmonic[i].Magnitude).Sum();

    /// <summary>The first coefficients alone.</summary>
    public SeriesTerms Take(int count) =>
        new(Array.ConvertAll(Parameters, series => series[..count]), Period[..count], Unknowns[..count])
        {
            Variables = [.. Variables.Take(count)],
        };

    /// <summary>The same functions in powers of unit × ε.</summary>
    public SeriesTerms Rescaled(double unit)
    {
        double[] Real(double[] series) => [.. series.Select((value, k) => value / Math.Pow(unit, k))];
        Complex[][][] Periodic(Complex[][][] functions) =>
            [.. functions.Select(
                (term, k) => Array.ConvertAll(term, harmonic => ComplexVectors.Times(1 / Math.Pow(unit, k), harmonic)))];
        return new(Array.ConvertAll(Parameters, Real), Real(Period), Periodic(Unknowns)) { Variables = Periodic(Variables) };
    }
}
