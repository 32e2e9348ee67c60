using MathNet.Numerics;
using static ContinuationKit.Terms;
using static ContinuationKit.Tests.KernelCase;

namespace ContinuationKit.Tests;

/// <summary>Kernels against closed forms, at the edges of their range, and their mistakes.</summary>
public class KernelTests
{
    private static readonly Complex[] Frequencies = [0, new(0, 0.7), new(-0.05, 3), new(2, 40), new(0, 1e4), new(1e3, 1e7)];

    [Test]
    public void A_density_written_out_is_the_named_gamma_kernel(
        [Values(0.03, 0.1, 0.5, 1, 2.5, 40)] double shape, [Values(1e-6, 1, 1e6)] double scale)
    {
        var written = Kernel.Density(s => Exp((A - 1) * Log(s / B) - s / B - LogGamma(A)) / B, 0, Infinity).Bind([shape, scale]);
        var named = Kernel.Gamma(A, B).Bind([shape, scale]);
        foreach (var lambda in Frequencies.Select(z => z / scale))
        {
            Close(written.Transform(lambda), named.Transform(lambda), 5e-13);
            Close(written.TransformByParameter(lambda, 0), named.TransformByParameter(lambda, 0), shape < 0.1 ? 1e-2 : 1e-10);
            Close(scale * written.TransformByParameter(lambda, 1), scale * named.TransformByParameter(lambda, 1), 1e-10);
        }
        Assert.That(written.Abscissa * scale, Is.InRange(-1, shape > 10 ? -0.2 : -0.7));
        Assert.That(written.HasHeavyTail, Is.False);
        Complex edge = new(written.Abscissa, 1 / scale);
        Close(written.Transform(edge), named.Transform(edge), 1e-8);
    }

    [Test]
    public void A_singularity_moves_with_its_limit()
    {
        var written = Kernel.Density(s => Exp(A - s) * Pow(s - A, B - 1) / Exp(LogGamma(B)), A, Infinity).Bind([1.3, 0.3]);
        var named = Kernel.Shifted(Kernel.Gamma(B, 1), A).Bind([1.3, 0.3]);
        Complex[] lambda = [new(0, 2), 1, 0, 0];
        double[][] p = [[1.3, 1, 0.5, 0], [0.3, 0.1, 0, 0]];
        Close(written.Transform(lambda[0]), named.Transform(lambda[0]), 1e-13);
        Close(written.TransformByParameter(lambda[0], 0), named.TransformByParameter(lambda[0], 0), 1e-12);
        foreach (var (a, b) in written.TransformSeries(lambda, p).Zip(named.TransformSeries(lambda, p)))
            Close(a, b, 1e-10);
    }

    [Test]
    public void The_arcsine_density_has_the_transform_of_a_Bessel_function()
    {
        // ∫ e^(−iωs) / √(a² − (s − b)²) ds = π J₀(aω) e^(−iωb).
        var measure = Kernel.Density(s => 1 / Sqrt(A * A - Pow(s - B, 2)), B - A, B + A).Bind([0.3, 1.1]);
        var lag = Complex.Exp(new(0, -3.3));
        Close(measure.Transform(new(0, 3)), Math.PI * SpecialFunctions.BesselJ(0, 0.9) * lag, 1e-13);
        Close(measure.TransformByParameter(new(0, 3), 0), -3 * Math.PI * SpecialFunctions.BesselJ(1, 0.9) * lag, 1e-11);
        Close(measure.TransformSeries([new(0, 3), 0, 0], [[0.3, 1, 0], null])[1],
            -3 * Math.PI * SpecialFunctions.BesselJ(1, 0.9) * lag, 1e-11);
    }

    [Test]
    public void Singular_densities_have_their_known_masses()
    {
        Close(Kernel.Density(s => 1 / Sqrt(Abs(s - A)), 0, 2).Bind([0.3]).Transform(0), 2 * Math.Sqrt(0.3) + 2 * Math.Sqrt(1.7),
            1e-13);
        Close(Kernel.Density(s => Pow(1 - s / A, -0.75), 0, A).Bind([0.7]).Transform(0), 2.8, 1e-13);
        Close(Kernel.Density(s => 1 / Sqrt(Sin(Math.PI * s)), 0, 1).Bind([]).Transform(0),
            SpecialFunctions.Beta(0.25, 0.5) / Math.PI, 1e-7);
    }

    [Test]
    public void A_users_kernel_may_be_singular_at_a_positive_lag_or_narrow_and_far()
    {
        foreach (var (shape, scale, shift) in new[] { (0.5, 1.0, 1.3), (1e4, 0.1, 0), (0.3, 1e-6, 0) })
        {
            var own = Kernel.Custom("mine", v => new Later(new(v[0], v[1]), shift), A, B).Bind([shape, scale]);
            var named = Kernel.Shifted(Kernel.Gamma(A, B), shift).Bind([shape, scale]);
            double[] expected = new double[4], actual = new double[4];
            own.Moments(0, shift + shape * scale, actual);
            named.Moments(0, shift + shape * scale, expected);
            Assert.That(actual, Is.EqualTo(expected).Within(1e-9));
        }
    }

    [Test]
    public void A_narrow_peak_has_the_derivatives_of_a_Gaussian([Values(1e-3, 2e-4, 1e-5, 1e-6)] double width)
    {
        var measure = Kernel.Density(s => Exp(-Pow((s - A) / B, 2)) / B, 0, 2).Bind([1, width]);
        Complex lambda = new(0, 2), transform = Math.Sqrt(Math.PI) * Complex.Exp(lambda * lambda * width * width / 4 - lambda);
        Close(measure.Transform(lambda), transform, 2e-13);
        Close(measure.TransformByParameter(lambda, 0), -lambda * transform, 2e-13 / width);
        Close(measure.TransformByParameter(lambda, 1), lambda * lambda * width / 2 * transform, 2e-13 / width);
    }

    [Test]
    public void A_formula_may_underflow_or_overflow_where_its_mass_does_not_lie()
    {
        Close(Kernel.Density(s => Exp(-1 / s) / Pow(s, 30), 0, Infinity).Bind([]).Transform(0) / SpecialFunctions.Factorial(28),
            1, 1e-13);
        Close(Kernel.Density(s => Exp(s) / Pow(1 + Exp(s), 2), 0, Infinity).Bind([]).Transform(0), 0.5, 1e-13);
        var mass = new double[1];
        Kernel.Damped(Kernel.Gamma(2, 1), -0.99).Bind([]).Moments(0, 1e4, mass);
        Close(mass[0] / 1e4, 1, 1e-13);
    }

    [Test]
    public void Heavy_tails_keep_their_mass_and_their_mean()
    {
        var power = Kernel.Density(s => Pow(1 + s, -A), 0, Infinity);
        Close(power.Bind([1.5]).Transform(0), 2, 1e-13);
        Close(power.Bind([1.5]).TransformByParameter(0, 0), -4, 1e-11);
        Close(power.Bind([5]).TransformAndSlope(0).Slope, -1.0 / 12, 1e-11);
        Assert.That(power.Bind([5]).HasHeavyTail);
        foreach (var (kernel, mean) in new[] { (Kernel.Weibull(0.2, 1), 120), (Kernel.Lognormal(1, 2), Math.Exp(3)),
            (Kernel.Weibull(0.5, 3), 6) })
        {
            var measure = kernel.Bind([]);
            Close(measure.Transform(0), 1, 1e-13);
            Close(measure.TransformAndSlope(0).Slope / mean, -1, 1e-8);
            Assert.That(measure.HasHeavyTail && measure.Abscissa < 0);
        }
    }

    [Test]
    public void Roots_left_of_the_axis_can_be_seen_where_the_tail_is_thin()
    {
        Assert.That(Kernel.Lognormal(0, 0.4).Bind([]).Abscissa, Is.InRange(-0.7, -0.4));
        Assert.That(Kernel.Weibull(3, 2).Bind([]).Abscissa, Is.LessThan(-3));
        Assert.That(Kernel.Density(s => Pos(1 - s), 0, Infinity).Bind([]).Abscissa, Is.EqualTo(double.NegativeInfinity));
    }

    [Test]
    public void A_uniform_kernel_becomes_a_lag_as_its_limits_meet([Values(0, 1e-13, 1e-7)] double width)
    {
        var measure = Kernel.Uniform(A, B).Bind([1, 1 + width]);
        Complex lambda = new(-0.5, 3), lag = Complex.Exp(-lambda * (1 + width / 2));
        Close(measure.Transform(lambda), lag, 1e-13);
        Close(measure.TransformByParameter(lambda, 1), -lambda * lag / 2, 1e-13 + 3 * width);
        Assert.That(measure.Atom, width == 0 ? Is.EqualTo((1.0, 1.0)) : Is.Null);
        var moments = new double[2];
        measure.Moments(0, 4, moments);
        Assert.That(moments, Is.EqualTo(new[] { 1, -0.5 + width / 4 }).Within(1e-14));
    }

    [Test]
    public void A_window_does_not_cancel_at_minus_its_rate([Values(0, 1e-12, 1e-6)] double distance)
    {
        var (value, slope) = Kernel.Density(s => Exp(-A * s), 0, B).Bind([0.5, 2]).TransformAndSlope(distance - 0.5);
        Close(value, 2 - 2 * distance + 4 * distance * distance / 3, 1e-15);
        Close(slope, -2 + 8 * distance / 3 - 2 * distance * distance, 1e-15);
    }

    [Test]
    public void A_density_that_vanishes_still_has_derivatives()
    {
        Close(Kernel.Density(s => A * Exp(-s * s), 0, Infinity).Bind([0]).TransformByParameter(0, 0), Math.Sqrt(Math.PI) / 2,
            1e-13);
        Close(Kernel.Density(s => Cos(s), 1, A).Bind([1]).TransformByParameter(0, 0), Math.Cos(1), 1e-12);
        Close(Kernel.Density(s => Cos(s), 0, A).Bind([0]).TransformByParameter(0, 0), 1, 1e-12);
    }

    [Test]
    public void Polynomials_times_exponentials_have_a_filter_and_their_true_abscissa()
    {
        var measure = Kernel.Damped(Kernel.Density(s => Pow(1 - s, 2) / Exp(A * s) + Pow(2, -s), 0, Infinity), B).Bind([3, 0.5]);
        Assert.That(measure.Abscissa, Is.EqualTo(-0.5 - Math.Log(2)).Within(1e-15));
        Assert.That(measure.Filter.Select(chain => chain.Weights.Length), Is.EquivalentTo(new[] { 3, 1 }));
        Assert.That(Kernel.Gamma(A, 1).Bind([3]).Filter.Single().Weights, Is.EqualTo(new[] { 0, 0, 1.0 }));
        Assert.That(Kernel.Gamma(A, 1).Bind([2.5]).Filter, Is.Null);
    }

    [Test]
    public void A_shifted_and_damped_lag_is_an_atom()
    {
        var measure = Kernel.Damped(Kernel.Shifted(Kernel.Lag(A), 1), B).Bind([2, 0.5]);
        Assert.That(measure.Atom.Value.Lag, Is.EqualTo(3));
        Assert.That(measure.Atom.Value.Weight, Is.EqualTo(Math.Exp(-1.5)).Within(1e-16));
        Close(measure.TransformByParameter(1, 1), -3 * Math.Exp(-4.5), 1e-16);
    }

    [Test]
    public void A_long_table_is_its_polygon()
    {
        double[] lags = [.. Enumerable.Range(0, 2001).Select(i => i / 1000.0)];
        var table = Kernel.Table(lags, [.. lags.Select(s => Math.Min(s, 2 - s))]).Bind([]);
        foreach (var lambda in Frequencies.Skip(1))
            Close(table.Transform(lambda), Complex.Pow((1 - Complex.Exp(-lambda)) / lambda, 2), 1e-13);
    }

    [Test]
    public void A_measure_is_remembered_until_its_own_parameters_change()
    {
        var kernel = Kernel.Weibull(2, A);
        Assert.That(kernel.Bind([1, 5]), Is.SameAs(kernel.Bind([1, 6])).And.Not.SameAs(kernel.Bind([2, 5])));
    }

    [Test]
    public void A_kernel_prints_as_model_text()
    {
        Assert.That(Kernel.Shifted(Kernel.Density(s => Exp(-A * s), 0, Infinity), B).ToString(),
            Is.EqualTo("shifted(density(exp((-a)*s), 0, inf), b)"));
        Assert.That(Kernel.Table([0, 1], [2, 0.5]).ToString(), Is.EqualTo("table(0, 2, 1, 0.5)"));
    }

    [TestCaseSource(nameof(Mistakes))]
    public void A_mistake_is_named(Func<Kernel> kernel, string message) =>
        Assert.That(() => kernel().Bind([-1, 0]), Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static IEnumerable<TestCaseData> Mistakes()
    {
        static TestCaseData Case(Func<Kernel> kernel, string message) =>
            new TestCaseData(kernel, message).SetArgDisplayNames(message);
        yield return Case(() => Kernel.Lag(A), "the delay a is -1; it must not be negative");
        yield return Case(() => Kernel.Gamma(B, 1), "in gamma(b, 1), the shape b is 0; it must be positive");
        yield return Case(() => Kernel.Exponential(1 / B), "it must be a finite number");
        yield return Case(() => Kernel.Uniform(2, 1), "the upper limit is 1; it must not be below the lower limit, 2");
        yield return Case(() => Kernel.Lognormal(0, A), "a is -1; it must be positive");
        yield return Case(() => Kernel.Shifted(Kernel.Exponential(1), A), "the shift a is -1");
        yield return Case(() => Kernel.Damped(Kernel.Exponential(2), A), "it must be above -0.5");
        yield return Case(() => Kernel.Damped(Kernel.Lognormal(0, 0.1), A), "the rate a is -1");
        yield return Case(() => Kernel.Density(s => 1 / (1 + s), 0, Infinity),
            "density(1/(1 + s), 0, inf), the density has no finite integral");
        yield return Case(
            () => Kernel.Density(s => Exp(-B * s), 0, Infinity), "*s), 0, inf), the density has no finite integral");
        yield return Case(
            () => Kernel.Density(s => Exp(s * s), 0, Infinity), "exp(s*s), 0, inf), the density has no finite integral");
        yield return Case(
            () => Kernel.Density(s => s / (1 + s * s), 0, Infinity), "s*s), 0, inf), the density has no finite integral");
        yield return Case(
            () => Kernel.Density(s => Sin(s) / s, 0, Infinity), "sin(s)/s, 0, inf), the density has no finite integral");
        yield return Case(() => Kernel.Density(s => 1 / s, 0, 1), "too singular at s = 0.");
        yield return Case(() => Kernel.Density(s => Exp(-s) / (s * s), 0, Infinity),
            "inf), the density has no finite integral: it is too singular");
        yield return Case(() => Kernel.Density(s => 1 / (s - 0.3), 0, 1), "too singular at s = 0.3");
        yield return Case(() => Kernel.Density(s => Sqrt(1 - s), 0, 2), "not a number at s = 1");
        yield return Case(() => Kernel.Density(s => Sqrt(s - 1) * Exp(-s), 0, Infinity), "not a number at s = 0");
        yield return Case(() => Kernel.Table([0, 2, 1], [1, 1, 1]), "row 3 of the table");
        yield return Case(() => Kernel.Custom("mine", _ => new Mismatched()), "the transform is not that of the density");
    }

    private static void Close(Complex actual, Complex expected, double tolerance) =>
        Assert.That((actual - expected).Magnitude, Is.LessThanOrEqualTo(tolerance), $"{actual} should be {expected}");

    private sealed record Later(OwnGamma Inner, double Shift) : IKernel
    {
        public double Abscissa => Inner.Abscissa;

        public (double Start, double Finish) Support => (Shift, Infinity);

        public double Density(double s) => Inner.Density(s - Shift);

        public Complex Transform(Complex lambda) => Complex.Exp(-lambda * Shift) * Inner.Transform(lambda);
    }

    private sealed class Mismatched : IKernel
    {
        public double Abscissa => -1;

        public (double Start, double Finish) Support => (0, Infinity);

        public double Density(double s) => Math.Exp(-s);

        public Complex Transform(Complex lambda) => 1 / (1 + 2 * lambda);
    }
}
