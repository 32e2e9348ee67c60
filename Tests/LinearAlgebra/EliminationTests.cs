using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

/// <summary>On the back end that CKIT_LINEAR_ALGEBRA names. Residuals and determinants come from MathNet's own code.</summary>
[Category("LinearAlgebra")]
public class EliminationTests
{
    private static readonly int[] Orders = [1, 2, 3, 4, 7, 33, 70, LinearAlgebra.LibraryOrder + 5];

    private static LinearAlgebra Algebra => LinearAlgebra.Default;

    [Test]
    public void Small_real_systems_are_solved_to_rounding() =>
        RandomMatrices.ForSmallOrders((n, random) => CheckReal(n, random.Next(1, 11), random));

    [Test]
    public void Small_complex_systems_are_solved_to_rounding() =>
        RandomMatrices.ForSmallOrders((n, random) => CheckComplex(n, random.Next(1, 11), random));

    [TestCaseSource(typeof(RandomMatrices), nameof(RandomMatrices.LargeOrders))]
    public void Large_systems_are_solved_to_rounding(int n)
    {
        foreach (int columns in new[] { 1, n + 1 })
        {
            CheckReal(n, columns, new Random(n));
            CheckComplex(n, columns, new Random(n));
        }
    }

    [Test]
    public void Systems_deeper_than_a_block_of_the_product_are_solved_to_rounding()
    {
        CheckReal(541, 5, new Random(1));
        CheckComplex(275, 5, new Random(2));
    }

    [TestCaseSource(nameof(Orders))]
    public void The_determinant_agrees_with_MathNet(int n)
    {
        double[] real = new Random(n).RealEntries(n * n);
        Complex[] complex = new Random(n).ComplexEntries(n * n);
        var expected = (Real: real.AsMatrix(n, n).Determinant(), Complex: complex.AsMatrix(n, n).Determinant());

        var lu = new Lu(Algebra, real, n);
        var complexLu = new ComplexLu(Algebra, complex, n);
        Assert.That(lu.Sign * Math.Exp(lu.LogAbsDeterminant), Is.EqualTo(expected.Real).Within(1e-8).Percent);
        Assert.That((Complex.Exp(complexLu.LogDeterminant) / expected.Complex - 1).Magnitude, Is.LessThan(1e-10));
    }

    [Test]
    public void A_zero_column_or_an_entry_that_is_not_finite_is_singular(
        [ValueSource(nameof(Orders))] int n, [Values(0, double.NaN, double.PositiveInfinity)] double fault)
    {
        var random = new Random(n);
        for (int trial = 0; trial < 4; trial++)
        {
            double[] a = random.RealEntries(n * n);
            if (fault == 0) Array.Clear(a, random.Next(n) * n, n);
            else a[random.Next(n * n)] = fault;

            Assert.That(new ComplexLu(Algebra, [.. a.Select(x => new Complex(0, x))], n).IsSingular);
            Assert.That(new Lu(Algebra, a, n).Sign, Is.Zero);
        }
    }

    [Test]
    public void Entries_near_the_ends_of_the_range_do_no_harm([Values(1e-300, 1e300)] double scale)
    {
        // (1 + i) [2 1; 1 3] x = (1 + i) (4, 7) has x = (1, 2).
        var unit = new Complex(scale, scale);
        Complex[] x = [4 * unit, 7 * unit];
        new ComplexLu(Algebra, [2 * unit, unit, unit, 3 * unit], 2).Solve(x);
        Assert.That((x[0] - 1).Magnitude + (x[1] - 2).Magnitude, Is.LessThan(1e-14));
    }

    [Test]
    public void An_empty_matrix_has_determinant_one()
    {
        var lu = new Lu(Algebra, [], 0);
        lu.Solve([]);
        Assert.That((lu.Sign, lu.LogAbsDeterminant), Is.EqualTo((1, 0.0)));
    }

    [Test]
    public void An_array_that_is_too_short_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Algebra.Factor(new double[8], 3, new int[3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Algebra.Solve(new double[4], 2, [0, 1], new double[3], 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => Algebra.Solve(new double[4], 2, [0, 2], new double[2]));
    }

    // The arrays are longer than they need to be, and their ends must come back untouched.
    private static void CheckReal(int n, int columns, Random random)
    {
        double[] a = random.RealEntries(n * n + 9), b = random.RealEntries(n * columns + 9);
        double[] factors = [.. a], x = [.. b], y = [.. b];
        var lu = new Lu(Algebra, factors, n);
        lu.Solve(x, columns);
        lu.SolveTransposed(y, columns);
        Assert.That(lu.IsSingular, Is.False);
        CheckSolutions(n, columns, a, factors, b, x, y);
    }

    private static void CheckComplex(int n, int columns, Random random)
    {
        Complex[] a = random.ComplexEntries(n * n + 9), b = random.ComplexEntries(n * columns + 9);
        Complex[] factors = [.. a], x = [.. b], y = [.. b];
        var lu = new ComplexLu(Algebra, factors, n);
        lu.Solve(x, columns);
        lu.SolveTransposed(y, columns);
        Assert.That(lu.IsSingular, Is.False);
        CheckSolutions(n, columns, a, factors, b, x, y);
    }

    private static void CheckSolutions<T>(int n, int columns, T[] a, T[] factors, T[] b, T[] x, T[] y)
        where T : struct, IEquatable<T>, IFormattable
    {
        Assert.That(BackwardError(a.AsMatrix(n, n), x.AsMatrix(n, columns)), Is.LessThan(2e-15), $"order {n}");
        Assert.That(BackwardError(a.AsMatrix(n, n).Transpose(), y.AsMatrix(n, columns)), Is.LessThan(2e-15), $"order {n}");
        Assert.That(factors[^9..], Is.EqualTo(a[^9..]));
        Assert.That(x[^9..], Is.EqualTo(b[^9..]));
        Assert.That(y[^9..], Is.EqualTo(b[^9..]));

        double BackwardError(Matrix<T> matrix, Matrix<T> solution) =>
            (matrix * solution - b.AsMatrix(n, columns)).L1Norm() / (matrix.L1Norm() * solution.L1Norm());
    }
}
