namespace ContinuationKit.Tests;

/// <summary>The kind, the maxima and the largest exponent of what a simulation settles on.</summary>
[Parallelizable(ParallelScope.Children)]
public class LyapunovTests
{
    // Viswanath (1998). The second and third forms write z′ = xy − 8z/3 as an integral over the past, and as a renewal equation.
    [TestCase("z' = x*y - 8/3*z")]
    [TestCase("z = 3/8*conv(gamma(1, 3/8), x*y)")]
    [TestCase("z(t) = 3/8*conv(gamma(1, 3/8), x*y)")]
    public void The_exponent_of_Lorenz_is_the_same_with_memory(string third)
    {
        var attractor = Model.Parse($"init x=5, y=5\nx' = 10*(y - x)\ny' = 28*x - y - x*z\n{third}").FindAttractor();
        Assert.That(attractor.Kind, Is.EqualTo(AttractorKind.Chaotic));
        Assert.That(attractor.Lyapunov, Is.EqualTo(0.9056).Within(0.04));
        Assert.That(attractor.LyapunovError, Is.InRange(1e-3, 0.04));
    }

    [Test]
    public void The_twin_of_a_linear_delay_equation_parts_at_the_rate_of_its_leading_root()
    {
        // λ = −b e^(−λ) has the root −0.2 for b = 0.2 e^(−0.2). The forcing keeps the solution moving.
        var model = Model.Parse("forcing 2*pi\ninit x=1\nx' = -0.2*exp(-0.2)*delay(x, 1) + sin(t)");
        var divergence = Divergence.Measure(model, (50, 600), 10_000, double.PositiveInfinity, LinearAlgebra.Managed, default);
        Assert.That(divergence.Exponent, Is.EqualTo(-0.2).Within(0.005));
        Assert.That(model.FindAttractor().Lyapunov, Is.EqualTo(-0.2).Within(1e-6));
    }

    [Test]
    public void Two_free_oscillators_are_quasiperiodic_and_their_maxima_are_their_radii()
    {
        var attractor = Model.Parse(
            "init x=0.5, u=1\nx' = x*(1 - x^2 - y^2) - y\ny' = y*(1 - x^2 - y^2) + x\n" +
            "u' = u*(4 - u^2 - v^2) - 1.6180339887*v\nv' = v*(4 - u^2 - v^2) + 1.6180339887*u").FindAttractor();
        Assert.That(attractor.Kind, Is.EqualTo(AttractorKind.Quasiperiodic));
        Assert.That(attractor.Lyapunov, Is.Zero.Within(0.005));
        Assert.That(attractor.Maxima("u"), Has.Count.GreaterThan(50).And.All.EqualTo(2).Within(1e-4));
    }

    [Test]
    public void An_orbit_gives_each_maximum_of_one_period_even_from_a_start_on_the_unstable_equilibrium()
    {
        // On the unit circle, w = cos 2t + ½ cos t has the maxima 3/2 and 1/2.
        var attractor = Model.Parse("x' = x*(1 - x^2 - y^2) - y\ny' = y*(1 - x^2 - y^2) + x\naux w = x^2 - y^2 + x/2")
            .FindAttractor();
        Assert.That((attractor.Kind, attractor.Lyapunov), Is.EqualTo((AttractorKind.Periodic, 0)));
        Assert.That(attractor.Maxima("w").Order(), Is.EqualTo([0.5, 1.5]).Within(1e-4));
    }

    [Test]
    public void A_slow_spiral_is_an_equilibrium_with_the_exponent_of_its_roots()
    {
        var attractor = Model.Parse("init x=1\nx' = -0.01*x - y\ny' = x - 0.01*y").FindAttractor();
        Assert.That(attractor.Kind, Is.EqualTo(AttractorKind.Equilibrium));
        Assert.That(attractor.Lyapunov, Is.EqualTo(-0.01).Within(1e-10));
    }

    [TestCase("init x=1\nx' = x^2", AttractorKind.Unbounded)]
    [TestCase("init x=1\nx' = x", AttractorKind.Unbounded)]
    [TestCase("init x=1\nx' = -1 - sqrt(x)", AttractorKind.Undecided)]
    public void A_solution_that_does_not_last_has_no_exponent(string model, AttractorKind kind)
    {
        var attractor = Model.Parse(model).FindAttractor();
        Assert.That((attractor.Kind, attractor.Lyapunov), Is.EqualTo((kind, (double?)null)));
    }

    [Test]
    public void The_maxima_lie_behind_the_branches_and_the_exponent_has_its_own_figure()
    {
        var model = Model.Parse("par p=0\ninit x=0.1\nx' = x*(p - x^2 - y^2) - y\ny' = y*(p - x^2 - y^2) + x");
        var diagram = model.Diagram("p", -0.5, 1, new() { Attractors = 3 });
        Assert.That(BranchScene.Of(diagram, "x").Cloud.Points.SelectMany(point => new[] { point.X, point.Y }),
            Is.EqualTo([-0.5, 0, 0.25, 0.5, 1, 1]).Within(1e-4));
        Assert.That(BranchScene.Of(diagram, "period").Cloud, Is.Null);
        Assert.That(BranchScene.Of(diagram, "lyapunov").Strokes.Single().Points.Select(point => point.Y),
            Is.EqualTo([-0.5, 0, 0]).Within(1e-9));
        Assert.That(diagram.Plot("x").ToSvg(), Does.Contain("simulated maxima"));
    }

    [TestCase(1)]
    [TestCase(10_001)]
    public void The_number_of_values_has_limits(int count) => Assert.That(
        () => Model.Parse("par p=0\nx' = p - x").Diagram("p", 0, 1, new() { Attractors = count }),
        Throws.TypeOf<InputException>().With.Message.Contains("2 to 10000"));
}
