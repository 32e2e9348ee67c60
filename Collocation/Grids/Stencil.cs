namespace ContinuationKit;

/// <summary>
/// A matrix whose row j holds Lengths[j] weights, from Offsets[j] on, for the consecutive points that begin at Starts[j].
/// Points are counted on into the past: −1 is the last one of the period before. Rows may share their weights.
/// </summary>
internal sealed record Stencil(int[] Starts, int[] Lengths, int[] Offsets, double[] Weights) : IMemoryOperator
{
    /// <summary>On a mesh, the rest of a long kernel, which the rows leave out.</summary>
    public DistantPast? Distant { get; init; }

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
            if (row.Length == Octet.Count && Wrap(Starts[j]) is var start && start + Octet.Count <= g.Length)
            {
                z[j] = (Octet.At(row, 0) * Octet.At(g, start)).Sum();
                continue;
            }
            for (int first = Wrap(Starts[j]), length; row.Length > 0; row = row[length..], first = 0)
            {
                length = Math.Min(row.Length, Starts.Length - first);
                sum += Blas.Dot(row[..length], g.Slice(first, length));
            }
            z[j] = sum;
        }
        if (Distant is null)
            return;
        var integral = Distant.PeriodicIntegral(Octet.In(g));
        for (int l = 0; l < Starts.Length / MeshElement.Order; l++)
            Octet.Of(z)[l] += Distant.On(l, integral);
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
    public int Wrap(int point)
    {
        int within = (uint)point < Starts.Length ? point : point % Starts.Length;
        return within < 0 ? within + Starts.Length : within;
    }
}
