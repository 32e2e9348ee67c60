using System.Globalization;

namespace ContinuationKit;

/// <summary>Writes expressions in the syntax of model text, with the brackets that give the same graph back.</summary>
internal static class ExprPrinter
{
    /// <summary>For messages: what lies too deep is left out.</summary>
    public static string Abridged(Expr expr, int depth = 7) =>
        depth == 0 && expr.Operands.Length > 0 ? "…" : Node(expr, operand => Abridged(operand, depth - 1));

    /// <summary>One node, given the text of its operands.</summary>
    public static string Node(Expr node, Func<Expr, string> text)
    {
        string Operand(int i, int precedence) =>
            Precedence(node.Operands[i]) < precedence ? $"({text(node.Operands[i])})" : text(node.Operands[i]);
        string Call(string name) => $"{name}({string.Join(", ", node.Operands.Select(text))})";

        return node.Op switch
        {
            Op.Constant => double.IsInfinity(node.Value)
                ? node.Value > 0 ? "inf" : "-inf"
                : node.Value.ToString("R", CultureInfo.InvariantCulture),
            <= Op.Lag => (string)node.Payload!,
            Op.Add => $"{Operand(0, 1)} + {Operand(1, 2)}",
            Op.Subtract => $"{Operand(0, 1)} - {Operand(1, 2)}",
            Op.Multiply => $"{Operand(0, 2)}*{Operand(1, 3)}",
            Op.Divide => $"{Operand(0, 2)}/{Operand(1, 3)}",
            Op.Power => $"{Operand(0, 4)}^{Operand(1, 4)}",
            Op.Negate => $"-{Operand(0, 3)}",
            Op.Switch when node.Operands[0].Equals(node.Operands[1]) && node.Operands[2].Is(0) => $"pos({Operand(0, 0)})",
            Op.Switch => $"if({Operand(0, 3)} > 0)then({Operand(1, 0)})else({Operand(2, 0)})",
            Op.Conv => $"conv({((Kernel)node.Payload!).Abridged()}, {Operand(0, 0)})",
            Op.Call => Call(((OpaqueFunction)node.Payload!).Name),
            Op.Derivative => $"{Operand(0, 4)}'",
            Op.LogGamma => Call("lgamma"),
            Op.Floor => Call("flr"),
            _ => Call(node.Op.ToString().ToLowerInvariant()),
        };
    }

    private static int Precedence(Expr node) => node.Op switch
    {
        Op.Add or Op.Subtract or Op.Negate => 1,
        Op.Constant when node.Value < 0 => 1,
        Op.Multiply or Op.Divide => 2,
        Op.Power => 3,
        _ => 4,
    };
}
