namespace ContinuationKit;

/// <summary>Why a branch stops where it does.</summary>
public enum BranchEnd
{
    /// <summary>A parameter reached its limit.</summary>
    Range,

    /// <summary>It came back to its first point.</summary>
    ClosedLoop,

    /// <summary>The orbits shrink to an equilibrium.</summary>
    HopfPoint,

    /// <summary>It begins or ends at a bifurcation of another branch, past which it would retrace itself or not exist.</summary>
    Bifurcation,

    /// <summary>The period grows without bound.</summary>
    Homoclinic,

    /// <summary>A nonnegative state would turn negative, or a kernel's argument would leave its range.</summary>
    Bound,

    /// <summary>A delay that depends on the state would turn negative.</summary>
    NegativeDelay,

    /// <summary>The solution grows without bound.</summary>
    Unbounded,

    /// <summary>The user's stopping rule held.</summary>
    Stopped,

    /// <summary>It has <see cref="ContinuationOptions.MaxPoints"/> points.</summary>
    PointLimit,

    /// <summary>The tolerance needs more than <see cref="ContinuationOptions.MaxMeshPoints"/>.</summary>
    MeshLimit,

    /// <summary>Newton's method fails even for the shortest step.</summary>
    NoConvergence,

    /// <summary>The run was cancelled.</summary>
    Cancelled,

    /// <summary>In a diagram or a chart: the model's own code threw an exception, or the memory was full.</summary>
    Failed,
}

/// <summary>One end of a branch.</summary>
/// <param name="Reason">Why it stops.</param>
/// <param name="Message">The particulars, if there are any.</param>
public sealed record Ending(BranchEnd Reason, string? Message = null)
{
    /// <summary>Whether the branch goes on in truth, inside the range, and the program did not follow it.</summary>
    public bool IsPremature => Reason is BranchEnd.NoConvergence || IsCutShort;

    /// <summary>Whether another run, with more room or better luck, would get further.</summary>
    internal bool IsCutShort => Reason is BranchEnd.PointLimit or BranchEnd.MeshLimit or BranchEnd.Cancelled or BranchEnd.Failed;
}
