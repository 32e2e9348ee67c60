using MathNet.Numerics;
using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The value and the partial derivatives of each kind of node.</summary>
internal static class Primitives
{
    /// <summary>The value of a node with one operand (b is then ignored) or two.</summary>
    public static double Apply(Op op, int index, double a, double b) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Power => Math.Pow(a, b),
        Op.Atan2 => Math.Atan2(a, b),
        Op.Negate => -a,
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Floor => Math.Floor(a),
        Op.Share => a / (a + b),
        Op.ExpRemainder => index == 1 ? ExpM1(a) : ExpRemainder(index, a),
        Op.Log1p => Log1p(a),
        Op.Softplus => Math.Max(a, 0) + Log1p(Math.Exp(-Math.Abs(a))),
        Op.SechSquared => SechSquared(a),
        Op.Chord => Chords.Value(index, a),
        _ => Special(op, index, a),
    };

    /// <summary>∂node/∂(operand i). A switch has no such factor: it chooses between its operands' derivatives.</summary>
    public static Expr Partial(Expr node, int i)
    {
        Expr a = node.Operands[0], b = node.Operands[^1];
        return node.Op switch
        {
            Op.Add => 1,
            Op.Subtract => i == 0 ? 1 : -1,
            Op.Multiply => i == 0 ? b : a,
            Op.Divide => i == 0 ? 1 / b : -node / b,
            Op.Power => i == 0 ? PowerSlope(a, b) : node * Simplify.Switch(a, Log(a), 0),
            Op.Atan2 => (i == 0 ? b : -a) / (a * a + b * b),
            Op.Negate => -1,
            Op.Exp => node,
            Op.Log => 1 / a,
            Op.Sqrt => 0.5 / node,
            Op.Sin => Cos(a),
            Op.Cos => -Sin(a),
            Op.Tan => 1 + node * node,
            Op.Asin => 1 / Sqrt((1 - a) * (1 + a)),
            Op.Acos => -1 / Sqrt((1 - a) * (1 + a)),
            Op.Atan => 1 / (1 + a * a),
            Op.Sinh => Cosh(a),
            Op.Cosh => Sinh(a),
            Op.Tanh => Simplify.Apply(Op.SechSquared, [a]),
            Op.Erf => 2 / Math.Sqrt(Math.PI) * Exp(-(a * a)),
            Op.Erfc => -2 / Math.Sqrt(Math.PI) * Exp(-(a * a)),
            Op.LogGamma => Simplify.Apply(Op.Polygamma, [a]),
            Op.Polygamma => Simplify.Apply(Op.Polygamma, [a], node.Index + 1),
            Op.Floor => 0,
            Op.Share => (i == 0 ? Simplify.Apply(Op.Share, [b, a]) : -node) / (a + b),
            Op.ExpRemainder => node.Index == 1 ? Exp(a) : Simplify.Apply(Op.ExpRemainder, [a], node.Index - 1),
            Op.Log1p => 1 / (1 + a),
            Op.Softplus => Simplify.Apply(Op.Share, [Exp(a), 1]),
            Op.SechSquared => -2 * node * Tanh(a),
            Op.Chord => Simplify.Apply(Op.Chord, [a], Chords.Differentiated(node.Index)),
            Op.Call => Expr.Node(Op.Call, node.Operands, payload: ((OpaqueFunction)node.Payload!).Partial(i)),
            _ => throw new InvalidOperationException($"{node.Op} has no partial derivative."),
        };
    }

    /// <summary>
    /// Whether a node is a root or a logarithm of a 0 that may move, given its operands' values and whether the first has a
    /// constant series. A cut series cannot show what that does: up to the first order ε² is constant, and √(ε²) seems so.
    /// </summary>
    public static bool IsAtBranchPoint(Expr node, double a, double b, bool seemsConstant) =>
        a == 0 && (node.Op is Op.Sqrt or Op.Log || node.Op == Op.Power && !(b >= 0 && double.IsInteger(b)))
            && !(seemsConstant && node.Operands[0].Op is <= Op.Lag or Op.Switch);

    // u⁰ is constant, so its slope at u = 0 is 0, and not 0 × ∞. The second derivative of x^a meets this at a = 1.
    private static Expr PowerSlope(Expr u, Expr power)
    {
        var slope = power * Pow(u, power - 1);
        return power.IsConstant ? slope : Simplify.Switch(u * u + power * power, slope, 0);
    }

    private static double ExpRemainder(int omitted, double u)
    {
        double term = 1, head = 0;
        for (int k = 1; k <= omitted; k++)
            (head, term) = (head + term, term * u / k);

        // From here on the difference loses a few bits at most. Nearer to 0, each term is below half of the last.
        if (!(Math.Abs(u) < omitted / 2.0))
            return Math.Exp(u) - head;
        double tail = 0;
        for (int k = omitted + 1; tail + term != tail; k++)
            (tail, term) = (tail + term, term * (u / k));
        return tail;
    }

    // ln(w)/(w − 1) varies slowly, so the rounding of w does it no harm, here and in the next. The framework's functions of these
    // names cancel. Beyond a factor of 2 from 1, w − 1 does not.
    private static double ExpM1(double u)
    {
        double w = Math.Exp(u);
        return w is not (> 0.5 and < 2) ? w - 1 : w == 1 ? u : (w - 1) * (u / Math.Log(w));
    }

    private static double Log1p(double u)
    {
        double w = 1 + u;
        return w == 1 || double.IsPositiveInfinity(u) ? u : Math.Log(w) * (u / (w - 1));
    }

    private static double SechSquared(double u)
    {
        double decay = Math.Exp(-2 * Math.Abs(u));
        return 4 * decay / ((1 + decay) * (1 + decay));
    }

    // Apart, so that MathNet is loaded only by the models that need it.
    private static double Special(Op op, int index, double a) => op switch
    {
        Op.Erf => SpecialFunctions.Erf(a),
        Op.Erfc => SpecialFunctions.Erfc(a),
        Op.LogGamma => LogGamma(a),
        Op.Polygamma => Polygamma(index, a),
        _ => throw new InvalidOperationException($"{op} has no value of its own."),
    };

    // ln|Γ(x)|, as in C. Left of 0 by the reflection Γ(x) Γ(1 − x) = π / sin πx.
    private static double LogGamma(double x) => x < 0
        ? Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - SpecialFunctions.GammaLn(1 - x)
        : SpecialFunctions.GammaLn(x);

    // ψ⁽ⁿ⁾(x) = (−1)ⁿ⁺¹ n! Σ (x + k)^−(n+1), with the tail by Euler and Maclaurin.
    private static double Polygamma(int order, double x)
    {
        if (order == 0)
            return SpecialFunctions.DiGamma(x);

        // The terms with x + k < 0 are, but for their sign, those of 1 − f that 1 − x lacks.
        if (x < 0 && x - Math.Floor(x) is > 0 and var f)
            return Polygamma(order, f) + (order % 2 == 0 ? -1 : 1) * (Polygamma(order, 1 - f) - Polygamma(order, 1 - x));
        if (!(x > 0))
            return double.NaN;
        double s = order + 1, sum = 0;
        for (; x < 30 + 2 * s; x++)
            sum += Math.Pow(x, -s);
        double term = s * Math.Pow(x, -s - 1);
        sum += Math.Pow(x, 1 - s) / (s - 1) + Math.Pow(x, -s) / 2;
        foreach (double bernoulli in (ReadOnlySpan<double>)[1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600, 1.0 / 47900160])
        {
            sum += bernoulli * term;
            term *= (s + 1) * (s + 2) / (x * x);
            s += 2;
        }
        return (order % 2 == 0 ? -1 : 1) * SpecialFunctions.Factorial(order) * sum;
    }
}
