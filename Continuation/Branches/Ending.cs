namespace ContinuationKit;

/// <summary>Why a branch stops where it does.</summary>
public enum BranchEnd
{
    /// <summary>A parameter reached its limit.</summary>
    Range,

    /// <summary>It came back to its first point.</summary>
    ClosedLoop,

    /// <summary>The orbits are born at an equilibrium, or shrink to one.</summary>
    HopfPoint,

    /// <summary>It begins or ends at a bifurcation of another branch, past which it would retrace itself or not exist.</summary>
    Bifurcation,

    /// <summary>The period grows without bound, or a curve in two parameters runs into a homoclinic curve.</summary>
    Homoclinic,

    /// <summary>A nonnegative state would turn negative, or a kernel's argument would leave its range.</summary>
    Bound,

    /// <summary>A delay that depends on the state would turn negative.</summary>
    NegativeDelay,

    /// <summary>The solution or its frequency grows without bound, or a rotation slows to a stop.</summary>
    Unbounded,

    /// <summary><see cref="ContinuationOptions.StopWhen"/> held, or no more steps were asked for.</summary>
    Stopped,

    /// <summary>It has <see cref="ContinuationOptions.MaxPoints"/> points.</summary>
    PointLimit,

    /// <summary>
    /// The tolerance needs more than <see cref="ContinuationOptions.MaxMeshPoints"/>, or an orbit needs too much memory.
    /// </summary>
    MeshLimit,

    /// <summary>No further step succeeds, as where Newton's method fails. The message gives the cause.</summary>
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
    /// <summary>Whether a part of the branch that lies inside the range is missing, since it was not followed.</summary>
    public bool IsPremature => Reason is BranchEnd.NoConvergence || IsCutShort;

    /// <summary>Whether another run, with more room or better luck, would get further.</summary>
    internal bool IsCutShort => Reason is BranchEnd.PointLimit or BranchEnd.MeshLimit or BranchEnd.Cancelled or BranchEnd.Failed;
}
