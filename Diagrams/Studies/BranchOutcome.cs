namespace ContinuationKit;

/// <summary>A branch that a study tried to follow, or why there is none. One failure must not end the study.</summary>
/// <param name="Branch">Null if it could not be started.</param>
/// <param name="Doubts">What there is to say if the branch is not kept.</param>
internal sealed record BranchOutcome(Branch? Branch, IReadOnlyList<Doubt> Doubts)
{
    /// <summary>Follows a branch from a solution. What is missing if that fails is named, as in "the curve from F1".</summary>
    public static BranchOutcome Of(Func<Branch> follow, string what, Solution start, ParameterRange[] ranges)
    {
        try
        {
            var branch = follow();
            return new(branch, branch.Doubts);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return new(null, [Missing(what, start, ranges, fault)]);
        }
    }

    public static Doubt Missing(string what, Solution start, ParameterRange[] ranges, Exception cause) =>
        new(DoubtKind.NotFollowed, $"{what} at {start.Where(ranges)} is missing: {cause.Message}", start.Place(ranges));
}
