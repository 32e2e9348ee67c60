namespace ContinuationKit;

/// <summary>Rewrites populations as states and memory terms.</summary>
internal static class McKendrick
{
    public static ModelDefinition Eliminate(ModelDefinition definition) => throw new NotImplementedException();
}
