namespace ContinuationKit;

/// <summary>A curve's reason for giving up on a step. If shorter steps fail too, it is the branch's ending.</summary>
internal sealed class ObstacleException(Ending ending) : Exception(ending.Message)
{
    public Ending Ending => ending;
}

/// <summary>
/// Sorts exceptions. A failure only ends one attempt at a step or a branch. An accident is a fault in the model's own code or in
/// this program, which a study outlives. What a rule or an observer of the caller's throws is meant for the caller.
/// </summary>
internal static class Failures
{
    private const string CallersOwn = nameof(CallersOwn);

    public static bool IsFailure(this Exception fault) => fault is ObstacleException or InputException or ComputationException;

    /// <summary>
    /// The work of a public call. An obstacle that ends no branch, as at its very start, becomes an exception that the caller can
    /// name.
    /// </summary>
    public static T ForCaller<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ObstacleException obstacle)
        {
            throw new ComputationException(obstacle.Message);
        }
    }

    /// <summary>The result of a trial, or the default if it leaves the model's domain.</summary>
    public static T? Attempt<T>(Func<T?> trial)
    {
        try
        {
            return trial();
        }
        catch (Exception fault) when (fault is ObstacleException or InputException)
        {
            return default;
        }
    }

    /// <summary>
    /// Whether an exception is no request to stop, and did not come from a rule or an observer of the caller's.
    /// </summary>
    public static bool IsAccident(this Exception fault) =>
        fault is not OperationCanceledException && !fault.Data.Contains(CallersOwn);

    /// <summary>What went wrong, as a sentence.</summary>
    public static string Describe(Exception accident) => accident is OutOfMemoryException
        ? "the memory was full."
        : $"the model's code, or a fault in this program, threw {accident.GetType().Name}: {accident.Message.TrimEnd('.')}.";

    /// <summary>Calls a rule or an observer of the caller's. What that throws is marked as no accident.</summary>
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
}
