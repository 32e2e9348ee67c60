namespace ContinuationKit.Tests;

/// <summary>The tanh-sinh rule: it shares nothing with the kernels' own fits, and bears singularities at 0.</summary>
internal static class Quadrature
{
    /// <summary>
    /// The integral between the first and the last point, on panels that end at each point and are at most this long.
    /// </summary>
    public static Complex Integrate(Func<double, Complex> f, IEnumerable<double> points, double longest = double.PositiveInfinity)
    {
        double[] ends = [.. points.Distinct().Order()];
        Complex sum = 0;
        for (int i = 1; i < ends.Length; i++)
        {
            int panels = Math.Max(1, (int)Math.Ceiling((ends[i] - ends[i - 1]) / longest));
            double length = (ends[i] - ends[i - 1]) / panels;
            for (int k = 0; k < panels; k++)
                sum += Panel(f, ends[i - 1] + k * length, k + 1 == panels ? ends[i] : ends[i - 1] + (k + 1) * length);
        }
        return sum;
    }

    private static Complex Panel(Func<double, Complex> f, double from, double to)
    {
        Complex sum = 0;
        for (double t = from == 0 ? -6 : -3.25; t <= 3.25; t += 1.0 / 16)
        {
            double share = 1 / (1 + Math.Exp(Math.PI * Math.Sinh(Math.Abs(t))));
            double s = t < 0 ? from + (to - from) * share : to - (to - from) * share;
            sum += Math.PI * Math.Cosh(t) * share * (1 - share)
                * f(Math.Clamp(s, Math.BitIncrement(from), Math.BitDecrement(to)));
        }
        return sum * (to - from) / 16;
    }
}
