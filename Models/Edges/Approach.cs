namespace ContinuationKit;

/// <summary>Every kind of node on <see cref="Germ"/>s, for one approach to a point. Null stands for outside the domain.</summary>
internal sealed class Approach
{
    // ln δ is no power of δ, but it is O(δ^−Slight) for any such number.
    private const double Slight = 1e-3;

    // The first exponential of a pole, e^(c/δ^p), is written δ^∓Flat: it then outweighs every true power that a formula holds.
    private const double Flat = 1e5;

    // Other such exponentials are powers of the first. Beyond this ratio they would pass for true powers, or blur them.
    private const double MostRatio = 1e3;

    // Beyond this argument the Taylor coefficients of the hyperbolic functions and their like leave the range of a double.
    private const double Far = 300, FarForErfc = 26;

    private Germ.Term? firstPole;

    /// <param name="node">Not a leaf.</param>
    /// <param name="operands">Its operands' germs.</param>
    /// <param name="plain">Its first operand at the point itself, in plain arithmetic.</param>
    public Germ? Apply(Expr node, Germ?[] operands, double plain)
    {
        if (node.Op == Op.Switch)
            return operands[0] switch
            {
                null => null,
                { Terms: [var lead, ..] } => operands[lead.Coefficient.IsPositive ? 1 : 2],
                var u => u.IsZero ? operands[2] : Germ.Unknown,
            };
        if (Array.IndexOf(operands, null) >= 0)
            return null;
        Germ a = operands[0]!, b = operands[^1]!;

        // exp(−1/x) at 0 has the value 0. The side on which it explodes instead is not the one that the formula means.
        if (node.Op == Op.Exp && double.IsInfinity(plain) && a.Terms is [{ Power: < 0 } pole, ..]
            && pole.Coefficient.IsPositive != plain > 0)
            return null;
        return node.Op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Negate => -1 * a,
            Op.Share => IsLarger(a, b) ? 1 - b / (a + b) : a / (a + b),
            Op.Power => Power(a, b),
            Op.Sqrt => Power(a, 0.5),
            Op.Exp => Exp(a),
            Op.Log => Log(a),
            Op.Log1p when !(a.Lead > 0) => Log(1 + a),
            Op.Atan2 => Angle(a, b),
            Op.Call => Call((OpaqueFunction)node.Payload!, operands!),
            Op.Floor => a.Converges && (a.Vanishing.IsZero || !double.IsInteger(a.Constant.Value))
                ? Math.Floor(a.Constant.Value)
                : Germ.Unknown,
            _ => Function(node.Op, node.Index, a),
        };
    }

    private static bool IsNegative(Germ a) => a.Terms is [{ Coefficient.IsNegative: true }, ..];

    private static bool IsLarger(Germ a, Germ b) => a.Terms is [var s, ..] && b.Terms is [var t, ..]
        && (s.Power == t.Power ? (s.Coefficient.Magnitude - t.Coefficient.Magnitude).IsPositive : s.Power < t.Power);

    private static bool IsRegular(Germ a) => a.Converges && a.Constant.IsDouble;

    private static Germ Regular(Op op, int index, Germ a)
    {
        if (IsRegular(a))
            return a.Compose(count => TaylorCoefficients.Of(op, index, a.Constant.Value, count));

        // A limit c too small for a double: f(c + d) = f(d) + c f′(d).
        return a.Converges && Math.Abs(a.Constant.Value) < 1
            ? Regular(op, index, a.Vanishing)
                + Germ.Monomial(a.Constant, 0) * a.Compose(n => Taylor.Derivative(TaylorCoefficients.Of(op, index, 0, n + 1)))
            : Germ.Unknown;
    }

    private Germ? Function(Op op, int index, Germ a)
    {
        if (a.Converges && Math.Abs(a.Constant.Value) < (op == Op.Erfc ? FarForErfc : Far) || a.Terms.IsEmpty)
            return Regular(op, index, a);
        double sign = IsNegative(a) ? -1 : 1;
        Germ Decay(double rate) => Exp(-rate * sign * a);
        return op switch
        {
            Op.Sinh => sign / 2 * (Decay(-1) - Decay(1)),
            Op.Cosh => 0.5 * (Decay(-1) + Decay(1)),
            Op.Tanh => sign * (1 - Decay(2)) / (1 + Decay(2)),
            Op.SechSquared => 4 * Decay(2) * (1 + Decay(2)).Pow(-2),
            Op.Softplus => Math.Max(sign, 0) * a + Regular(Op.Log1p, 0, Decay(1)),
            Op.ExpRemainder => TaylorCoefficients.Of(Op.Exp, 0, 0, index).Select((c, k) => c * a.Pow(k))
                .Aggregate(Exp(a), (rest, term) => rest - term),
            Op.Erfc when sign > 0 => Wide.ErfcTail.Select((c, k) => c * (2 * a * a).Pow(-k)).Aggregate((sum, term) => sum + term)
                * Exp(-1 * a * a) / (Math.Sqrt(Math.PI) * a),
            Op.Atan when a.Lead < Germ.SamePower => sign * Math.PI / 2 - Regular(op, 0, 1 / a),
            Op.Sin or Op.Cos when !a.Converges => Germ.Bound(0),
            _ => Regular(op, index, a),
        };
    }

    // a^b = a^b₀ e^((b − b₀) ln a).
    private Germ? Power(Germ a, Germ b)
    {
        if (!IsRegular(b))
            return Log(a) is { } whole ? Exp(b * whole) : null;
        double exponent = b.Constant.Value;
        if (IsNegative(a) && !double.IsInteger(exponent))
            return null;
        return b.Vanishing.IsZero || a.IsZero ? a.Pow(exponent)
            : Log(a) is { } log ? a.Pow(exponent) * Exp(b.Vanishing * log)
            : null;
    }

    private static Germ? Log(Germ a) =>
        IsNegative(a) ? null
        : a.Terms.IsEmpty || Math.Abs(a.Lead) > Flat / MostRatio / 2 ? Germ.Unknown
        : Math.Abs(a.Lead) > Germ.SamePower ? Germ.Bound(-Slight)
        : a.Constant.Log() + Regular(Op.Log, 0, a.Relative());

    private Germ Exp(Germ a)
    {
        Germ Finite() => Germ.Monomial(Wide.Exp(a.Constant.Value), 0) * Regular(Op.Exp, 0, a.Vanishing);
        if (a.Converges)
            return Finite();
        if (a.Terms is not [{ Power: < -Germ.SamePower } pole, .. var others])
            return Germ.Unknown;
        var first = firstPole ??= pole;
        double ratio = (pole.Coefficient / first.Coefficient.Magnitude).Value;
        if (Math.Abs(pole.Power - first.Power) > Germ.SamePower || Math.Abs(ratio) is > MostRatio or < 1 / MostRatio)
            return Germ.Unknown;
        if (a.Order > Germ.SamePower && others is not [{ Power: < -Germ.SamePower }, ..])
            return Germ.Monomial(1, -Flat * ratio) * Finite();

        // A weaker pole beside the leading one cannot undo half of its decay.
        return ratio < 0 ? Germ.Bound(-Flat * ratio / 2) : Germ.Unknown;
    }

    // The angle at the limit, and the turn from there.
    private static Germ Angle(Germ y, Germ x)
    {
        if (!IsRegular(x) || !IsRegular(y))
            return Germ.Unknown;
        double x0 = x.Constant.Value, y0 = y.Constant.Value;
        return Math.Atan2(y0, x0) + Regular(Op.Atan, 0, (x0 * y - y0 * x) / (x0 * x + y0 * y));
    }

    // To first order, since each further derivative may be a difference of differences.
    private static Germ Call(OpaqueFunction function, Germ[] u)
    {
        if (!Array.TrueForAll(u, IsRegular))
            return Germ.Unknown;
        double[] at = Array.ConvertAll(u, argument => argument.Constant.Value);
        Germ sum = function.Evaluate([.. at]);
        for (int i = 0; i < u.Length; i++)
            if (u[i].Vanishing is { IsZero: false } change)
                sum += function.Partial(i).Evaluate([.. at]) * change + Germ.Bound(2 * change.Lead);
        return sum;
    }
}
