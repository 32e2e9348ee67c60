namespace ContinuationKit;

/// <summary>
/// Where no root of a large system can lie. Δ(λ) is regular if the Hermitian part of e^(−iθ)Δ(λ) is positive definite, and that
/// holds if its real comparison matrix is. Symmetric couplings drop out of it at θ = 90°, and slow advection is absorbed by
/// diffusion at 45°. So these bounds, unlike those of <see cref="RootBounds"/>, do not grow as a grid is refined.
/// </summary>
internal sealed class FieldOfValues
{
    // A bound is sought up to this multiple of the first trial. Trials double up to the second multiple, and then grow faster.
    private const double Endless = 1e30, Tight = 1e3, FastGrowth = 8;

    // The other choices of units are tried from this multiple on: below it, the box is small enough.
    private const double Disappointing = 3;

    // The margin round a bound is not a round number, so that no root lies on the box.
    private const double Margin = 1.07;

    // Two opposite couplings whose ratio has less than twice this logarithm are diffusion with advection.
    private const double Gentle = 0.1;

    // The choices of units: those that make the matrix symmetric; the same, but leaving advection as it is; the unknowns' scales.
    private const int Symmetric = 0, Advective = 1, Scaled = 2;

    private readonly CharacteristicMatrix matrix;
    private readonly double[] scales;
    private readonly EntryPairs pairs;
    private readonly SparseLu lu;
    private readonly bool hasAlgebraicRows;

    // What acts at once, on the diagonal and beside it. An algebraic row is divided by the modulus of its diagonal.
    private readonly double[] diagonal, instant, rowFactors;

    // For each choice of units, the factor by which they change each place.
    private readonly double[]?[] changes = new double[3][];
    private readonly double[] gains, comparison, main;

    public FieldOfValues(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra)
    {
        (this.matrix, this.scales, pairs) = (matrix, scales, matrix.Pattern.Pairs);
        (lu, gains) = (new(pairs.Pattern, algebra), new double[matrix.Delays.Length]);
        (diagonal, main) = (new double[matrix.Size], new double[matrix.Size]);
        (instant, comparison) = (new double[pairs.Pattern.Count], new double[pairs.Pattern.Count]);
        for (int e = 0; e < matrix.Couplings.Length; e++)
            (pairs.PlaceOf[e] < 0 ? ref diagonal[matrix.Couplings[e].Row] : ref instant[pairs.PlaceOf[e]]) +=
                matrix.InstantPart(matrix.Couplings[e]);
        hasAlgebraicRows = !Array.TrueForAll(matrix.Model.Equations.Unknowns, unknown => unknown.IsDifferential);
        rowFactors = Vectors.Tabulate(matrix.Size, i => matrix.IsDifferential(i) ? 1 : 1 / Math.Abs(diagonal[i]));
        for (int e = 0; e < instant.Length; e++)
            instant[e] *= rowFactors[pairs.Pattern.Rows[e]];
    }

    /// <summary>A height, from a first trial on, above which no root lies right of σ. ∞ if there is none.</summary>
    public double Height(double sigma, double first) => Least(first, (y, units) =>
    {
        for (int d = 0; d < gains.Length; d++)
            gains[d] = matrix.Delays[d].Bound(sigma, y);
        return units == Symmetric ? IsDefinite(0, 1, new(sigma, y), units) : IsDefinite(1, 1, new(sigma, y), units);
    });

    /// <summary>The same for the real part. The transforms must converge at σ.</summary>
    public double Width(double sigma, double first) => Least(first, (x, units) =>
    {
        // A density keeps what it has worked out for one σ.
        for (int d = 0; d < gains.Length; d++)
            gains[d] = matrix.Delays[d].Bound(matrix.Delays[d].Atom is null ? sigma : x, x);
        return IsDefinite(1, 0, x, units);
    });

    private static double Least(double first, Func<double, int, bool> holds)
    {
        for (double trial = first; trial < Endless * first; trial *= trial < Tight * first ? 2 : FastGrowth)
            if (holds(trial, Symmetric) || trial > Disappointing * first && (holds(trial, Advective) || holds(trial, Scaled)))
                return Margin * trial;
        return double.PositiveInfinity;
    }

    // For all λ that lie right of a corner and above it, with θ in the direction (cos, sin).
    private bool IsDefinite(double cos, double sin, Complex corner, int units)
    {
        double length = double.Hypot(cos, sin);
        (cos, sin) = (cos / length, sin / length);
        double[] change = changes[units] ??= Changes(units);
        int[] rows = pairs.Pattern.Rows;
        for (int i = 0; i < main.Length; i++)
            main[i] = matrix.IsDifferential(i) ? cos * (corner.Real - diagonal[i]) + sin * corner.Imaginary : 1;

        // The Hermitian part is real at θ = 0, and keeps its signs, which a fourth derivative needs. An algebraic row is not
        // turned with the others, so only the moduli of its couplings count.
        bool hasSigns = sin == 0 && !hasAlgebraicRows;
        for (int e = 0; e < instant.Length; e += 2)
        {
            double a = instant[e] * change[e], b = instant[e + 1] * change[e + 1], even = cos * (a + b), odd = sin * (a - b);
            bool isTurned = !hasAlgebraicRows || matrix.IsDifferential(rows[e]) && matrix.IsDifferential(rows[e + 1]);
            double sum = hasSigns ? even : isTurned ? Math.Sqrt(even * even + odd * odd) : Math.Abs(a) + Math.Abs(b);
            comparison[e] = comparison[e + 1] = -sum / 2;
        }
        for (int e = 0; e < matrix.Couplings.Length && gains.Length > 0; e++)
        {
            var ((row, column, delay, value), place) = (matrix.Couplings[e], pairs.PlaceOf[e]);
            if (!matrix.IsDelayed(matrix.Couplings[e]))
                continue;

            // 2|x_i||x_j| ≤ |x_i|² + |x_j|².
            double half = Math.Abs(value) * gains[delay] * rowFactors[row] * (place < 0 ? 1 : change[place]) / 2;
            if (place >= 0 && !hasSigns)
                comparison[place ^ 1] = comparison[place] -= half;
            else
            {
                main[row] -= half;
                main[column] -= half;
            }
        }
        return Blas.IsFinite(rowFactors) && IsPositive(main)
            && (IsDominant() || lu.IsPositiveDefinite(new() { Values = comparison, Diagonal = main }));
    }

    private bool IsDominant()
    {
        double[] excess = [.. main];
        for (int e = 0; e < comparison.Length; e++)
            excess[pairs.Pattern.Rows[e]] -= Math.Abs(comparison[e]);
        return IsPositive(excess);
    }

    private static bool IsPositive(double[] x) => Array.TrueForAll(x, entry => entry > 0);

    private double[] Changes(int units)
    {
        double[] sizes = Array.ConvertAll(instant, Math.Abs);
        for (int e = 0; e < matrix.Couplings.Length; e++)
            if (matrix.IsDelayed(matrix.Couplings[e]) && pairs.PlaceOf[e] >= 0)
                sizes[pairs.PlaceOf[e]] += Math.Abs(matrix.Couplings[e].Value) * rowFactors[matrix.Couplings[e].Row];
        double[] logarithms = units == Scaled
            ? Array.ConvertAll(scales, Math.Log)
            : Symmetrisation.Of(pairs.Pattern, sizes, scales, units == Advective ? Gentle : 0);
        for (int e = 0; e < sizes.Length; e++)
            sizes[e] = sizes[e] == 0 ? 0 : Math.Exp(logarithms[pairs.Pattern.Columns[e]] - logarithms[pairs.Pattern.Rows[e]]);
        return sizes;
    }
}
