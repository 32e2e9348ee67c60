namespace ContinuationKit;

/// <summary>
/// A matrix whose row j holds Lengths[j] weights, from Offsets[j] on, for the consecutive points that begin at Starts[j].
/// Points are counted on into the past: −1 is the last one of the period before. Rows may share their weights.
/// </summary>
internal sealed record Stencil(int[] Starts, int[] Lengths, int[] Offsets, double[] Weights) : IMemoryOperator
{
    public ReadOnlySpan<double> Row(int j) => Weights.AsSpan(Offsets[j], Lengths[j]);

    /// <summary>The circulant matrix whose first row this is.</summary>
    public static Stencil Circulant(double[] row)
    {
        int[] starts = new int[row.Length], lengths = new int[row.Length];
        for (int j = 0; j < row.Length; j++)
            (starts[j], lengths[j]) = (j, row.Length);
        return new(starts, lengths, new int[row.Length], row);
    }

    /// <summary>The product with a periodic function.</summary>
    public void Apply(ReadOnlySpan<double> g, Span<double> z)
    {
        for (int j = 0; j < Starts.Length; j++)
        {
            var row = Row(j);
            double sum = 0;
            for (int first = Wrap(Starts[j]), length; row.Length > 0; row = row[length..], first = 0)
            {
                length = Math.Min(row.Length, Starts.Length - first);
                sum += Blas.Dot(row[..length], g.Slice(first, length));
            }
            z[j] = sum;
        }
    }

    /// <summary>Adds a multiple of row j, wrapped round the period, to a full row.</summary>
    public void AddRow(int j, double factor, Span<double> full)
    {
        var row = Row(j);
        for (int first = Wrap(Starts[j]), length; row.Length > 0; row = row[length..], first = 0)
        {
            length = Math.Min(row.Length, Starts.Length - first);
            Blas.Axpy(factor, row[..length], full.Slice(first, length));
        }
    }

    /// <summary>The point of the period that a point of the past repeats.</summary>
    public int Wrap(int point) => (point % Starts.Length + Starts.Length) % Starts.Length;
}
