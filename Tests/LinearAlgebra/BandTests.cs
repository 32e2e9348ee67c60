using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

/// <summary>On the back end that CKIT_LINEAR_ALGEBRA names. Residuals and determinants come from MathNet's dense code.</summary>
[Category("LinearAlgebra")]
public class BandTests
{
    private const int Wide = LinearAlgebra.LibraryWidth;

    [Test]
    public void Narrow_bands_are_solved_to_rounding([Values(0, 3, 30)] double diagonal) =>
        RandomMatrices.ForSmallOrders((n, random) => Check(LinearAlgebra.Default, n, random.Next(n + 1), diagonal, random));

    [Test]
    public void Only_wide_bands_reach_a_library_and_are_solved_to_rounding(
        [Values(Wide - 1, Wide, Wide + 7)] int width, [Values(0, 300)] double diagonal)
    {
        var algebra = BackEndTests.Chosen();
        Check(algebra, 3 * Wide + 5, width, diagonal, new Random(width));
        Assert.That(algebra.LibraryCalls, Is.EqualTo(width < Wide || algebra.Name == "managed" ? 0 : 1));
    }

    [Test]
    public void The_built_in_code_stands_in_for_a_library_without_a_routine_for_bands() =>
        Check(LinearAlgebra.Load("mathnet"), 2 * Wide, Wide, 0, new Random(1));

    [Test]
    public void A_zero_column_or_an_entry_that_is_not_finite_is_singular(
        [Values(2, Wide)] int width, [Values(0, double.NaN, double.PositiveInfinity)] double fault)
    {
        int n = 2 * Wide, column = 77;
        var (band, _) = Draw(n, width, 0, new Random(width));
        if (fault == 0) Array.Clear(band, column * BandElimination.Height(width), BandElimination.Height(width));
        else band[BandElimination.Index(column + 1, column, width)] = fault;
        Assert.That(LinearAlgebra.Default.FactorBand(band, n, width, new int[n]), Is.False);
    }

    [Test]
    public void A_shuffled_ring_has_the_determinant_and_the_solution_of_the_dense_matrix()
    {
        const int N = 60;
        var random = new Random(1);
        int[] cell = [.. Enumerable.Range(0, N)];
        random.Shuffle(cell);
        var dense = Matrix<Complex>.Build.Dense(
            N, N, (i, j) => (cell[i] - cell[j] + N + 1) % N <= 2 ? random.ComplexEntries(1)[0] : 0);
        var lu = new BandLu(Band.Of([.. dense.ToColumnMajorArray().Select(entry => entry != 0)], N), LinearAlgebra.Default);
        foreach (var (i, j, entry) in dense.EnumerateIndexed().Where(entry => entry.Item3 != 0)) lu.Add(i, j, entry);
        Complex[] b = random.ComplexEntries(N), x = [.. b];

        Assert.That((lu.IsDense, lu.Factor()), Is.EqualTo((false, true)));
        lu.Solve(x);
        Assert.That(BackwardError(dense, x, b), Is.LessThan(2e-15));
        Assert.That((Complex.Exp(lu.LogDeterminant()) / dense.Determinant() - 1).Magnitude, Is.LessThan(1e-10));
    }

    // A large diagonal needs no swaps, and none at all needs the farthest.
    private static (Complex[] Band, Matrix<Complex> Dense) Draw(int n, int width, double diagonal, Random random)
    {
        Complex[] band = new Complex[n * BandElimination.Height(width)], entries = random.ComplexEntries(n * n);
        var dense = Matrix<Complex>.Build.Dense(n, n);
        for (int j = 0; j < n; j++)
            for (int i = Math.Max(j - width, 0); i <= Math.Min(j + width, n - 1); i++)
                dense[i, j] = band[BandElimination.Index(i, j, width)] = entries[i + n * j] + (i == j ? diagonal : 0);
        return (band, dense);
    }

    private static void Check(LinearAlgebra algebra, int n, int width, double diagonal, Random random)
    {
        var (band, dense) = Draw(n, width, diagonal, random);
        Complex[] b = random.ComplexEntries(n), x = [.. b];
        var pivots = new int[n];
        Assert.That(algebra.FactorBand(band, n, width, pivots));
        algebra.SolveBand(band, n, width, pivots, x);
        Assert.That(BackwardError(dense, x, b), Is.LessThan(2e-15), $"order {n}, width {width}");
    }

    private static double BackwardError(Matrix<Complex> a, Complex[] x, Complex[] b) =>
        (a * x.AsMatrix(x.Length, 1) - b.AsMatrix(b.Length, 1)).L1Norm() / (a.L1Norm() * x.AsMatrix(x.Length, 1).L1Norm());
}
