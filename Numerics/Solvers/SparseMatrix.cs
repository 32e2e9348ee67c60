namespace ContinuationKit;

/// <summary>A square matrix as a list of entries. Those that share a place add up.</summary>
internal sealed class SparseMatrix(int order, int[] rows, int[] columns, double[] values)
{
    public int Order => order;

    public bool IsFinite => Blas.IsFinite(values);

    /// <summary>The matrix with a number added to its diagonal.</summary>
    public SparseMatrix Shifted(double shift)
    {
        int count = values.Length;
        var (moreRows, moreColumns, more) = (new int[count + order], new int[count + order], new double[count + order]);
        Array.Copy(rows, moreRows, count);
        Array.Copy(columns, moreColumns, count);
        Array.Copy(values, more, count);
        for (int i = 0; i < order; i++)
            (moreRows[count + i], moreColumns[count + i], more[count + i]) = (i, i, shift);
        return new(order, moreRows, moreColumns, more);
    }

    /// <summary>The block of the rows and columns from one on.</summary>
    public SparseMatrix From(int first)
    {
        var (keptRows, keptColumns, kept) = (new int[values.Length], new int[values.Length], new double[values.Length]);
        for (int e = 0; e < values.Length; e++)
            if (rows[e] >= first && columns[e] >= first)
                (keptRows[e], keptColumns[e], kept[e]) = (rows[e] - first, columns[e] - first, values[e]);
        return new(order - first, keptRows, keptColumns, kept);
    }

    /// <summary>This matrix less another that has the same list of places. Equal entries cancel exactly.</summary>
    public SparseMatrix Minus(SparseMatrix other) => new(order, rows, columns, Vectors.Combine(1, values, -1, other.Values));

    /// <summary>Aᵀv.</summary>
    public double[] TransposeTimes(double[] v)
    {
        double[] product = new double[order];
        for (int e = 0; e < values.Length; e++)
            product[columns[e]] += values[e] * v[rows[e]];
        return product;
    }

    /// <summary>For each row, the most by which one entry changes it when its unknown changes by its scale.</summary>
    public double[] RowSizes(double[] scales)
    {
        double[] sizes = new double[order];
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
    }

    private double[] Values => values;
}
