namespace ContinuationKit;

internal static class HomoclinicCurve
{
    public static Curve Near(Orbit loop, ParameterRange[] ranges, ContinuationOptions options) =>
        new OrbitProblem(loop, ranges, options, BranchKind.FixedPeriod);
}
