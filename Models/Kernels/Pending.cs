namespace ContinuationKit;

internal abstract class PendingKernel(string name, Kernel? inner, Expr[] own) : Kernel(name, inner, own)
{
    private protected override Measure Create(double[] p) => throw new NotImplementedException();
}

internal sealed class DensityKernel(string name, params Expr[] own) : PendingKernel(name, null, own)
{
    public static Kernel Of(Expr density, Expr from, Expr to) => new DensityKernel("density", density, from, to);
    public static Kernel OfLognormal(Expr mu, Expr sigma) => new DensityKernel("lognormal", mu, sigma);
    public static Kernel OfWeibull(Expr shape, Expr scale) => new DensityKernel("weibull", shape, scale);
}

internal sealed class TableKernel(double[] s, double[] k) : PendingKernel("table", null, [.. s.SelectMany((lag, i) => new Expr[] { lag, k[i] })]);
internal sealed class ShiftedKernel(Kernel inner, Expr tau) : PendingKernel("shifted", inner, [tau]);
internal sealed class DampedKernel(Kernel inner, Expr rate) : PendingKernel("damped", inner, [rate]);
internal sealed class CustomKernel(string name, Func<double[], IKernel> create, Expr[] own) : PendingKernel(name, null, own)
{
    public Func<double[], IKernel> Factory => create;
}

internal sealed class PiecewiseDensity(Measure measure)
{
    public void Moments(double from, double to, Span<double> moments) => throw new NotImplementedException(measure.ToString());
}

internal static class DensityFit
{
    public static PiecewiseDensity Of(Measure measure, double to, double[] landmarks, Kernel kernel) => new(measure);
}
