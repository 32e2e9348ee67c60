namespace ContinuationKit;

/// <summary>
/// A square matrix as a list of entries, of which those that share a place add up, and a multiple of the identity.
/// </summary>
internal sealed class SparseMatrix(SparsePattern pattern, double[] values, double shift = 0)
{
    private readonly int order = pattern.Order;
    private readonly int[] rows = pattern.Rows, columns = pattern.Columns;

    public SparsePattern Pattern => pattern;

    public double[] Values => values;

    public double Shift => shift;

    public int Order => order;

    public bool IsFinite => Blas.IsFinite(values);

    /// <summary>The matrix with a number added to its diagonal.</summary>
    public SparseMatrix Shifted(double more) => new(pattern, values, shift + more);

    /// <summary>The block of the rows and columns from one on.</summary>
    public SparseMatrix From(int first)
    {
        var (keptRows, keptColumns, kept) = (new int[values.Length], new int[values.Length], new double[values.Length]);
        for (int e = 0; e < values.Length; e++)
            if (rows[e] >= first && columns[e] >= first)
                (keptRows[e], keptColumns[e], kept[e]) = (rows[e] - first, columns[e] - first, values[e]);
        return new(new(order - first, keptRows, keptColumns), kept, shift);
    }

    /// <summary>This matrix less another that has the same list of places. Equal entries cancel exactly.</summary>
    public SparseMatrix Minus(SparseMatrix other) =>
        new(pattern, Vectors.Combine(1, values, -1, other.Values), shift - other.Shift);

    /// <summary>Adds A v to a sum.</summary>
    public void AddTimes(double[] v, double[] sum)
    {
        Blas.Axpy(shift, v.AsSpan(0, order), sum);
        for (int e = 0; e < values.Length; e++)
            sum[rows[e]] += values[e] * v[columns[e]];
    }

    /// <summary>Aᵀv.</summary>
    public double[] TransposeTimes(double[] v)
    {
        double[] product = Vectors.Times(shift, v.AsSpan(0, order));
        for (int e = 0; e < values.Length; e++)
            product[columns[e]] += values[e] * v[rows[e]];
        return product;
    }

    /// <summary>For each row, the most by which one entry changes it when its unknown changes by its scale.</summary>
    public double[] RowSizes(double[] scales)
    {
        double[] sizes = shift == 0 ? new double[order] : Vectors.Times(Math.Abs(shift), scales.AsSpan(0, order));
        for (int e = 0; e < values.Length; e++)
            if (Math.Abs(values[e]) * scales[columns[e]] is var size && size > sizes[rows[e]])
                sizes[rows[e]] = size;
        return sizes;
    }

    /// <summary>Adds it to the top left corner of a column-major matrix with this many rows.</summary>
    public void AddTo(double[] dense, int stride)
    {
        for (int e = 0; e < values.Length; e++)
            dense[rows[e] + columns[e] * stride] += values[e];
        for (int i = 0; i < order; i++)
            dense[i + i * stride] += shift;
    }
}
