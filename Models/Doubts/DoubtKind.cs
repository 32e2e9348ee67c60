namespace ContinuationKit;

/// <summary>What a <see cref="Doubt"/> leaves uncertain or missing.</summary>
public enum DoubtKind
{
    /// <summary>None of the kinds below. The warnings of a run that was saved by version 0.1.0 have this kind.</summary>
    Other,

    /// <summary>The count of unstable roots or multipliers is not known.</summary>
    UnknownStability,

    /// <summary>That count changes, or a branch turns, and no bifurcation could be located there.</summary>
    UnexplainedChange,

    /// <summary>A special point, or a solution that was asked for, could not be solved for.</summary>
    NotLocated,

    /// <summary>A number is less accurate than the tolerance, or could not be computed.</summary>
    Inaccurate,

    /// <summary>A branch, a curve or a simulation stops before its natural end.</summary>
    Unfinished,

    /// <summary>A branch, a curve or a series is missing, since it could not be started or lies past a limit.</summary>
    NotFollowed,

    /// <summary>A point is degenerate, as under a symmetry, so more may branch off there than was followed.</summary>
    Degenerate,

    /// <summary>The equations have a kink or a jump at the solution.</summary>
    NotSmooth,

    /// <summary>The model's text or a kernel's table could mean something else. The message says how it was read.</summary>
    Ambiguous,

    /// <summary>The model's own code threw an exception, or the memory was full, and a part of the result is missing.</summary>
    Failed,
}
