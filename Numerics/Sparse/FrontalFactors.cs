using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>
/// The factors that <see cref="Multifrontal{T}"/> makes, and substitution with them. A front keeps the labels of its rows and
/// columns, its pivots' columns whole, and its pivots' rows in the other columns. An instance serves one thread.
/// </summary>
internal sealed unsafe class FrontalFactors<T> where T : unmanaged, IEntry<T>
{
    private readonly Block[] blocks;
    private readonly T[] solution, reciprocals;
    private readonly int[] columnOf;
    private readonly int expected;
    private T[] entries = [], gathered = [];
    private int[] labels;
    private int count, entryCount, labelCount, pivotCount;
    private bool keepsEntries;

    public FrontalFactors(FrontTree tree, int order, int borders)
    {
        (blocks, solution, reciprocals) = (new Block[tree.Fronts.Length], new T[order], new T[order]);
        (RowFactors, columnOf, expected) =
            (new double[order], new int[order], checked((int)(tree.Entries + 2L * borders * order)));
        labels = GC.AllocateUninitializedArray<int>(2 * (tree.Unknowns.Length + borders * blocks.Length));
    }

    /// <summary>The power of 2 by which each row was multiplied.</summary>
    public double[] RowFactors { get; }

    /// <summary>Whether every front was factored, to numbers.</summary>
    /// <remarks>What is not finite spreads to a pivot, or else to every solution.</remarks>
    public bool IsFinite => count == blocks.Length && Blas.IsFinite(MemoryMarshal.Cast<T, double>(reciprocals));

    /// <summary>log det A, with the argument in [−π, π].</summary>
    public Complex LogDeterminant()
    {
        // Between these, the product has room for any pivot.
        const double Least = 1e-100, Most = 1e100;

        if (count < blocks.Length)
            return double.NaN;
        var (product, exponent) = (new ComplexEntry(1, 0), 0L);
        foreach (var reciprocal in reciprocals)
        {
            product *= new ComplexEntry(*(double*)&reciprocal, sizeof(T) > sizeof(double) ? ((double*)&reciprocal)[1] : 0);
            if (product.Size is not ((< Least and > 0) or > Most))
                continue;
            int power = Math.ILogB(product.Size);
            (product, exponent) = (new(Math.ScaleB(product.Re, -power), Math.ScaleB(product.Im, -power)), exponent - power);
        }
        foreach (var block in blocks)
            for (int k = 0; k < block.Pivots; k++)
                columnOf[labels[block.Labels + k]] = labels[block.Labels + block.Size + k];
        foreach (long bits in MemoryMarshal.Cast<double, long>(RowFactors))
            exponent -= (bits >> 52) - 1023;

        int sign = 1;
        for (int i = 0; i < columnOf.Length; i++)
            for (int j; (j = columnOf[i]) != i; sign = -sign)
                (columnOf[i], columnOf[j]) = (columnOf[j], j);
        return exponent * Math.Log(2) - Complex.Log(sign * new Complex(product.Re, product.Im));
    }

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<T> right)
    {
        RequireEntries();
        Rescale(right);
        fixed (T* factors = entries, b = right[..solution.Length], x = solution, w = gathered)
        fixed (int* all = labels)
        {
            foreach (var (start, first, size, pivots) in blocks.AsSpan(0, count))
            {
                Gather(b, all + first, size, w);
                FrontElimination<T>.Update(factors + start, size, pivots, w, size);
                Scatter(w, all + first, size, b);
            }
            for (int f = count - 1, done = pivotCount; f >= 0; f--)
            {
                var (start, first, size, pivots) = blocks[f];
                T* lu = factors + start, u = lu + (nint)size * pivots;
                int* columns = all + first + size;
                Gather(b, all + first, pivots, w);
                int j = pivots;
                for (; j + 4 <= size; j += 4, u += 4 * pivots)
                    T.Subtract(w, pivots, u, pivots, x[columns[j]], x[columns[j + 1]], x[columns[j + 2]], x[columns[j + 3]]);
                for (; j < size; j++, u += pivots)
                    T.Subtract(w, pivots, u, x[columns[j]]);
                for (int k = pivots - 1; k >= 0; k--)
                    T.Subtract(w, k, lu + (nint)k * size, x[columns[k]] = w[k] * reciprocals[--done]);
            }
        }
        Deliver(right);
    }

    /// <summary>b ← A⁻ᵀ b. Nothing is conjugated.</summary>
    public void SolveTransposed(Span<T> right)
    {
        RequireEntries();
        int done = 0;
        fixed (T* factors = entries, b = right[..solution.Length], x = solution, w = gathered)
        fixed (int* all = labels)
        {
            foreach (var (start, first, size, pivots) in blocks.AsSpan(0, count))
            {
                T* lu = factors + start, u = lu + (nint)size * pivots;
                int* columns = all + first + size;
                for (int k = 0; k < pivots; k++)
                    b[columns[k]] = w[k] = (b[columns[k]] - T.Dot(lu + (nint)k * size, w, k)) * reciprocals[done++];
                for (int j = pivots; j < size; j++, u += pivots)
                    b[columns[j]] -= T.Dot(u, w, pivots);
            }
            for (int f = count - 1; f >= 0; f--)
            {
                var (start, first, size, pivots) = blocks[f];
                int* rows = all + first;
                Gather(x, rows + pivots, size - pivots, w + pivots);
                for (int k = pivots - 1; k >= 0; k--)
                    x[rows[k]] = w[k] =
                        b[rows[size + k]] - T.Dot(factors + start + (nint)k * size + k + 1, w + k + 1, size - k - 1);
            }
        }
        Deliver(right);
        Rescale(right);
    }

    /// <summary>Starts anew. Without their entries the factors serve only for the determinant.</summary>
    public void Clear(bool keepEntries)
    {
        (count, entryCount, labelCount, pivotCount, keepsEntries) = (0, 0, 0, 0, keepEntries);
        if (keepEntries && entries.Length == 0)
            entries = GC.AllocateUninitializedArray<T>(expected);
    }

    /// <summary>Copies a short run of entries, for which a call would cost more than the work.</summary>
    public static void Copy(T* source, T* target, int length)
    {
        int numbers = length * (sizeof(T) / sizeof(double)), i = 0;
        for (; i <= numbers - Lanes.Count; i += Lanes.Count)
            Lanes.At((double*)target + i) = Lanes.At((double*)source + i);
        for (; i < numbers; i++)
            ((double*)target)[i] = ((double*)source)[i];
    }

    /// <summary>Room for the labels of the next front: of its rows, then of its columns.</summary>
    public Span<int> Labels(int size)
    {
        if (labels.Length < labelCount + 2 * size)
            Array.Resize(ref labels, 2 * (labelCount + size));
        return labels.AsSpan(labelCount);
    }

    /// <summary>Keeps the factored part of the next front.</summary>
    public void Add(T* front, int size, int pivots)
    {
        T one = default;
        *(double*)&one = 1;
        for (int k = 0; k < pivots; k++)
            reciprocals[pivotCount++] = one / front[(nint)k * size + k];
        blocks[count++] = new(entryCount, labelCount, size, pivots);
        labelCount += 2 * size;
        if (!keepsEntries)
            return;

        int needed = entryCount + pivots * (2 * size - pivots);
        if (entries.Length < needed)
            Array.Resize(ref entries, needed + needed / 4);
        if (gathered.Length < size)
            gathered = new T[2 * size];
        fixed (T* kept = entries)
        {
            Copy(front, kept + entryCount, size * pivots);
            entryCount += size * pivots;
            for (int j = pivots; j < size; j++, entryCount += pivots)
                Copy(front + (nint)j * size, kept + entryCount, pivots);
        }
    }

    /// <summary>The order of a front's Schur complement.</summary>
    public int Remaining(int f) => blocks[f].Size - blocks[f].Pivots;

    /// <summary>The labels of its k-th row and column.</summary>
    public (int Row, int Column) RemainingLabels(int f, int k)
    {
        var (_, first, size, pivots) = blocks[f];
        return (labels[first + pivots + k], labels[first + size + pivots + k]);
    }

    private static void Gather(T* source, int* places, int length, T* target)
    {
        for (int k = 0; k < length; k++)
            target[k] = source[places[k]];
    }

    private static void Scatter(T* source, int* places, int length, T* target)
    {
        for (int k = 0; k < length; k++)
            target[places[k]] = source[k];
    }

    private void RequireEntries()
    {
        if (!keepsEntries)
            throw new InvalidOperationException("Only the pivots of these factors were kept.");
    }

    private void Deliver(Span<T> right)
    {
        if (count < blocks.Length)
            MemoryMarshal.Cast<T, double>(solution.AsSpan()).Fill(double.NaN);
        solution.CopyTo(right);
    }

    private void Rescale(Span<T> b)
    {
        var (parts, factors) = (sizeof(T) / sizeof(double), RowFactors);
        var numbers = MemoryMarshal.Cast<T, double>(b);
        for (int i = 0; i < factors.Length; i++)
            for (int part = 0; part < parts; part++)
                numbers[i * parts + part] *= factors[i];
    }

    // Where a front's entries and labels begin.
    private readonly record struct Block(int Entries, int Labels, int Size, int Pivots);
}
