using System.Numerics;
using CsCheck;

namespace ContinuationKit.Tests;

public class PhaseResponseTests
{
    // A circle of the radius √m with the radial multiplier e^(−2mT), beside a focus with the multipliers e^((−c ± iv)T).
    private const string Circle = """
        par m=0.25, w=2, b=1, c=0.1, v=0.6
        init x=0.5
        s = x^2 + y^2
        x' = (m - s)*x - (w - b*s)*y
        y' = (m - s)*y + (w - b*s)*x
        p' = -c*p - v*q
        q' = v*p - c*q
        """;

    // A kick ε leads by εZ once all that is transverse has died away. Births cannot be taken back, so their difference is
    // one-sided.
    [TestCase("an ODE")]
    [TestCase("a kernel")]
    [TestCase("a population")]
    [TestCase("age elements")]
    [TestCase("a moving lag")]
    [TestCase("kinks")]
    [Category(Slow.Category)]
    public void The_response_is_the_lasting_advance_after_a_kick(string name)
    {
        var orbit = Studied.All[name].Orbit();
        var response = orbit.PhaseResponse();
        Assert.That(response.Warnings, Is.Empty);
        double until = Math.Ceiling(Math.Log(1e-5) / Math.Log(orbit.Multipliers[0].Magnitude) + 1) * orbit.Period;
        var (watched, options) = (response.States[^1], new SimulationOptions { Tolerance = 1e-9 });
        Gen.Double[0.1, 0.9].ForAll(phase =>
        {
            double time = phase * orbit.Period;

            // The distance is read where the watched state moves fastest.
            double Speed(double t) => (orbit[watched].At(time + t + 1e-4) - orbit[watched].At(time + t - 1e-4)) / 2e-4;
            double later = Enumerable.Range(0, 20).Select(k => k * orbit.Period / 20).MaxBy(t => Math.Abs(Speed(t)));
            foreach (string state in response.States)
            {
                double size = response.Sample(state, 50).Max(Math.Abs), kick = 3e-4 * orbit.Period / size;
                double After(double by) =>
                    orbit.AsStart(time).Kick(state, by).Simulate(until + later, options)[watched].At(until + later);
                double change = orbit.Model.Populations.Contains(state)
                    ? 4 * After(kick) - After(2 * kick) - 3 * After(0)
                    : After(kick) - After(-kick);
                Assert.That(change / (2 * kick * Speed(later)),
                    Is.EqualTo(response.At(time)[state]).Within(3e-4 * size), $"{state} at t = {time}");
            }
        }, draws: 1);
    }

    [Test]
    public void A_forced_orbit_says_why_it_has_no_phase_response()
    {
        var orbit = Model.Parse("forcing 2*pi\nx' = cos(t) - x").FindOrbit();
        Assert.That(() => orbit.PhaseResponse(), Throws.TypeOf<ComputationException>().With.Message.Contains("forcing"));
        Assert.That(orbit.Summary().WithPhaseResponses(4).Warnings.Single(), Does.Contain("forcing"));
    }

    [Test]
    public void A_fold_of_orbits_says_why_it_has_no_phase_response()
    {
        var study = Studied.All["a fold of orbits"];
        var fold = (Orbit)study.Run(study.Model)["F1"].Solution;
        Assert.That(() => fold.PhaseResponse(), Throws.TypeOf<ComputationException>().With.Message.Contains("multiplier is 1"));
    }

    // The isochrons are θ − b ln r, so a perturbation that dies away keeps δθ = b δr/r, with δr ∝ e^(−2mt).
    [Test]
    public void The_radial_Floquet_function_follows_an_isochron()
    {
        var orbit = Model.Parse(Circle).FindOrbit();
        var radial = orbit.FloquetFunction(2);
        Complex Turned(double t) => new Complex(radial.At("x", t).Real, radial.At("y", t).Real)
            / new Complex(orbit["x"].At(t), orbit["y"].At(t));
        Gen.Double[-5, 9].ForAll(time =>
        {
            Assert.That(Turned(time).Imaginary / Turned(time).Real, Is.EqualTo(1).Within(1e-5));
            Assert.That(Turned(time).Real / Turned(0).Real, Is.EqualTo(Math.Exp(-0.5 * time)).Within(1e-3).Percent);
        }, draws: 10);
    }

    [Test]
    public void A_complex_Floquet_function_is_the_mode_of_the_focus()
    {
        var focus = Model.Parse(Circle).FindOrbit().FloquetFunction();
        var rate = new Complex(-0.1, 0.6 * Math.Sign(focus.Exponent.Imaginary));
        Gen.Double[-5, 9].ForAll(time =>
        {
            Assert.That((focus.At("p", time) - focus.At("p", 0) * Complex.Exp(rate * time)).Magnitude, Is.LessThan(1e-6));
            Assert.That(focus.At("x", time).Magnitude, Is.LessThan(1e-6));
        }, draws: 10);
    }

    // v′ = r (1 − x(t − 1)) v − r x v(t − 1), with x in its logarithm inside.
    [TestCase(0)]
    [TestCase(1)]
    public void A_Floquet_function_solves_the_variational_equation_of_a_delay(int index)
    {
        var orbit = Catalog.BuiltIn["hutchinson"].With("r", 2.1).WithInitial("x", 0.5).FindOrbit();
        var (function, x) = (orbit.FloquetFunction(index), orbit["x"]);
        Complex V(double t) => function.At("x", t);
        Gen.Double[1, orbit.Period].ForAll(t =>
        {
            var slope = (8 * (V(t + 0.005) - V(t - 0.005)) - V(t + 0.01) + V(t - 0.01)) / 0.06;
            Assert.That((slope - 2.1 * (1 - x.At(t - 1)) * V(t) + 2.1 * x.At(t) * V(t - 1)).Magnitude, Is.LessThan(1e-3));
        }, draws: 10);
        Assert.That(Enumerable.Range(0, 2000).Average(k => Math.Pow(V((k + 0.5) * orbit.Period / 2000).Magnitude, 2)),
            Is.EqualTo(1).Within(1e-4));
    }
}
