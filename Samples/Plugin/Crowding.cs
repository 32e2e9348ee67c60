using ContinuationKit;

namespace SamplePlugin;

/// <summary>The function <c>crowding(u)</c> = log₂(1 + u), as C# code. The derivative may be left out.</summary>
public sealed class Crowding : IFunctionPlugin
{
    /// <inheritdoc/>
    public OpaqueFunction Definition { get; } = new("crowding", u => Math.Log2(1 + u),
        derivative: u => 1 / ((1 + u) * Math.Log(2)));
}
