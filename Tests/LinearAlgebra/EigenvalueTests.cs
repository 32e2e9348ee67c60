using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

[Category("LinearAlgebra")]
public class EigenvalueTests
{
    private static readonly int[] Orders = [2, 3, 4, 5, 8, 31, 132, LinearAlgebra.LibraryEigenvalueOrder + 4];

    private static LinearAlgebra Algebra => LinearAlgebra.Default;

    [Test]
    public void Small_random_matrices_agree_with_MathNet() => RandomMatrices.ForSmallOrders(CheckRandom);

    [TestCaseSource(typeof(RandomMatrices), nameof(RandomMatrices.LargeOrders))]
    [TestCase(LinearAlgebra.LibraryEigenvalueOrder)]
    public void Large_random_matrices_agree_with_MathNet(int n) => CheckRandom(n, new Random(n));

    // The ordinary shifts make no progress on this matrix.
    [TestCaseSource(nameof(Orders))]
    public void A_cyclic_shift_has_the_roots_of_unity(int n) =>
        AssertSpectrum(n, (i, j) => i == (j + 1) % n ? 1 : 0, k => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / n), 1e-13);

    [Test]
    public void Units_do_not_change_the_spectrum_of_the_second_difference(
        [ValueSource(nameof(Orders))] int n, [Values(1e-200, 1, 1e200)] double rate)
    {
        double[] units = [.. new Random(n).RealEntries(n).Select(x => Math.Pow(10, 12 * x))];
        AssertSpectrum(
            n, (i, j) => rate * units[i] / units[j] * (i == j ? -2 : Math.Abs(i - j) == 1 ? 1 : 0),
            k => rate * (2 * Math.Cos(Math.PI * (k + 1) / (n + 1)) - 2), rate * 1e-9);
    }

    // A tridiagonal Toeplitz matrix with a below, b on and c above the diagonal has the eigenvalues b + 2√(ac) cos(kπ/(n + 1)).
    [Test]
    public void A_chain_with_flow_has_the_real_spectrum_of_its_symmetric_form(
        [Values(40, 132, LinearAlgebra.LibraryEigenvalueOrder)] int n, [Values(1.5, 9)] double downstream) =>
        AssertSpectrum(
            n, (i, j) => i == j ? -2 : i == j + 1 ? downstream : i == j - 1 ? 1 : 0,
            k => 2 * Math.Sqrt(downstream) * Math.Cos(Math.PI * (k + 1) / (n + 1)) - 2, 1e-11);

    // A circulant matrix is normal as it stands, and has the eigenvalues 9/ω + ω at the roots of unity ω.
    [Test]
    public void A_ring_with_flow_keeps_its_ellipse_of_eigenvalues()
    {
        const int N = 100;
        AssertSpectrum(
            N, (i, j) => i == (j + 1) % N ? 9 : j == (i + 1) % N ? 1 : 0,
            k => new(10 * Math.Cos(2 * Math.PI * k / N), 8 * Math.Sin(2 * Math.PI * k / N)), 1e-12);
    }

    [TestCaseSource(nameof(Orders))]
    public void A_shuffled_Erlang_chain_has_its_repeated_eigenvalue_exactly(int n)
    {
        int[] stage = [.. Enumerable.Range(0, n)];
        new Random(n).Shuffle(stage);
        AssertSpectrum(n, (i, j) => stage[i] == stage[j] ? -3 : stage[i] == stage[j] + 1 ? 3 : 0, _ => -3, 0);
    }

    [TestCaseSource(nameof(Orders))]
    public void A_matrix_of_ones_has_rank_one(int n) => AssertSpectrum(n, (_, _) => 1, k => k == 0 ? n : 0, 1e-14 * n);

    [Test]
    public void A_slow_rate_keeps_its_digits_beside_a_fast_one()
    {
        // λ² + (1e12 + 2) λ + 1e12 = 0 has the root −1 + 1e-12, to 24 digits.
        Complex[] values = Algebra.Eigenvalues([-1e12, 1e6, 1e6, -2], 2);
        Assert.That(values.Max(value => value.Real), Is.EqualTo(-1 + 1e-12).Within(1e-15));
    }

    // Small whole numbers give every kind of degeneracy. The power sums are well conditioned where the eigenvalues are not.
    [Test]
    public void Power_sums_are_the_traces_of_powers_for_sparse_integer_matrices()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            int n = random.Next(1, 9);
            double[] a = [.. random.RealEntries(n * n).Select(x => Math.Round((0.6 + 0.4 * (trial % 3)) * x))];
            var matrix = a.AsMatrix(n, n);
            Complex[] values = Algebra.Eigenvalues(a, n);
            for (int power = 1; power <= 3; power++)
            {
                var sum = values.Aggregate(Complex.Zero, (total, value) => total + Complex.Pow(value, power));
                Assert.That((sum - matrix.Power(power).Trace()).Magnitude, Is.LessThan(1e-11));
            }
        }
    }

    [Test]
    public void The_sum_is_the_trace_however_far_apart_the_entries_are()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 4000; trial++)
        {
            int n = random.Next(2, 11);
            double[] a = [.. random.RealEntries(n * n).Select(x => random.Next(3) > 0 ? 0 : Math.Pow(10, 300 * x))];
            double trace = a.AsMatrix(n, n).Trace(), largest = a.Max();
            Assert.That(Algebra.Eigenvalues(a, n).Sum(value => value.Real), Is.EqualTo(trace).Within(1e-13 * largest));
        }
    }

    [Test]
    public void An_entry_that_is_not_finite_is_an_error([Values(double.NaN, double.NegativeInfinity)] double fault) =>
        Assert.Throws<ComputationException>(() => Algebra.Eigenvalues([1, 0, fault, 1], 2));

    private static void CheckRandom(int n, Random random)
    {
        double[] a = random.RealEntries(n * n);
        var expected = a.AsMatrix(n, n).Evd(Symmetricity.Asymmetric).EigenValues;
        AssertSpectrum(n, (i, j) => a[i + j * n], k => expected[k], 1e-11);
    }

    private static void AssertSpectrum(int n, Func<int, int, double> entry, Func<int, Complex> expected, double tolerance)
    {
        var values = Algebra.Eigenvalues(Matrix<double>.Build.Dense(n, n, entry).ToColumnMajorArray(), n).ToList();
        Assert.That(values, Has.Count.EqualTo(n));
        for (int k = 0; k < n; k++)
            if (values[k].Imaginary != 0) Assert.That(Complex.Conjugate(values[k++]), Is.EqualTo(values[k]));
        for (int k = 0; k < n; k++)
        {
            var nearest = values.MinBy(value => (value - expected(k)).Magnitude);
            Assert.That((nearest - expected(k)).Magnitude, Is.LessThanOrEqualTo(tolerance), $"{expected(k)}, order {n}");
            values.Remove(nearest);
        }
    }
}
