namespace ContinuationKit;

/// <summary>
/// The inverse u of Weibull's shape as a function of y = ln(1 + cv²): the root of g(u) = ln Γ(1 + 2u) − 2 ln Γ(1 + u) = y.
/// </summary>
internal static class WeibullShape
{
    // From its start Newton's method is at rounding after five steps, for any y.
    private const int Steps = 7;

    private static readonly Expr U = Expr.Symbol(Op.Parameter, "u", 0);
    private static readonly Expr Spread = Terms.LogGamma(1 + 2 * U) - 2 * Terms.LogGamma(1 + U), Slope = Spread.Derivative(U);
    private static readonly Tape SpreadAndSlope = new([Spread, Slope]);
    private static readonly OpaqueFunction Root = AtRoot(U, 0);

    public static Expr Inverse(Expr y) => y.IsConstant ? Solve(y.Value) : Root.Of(y);

    // Each derivative by y is a formula in u again, as d/dy = (1/g′) d/du.
    private static OpaqueFunction AtRoot(Expr formula, int order)
    {
        var tape = new Tape([formula]);
        return new("weibull_inverse_shape", 1, default(Fingerprint).With((ulong)order),
            y => tape.Evaluate([], [], [Solve(y[0])], 0)[0], _ => AtRoot(formula.Derivative(U) / Slope, order + 1));
    }

    // g is convex, and is π²u²/6 for a small u and u ln 4 for a large one.
    private static double Solve(double y)
    {
        double u = Math.Sqrt(6 * y) / Math.PI + y / Math.Log(4);
        for (int step = 0; step < Steps; step++)
        {
            double[] g = SpreadAndSlope.Evaluate([], [], [u], 0);
            u -= (g[0] - y) / g[1];
        }
        return u;
    }
}
