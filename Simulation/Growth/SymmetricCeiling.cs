namespace ContinuationKit;

/// <summary>
/// A ceiling of the growing roots that diffusion does not raise, however fine its grid. If λMv = Jv, then λ v*Mv = v*Jv. By
/// Gershgorin's theorem for the symmetric and the skew part of J, Re v*Jv ≤ Σ ρ_i |v_i|² and |Im v*Jv| ≤ Σ κ_i |v_i|²; what acts
/// through memory counts in both. Take t ≤ 1 with ρ_i + t κ_i ≤ 0 in each row that has no derivative. Then
/// t |λ| ≤ Re λ + t |Im λ| ≤ max (ρ_i + t κ_i).
/// </summary>
internal sealed class SymmetricCeiling(FrozenEquations frozen)
{
    private readonly double[] rho = new double[frozen.Size], kappa = new double[frozen.Size];

    // For each place that acts at once, the one across the diagonal, or −1.
    private readonly int[] mirrors = Mirrors(frozen.Pattern, frozen.GroupOf);

    /// <summary>Given a bound of each group's transform. ∞ if there is no such t.</summary>
    public double Ceiling(ReadOnlySpan<double> gains)
    {
        var (rows, columns, values) = (frozen.Pattern.Rows, frozen.Pattern.Columns, frozen.Values);
        for (int i = 0; i < rho.Length; i++)
            (rho[i], kappa[i]) = (frozen.Shifts[i], 0);
        for (int e = 0; e < values.Length; e++)
        {
            int row = rows[e], column = columns[e];
            if (frozen.GroupOf[e] < 0 && row == column)
                rho[row] += values[e];
            else if (mirrors[e] >= 0)
            {
                rho[row] += Math.Abs(values[e] + values[mirrors[e]]) / 2;
                kappa[row] += Math.Abs(values[e] - values[mirrors[e]]) / 2;
            }
            else if (values[e] != 0)
            {
                double half = Math.Abs(values[e]) * (frozen.GroupOf[e] < 0 ? 1 : gains[frozen.GroupOf[e]]) / 2;
                (rho[row], kappa[row]) = (rho[row] + half, kappa[row] + half);
                (rho[column], kappa[column]) = (rho[column] + half, kappa[column] + half);
            }
        }

        double t = 1, top = 0;
        for (int i = 0; i < rho.Length; i++)
            if (!frozen.IsDifferential[i])
                t = rho[i] < 0 ? Math.Min(t, -rho[i] / kappa[i]) : 0;
        for (int i = 0; i < rho.Length; i++)
            top = Math.Max(top, rho[i] + t * kappa[i]);
        return t > 0 && top >= 0 ? top / t : double.PositiveInfinity;
    }

    private static int[] Mirrors(SparsePattern pattern, int[] terms)
    {
        var places = new Dictionary<long, int>();
        var mirrors = new int[terms.Length];
        Array.Fill(mirrors, -1);
        for (int e = 0; e < terms.Length; e++)
        {
            var (row, column) = (pattern.Rows[e], pattern.Columns[e]);
            if (terms[e] < 0 && row < column)
                places[(long)row * pattern.Order + column] = e;
            else if (terms[e] < 0 && places.Remove((long)column * pattern.Order + row, out int mirror))
                (mirrors[e], mirrors[mirror]) = (mirror, e);
        }
        return mirrors;
    }
}
