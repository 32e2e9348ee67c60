using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>The functions that model text knows, with XPPAUT's names and meanings.</summary>
internal static class StandardFunctions
{
    private const string OfOne =
        " exp ln log log10 sqrt sin cos tan asin acos atan sinh cosh tanh erf erfc lgamma abs pos heav sign flr ceil not ";
    private const string OfTwo = " atan2 max min mod delay besselj bessely besseli shift ";

    /// <summary>The names, with those of the terms that have a syntax of their own.</summary>
    public static string[] Names => $"{OfOne}{OfTwo}conv total if sum del_shft".Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The number of arguments, or 0 if there is no such function.</summary>
    public static int Arity(string name) =>
        OfOne.Contains($" {name} ", StringComparison.Ordinal) ? 1 : OfTwo.Contains($" {name} ", StringComparison.Ordinal) ? 2 : 0;

    public static Expr Apply(string name, Expr u, Expr v) => name switch
    {
        "exp" => Exp(u),
        "ln" or "log" => Log(u),
        "log10" => Log(u) / Math.Log(10),
        "sqrt" => Sqrt(u),
        "sin" => Sin(u),
        "cos" => Cos(u),
        "tan" => Tan(u),
        "asin" => Asin(u),
        "acos" => Acos(u),
        "atan" => Atan(u),
        "sinh" => Sinh(u),
        "cosh" => Cosh(u),
        "tanh" => Tanh(u),
        "erf" => Erf(u),
        "erfc" => Erfc(u),
        "lgamma" => LogGamma(u),
        "abs" => Abs(u),
        "pos" => Pos(u),
        "heav" => Heaviside(u),
        "sign" => Sign(u),
        "flr" => Floor(u),
        "ceil" => -Floor(-u),
        "not" => If(u, 0, 1),
        "atan2" => Atan2(u, v),
        "max" => Max(u, v),
        "min" => Min(u, v),
        "mod" => Mod(u, v),
        "besselj" => Bessel.J.Of(u, v),
        "bessely" => Bessel.Y.Of(u, v),
        "besseli" => Bessel.I.Of(u, v),
        "delay" => Delay(u, v),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    // XPPAUT adds v to a negative remainder of C's fmod, whatever the sign of v.
    private static Expr Mod(Expr u, Expr v)
    {
        var rest = u - Abs(v) * Floor(u / Abs(v));
        return If(v > 0, u - v * Floor(u / v), If(u < 0, If(rest > 0, rest + 2 * v, 0), rest));
    }
}
