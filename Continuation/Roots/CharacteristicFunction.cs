namespace ContinuationKit;

/// <summary>det Δ(λ), with its logarithmic derivative tr(Δ⁻¹Δ′). An instance keeps buffers, so it serves one thread.</summary>
internal sealed class CharacteristicFunction
{
    // Dense factors pay above this order, once the band is wider than 1/BandParts of it: see the cost below.
    private const int LeastDense = 12, BandParts = 5;

    // The model of the cost: a fixed part, and the couplings, dense operations and banded ones that make one unit.
    private const double Overhead = 10, CouplingsPerUnit = 4.0, DensePerUnit = 60.0, BandedPerUnit = 2.0;

    private readonly LinearAlgebra algebra;
    private readonly Measure[] delays;
    private readonly int size, band, stride, offset;
    private readonly bool isDense;

    // Entry (i, j) of Δ and of Δ′ stands at i × stride + j + offset. A band has room for what pivoting fills in.
    private readonly Complex[] values, slopes, transforms, transformSlopes;
    private readonly List<int> diagonal = [];
    private readonly Coupling[] couplings;

    /// <summary>The scales of the unknowns balance the matrix, so that the choice of pivots does not depend on units.</summary>
    public CharacteristicFunction(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra)
    {
        (this.algebra, size, delays) = (algebra, matrix.Size, matrix.Delays);
        int[] position = BandOrder.Of(size, matrix.Couplings);
        couplings = new Coupling[matrix.Couplings.Length];
        int count = 0;
        foreach (var (row, column, delay, value) in matrix.Couplings)
        {
            if (value == 0)
                continue;
            couplings[count++] = new(position[row], position[column], delay, value * scales[column] / scales[row]);
            band = Math.Max(band, Math.Abs(position[row] - position[column]));
        }
        couplings = couplings[..count];
        for (int i = 0; i < size; i++)
            if (matrix.IsDifferential(i))
                diagonal.Add(position[i]);

        isDense = size > LeastDense && BandParts * band > size;
        (stride, offset) = isDense || 3 * band >= size ? (size, 0) : (3 * band, band);
        values = new Complex[size * (stride + 1) + offset];
        slopes = new Complex[values.Length];
        (transforms, transformSlopes) = (new Complex[delays.Length], new Complex[delays.Length]);
        double factoring = isDense ? size * size * (size / DensePerUnit) : size * band * (band / BandedPerUnit);
        Cost = Overhead + count / CouplingsPerUnit + factoring;
    }

    /// <summary>The work of one evaluation, in units of about ten nanoseconds.</summary>
    public double Cost { get; }

    public LogValue At(Complex lambda)
    {
        for (int d = 0; d < delays.Length; d++)
            (transforms[d], transformSlopes[d]) = lambda.Real > delays[d].Abscissa
                ? delays[d].TransformAndSlope(lambda)
                : (double.NaN, 0);
        return Determinant(lambda);
    }

    /// <summary>log det Δ(λ), with other values in place of the delays' transforms.</summary>
    public Complex LogWith(Complex lambda, Complex[] substitutes)
    {
        substitutes.CopyTo(transforms, 0);
        return Determinant(lambda).Log;
    }

    private LogValue Determinant(Complex lambda)
    {
        Array.Clear(values);
        Array.Clear(slopes);
        foreach (int i in diagonal)
            (values[Index(i, i)], slopes[Index(i, i)]) = (lambda, 1);
        foreach (var (row, column, delay, value) in couplings)
        {
            values[Index(row, column)] -= delay < 0 ? value : value * transforms[delay];
            if (delay >= 0)
                slopes[Index(row, column)] -= value * transformSlopes[delay];
        }
        return isDense ? ByDenseFactors() : ByElimination();
    }

    private int Index(int row, int column) => row * stride + column + offset;

    // Read by columns the arrays hold the transposes, which have the same determinant and trace.
    private LogValue ByDenseFactors()
    {
        foreach (var entry in values)
            if (!double.IsFinite(entry.Real + entry.Imaginary))
                return new(double.NaN, 0);
        var lu = new ComplexLu(algebra, values, size);
        if (lu.IsSingular)
            return new(double.NegativeInfinity, 0);
        lu.Solve(slopes, size);
        Complex trace = 0;
        for (int i = 0; i < size; i++)
            trace += slopes[Index(i, i)];
        return new(lu.LogDeterminant, trace);
    }

    // Gaussian elimination that carries the derivative of every entry along.
    private LogValue ByElimination()
    {
        var determinant = new LogProduct();
        for (int k = 0; k < size; k++)
        {
            int lastRow = Math.Min(size - 1, k + band), width = Math.Min(size - 1, k + 2 * band) - k, top = Index(k, k);
            int best = top;
            for (int i = k + 1; i <= lastRow; i++)
                if (Size(values[Index(i, k)]) > Size(values[best]))
                    best = Index(i, k);
            if (values[best] == 0)
                return new(double.NegativeInfinity, 0);
            for (int j = 0; j <= width && best != top; j++)
            {
                (values[top + j], values[best + j]) = (values[best + j], values[top + j]);
                (slopes[top + j], slopes[best + j]) = (slopes[best + j], slopes[top + j]);
            }

            Complex inverse = LogProduct.Inverse(values[top]), logSlope = slopes[top] * inverse;
            determinant.Multiply(best == top ? values[top] : -values[top], logSlope);
            for (int i = k + 1; i <= lastRow; i++)
            {
                int row = Index(i, k);
                if (Size(values[row]) + Size(slopes[row]) == 0)
                    continue;
                Complex factor = values[row] * inverse, factorSlope = slopes[row] * inverse - factor * logSlope;
                for (int j = 1; j <= width; j++)
                {
                    slopes[row + j] -= factor * slopes[top + j] + factorSlope * values[top + j];
                    values[row + j] -= factor * values[top + j];
                }
            }
        }
        return determinant.Value;
    }

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
}
