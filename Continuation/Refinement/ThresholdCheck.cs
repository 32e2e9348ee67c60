namespace ContinuationKit;

/// <summary>Tells whether the integral of a threshold has enough nodes, by repeating a few points with more.</summary>
internal static class ThresholdCheck
{
    /// <summary>The doubt about some points of a branch, if they have one.</summary>
    public static Doubt? Of(Curve curve, IReadOnlyList<Solution> chosen) =>
        chosen[0].Model.WithFinerThresholds() is { } finer && FinerModel.Worst(curve, chosen, finer) is var (change, worst)
            ? curve.Doubt(DoubtKind.Inaccurate, worst, $"at {curve.Place(worst)}: {Describe(change, worst.Model)}")
            : null;

    /// <summary>
    /// Whether a critical pair turns too fast for the nodes. The roots may not feel a threshold's integral at all, while the
    /// pair's normal form does.
    /// </summary>
    public static bool OutrunsNodes(Equilibrium point) => point.LeadingRoots.Any(root =>
        Math.Abs(root.Real) <= FinerModel.Tolerance * root.Magnitude && point.Model.Equations.Thresholds.Any(
            i => !point.Model.Equations.Unknowns[i].Threshold!.Resolves(root.Magnitude, point.X[i])));

    private static string Describe(double change, Model model)
    {
        int nodes = model.Equations.Thresholds.Max(i => model.Equations.Unknowns[i].Threshold!.Samples.Length);
        int more = Math.Min(2 * nodes, ThresholdDelay.MostNodes);
        return (change < FinerModel.Unresolved
                ? $"more nodes in the integral of a threshold change the result by {change.Show(1)} of its size."
                : "the nodes of a threshold do not resolve its integral, so bifurcations may be misjudged or missed.")
            + (more > nodes ? $" Write threshold(v, a, {more})." : "");
    }
}
