namespace ContinuationKit;

/// <summary>Carries a solution over to finer age elements.</summary>
internal static class AgeTransfer
{
    /// <summary>
    /// The map from a model's unknowns to those of its refinement. Each cohort is shared out by the finer test functions, which
    /// keeps every total, though the profile comes out ragged: a guess for Newton's method.
    /// </summary>
    public static Func<double[], double[]> Between(Model coarse, Model fine)
    {
        static IEnumerable<AgeInterval> Intervals(Model model) => model.Equations.Populations.SelectMany(c => c.Intervals);
        var shares = Intervals(coarse).Zip(Intervals(fine), (from, to) => Array.ConvertAll(from.Element.Ages, age =>
            to.Element.TestFunctions(age * from.Length.Evaluate(coarse.P) / to.Length.Evaluate(coarse.P)))).ToList();

        // Cohorts follow the model's own states, and any other hidden unknowns follow them.
        return x =>
        {
            int next = coarse.Definition.States.Length;
            List<double> y = [.. x.AsSpan(0, next)];
            foreach (double[][] element in shares)
            {
                var masses = new double[element[0].Length];
                for (int i = 0; i < element.Length; i++, next++)
                    for (int j = 0; j < masses.Length; j++)
                        masses[j] += element[i][j] * x[next];
                y.AddRange(masses);
            }
            return [.. y, .. x.AsSpan(next)];
        };
    }
}
