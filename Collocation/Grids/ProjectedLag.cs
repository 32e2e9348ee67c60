using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// A lag on a mesh, as the L² projection of the shifted function on each interval. Interpolation at the points is as
/// accurate, but can amplify a rough function. A neutral equation applies the lag again and again with nothing to smooth it, and
/// would get false multipliers outside the circle. A projection amplifies nothing.
/// </summary>
internal static class ProjectedLag
{
    /// <param name="mesh">The mesh.</param>
    /// <param name="lag">In periods.</param>
    /// <param name="weight">A factor on the result.</param>
    public static Stencil On(MeshGrid mesh, double lag, double weight)
    {
        int[] starts = new int[mesh.Count], lengths = new int[mesh.Count], offsets = new int[mesh.Count];
        int total = 0;
        for (int l = 0; l < mesh.Intervals; l++)
        {
            int newest = Math.Min(mesh.Find(mesh.Breaks[l + 1] - lag), l), oldest = Math.Min(mesh.Find(mesh.Breaks[l] - lag), l);
            for (int j = l * Order; j < (l + 1) * Order; total += lengths[j++])
                (starts[j], lengths[j], offsets[j]) = (oldest * Order, (newest - oldest + 1) * Order, total);
        }

        double[] weights = new double[total];
        Span<double> own = stackalloc double[Order], read = stackalloc double[Order];
        for (int l = 0, first = 0; l < mesh.Intervals; l++, first += Order)
            for (int k = 0; k < lengths[first]; k += Order)
            {
                // Gauss's rule is exact on each overlap. Places are parts of the interval's width.
                int source = (starts[first] + k) / Order;
                double left = (mesh.Break(source) + lag - mesh.Breaks[l]) / mesh.Width(l);
                double right = (mesh.Break(source + 1) + lag - mesh.Breaks[l]) / mesh.Width(l);
                double from = k == 0 ? 0 : left, to = k + Order == lengths[first] ? 1 : right;
                for (int q = 0; q < Order; q++)
                {
                    double s = from + (to - from) * Nodes[q];
                    Basis(s, own);
                    Basis((s - left) / (right - left), read);
                    for (int j = 0; j < Order; j++)
                        Blas.Axpy(weight * (to - from) * Weights[q] * own[j] / Weights[j], read,
                            weights.AsSpan(offsets[first + j] + k, Order));
                }
            }
        return new(starts, lengths, offsets, weights);
    }
}
