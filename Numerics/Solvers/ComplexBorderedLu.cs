namespace ContinuationKit;

/// <summary>
/// The factors of [A, B; C, 0], for a sparse complex A and any number of dense borders. Only this class knows whether the factors
/// are dense or sparse. An instance serves one thread.
/// </summary>
internal sealed class ComplexBorderedLu
{
    private readonly ComplexLu? dense;
    private readonly ComplexSparseLu? sparse;
    private readonly int order, hidden;

    /// <summary>With no borders.</summary>
    public ComplexBorderedLu(LinearAlgebra algebra, ComplexSparseMatrix a) : this(algebra, a, [], []) { }

    /// <summary>Each column and each row is as long as A.</summary>
    public ComplexBorderedLu(LinearAlgebra algebra, ComplexSparseMatrix a, Complex[][] columns, Complex[][] rows)
    {
        int n = a.Order;
        order = n + rows.Length;
        if (!a.Pattern.IsSparse)
        {
            var whole = a.Dense(order);
            for (int k = 0; k < rows.Length; k++)
                for (int j = 0; j < n; j++)
                    (whole[n + k + j * order], whole[j + (n + k) * order]) = (rows[k][j], columns[k][j]);
            dense = new(algebra, whole, order);
            IsSingular = dense.IsSingular;
            return;
        }

        // A term bcᵀ is one more border, whose unknown is c·x.
        hidden = a.Terms.Length;
        int borders = rows.Length + hidden;
        Complex[] beside = new Complex[n * borders], below = new Complex[(n + borders) * borders];
        for (int k = 0; k < borders; k++)
        {
            var (column, row) = k < rows.Length ? new(columns[k], rows[k]) : a.Terms[k - rows.Length];
            column.CopyTo(beside, k * n);
            row.CopyTo(below, k * (n + borders));
            below[k * (n + borders) + n + k] = k < rows.Length ? 0 : -1;
        }
        sparse = new(a.Pattern, algebra, borders);
        IsSingular = !sparse.Factor(new() { Values = a.Values, Diagonal = a.Diagonal, Columns = beside, Rows = below });
    }

    /// <summary>A pivot is exactly zero, or an entry is not finite. Solutions then mean nothing.</summary>
    public bool IsSingular { get; }

    /// <summary>Puts a tiny number in place of each pivot of 0, so that solutions are null vectors.</summary>
    public ComplexBorderedLu ForInverseIteration()
    {
        dense?.ReplaceZeroPivots();
        return this;
    }

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<Complex> b) => Solve(b, transposed: false);

    /// <summary>b ← A⁻ᵀ b. Nothing is conjugated.</summary>
    public void SolveTransposed(Span<Complex> b) => Solve(b, transposed: true);

    private void Solve(Span<Complex> b, bool transposed)
    {
        var whole = hidden == 0 ? b : new Complex[order + hidden];
        b[..order].CopyTo(whole);
        if (transposed)
        {
            dense?.SolveTransposed(whole);
            sparse?.SolveTransposed(whole);
        }
        else
        {
            dense?.Solve(whole);
            sparse?.Solve(whole);
        }
        whole[..order].CopyTo(b);
    }
}
