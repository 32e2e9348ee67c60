namespace ContinuationKit;

/// <summary>A point of a curve with its unit tangent, both in the layout of <see cref="Curve"/>.</summary>
internal sealed record Node(Curve Curve, double[] U, double[] Tangent, Solution Solution)
{
    /// <summary>
    /// The equations are singular here, as at a branch point: the tangent was given, and test functions mean nothing.
    /// </summary>
    public bool IsSingular { get; init; }

    /// <summary>It lies on the cubic between two close nodes, and was not solved for: it need or could not be.</summary>
    public bool IsInterpolated { get; init; }

    /// <summary>The roots or multipliers that its curve does not hold on the boundary. Null if their count is unknown.</summary>
    public Spectrum? Watched => Solution.Spectrum is { IsKnown: true } spectrum ? spectrum.Unheld() : null;

    /// <summary>The sign of the slope of the one varied parameter. 0 if that is noise, or if two are varied.</summary>
    public int Sense => Curve.Ranges.Length == 1 && Math.Abs(Slope(0)) > Curve.Vertical ? Math.Sign(Slope(0)) : 0;

    /// <summary>The value of the j-th varied parameter.</summary>
    public double Parameter(int j) => U[Curve.Slot(j)];

    /// <summary>Its rate of change along the curve, in units of its scale: between −1 and 1.</summary>
    public double Slope(int j) => Tangent[Curve.Slot(j)] * Math.Sqrt(Curve.Weights[Curve.Slot(j)]);

    /// <summary>How fast the varied parameters together move along the curve, in their scales.</summary>
    public double Pace => double.Hypot(Slope(0), Curve.Ranges.Length > 1 ? Slope(1) : 0);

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
