namespace ContinuationKit;

/// <summary>
/// The steps of a branch that a study is following, as they come, so that another thread can save them. With a draft, a fault in
/// the model's own code ends one direction of the branch, and is not thrown.
/// </summary>
/// <param name="isToBeSaved">Whether all that a saved step needs is to be computed at once, while the model's code still
/// works.</param>
internal sealed class Draft(bool isToBeSaved)
{
    private const string CallersOwn = nameof(CallersOwn);

    private static readonly Ending Open = new(BranchEnd.Cancelled, "it was still being followed when the run was saved.");

    private readonly List<List<BranchStep>> sides = [];
    private Curve? curve;

    /// <summary>How many steps there are.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Whether an exception is no request to stop, and did not come from a rule or an observer of the caller's.
    /// </summary>
    public static bool IsAccident(Exception fault) => fault is not OperationCanceledException && !fault.Data.Contains(CallersOwn);

    /// <summary>What went wrong, as a sentence.</summary>
    public static string Describe(Exception accident) => accident is OutOfMemoryException
        ? "the memory was full."
        : $"the model's code, or a fault in this program, threw {accident.GetType().Name}: {accident.Message.TrimEnd('.')}.";

    /// <summary>Calls a rule or an observer of the caller's. What that throws is meant for the caller.</summary>
    public static T Calling<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception fault) when ((fault.Data[CallersOwn] = true) is false)
        {
            throw;
        }
    }

    /// <inheritdoc cref="Calling{T}"/>
    public static void Calling(Action call) => Calling(() =>
    {
        call();
        return true;
    });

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
        catch (Exception fault) when (side.Count > 0 && !fault.IsFailure() && IsAccident(fault))
        {
            lock (sides)
                side[^1] = side[^1] with { End = new(BranchEnd.Failed, Describe(fault)) };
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
