namespace ContinuationKit;

/// <summary>
/// The <see cref="Divergence"/> of a map, from a vector that its Jacobians carry along. One step may stretch it more than a twin
/// could follow.
/// </summary>
internal static class TangentGrowth
{
    /// <summary>Null if the solution ends, or if the map is flat or has no derivative on the way.</summary>
    public static Divergence? Measure(Model model, (double From, double To) span, CancellationToken cancellation)
    {
        var run = new Iteration(model, Iteration.Freeing);
        if (!run.Advance((int)Math.Min(span.To, run.StorableSteps), cancellation))
            return null;

        // The vector has half of the transient to turn to the fastest direction. An absent species stays absent.
        int from = Math.Min((int)span.From, run.Steps / 2);
        double[] sizes = Array.ConvertAll(run.Peaks, peak => peak > 0 ? peak : 1);
        double[] v = Vectors.Tabulate(sizes.Length, i => run.Peaks[i] * (1 + Vectors.Patternless(i, 0) / 2));
        var (jacobian, growth) = (model.Equations.Next!.Jacobian, 0.0);
        List<double> times = [], logGaps = [];
        for (int t = from / 2; t < run.Steps; t++)
        {
            double[] slopes = jacobian.Values.Evaluate(run.States[t], [], model.P, t), next = new double[v.Length];
            for (int e = 0; e < slopes.Length; e++)
                next[jacobian.Rows[e]] += slopes[e] * v[jacobian.Columns[e]];
            double length = Vectors.MaxNorm(next, sizes);
            if (!double.IsNormal(length))
                return null;
            Blas.Scale(1 / length, v = next);
            growth += Math.Log(length);
            if (t + 1 < from)
                continue;
            times.Add(t + 1);
            logGaps.Add(growth);
        }
        return Divergence.Of(times, logGaps, run.Output, new(run.Output, model.Equations, run.Peaks));
    }
}
