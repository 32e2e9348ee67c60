namespace ContinuationKit;

/// <summary>What a backward pass has gathered: its total, and the parts that still rest on memory terms and inputs.</summary>
internal sealed class AdjointSums(Baseline at)
{
    public Covector Total { get; } = new(at);

    public Complex[] Memory { get; } = new Complex[at.Z.Length];

    public Complex[] Inputs { get; } = new Complex[at.Equations.Inputs.Count * at.Count];
}

/// <summary>The Jacobian of one function of the equations along a solution, as a map from left to right and back.</summary>
internal sealed class SampledJacobian
{
    private readonly Baseline at;
    private readonly VectorFunction function;
    private readonly FullJacobian jacobian;
    private readonly double[] real;
    private readonly double[]? imaginary;

    public SampledJacobian(Baseline at, VectorFunction function)
        : this(at, function, at.Evaluate(function.Full.Entries.Values), null) { }

    private SampledJacobian(Baseline at, VectorFunction function, double[] real, double[]? imaginary) =>
        (this.at, this.function, jacobian, this.real, this.imaginary) = (at, function, function.Full, real, imaginary);

    /// <summary>The derivative of this Jacobian as the unknowns change by q and the memory terms by ζ.</summary>
    public SampledJacobian Along(Complex[] q, Complex[] zeta)
    {
        double[] Values(bool ofReal) => at.Evaluate(jacobian.Along, Paired(at.X, q, ofReal), Paired(at.Z, zeta, ofReal));
        static bool IsReal(Complex[] change) => Array.TrueForAll(change, entry => entry.Imaginary == 0);

        return new(at, function, Values(ofReal: true), IsReal(q) && IsReal(zeta) ? null : Values(ofReal: false));
    }

    /// <summary>The change of every row, as one parameter grows by 1 too unless that is −1.</summary>
    public Complex[] Push(Complex[] q, Complex[] zeta, int parameter = -1)
    {
        var change = new Complex[function.Count * at.Count];
        for (int row = 0; row < function.Count; row++)
            PushRow(row, q, zeta, parameter).CopyTo(change, row * at.Count);
        return change;
    }

    public Complex[] PushRow(int row, Complex[] q, Complex[] zeta, int parameter = -1)
    {
        var (entries, count, change) = (jacobian.Entries, at.Count, new Complex[at.Count]);
        for (int e = entries.RowStart(row); e < entries.Count && entries.Rows[e] == row; e++)
        {
            for (int j = 0; j < count && parameter >= 0 && entries.Columns[e] == FullJacobian.FirstParameter + parameter; j++)
                change[j] += Times(e * count + j, 1);
            if (entries.Columns[e] < jacobian.FirstState)
                continue;
            var (source, first) = Place(entries.Columns[e], q, zeta);
            for (int j = 0; j < count; j++)
                change[j] += Times(e * count + j, source[first + j]);
        }
        return change;
    }

    /// <summary>Adds the gradient of ⟨seeds, function⟩.</summary>
    public void Pull(Complex[] seeds, AdjointSums sums)
    {
        for (int row = 0; row < function.Count; row++)
            PullRow(row, seeds.AsSpan(row * at.Count, at.Count), sums);
    }

    public void PullRow(int row, ReadOnlySpan<Complex> seed, AdjointSums sums)
    {
        var (entries, count, weights, times) = (jacobian.Entries, at.Count, at.Weights, at.Times);
        for (int e = entries.RowStart(row); e < entries.Count && entries.Rows[e] == row; e++)
        {
            int column = entries.Columns[e];
            if (column >= jacobian.FirstState)
            {
                var (target, first) = Place(column, sums.Total.X, sums.Memory);
                for (int j = 0; j < count; j++)
                    target[first + j] += Times(e * count + j, seed[j]);
                continue;
            }

            // At a given phase, the time is in proportion to the period.
            var (sum, bulk) = (Complex.Zero, 0.0);
            for (int j = 0; j < count; j++)
            {
                var term = Times(e * count + j, seed[j]) * (column == FullJacobian.Time ? weights[j] * times[j] : weights[j]);
                (sum, bulk) = (sum + term, bulk + Math.Abs(term.Real) + Math.Abs(term.Imaginary));
            }
            if (column == FullJacobian.Time)
                sums.Total.AddToPeriod(1 / at.Period, (sum, bulk));
            else
                sums.Total.AddToParameter(column - FullJacobian.FirstParameter, (sum, bulk));
        }
    }

    // A derivative that is infinite does no harm to what does not depend on it.
    private Complex Times(int entry, Complex factor) => factor == Complex.Zero ? factor
        : imaginary is null ? real[entry] * factor
        : new Complex(real[entry], imaginary[entry]) * factor;

    private (Complex[] Array, int First) Place(int column, Complex[] ofStates, Complex[] ofMemory) =>
        column < jacobian.FirstMemory
            ? (ofStates, (column - jacobian.FirstState) * at.Count)
            : (ofMemory, (column - jacobian.FirstMemory) * at.Count);

    private double[] Paired(double[] values, Complex[] change, bool ofReal)
    {
        var (paired, count) = (new double[2 * values.Length], at.Count);
        for (int e = 0; e < values.Length; e++)
        {
            int place = e + e / count * count;
            (paired[place], paired[place + count]) = (values[e], ofReal ? change[e].Real : change[e].Imaginary);
        }
        return paired;
    }
}
