using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

[Category("LinearAlgebra")]
public class ProductTests
{
    private static LinearAlgebra Algebra => LinearAlgebra.Default;

    [Test]
    public void A_small_product_agrees_with_MathNet() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 30], Gen.Int[1, 30], Gen.Int).ForAll(CheckProduct, draws: 300);

    [TestCase(301, 203, 270)]
    [TestCase(9, 5, 600)]
    public void A_large_product_agrees_with_MathNet(int rows, int columns, int inner) => CheckProduct(rows, columns, inner, 1);

    [Test]
    public void With_beta_zero_the_old_contents_do_not_matter()
    {
        double[] c = [double.NaN, double.PositiveInfinity];
        Algebra.Multiply(2, 1, 1, 2, [1, 2], [3], 0, c);
        Assert.That(c, Is.EqualTo(new double[] { 6, 12 }));
    }

    [Test]
    public void Operations_on_vectors_agree_with_plain_loops() => RandomMatrices.ForSmallOrders((n, random) =>
    {
        double[] x = random.RealEntries(n), y = random.RealEntries(n + 1), sum = [.. y], scaled = [.. x];
        Blas.Axpy(0.3, x, sum);
        Blas.Scale(0.3, scaled);
        Assert.That(sum, Is.EqualTo(x.Zip(y, (p, q) => 0.3 * p + q).Append(y[n]).ToArray()).Within(1e-15));
        Assert.That(scaled, Is.EqualTo(x.Select(p => 0.3 * p).ToArray()));
        Assert.That(Blas.Dot(x, y), Is.EqualTo(x.Zip(y, (p, q) => p * q).Sum()).Within(1e-14));
        Assert.That(Blas.Norm(x), Is.EqualTo(Math.Sqrt(x.Sum(p => p * p))).Within(1e-14));
        Assert.That(Blas.IsFinite(x));
        x[random.Next(n)] = n % 2 == 0 ? double.NaN : double.NegativeInfinity;
        Assert.That(Blas.IsFinite(x), Is.False);
        Assert.That(double.IsFinite(Blas.Norm(x)), Is.False);
    });

    [Test]
    public void The_norm_neither_overflows_nor_underflows([Values(1e-300, 1e-160, 1e160, 1e300)] double scale) =>
        Assert.That(Blas.Norm([3 * scale, 4 * scale]) / scale, Is.EqualTo(5).Within(1e-14));

    [Test]
    public void Q_is_orthogonal_and_QR_is_the_matrix([Values] bool isDeficient) => RandomMatrices.ForSmallOrders((n, random) =>
    {
        double[] a = random.RealEntries(n * n), r = random.RealEntries(n * n);
        if (isDeficient)
        {
            Array.Clear(a, random.Next(n) * n, n);
            Blas.Scale(1e-315, a.AsSpan(random.Next(n) * n, n));
        }
        double[] q = [.. a];
        Algebra.Orthogonalise(q, n, r);

        Matrix<double> orthogonal = q.AsMatrix(n, n), triangular = r.AsMatrix(n, n);
        var identity = Matrix<double>.Build.DenseIdentity(n);
        Assert.That(triangular.StrictlyLowerTriangle().L1Norm(), Is.Zero);
        Assert.That((orthogonal.Transpose() * orthogonal - identity).L1Norm(), Is.LessThan(1e-15 * n));
        Assert.That((orthogonal * triangular - a.AsMatrix(n, n)).L1Norm(), Is.LessThan(2e-15 * n));
    });

    private static void CheckProduct(int rows, int columns, int inner, int seed)
    {
        var random = new Random(seed);
        double[] a = random.RealEntries(rows * inner), b = random.RealEntries(inner * columns);
        double[] c = random.RealEntries(rows * columns + 9), end = c[^9..];
        var expected = 0.7 * a.AsMatrix(rows, inner) * b.AsMatrix(inner, columns) - 1.5 * c.AsMatrix(rows, columns);

        Algebra.Multiply(rows, columns, inner, 0.7, a, b, -1.5, c);
        Assert.That((c.AsMatrix(rows, columns) - expected).Enumerate().Select(Math.Abs).All(error => error < 1e-15 * inner));
        Assert.That(c[^9..], Is.EqualTo(end));
    }
}
