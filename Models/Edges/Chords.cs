namespace ContinuationKit;

/// <summary>
/// g(u)/uⁿ for a function with a zero of order n at 0, such as (e^u − 1)/u or sin(u)/u. Near 0 the quotient is 0/0 and each
/// derivative loses more digits, so there it is summed as a series.
/// </summary>
internal static class Chords
{
    // Outside, the quotient's derivative of order k loses a factor of 3^k at most. It is no round number, so that no
    // equilibrium lies on the seam, which would pass for a kink.
    private const double Radius = 0.3517;

    // Every g has a radius of convergence of 1 or more, so these terms leave no error in the first dozen derivatives.
    private const int Length = 80;

    // A term below this part of the sum ends it. The terms rise at first, if at all, and then fall geometrically.
    private const double Negligible = 1e-18;

    // The index of a chord's node has three digits in this base: g, n, and the order of the derivative.
    private const int Base = 64;

    // The Maclaurin series of each g. Two threads may both compute one, which is harmless.
    private static readonly double[]?[] Series = new double[Base][];

    /// <summary>The order of the zero that a node's function has at 0, or 0 if it has none.</summary>
    public static int OrderOfZero(Op op, int index) => op switch
    {
        Op.Sin or Op.Tan or Op.Asin or Op.Atan or Op.Sinh or Op.Tanh or Op.Erf or Op.Log1p => 1,
        Op.ExpRemainder => index,
        _ => 0,
    };

    /// <summary>g(u)/uⁿ for every u, given the node g(u).</summary>
    public static Expr Of(Expr g)
    {
        var (u, n) = (g.Operands[0], OrderOfZero(g.Op, g.Index));
        return Simplify.Switch(u * u - Radius * Radius, g / Terms.Pow(u, n), Simplify.Apply(Op.Chord, [u], (int)g.Op + Base * n));
    }

    public static int Differentiated(int index) => index + Base * Base;

    /// <summary>The sum of the series; 0 well outside its part of the line, where it is the dead side of a switch.</summary>
    public static double Value(int index, double u)
    {
        if (Math.Abs(u) > 1.01 * Radius)
            return 0;
        var (g, n, order) = (index % Base, index / Base % Base, index / (Base * Base));

        // From the n-th term on, all remainders of the exponential have the series of the first.
        double[] c = Series[g] ??= TaylorCoefficients.Of((Op)g, 1, 0, Length);

        // Σ c_(k+n) k!/(k − order)! u^(k − order).
        double sum = 0, factor = 1;
        for (int k = 2; k <= order; k++)
            factor *= k;
        for (int k = order; k + n < c.Length; k++)
        {
            double term = c[k + n] * factor;
            sum += term;
            if (c[k + n] != 0 && Math.Abs(term) <= Negligible * Math.Abs(sum))
                break;
            factor *= u * (k + 1) / (k + 1 - order);
        }
        return sum;
    }
}
