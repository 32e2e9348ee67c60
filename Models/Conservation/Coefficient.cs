namespace ContinuationKit;

/// <summary>
/// A function of the parameters, as a number times whole powers of formulas. Common factors cancel, so that bV/b is V and has a
/// value at b = 0. The residue says exactly whether two are equal.
/// </summary>
internal sealed record Coefficient(Residue Residue, double Number, Coefficient.Factor[] Factors)
{
    public static Coefficient One { get; } = new(Residue.One, 1, []);

    public bool IsZero => Residue.IsZero;

    public bool IsNumber => Factors.Length == 0;

    /// <summary>The number alone, without the rounding of the operations that gave it if it is a simple fraction.</summary>
    public Coefficient NumberPart
    {
        get
        {
            var rest = Factors.Aggregate(Residue, (left, factor) => left * factor.Residue.Power(-factor.Power));
            return new(rest, rest.AsFraction() ?? Number, []);
        }
    }

    public Expr Formula
    {
        get
        {
            Expr above = Number, below = 1;
            foreach (var (formula, _, power) in Factors)
                if (power > 0)
                    above *= Terms.Pow(formula, power);
                else
                    below *= Terms.Pow(formula, -power);
            return above / below;
        }
    }

    /// <summary>A formula that is not taken apart.</summary>
    public static Coefficient Of(Expr formula, Residue residue) => new(residue, 1, [new(formula, residue, 1)]);

    public static Coefficient operator -(Coefficient a) => new(-a.Residue, -a.Number, a.Factors);

    public static Coefficient operator *(Coefficient a, Coefficient b) => new(
        a.Residue * b.Residue, a.Number * b.Number,
        a.IsNumber ? b.Factors : b.IsNumber ? a.Factors : Merge(a, b, (first, second) => first + second));

    public static Coefficient operator /(Coefficient a, Coefficient b) => a * b.Power(-1);

    public static Coefficient operator +(Coefficient a, Coefficient b)
    {
        var sum = a.Residue + b.Residue;
        if (a.IsZero || b.IsZero)
            return a.IsZero ? b : a;
        if (sum.IsZero || a.IsNumber && b.IsNumber)
            return new(sum, sum.IsZero ? 0 : a.Number + b.Number, []);
        var common = Common(a, b);
        var inverse = common.Power(-1);
        Coefficient left = a * inverse, right = b * inverse;
        var rest = sum * inverse.Residue;
        return common * (left.IsNumber && right.IsNumber ? new(rest, left.Number + right.Number, [])
            : rest.AsFraction() is { } fraction ? new(rest, fraction, [])
            : left.Number < 0 && right.Number < 0 ? -Of((-left).Formula + (-right).Formula, -rest)
            : right.Number < 0 ? Of(left.Formula - (-right).Formula, rest)
            : Of(left.Formula + right.Formula, rest));
    }

    /// <summary>The lowest power of each factor: dividing by this leaves both with no denominator and no shared factor.</summary>
    public static Coefficient Common(Coefficient a, Coefficient b)
    {
        var factors = Merge(a, b, Math.Min);
        var residue = Residue.One;
        foreach (var factor in factors)
            residue *= factor.Residue.Power(factor.Power);
        return new(residue, 1, factors);
    }

    public Coefficient Power(int exponent) => new(
        Residue.Power(exponent), Math.Pow(Number, exponent),
        Array.ConvertAll(Factors, factor => factor with { Power = factor.Power * exponent }));

    /// <summary>The same function, with no factors if they amount to a simple fraction, and with an exact number.</summary>
    public Coefficient Tidied() =>
        Residue.AsFraction() is { } fraction ? new(Residue, fraction, []) : this with { Number = NumberPart.Number };

    public double At(double[] p) =>
        Factors.Aggregate(Number, (product, factor) => product * Math.Pow(factor.Formula.Evaluate(p), factor.Power));

    private static Factor[] Merge(Coefficient a, Coefficient b, Func<int, int, int> combine)
    {
        static int PowerIn(Coefficient c, Factor factor) => Array.Find(c.Factors, f => f.Residue == factor.Residue)?.Power ?? 0;

        List<Factor> merged = [];
        foreach (var factor in a.Factors.Concat(b.Factors.Where(factor => PowerIn(a, factor) == 0)))
            if (combine(PowerIn(a, factor), PowerIn(b, factor)) is not 0 and var power)
                merged.Add(factor with { Power = power });
        return [.. merged];
    }

    internal sealed record Factor(Expr Formula, Residue Residue, int Power);
}
