namespace ContinuationKit;

/// <summary>A square matrix as a list of entries, a diagonal, and any terms of rank one. Immutable.</summary>
internal sealed record ComplexSparseMatrix(SparsePattern Pattern, Complex[] Values, Complex[] Diagonal)
{
    /// <summary>Each adds the product of its column and its row.</summary>
    public RankOne[] Terms { get; init; } = [];

    public int Order => Pattern.Order;

    /// <summary>A v.</summary>
    public Complex[] Times(Complex[] v)
    {
        var product = Times(v, Pattern.Rows, Pattern.Columns);
        foreach (var (column, row) in Terms)
            ComplexBlas.Axpy(ComplexVectors.Dot(row, v), column, product);
        return product;
    }

    /// <summary>Aᵀv. Nothing is conjugated.</summary>
    public Complex[] TransposeTimes(Complex[] v)
    {
        var product = Times(v, Pattern.Columns, Pattern.Rows);
        foreach (var (column, row) in Terms)
            ComplexBlas.Axpy(ComplexVectors.Dot(column, v), row, product);
        return product;
    }

    /// <summary>A column-major matrix of an order that is at least as large, with this one in its top left corner.</summary>
    public Complex[] Dense(int order)
    {
        var dense = new Complex[order * order];
        for (int i = 0; i < Order; i++)
            dense[i + i * order] = Diagonal[i];
        for (int e = 0; e < Values.Length; e++)
            dense[Pattern.Rows[e] + Pattern.Columns[e] * order] += Values[e];
        foreach (var (column, row) in Terms)
            for (int j = 0; j < Order; j++)
                ComplexBlas.Axpy(row[j], column, dense.AsSpan(j * order));
        return dense;
    }

    private Complex[] Times(Complex[] v, int[] rows, int[] columns)
    {
        var (product, values) = (new Complex[Order], Values);
        for (int i = 0; i < product.Length; i++)
            product[i] = Diagonal[i] * v[i];
        for (int e = 0; e < values.Length; e++)
            product[rows[e]] += values[e] * v[columns[e]];
        return product;
    }
}

/// <summary>The matrix bcᵀ.</summary>
internal sealed record RankOne(Complex[] Column, Complex[] Row);
