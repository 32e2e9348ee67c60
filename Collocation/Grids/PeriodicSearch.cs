namespace ContinuationKit;

/// <summary>The extremes and zeros of a function of period 1, from probes with at most one extremum between neighbours.</summary>
internal static class PeriodicSearch
{
    // A peak may be the highest if its probe is within the first part of the range from the best. One that stands out by less
    // than the second part of the size is rounding.
    private const double Contending = 0.05, Flat = 1e-13;

    // A dip may reach 0 if its probe stands out by its value over this number.
    private const double DipDepth = 8;

    // Halvings that take a gap between probes down to rounding, and golden sections that do so for the value at a smooth peak.
    private const int Halvings = 42, Sections = 36;

    /// <summary>The maximum for sense 1, and the minimum for sense −1.</summary>
    public static double Extreme(Waveform f, double[] probes, double[] values, int sense) =>
        Summit(f, probes, values, sense).Value;

    /// <summary>The same, with the phase at which it is reached.</summary>
    public static (double Phase, double Value) Summit(Waveform f, double[] probes, double[] values, int sense)
    {
        double best = double.NegativeInfinity, worst = double.PositiveInfinity, phase = 0;
        for (int k = 0; k < values.Length; k++)
            if (sense * values[k] is var value && !(value <= best && value >= worst))
                (phase, best, worst) = (value > best ? probes[k] : phase, Math.Max(best, value), Math.Min(worst, value));
        double threshold = best - Contending * (best - worst), noise = Flat * Math.Max(Math.Abs(best), Math.Abs(worst));
        for (int k = 0; k < values.Length; k++)
            if (sense * values[k] >= threshold && Prominence(values, k, sense) > noise
                && Peak(f, probes, k, sense) is var peak && sense * f.At(peak) is var height && !(height < best))
                (phase, best) = (peak, Math.Max(best, height));
        return (phase - Math.Floor(phase), sense * best);
    }

    /// <summary>
    /// The changes of sign, those of a shallow dip between two probes included. Values within the noise have no sign.
    /// </summary>
    public static List<double> Zeros(Waveform f, double[] probes, double[] values, double noise)
    {
        List<double> phases = [], signed = [], zeros = [];
        for (int k = 0; k < values.Length; k++)
        {
            var (s, value, sense) = (probes[k], values[k], -Math.Sign(values[k]));
            if (Math.Abs(value) > noise && Prominence(values, k, sense) > Math.Abs(value) / DipDepth
                && Peak(f, probes, k, sense) is var peak && f.At(peak) is var dip && sense * dip > noise)
                (s, value) = (peak, dip);
            if (Math.Abs(value) <= noise)
                continue;
            phases.Add(s);
            signed.Add(value);
        }

        for (int k = 0; k < phases.Count; k++)
        {
            int next = (k + 1) % phases.Count;
            if (signed[k] * signed[next] > 0)
                continue;
            double low = phases[k], high = phases[next] + (next == 0 ? 1 : 0);
            for (int halving = 0; halving < Halvings; halving++)
            {
                double middle = (low + high) / 2;
                (low, high) = f.At(middle) * signed[k] > 0 ? (middle, high) : (low, middle);
            }
            zeros.Add(high - Math.Floor(high));
        }
        return zeros;
    }

    // How far a probe stands out from its lower neighbour, if it is a local extremum; else 0.
    private static double Prominence(double[] values, int k, int sense)
    {
        double before = sense * (values[k] - values[(k + values.Length - 1) % values.Length]);
        double after = sense * (values[k] - values[(k + 1) % values.Length]);
        return before >= 0 && after >= 0 ? Math.Max(before, after) : 0;
    }

    // Golden sections, which need no smoothness: the extremum of an aux quantity may be a kink. Two probes may nearly
    // coincide at a mesh point, so the bracket is as wide as the wider gap on both sides.
    private static double Peak(Waveform f, double[] probes, int k, int sense)
    {
        const double Golden = 0.6180339887498949;
        double Probe(int i) =>
            i < 0 ? probes[i + probes.Length] - 1 : i >= probes.Length ? probes[i - probes.Length] + 1 : probes[i];

        double radius = Math.Max(probes[k] - Probe(k - 1), Probe(k + 1) - probes[k]);
        double low = probes[k] - radius, high = probes[k] + radius;
        double left = high - Golden * (high - low), right = low + Golden * (high - low);
        double atLeft = sense * f.At(left), atRight = sense * f.At(right);
        for (int section = 0; section < Sections; section++)
        {
            if (atLeft > atRight)
            {
                (high, right, atRight, left) = (right, left, atLeft, right - Golden * (right - low));
                atLeft = sense * f.At(left);
            }
            else
            {
                (low, left, atLeft, right) = (left, right, atRight, left + Golden * (high - left));
                atRight = sense * f.At(right);
            }
        }
        return atLeft > atRight ? left : right;
    }
}
