namespace ContinuationKit;

/// <summary>
/// Balances what <see cref="Balancing.Equilibrate"/> cannot see. In a chain that passes more one way than the other, as flow in a
/// tube does, each row already has the norm of its column, yet the eigenvalues' condition grows exponentially with the length.
/// Scales that make each link equally strong both ways remove that growth.
/// </summary>
internal static class ChainBalancing
{
    // A shorter chain loses few digits, and small matrices are too many to spend time on.
    private const int LeastOrder = 32;

    // Scales that lie within 2 to this power of each other would gain three digits at most.
    private const int LeastSpread = 10;

    /// <summary>A ← D⁻¹ A D, with powers of two in D, if such scales lie far apart and make the matrix smaller.</summary>
    public static void Level(Span<double> a, int n)
    {
        if (n < LeastOrder) return;
        double[] powers = PowersAlongStrongestLinks(a, n);
        double least = 0, most = 0;
        foreach (double power in powers) (least, most) = (Math.Min(least, power), Math.Max(most, power));
        if (most - least < LeastSpread || !Shrinks(a, n, powers)) return;
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                a[i + j * n] = Math.ScaleB(a[i + j * n], (int)(Math.Round(powers[j]) - Math.Round(powers[i])));
    }

    /// <summary>log₂ D, along Prim's spanning forest of the strengths √|a_ij a_ji|, which no scaling changes.</summary>
    private static double[] PowersAlongStrongestLinks(ReadOnlySpan<double> a, int n)
    {
        double[] powers = new double[n], strengths = new double[n];
        var isJoined = new bool[n];
        for (int k = 0, next; k >= 0; k = next)
        {
            isJoined[k] = true;
            next = -1;
            for (int i = 0; i < n; i++)
            {
                if (isJoined[i]) continue;
                double forth = Math.Abs(a[i + k * n]), back = Math.Abs(a[k + i * n]);
                double strength = forth == 0 ? 0 : Math.Sqrt(forth) * Math.Sqrt(back);
                if (strength > strengths[i])
                    (strengths[i], powers[i]) = (strength, powers[k] + (Math.Log2(forth) - Math.Log2(back)) / 2);
                if (next < 0 || strengths[i] > strengths[next]) next = i;
            }
        }
        return powers;
    }

    // The links outside the forest may grow, as the one that closes a ring does.
    private static bool Shrinks(ReadOnlySpan<double> a, int n, double[] powers)
    {
        double change = 0;
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                if (a[i + j * n] != 0) change += Math.Abs(a[i + j * n]) * (double.Exp2(powers[j] - powers[i]) - 1);
        return change < 0;
    }
}
