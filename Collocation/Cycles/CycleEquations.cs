namespace ContinuationKit;

/// <summary>
/// x(j + 1) − F(j, x(j), p) = 0 at each point of a cycle, with x(period) = x(0) but for turns of angles. All points are unknowns,
/// so that a very unstable cycle is as well conditioned as a stable one. Unknown i at point j stands at [i × period + j].
/// </summary>
internal sealed class CycleEquations
{
    // Multipliers are found all at once, from dense matrices of this order at most, with no more entries than the second.
    private const int MostUnknowns = 2000, MostEntries = 25_000_000;

    // The error of a multiplier, in tolerances: ten times that of Newton's method, and at least that of rounding.
    private const double ErrorPerTolerance = 1e-3, LeastError = 1e-12;

    private readonly VectorFunction map;
    private readonly CycleGrid grid;
    private readonly double[]? advance;
    private readonly int size, period, conserved;

    public CycleEquations(Model model, CycleGrid grid)
    {
        (map, this.grid, size, period) = (model.Equations.Next!, grid, model.Equations.Size, grid.Count);
        (advance, conserved) = (model.Equations.Advances, model.Reduction?.Replaced.Count() ?? 0);
    }

    private int Values => size * period;

    // The entries of the Jacobian at each point, and then the 1 of each x(j + 1).
    private SparsePattern Pattern => field ??= new(
        Values,
        [.. Spread(map.Jacobian.Rows), .. Enumerable.Range(0, Values)],
        [.. Spread(map.Jacobian.Columns), .. Enumerable.Range(0, Values).Select(Following)]);

    /// <summary>Throws if the map is too large for its multipliers to be found.</summary>
    public static void RequireModest(Model model)
    {
        if (model.Equations.Size > MostUnknowns)
            throw new InputException($"the map has {model.Equations.Size} states and steps of delay, and the limit for its " +
                $"fixed points and cycles is {MostUnknowns}. It can still be simulated.");
    }

    public void Residual(double[] x, double[] p, Span<double> residual)
    {
        double[] images = Evaluate(map.Values, x, p);
        for (int e = 0; e < Values; e++)
            residual[e] = x[Following(e)] - images[e];
        for (int i = 0; i < advance?.Length; i++)
            residual[(i + 1) * period - 1] += advance[i];
    }

    /// <summary>Newton's matrix, with a column for each varied parameter and as many rows. Null if singular.</summary>
    public IBorderedSolver? Linearise(double[] x, double[] p, Curve curve, double[][] rows)
    {
        double[][] columns = Array.ConvertAll(curve.Varied, j => Vectors.Times(-1, Evaluate(map.ByParameter(j), x, p)));
        double[] units = Array.ConvertAll(curve.Weights, weight => 1 / Math.Sqrt(weight));
        var lu = new BorderedLu(curve.Options.LinearAlgebra, new(Pattern, Entries(x, p)), columns, rows, units);
        return lu.IsSingular ? null : lu;
    }

    /// <summary>The matrix of h(j + 1) − F_x h(j), with h(period) = μ h(0), for h in units of the scales.</summary>
    public ComplexSparseMatrix Twisted(double[] x, double[] p, double[] scales, Complex mu)
    {
        double[] entries = Entries(x, p);
        var values = Vectors.Tabulate(
            entries.Length, e => (Complex)(entries[e] * scales[Pattern.Columns[e] / period] / scales[Pattern.Rows[e] / period]));
        for (int i = 0; i < size; i++)
            values[^(1 + i * period)] *= mu;
        return new(Pattern, values, new Complex[Values]);
    }

    /// <summary>The eigenvalues of the product of the Jacobians. If thorough, the small ones keep their digits too.</summary>
    public Spectrum Multipliers(double[] x, double[] p, double[] scales, ContinuationOptions options, bool thorough)
    {
        if ((long)size * Values > MostEntries)
            return Floquet.Unknown("the cycle's Jacobians would need more than 200 MB.");
        var jacobian = map.Jacobian;
        double[] slopes = Evaluate(jacobian.Values, x, p);
        if (!Blas.IsFinite(slopes))
            return Floquet.Unknown("the map has no finite derivative here.");
        double[][] factors = Vectors.Tabulate(period, _ => new double[size * size]);
        for (int e = 0; e < jacobian.Count; e++)
            for (int j = 0, row = jacobian.Rows[e], column = jacobian.Columns[e]; j < period; j++)
                factors[j][row + column * size] = slopes[e * period + j] * scales[column] / scales[row];
        try
        {
            var values = ProductSpectrum.Eigenvalues(factors, size, thorough, options.LinearAlgebra);
            double error = Math.Max(ErrorPerTolerance * options.Tolerance, LeastError);

            // On its level, a conserved quantity has the multiplier 0 in place of 1.
            return Spectrum.OfMultipliers([.. values], error).Where(k => k < size - conserved).AsOrdinary();
        }
        catch (ComputationException fault)
        {
            return Floquet.Unknown(fault.Message);
        }
    }

    // The same unknown at the next point.
    private int Following(int e) => (e + 1) % period == 0 ? e + 1 - period : e + 1;

    private IEnumerable<int> Spread(int[] unknowns) => unknowns.SelectMany(i => Enumerable.Range(i * period, period));

    private double[] Entries(double[] x, double[] p)
    {
        double[] slopes = Evaluate(map.Jacobian.Values, x, p), entries = new double[slopes.Length + Values];
        Blas.Axpy(-1, slopes, entries.AsSpan(0, slopes.Length));
        entries.AsSpan(slopes.Length).Fill(1);
        return entries;
    }

    private double[] Evaluate(Tape tape, double[] x, double[] p)
    {
        double[] values = new double[tape.Count * period];
        if (tape.Count > 0)
            tape.Evaluate(period, x, [], p, grid.Times, values);
        return values;
    }
}
