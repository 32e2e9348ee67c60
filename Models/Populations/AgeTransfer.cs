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
        if (old.SelectMany(stretches => stretches).SequenceEqual(fresh.SelectMany(stretches => stretches))
            && from.Equations.Lives.SequenceEqual(to.Equations.Lives) && (to.Equations.Lives is [] || from.P.SequenceEqual(to.P)))
            return x => x;
        Share[] shares = [.. old.Zip(fresh).SelectMany(
            population => population.First.SelectMany(source => population.Second.Select(target => ShareOf(source, target))))];

        // Cohorts follow the model's own states, then come the fields of traits, and then any other hidden unknowns.
        int own = from.Definition.States.Length;
        int others = from.Equations.Size - own - old.Sum(CohortsIn) - from.Equations.Lives.Sum(life => life.Count);
        return x =>
        {
            double[] y = [.. x.AsSpan(0, own), .. new double[to.Equations.Size - own - others], .. x.AsSpan(x.Length - others)];
            foreach (var (source, target, matrix) in shares)
                for (int k = 0; k < matrix.Length; k++)
                    Blas.Axpy(x[source.First + k], matrix[k], y.AsSpan(target.First));
            foreach (var (source, target) in from.Equations.Lives.Zip(to.Equations.Lives))
                Interpolate(source, x, from.P, target, y, to.P);
            return y;
        };
    }

    /// <summary>The scales of the other model's unknowns. Each part of a population gets that of its field.</summary>
    public static double[] Scales(Model from, Model to, double[] scales)
    {
        // The parts lie between the model's own states and any other hidden unknowns. The fields come in the same order.
        static int[] FieldsOf(Model model) => [.. model.Equations.Unknowns.Select(unknown => unknown.SharedField).OfType<int>()];
        var (own, old, fresh) = (from.Definition.States.Length, FieldsOf(from), FieldsOf(to));
        var largest = old.Zip(scales.Skip(own)).GroupBy(pair => pair.First, pair => pair.Second).Select(Enumerable.Max);
        var ofField = fresh.Distinct().Zip(largest).ToDictionary();
        return [.. scales.Take(own), .. fresh.Select(field => ofField[field]), .. scales.Skip(own + old.Length)];
    }

    // The stages keep their lengths, which place the new nodes.
    private static void Interpolate(Life source, double[] x, double[] before, Life target, double[] y, double[] now)
    {
        if (!source.Stages.Select(stage => stage.Trial.End).SequenceEqual(target.Stages.Select(stage => stage.Trial.End)))
            throw new InputException(target.Population.Place,
                $"the stages of '{target.Population.Name}' come in another order than in the solution from which it starts.");
        x.AsSpan(source.First, source.Stages.Length - 1).CopyTo(y.AsSpan(target.First));
        var profile = new LifeProfile(source, x, before);
        foreach (var (cell, ages) in target.Cells.Zip(new LifeProfile(target, y, now).Ages))
            foreach (var (f, field) in cell.Fields.Index())
                for (int k = 1; k < field.Length; k++)
                    y[field[k].Index] = profile.At(f, Math.Max(ages[k], 0));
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
