namespace ContinuationKit;

/// <summary>
/// A formula in states, parameters and memory terms. Build one with the arithmetic operators and <see cref="Terms"/>.
/// Expressions are immutable, and equal when their structure is.
/// </summary>
public sealed class Expr : IEquatable<Expr>
{
    private Expr(Op op, Expr[] operands, double value, int index, object? payload, SourcePlace? place)
    {
        (Op, Operands, Value, Index, Payload, Place) = (op, operands, value, index, payload, place);
        var print = default(Fingerprint).With((ulong)op + ((ulong)index << 8)).With(value);
        (print, Uses) = payload switch
        {
            string name => (print.With(name), Uses.None),
            Kernel kernel => (print.With(kernel.Fingerprint), Uses.Parameter),
            OpaqueFunction function => (print.With(function.Fingerprint), Uses.None),
            _ => (print, Uses.None),
        };
        foreach (var operand in operands)
            (print, Uses) = (print.With(operand.Fingerprint), Uses | operand.Uses);
        Fingerprint = print;
        Uses = op switch
        {
            Op.State => Uses.State,
            Op.Parameter => Uses.Parameter,
            Op.Time => Uses.Time,
            Op.Age => Uses.Age,
            Op.Lag => Uses.Lag,
            Op.Memory or Op.Conv or Op.Delay or Op.Threshold or Op.Derivative => Uses | Uses.Memory,
            Op.Total => (Uses & ~Uses.Age) | Uses.Total,
            _ => Uses,
        };
    }

    internal Op Op { get; }
    internal Expr[] Operands { get; }
    internal double Value { get; }
    internal int Index { get; }

    /// <summary>A symbol's name, a convolution's kernel, or a call's function.</summary>
    internal object? Payload { get; }

    /// <summary>Where a memory term or the time was written, for messages. No part of the expression's identity.</summary>
    internal SourcePlace? Place { get; }

    internal Uses Uses { get; }
    internal Fingerprint Fingerprint { get; }

    internal bool IsConstant => Op == Op.Constant;
    internal bool Is(double value) => Op == Op.Constant && Value == value;
    internal bool Holds(Uses uses) => (Uses & uses) != 0;

    internal static Expr Symbol(Op op, string name, int index = 0) => new(op, [], 0, index, name, null);

    /// <summary>A node exactly as given. <see cref="Simplify.Apply"/> is the usual way to make one.</summary>
    internal static Expr Node(Op op, Expr[] operands, int index = 0, object? payload = null, SourcePlace? place = null) =>
        new(op, operands, 0, index, payload, place);

    internal Expr At(SourcePlace place) => new(Op, Operands, Value, Index, Payload, place);

    /// <summary>A constant.</summary>
    public static implicit operator Expr(double value) => new(Op.Constant, [], value + 0.0, 0, null, null);

    /// <summary>The sum.</summary>
    public static Expr operator +(Expr left, Expr right) => Simplify.Apply(Op.Add, [left, right]);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr left, Expr right) => Simplify.Apply(Op.Subtract, [left, right]);

    /// <summary>The product.</summary>
    public static Expr operator *(Expr left, Expr right) => Simplify.Apply(Op.Multiply, [left, right]);

    /// <summary>The quotient.</summary>
    public static Expr operator /(Expr left, Expr right) => Simplify.Apply(Op.Divide, [left, right]);

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr operand) => Simplify.Apply(Op.Negate, [operand]);

    /// <summary>1 where the inequality holds, else 0.</summary>
    public static Expr operator >(Expr left, Expr right) => Simplify.Switch(left - right, 1, 0);

    /// <summary>1 where the inequality holds, else 0.</summary>
    public static Expr operator <(Expr left, Expr right) => right > left;

    /// <summary>1 where the inequality holds, else 0.</summary>
    public static Expr operator >=(Expr left, Expr right) => Simplify.Switch(right - left, 0, 1);

    /// <summary>1 where the inequality holds, else 0.</summary>
    public static Expr operator <=(Expr left, Expr right) => right >= left;

    /// <inheritdoc/>
    public bool Equals(Expr? other) => other is not null && Fingerprint.Equals(other.Fingerprint);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Expr);

    /// <inheritdoc/>
    public override int GetHashCode() => Fingerprint.GetHashCode();

    /// <summary>The formula in the syntax of model text, cut short if it is very long.</summary>
    public override string ToString() => ExprPrinter.Abridged(this);
}
