namespace ContinuationKit.Tests;

/// <summary>In the time σ = ∫ v dt a threshold delay is constant, so x′ = v f(x, x(t − τ)) is dx/dσ = f(x, x(σ − a)).</summary>
public class ThresholdTests
{
    private static Model Logistic(int nodes = 24) => Model.Define("logistic", m =>
    {
        Expr r = m.Parameter("r", 1), x = m.State("x", initial: 1), v = 1 + x;
        m.Rate(x, v * r * x * (1 - Terms.Delay(x, Terms.Threshold(v, 1, nodes))));
    });

    [Test]
    public void An_orbit_has_the_range_and_the_multipliers_that_it_has_with_a_constant_delay()
    {
        static Orbit At(Model model) => (Orbit)model.Diagram("r", 1, 1.9).Branches
            .Single(branch => branch.Kind == BranchKind.Orbit).At("r", 1.8).Single();
        var (moving, constant) = (At(Logistic()), At(Catalog.BuiltIn["hutchinson"]));
        Assert.That((moving.Min["x"], moving.Max["x"]), Is.EqualTo((constant.Min["x"], constant.Max["x"])).Within(1e-6));
        Assert.That(moving.Multipliers[0].Magnitude, Is.EqualTo(constant.Multipliers[0].Magnitude).Within(1e-6));
    }

    // Hutchinson's equation has supercritical Hopf points at r = π/2 + 2πk.
    [Test]
    public void Waves_that_are_too_short_for_the_nodes_get_a_warning_that_more_nodes_end()
    {
        var (coarse, fine) = (Logistic().Diagram("r", 1, 60, new() { Orbits = false }),
            Logistic(nodes: 64).Diagram("r", 1, 60, new() { Orbits = false }));
        var points = fine.SpecialPoints.OfType<HopfPoint>().ToList();
        Assert.That(coarse.Warnings, Has.Some.Contains("threshold(v, a, 48)"));
        Assert.That(fine.Warnings, Is.Empty);
        Assert.That(points.Select(hopf => hopf.Parameters["r"]),
            Is.EqualTo(Enumerable.Range(0, 10).Select(k => Math.PI / 2 + Math.Tau * k)).Within(1e-7));
        Assert.That(points.Select(hopf => hopf.Criticality), Is.All.EqualTo(Criticality.Supercritical));
    }

    // By the method of steps, x = 1 − σ + (σ − 1)²/2 for σ in [1, 2].
    [Test]
    public void A_simulation_is_exact_across_the_kink_at_its_start()
    {
        var run = Model.Parse("init x=1\nv = 2 + x\nx' = -v*delay(x, threshold(v, 1))\nsigma' = v").Simulate(until: 0.85);
        double sigma = run["sigma"].At(0.85);
        Assert.That(sigma, Is.InRange(1.5, 2));
        Assert.That(run["x"].At(0.85), Is.EqualTo(1 - sigma + (sigma - 1) * (sigma - 1) / 2).Within(1e-8));
        Assert.That(run.Warnings, Is.Empty);
    }

    // The rate e^(k sin t) spans up to eight decades, so the steps leave errors in τ that only a second run shows. The unrelated
    // y has a past derivative of 1e12, which must not hide them. Values: SciPy's quad and brentq on ∫ v dt = 1.
    [TestCase(9, 100, 1e-4, 2.85532696129, 1e-4)]
    [TestCase(7, 300, 1e-4, 1.82739969956, 1e-7)]
    [Category(Slow.Category)]
    public void A_threshold_is_checked_against_its_own_size(double k, double until, double tolerance, double tau, double error)
    {
        var model = Model.Parse("""
            par k=1
            init x=1, y=1e12
            x' = 0
            y' = -y + 0.5*delay(y', 1)
            aux tau=threshold(x*exp(k*sin(t)), 1)
            """);
        var run = model.With("k", k).Simulate(until, new() { Tolerance = tolerance });
        Assert.That(run["tau"].At(until), Is.EqualTo(tau).Within(error));
    }

    [TestCase("exp(t)", 0.5, 0.6931471805599453)]
    [TestCase("1 + heav(t + 0.3)", 1, 0.7)]
    public void The_first_delay_comes_from_the_history(string history, double level, double expected)
    {
        var model = Model.Parse($"par a=1\nx' = 0\nx(0) = {history}\naux tau=threshold(x, a)").With("a", level);
        Assert.That(model.Simulate(until: 0.1)["tau"].At(0), Is.EqualTo(expected).Within(1e-11));
    }

    // Adults replace themselves where β f e^(−μ/f) = μ, and without them S = K.
    [Test]
    public void The_catalogs_consumers_invade_where_they_replace_themselves()
    {
        var diagram = Model.Parse(Catalog.BuiltIn["threshold-maturation"].ToText()).Diagram("K", 0.3, 1.6);
        var point = diagram.SpecialPoints.Single();
        double f = point.Parameters["K"] / (1 + point.Parameters["K"]);
        Assert.That(2 * f * Math.Exp(-0.3 / f), Is.EqualTo(0.3).Within(1e-9));
        Assert.That(((Equilibrium)point.Solution).State["tau"], Is.EqualTo(1 / f).Within(1e-9));
    }

    [Test]
    public void A_simulation_ends_where_the_rate_turns_negative()
    {
        var run = Model.Parse("x' = -1\ninit x=1\naux tau=threshold(x, 0.1)").Simulate(until: 3);
        Assert.That(run.Until, Is.EqualTo(1).Within(1e-9));
        Assert.That(run.Warnings, Has.Some.Contains("its rate must stay positive"));
    }

    // The orbits are circles of the radius √r, whatever the delay, so the rate 1 + x reaches 0 at r = 1.
    [Test]
    public void Orbits_end_with_a_warning_where_the_rate_falls_to_zero()
    {
        var model = Model.Parse("par r=-0.1\ns = r - x^2 - y^2\nx' = s*x - y\ny' = s*y + x\naux tau=threshold(1 + x, 0.5)");
        var doubt = model.Diagram("r", -0.2, 1.5).Doubts.Single();
        Assert.That(doubt.Message, Does.Contain("rate of a threshold"));
        Assert.That(doubt.Parameters["r"], Is.EqualTo(1).Within(1e-3));
    }

    [TestCase("threshold(x, 0)", "must be positive")]
    [TestCase("threshold(x, -a)", "must be positive")]
    [TestCase("threshold(x, x)", "only parameters")]
    [TestCase("threshold(-x, a)", "but is -1 at t = 0")]
    [TestCase("threshold(x - 1, a)", "adds up to only 0")]
    [TestCase("threshold(x)", "a rate and a level")]
    [TestCase("threshold(x, 1, 20)", "multiple of 8")]
    [TestCase("threshold(x, 1, 1e9)", "up to 256")]
    public void A_threshold_that_makes_no_sense_is_an_error_at_its_place(string term, string message) =>
        Assert.That(() => Model.Parse($"par a=1\ninit x=1\nx' = -delay(x, {term})").Simulate(until: 1),
            Throws.TypeOf<InputException>().With.Message.StartsWith("model:3:16: ").And.Message.Contains(message));
}
