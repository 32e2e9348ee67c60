namespace ContinuationKit;

/// <summary>
/// Gaussian elimination with partial pivoting, and substitution. Small problems go four columns at a time. Large ones are
/// halved, so that nearly all of the work is in matrix products.
/// </summary>
internal static unsafe class Elimination<T> where T : unmanaged, IEntry<T>
{
    private const int Step = 4;

    /// <summary>The largest order that is not halved.</summary>
    private const int Leaf = 32;

    /// <summary>PA = LU, for rows ≥ columns. Row k was swapped with row pivots[k]. A zero pivot stays in U.</summary>
    public static void Factor(Submatrix<T> a, int rows, int columns, int* pivots)
    {
        if (columns <= Leaf)
        {
            FactorLeaf(a, rows, columns, pivots);
            return;
        }
        int left = Half(columns), right = columns - left;
        Factor(a, rows, left, pivots);
        SwapRows(a.From(0, left), right, pivots, left);
        SolveLower(a, left, a.From(0, left), right);
        MatrixProduct.Add(rows - left, right, left, -1, a.From(left, 0), a.From(0, left), a.From(left, left));
        Factor(a.From(left, left), rows - left, right, pivots + left);
        SwapRows(a.From(left, 0), left, pivots + left, right);
        for (int k = left; k < columns; k++) pivots[k] += left;
    }

    /// <summary>B ← U⁻¹ L⁻¹ P B.</summary>
    public static void Solve(Submatrix<T> lu, int n, int* pivots, Submatrix<T> b, int columns)
    {
        SwapRows(b, columns, pivots, n);
        SolveLower(lu, n, b, columns);
        SolveUpper(lu, n, b, columns);
    }

    /// <summary>B ← Pᵀ L⁻ᵀ U⁻ᵀ B.</summary>
    public static void SolveTransposed(Submatrix<T> lu, int n, int* pivots, Submatrix<T> b, int columns)
    {
        for (int j = 0; j < columns; j++)
        {
            T* x = b.Column(j);
            for (int k = 0; k < n; k++) x[k] = (x[k] - T.Dot(lu.Column(k), x, k)) / lu.Column(k)[k];
            for (int k = n - 2; k >= 0; k--) x[k] -= T.Dot(lu.Column(k) + k + 1, x + k + 1, n - k - 1);
            for (int k = n - 1; k >= 0; k--) (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
        }
    }

    /// <summary>About half, and a whole number of the product's tiles.</summary>
    private static int Half(int n) => (n + 8) / 16 * 8;

    private static void FactorLeaf(Submatrix<T> a, int rows, int columns, int* pivots)
    {
        for (int start = 0; start < columns; start += Step)
        {
            int end = Math.Min(start + Step, columns);
            for (int k = start; k < end; k++)
            {
                T* column = a.Column(k);
                int pivot = pivots[k] = IndexOfLargest(column, k, rows);
                if (pivot != k)
                    for (T* x = a.First, last = a.Column(columns); x < last; x += a.Stride) (x[k], x[pivot]) = (x[pivot], x[k]);
                if (column[k].Size == 0) continue;
                T.Divide(column + k + 1, rows - k - 1, column[k]);
                for (int j = k + 1; j < end; j++) T.Subtract(a.Column(j) + k + 1, rows - k - 1, column + k + 1, a.Column(j)[k]);
            }
            if (end < columns) StepForward(a.From(start, start), rows - start, a.From(start, end), columns - end);
        }
    }

    /// <summary>The row of the pivot among the rows from start to before end.</summary>
    public static int IndexOfLargest(T* column, int start, int end)
    {
        int index = start;
        double largest = column[start].Size;
        for (int i = start + 1; i < end; i++)
        {
            double size = column[i].Size;
            if (size > largest) (index, largest) = (i, size);
        }
        return index;
    }

    private static void SwapRows(Submatrix<T> b, int columns, int* pivots, int count)
    {
        for (int j = 0; j < columns; j++)
        {
            T* x = b.Column(j);
            for (nint k = 0; k < count; k++)
            {
                nint pivot = pivots[k];
                if (pivot != k) (x[k], x[pivot]) = (x[pivot], x[k]);
            }
        }
    }

    /// <summary>B ← L⁻¹ B, where L has a unit diagonal.</summary>
    private static void SolveLower(Submatrix<T> l, int n, Submatrix<T> b, int columns)
    {
        if (n > Leaf && columns >= Step)
        {
            int top = Half(n);
            SolveLower(l, top, b, columns);
            MatrixProduct.Add(n - top, columns, top, -1, l.From(top, 0), b, b.From(top, 0));
            SolveLower(l.From(top, top), n - top, b.From(top, 0), columns);
            return;
        }
        int k = 0;
        for (; k + Step <= n; k += Step) StepForward(l.From(k, k), n - k, b.From(k, 0), columns);
        for (; k < n; k++)
            for (int i = k + 1; i < n; i++)
                for (int j = 0; j < columns; j++) b.Column(j)[i] -= l.Column(k)[i] * b.Column(j)[k];
    }

    /// <summary>B ← U⁻¹ B.</summary>
    private static void SolveUpper(Submatrix<T> u, int n, Submatrix<T> b, int columns)
    {
        if (n > Leaf && columns >= Step)
        {
            int top = Half(n);
            SolveUpper(u.From(top, top), n - top, b.From(top, 0), columns);
            MatrixProduct.Add(top, columns, n - top, -1, u.From(0, top), b.From(top, 0), b);
            SolveUpper(u, top, b, columns);
            return;
        }
        int k = n;
        while (k % Step != 0)
        {
            T* column = u.Column(--k);
            for (int j = 0; j < columns; j++)
            {
                T* x = b.Column(j);
                x[k] /= column[k];
                T.Subtract(x, k, column, x[k]);
            }
        }
        for (k -= Step; k >= 0; k -= Step) StepBackward(u, k, b, columns);
    }

    /// <summary>Solves for the first four unknowns of each column of B, and removes them from the rows below.</summary>
    private static void StepForward(Submatrix<T> l, int rows, Submatrix<T> b, int columns)
    {
        T* l0 = l.Column(0), l1 = l.Column(1), l2 = l.Column(2);
        for (T* x = b.First, last = b.Column(columns); x < last; x += b.Stride)
        {
            T x0 = x[0];
            T x1 = x[1] -= l0[1] * x0;
            T x2 = x[2] = x[2] - l0[2] * x0 - l1[2] * x1;
            T x3 = x[3] = x[3] - l0[3] * x0 - l1[3] * x1 - l2[3] * x2;
            T.Subtract(x + Step, rows - Step, l0 + Step, l.Stride, x0, x1, x2, x3);
        }
    }

    /// <summary>Solves for the unknowns k to k + 3 of each column of B, and removes them from the rows above.</summary>
    private static void StepBackward(Submatrix<T> u, int k, Submatrix<T> b, int columns)
    {
        T* u0 = u.Column(k) + k, u1 = u0 + u.Stride, u2 = u1 + u.Stride, u3 = u2 + u.Stride;
        for (T* x = b.First + k, last = b.Column(columns) + k; x < last; x += b.Stride)
        {
            T x3 = x[3] /= u3[3];
            T x2 = x[2] = (x[2] - u3[2] * x3) / u2[2];
            T x1 = x[1] = (x[1] - u3[1] * x3 - u2[1] * x2) / u1[1];
            T x0 = x[0] = (x[0] - u3[0] * x3 - u2[0] * x2 - u1[0] * x1) / u0[0];
            T.Subtract(x - k, k, u0 - k, u.Stride, x0, x1, x2, x3);
        }
    }
}
