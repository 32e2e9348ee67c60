using CsCheck;

namespace ContinuationKit.Tests;

/// <summary>The laws that every measure obeys, against quadrature of its density and against differences.</summary>
[TestFixtureSource(typeof(KernelCase), nameof(KernelCase.All))]
public class MeasureLawTests(KernelCase kernel)
{
    private readonly Measure measure = kernel.Measure;
    private readonly double mass = kernel.Size.Mass, lag = kernel.Size.Lag, left = kernel.Left;

    // The reference density of a gamma of shape 1000 loses three digits in its exponent.
    private double Tolerance => kernel.P[0] == 1000 ? 3e-12 : 2e-13;

    [Test]
    public void The_transform_and_its_slope_are_integrals_of_the_density() => ForRandomPairs(5, (u, v) =>
    {
        Complex lambda = new(left + u * u * 3 / lag, 12 * v * v / lag);
        var (value, slope) = measure.TransformAndSlope(lambda);
        Complex Integral(int power) =>
            Quadrature.Integrate(
                s => kernel.Density(s) * Math.Pow(-s, power) * Complex.Exp(-lambda * s), kernel.Points, 8 / lambda.Magnitude);
        Assert.That((value - Integral(0)).Magnitude / mass, Is.LessThan(Tolerance), $"at {lambda}");
        Assert.That((slope - Integral(1)).Magnitude / (mass * lag), Is.LessThan(10 * Tolerance), $"slope at {lambda}");
        Assert.That((measure.Transform(lambda) - value).Magnitude / mass, Is.LessThan(1e-15));
    });

    [Test]
    public void The_density_is_as_written_and_0_outside_its_support()
    {
        ForRandomPairs(20, (u, _) =>
        {
            double s = double.Lerp(kernel.Points[0], Math.Min(kernel.Points[^1], 3 * lag), u);
            Assert.That(
                measure.Density(s), Is.EqualTo(kernel.Density(s)).Within(1e-11 * (mass / lag + Math.Abs(kernel.Density(s)))));
        });
        Assert.That(measure.Density(-lag), Is.Zero);
        Assert.That(measure.Breaks, Is.Ordered.And.Not.Empty);
    }

    [Test]
    public void Moments_are_integrals_against_Legendre_polynomials() => ForRandomPairs(8, (u, v) =>
    {
        double length = 10 * lag * v * v * v + 1e-3 * lag, from = lag * (1 + (2 * u - 1) * v) - length / 2, to = from + length;
        double[] moments = new double[12], p = new double[12];
        measure.Moments(from, to, moments);
        double low = Math.Max(from, kernel.Points[0]), high = Math.Min(to, kernel.Points[^1]);
        foreach (int j in (int[])[0, 1, 6, 11])
        {
            double expected = low >= high ? 0 : Quadrature.Integrate(s =>
            {
                Legendre.Values((2 * s - from - to) / (to - from), p);
                return kernel.Density(s) * p[j];
            }, [low, high, .. kernel.Points.Where(s => s > low && s < high)], length / 2).Real;
            Assert.That(moments[j] / mass, Is.EqualTo(expected / mass).Within(Tolerance + 1e-15 * j * lag / length),
                $"P{j} on [{from}, {to}]");
        }
    });

    [Test]
    public void Parameter_derivatives_agree_with_differences() => ForRandomPairs(2, (u, v) =>
    {
        Complex lambda = new(left * u, 4 * v / lag);
        for (int j = 0; j < 2; j++)
        {
            double scale = kernel.P[j] == 0 ? 1 : Math.Abs(kernel.P[j]), h = 2e-4 * scale;
            Complex At(double step) =>
                kernel.Kernel.Bind([.. kernel.P.Select((value, i) => i == j ? value + step : value)]).Transform(lambda);
            var difference = (45 * (At(h) - At(-h)) - 9 * (At(2 * h) - At(-2 * h)) + At(3 * h) - At(-3 * h)) / (60 * h);
            Assert.That((measure.TransformByParameter(lambda, j) - difference).Magnitude, Is.LessThan(1e-8 * mass / scale),
                $"by p{j} at {lambda}");
        }
    });

    [Test]
    public void A_series_of_order_5_sums_to_the_transform_nearby([Values] bool parametersMove)
    {
        const double Epsilon = 0.002;
        Complex[] lambda = [new(0, 1.5 / lag), new(0.3 / lag, 0.5 / lag), 0.2 / lag, 0, 0, 0];
        double[][] p = [.. kernel.P.Select(
            (value, j) => new[] { value, (0.1 + 0.3 * j) * (value == 0 ? 1 : value), -0.2 * value, 0, 0, 0 })];
        var series = measure.TransformSeries(lambda, parametersMove ? p : [null, null]);
        foreach (double epsilon in (double[])[Epsilon, -4 * Epsilon])
        {
            var there = parametersMove ? kernel.Kernel.Bind([.. p.Select(path => Taylor.Sum(path, epsilon))]) : measure;
            var error = Taylor.Sum<Complex>(series, epsilon) - there.Transform(Taylor.Sum<Complex>(lambda, epsilon));
            Assert.That(error.Magnitude / mass, Is.LessThan(epsilon > 0 ? 1e-12 : 1e-10));
        }
    }

    // The transform of a survival is a quotient that cancels there.
    [Test]
    public void Nothing_loses_its_digits_near_0([Values(0, 1e-9, 1e-5, 3e-3)] double size)
    {
        Complex lambda = new(size / lag, size / lag);
        var integral = Quadrature.Integrate(s => kernel.Density(s) * Complex.Exp(-lambda * s), kernel.Points);
        Assert.That((measure.Transform(lambda) - integral).Magnitude / mass, Is.LessThan(5 * Tolerance));

        double[] speeds = [.. kernel.P.Select((value, j) => (0.1 + 0.3 * j) * (value == 0 ? 1 : value))];
        const double Epsilon = 1e-4;
        var series =
            measure.TransformSeries([lambda, 0.1 / lag, 0, 0], [.. kernel.P.Zip(speeds, (p, v) => Taylor.Line(p, v, 4))]);
        var there = kernel.Kernel.Bind([.. kernel.P.Zip(speeds, (p, v) => p + Epsilon * v)])
            .Transform(lambda + Epsilon * 0.1 / lag);
        Assert.That((Taylor.Sum<Complex>(series, Epsilon) - there).Magnitude / mass, Is.LessThan(1e-12));
        var first = 0.1 / lag * measure.TransformAndSlope(lambda).Slope
            + speeds[0] * measure.TransformByParameter(lambda, 0) + speeds[1] * measure.TransformByParameter(lambda, 1);
        Assert.That((series[1] - first).Magnitude / mass, Is.LessThan(1e-9));
    }

    [Test]
    public void The_second_moment_is_an_integral_of_the_density()
    {
        double expected = Quadrature.Integrate(s => kernel.Density(s) * (s - lag) * (s - lag), kernel.Points).Real;
        Assert.That(measure.PowerMoment(2, lag, kernel.Kernel), Is.EqualTo(expected).Within(1e-10 * mass * lag * lag));
    }

    [Test]
    public void The_bound_holds_and_is_not_far_above_the_transform()
    {
        ForRandomPairs(30, (u, v) =>
        {
            double sigma = left + 2 * u * u / lag, radius = Math.Pow(1e4, v) / lag / 30, bound = measure.Bound(sigma, radius);
            double height = Math.Sqrt(Math.Max(0, radius * radius - sigma * sigma));
            for (int k = 0; k < 20; k++)
            {
                Assert.That(measure.Transform(new(sigma, height * (1 + 0.03 * k) + 0.01 * k / lag)).Magnitude,
                    Is.LessThan(bound * (1 + 1e-12) + 1e-14 * mass));
                Assert.That(measure.Transform(new(Math.Max(radius, sigma) * (1 + k), 0)).Magnitude,
                    Is.LessThan(bound * (1 + 1e-12) + 1e-14 * mass));
            }
        });
        Assert.That(measure.Bound(0, 0), Is.InRange(0.99 * mass, 4 * mass));
        Assert.That(measure.Bound(0, 1e12 / lag), Is.LessThan(0.15 * mass));
    }

    [Test]
    public void The_tail_beyond_the_reach_is_below_the_tolerance_but_not_long_before([Values(1e-4, 1e-10)] double tolerance)
    {
        double Tail(double from) => from >= kernel.Points[^1] ? 0 : Quadrature.Integrate(
            s => Math.Abs(kernel.Density(s)) * Math.Exp(-left * s),
                [Math.Max(from, kernel.Points[0]), .. kernel.Points.Where(s => s > from)]).Real;
        double reach = measure.Reach(left, tolerance);
        Assert.That(Tail(reach), Is.LessThan(1.001 * tolerance * mass));
        Assert.That(Tail(0.7 * reach), Is.GreaterThan(tolerance * mass));
    }

    [Test]
    public void A_filter_has_the_transform_of_its_kernel()
    {
        Complex lambda = new(0.3 / lag, 2 / lag), sum = 0;
        foreach (var chain in measure.Filter ?? [])
            for (int j = 0; j < chain.Weights.Length; j++)
                sum += chain.Weights[j] * Complex.Pow(chain.Rate / (lambda + chain.Rate), j + 1);
        Assert.That(measure.Filter is null || (sum - measure.Transform(lambda)).Magnitude < 1e-13 * mass);
    }

    private static void ForRandomPairs(int count, Action<double, double> check)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
            check(Gen.Double.Unit.Generate(random, null, out _), Gen.Double.Unit.Generate(random, null, out _));
    }
}
