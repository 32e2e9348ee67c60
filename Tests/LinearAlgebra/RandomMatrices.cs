using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

/// <summary>Seeded matrices for the laws of dense linear algebra, with orders on both sides of every change of method.</summary>
internal static class RandomMatrices
{
    public static readonly int[] LargeOrders =
        [LinearAlgebra.LibraryOrder - 1, LinearAlgebra.LibraryOrder, LinearAlgebra.LibraryOrder + 37];

    /// <summary>Checks a law at every order up to 70, and so at every edge of a register, a step and a tile.</summary>
    public static void ForSmallOrders(Action<int, Random> law)
    {
        for (int n = 1; n <= 70; n++) law(n, new Random(n));
    }

    public static double[] RealEntries(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];

    public static Complex[] ComplexEntries(this Random random, int count) =>
        [.. random.RealEntries(count).Zip(random.RealEntries(count), (re, im) => new Complex(re, im))];

    public static Matrix<T> AsMatrix<T>(this T[] entries, int rows, int columns) where T : struct, IEquatable<T>, IFormattable =>
        Matrix<T>.Build.Dense(rows, columns, entries[..(rows * columns)]);
}
