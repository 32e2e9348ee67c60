namespace ContinuationKit;

/// <summary>A branch that a study tried to follow, or why there is none. One failure must not end the study.</summary>
internal sealed record BranchOutcome(Branch? Branch, string? Failure)
{
    /// <summary>What there is to say if the branch is not kept.</summary>
    public IReadOnlyList<string> Warnings => Branch?.Warnings ?? [Failure!];

    public static BranchOutcome Of(Func<Branch> follow)
    {
        try
        {
            return new(follow(), null);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return new(null, fault.Message);
        }
    }
}
