namespace ContinuationKit;

/// <summary>
/// Units of the unknowns in which a sparse matrix is nearly symmetric in its moduli. Along a spanning tree of the strongest
/// mutual couplings, it is exactly so. Diffusion is then symmetric on any grid and with any boundary.
/// </summary>
internal static class Symmetrisation
{
    /// <summary>The logarithm of each unit.</summary>
    /// <param name="pairs">The pattern of <see cref="EntryPairs"/>.</param>
    /// <param name="sizes">The modulus at each of its places.</param>
    /// <param name="scales">The units across a coupling that acts only one way.</param>
    /// <param name="ignored">Units do not change across a coupling that would change their logarithm by less.</param>
    public static double[] Of(SparsePattern pairs, double[] sizes, double[] scales, double ignored)
    {
        double[] weakness = new double[pairs.Count / 2], offsets = new double[pairs.Order];
        int[] order = new int[weakness.Length], parents = new int[pairs.Order], counts = new int[pairs.Order];
        for (int k = 0; k < order.Length; k++)
            (order[k], weakness[k]) = (2 * k, -sizes[2 * k] * sizes[2 * k + 1]);
        Array.Sort(weakness, order);
        for (int i = 0; i < parents.Length; i++)
            (parents[i], counts[i]) = (i, 1);

        // Kruskal's method. Each unknown keeps the logarithm of its unit over its parent's, and the smaller tree hangs below.
        (int Root, double Offset) Find(int i)
        {
            double offset = 0;
            for (; parents[i] != i; i = parents[i])
                offset += offsets[i];
            return (i, offset);
        }

        foreach (int e in order)
        {
            int i = pairs.Rows[e], j = pairs.Columns[e];
            var ((first, ofFirst), (second, ofSecond)) = (Find(i), Find(j));
            if (first == second)
                continue;
            double step =
                sizes[e] > 0 && sizes[e + 1] > 0 ? Math.Log(sizes[e + 1] / sizes[e]) / 2 : Math.Log(scales[j] / scales[i]);
            double between = (Math.Abs(step) < ignored ? 0 : step) + ofFirst - ofSecond;
            var (upper, lower) = counts[first] >= counts[second] ? (first, second) : (second, first);
            (parents[lower], offsets[lower]) = (upper, lower == second ? between : -between);
            counts[upper] += counts[lower];
        }
        return Vectors.Tabulate(parents.Length, i => Find(i).Offset);
    }
}
