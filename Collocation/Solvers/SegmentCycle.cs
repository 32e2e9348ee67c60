namespace ContinuationKit;

/// <summary>
/// The matrix of multiple shooting when each segment takes only the carry of the one before it. It is then a
/// <see cref="CyclicSystem"/>, and one march gives the same column of all its blocks.
/// </summary>
internal sealed class SegmentCycle(SegmentCycle.Layout layout, CyclicQr factors)
{
    /// <summary>The unknowns of shooting: for each part the carry of each segment, and then the appended ones.</summary>
    public sealed record Layout(int Parts, int Segments, int Carry, int Border)
    {
        /// <summary>The unknowns of one segment, in all parts.</summary>
        public int Block => Parts * Carry;

        public int FirstAppended => Segments * Block;

        public int Place(int segment, int i) => (i / Carry * Segments + segment) * Carry + i % Carry;
    }

    /// <summary>Null if the matrix is singular.</summary>
    /// <param name="layout">Of the unknowns.</param>
    /// <param name="multiply">Writes the product with the matrix.</param>
    /// <param name="rowBySegment">What each segment added to an appended row, in the latest product.</param>
    /// <param name="algebra">For the last block.</param>
    public static SegmentCycle? Factor(
        Layout layout, Action<double[], double[]> multiply, Func<int, double[]> rowBySegment, LinearAlgebra algebra)
    {
        var (count, r, border) = (layout.Segments, layout.Block, layout.Border);
        double[][] transfers = Vectors.Tabulate(count, _ => new double[r * r]);
        var system = new CyclicSystem(count, r, border, l => transfers[l]);
        double[] image = new double[layout.FirstAppended + border];
        for (int j = 0; j < r; j++)
        {
            double[] z = new double[image.Length];
            for (int l = 0; l < count; l++)
                z[layout.Place(l, j)] = 1;
            multiply(z, image);
            for (int l = 0; l < count; l++)
                for (int i = 0; i < r; i++)
                    transfers[l][i + j * r] = z[layout.Place(l, i)] - image[layout.Place(l, i)];
            for (int s = 0; s < border; s++)
                foreach (var (l, share) in rowBySegment(s).Index())
                    system.Row((l + 1) % count, s)[j] = share;
        }
        for (int s = 0; s < border; s++)
        {
            multiply(Vectors.Basis(image.Length, layout.FirstAppended + s), image);
            for (int l = 0; l < count; l++)
                for (int i = 0; i < r; i++)
                    system.Columns(l)[i + s * r] = image[layout.Place(l, i)];
            image.AsSpan(layout.FirstAppended).CopyTo(system.Corner.AsSpan(s * border));
        }

        // Several of these are used in turn, so each keeps its factors in a workspace of its own.
        return CyclicQr.Factor(system, new(algebra)) is { } qr ? new(layout, qr) : null;
    }

    public void Solve(double[] z)
    {
        int Place(int e) => e < layout.FirstAppended ? layout.Place(e / layout.Block, e % layout.Block) : e;

        double[] bySegment = Vectors.Tabulate(z.Length, e => z[Place(e)]);
        factors.Solve(bySegment);
        for (int e = 0; e < z.Length; e++)
            z[Place(e)] = bySegment[e];
    }
}
