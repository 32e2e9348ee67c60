namespace ContinuationKit;

/// <summary>Bounds of the transform and of the tail of a piecewise polynomial density.</summary>
internal sealed class DensityBounds(Piece[] pieces)
{
    // Integration by parts is tried up to three times.
    private const int Levels = 4;

    // Covers the error of Gauss's rule on the modulus of a polynomial.
    private const double Margin = 1.04;

    private readonly Profile[] profiles = Array.ConvertAll(pieces, Sample);
    private Weighted? latest;

    /// <summary>
    /// See <see cref="Measure.Bound"/>. A piece integrated by parts k times gives ∫|K⁽ᵏ⁾| e^(−σs) / |λ|^k and terms at its ends,
    /// which cancel against its neighbours' where K is smooth. Dynamic programming picks the best k for every piece.
    /// </summary>
    public double Bound(double sigma, double radius)
    {
        var weighted = latest is { } known && known.Sigma == sigma ? known : latest = Weigh(sigma);
        radius = Math.Max(radius, sigma);
        int levels = radius > 0 ? Levels : 1;
        Span<double> least = stackalloc double[Levels], next = stackalloc double[Levels], power = stackalloc double[Levels];
        for (int k = 0; k < Levels; k++)
            power[k] = k == 0 ? 1 : power[k - 1] / radius;
        for (int i = 0; i <= pieces.Length; i++)
        {
            for (int k = 0; k < levels; k++)
            {
                double best = double.PositiveInfinity;
                for (int before = 0; before < levels; before++)
                {
                    double jumps = 0;
                    for (int d = 0; d < Math.Max(k, before); d++)
                    {
                        double left = d < before && i > 0 ? profiles[i - 1].AtEnd[d] : 0;
                        double right = d < k && i < pieces.Length ? profiles[i].AtStart[d] : 0;
                        jumps += Math.Abs(left - right) * power[d + 1];
                    }
                    best = double.MinNumber(best, least[before] + (jumps == 0 ? 0 : jumps * weighted.Edges[i]));
                }
                next[k] = best + (i < pieces.Length ? weighted.Integrals[i * Levels + k] * power[k] : 0);
            }
            next.CopyTo(least);
        }
        return Margin * least[0];
    }

    /// <summary>See <see cref="Measure.Reach"/>.</summary>
    public double Reach(double sigma, double tolerance)
    {
        double allowed = tolerance * profiles.Sum(profile => profile.Masses[0].Sum()) / Margin;
        for (int i = pieces.Length - 1; i >= 0; i--)
        {
            double[] lags = profiles[i].Lags, masses = profiles[i].Masses[0];
            for (int n = masses.Length - 1; n >= 0; n--)
            {
                if (masses[n] > 0)
                    allowed -= masses[n] * Math.Exp(-sigma * lags[sigma > 0 ? n : n + 2]);
                if (allowed < 0)
                    return lags[n + 2];
            }
        }
        return pieces.Length > 0 ? pieces[0].From : 0;
    }

    private Weighted Weigh(double sigma)
    {
        double[] edges = new double[pieces.Length + 1], integrals = new double[pieces.Length * Levels];
        for (int i = 0; i < pieces.Length; i++)
        {
            var (lags, masses, _, _) = profiles[i];
            (edges[i], edges[i + 1]) = (Math.Exp(-sigma * lags[0]), Math.Exp(-sigma * lags[^1]));

            // Where the nodes do not resolve the weight, each takes that of its heavier neighbour.
            int side = Math.Abs(sigma) * (lags[^1] - lags[0]) < 8 ? 1 : sigma > 0 ? 0 : 2;
            for (int n = 0; n < masses[0].Length && pieces[i].Mass > 0; n++)
            {
                double weight = Math.Exp(-sigma * lags[n + side]);
                for (int k = 0; k < Levels; k++)
                    integrals[i * Levels + k] += masses[k][n] == 0 ? 0 : weight * masses[k][n];
            }
        }
        return new(sigma, edges, integrals);
    }

    private static Profile Sample(Piece piece)
    {
        var rule = Legendre.Gauss(piece.Moments.Length);
        int count = rule.Nodes.Length;
        double length = piece.To - piece.From;
        double[] lags = [piece.From, .. Array.ConvertAll(rule.Nodes, xi => piece.From + length * (1 + xi) / 2), piece.To];
        var profile = new Profile(lags, new double[Levels][], new double[Levels], new double[Levels]);

        // The Legendre coefficients of length × K⁽ᵏ⁾.
        double[] c = [.. piece.Moments], table = rule.Polynomials;
        for (int j = 0; j < c.Length; j++)
            c[j] *= 2 * j + 1;
        for (int k = 0; k < Levels; k++, c = Legendre.Derivative(c, 2 / length))
        {
            double[] masses = profile.Masses[k] = new double[count];
            for (int n = 0; n < count; n++)
            {
                double sum = 0;
                for (int j = 0; j < c.Length; j++)
                    sum += c[j] * table[n * count + j];
                masses[n] = Math.Abs(sum) * rule.Weights[n] / 2;
            }
            for (int j = 0; j < c.Length; j++)
            {
                profile.AtStart[k] += (j % 2 == 0 ? c[j] : -c[j]) / length;
                profile.AtEnd[k] += c[j] / length;
            }
        }
        return profile;
    }

    /// <summary>The start, the nodes and the end of a piece; each node's share of ∫|K⁽ᵏ⁾|; and K⁽ᵏ⁾ at the ends.</summary>
    private sealed record Profile(double[] Lags, double[][] Masses, double[] AtStart, double[] AtEnd);

    /// <summary>e^(−σs) where pieces meet, and ∫|K⁽ᵏ⁾| e^(−σs) over each.</summary>
    private sealed record Weighted(double Sigma, double[] Edges, double[] Integrals);
}
