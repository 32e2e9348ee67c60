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

    // Terms that stay below this part of the first two are left off.
    private const double Negligible = 1e-18;

    // The index of a chord's node has three digits in this base: g, n, and the order of the derivative.
    private const int Base = 64;

    // By the index. A table is replaced and never written to, so threads need no lock, and an entry that is lost is made again.
    private static Dictionary<int, double[]> Polynomials { get; set; } = [];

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
        var polynomials = Polynomials;
        if (!polynomials.TryGetValue(index, out double[]? c))
            Polynomials = new(polynomials) { [index] = c = Polynomial(index) };
        double sum = 0;
        for (int k = c.Length - 1; k >= 0; k--)
            sum = sum * u + c[k];
        return sum;
    }

    private static double[] Polynomial(int index)
    {
        var (g, n, order) = ((Op)(index % Base), index / Base % Base, index / (Base * Base));
        double[] c = TaylorCoefficients.Of(g, n, 0, n + order + Length)[n..];
        for (int k = 0; k < order; k++)
            c = Taylor.Derivative(c);
        int count = c.Length;
        while (Math.Abs(c[count - 1]) * Math.Pow(Radius, count - 1) < Negligible * (Math.Abs(c[0]) + Math.Abs(c[1])))
            count--;
        return c[..count];
    }
}
