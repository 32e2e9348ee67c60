namespace ContinuationKit;

/// <summary>
/// Branch points of orbits: where a multiplier is 1 on a <see cref="Sheet"/>, such as that of the cycles without some species.
/// </summary>
internal sealed class OrbitBranchCurve(int multiplicity, Curve sheet, double[][] plane, Solution? neighbour)
    : RealMultiplierCurve(1, sheet, plane, neighbour)
{
    // Multipliers that are this near to 1 on both sides of the curve, as a part of how far they move, are equal by a symmetry.
    private const double Equal = 1e-3;

    public override BranchKind Kind => BranchKind.OrbitBranchCurve;

    protected override int Multiplicity => multiplicity;

    /// <summary>Null if no smooth sheet passes through the orbit, as at a fold.</summary>
    public static OrbitBranchCurve? Near(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var surface = OrbitProblem.Near(orbit, ranges, options);
        if (Sheet.Through(surface, surface.Pack(orbit)) is not var (sheet, beside))
            return null;
        var values = beside.Spectrum.Values;
        var critical = beside.Spectrum.Nearest(1) is >= 0 and var k ? values[k] : 1;
        int equal = values.Count(mu => (mu - critical).Magnitude <= Equal * (critical - 1).Magnitude);
        return new(Math.Max(1, equal), sheet, sheet.Plane, null);
    }

    public override Solution Describe(double[] u, Solution? neighbour) => ((Sheet)Surface).IsTorn(u)
        ? throw new ComputationException("the two branches of orbits seem to cross no longer. The rest of it is missing.")
        : base.Describe(u, neighbour);

    protected override bool IsFoldFlip(Node node) => false;

    // The product does not change sign with an even number of multipliers, but their mean does.
    protected override double Condition(double[] u) => multiplicity == 1
        ? Determinant(u)
        : Nearby(u).Spectrum.Values.OrderBy(mu => (mu - 1).Magnitude).Take(multiplicity).Select(mu => mu.Real - 1)
            .DefaultIfEmpty(double.NaN).Average();

    protected override CutCurve On(Curve surface, double[][] plane, Solution? neighbour) =>
        new OrbitBranchCurve(multiplicity, surface, plane, neighbour);
}
