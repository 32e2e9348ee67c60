using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>
/// An orthonormal basis V of the space that a power Mᵖ of a monodromy operator makes from a few vectors, and the projections of
/// Mᵖ and of M on it.
/// </summary>
internal sealed unsafe class Krylov
{
    // A vector that keeps less than this part in a pass of Gram and Schmidt needs another. Below the second, it would underflow.
    private const double Kept = 0.5, Vanished = 1e-200;
    private const int MostPasses = 4;

    // Stands in for a pivot of 0: below the rounding of the others.
    private const double TinyPivot = 1e-18;

    // The number of start vectors. The projection of Mᵖ has as many diagonals below the main one.
    private readonly int width;

    private readonly Monodromy map;
    private readonly List<double[]> basis = [], columns = [], images = [];
    private Complex[] shifted = [];

    /// <summary>If the model is autonomous, the first vector is the trivial solution.</summary>
    public Krylov(Monodromy map, int power, bool autonomous, int width)
    {
        (this.map, Power, this.width) = (map, power, width);
        if (autonomous)
            Append(map.Flow(), []);
        for (int seed = 1; basis.Count < Math.Min(width, map.Size); seed++)
            Append(Patternless(map.Size, seed), []);
    }

    public int Power { get; }

    /// <summary>The order of the projections.</summary>
    public int Steps => columns.Count;

    /// <summary>Whether the space is invariant, so that the projections are exact.</summary>
    public bool IsExhausted => Steps == basis.Count;

    public void Grow(int steps)
    {
        while (Steps < Math.Min(steps, basis.Count))
        {
            double[] image = new double[map.Size], column = new double[basis.Count + 1];
            map.Apply(basis[Steps], image);
            if (Power > 1)
                images.Add([.. image]);
            for (int p = 1; p < Power; p++)
                map.Apply(image, image);
            Append(image, column);
            columns.Add(column);
        }
    }

    /// <summary>
    /// The e-folds by which an eigenvalue of Mᵖ of this modulus has gained on the essential spectrum, in the steps that so many
    /// larger ones have left over. ∞ if there is no such spectrum.
    /// </summary>
    public double Gain(double modulus, int larger) => (Math.Log(modulus) + Power * map.Decay) * (Steps - larger) / width;

    /// <summary>VᵀMᵖV.</summary>
    public double[] Projection()
    {
        int k = Steps;
        double[] h = new double[k * k];
        for (int j = 0; j < k; j++)
            Array.Copy(columns[j], 0, h, j * k, Math.Min(k, columns[j].Length));
        return h;
    }

    /// <summary>VᵀMV, if the power is above 1.</summary>
    public double[] ProjectionOfMap() => Vectors.Tabulate(Steps * Steps, e => Blas.Dot(basis[e % Steps], images[e / Steps]));

    /// <summary>‖Mᵖy − ν y‖ for the unit Ritz vector y of the Ritz value ν, by two inverse iterations.</summary>
    public double Residual(Complex nu)
    {
        int k = Steps;
        var (y, pivots) = (new Complex[k], FactorShifted(nu));
        for (int i = 0; i < k; i++)
            y[i] = Irregular.At(i, 0);
        SolveShifted(pivots, y);
        SolveShifted(pivots, y);

        double[] rest = new double[2 * width];
        for (int i = k; i < basis.Count; i++)
            for (int j = Math.Max(0, i - width); j < k; j++)
                if (i < columns[j].Length)
                {
                    rest[2 * (i - k)] += columns[j][i] * y[j].Real;
                    rest[2 * (i - k) + 1] += columns[j][i] * y[j].Imaginary;
                }
        return Blas.Norm(rest) / Blas.Norm(MemoryMarshal.Cast<Complex, double>(y.AsSpan()));
    }

    private static double[] Patternless(int size, int member)
    {
        double[] v = new double[size];
        for (int i = 0; i < size; i++)
            v[i] = Irregular.At(i, member);
        return v;
    }

    // Gram and Schmidt, twice. What is left of a vector that the basis spans is rounding, which serves as a fresh start.
    private void Append(double[] v, Span<double> coordinates)
    {
        double before = Blas.Norm(v), after = before;
        for (int pass = 0; pass < MostPasses && (pass < 2 || after < Kept * before); pass++)
        {
            for (int i = 0; i < basis.Count; i++)
            {
                double part = Blas.Dot(basis[i], v);
                Blas.Axpy(-part, basis[i], v);
                if (!coordinates.IsEmpty)
                    coordinates[i] += part;
            }
            (before, after) = (after, Blas.Norm(v));
        }
        if (!double.IsFinite(after))
            throw new ComputationException("the multipliers overflow.");
        if (basis.Count == map.Size || after < Vanished || after < Kept * before)
            return;
        if (!coordinates.IsEmpty)
            coordinates[^1] = after;
        Blas.Scale(1 / after, v);
        basis.Add(v);
    }

    // The factors of H − ν by rows, with the inverses of the pivots on the diagonal, and the row that each step took.
    private int[] FactorShifted(Complex nu)
    {
        static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

        int k = Steps;
        var (a, pivots) = (shifted.Length < k * k ? shifted = new Complex[k * k] : shifted, new int[k]);
        for (int j = 0; j < k; j++)
        {
            double[] column = columns[j];
            for (int i = 0; i < Math.Min(k, j + width + 1); i++)
                a[i * k + j] = i < column.Length ? column[i] : 0;
            a[j * k + j] -= nu;
        }
        fixed (Complex* entries = a)
            for (int j = 0; j < k; j++)
            {
                int end = Math.Min(k, j + width + 1), pivot = j;
                for (int i = j + 1; i < end; i++)
                    pivot = Size(a[i * k + j]) > Size(a[pivot * k + j]) ? i : pivot;
                for (int c = j; c < k && pivot != j; c++)
                    (a[pivot * k + c], a[j * k + c]) = (a[j * k + c], a[pivot * k + c]);
                (pivots[j], a[j * k + j]) = (pivot, 1 / (a[j * k + j] == 0 ? TinyPivot : a[j * k + j]));
                var column = (ComplexEntry*)entries + j;
                for (int i = j + 1; i < end; i++)
                {
                    a[i * k + j] *= a[j * k + j];
                    ComplexEntry.Subtract(column + i * k + 1, k - j - 1, column + j * k + 1, column[i * k]);
                }
            }
        return pivots;
    }

    private void SolveShifted(int[] pivots, Complex[] y)
    {
        var (a, k) = (shifted, y.Length);
        for (int j = 0; j < k; j++)
        {
            (y[j], y[pivots[j]]) = (y[pivots[j]], y[j]);
            for (int i = j + 1; i < Math.Min(k, j + width + 1); i++)
                y[i] -= a[i * k + j] * y[j];
        }
        fixed (Complex* entries = a, x = y)
            for (int i = k - 1; i >= 0; i--)
            {
                var known = ComplexEntry.Dot((ComplexEntry*)entries + i * k + i + 1, (ComplexEntry*)x + i + 1, k - i - 1);
                y[i] = (y[i] - new Complex(known.Re, known.Im)) * a[i * k + i];
            }
    }
}
