using System.Numerics;

namespace ContinuationKit;

/// <summary>Arithmetic that makes new vectors.</summary>
internal static class Vectors
{
    /// <summary>a x + b y.</summary>
    public static double[] Combine(double a, double[] x, double b, double[] y)
    {
        double[] sum = Times(a, x);
        Blas.Axpy(b, y, sum);
        return sum;
    }

    public static double[] Times(double a, ReadOnlySpan<double> x)
    {
        double[] product = x.ToArray();
        Blas.Scale(a, product);
        return product;
    }

    /// <summary>
    /// The entries for 0, 1, …. LINQ would serve, but its iterators over numbers are not precompiled, and each kind costs a
    /// few milliseconds at every start.
    /// </summary>
    public static T[] Tabulate<T>(int count, Func<int, T> entry)
    {
        var entries = new T[count];
        for (int i = 0; i < count; i++)
            entries[i] = entry(i);
        return entries;
    }

    public static double Sum(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double entry in x)
            sum += entry;
        return sum;
    }

    /// <summary>The least entry, or NaN if there is one.</summary>
    public static double Min(ReadOnlySpan<double> x)
    {
        var lanes = new Vector<double>(double.PositiveInfinity);
        int i = 0;
        for (; i <= x.Length - Lanes.Count; i += Lanes.Count)
        {
            var entries = new Vector<double>(x[i..]);
            lanes = Vector.ConditionalSelect(Vector.LessThan(entries, lanes) | ~Vector.Equals(entries, entries), entries, lanes);
        }
        double least = double.PositiveInfinity;
        for (int k = 0; k < Lanes.Count; k++)
            least = Math.Min(least, lanes[k]);
        foreach (double entry in x[i..])
            least = Math.Min(least, entry);
        return least;
    }

    public static double[] Basis(int size, int i)
    {
        double[] e = new double[size];
        e[i] = 1;
        return e;
    }

    /// <summary>
    /// Entry i of one of a family of sequences between −1 and 1 that share no symmetry with any model, and are the same in every
    /// run. They serve where a random vector would.
    /// </summary>
    public static double Patternless(int i, int member) => Math.Sin(1 + 0.43 * member + (2.3 + 0.71 * member) * i * (i + 0.37));

    /// <summary>The largest entry, each in units of its scale.</summary>
    public static double MaxNorm(double[] v, double[] scales)
    {
        double norm = 0;
        for (int i = 0; i < scales.Length; i++)
            norm = Math.Max(norm, Math.Abs(v[i]) / scales[i]);
        return norm;
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double MaxNorm(ReadOnlySpan<double> x) =>
        !Blas.IsFinite(x) && x.Contains(double.NaN) ? double.NaN : Blas.LargestMagnitude(x);
}
