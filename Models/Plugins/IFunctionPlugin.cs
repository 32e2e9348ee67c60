namespace ContinuationKit;

/// <summary>A function of C# code that model text may call.</summary>
public interface IFunctionPlugin
{
    /// <summary>The function, with its name. A catalog asks for it once.</summary>
    OpaqueFunction Definition { get; }
}
