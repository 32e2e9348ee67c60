namespace ContinuationKit;

/// <summary>What was found at a node: any of a special point, the end of the branch, and a doubt.</summary>
internal sealed record Finding(SpecialPoint? Point, Ending? End = null, Doubt? Doubt = null);

/// <summary>A node of a branch with all that was found there.</summary>
internal sealed record Visit(Node Node, params IReadOnlyList<Finding> Findings)
{
    public bool Ends => Findings.Any(finding => finding.End is not null);

    public bool IsFold => Findings.Any(finding => finding.Point?.Type == PointType.Fold);

    /// <summary>
    /// The solution as the branch keeps it: that of a special point here, a bifurcation first. A point at which the branch
    /// ends on another holds that branch's solution, and is passed over.
    /// </summary>
    public Solution Solution
    {
        get
        {
            Solution? own = null;
            foreach (var (point, _, _) in Findings)
                if (point?.Solution.Model == Node.Solution.Model && point.Solution.GetType() == Node.Solution.GetType())
                {
                    if (point.IsBifurcation)
                        return point.Solution;
                    own ??= point.Solution;
                }
            return own ?? Node.Solution;
        }
    }
}

/// <summary>A test function that has opposite signs at the two ends of a step, and the naming of its zero.</summary>
/// <param name="Test">Continuous along the step.</param>
/// <param name="Name">Says what the located zero is; null if it is nothing, such as a pole.</param>
internal sealed record Crossing(Func<Node, double> Test, Func<Node, Finding?> Name)
{
    /// <summary>The equations are singular at the zero, so it is closed in on from both sides and then interpolated.</summary>
    public bool IsSingular { get; init; }
}

/// <summary>A located node at which a root or multiplier is on the boundary of stability, for its curve to name.</summary>
/// <param name="Node">Its solution is examined, and has the critical values marked.</param>
/// <param name="Value">On the boundary: exactly real, or else the upper one of a pair.</param>
/// <param name="Multiplicity">How many equal real values, or equal pairs, are there.</param>
/// <param name="Blur">How far along the curve the true point may be.</param>
internal sealed record Passage(Node Node, Complex Value, int Multiplicity, double Blur)
{
    /// <summary>The one varied parameter turns back here.</summary>
    public bool Turns { get; init; }

    /// <summary>The value goes back to the side from which it came, as on the side of a pitchfork.</summary>
    public bool Touches { get; init; }
}
