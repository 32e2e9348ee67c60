using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// A function of C# code that a model may call. It must be smooth, and safe to call from several threads. Outside its domain it
/// may give NaN or throw <see cref="ArgumentException"/>.
/// </summary>
public sealed class OpaqueFunction
{
    // The relative error of a value that a few operations gave.
    private const double Rounding = 2e-16;

    // A first derivative by differences aims at ten digits, and each further one at a digit and a half fewer.
    private const double FirstAim = 1e-10, LossPerOrder = 30;

    private readonly Func<double[], double> value;
    private readonly Func<double[], int, double>? partial;
    private readonly Func<int, OpaqueFunction>? exactPartial;

    /// <summary>
    /// A function of one variable. Without its derivative, that is estimated from differences, to about ten digits.
    /// </summary>
    public OpaqueFunction(string name, Func<double, double> value, Func<double, double>? derivative = null)
        : this(name, 1, x => value(x[0]), derivative is null ? null : (x, _) => derivative(x[0]))
    {
    }

    /// <summary>
    /// A function of so many variables. <paramref name="partial"/> gives its derivative by the variable of an index, counted from
    /// 0. Without it, derivatives are estimated from differences.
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

    /// <summary>
    /// Gives a formula in states, one for each argument, that agrees with the function up to an order at some arguments. Where
    /// those are many, power series of it cost far less than all the partial derivatives.
    /// </summary>
    internal Func<double[], int, Expr>? Expansion { get; init; }

    /// <summary>How many times differences were taken to get this function: each costs digits.</summary>
    internal int Differences { get; private init; }

    /// <summary>The call of this function, as a term of a model.</summary>
    /// <exception cref="InputException">The number of arguments is not <see cref="Arity"/>.</exception>
    public Expr Of(params Expr[] arguments) => arguments.Length == Arity
        ? Simplify.Apply(Op.Call, [.. arguments], payload: this)
        : throw new InputException($"'{Name}' takes {Arity} argument(s), not {arguments.Length}.");

    /// <summary>The value with its error, if it comes from differences.</summary>
    private Func<double[], Estimate>? Differenced { get; init; }

    /// <summary>NaN where the arguments are refused: Newton's method and a switch's dead side may ask anywhere.</summary>
    internal double Evaluate(double[] arguments)
    {
        try
        {
            return value(arguments);
        }
        catch (Exception refusal) when (refusal is ArgumentException or ArithmeticException or IndexOutOfRangeException)
        {
            return double.NaN;
        }
    }

    /// <summary>Whether an exception from a user's code, beside a point where it works, marks its domain's edge.</summary>
    internal static bool MarksAnEdge(Exception fault) => fault is not (OperationCanceledException or OutOfMemoryException);

    internal OpaqueFunction Partial(int i) =>
        exactPartial?.Invoke(i) ?? new($"{Name}_{i + 1}", Arity, partial is { } exact ? x => exact(x, i) : x => Slope(x, i).Value)
        {
            Fingerprint = Fingerprint.With((ulong)i),
            Differences = Differences + (partial is null ? 1 : 0),
            Differenced = partial is null ? x => Slope(x, i) : null,
        };

    private Estimate Estimated(double[] x)
    {
        if (Differenced is { } differenced)
            return differenced(x);
        double result = Evaluate(x);
        return new(result, Rounding * Math.Abs(result));
    }

    private Estimate Slope(double[] x, int i)
    {
        Estimate At(double argument)
        {
            double[] moved = [.. x];
            moved[i] = argument;
            try
            {
                return Estimated(moved);
            }
            catch (Exception fault) when (argument != x[i] && MarksAnEdge(fault))
            {
                return new(double.NaN, 0);
            }
        }

        return new DifferenceQuotients(At, x[i], At(x[i]), FirstAim * Math.Pow(LossPerOrder, Differences)).Slope();
    }
}
