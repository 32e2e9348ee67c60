using System.Numerics;
using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

[Parallelizable(ParallelScope.Children)]
public class NeutralTests
{
    private static readonly Model Cubic = Model.Define("cubic", m =>
    {
        Expr b = m.Parameter("b", 1.5), c = m.Parameter("c", 0.3), x = m.State("x", initial: 0.1);
        m.Rate(x, c * Delay(Derivative(x), 1) - b * Delay(x, 1) - x * x * x);
    });

    private static Orbit OrbitAt(Diagram diagram, string parameter, double value) => (Orbit)diagram.Branches
        .First(branch => branch.Kind == BranchKind.Orbit).At(parameter, value).Single();

    // A pair crosses to the right at each b = ω sin ω > 0 with cos ω = c.
    [Test]
    public void The_count_of_unstable_roots_is_that_of_the_Hopf_points_passed()
    {
        var random = new Random(17);
        for (int draw = 0; draw < 40; draw++)
        {
            double c = 0.99 * (2 * random.NextDouble() - 1), b = 0.1 + 10 * random.NextDouble();
            int pairs = Enumerable.Range(0, 100).Count(k => (Math.Acos(c) + Math.Tau * k) * Math.Sqrt(1 - c * c) < b);
            var rest = Cubic.With("b", b).With("c", c).FindEquilibrium();
            Assert.That((rest.IsStabilityResolved, rest.Unstable), Is.EqualTo((true, 2 * pairs)), $"b = {b}, c = {c}");
        }
    }

    // z′ = h z′(t − 1) − b z(t − 1) with h = 0.6 (1 + i), for z = x + iy. The moduli of H have the radius 1.2, and H itself 0.85.
    [Test]
    public void One_lag_is_judged_by_the_eigenvalues_of_its_matrix()
    {
        var model = Model.Parse("""
            par b=0.1
            x' = 0.6*(delay(x', 1) - delay(y', 1)) - b*delay(x, 1)
            y' = 0.6*(delay(x', 1) + delay(y', 1)) - b*delay(y, 1)
            """);
        var diagram = model.Diagram("b", 0.01, 1, new() { Orbits = false });
        Assert.That(diagram.Warnings, Is.Empty);
        Assert.That(diagram.SpecialPoints.OfType<HopfPoint>().First().Parameters["b"],
            Is.EqualTo(Math.Acos(0.6) * (0.8 - 0.6)).Within(1e-9));
    }

    [TestCase("1.2*delay(x', 1)")]
    [TestCase("-delay(x', 1)")]
    [TestCase("0.6*delay(x', 1) - 0.6*delay(x', 2)")]
    public void An_essential_spectrum_that_is_not_stable_is_named_and_gives_no_point(string terms)
    {
        var diagram = Model.Parse($"par b=1\nx' = {terms} - x - b*delay(x, 1)").Diagram("b", 0.1, 3, new() { Connected = true });
        Assert.That(diagram.SpecialPoints, Is.Empty);
        Assert.That(diagram.Branches.Single().Points.Any(point => point.IsStabilityResolved), Is.False);
        Assert.That(diagram.Warnings, Has.Some.Contains("essential spectrum"));
    }

    [Test]
    public void Orbits_end_with_a_warning_where_the_essential_spectrum_turns_unstable()
    {
        var diagram = Cubic.Diagram("c", 0, 1.2, new() { Connected = true, MaxBranches = 2 });
        Assert.That(diagram.Doubts.First(doubt => doubt.Kind == DoubtKind.Unfinished).Parameters["c"], Is.InRange(0.99, 1));
    }

    // The second Hopf point. A short run of Arnoldi's method sees only the crowd, and not the multiplier that leaves 1.
    [Test]
    public void A_multiplier_just_outside_the_crowd_is_found()
    {
        var diagram = Cubic.With("c", -0.98).Diagram("c", -0.988, -0.98, new() { Connected = true });
        var orbits = diagram.Branches.Single(branch => branch.Kind == BranchKind.Orbit).Points.Cast<Orbit>();
        Assert.That(diagram.SpecialPoints.Select(point => point.Type), Is.EqualTo([PointType.Hopf]));
        Assert.That(orbits.Take(4).Select(orbit => orbit.Multipliers.Min(mu => (mu - 1).Magnitude)), Is.All.LessThan(1e-3));
    }

    // The period is that of Fourier collocation with 201 points, in SciPy.
    [Test]
    public void An_orbit_with_two_neutral_lags_has_its_period()
    {
        var model = Model.Parse("par b=0.5\nx' = 0.4*delay(x', 1) - 0.3*delay(x', 1.7) - b*tanh(delay(x, 1.3))");
        var orbit = OrbitAt(model.Diagram("b", 0.5, 2.1, new() { Connected = true }), "b", 2);
        Assert.That(orbit.Period, Is.EqualTo(5.5795201977).Within(1e-8));
        Assert.That(orbit.IsStable);
    }

    [TestCase("0.4*delay(x', 1 + 0.2*x)")]
    [TestCase("0.4*conv(uniform(0.5, 1.5), x')")]
    [TestCase("0.4*tanh(delay(x', 0.7))")]
    public void A_simulation_settles_on_the_stable_orbit(string term)
    {
        var model = Model.Parse($"par b=1.7\ninit x=0.5\nx' = {term} - b*delay(x, 1) - x^3");
        var orbit = OrbitAt(model.Diagram("b", 0.5, 1.8, new() { Connected = true }), "b", 1.7);
        var x = model.Simulate(until: 150)["x"];
        Assert.That(orbit.IsStable);
        Assert.That(Enumerable.Range(0, 5000).Max(k => x.At(145 + k / 1e3)), Is.EqualTo(orbit.Max["x"]).Within(1e-5));
    }

    [Test]
    public void The_phase_response_is_the_lasting_advance_after_a_kick()
    {
        const double Kick = 1e-2;
        var orbit = OrbitAt(Cubic.Diagram("b", 1, 1.6, new() { Connected = true }), "b", 1.5);
        double from = orbit["x"].TimeOfMax + 1, until = 20 * orbit.Period;
        double After(double kick) => orbit.AsStart(from).Kick("x", kick).Simulate(until)["x"].At(until);
        double velocity = (orbit["x"].At(from + 1e-5) - orbit["x"].At(from - 1e-5)) / 2e-5;
        double advance = (After(Kick) - After(-Kick)) / (2 * Kick * velocity);
        Assert.That(orbit.PhaseResponse().At(from)["x"], Is.EqualTo(advance).Within(1e-3));
    }

    [Test]
    public void Only_roots_right_of_the_essential_spectrum_are_listed()
    {
        var roots = Cubic.FindEquilibrium().Roots(rightOf: -2);
        Assert.That(roots.IsComplete, Is.False);
        Assert.That(roots.Min(root => root.Real), Is.GreaterThan(Math.Log(0.3)));
        Assert.That(roots.Select(root => (root - (0.3 * root - 1.5) * Complex.Exp(-root)).Magnitude), Is.All.LessThan(1e-8));
    }

    // x″ + x′ = 0 from x′ = 1.
    [Test]
    public void A_present_derivative_is_the_right_side_of_its_state() => Assert.That(
        Model.Parse("init i=1\nx' = i\ni' = -x'\naux a=i'").Simulate(until: 2)["a"].At(2),
        Is.EqualTo(-Math.Exp(-2)).Within(1e-7));

    [Test]
    public void The_text_of_a_neutral_model_reads_back() =>
        Assert.That(Model.Parse(Cubic.ToText()).Definition.States[0].Right, Is.EqualTo(Cubic.Definition.States[0].Right));

    [TestCase("f = 2*x\nx' = delay(f', 1)", "model:2:12: only a state has a derivative")]
    [TestCase("y(t) = x\nx' = delay(y', 1)", "model:2:12: 'y' has no differential equation")]
    [TestCase("x' = delay(x'', 1)", "only a first one")]
    [TestCase("x' = delay((2*x)', 1)", "only a state has a derivative")]
    public void A_derivative_that_makes_no_sense_is_an_error(string text, string message) =>
        Assert.That(() => Model.Parse(text), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_projected_lag_amplifies_nothing_on_any_mesh()
    {
        var random = new Random(3);
        for (int draw = 0; draw < 30; draw++)
        {
            var mesh = new MeshGrid([0, .. Enumerable.Range(0, 9).Select(_ => random.NextDouble()).Order(), 1]);
            var lag = ProjectedLag.On(mesh, 2 * random.NextDouble(), 1);
            double[] y = [.. mesh.Points.Select(_ => random.NextDouble() - 0.5)];
            double Energy(double[] v) => mesh.Mean([.. v.Select(value => value * value)]);
            for (int pass = 0; pass < 20; pass++)
            {
                double[] before = [.. y];
                lag.Apply(before, y);
                Assert.That(Energy(y), Is.LessThanOrEqualTo(Energy(before) * (1 + 1e-12)));
            }
        }
    }
}
