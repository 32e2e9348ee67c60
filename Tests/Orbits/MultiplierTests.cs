using CsCheck;

namespace ContinuationKit.Tests;

public class MultiplierTests
{
    [Test]
    public void Liouville_gives_the_product_of_the_multipliers() =>
        Gen.Select(Gen.Double[0.3, 2], Gen.Double[-0.5, 0.5], Gen.Double[0.2, 1]).ForAll((mu, coupling, decay) =>
        {
            var orbit = Model
                .Parse("par mu=1, c=0, d=1\ninit x=2\nx' = y\ny' = mu*(1 - x^2)*y - x + c*z/4\nz' = x*y - d*z - z^3/50")
                .With("mu", mu).With("c", coupling).With("d", decay).FindOrbit();
            double divergence = orbit.Integral(at => mu * (1 - at["x"] * at["x"]) - decay - 0.06 * at["z"] * at["z"]);
            Assert.That(orbit.Multipliers.Sum(multiplier => Math.Log(multiplier.Magnitude)), Is.EqualTo(divergence).Within(1e-6));
        }, draws: 8);

    [Test]
    public void Multipliers_a_hundred_orders_of_magnitude_apart_are_all_right()
    {
        var model = ExactOrbits.Circle("u' = (20 + 3*x)*u + w\nv' = (-4 + y)*v + u\nw' = (0.01 + x*y)*w")
            .With("p", 1).WithInitial("x", 1);
        double[] times = [.. Enumerable.Range(0, 41).Select(k => k * Math.PI / 20)];
        var samples = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(
            41, 5, (k, i) => i > 1 ? 0 : Math.Cos(times[k] - i * Math.PI / 2));
        var exponents = model.FindOrbit(times, samples).Multipliers.Select(mu => Math.Log(mu.Real) / (2 * Math.PI));
        Assert.That(exponents, Is.EqualTo(new[] { 20, 0.01, -2, -4 }).Within(1e-6));
    }

    [Test]
    public void A_fast_oscillation_across_the_orbit_is_resolved_though_the_orbit_has_none()
    {
        var orbit = ExactOrbits.Circle("u' = -0.1*u - 80.1*v\nv' = 80.1*u - 0.1*v").Orbits("p", -0.5, 1).Points[^2];
        Assert.That((orbit.Multipliers[0] - Complex.Exp(2 * Math.PI * new Complex(-0.1, 0.1))).Magnitude, Is.LessThan(1e-6));
    }

    [Test]
    public void Along_a_canard_explosion_every_multiplier_obeys_Liouville()
    {
        var branch = Model.Parse("par I=0.2\ninit v=-1, w=-0.5\nv' = v - v^3/3 - w + I\nw' = 0.05*(v + 0.7 - 0.8*w)")
            .Orbits("I", 0.2, 0.5);
        Assert.That(branch.Folds, Has.Count.EqualTo(1));
        foreach (var orbit in branch.Points.Skip(1))
            Assert.That(orbit.Multipliers[0].Real, Is.EqualTo(Math.Exp(orbit.Integral(at => 0.96 - at["v"] * at["v"])))
                .Within(1e-6 * Math.Max(1, orbit.Multipliers[0].Real)));
    }

    [TestCase("delay(u, 9)", 9)]
    [TestCase("delay(u, 0.7)", 0.7)]
    public void A_delayed_passenger_has_the_exponentials_of_its_roots(string memory, double lag)
    {
        // u′ = −u/2 − u(t − τ) has the roots W(−τ e^(τ/2))/τ − ½, each checked here on its own equation.
        var orbit = ExactOrbits.Circle($"u' = -u/2 - {memory}").With("p", -0.5).FindEquilibrium()
            .Continue(new("p", -0.5, 2)).HopfPoints[0]
            .ContinueOrbits(new("p", -0.5, 2)).At("p", 2).Single();
        Complex root = new(0, 2 / (lag + 1));
        for (int k = 0; k < 50; k++)
            root -= (root + 0.5 + Complex.Exp(-root * lag)) / (1 - lag * Complex.Exp(-root * lag));
        Assert.That(orbit.Multipliers.Min(mu => (mu - Complex.Exp(2 * Math.PI * root)).Magnitude), Is.LessThan(1e-6));
        Assert.That(orbit.Multipliers[0].Magnitude, Is.EqualTo(Math.Exp(2 * Math.PI * root.Real)).Within(1e-6));
    }

    [Test]
    public void An_Erlang_kernel_has_the_multipliers_of_its_chain_also_across_a_kink()
    {
        Orbit Last(string equations) => Model.Parse($"par b=5\ninit P=0.8\n{equations}").Orbits("b", 5, 12).At("b", 12).Single();

        var kernel = Last("P' = -P + conv(gamma(2, 1), b*pos(1 - P)*P)");
        var chain = Last("init u=0.8, v=0.8\nP' = -P + v\nu' = b*pos(1 - P)*P - u\nv' = u - v");
        var quadrature = Last("P' = -P + conv(gamma(2.000000001, 1), b*pos(1 - P)*P)");
        Assert.That(
            new[] { kernel.Multipliers[0].Real, quadrature.Multipliers[0].Real },
            Is.All.EqualTo(chain.Multipliers[0].Real).Within(1e-6));
    }
}
