namespace ContinuationKit;

/// <summary>A point of a curve with its unit tangent, both in the layout of <see cref="Curve"/>.</summary>
internal sealed record Node(Curve Curve, double[] U, double[] Tangent, Solution Solution)
{
    /// <summary>
    /// The equations are singular here, as at a branch point: the tangent was given, and test functions mean nothing.
    /// </summary>
    public bool IsSingular { get; init; }

    /// <summary>The value of the j-th varied parameter.</summary>
    public double Parameter(int j) => U[Curve.Slot(j)];

    /// <summary>Its rate of change along the curve, in units of its scale: between −1 and 1.</summary>
    public double Slope(int j) => Tangent[Curve.Slot(j)] * Math.Sqrt(Curve.Weights[Curve.Slot(j)]);

    public Node Reversed() => this with { Tangent = Vectors.Times(-1, Tangent) };

    /// <summary>This node for the direction +1, and its reverse for −1.</summary>
    public Node Heading(int direction) => direction switch
    {
        1 => this,
        -1 => Reversed(),
        _ => throw new InputException($"the direction must be +1 or -1, not {((double)direction).Show()}."),
    };

    /// <summary>The same point in the layout and the inner product of another setting of the curve.</summary>
    public Node On(Curve other)
    {
        if (ReferenceEquals(other, Curve))
            return this;
        double[] u = other.Import(Curve, U);
        return this with { Curve = other, U = u, Tangent = other.Unit(other.Import(Curve, U, Tangent, u)) };
    }
}

/// <summary>A test function that has opposite signs at the two ends of a step, and the naming of its zero.</summary>
/// <param name="Test">Continuous along the step.</param>
/// <param name="Name">Says what the located zero is; null if it is nothing, such as a neutral saddle.</param>
internal sealed record Crossing(Func<Node, double> Test, Func<Node, Finding?> Name)
{
    /// <summary>The equations are singular at the zero, so it is closed in on from both sides and then interpolated.</summary>
    public bool IsSingular { get; init; }
}

/// <summary>What was found at a node: any of a special point, the end of the branch, and a warning.</summary>
internal sealed record Finding(SpecialPoint? Point, Ending? End = null, string? Warning = null);

/// <summary>A curve's reason for giving up on a step. If shorter steps fail too, it is the branch's ending.</summary>
internal sealed class ObstacleException(Ending ending) : Exception(ending.Message)
{
    public Ending Ending => ending;
}
