namespace ContinuationKit.Tests;

/// <summary>Tests that take several seconds. A plain "dotnet test" leaves them out, and CI runs them apart.</summary>
internal static class Slow
{
    public const string Category = "Slow";
}
