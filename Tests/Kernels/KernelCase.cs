using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

/// <summary>
/// A kernel in the parameters a and b, its density in plain code, and the points between which that is smooth and tame.
/// </summary>
public sealed record KernelCase(Kernel Kernel, double[] P, Func<double, double> Density, params double[] Points)
{
    internal static Expr A { get; } = Expr.Symbol(Op.Parameter, "a", 0);

    internal static Expr B { get; } = Expr.Symbol(Op.Parameter, "b", 1);

    internal const double Infinity = double.PositiveInfinity;

    public static KernelCase[] All { get; } =
    [
        new(Kernel.Exponential(A * B), [2, 0.25], s => 2 * Math.Exp(-2 * s), 0, 1, 4, 10, 40),
        GammaCase(0.1, 2, 0, 1, 10, 40, 160),
        GammaCase(2.5, 0.4, 0, 1, 4, 10, 40),
        GammaCase(3, 1e-6, 0, 4e-6, 2e-5, 1e-4),
        GammaCase(1000, 1e3, 0, 7e5, 9e5, 1e6, 1.1e6, 1.3e6, 2e6),
        new(Kernel.Uniform(A, B), [0.5, 1.75], _ => 0.8, 0.5, 1.75),
        new(Kernel.Lognormal(A, B), [0, 0.4], s => LogNormal.PDF(0, 0.4, s), 0, 0.1, 0.3, 1, 3, 10, 30, 60),
        new(Kernel.Lognormal(A, B), [7, 0.01], s => LogNormal.PDF(7, 0.01, s), 900, 1050, 1100, 1150, 1300),
        WeibullCase(3, 2, 0, 2, 4, 10),
        WeibullCase(0.6, 1e-5, 0, 1e-5, 1e-4, 1e-3, 1e-2),
        WeibullCase(1.5, 1e6, 0, 1e6, 4e6, 2e7),
        WeibullCase(60, 1, 0, 0.5, 0.9, 1, 1.03, 1.1),
        Formula(s => 8 * s * (1 - s) * Exp(-(A + B) * s), 0, Infinity, [2, 0.5], s => 8 * s * (1 - s) * Math.Exp(-2.5 * s), 0, 1,
            4, 10, 40),
        Formula(s => Exp(-A * s) - Exp(-B * s), 0, Infinity, [1, 1.1], s => Math.Exp(-s) - Math.Exp(-1.1 * s), 0, 4, 20, 90),
        Formula(s => s * s * Exp(-A * s), B, Infinity, [1.5, 2], s => s * s * Math.Exp(-1.5 * s), 2, 6, 20, 60),
        Formula(s => (1 + s * s) * Exp(-A * s), B, 3 * B, [0.5, 1], s => (1 + s * s) * Math.Exp(-0.5 * s), 1, 3),
        Formula(s => Exp(-A * s) * Cos(B * s), 0, Infinity, [1, 3], s => Math.Exp(-s) * Math.Cos(3 * s),
            [.. Enumerable.Range(0, 80).Select(i => (double)i)]),
        Formula(s => Exp(-Pow((s - A) / B, 2)), 0, Infinity, [1000, 0.5], s => Math.Exp(-4 * (s - 1000) * (s - 1000)), 996, 999,
            1000, 1001, 1004),
        Formula(s => Heaviside(s - A) * Exp(-B * s * s), 0, Infinity, [0.7, 0.5], s => Math.Exp(-0.5 * s * s), 0.7, 3, 12),
        Formula(s => Pos(1 - Pow((s - A) / B, 2)), 0, Infinity, [50, 0.25], s => 1 - 16 * (s - 50) * (s - 50), 49.75, 50.25),
        Formula(
            s => Min(s, A) * If(s * s < B, 1, -0.5), 0, 3, [0.6, 4], s => Math.Min(s, 0.6) * (s < 2 ? 1 : -0.5), 0, 0.6, 2, 3),
        Formula(s => -Log(s) * Pow(s, A - 1), 0, B, [0.5, 1], s => -Math.Log(s) / Math.Sqrt(s), 0, 1),
        Formula(s => A * (1 - Tanh(B * s)), 0, Infinity, [1, 1], s => 2 / (1 + Math.Exp(2 * s)), 0, 2, 8, 40),
        Formula(
            s => Pos(Sin(A * s)) * Exp(-B * s), 0, Infinity, [Math.PI, 1], s => Math.Max(0, Math.Sin(Math.PI * s)) * Math.Exp(-s),
            [.. Enumerable.Range(0, 80).Select(i => (double)i)]),
        new(Kernel.Table([0.5, 1, 2], [1, 3, -1]), [1, 1], s => s < 1 ? 4 * s - 1 : 7 - 4 * s, 0.5, 1, 2),
        new(Kernel.Shifted(Kernel.Gamma(2, A), B), [0.5, 1], s => Gamma.PDF(2, 2, s - 1), 1, 3, 10, 45),
        new(Kernel.Damped(Kernel.Gamma(0.5, A), B), [1, 0.7], s => Gamma.PDF(0.5, 1, s) * Math.Exp(-0.7 * s), 0, 1, 10, 50),
        new(Kernel.Damped(Kernel.Gamma(2, A), B), [1, -0.2], s => s * Math.Exp(-0.8 * s), 0, 3, 10, 40, 100),
        new(Kernel.Damped(Kernel.Shifted(Kernel.Uniform(0, A), A), B), [2, -0.5], s => Math.Exp(0.5 * s) / 2, 2, 4),
        new(Kernel.Damped(Kernel.Lognormal(A, 1), B), [0.2, 1], s => LogNormal.PDF(0.2, 1, s) * Math.Exp(-s), 0, 0.01, 0.1, 1, 4,
            15, 70),
        new(Kernel.Custom("mine", v => new OwnGamma(v[0], v[1]), A, B), [1.5, 2], s => Gamma.PDF(1.5, 0.5, s), 0, 2, 10, 40, 180),
        Family(KernelFamily.Gamma, 3, 0.4, s => Gamma.PDF(6.25, 6.25 / 3, s), 0, 2, 5, 15, 50),
        Family(KernelFamily.Uniform, 2, 0.25 / Math.Sqrt(3), _ => 1, 1.5, 2.5),
        Family(KernelFamily.Lognormal, Math.Exp(0.08), Math.Sqrt(Math.Exp(0.16) - 1), s => LogNormal.PDF(0, 0.4, s),
            0, 0.1, 0.3, 1, 3, 10, 30, 60),
        Family(KernelFamily.Weibull, Math.Sqrt(Math.PI), Math.Sqrt(4 / Math.PI - 1), s => Weibull.PDF(2, 2, s), 0, 2, 6, 18),
        Survival(Kernel.Lag(A * B), [2, 1.5], _ => 1, 0, 3),
        Survival(Kernel.Exponential(A), [2, 1], s => Math.Exp(-s / 2), 0, 4, 20, 60, 140),
        Survival(Kernel.Gamma(A, B), [3, 2], s => (1 + s / 2 + s * s / 8) * Math.Exp(-s / 2), 0, 4, 20, 60, 160),
        Survival(Kernel.Gamma(A, B), [0.5, 1e3], s => SpecialFunctions.Erfc(Math.Sqrt(s / 1e3)), 0, 1e3, 1e4, 7e4),
        Survival(Kernel.Uniform(A, B), [1, 3], s => Math.Min(1, (3 - s) / 2), 0, 1, 3),
        Survival(Kernel.Lognormal(A, B), [0, 0.4], s => SpecialFunctions.Erfc(Math.Log(s) / 0.4 / Math.Sqrt(2)) / 2,
            0, 0.1, 0.3, 1, 3, 10, 30, 60),
        Survival(Kernel.Weibull(A, B), [3, 2], s => Math.Exp(-s * s * s / 8), 0, 2, 4, 10),
        Survival(Kernel.Table([0.5, 1.5], [2, -1]), [1, 1], s => s < 0.5 ? 0.5 : (1.5 - s) * (1.25 - 1.5 * s), 0, 0.5, 1.5),
        Survival(Kernel.Density(s => s * Exp(-A * s * s), B, Infinity), [0.5, 1], s => Math.Exp(-Math.Max(s * s, 1) / 2),
            0, 1, 4, 12),
        Survival(Kernel.Shifted(Kernel.Exponential(A), B), [0.5, 1], s => Math.Min(1, Math.Exp(2 - 2 * s)), 0, 1, 4, 10, 40),
        Survival(Kernel.Shifted(Kernel.Lognormal(A, 1), B), [0.2, 1],
            s => s <= 1 ? 1 : SpecialFunctions.Erfc((Math.Log(s - 1) - 0.2) / Math.Sqrt(2)) / 2,
            0, 1, 1.01, 1.1, 2, 5, 20, 100, 500, 3000, 2e4) with { IsCutShort = true },
        Survival(Kernel.Survival(Kernel.Lag(A)), [2, 1], s => 2 - s, 0, 2),
        Survival(Kernel.Custom("mine", v => new OwnGamma(v[0], v[1]), A, B), [2, 2], s => (1 + s / 2) * Math.Exp(-s / 2),
            0, 4, 20, 60, 160),
        new(Kernel.Damped(Kernel.Survival(Kernel.Gamma(2, A)), B), [1, 1e-3], s => (1 + s) * Math.Exp(-1.001 * s), 0, 3, 10, 80),
    ];

    internal Measure Measure => Kernel.Bind(P);

    /// <summary>∫|K|, and the mean lag under |K|.</summary>
    public (double Mass, double Lag) Size
    {
        get
        {
            var sum = Quadrature.Integrate(s => Math.Abs(Density(s)) * new Complex(1, s), Points);
            return (sum.Real, sum.Imaginary / sum.Real);
        }
    }

    /// <summary>A real part left of the axis at which the points still hold all that matters.</summary>
    public double Left => IsCutShort ? 0 : Math.Max(0.3 * Measure.Abscissa, -1 / Size.Lag);

    /// <summary>Whether its tail is so heavy that the cut shows at once left of the axis, as its abscissa allows.</summary>
    private bool IsCutShort { get; init; }

    public override string ToString() => $"{Kernel} at {P[0].Show()}, {P[1].Show()}";

    private static KernelCase GammaCase(double shape, double scale, params double[] points) =>
        new(Kernel.Gamma(A, B), [shape, scale], s => Math.Exp(Gamma.PDFLn(shape, 1, s / scale)) / scale, points);

    private static KernelCase WeibullCase(double shape, double scale, params double[] points) =>
        new(Kernel.Weibull(A, B), [shape, scale], s => Weibull.PDF(shape, scale, s), points);

    private static KernelCase Family(
        KernelFamily family, double mean, double cv, Func<double, double> density, params double[] points) =>
        new(Kernel.ByMean(family, A, B), [mean, cv], density, points);

    private static KernelCase Survival(Kernel kernel, double[] p, Func<double, double> survival, params double[] points) =>
        new(Kernel.Survival(kernel), p, survival, points);

    private static KernelCase Formula(
        Func<Expr, Expr> formula, Expr from, Expr to, double[] p, Func<double, double> density, params double[] points) =>
        new(Kernel.Density(formula, from, to), p, density, points);

    internal sealed record OwnGamma(double Shape, double Scale) : IKernel
    {
        public double Abscissa => -1 / Scale;

        public (double Start, double Finish) Support => (0, Infinity);

        public double Density(double s) => Math.Exp(Gamma.PDFLn(Shape, 1, s / Scale)) / Scale;

        public Complex Transform(Complex lambda) => Complex.Pow(1 + lambda * Scale, -Shape);
    }
}
