namespace ContinuationKit;

/// <summary>How two runs differ, relative to each unknown's scale.</summary>
/// <param name="Largest">The largest difference.</param>
/// <param name="Since">The last time before it passed a limit; else the time that both runs reached.</param>
/// <param name="QuietUntil">The last time before that at which it was still far below the limit.</param>
internal sealed record RunGap(double Largest, double Since, double QuietUntil)
{
    // What rounding seeds is random, and may be some times smaller in the coarser run than it usually is.
    private const double Quiet = 0.1;

    /// <summary>Compares the unknowns of two runs of one model.</summary>
    public static RunGap OfUnknowns(Pass fine, Pass coarse, double limit)
    {
        // Where a run ends early the scales are the sizes so far, since those of a blow-up would hide all before it.
        double[] scales = Scales(fine, coarse);
        if (!fine.IsComplete)
            scales = Array.ConvertAll(scales, scale => double.IsFinite(scale) ? StepAccuracy.Tiny : scale);
        double end = Math.Min(fine.End, coarse.End), largest = 0, since = 0, quietUntil = 0;
        foreach (double time in coarse.Probes)
        {
            if (time >= end)
                break;
            double[] x = fine.Integrator.Output.At(time), y = coarse.Integrator.Output.At(time);
            double gap = 0;
            for (int i = 0; i < scales.Length; i++)
            {
                scales[i] = Math.Max(scales[i], Math.Abs(x[i]));
                gap = Math.Max(gap, Math.Abs(x[i] - y[i]) / scales[i]);
            }
            largest = Math.Max(largest, gap);
            if (largest <= limit)
                (since, quietUntil) = (time, gap <= Quiet * limit ? time : quietUntil);
        }
        return largest > limit ? new(largest, since, quietUntil) : new(largest, end, end);
    }

    /// <summary>The largest difference of the variables, which are all that models with other ages share.</summary>
    public static double OfVariables(Pass fine, Pass coarse)
    {
        double[] gaps = new double[fine.Model.Variables.Count], scales = new double[gaps.Length];
        foreach (double time in coarse.Probes)
        {
            double[] x = fine.Integrator.Output.Variables(fine.Model, time);
            double[] y = coarse.Integrator.Output.Variables(coarse.Model, time);
            for (int i = 0; i < gaps.Length; i++)
                if (double.IsFinite(x[i] - y[i]))
                    (gaps[i], scales[i]) = (Math.Max(gaps[i], Math.Abs(x[i] - y[i])), Math.Max(scales[i], Math.Abs(x[i])));
        }
        return gaps.Zip(scales, (gap, scale) => gap / (scale + StepAccuracy.Tiny)).Max();
    }

    // Infinite for an unknown that has no scale of its own.
    private static double[] Scales(Pass fine, Pass coarse)
    {
        var scale = fine.Integrator.Scale;
        double[] peaks = Fields.Share([.. scale.Peaks], fine.Model.Equations.Unknowns);

        // A state that only ever slides is 0 but for the width of its switch, which shrinks with the tolerance.
        bool OnlySlides(int i) =>
            fine.Integrator.SlidesFrom is not null && scale.Peaks[i] < 0.1 * coarse.Integrator.Scale.Peaks[i];
        return [.. peaks.Select((peak, i) => scale.IsVoid(i) || OnlySlides(i) ? double.PositiveInfinity : peak)];
    }
}
