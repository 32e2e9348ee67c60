using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// How fast perturbations of a large system may grow or turn, with no eigenvalues. Couplings of one sign, such as diffusion, only
/// damp what varies along them. What is left is each unknown's own rate, and the turning of pairs that act with opposite signs.
/// </summary>
internal sealed class LocalRates(Variation variation)
{
    private readonly EntryPairs pairs = new(variation.InstantPattern());

    /// <summary>The largest such rate in an interval, per period.</summary>
    public double In(int l) => Math.Max(At(l * Order + 1), At(l * Order + Order - 2));

    private double At(int point)
    {
        var (scales, unknowns, places) = (variation.Scales, variation.At.Equations.Unknowns, pairs.Pattern);
        double[] diagonal = new double[scales.Length], entries = new double[places.Count];
        for (int e = 0; e < variation.A.Count; e++)
            if (variation.A[e] is var (row, column, a) && unknowns[row].IsDifferential && unknowns[column].IsDifferential)
                (row == column ? ref diagonal[row] : ref entries[pairs.PlaceOf[e]]) += a[point] * scales[row] / scales[column];

        // Diffusion cancels in the sum of a row. Between states of different units, only the product of two couplings has a
        // meaning.
        double[] sums = [.. diagonal], means = [.. diagonal], turning = new double[scales.Length];
        for (int e = 0; e < entries.Length; e++)
            if (entries[e] * entries[e ^ 1] is > 0 and var product)
            {
                sums[places.Rows[e]] += entries[e];
                means[places.Rows[e]] += Math.Sqrt(product);
            }
        int[] partners = new int[scales.Length];
        double Growth(int i) => Math.Min(sums[i], means[i]);
        for (int e = 0; e < entries.Length; e++)
        {
            double apart = (Growth(places.Rows[e]) - Growth(places.Columns[e])) / 2;
            turning[places.Rows[e]] += Math.Sqrt(Math.Max(0, -entries[e] * entries[e ^ 1] - apart * apart));
            partners[places.Rows[e]] += entries[e] * entries[e ^ 1] != 0 ? 1 : 0;
        }

        // The N nodes of an age element act on each other at rates up to N²/length, and carry waves only up to N/length.
        bool IsAgeNode(int i) => variation.At.Equations.HasTraits && unknowns[i].State.IsHidden;
        double fastest = 0;
        for (int i = 0; i < scales.Length; i++)
            fastest = Math.Max(fastest, IsAgeNode(i)
                ? turning[i] / Math.Max(1, partners[i])
                : double.Hypot(Math.Max(0, Growth(i)), turning[i]));
        return fastest;
    }
}
