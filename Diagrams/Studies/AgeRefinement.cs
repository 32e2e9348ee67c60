namespace ContinuationKit;

/// <summary>
/// Repeats a study on finer age elements until <see cref="AgeCheck"/> has no doubt, or finer ones no longer pay.
/// </summary>
internal static class AgeRefinement
{
    // Where the fields are smooth, each refinement gains far more than this factor. Where it gains less, no mesh will do.
    private const double LeastGain = 10;

    /// <summary>The last whole result. Its model has the elements that were used, and so has a run that saves it.</summary>
    public static T Repeat<T>(Model model, Func<Model, T> study, Func<T, IEnumerable<Doubt>> doubts,
        CancellationToken cancellation)
    {
        var result = study(model);
        for (double before = double.PositiveInfinity; model.Definition.AgeRefinement < AgeMesh.MostRefinements;)
        {
            double error = doubts(result).Select(doubt => doubt.AgeError).Append(0).Max();
            bool hasStalled = error < FinerModel.Unresolved && error > before / LeastGain;
            if (error == 0 || hasStalled || cancellation.IsCancellationRequested)
                break;
            T finer;
            try
            {
                finer = study(model = model.Refined()!);
            }
            catch (ComputationException)
            {
                // The coarser result has its doubt.
                break;
            }
            if (!cancellation.IsCancellationRequested)
                (result, before) = (finer, error);
        }
        return result;
    }
}
