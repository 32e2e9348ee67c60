namespace ContinuationKit;

/// <summary>
/// Where no root can lie. Write Δ = D − N, with D the instantaneous diagonal of the differential rows and the instantaneous
/// block of the algebraic ones. Δ is regular wherever a nonnegative matrix that bounds D⁻¹N has a spectral radius below 1.
/// In a neutral equation D also holds the <see cref="DifferenceOperator"/>.
/// </summary>
internal sealed class RootBounds
{
    // A bound is sought up to this multiple of the rate. No model's rates span as much, so beyond it there is none.
    private const double Endless = 1e40;

    // Heights double while a tight box saves work, up to this multiple of the rate, and then grow faster. Widths cost little.
    private const double Tight = 1e4, FastGrowth = 8, WidthGrowth = 3;

    // Neither the first width nor the margin round a bound is a round number, so that no root lies on the box.
    private const double FirstWidth = 0.53, Margin = 1.07;

    private readonly CharacteristicMatrix matrix;
    private readonly double[] diagonal, comparison, gains;
    private readonly List<Coupling> rest = [];
    private readonly int[] position;
    private readonly double rate;
    private readonly DifferenceOperator? neutral;

    /// <summary>Takes the inverse of the algebraic block; the rate is where the search for a bound begins.</summary>
    public RootBounds(CharacteristicMatrix matrix, AlgebraicRows algebraic, DifferenceOperator? neutral, double rate)
    {
        int n = matrix.Size;
        (this.matrix, this.neutral, this.rate) = (matrix, neutral, rate);
        (diagonal, comparison, gains) = (new double[n], new double[n * n], new double[matrix.Delays.Length]);
        position = BandOrder.Of(n, matrix.Couplings);
        foreach (var coupling in matrix.Couplings)
        {
            var (row, column, _, value) = coupling;
            double instant = matrix.InstantPart(coupling);
            if (value == 0 || neutral is not null && DifferenceOperator.Holds(matrix, coupling))
                continue;
            if (!matrix.IsDifferential(row))
            {
                if (instant == 0 || matrix.IsDifferential(column))
                    foreach (int target in algebraic.Rows)
                        if (algebraic.Inverse(target, row) is not 0 and var weight)
                            rest.Add(coupling with { Row = target, Value = weight * value });
            }
            else if (row == column && instant != 0)
                diagonal[row] += instant;
            else
                rest.Add(coupling);
        }
    }

    /// <summary>The line that clears a wall, such as an abscissa, by a part of that wall's distance from the axis.</summary>
    public static double RightOf(double wall, double part) => wall * (wall < 0 ? 1 - part : 1 + part);

    /// <summary>A height above which no root lies right of σ. ∞ if there is none.</summary>
    public double Height(double sigma)
    {
        double[]? inverse = neutral?.InverseBound(sigma);
        for (double y = rate; y < Endless * rate; y *= y < Tight * rate ? 2 : FastGrowth)
        {
            for (int d = 0; d < gains.Length; d++)
                gains[d] = matrix.Delays[d].Bound(sigma, y);
            if (IsDominant(a => double.Hypot(y, Math.Max(0, sigma - a)), inverse))
                return Margin * y;
        }
        return double.PositiveInfinity;
    }

    /// <summary>A real part right of which no root lies. The transforms must converge at σ.</summary>
    public double Width(double sigma)
    {
        for (double x = FirstWidth * rate; x < Endless * rate; x *= WidthGrowth)
        {
            // A density keeps what it has worked out for one σ.
            for (int d = 0; d < gains.Length; d++)
                gains[d] = matrix.Delays[d].Bound(matrix.Delays[d].Atom is null ? sigma : x, x);
            if (IsDominant(a => x - a, neutral?.InverseBound(x)))
                return Margin * x;
        }
        return double.PositiveInfinity;
    }

    // The spectral radius is below 1 just if |D| − |N| is an M-matrix, that is, if its elimination meets only positive pivots.
    private bool IsDominant(Func<double, double> distance, double[]? inverse)
    {
        if (neutral is not null && inverse is null)
            return false;
        int n = diagonal.Length;
        Array.Clear(comparison);
        foreach (var (row, column, delay, value) in rest)
            comparison[position[row] * n + position[column]] -= Math.Abs(value) * (delay < 0 ? 1 : gains[delay]);
        if (inverse is not null)
            Premultiply(neutral!.Rows, inverse);
        for (int i = 0; i < n; i++)
            comparison[position[i] * (n + 1)] += matrix.IsDifferential(i) ? distance(diagonal[i]) : 1;
        for (int k = 0; k < n; k++)
        {
            double pivot = comparison[k * (n + 1)];
            if (!(pivot > 0))
                return false;
            for (int i = k + 1; i < n; i++)
                if (comparison[i * n + k] != 0)
                    Blas.Axpy(-comparison[i * n + k] / pivot, comparison.AsSpan(k * (n + 1), n - k),
                        comparison.AsSpan(i * n + k));
        }
        return true;
    }

    private void Premultiply(List<int> rows, double[] factor)
    {
        int n = diagonal.Length;
        var before = rows.ConvertAll(row => comparison.AsSpan(position[row] * n, n).ToArray());
        for (int i = 0; i < rows.Count; i++)
        {
            var row = comparison.AsSpan(position[rows[i]] * n, n);
            row.Clear();
            for (int k = 0; k < rows.Count; k++)
                Blas.Axpy(factor[i + k * rows.Count], before[k], row);
        }
    }
}
