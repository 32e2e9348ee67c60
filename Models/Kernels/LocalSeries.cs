namespace ContinuationKit;

/// <summary>
/// Taylor coefficients at 0 from a function's values: those of the polynomial through Gauss's nodes, on the longest interval on
/// which it converges. The function is NaN outside its domain, and near an edge the interval lies to one side of 0.
/// </summary>
internal static class LocalSeries
{
    // The nodes beyond the coefficients that are asked for. They are what makes those accurate.
    private const int SpareNodes = 12;

    // Enough to find a function whose scale is 1e-18 of the reach.
    private const int MostHalvings = 60;

    // A tail of this part of the values is rounding. Below the second, one that no longer falls is the function's own noise.
    private const double Converged = 1e-13, Noisy = 1e-6;

    /// <summary>The first coefficients, from values within the reach. They are NaN if no interval will do.</summary>
    public static Complex[] Of(Func<double, Complex> function, double reach, int count)
    {
        var rule = Legendre.Gauss(count + SpareNodes);
        var result = new Complex[count];
        Array.Fill(result, double.NaN);
        double least = double.PositiveInfinity;
        for (int halving = 0; halving < MostHalvings && least > Converged; halving++, reach /= 2)
        {
            // The interval is ε = radius (ξ − origin), for ξ in [−1, 1].
            var (values, origin, radius) = (Array.ConvertAll(rule.Nodes, xi => function(xi * reach)), 0, reach);
            if (Complex.IsFinite(values[0]) != Complex.IsFinite(values[^1]))
            {
                (origin, radius) = (Math.Sign(Complex.IsFinite(values[0]) ? rule.Nodes[^1] : rule.Nodes[0]), reach / 2);
                values = Array.ConvertAll(rule.Nodes, xi => function(radius * (xi - origin)));
            }
            if (!Array.TrueForAll(values, Complex.IsFinite))
                continue;

            double[] Coefficients(Func<Complex, double> part) =>
                [.. DensityFit.Project([.. values.Select(part)], rule.Weights, false).Select((moment, j) => (j + 0.5) * moment)];
            double[] real = Coefficients(value => value.Real), imaginary = Coefficients(value => value.Imaginary);
            double tail = real[^2..].Concat(imaginary[^2..]).Sum(Math.Abs);
            double error = tail == 0 ? 0 : tail / values.Max(value => value.Magnitude);
            if (!(error < least / 2) && least < Noisy)
                break;
            least = Math.Min(least, error);

            double[] atOrigin = new double[values.Length];
            Legendre.Values(origin, atOrigin);
            for (int k = 0; k < count; k++)
            {
                result[k] = new(real.Zip(atOrigin, (c, p) => c * p).Sum(), imaginary.Zip(atOrigin, (c, p) => c * p).Sum());
                double factor = 1 / radius / (k + 1);
                (real, imaginary) = (Legendre.Derivative(real, factor), Legendre.Derivative(imaginary, factor));
            }
        }
        if (least > Noisy)
            Array.Fill(result, double.NaN);
        return result;
    }
}
