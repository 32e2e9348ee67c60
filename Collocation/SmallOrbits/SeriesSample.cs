namespace ContinuationKit;

/// <summary>
/// A model's equations along a periodic function that is a power series in ε. Formulas are evaluated by Taylor arithmetic at
/// each point of a Fourier grid, and memory multiplies harmonic j by the series of K̂(ijω(ε); p(ε)).
/// </summary>
internal sealed class SeriesSample
{
    // The rounding of a harmonic, as a part of its function.
    private const double Rounded = 1e-14;

    private readonly Model model;
    private readonly SeriesTerms terms;
    private readonly FourierGrid grid;
    private readonly double[] omega;

    // The series of each unknown and of each memory term, at each point.
    private readonly double[][][] x, z;

    /// <param name="model">The model, at the parameter values of ε = 0.</param>
    /// <param name="terms">The function.</param>
    /// <param name="memoryTerms">How many of the memory terms are needed.</param>
    /// <param name="leastHarmonics">The grid is no coarser than this.</param>
    public SeriesSample(Model model, SeriesTerms terms, int memoryTerms, int leastHarmonics = 0)
    {
        (this.model, this.terms, grid) = (model, terms, new(Math.Max(terms.Harmonics, leastHarmonics)));
        omega = Taylor.Divide(Taylor.Constant(2 * Math.PI, terms.Count), terms.Period);
        x = [.. Enumerable.Range(0, model.Equations.Size).Select(
            i => Synthesise(j => SeriesTerms.Harmonic(terms.Unknowns, i, j)))];
        z = new double[memoryTerms][][];

        var equations = model.Equations;
        var inputs = Harmonics(equations.Inputs.Components);
        var measures = equations.Bind(model.P);
        var transforms = new Complex[]?[measures.Length, terms.Harmonics + 1];
        for (int m = 0; m < memoryTerms; m++)
        {
            var (input, kernel, lag, _) = equations.Memory[m];
            Complex[] Remembered(int j) => SeriesTerms.Harmonic(inputs, input, j) is var g && Array.Exists(g, c => c != 0)
                ? Taylor.Multiply(g, transforms[kernel, j] ??= measures[kernel].TransformSeries(Exponent(j), terms.Parameters))
                : g;
            z[m] = kernel >= 0 ? Synthesise(Remembered) : Lagged(inputs, input, Values([equations.MovingLags.Components[lag]]));
        }
    }

    /// <summary>The series of some formulas at each point: [point][formula][k].</summary>
    public double[][][] Values(Expr[] formulas)
    {
        var tape = new TaylorTape(formulas);
        return [.. grid.Points.Select((phase, point) => tape.Evaluate(terms.Count, symbol => symbol.Op switch
        {
            Op.State => x[symbol.Index][point],
            Op.Memory => z[symbol.Index][point],
            Op.Parameter => terms.Parameters[symbol.Index],
            _ => Taylor.Scale(phase, terms.Period),
        }))];
    }

    /// <summary>The harmonics of some formulas, laid out as in <see cref="SeriesTerms"/>.</summary>
    public Complex[][][] Harmonics(Expr[] formulas)
    {
        double[][][] values = Values(formulas);
        var result = SeriesTerms.Zeros(terms.Count, terms.Harmonics, formulas.Length);
        for (int i = 0; i < formulas.Length; i++)
            for (int k = 0; k < terms.Count; k++)
            {
                // A lag that moves with ε multiplies harmonic j by powers of j, so harmonics that are only rounding must go.
                // Without forcing, those are just the ones above k.
                double[] samples = Array.ConvertAll(values, point => point[i][k]);
                var harmonics = grid.Analyse(samples);
                double noise = Rounded * Vectors.MaxNorm(samples);
                for (int j = 0; j <= terms.Harmonics; j++)
                    result[k][j][i] = (model.IsForced ? harmonics[j].Magnitude < noise : j > k) ? 0 : harmonics[j];
            }
        return result;
    }

    /// <summary>f − M x′ = T − L x. A new term h ε^k changes the coefficient of ε^k by −L h.</summary>
    public Complex[][][] Defect()
    {
        var defect = Harmonics(model.Equations.Right.Components);
        for (int j = 1; j <= terms.Harmonics; j++)
            for (int i = 0; i < x.Length; i++)
            {
                if (!model.Equations.Unknowns[i].IsDifferential)
                    continue;
                var slope = Taylor.Multiply(Exponent(j), SeriesTerms.Harmonic(terms.Unknowns, i, j));
                for (int k = 0; k < slope.Length; k++)
                    defect[k][j][i] -= slope[k];
            }
        return defect;
    }

    // ijω.
    private Complex[] Exponent(int j) => Array.ConvertAll(omega, coefficient => new Complex(0, j * coefficient));

    private double[][] Synthesise(Func<int, Complex[]> harmonic)
    {
        Complex[][] harmonics = [.. Enumerable.Range(0, terms.Harmonics + 1).Select(harmonic)];
        double[][] series = Array.ConvertAll(grid.Points, _ => new double[terms.Count]);
        double[] values = new double[grid.Count];
        for (int k = 0; k < terms.Count; k++)
        {
            grid.Synthesise(Array.ConvertAll(harmonics, coefficients => coefficients[k]), values);
            for (int point = 0; point < values.Length; point++)
                series[point][k] = values[point];
        }
        return series;
    }

    // g(t − τ) = Σ g_j e^(ijωt) e^(−ijωτ), where τ is a series of its own at each point.
    private double[][] Lagged(Complex[][][] inputs, int input, double[][][] lags) =>
    [
        .. grid.Points.Select((phase, point) =>
        {
            double[] sum = new double[terms.Count];
            for (int j = 0; j <= terms.Harmonics; j++)
            {
                var turn = Complex.FromPolarCoordinates(j == 0 ? 1 : 2, 2 * Math.PI * j * phase);
                var lag = Exponentials.Lag(Exponent(j), Taylor.ToComplex(lags[point][0]));
                var lagged = Taylor.Multiply(SeriesTerms.Harmonic(inputs, input, j), lag);
                sum = Taylor.Add(sum, Array.ConvertAll(lagged, c => (turn * c).Real));
            }
            return sum;
        }),
    ];
}
