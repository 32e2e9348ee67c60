namespace ContinuationKit;

/// <summary>
/// The steps of a branch that a study is following, as they come, so that another thread can save them. With a draft, a fault in
/// the model's own code ends one direction of the branch, and is not thrown.
/// </summary>
/// <param name="isToBeSaved">Whether all that a saved step needs is to be computed at once, while the model's code still
/// works.</param>
internal sealed class Draft(bool isToBeSaved)
{
    private static readonly Ending Open = new(BranchEnd.Cancelled, "it was still being followed when the run was saved.");

    private readonly List<List<BranchStep>> sides = [];
    private Curve? curve;

    /// <summary>How many steps there are.</summary>
    public int Count { get; private set; }

    /// <summary>Takes the steps of one direction: first that along the tangent, then the other.</summary>
    public List<BranchStep> Take(Curve along, IEnumerable<BranchStep> steps)
    {
        var side = new List<BranchStep>();
        lock (sides)
        {
            curve ??= along;
            sides.Add(side);
        }
        try
        {
            foreach (var step in steps)
            {
                if (isToBeSaved)
                    foreach (var solution in step.SpecialPoints.Select(point => point.Solution).Append(step.Solution))
                        _ = (solution.Max, solution.Spectrum);
                lock (sides)
                {
                    side.Add(step);
                    Count++;
                }
            }
        }
        catch (Exception fault) when (side.Count > 0 && !fault.IsFailure() && fault.IsAccident())
        {
            lock (sides)
                side[^1] = side[^1] with { End = new(BranchEnd.Failed, Failures.Describe(fault)) };
        }
        return [.. side];
    }

    /// <summary>The branch so far, with ends that say so. Null if it has no step.</summary>
    public BranchData? Snapshot()
    {
        lock (sides)
        {
            var behind = sides.Count > 1 ? sides[1].Skip(1).Reverse() : [];
            return Count == 0 ? null : BranchAssembly.Bare(curve!, Open, [.. behind, .. sides[0]], Open);
        }
    }
}
