using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The integral of a death rate over age, as an expression: survival is its negative exponential.</summary>
internal sealed class Hazard
{
    /// <summary>A ratio of survivals is cut off at e to this power. It would overflow, and nobody is left alive there.</summary>
    public const double LargestLog = 650;

    private readonly SourcePlace? place;

    private Hazard(SourcePlace? place) => this.place = place;

    /// <summary>∫ μ from birth to the age, for a death rate in the age and the parameters.</summary>
    public static Expr Of(Expr death, SourcePlace? place) => new Hazard(place).Integral(death, 0, Age);

    private Expr Integral(Expr f, Expr low, Expr high) => f switch
    {
        _ when !f.Holds(Uses.Age) => f * (high - low),
        { Op: Op.Add or Op.Subtract or Op.Negate } =>
            Simplify.Apply(f.Op, Array.ConvertAll(f.Operands, term => Integral(term, low, high))),
        { Op: Op.Multiply, Operands: [var a, var b] } when !a.Holds(Uses.Age) => a * Integral(b, low, high),
        { Op: Op.Multiply or Op.Divide, Operands: [var a, var b] } when !b.Holds(Uses.Age) =>
            Simplify.Apply(f.Op, [Integral(a, low, high), b]),
        _ => AcrossSwitch(f, low, high) ?? Closed(f, low, high) ?? Numerical(f, low, high),
    };

    // The derivative of a numerical integral would miss a jump that moves.
    private Expr Numerical(Expr f, Expr low, Expr high)
    {
        foreach (var u in Graph.PostOrder([f]).Where(Graph.IsJump).Select(jump => jump.Operands[0]))
            if (u.Holds(Uses.Age) && u.Holds(Uses.Parameter))
                throw new InputException(place,
                    $"the death rate jumps at an age that '{u}' gives only implicitly. Write the condition as age > expression.");
        return AgeIntegral.Of(f, low, high);
    }

    // The outermost switch first: a chain of age classes then costs only its length.
    private Expr? AcrossSwitch(Expr f, Expr low, Expr high)
    {
        if (Graph.PostOrder([f]).FindLast(
            n => n.Op == Op.Switch && n.Operands[0].Holds(Uses.Age) && ExponentialPolynomial.Affine(n.Operands[0]) is not null)
            is not { Operands: [var u, _, _] })
            return null;
        var (value, slope) = ExponentialPolynomial.Affine(u)!.Value;
        Expr Side(Expr sign) => Graph.Rewrite([f], node =>
            node is { Op: Op.Switch, Operands: [var v, var a, var b] } && v.Equals(u) ? Simplify.Switch(sign, a, b) : node)[0];

        Expr corner = Max(-value / slope, low), before = Side(-slope);
        var split = Simplify.Switch(
            high - corner, Integral(before, low, corner) + Integral(Side(slope), corner, high), Integral(before, low, high));
        return slope.IsConstant && !slope.Is(0) ? split : Simplify.Switch(Abs(slope), split, Integral(Side(value), low, high));
    }

    // Where a parameter could make a closed form 0/0, as the rate of an exponential can, the numerical integral is safer.
    private static Expr? Closed(Expr f, Expr low, Expr high)
    {
        Expr At(Expr u, Expr age) => u.Substitute(Age, age);
        if (ExponentialPolynomial.Of(f) is { } terms && Array.TrueForAll(terms, term => term.Rate.Is(0)))
            return terms.Select(t => t.Coefficient * (Pow(high, t.Power + 1) - Pow(low, t.Power + 1)) / (t.Power + 1)).Sum();
        if (f is { Op: Op.Power, Operands: [var u, var k] } && !k.Holds(Uses.Age)
            && ExponentialPolynomial.Affine(u) is var (zero, slope) && zero.Is(0) && low.Is(0))
            return Pow(slope * high, k + 1) / (slope * (k + 1));

        // c/(L − age): nobody outlives L.
        if (f is { Op: Op.Divide, Operands: [var c, var v] } && !c.Holds(Uses.Age)
            && ExponentialPolynomial.Affine(v) is (_, { IsConstant: true } rate))
            return Simplify.Switch(At(v, high) / At(v, low), c / rate * Log(At(v, high) / At(v, low)), double.PositiveInfinity);
        return null;
    }
}
