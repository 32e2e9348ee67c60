using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

public class RoughEigenvalueTests
{
    [Test]
    public void They_are_those_of_MathNet_by_falling_real_part() =>
        Gen.Select(Gen.Int[1, 4], Gen.Int).ForAll((n, seed) =>
        {
            var (random, values) = (new Random(seed), new Complex[n]);
            double[] a = Vectors.Tabulate(n * n, _ => random.Next(4) == 0 ? 0 : random.NextDouble() - 0.5);
            var expected = Matrix<double>.Build.Dense(n, n, [.. a]).Evd().EigenValues.OrderByDescending(z => z.Real).ToArray();
            RoughEigenvalues.Of(a, n, values, LinearAlgebra.Managed);
            Assert.That(values.Select(z => z.Real), Is.EqualTo(expected.Select(z => z.Real)).Within(1e-5));
            Assert.That(values.Sum(z => z.Magnitude), Is.EqualTo(expected.Sum(z => z.Magnitude)).Within(1e-4));
        }, draws: 200);
}
