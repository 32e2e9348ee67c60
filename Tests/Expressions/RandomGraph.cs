using CsCheck;
using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

/// <summary>Random expressions in two states, a parameter and the time, with shared parts, that are finite everywhere.</summary>
internal static class RandomGraph
{
    public static Expr[] Symbols { get; } =
        [Expr.Symbol(Op.State, "x"), Expr.Symbol(Op.State, "y", 1), Expr.Symbol(Op.Parameter, "a"), Time];

    private static readonly Func<Expr, Expr, Expr>[] Smooth =
    [
        (a, b) => a + b, (a, b) => a - b, (a, b) => a * b, (a, b) => a / (1 + b * b), (a, _) => -a,
        (a, b) =>
            Pow(2 + Sin(a), Cos(b)), (a, _) => Pow(Tanh(a), 3), (a, _) => Pow(1 + a * a, -2), (a, _) => Pow(2 + Cos(a), 0.7),
        (a, b) => Atan2(a, 2 + Cos(b)), (a, _) => Exp(Sin(a)), (a, _) => Log(1 + a * a), (a, _) => Sqrt(1 + a * a),
        (a, _) => Tan(Sin(a) / 2), (a, _) => Asin(Sin(a) / 2), (a, _) => Acos(Cos(a) / 2), (a, _) => Atan(a),
        (a, _) => Sinh(Sin(a)), (a, _) => Cosh(Sin(a)), (a, _) => Erf(a), (a, _) => Erfc(a), (a, _) => LogGamma(2 + Sin(a)),
    ];

    private static readonly Func<Expr, Expr, Expr>[] Switching =
        [Max, Min, (a, _) => Abs(a), (a, b) => If(a > 0, Sqrt(a), b), (a, b) => Floor(a) * b, (a, b) => Pos(a) * Sign(b)];

    /// <summary>Checks a law on expressions and on values of their symbols, the same ones at every run.</summary>
    public static void Check(bool switches, Action<Expr, double[]> law)
    {
        Func<Expr, Expr, Expr>[] operations = switches ? [.. Smooth, .. Switching, .. Switching] : Smooth;
        var graphs = Gen.Select(Gen.Int[0, operations.Length - 1].Select(k => operations[k]), Gen.Int[0, 99],
            Gen.Int[0, 99]).Array[1, 7].Select(steps =>
        {
            List<Expr> nodes = [0.6, .. Symbols, Symbols[0] * Symbols[2] - Symbols[1] + Time];
            foreach (var (operation, i, j) in steps)
                nodes.Add(operation(nodes[^(1 + i % 2)], nodes[j % nodes.Count]));
            return nodes[^1];
        });
        var random = new PCG(2, 1979);
        for (int i = 0; i < 300; i++)
            law(graphs.Generate(random, null, out _),
                Gen.Double.Unit.Select(u => 2 * u - 1).Array[4].Generate(random, null, out _));
    }

    public static double At(this Expr expr, double[] values) =>
        new Tape([expr]).Evaluate(values.AsSpan(0, 2), [], [values[2]], values[3])[0];
}
