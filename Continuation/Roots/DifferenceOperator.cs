namespace ContinuationKit;

/// <summary>
/// I − Σ H_k e^(−λτ_k): all that is left of a neutral Δ(λ) at high frequencies, where only the unknowns without a derivative can
/// follow. Roots crowd towards its own. With several lags each H_k counts by its moduli, since the slightest change
/// of the lags lets the terms act in phase (Hale and Verduyn Lunel 2002).
/// </summary>
internal sealed class DifferenceOperator
{
    /// <summary>With a lesser <see cref="Damping"/>, too many roots or multipliers may be unstable to count them.</summary>
    public const double LeastDamping = 5e-3;

    // The powers of a matrix of this order take about a second.
    private const int MostOrder = 300;

    // A power with no larger entry adds nothing to a bound. One that squaring has not made so small never will be.
    private const double Negligible = 1e-14;
    private const int MostSquarings = 40;

    private readonly List<(double Lag, double[] H)> terms;
    private readonly LinearAlgebra algebra;

    private DifferenceOperator(List<int> rows, List<(double Lag, double[] H)> terms, LinearAlgebra algebra)
    {
        (Rows, this.terms, this.algebra, Lag) = (rows, terms, algebra, terms.Max(term => term.Lag));
        double[] ones = Vectors.Tabulate(rows.Count, _ => 1.0);
        double Radius(double sigma) => GradedEigenvalues.Of(Sum(sigma), rows.Count, ones, algebra).Values.Max(mu => mu.Magnitude);

        // The radius falls as e^(−στ), for a τ between the shortest lag and the longest.
        double gain = Math.Log(Radius(0)), one = gain / Lag, other = gain / terms.Min(term => term.Lag);
        Abscissa = one == other ? one : Bisection.First(sigma => Radius(sigma) < 1, Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>The unknowns without a derivative.</summary>
    public List<int> Rows { get; }

    /// <summary>The longest of the lags.</summary>
    public double Lag { get; }

    /// <summary>The bound of the essential spectrum. Right of any line beyond it, there are finitely many roots.</summary>
    public double Abscissa { get; }

    /// <summary>The e-folds that a wave of high frequency loses in the longest lag.</summary>
    public double Damping => -Abscissa * Lag;

    /// <summary>Null if the equations are not neutral at this equilibrium, or have too many unknowns for it.</summary>
    public static DifferenceOperator? Of(CharacteristicMatrix matrix, AlgebraicRows algebraic, LinearAlgebra algebra)
    {
        var rows = algebraic.Rows;
        if (rows.Count is 0 or > MostOrder || algebraic.IsSingular || !matrix.Model.Equations.IsNeutral)
            return null;
        var terms = new List<(double Lag, double[] H)>();
        foreach (var same in matrix.Couplings.Where(coupling => Holds(matrix, coupling)).GroupBy(coupling => coupling.Delay))
        {
            var (lag, weight) = matrix.Delays[same.Key].Atom!.Value;
            double[] h = new double[rows.Count * rows.Count];
            foreach (var (row, column, _, value) in same)
                for (int i = 0, j = rows.BinarySearch(column); i < rows.Count; i++)
                    h[i + j * rows.Count] -= algebraic.Inverse(rows[i], row) * weight * value;
            terms.Add((lag, h));
        }
        return terms.Count > 0 && terms.TrueForAll(term => Blas.IsFinite(term.H)) ? new(rows, terms, algebra) : null;
    }

    /// <summary>Whether a coupling is a part of it.</summary>
    public static bool Holds(CharacteristicMatrix matrix, Coupling coupling) =>
        matrix.IsDelayed(coupling) && matrix.Delays[coupling.Delay].Atom is not null
        && !matrix.IsDifferential(coupling.Row) && !matrix.IsDifferential(coupling.Column);

    /// <summary>
    /// Bounds each entry of the inverse for Re λ ≥ σ, by (I − A)⁻¹ = (I + A)(I + A²)(I + A⁴)… Null left of the abscissa.
    /// </summary>
    public double[]? InverseBound(double sigma)
    {
        int m = Rows.Count;
        double[] power = Sum(sigma), bound = Vectors.Tabulate(m * m, e => e % (m + 1) == 0 ? 1.0 : 0);
        for (int squarings = 0; squarings < MostSquarings && sigma > Abscissa; squarings++, power = Product(power, power))
        {
            if (Vectors.MaxNorm(power) < Negligible)
                return bound;
            Blas.Axpy(1, Product(bound, Array.ConvertAll(power, Math.Abs)), bound);
        }
        return null;
    }

    private double[] Sum(double sigma)
    {
        double[] sum = new double[Rows.Count * Rows.Count];
        foreach (var (lag, h) in terms)
            Blas.Axpy(Math.Exp(-sigma * lag), terms.Count == 1 ? h : Array.ConvertAll(h, Math.Abs), sum);
        return sum;
    }

    private double[] Product(double[] a, double[] b)
    {
        int m = Rows.Count;
        double[] product = new double[m * m];
        algebra.Multiply(m, m, m, 1, a, b, 0, product);
        return product;
    }
}
