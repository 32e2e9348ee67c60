using System.Globalization;

namespace ContinuationKit.Tests;

/// <summary>Series against collocation, which shares with them only the model. u and v are random numbers.</summary>
public class SeriesLawTests
{
    private static readonly ContinuationOptions Fine = new() { Tolerance = 1e-12, Method = OrbitMethod.Fourier };

    private static readonly Dictionary<string, (string Text, double From, double To)> Models = new()
    {
        ["ordinary"] = ("init x=1, y=2\nx' = 1 + u - (p + 1)*x + x^2*y\ny' = p*x - x^2*y*(1 + v/9*sin(x))", 1, 9),
        ["delay"] = ("init x=1\nx' = (2 + u)*delay(x, p)/(1 + delay(x, p)^(8 + v)) - x", 0.1, 1),
        ["gamma shape"] = ("init x=1\nx' = (2.2 + u)*x*(1 - conv(gamma(p, 1/p), x^(1 + v/9)))", 1, 9),
        ["uniform limit"] = ("init x=1\nx' = (1 + u)*x*(1 - conv(uniform(v, p), x))", 0.6, 4),
        ["weibull"] = ("init x=1\nx' = (1 + u)*x*(1 - conv(weibull(2 + v, p), x))", 0.5, 3),
        ["density"] = ("init x=6\nx' = (2 + u)*x*(1 - conv(density(s/(1 + v*s^2), 0.2, p), x))", 0.6, 3),
        ["damped"] = ("init x=1\nx' = (2 + u)*x*(1 - conv(damped(shifted(exponential(v), p), p/9), x))", 0.1, 4),
        ["renewal"] = ("init B=0.6\nB(t) = p*conv(uniform(1, 2.5 + u), B*(1 - B)*exp(-v*B))", 2, 9),
        ["nested"] = ("init x=1\nx' = p*x*(1 - delay(conv(exponential(u), x)^(1 + v), 0.5))", 0.5, 9),
        ["moving lag"] = ("init x=1\nx' = p*x*(1 - delay(x, 1 + u*(x - 1) + v*(delay(x, 0.3) - 1)^2))", 1, 2),
        ["population"] = ("population rho\ninit rho=2\nW = total(rho, 4*age^2*exp(-2*age))\n"
            + "death(rho) = u + v/9*total(rho, 1)\nbirths(rho) = p*W*(1 - W)", 5, 60),
    };

    [Test]
    public void The_error_of_order_N_falls_as_the_power_N_plus_2(
        [ValueSource(nameof(Kinds))] string kind, [Values(1, 2)] int seed)
    {
        var (text, from, to) = Models[kind];
        var hopf = ExactSeriesTests.Hopf(Random($"par p={Text(from)}\n{text}", seed), "p", from, to);
        var series = hopf.Expand(10);
        Assert.That(series.Warnings, Is.Empty);
        Orbit[] orbits = [Solved(series, Small(series)), Solved(series, Small(series) / 1.5)];
        foreach (int order in new[] { 2, 4 })
        {
            var truncated = hopf.Expand(order);
            double Error(Orbit orbit) => Distance(truncated.At(Amplitude(orbit)), orbit);
            Assert.That(Math.Log(Error(orbits[0]) / Error(orbits[1]), 1.5), Is.EqualTo(order + 2).Within(0.3));
        }
        Assert.That(Distance(series.At(Amplitude(orbits[0])), orbits[0]), Is.LessThan(1e-10));
        Assert.That(Taylor.Sum([.. series.Mean("memory")], Amplitude(orbits[0])),
            Is.EqualTo(orbits[0].Mean["memory"]).Within(1e-7).Percent);
    }

    [Test]
    public void Orbits_on_a_path_of_fixed_period_have_that_period([ValueSource(nameof(Kinds))] string kind)
    {
        var (text, from, to) = Models[kind];
        var hopf = ExactSeriesTests.Hopf(Random($"par p={Text(from)}\n{text}", 3), "p", from, to);
        if (kind == "moving lag")
        {
            // At the equilibrium the lag is frozen at 1, whatever u is.
            Assert.That(() => hopf.ExpandAtFixedPeriod("p", "u", 2),
                Throws.TypeOf<ComputationException>().With.Message.Contains("determinant d"));
            return;
        }
        var series = hopf.ExpandAtFixedPeriod("p", "u", 10);
        var orbit = Solved(series, Small(series));
        Assert.That(orbit.Period, Is.EqualTo(2 * Math.PI / hopf.Omega).Within(1e-8).Percent);
        Assert.That(Amplitude(orbit), Is.EqualTo(Small(series)).Within(1e-5).Percent);
    }

    // The kernel of C# code is the uniform one again, whose series is exact.
    [Test]
    public void A_kernel_of_code_has_the_series_of_its_formula()
    {
        OrbitSeries Series(Func<Expr, Kernel> kernel) => ExactSeriesTests.Hopf(Model.Define("logistic", m =>
        {
            var x = m.State("x", initial: 1);
            m.Rate(x, 2 * x * (1 - Terms.Conv(kernel(m.Parameter("p", 1)), x)));
        }), "p", 1, 3).Expand(6);

        var ofCode = Series(p => Kernel.Custom("box", values => new Box(values[0]), p));
        Assert.That(ofCode["p"], Is.EqualTo(Series(p => Kernel.Uniform(0, p))["p"]).Within(1e-8));
    }

    [Test]
    public void The_error_of_a_forced_response_falls_as_the_next_power(
        [Values("conv(gamma(1.5 + p, u), x)", "delay(x, u + p*sin(t) + v*(x - 1))",
            "conv(weibull(2, u + p), x + p*sin(2*t))")] string memory,
        [Values(1, 2)] int seed)
    {
        var model = Random($"par p=0\ninit x=1\nforcing 2*pi\nx' = x*(1 + p*cos(t + v)^3 - {memory})", seed);
        var high = model.ExpandResponse("p", 8);
        double reach = high.Reach;
        Orbit[] orbits = [model.With("p", reach / 16).FindResponse(Fine), model.With("p", reach / 32).FindResponse(Fine)];
        Assert.That(high.Warnings, Is.Empty);
        Assert.That(Gap(high.At(reach / 16), orbits[0]), Is.LessThan(1e-10));
        foreach (int order in new[] { 1, 2, 3 })
        {
            var series = model.ExpandResponse("p", order);
            double Error(Orbit orbit) => Gap(series.At(orbit.Parameters["p"]), orbit);
            Assert.That(Math.Log2(Error(orbits[0]) / Error(orbits[1])), Is.EqualTo(order + 1).Within(0.2));
        }
    }

    private static string[] Kinds() => [.. Models.Keys];

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static Model Random(string text, int seed)
    {
        var random = new Random(seed);
        string first = Model.Parse($"par u=0.3, v=0.3\n{text}").Variables[0], state = first == "rho" ? "W" : first;
        return Model.Parse($"par u={Text(0.2 + 0.3 * random.NextDouble())}, v={Text(0.2 + 0.3 * random.NextDouble())}\n{text}\n"
            + $"aux memory = {state}*conv(uniform(0, 1 + p/9), {state}^2)");
    }

    // Where the terms of order 6 are 1e-8: well above the error of collocation, and well below the terms before them.
    private static double Small(OrbitSeries series) =>
        Math.Pow(1e-8 / double.Hypot(series["p"][6] / series["p"][0], series.Period[6] / series.Period[0]), 1.0 / 6);

    private static Orbit Solved(OrbitSeries series, double epsilon) => OrbitStarts.Solve(series.At(epsilon), Fine);

    private static double Amplitude(Orbit orbit) =>
        2 * ((FourierGrid)orbit.Grid).Analyse(orbit.Grid.Part(orbit.Data.Values, 0))[1].Magnitude;

    private static double Gap(Orbit a, Orbit b) => b.Times.Max(t => Math.Abs(a["x"].At(t) - b["x"].At(t)));

    private static double Distance(Orbit a, Orbit b) =>
        double.Hypot(a.Parameters["p"] / b.Parameters["p"] - 1, a.Period / b.Period - 1);

    private sealed record Box(double Width) : IKernel
    {
        public double Abscissa => double.NegativeInfinity;

        public (double Start, double Finish) Support => (0, Width);

        public double Density(double s) => 1 / Width;

        public Complex Transform(Complex lambda) => Exponentials.Integral(0, [lambda * Width])[0];
    }
}
