namespace ContinuationKit;

/// <summary>What a line or a marker stands for, by which a style picks it. It changes nothing in the drawing.</summary>
/// <param name="Kind">Words between blanks, such as "orbit stable" or "hopf subcritical".</param>
internal sealed record Subject(string Kind)
{
    public static Subject None { get; } = new("");

    /// <summary>The numbers of the branches that it lies on, from 1.</summary>
    public IReadOnlyList<int> Branches { get; init; } = [];

    /// <summary>That of a special point, such as H1.</summary>
    public string? Label { get; init; }

    /// <summary>Which of <see cref="Scene.Layers"/> it belongs to, from 1.</summary>
    public int? Run { get; init; }

    /// <summary>Its place on the colour bar, from 0 to 1.</summary>
    public double? Tone { get; init; }

    /// <summary>Whether a style has hidden it so far. What is still hidden at its end leaves the scene.</summary>
    public bool IsHidden { get; init; }
}
