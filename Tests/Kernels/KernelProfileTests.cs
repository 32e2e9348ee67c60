using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

/// <summary>Survivals, families and moments, against the textbook formulas of each distribution.</summary>
public class KernelProfileTests
{
    private const double Infinity = double.PositiveInfinity;

    [Test]
    public void A_member_of_a_family_has_the_mean_and_the_spread_that_it_was_given(
        [Values] KernelFamily family, [Values(0, 1e-5, 2e-3, 0.1, 0.5, 3)] double cv)
    {
        cv = family == KernelFamily.Uniform ? Math.Min(cv, 1 / Math.Sqrt(3)) : cv;
        var profile = Kernel.ByMean(family, 7, cv).Profile();
        Assert.That(profile.Mass, Is.EqualTo(1).Within(1e-11));
        Assert.That(profile.Mean, Is.EqualTo(7).Within(1e-10));
        Assert.That(profile.CoefficientOfVariation, Is.EqualTo(cv).Within(1e-8 * cv));
        Assert.That(profile.IsLag, Is.EqualTo(cv == 0));
        Assert.That(Kernel.Survival(Kernel.ByMean(family, 7, cv)).Profile().Mass, Is.EqualTo(7).Within(1e-10));
    }

    // The moments of a survival are m_(k+1)/(k + 1), and those of Lomax's density (a − 1)/(1 + s)^a end at the order a − 1.
    [TestCase("lag(3)", 1, 3, 0)]
    [TestCase("survival(lag(3))", 3, 1.5, 0.75)]
    [TestCase("survival(gamma(2, 3))", 6, 4.5, 15.75)]
    [TestCase("damped(exponential(1), 1)", 0.5, 0.5, 0.25)]
    [TestCase("shifted(uniform(0, 6), 1)", 1, 4, 3)]
    [TestCase("table(0, 0, 1, 2, 2, 0)", 2, 1, 1.0 / 6)]
    [TestCase("density(4/(1 + s)^5, 0, inf)", 1, 1.0 / 3, 2.0 / 9)]
    [TestCase("density(2/(1 + s)^3, 0, inf)", 1, 1, Infinity)]
    [TestCase("density(1/(1 + s)^2, 0, inf)", 1, Infinity, Infinity)]
    [TestCase("survival(density(3/(1 + s)^4, 0, inf))", 0.5, 1, Infinity)]
    [TestCase("density(sin(2*pi*s), 0, 1)", 0, double.NaN, double.NaN)]
    public void Moments_are_those_of_the_distribution(string text, double mass, double mean, double variance)
    {
        var profile = Kernel.Parse(text).Profile();
        Assert.That(new[] { profile.Mass, profile.Mean, profile.Variance },
            Is.EqualTo(new[] { mass, mean, variance }).Within(1e-9));
    }

    [TestCase("survival(density(1/(1 + s)^2, 0, inf))", "mean duration is infinite")]
    [TestCase("uniform(mean=1, cv=0.6)", "at most 1/√3")]
    [TestCase("gamma(mean=1, cv=-0.1)", "coefficient of variation is -0.1")]
    [TestCase("gamma(mean=1, sd=0.1)", "gamma(mean=…, cv=…)")]
    [TestCase("survival(3)", "expected a kernel")]
    [TestCase("gamma(k, 1)", "unknown name 'k'")]
    public void A_mistake_is_named(string text, string cause) =>
        Assert.That(() => Kernel.Parse(text).Profile(), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void A_model_lists_its_kernels_at_its_parameters_and_writes_them_back()
    {
        var model = Model.Parse("par w=2\nx' = -delay(x, 1) - conv(damped(survival(weibull(cv=0.5, mean=w)), 0), x)")
            .With("w", 4);
        foreach (var same in new[] { model, Model.Parse(model.ToText()) })
        {
            Assert.That(same.Kernels().Select(kernel => kernel.Name).Order(),
                Is.EqualTo("damped(survival(weibull(mean=w, cv=0.5)), 0);lag(1);weibull(mean=w, cv=0.5)".Split(';')));
            Assert.That(same.Kernels().Sum(kernel => kernel.Mass), Is.EqualTo(6).Within(1e-11));
        }
    }

    [Test]
    public void A_kernel_of_code_may_still_be_called_survival()
    {
        var own = Kernel.Custom("survival", values => new KernelCase.OwnGamma(values[0], values[1]), 2, 3);
        var model = Model.Define("both", m =>
        {
            var x = m.State("x");
            m.Rate(x, Conv(own, x) - Conv(Kernel.Survival(own), x));
        });
        Assert.That(Model.ParseSaved(model.ToSavedText(), "both", null).ToText(), Is.EqualTo(model.ToText()));
    }

    [Test]
    public void A_kernel_with_parameters_needs_their_model()
    {
        Kernel kernel = null;
        var model = Model.Define("decay", m =>
        {
            var x = m.State("x");
            m.Rate(x, -Conv(kernel = Kernel.Exponential(m.Parameter("mean", 2)), x));
        });
        Assert.That(kernel.Profile(model).Density(2), Is.EqualTo(Math.Exp(-1) / 2).Within(1e-14));
        Assert.That(() => kernel.Profile(), Throws.TypeOf<InputException>().With.Message.Contains("'mean' has no value"));
    }

    // Those in a stage obey R′ = inflow − outflow, and with the inflow 1 for all of the past they start at the mean duration.
    [TestCase("lag(2)")]
    [TestCase("gamma(4, 0.5)")]
    [TestCase("gamma(mean=2, cv=0.7)")]
    [TestCase("lognormal(mean=2, cv=0.5)")]
    [TestCase("table(1, 0, 2, 1, 3, 0)")]
    public void In_a_simulation_those_in_a_stage_are_what_came_in_less_what_left(string kernel)
    {
        var end = Model.Parse($"""
            init x=1, R=2
            x' = sin(t)
            R' = x - conv({kernel}, x)
            aux inside = conv(survival({kernel}), x)
            """).Simulate(until: 7).At(7);
        Assert.That(end["inside"], Is.EqualTo(end["R"]).Within(1e-6));
    }

    [Test]
    public void The_orbits_of_a_survival_are_those_of_its_density_written_out()
    {
        static double Period(string kernel) => ((Orbit)Model.Parse($"""
            par beta=3
            init I=0.06
            I' = beta*I*(1 - I - conv({kernel}, I)) - I
            """).Diagram("beta", 1.2, 3, new() { Connected = true, At = [new("beta", [2.5])] })
            .SpecialPoints.Single(point => point is { Type: PointType.At, Solution: Orbit }).Solution).Period;
        Assert.That(Period("survival(uniform(9, 11))"), Is.EqualTo(Period("table(0, 1, 9, 1, 11, 0)")).Within(1e-5));
    }
}
