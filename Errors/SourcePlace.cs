namespace ContinuationKit;

/// <summary>A place in a text, counted from 1.</summary>
internal sealed record SourcePlace(string File, int Line, int Column)
{
    public override string ToString() => $"{File}:{Line}:{Column}";
}
