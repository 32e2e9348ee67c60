using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit;

/// <summary>
/// The linearised equations at an equilibrium, in the model's own states. The hidden unknowns, of nested memory and of
/// populations, are eliminated.
/// </summary>
public static class Linearisation
{
    // A root may be named by its first three digits. Two that agree in six are one multiple root, as at a Hopf point.
    private const double Named = 1e-3, Coincident = 1e-6;

    // A root near 0 is measured against this part of the equilibrium's usual rate.
    private const double LeastRate = 1e-2;

    // The states' share of an eigenvector, below which it is rounding.
    private const double LeastShare = 1e-11;

    /// <summary>
    /// Δ(λ) = λM − f_x − Σ f_z K̂(λ) g′, which is singular at the characteristic roots. Its rows and columns are the states in
    /// their order. M is diagonal, with 1 for a differential equation and else 0. A large matrix is sparse.
    /// </summary>
    /// <exception cref="InputException">λ lies where a kernel has no Laplace transform.</exception>
    public static Matrix<Complex> CharacteristicMatrix(this Equilibrium equilibrium, Complex lambda)
    {
        var delta = equilibrium.Matrix;
        if (!Complex.IsFinite(lambda) || lambda.Real <= delta.Abscissa)
            throw new InputException($"the characteristic matrix has no value at λ = {Show(lambda)}." + (Complex.IsFinite(lambda)
                ? $" The model's memory has a transform only right of {delta.Abscissa.Show()}."
                : ""));
        int n = equilibrium.Model.Definition.States.Length;
        var entries = Eliminated(delta.At(lambda), n).Select(entry => (entry.Key.Row, entry.Key.Column, entry.Value));
        return n > SparsePattern.SmallOrder
            ? Matrix<Complex>.Build.SparseOfIndexed(n, n, entries)
            : Matrix<Complex>.Build.DenseOfIndexed(n, n, entries);
    }

    /// <summary>The eigenvectors of the characteristic root that agrees with a value in its first three digits or more.</summary>
    /// <exception cref="InputException">There is no such root.</exception>
    /// <exception cref="ComputationException">The root is multiple.</exception>
    public static Eigenmode Mode(this Equilibrium equilibrium, Complex root, ContinuationOptions? options = null)
    {
        if (!Complex.IsFinite(root))
            throw new InputException("a characteristic root must be a finite number.");
        double size = Math.Max(root.Magnitude, LeastRate * equilibrium.Rate);
        var roots = equilibrium.Spectrum;
        if (roots.Gap(root) > Named * size && root.Real > equilibrium.Matrix.Abscissa)
            roots = equilibrium.Roots(root.Real - 2 * Named * size, options).Equilibrium.Spectrum;
        int k = roots.Nearest(root);
        if (roots.Gap(root) > Named * size)
            throw new InputException($"{Show(root)} is no characteristic root of this equilibrium."
                + (k < 0 ? "" : $" The nearest that is known is {Show(roots.Values[k])}."));
        var lambda = roots.Values[k];
        double near = Math.Max(Coincident * size, Spectrum.Decisive * roots.Errors[k]);
        if (roots.Values.Count(other => (other - lambda).Magnitude <= near) > 1)
            throw new ComputationException($"the root {Show(lambda)} is multiple, so it has no one pair of eigenvectors.");

        var (right, left) = equilibrium.Matrix.NullVectors(lambda, options?.LinearAlgebra ?? LinearAlgebra.Default);
        string[] states = Array.ConvertAll(equilibrium.Model.Definition.States, state => state.Name);
        if (!(ComplexVectors.Extent(right[..states.Length], equilibrium.Scales)
            > LeastShare * ComplexVectors.Extent(right, equilibrium.Scales)))
            throw new ComputationException($"the mode of the root {Show(lambda)} does not move any of the states.");
        (right, left) = (right[..states.Length], left[..states.Length]);
        var largest = right.MaxBy(entry => entry.Magnitude);
        var unit = largest * Math.Sqrt(right.Sum(entry => Math.Pow(entry.Magnitude / largest.Magnitude, 2)));
        return new(lambda, states, ComplexVectors.Times(1 / unit, right), ComplexVectors.Times(unit, left));
    }

    /// <summary>The eigenvectors of the root iω.</summary>
    /// <exception cref="ComputationException">The root is multiple.</exception>
    public static Eigenmode Mode(this HopfPoint hopf) => hopf.Equilibrium.Mode(new(0, hopf.Omega));

    /// <summary>"0.5 - 2i".</summary>
    internal static string Show(Complex value, int digits = 10) => value.Imaginary == 0
        ? value.Real.Show(digits)
        : $"{value.Real.Show(digits)} {(value.Imaginary < 0 ? '-' : '+')} {Math.Abs(value.Imaginary).Show(digits)}i";

    // The Schur complement A − B D⁻¹ C of [A, B; C, D], where A has the order n.
    private static Dictionary<(int Row, int Column), Complex> Eliminated(ComplexSparseMatrix whole, int n)
    {
        var (rows, columns) = (whole.Pattern.Rows, whole.Pattern.Columns);
        int[] Block(bool lower, bool right) =>
            [.. Enumerable.Range(0, rows.Length).Where(e => rows[e] >= n == lower && columns[e] >= n == right)];
        var sums = new Dictionary<(int, int), Complex>();
        void Add(int row, int column, Complex value)
        {
            if (value != 0)
                sums[(row, column)] = sums.GetValueOrDefault((row, column)) + value;
        }

        for (int i = 0; i < n; i++)
            Add(i, i, whole.Diagonal[i]);
        foreach (int e in Block(lower: false, right: false))
            Add(rows[e], columns[e], whole.Values[e]);
        if (whole.Order == n)
            return sums;

        int[] b = Block(lower: false, right: true), d = Block(lower: true, right: true);
        var pattern = new SparsePattern(
            whole.Order - n, Array.ConvertAll(d, e => rows[e] - n), Array.ConvertAll(d, e => columns[e] - n));
        var factors = new ComplexBorderedLu(
            LinearAlgebra.Default, new(pattern, Array.ConvertAll(d, e => whole.Values[e]), whole.Diagonal[n..]));
        if (factors.IsSingular)
            throw new ComputationException("the characteristic matrix has a pole at this λ.");
        foreach (var column in Block(lower: true, right: false).GroupBy(e => columns[e]))
        {
            var hidden = new Complex[pattern.Order];
            foreach (int e in column)
                hidden[rows[e] - n] += whole.Values[e];
            factors.Solve(hidden);
            foreach (int e in b)
                Add(rows[e], column.Key, -whole.Values[e] * hidden[columns[e] - n]);
        }
        return sums;
    }
}
