using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

/// <summary>Solutions come from MathNet's dense code.</summary>
public class TileTests
{
    [Test]
    public void Any_pattern_of_tiles_is_solved_as_the_full_matrix_is() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 5], Gen.Int[1, 3], Gen.Int).ForAll((n, count, columns, seed) =>
        {
            var (random, order) = (new Random(seed), n * Tile.Order);
            var kinds = Vectors.Tabulate(n * n, e => (TileKind)random.Next(e % (n + 1) == 0 ? 1 : 0, 3));
            var tiles = new TileElimination(kinds, n);
            double[] matrices = [.. Enumerable.Range(0, count).SelectMany(_ => Dominant(tiles, kinds, n, random))];
            double[] factors = [.. matrices], full = new double[order * order];
            tiles.Factor(factors);

            int last = (count - 1) * tiles.Length;
            double[] b = Vectors.Tabulate(order * columns, _ => random.NextDouble());
            tiles.Expand(matrices.AsSpan(last), full);
            var expected = Matrix<double>.Build.Dense(order, order, full).Solve(Matrix<double>.Build.Dense(order, columns, b));
            tiles.Solve(factors.AsSpan(last), b, columns);
            Assert.That(b, Is.EqualTo(expected.ToColumnMajorArray()).Within(1e-13));
            Assert.That(tiles.IsAccurate(matrices.AsSpan(last), factors.AsSpan(last), new double[2 * order]));
        }, draws: 60);

    [Test]
    public void Factors_with_a_small_pivot_fail_their_test([Values(0, 1e-9, double.NaN)] double pivot)
    {
        var tiles = new TileElimination([TileKind.Full], 1);
        double[] matrix = Dominant(tiles, [TileKind.Full], 1, new(1));
        matrix[0] = pivot;
        double[] factors = [.. matrix];
        tiles.Factor(factors);
        Assert.That(tiles.IsAccurate(matrix, factors, new double[2 * Tile.Order]), Is.False);
    }

    private static double[] Dominant(TileElimination tiles, TileKind[] kinds, int n, Random random)
    {
        double[] matrix = new double[tiles.Length];
        for (int e = 0; e < kinds.Length; e++)
        {
            int first = tiles.Offset(e / n, e % n), stride = tiles.DiagonalStride(e / n, e % n);
            for (int k = 0; k < Tile.Size && kinds[e] == TileKind.Full; k++)
                matrix[first + k] = random.NextDouble() - 0.5;
            for (int k = 0; k < Tile.Order && kinds[e] != TileKind.Zero; k++)
                matrix[first + k * stride] += random.NextDouble() + (e / n == e % n ? 4 * n : 0);
        }
        return matrix;
    }
}
