namespace ContinuationKit;

/// <summary>Where a curve in two parameters turns back in one of them. See <see cref="ContinuationOptions.Turns"/>.</summary>
public sealed class TurnPoint : SpecialPoint
{
    internal TurnPoint(BranchKind on, Solution solution, string parameter, bool isMaximum) : base(PointType.Turn, on, solution) =>
        (Parameter, IsMaximum) = (parameter, isMaximum);

    /// <summary>The name of the parameter that is at an extreme.</summary>
    public string Parameter { get; }

    /// <summary>The value of that parameter here.</summary>
    public double Value => Parameters[Parameter];

    /// <summary>True at a maximum of that parameter, and false at a minimum.</summary>
    public bool IsMaximum { get; }

    /// <summary>"a maximum of mu".</summary>
    internal string Phrase => $"a {(IsMaximum ? "maximum" : "minimum")} of {Parameter}";

    private protected override string Details => Phrase;
}
