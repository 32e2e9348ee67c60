using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// Gaussian elimination of the leading part of a dense front. Only the rows of that part are complete, so only they may hold a
/// pivot. A column whose best pivot is small beside its other entries is put off, to a later front that has more rows to offer.
/// </summary>
internal static unsafe class FrontElimination<T> where T : unmanaged, IEntry<T>
{
    // The least pivot, as a part of the largest entry of its column. No entry grows by more than its reciprocal in a step.
    private const double Threshold = 0.02;

    // From this many pivots and remaining columns on, the Schur complement is one matrix product.
    private const int LeastProduct = 16;

    /// <summary>
    /// Leaves L and U in the first columns and rows, and the Schur complement in the rest. The labels of rows and columns move
    /// with them. Returns the number of pivots.
    /// </summary>
    /// <param name="a">The front, by columns.</param>
    /// <param name="size">Its order.</param>
    /// <param name="complete">The order of its leading part.</param>
    /// <param name="rows">The label of each row.</param>
    /// <param name="columns">The label of each column.</param>
    /// <param name="algebra">For the product, if it is large.</param>
    /// <param name="isSingular">Set if a column is 0.</param>
    public static int Run(T* a, int size, int complete, int* rows, int* columns, LinearAlgebra algebra, ref bool isSingular)
    {
        // A column is brought up to date only when its turn comes. One that is put off is kept so from then on.
        int k = 0, candidates = complete;
        while (k < candidates)
        {
            T* column = a + (nint)k * size;
            Update(a, size, k, column, size);
            int pivot = Elimination<T>.IndexOfLargest(column, k, complete);
            double best = column[pivot].Size, rival = 0;
            for (int i = complete; i < size; i++)
                if (column[i].Size is var other && other > rival)
                    rival = other;
            if (best < Threshold * rival)
            {
                SwapColumns(a, size, k, --candidates, columns);
                continue;
            }
            if (best == 0)
            {
                *(double*)(column + k) = LinearAlgebra.TinyPivot;
                isSingular = true;
            }
            if (pivot != k)
                SwapRows(a, size, k, pivot, rows);
            T.Divide(column + k + 1, size - k - 1, column[k]);
            for (T* late = a + (nint)candidates * size; late < a + (nint)complete * size; late += size)
                T.Subtract(late + k + 1, size - k - 1, column + k + 1, late[k]);
            k++;
        }

        bool isProduct = k >= LeastProduct && size - complete >= LeastProduct;
        for (int j = complete; j < size; j++)
            Update(a, size, k, a + (nint)j * size, isProduct ? k : size);
        if (isProduct && new Submatrix<T>(a, size) is var front)
            algebra.SubtractProduct(
                size - k, size - complete, k, front.From(k, 0), front.From(0, complete), front.From(k, complete));
        return k;
    }

    /// <summary>The same with the pivots on the diagonal, for as long as those are positive. False if one is not.</summary>
    public static bool RunDefinite(T* a, int size, int complete)
    {
        for (int j = 0; j < size; j++)
        {
            T* column = a + (nint)j * size;
            Update(a, size, Math.Min(j, complete), column, size);
            if (j >= complete)
                continue;
            if (!(*(double*)(column + j) > 0))
                return false;
            T.Divide(column + j + 1, size - j - 1, column[j]);
        }
        return true;
    }

    /// <summary>x ← L⁻¹x on the rows before an end, for the first columns of a unit lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Update(T* l, nint stride, int pivots, T* x, int end)
    {
        int k = 0;
        for (; k + 4 <= pivots; k += 4)
        {
            T* l0 = l + k * stride + k, l1 = l0 + stride, l2 = l1 + stride, y = x + k;
            T x0 = y[0];
            T x1 = y[1] -= l0[1] * x0;
            T x2 = y[2] = y[2] - l0[2] * x0 - l1[2] * x1;
            T x3 = y[3] = y[3] - l0[3] * x0 - l1[3] * x1 - l2[3] * x2;
            T.Subtract(y + 4, end - k - 4, l0 + 4, stride, x0, x1, x2, x3);
        }
        for (; k < pivots; k++)
            T.Subtract(x + k + 1, end - k - 1, l + k * stride + k + 1, x[k]);
    }

    private static void SwapRows(T* a, nint size, int i, int j, int* labels)
    {
        (labels[i], labels[j]) = (labels[j], labels[i]);
        for (T* x = a; x < a + size * size; x += size)
            (x[i], x[j]) = (x[j], x[i]);
    }

    private static void SwapColumns(T* a, nint size, int i, int j, int* labels)
    {
        (labels[i], labels[j]) = (labels[j], labels[i]);
        for (T* x = a + i * size, y = a + j * size, end = x + size; x < end; x++, y++)
            (*x, *y) = (*y, *x);
    }
}
