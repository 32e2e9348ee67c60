using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>A kernel whose density is an expression in s.</summary>
internal class DensityKernel : Kernel
{
    private readonly KernelArguments checkedArguments;

    public DensityKernel(Expr density, Expr from, Expr to) : this("density", [density, from, to], density, from, to) { }

    protected DensityKernel(string name, Expr[] own, Expr density, Expr from, Expr to) : base(name, null, own)
    {
        checkedArguments = new(own[^2..]);
        Formula = new(density, from, to);
    }

    public DensityFormula Formula { get; }

    /// <summary>Its survival, where that is a formula too. A heavy tail is then cut where the survival has faded.</summary>
    protected virtual DensityFormula? SurvivalFormula => null;

    /// <summary>Refuses arguments that are out of range. Says whether the tail is heavy, where that is known.</summary>
    public bool? Check(double[] p)
    {
        var values = checkedArguments.At(p);
        return Check(values[0], values[1]);
    }

    /// <summary>The same, given the last two arguments.</summary>
    protected virtual bool? Check(double first, double second)
    {
        Require(first >= 0, "lower limit", 1, first, "not be negative");
        if (!double.IsPositiveInfinity(second))
            Require(second >= first, "upper limit", 2, second, $"not be below the lower limit, {first.Show()}");
        return null;
    }

    internal override Measure BindSurvival(double[] p, Kernel survival) =>
        SurvivalFormula?.Bind(p, survival, Check(p)) ?? base.BindSurvival(p, survival);

    private protected override Measure Create(double[] p) => Formula.Bind(p, this, Check(p));
}

/// <summary>The lognormal density.</summary>
internal sealed class LognormalKernel(Expr mu, Expr sigma) : DensityKernel(
    "lognormal", [mu, sigma],
    Exp(-Pow((Log(S) - mu) / sigma, 2) / 2) / (Math.Sqrt(2 * Math.PI) * sigma * S), 0, double.PositiveInfinity)
{
    protected override DensityFormula SurvivalFormula =>
        field ??= new(Erfc((Log(S) - Own[0]) / (Math.Sqrt(2) * Own[1])) / 2, 0, double.PositiveInfinity);

    protected override bool? Check(double first, double second)
    {
        Require(Math.Abs(first) <= 30, "mean of the logarithm", 0, first, "lie between -30 and 30");
        Require(second > 0, "deviation of the logarithm", 1, second, "be positive");
        return true;
    }
}

/// <summary>Weibull's density, as one exponential so that no factor overflows at a large shape.</summary>
internal sealed class WeibullKernel(Expr shape, Expr scale) : DensityKernel(
    "weibull", [shape, scale],
    shape / scale * Exp((shape - 1) * Log(S / scale) - Pow(S / scale, shape)), 0, double.PositiveInfinity)
{
    protected override DensityFormula SurvivalFormula =>
        field ??= new(Exp(-Pow(S / Own[1], Own[0])), 0, double.PositiveInfinity);

    protected override bool? Check(double first, double second)
    {
        Require(first > 0, "shape", 0, first, "be positive");
        Require(second > 0, "scale", 1, second, "be positive");
        return first < 1;
    }
}
