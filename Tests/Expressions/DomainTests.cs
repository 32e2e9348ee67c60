using CsCheck;
using static ContinuationKit.Tests.RandomGraph;

namespace ContinuationKit.Tests;

/// <summary>Derivatives of C# code that is defined only near its arguments. Expected values are closed forms.</summary>
public class DomainTests
{
    private static readonly Func<double>[] Refusals =
    [
        () => double.NaN, () => throw new ArgumentException("outside"), () => throw new InputException("outside"),
        () => throw new InvalidOperationException(),
    ];

    [Test]
    public void Differences_stay_near_the_point_in_any_units() =>
        Gen.Select(Gen.Double[-12, 12], Gen.Double[2, 30]).ForAll((decades, shape) =>
        {
            double unit = Math.Pow(10, decades), farthest = 0;
            var function = new OpaqueFunction("f", x =>
            {
                farthest = Math.Max(farthest, Math.Abs(x / unit / shape - 1));
                return Math.Log(x / unit);
            });
            Assert.That(unit * Derivative(function, 1, shape * unit), Is.EqualTo(1 / shape).Within(1e-10));
            Assert.That(unit * unit * Derivative(function, 2, shape * unit), Is.EqualTo(-1 / shape / shape).Within(1e-8));
            Assert.That(farthest, Is.LessThan(0.6));
        }, 100);

    [Test]
    public void A_function_that_hardly_changes_is_not_tried_far_away()
    {
        double farthest = 0;
        var function = new OpaqueFunction("f", x =>
        {
            farthest = Math.Max(farthest, Math.Abs(x - 6.5));
            return 1 + 1e-9 * x;
        });
        Assert.That(Derivative(function, 1, 6.5), Is.EqualTo(1e-9).Within(1e-15));
        Assert.That(farthest, Is.LessThan(2));
    }

    [Test]
    public void Differences_are_one_sided_at_an_edge(
        [Values(2, 2 + 1e-9, 2.001, 30 - 1e-13, 30)] double at, [Range(0, 3)] int refusal, [Values(1e-9, 1e6)] double unit)
    {
        var function = new OpaqueFunction("f", x => x >= 2 * unit && x <= 30 * unit ? Math.Log(x / unit) : Refusals[refusal]());
        Assert.That(unit * Derivative(function, 1, at * unit), Is.EqualTo(1 / at).Within(1e-9));
        Assert.That(unit * unit * Derivative(function, 2, at * unit), Is.EqualTo(-1 / at / at).Within(1e-6));
    }

    [Test]
    public void A_point_that_is_nearly_0_has_the_derivatives_of_0([Values(0, 1e-300, 1e-17, 1e-12, 1e-7, 1e-4)] double at)
    {
        foreach (var function in (Func<double, double>[])[Math.Exp, x => Math.Exp(x) - 1, x => x < 0 ? double.NaN : Math.Exp(x)])
        {
            Assert.That(Derivative(new("f", function), 1, at), Is.EqualTo(Math.Exp(at)).Within(1e-9));
            Assert.That(Derivative(new("f", function), 2, at), Is.EqualTo(Math.Exp(at)).Within(1e-6));
        }
    }

    [Test]
    public void A_root_has_no_slope_at_its_edge_but_has_one_beside_it()
    {
        Assert.That(Derivative(new("f", Math.Sqrt), 1, 0), Is.NaN);
        Assert.That(Derivative(new("f", x => Math.Pow(x, 1.5)), 1, 0), Is.Zero.Within(1e-9));
        Assert.That(Derivative(new("f", x => Math.Sqrt(1 - x)), 1, 1 - 1e-6), Is.EqualTo(-500).Within(1e-5));
    }

    [Test]
    public void A_fault_at_the_point_itself_is_not_hidden() =>
        Assert.That(() => Derivative(new("f", _ => throw new InputException("no table")), 1, 1), Throws.TypeOf<InputException>());

    // For the transform (1 + λ/n)^−n at λ = 1, the logarithm has the slope 1/(n + 1) − ln(1 + 1/n) by the shape n.
    [Test]
    public void A_kernel_has_derivatives_at_the_edges_of_its_domain(
        [Values(2, 2.0001, 6.5, 30)] double n, [Range(1, 3)] int refusal)
    {
        var kernel = Kernel.Custom(
            "bounded", v => new Stages(v[0] is >= 2 and <= 30 ? v[0] : Refusals[refusal](), 0), KernelCase.A);
        double expected = Math.Pow(1 + 1 / n, -n) * (1 / (n + 1) - Math.Log(1 + 1 / n));
        Assert.That(kernel.Bind([n]).TransformByParameter(1, 0).Real, Is.EqualTo(expected).Within(1e-11));
    }

    [Test]
    public void A_kernel_has_a_derivative_by_a_shift_that_is_nearly_0([Values(0, 1e-17, 1e-9, 1e-3)] double shift)
    {
        var kernel = Kernel.Custom("later", v => new Stages(2, v[0] >= 0 ? v[0] : Refusals[1]()), KernelCase.A);
        Assert.That(kernel.Bind([shift]).TransformByParameter(1, 0).Real, Is.EqualTo(-Math.Exp(-shift) / 2.25).Within(1e-9));
    }

    private static double Derivative(OpaqueFunction function, int order, double x) =>
        Enumerable.Range(0, order).Aggregate(function.Of(Symbols[0]), (f, _) => f.Derivative(Symbols[0])).At([x, 0, 0, 0]);

    // The gamma density of mean 1, shifted.
    private sealed record Stages(double Shape, double Shift) : IKernel
    {
        public double Abscissa => -Shape;

        public (double Start, double Finish) Support => (Shift, double.PositiveInfinity);

        public double Density(double s) => MathNet.Numerics.Distributions.Gamma.PDF(Shape, Shape, s - Shift);

        public Complex Transform(Complex lambda) => Complex.Pow(1 + lambda / Shape, -Shape) * Complex.Exp(-lambda * Shift);
    }
}
