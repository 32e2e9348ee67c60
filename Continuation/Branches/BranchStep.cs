namespace ContinuationKit;

/// <summary>One point of a branch that is followed step by step, as <see cref="Equilibrium.Follow"/> does.</summary>
public sealed record BranchStep
{
    internal BranchStep(Solution solution) => Solution = solution;

    /// <summary>The solution.</summary>
    public Solution Solution { get; internal init; }

    /// <summary>The special points that lie exactly here; none at an ordinary step.</summary>
    public IReadOnlyList<SpecialPoint> SpecialPoints { get; internal init; } = [];

    /// <summary>What was uncertain since the step before.</summary>
    public IReadOnlyList<Doubt> Doubts { get; internal init; } = [];

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>Why the branch stops here. Null except at the last step.</summary>
    public Ending? End { get; internal init; }

    /// <summary>On a curve in two parameters, the node that it was made of, for the search of turns.</summary>
    internal Node? Node { get; init; }

    /// <summary>The node at which its sequence began, and its number in that.</summary>
    internal (Node Start, int Index)? Place { get; init; }

    /// <summary>Whether it was reached from the step that now follows it.</summary>
    internal bool IsReversed { get; init; }

    /// <summary>The same step, passed the other way.</summary>
    internal BranchStep Reversed() => this with { Node = Node?.Reversed(), IsReversed = !IsReversed };
}
