namespace ContinuationKit.Tests;

/// <summary>Simulations against solutions that are known. In the models, a semicolon ends a line.</summary>
public class ExactSolutionTests
{
    internal static Model Parse(string lines) => Model.Parse(lines.Replace(';', '\n'));

    internal static Trajectory Complete(string lines, double until)
    {
        var trajectory = Parse(lines).Simulate(until);
        Assert.That((trajectory.End, trajectory.Until), Is.EqualTo((SimulationEnd.Completed, until)));
        Assert.That(trajectory.Warnings, Is.Empty);
        return trajectory;
    }

    internal static double LargestError(Trajectory trajectory, string name, Func<double, double> exact) =>
        Enumerable.Range(0, 998).Select(i => trajectory.Until * (i / 997.0))
            .Max(t => Math.Abs(trajectory[name].At(t) - exact(t)));

    [TestCase("init x=1; x'=-delay(x,1)", 5, 19.0 / 120)]
    [TestCase("x(0)=0; init x=1; x'=-delay(x,1)", 3.5, 1 - 2.5 + 1.5 * 1.5 / 2 - 0.125 / 6)]
    [TestCase("x(0)=heav(t+0.5)-heav(t+0.499); init x=0; x'=delay(x,1)", 1, 0.001)]
    [TestCase("init x=1; x(t)=2*conv(uniform(1,3),x)", 2.5, 3.625)]
    [TestCase("init x=1; x(t)=-0.5*delay(x,1)", 4.5, -1.0 / 32)]
    [TestCase("x(0)=0.5; init x=1; x'=delay(x,t+2-x)", 3, 3.2974425414002564)] // 1 + t/2 until x = 2, then 2 exp(t/2 − 1)
    [TestCase("init x=1; x'=-sign(delay(x,1))", 20.25, 0.75)]
    public void The_method_of_steps_gives_the_same_value(string model, double time, double x) =>
        Assert.That(Complete(model, time)["x"].At(time), Is.EqualTo(x).Within(1e-9));

    [TestCase("x(0)=cos(t); x'=-delay(x,pi/2)")]
    [TestCase("x(0)=cos(t); x'=-1e6*(x-cos(t))-sin(t)")]
    [TestCase("par tau=0; x(0)=cos(t); x'=-1e4*(delay(x,tau)-cos(t))-sin(t)")]
    [TestCase("x(0)=cos(t); x'=-100*(delay(x,0.001)-cos(t-0.001))-sin(t)")]
    [TestCase("x(0)=cos(t); x'=delay(x,1+x)-cos(t-1-cos(t))-x+cos(t)-sin(t)")]
    [TestCase("x(0)=cos(t); x'=cos(t-2-cos(t-1))/4-delay(x,2+delay(x,1))/4-sin(t)")]
    [TestCase("x(0)=cos(t); x'=sin(t-1)-sin(t-2)-delay(conv(uniform(0,1),x),1)-x+cos(t)-sin(t)")]
    [TestCase("x(0)=cos(t); x(t)=cos(t)+conv(gamma(0.5,1),x)/2-cos(t-pi/8)/2^1.25")]
    [TestCase("x(0)=cos(t); x(t)=cos(t)+conv(gamma(2,1),conv(exponential(1),x))-cos(t-3*pi/4)/2^1.5")]
    [TestCase("x(0)=cos(t); x(t)=-x^3+cos(t)^3+cos(t)")]
    public void A_model_built_to_have_the_cosine_has_it_between_the_steps_too(string model) =>
        Assert.That(LargestError(Complete(model, 12), "x", Math.Cos), Is.LessThan(1e-7));

    // X(λ) = (1 − (1 − K̂)/λ) / (λ + K̂) with K̂ = (1 + λ)^(−1/2), inverted in 30 digits.
    [TestCase(1, 0.2322176906)]
    [TestCase(4, -0.03393456059)]
    public void A_kernel_that_is_infinite_at_zero_agrees_with_the_Laplace_transform(double time, double x) =>
        Assert.That(Complete("init x=1; x'=-conv(gamma(0.5,1),x)", 4)["x"].At(time), Is.EqualTo(x).Within(1e-9));

    // On [1, 2], x = 1 + erf √(t − 1).
    [Test]
    public void A_jump_that_meets_an_infinite_density_starts_a_square_root() =>
        Assert.That(Complete("x(0)=0; x(t)=1+conv(shifted(gamma(0.5,1),1),x)", 3.5)["x"].At(1.5),
            Is.EqualTo(1.682689492137).Within(1e-8));

    // 0.2 K̂(−1) = 1, and the integrand falls five times more slowly than the kernel.
    [Test]
    public void A_history_that_grows_into_the_past_is_felt_beyond_the_reach_of_the_kernel() =>
        Assert.That(LargestError(Complete("x(0)=exp(-t); x(t)=0.2*conv(exponential(0.8),x)", 3), "x", t => Math.Exp(-t)),
            Is.LessThan(1e-8));

    // x = Σ tⁿ 2^(−n(n−1)/2) / n!.
    [Test]
    public void The_pantograph_equation_whose_delay_starts_at_zero_has_its_power_series() =>
        Assert.That(Complete("init x=1; x'=delay(x,t/2)", 1)["x"].At(1), Is.EqualTo(2.271492555501061).Within(1e-9));

    // Values from an independent Radau IIA code at 1e-12.
    [Test]
    public void The_stiff_reaction_of_Robertson_takes_few_steps()
    {
        var trajectory = Complete("init a=1; a'=-0.04*a+1e4*b*c; b'=0.04*a-1e4*b*c-3e7*b^2; c'=3e7*b^2", 4e5);
        Assert.That(trajectory["a"].At(40), Is.EqualTo(0.7158270687).Within(1e-9));
        Assert.That(trajectory["a"].At(4e5), Is.EqualTo(0.004938274521).Within(1e-11));
        Assert.That(trajectory.Times, Has.Count.LessThan(200));
    }

    // Values by the method of steps, in an independent program.
    [Test]
    public void An_epidemic_starts_from_a_history_that_jumps()
    {
        var trajectory = Complete("S(0)=1000; I(0)=0; init S=990, I=10; F=S*I/2000; S'=-F; I'=F-delay(F,4)", 200);
        Assert.That(trajectory["I"].At(10), Is.EqualTo(337.8821463).Within(1e-6));
        Assert.That(trajectory["S"].At(200), Is.EqualTo(56.35673229).Within(1e-6));
    }

    [Test]
    public void A_rod_of_400_states_decays_by_its_first_eigenvalue()
    {
        var trajectory = Complete("u0=0; u401=0; u[1..400](0)=sin([j]*pi/401); u[1..400]'=1e4*(u[j-1]-2*u[j]+u[j+1])", 2);
        double rate = 4e4 * Math.Pow(Math.Sin(Math.PI / 802), 2);
        Assert.That(trajectory["u100"].At(2), Is.EqualTo(Math.Sin(100 * Math.PI / 401) * Math.Exp(-2 * rate)).Within(1e-9));
    }

    [TestCase("u[j-1]")]
    [TestCase("all/20")]
    public void A_large_stiff_system_with_short_memory_follows_its_forcing(string neighbour)
    {
        string total = string.Join('+', Enumerable.Range(1, 20).Select(i => $"u{i}"));
        var trajectory = Complete($"u0=u20; all={total}; u[1..20](0)=cos(t); u[1..20]'=-sin(t)-500*(u[j]-cos(t))" +
            $"-200*(delay({neighbour},0.001)-cos(t-0.001))-200*(conv(exponential(1),u[j])-cos(t-pi/4)/sqrt(2))", 5);
        Assert.That(LargestError(trajectory, "u7", Math.Cos), Is.LessThan(1e-7));
    }

    [Test]
    public void A_chain_that_starts_at_zero_gives_the_Poisson_distribution() =>
        Assert.That(Complete("init u0=1; u0'=-u0; u[1..60]'=u[j-1]-u[j]", 60)["u60"].At(60),
            Is.EqualTo(0.0514317449903).Within(1e-10));

    [Test]
    public void A_state_that_starts_at_zero_and_stays_1e22_times_below_another_is_right_to_its_own_scale()
    {
        var trajectory = Complete("init a=1e6; a'=0; b'=5e-21*a*cos(50*t)", 2);
        Assert.That(LargestError(trajectory, "b", t => 1e-16 * Math.Sin(50 * t)), Is.LessThan(1e-23));
    }

    [Test]
    public void A_ripple_below_the_tolerance_still_grows_from_an_unstable_equilibrium() =>
        Assert.That(Parse("init x=1.0000000001; x'=x-1").Simulate(23)["x"].At(23),
            Is.EqualTo(1 + 1e-10 * Math.Exp(23)).Within(1e-4));

    [Test]
    public void Quantities_that_are_only_reported_may_have_memory()
    {
        var trajectory = Complete(
            "init x=1; x'=-x; aux a=conv(uniform(0,1),x); aux b=delay(pos(x-0.5),2); aux c=delay(conv(exponential(2),x),1)", 6);
        Assert.That(LargestError(trajectory, "a", t => t < 1 ? 2 - t - Math.Exp(-t) : Math.Exp(-t) * (Math.E - 1)),
            Is.LessThan(1e-7));
        Assert.That(LargestError(trajectory, "b", t => Math.Clamp(Math.Exp(2 - t) - 0.5, 0, 0.5)), Is.LessThan(1e-7));
        Assert.That(LargestError(trajectory, "c", t => t < 1 ? 1 : 2 * Math.Exp((1 - t) / 2) - Math.Exp(1 - t)),
            Is.LessThan(1e-7));
    }

    [Test]
    public void At_a_jump_the_value_is_the_one_just_after()
    {
        var x = Complete("init x=1; x(t)=-0.5*delay(x,1)", 3)["x"];
        Assert.That(new[] { x.At(0), x.At(1 - 1e-12), x.At(1) }, Is.EqualTo(new[] { -0.5, -0.5, 0.25 }).Within(1e-12));
    }
}
