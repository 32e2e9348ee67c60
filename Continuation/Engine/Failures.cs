namespace ContinuationKit;

/// <summary>Tells the exceptions that only end one attempt at a step or a branch from faults of the program.</summary>
internal static class Failures
{
    public static bool IsFailure(this Exception fault) => fault is ObstacleException or InputException or ComputationException;
}
