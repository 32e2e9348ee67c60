namespace ContinuationKit;

/// <summary>Why a simulation stops where it does.</summary>
public enum SimulationEnd
{
    /// <summary>It reached the time that was asked for.</summary>
    Completed,

    /// <summary>A state or its rate grows without bound.</summary>
    BlowUp,

    /// <summary>A delay that moves with the solution turns negative.</summary>
    NegativeDelay,

    /// <summary>The equations have no value beyond this time, as for the root of a negative number.</summary>
    Undefined,

    /// <summary>A switch is thrown back and forth without end, and no motion along it was found.</summary>
    Chattering,

    /// <summary>No step, however short, could be solved to the tolerance.</summary>
    NoConvergence,

    /// <summary><see cref="SimulationOptions.MaxSteps"/> was reached.</summary>
    StepLimit,

    /// <summary>It was cancelled.</summary>
    Cancelled,
}
