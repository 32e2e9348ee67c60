using MathNet.Numerics;

namespace ContinuationKit;

/// <summary>XPPAUT's Bessel functions of (n, x). As there, the order is the integer part of n.</summary>
internal static class Bessel
{
    // 2 J′ₙ = Jₙ₋₁ − Jₙ₊₁, and likewise for Y, while 2 I′ₙ = Iₙ₋₁ + Iₙ₊₁.
    public static OpaqueFunction J { get; } = Define("besselj", SpecialFunctions.BesselJ, -1);
    public static OpaqueFunction Y { get; } = Define("bessely", SecondKind, -1);
    public static OpaqueFunction I { get; } = Define("besseli", SpecialFunctions.BesselI, 1);

    public static bool Holds(OpaqueFunction function) => function == J || function == Y || function == I;

    private static double SecondKind(double n, double x) => x > 0 ? SpecialFunctions.BesselY(n, x) : double.NaN;

    private static OpaqueFunction Define(string name, Func<double, double, double> bessel, int sign)
    {
        double Value(double n, double x) =>
            !double.IsFinite(n + x) ? double.NaN : n >= 0 ? bessel(n, x) : Math.Pow(sign, n) * bessel(-n, x);
        double Slope(double n, double x) => (Value(n - 1, x) + sign * Value(n + 1, x)) / 2;
        return new(name, 2, a => Value(Math.Truncate(a[0]), a[1]), (a, i) => i == 0 ? 0 : Slope(Math.Truncate(a[0]), a[1]));
    }
}
