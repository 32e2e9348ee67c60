namespace ContinuationKit;

/// <summary>A computation that gave no result at all. One that fails part of the way returns what it has, and says why.</summary>
public sealed class ComputationException : Exception
{
    /// <summary>A failure with its cause.</summary>
    public ComputationException(string message) : base(message) { }
}
