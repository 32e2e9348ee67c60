using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>A function of C# code that a model may call. It must be smooth, and safe to call from several threads.</summary>
public sealed class OpaqueFunction
{
    private readonly Func<double[], double> value;
    private readonly Func<double[], int, double>? partial;
    private readonly Func<int, OpaqueFunction>? exactPartial;

    /// <summary>A function of one variable. Without its derivative, differences are taken.</summary>
    public OpaqueFunction(string name, Func<double, double> value, Func<double, double>? derivative = null)
        : this(name, 1, x => value(x[0]), derivative is null ? null : (x, _) => derivative(x[0]))
    {
    }

    /// <summary>
    /// A function of several variables, with or without its partial derivative by the variable of a given index.
    /// </summary>
    public OpaqueFunction(string name, int arity, Func<double[], double> value, Func<double[], int, double>? partial = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(arity);
        ArgumentNullException.ThrowIfNull(value);
        (Name, Arity, this.value, this.partial) = (name, arity, value, partial);
        Fingerprint = default(Fingerprint).With(name).With((ulong)RuntimeHelpers.GetHashCode(this));
    }

    /// <summary>
    /// A function that knows its derivatives of every order, and is the same function wherever its print is the same.
    /// </summary>
    internal OpaqueFunction(
        string name, int arity, Fingerprint print, Func<double[], double> value, Func<int, OpaqueFunction> derivative)
        : this(name, arity, value)
    {
        Fingerprint = print.With(name);
        var known = new OpaqueFunction?[arity];
        exactPartial = i => known[i] ??= derivative(i);
    }

    /// <summary>The name in model text and in saved runs.</summary>
    public string Name { get; }

    /// <summary>The number of arguments.</summary>
    public int Arity { get; }

    internal Fingerprint Fingerprint { get; private init; }

    /// <summary>How many times differences were taken to get this function: each costs digits.</summary>
    internal int Differences { get; private init; }

    /// <summary>The call of this function, as a term of a model.</summary>
    public Expr Of(params Expr[] arguments) => arguments.Length == Arity
        ? Simplify.Apply(Op.Call, [.. arguments], payload: this)
        : throw new InputException($"'{Name}' takes {Arity} argument(s), not {arguments.Length}.");

    internal double Evaluate(double[] arguments) => value(arguments);

    internal OpaqueFunction Partial(int i) =>
        exactPartial?.Invoke(i) ?? new($"{Name}_{i + 1}", Arity, partial is { } exact ? x => exact(x, i) : x => Difference(x, i))
        {
            Fingerprint = Fingerprint.With((ulong)i),
            Differences = Differences + (partial is null ? 1 : 0),
        };

    // The function's own scale is unknown. If rounding swamps the first step, a much longer one is tried too.
    private double Difference(double[] x, int i)
    {
        double step = 0.04 * Math.Max(Math.Abs(x[i]), 0.1), slope = Difference(x, i, step);
        double rounding = 1e-15 * Math.Abs(value([.. x])) / step;
        if (!(rounding > 1e-10 * Math.Abs(slope) && rounding < 1e-3 * Math.Abs(slope)))
            return slope;
        double longer = Difference(x, i, step * Math.Min(1e4, 1e12 * rounding / Math.Abs(slope)));
        return Math.Abs(longer - slope) <= 2 * rounding ? longer : slope;
    }

    // Central differences of sixth order. The step halves until it stops gaining.
    private double Difference(double[] x, int i, double h)
    {
        double[] moved = [.. x];
        double rounding = 0;
        double Central(double step)
        {
            moved[i] = x[i] + step;
            double ahead = value(moved);
            moved[i] = x[i] - step;
            rounding = 4e-16 * Math.Abs(ahead) / step;
            return (ahead - value(moved)) / (2 * step);
        }

        // A step that is far too long and noise both make the change grow. Only the first ends in steady convergence.
        double best = double.NaN, least = double.PositiveInfinity, coarse = Central(h), middle = Central(h /= 2);
        int steady = 0;
        for (int level = 0; level < 45; level++)
        {
            double fine = Central(h /= 2), before = (4 * middle - coarse) / 3, after = (4 * fine - middle) / 3;
            double change = Math.Abs(after - before), size = Math.Abs(after);
            steady = change < 0.02 * size ? steady + 1 : 0;
            if (change < least || steady == 3 && least > 1e-3 * Math.Abs(best))
                (best, least) = (after + (after - before) / 15, change);
            else if (least < 1e-5 * Math.Abs(best))
                break;
            if (least == change && change <= Math.Max(1e-9 * size, rounding))
                break;
            (coarse, middle) = (middle, fine);
        }
        return best;
    }
}
