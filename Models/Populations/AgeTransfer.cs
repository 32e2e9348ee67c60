namespace ContinuationKit;

/// <summary>Carries a solution over to other age elements: finer or coarser ones, or those of other parameter values.</summary>
internal static class AgeTransfer
{
    /// <summary>
    /// The map from the unknowns of a model to those of another with the same definition. The density that the cohorts of one
    /// stand for is integrated against the test functions of the other.
    /// </summary>
    public static Func<double[], double[]> Between(Model from, Model to)
    {
        Stretch[][] old = StretchesOf(from), fresh = StretchesOf(to);
        if (old.SelectMany(stretches => stretches).SequenceEqual(fresh.SelectMany(stretches => stretches)))
            return x => x;
        Share[] shares = [.. old.Zip(fresh).SelectMany(
            population => population.First.SelectMany(source => population.Second.Select(target => ShareOf(source, target))))];

        // Cohorts follow the model's own states, and any other hidden unknowns follow them.
        int own = from.Definition.States.Length, others = from.Equations.Size - own - old.Sum(CohortsIn);
        return x =>
        {
            double[] y = [.. x.AsSpan(0, own), .. new double[fresh.Sum(CohortsIn)], .. x.AsSpan(x.Length - others)];
            foreach (var (source, target, matrix) in shares)
                for (int k = 0; k < matrix.Length; k++)
                    Blas.Axpy(x[source.First + k], matrix[k], y.AsSpan(target.First));
            return y;
        };
    }

    private static int CohortsIn(Stretch[] stretches) => stretches.Sum(stretch => stretch.Element.Count);

    private static Stretch[][] StretchesOf(Model model)
    {
        int next = model.Definition.States.Length;
        return Array.ConvertAll(model.Equations.Populations, cohorts => cohorts.Intervals.Select(interval => new Stretch(
            interval.Element, interval.Start.Evaluate(model.P), interval.Length.Evaluate(model.P),
            First: (next += interval.Element.Count) - interval.Element.Count)).ToArray());
    }

    private static Share ShareOf(Stretch source, Stretch target)
    {
        double low = Math.Max(source.Start, target.Start), high = Math.Min(source.End, target.End);
        if (!(low < high))
            return new(source, target, []);
        double[][] matrix = Vectors.Tabulate(source.Element.Count, _ => new double[target.Element.Count]);
        int nodes = source.Element.Count + target.Element.Count;
        foreach (var (age, masses) in source.Element.Spread(source.Local(low), source.Local(high), nodes))
        {
            double[] tests = target.Element.TestFunctions(target.Local(source.Start + age * source.Length));
            for (int k = 0; k < masses.Length; k++)
                Blas.Axpy(masses[k], tests, matrix[k]);
        }

        // The last cohort of an endless element is infinitely old in both.
        if (double.IsInfinity(high))
            matrix[^1][^1] += 1;
        return new(source, target, matrix);
    }

    /// <summary>An element at given parameter values, with the place of its first cohort among the unknowns.</summary>
    private sealed record Stretch(AgeElement Element, double Start, double Length, int First)
    {
        public double End => Element.IsEndless ? double.PositiveInfinity : Start + Length;

        public double Local(double age) => (age - Start) / Length;
    }

    /// <summary>What each cohort of one element gives to those of another.</summary>
    private sealed record Share(Stretch Source, Stretch Target, double[][] Matrix);
}
