namespace ContinuationKit;

/// <summary>The rows without a derivative, and the inverse of the block by which their unknowns act on them at once.</summary>
internal sealed class AlgebraicRows
{
    private readonly int[] place;
    private readonly double[] inverse;

    public AlgebraicRows(CharacteristicMatrix matrix, LinearAlgebra algebra)
    {
        place = new int[matrix.Size];
        for (int i = 0; i < place.Length; i++)
        {
            place[i] = matrix.IsDifferential(i) ? -1 : Rows.Count;
            if (place[i] >= 0)
                Rows.Add(i);
        }
        int m = Rows.Count;
        inverse = new double[m * m];
        if (m == 0)
            return;

        double[] block = new double[m * m];
        foreach (var coupling in matrix.Couplings)
            if (place[coupling.Row] >= 0 && place[coupling.Column] >= 0)
                block[place[coupling.Row] + place[coupling.Column] * m] += matrix.InstantPart(coupling);
        var lu = new Lu(algebra, block, m);
        IsSingular = lu.IsSingular;
        for (int i = 0; i < m; i++)
            inverse[i + i * m] = 1;
        lu.Solve(inverse, m);
    }

    public List<int> Rows { get; } = [];

    /// <summary>The rows do not determine their unknowns.</summary>
    public bool IsSingular { get; }

    /// <summary>An entry of the inverse, by the numbers of two algebraic unknowns.</summary>
    public double Inverse(int i, int j) => inverse[place[i] + place[j] * Rows.Count];

    /// <summary>For equations without memory, the matrix A_dd − A_da A_aa⁻¹ A_ad of the differential unknowns alone.</summary>
    public (double[] Matrix, int Order) Eliminate(CharacteristicMatrix matrix)
    {
        int n = matrix.Size, order = n - Rows.Count;
        double[] a = new double[n * n];
        foreach (var coupling in matrix.Couplings)
            a[coupling.Row + coupling.Column * n] += matrix.InstantPart(coupling);
        if (order == n)
            return (a, n);

        double[] reduced = new double[order * order];
        for (int j = 0, next = 0; j < n; j++)
        {
            if (place[j] >= 0)
                continue;
            var column = a.AsSpan(j * n, n);
            double[] direct = column.ToArray();
            foreach (int i in Rows)
            {
                double response = 0;
                foreach (int k in Rows)
                    response -= Inverse(i, k) * direct[k];
                Blas.Axpy(response, a.AsSpan(i * n, n), column);
            }
            for (int i = 0; i < n; i++)
                if (place[i] < 0)
                    reduced[next++] = column[i];
        }
        return (reduced, order);
    }
}
