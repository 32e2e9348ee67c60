namespace ContinuationKit;

/// <summary>An expression read as a number times factors over factors, so that equal factors can be cancelled.</summary>
internal sealed class Product
{
    // Deeper products and sums count as one factor or term. This bounds the work for each node of a graph.
    private const int MostLevels = 6;

    // Numbers that are written in two ways, as 0.1 × 40 and 4, differ by a few roundings.
    private const double SameNumber = 1e-15;

    public double Number { get; private set; } = 1;

    public List<Expr> Above { get; } = [];

    public List<Expr> Below { get; } = [];

    public static Product Of(Expr expr) => new Product().Times(expr);

    /// <summary>The terms of a sum, with their signs. A part for which the predicate holds is one term.</summary>
    public static List<Expr> Summands(Expr sum, Func<Expr, bool>? isWhole = null)
    {
        var terms = new List<Expr>();
        void Collect(Expr node, bool negated, int level)
        {
            if (node.Op is not (Op.Add or Op.Subtract or Op.Negate) || level == MostLevels || isWhole?.Invoke(node) == true)
                terms.Add(negated ? -node : node);
            else
                for (int i = 0; i < node.Operands.Length; i++)
                    Collect(node.Operands[i], negated != (node.Op == Op.Negate || node.Op == Op.Subtract && i == 1), level + 1);
        }

        Collect(sum, false, 0);
        return terms;
    }

    /// <summary>Whether the two add up to 0.</summary>
    public bool Cancels(Product other) => IsSame(Number, -other.Number) && HasFactorsOf(other);

    /// <summary>Multiplies this product by an expression, and returns it.</summary>
    public Product Times(Expr factor) => Gather(factor, inverted: false, 0);

    /// <summary>Divides this product by an expression, and returns it.</summary>
    public Product Over(Expr divisor) => Gather(divisor, inverted: true, 0);

    /// <summary>Multiplies this product by an expression, and says whether one of its factors cancelled a divisor.</summary>
    public bool Absorb(Expr expr)
    {
        foreach (var factor in Of(expr).Above)
            foreach (var divisor in Below)
                if (Ratio(factor, divisor) is { } ratio)
                {
                    Times(ratio).Times(divisor).Times(Of(expr).Over(factor).ToExpr());
                    return true;
                }
        Times(expr);
        return false;
    }

    /// <summary>The product, or its reciprocal.</summary>
    public Expr ToExpr(bool inverted = false)
    {
        Expr above = Above.Aggregate((Expr)Number, (a, b) => a * b), below = Below.Aggregate((Expr)1, (a, b) => a * b);
        return inverted ? below / above : above / below;
    }

    // a/b if the two sums are proportional term by term, as 0.1 V + 4 and V + 40 are.
    private static double? Ratio(Expr a, Expr b)
    {
        List<Product> these = Summands(a).ConvertAll(Of), those = Summands(b).ConvertAll(Of);
        if (these.Count != those.Count)
            return null;
        double? ratio = null;
        foreach (var term in these)
        {
            int match = those.FindIndex(term.HasFactorsOf);
            if (match < 0 || !IsSame(term.Number / those[match].Number, ratio ??= term.Number / those[match].Number))
                return null;
            those.RemoveAt(match);
        }
        return ratio;
    }

    private static bool IsSame(double a, double b) => Math.Abs(a - b) <= SameNumber * Math.Abs(a);

    private static bool IsPermutation(List<Expr> a, List<Expr> b) =>
        a.Count == b.Count && a.TrueForAll(factor => a.Count(factor.Equals) == b.Count(factor.Equals));

    private bool HasFactorsOf(Product other) => IsPermutation(Above, other.Above) && IsPermutation(Below, other.Below);

    private Product Gather(Expr node, bool inverted, int level)
    {
        if ((inverted ? Above : Below).Remove(node))
            return this;
        switch (node)
        {
            case { IsConstant: true } when Wide.IsModerate(node.Value) && Wide.IsModerate(Number):
                Number = inverted ? Number / node.Value : Number * node.Value;
                return this;
            case { Op: Op.Negate, Operands: [var u] }:
                Number = -Number;
                return Gather(u, inverted, level);
            case { Op: Op.Multiply or Op.Divide, Operands: [var a, var b] } when level < MostLevels:
                return Gather(a, inverted, level + 1).Gather(b, inverted != (node.Op == Op.Divide), level + 1);
            case { Op: Op.Power, Operands: [var u, { IsConstant: true, Value: 2 }] } when level < MostLevels:
                return Gather(u, inverted, level + 1).Gather(u, inverted, level + 1);
            case { Op: Op.Power, Operands: [var u, { IsConstant: true, Value: < 0 } power] } when level < MostLevels:
                return Gather(Terms.Pow(u, -power), !inverted, level + 1);
        }
        (inverted ? Below : Above).Add(node);
        return this;
    }
}
