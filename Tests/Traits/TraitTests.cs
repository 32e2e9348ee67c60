using System.Numerics;
using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

[Parallelizable(ParallelScope.Children)]
public class TraitTests
{
    // Juveniles grow to the size 1 and stop. Adults die at another rate, and alone graze and breed.
    private const string Stages = """
        par K=1.5, beta=2, muJ=0.2, muA=0.4
        population rho
        trait rho: size=0
        nonnegative rho, S
        init S=0.55, rho=0.7
        f = S/(1 + S)
        size' = if(size < 1)then(f)else(0)
        adults = total(rho, heav(size - 1))
        death(rho) = if(size < 1)then(muJ)else(muA)
        births(rho) = beta*f*adults
        S' = S*(1 - S/K) - f*adults
        aux A=adults
        """;

    private const string StagesByDelay = """
        par K=1.5, beta=2, muJ=0.2, muA=0.4
        nonnegative A, S
        init S=0.55, A=1
        f = S/(1 + S)
        tau = threshold(f, 1)
        S' = S*(1 - S/K) - f*A
        A' = delay(beta*f*A, tau)*exp(-muJ*tau)*f/delay(f, tau) - muA*A
        """;

    // Constant births, and x = 1 − e^(−a). So (1 − c)^μ/μ individuals are larger than c.
    private static Model Open(string lines, string death = "mu") => Model.Parse(
        $"par mu=0.5\npopulation rho\ntrait rho: x=0\ninit rho=1\nx' = 1 - x\ndeath(rho) = {death}\nbirths(rho) = 1\n{lines}");

    [Test]
    public void Radaus_rule_is_exact_up_to_the_degree_2N_less_2([Values(10, 14, 18, 38, 86)] int count)
    {
        var element = new RadauElement(count);
        for (int degree = 0; degree <= 2 * count - 2; degree++)
            Assert.That(element.Weights.Zip(element.Nodes, (w, xi) => w * Math.Pow((1 + xi) / 2, degree)).Sum(),
                Is.EqualTo(1.0 / (degree + 1)).Within(1e-12));
    }

    [Test]
    public void An_element_has_no_root_of_its_own_within_its_damping([Values(10, 14, 18, 26)] int count)
    {
        var element = new RadauElement(count);
        var transport =
            MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(count, count, (i, k) => element.Slopes[i + 1][k + 1]);
        Assert.That(transport.Evd().EigenValues.Min(z => z.Real), Is.GreaterThan(element.Damping));
    }

    // 1 + ξ² over ξ² < c, in an element of the length 1, is √c + c√c/3. The pair of crossings is closer than any two nodes.
    [Test]
    public void The_integral_over_a_region_has_the_derivatives_of_its_crossings([Values(0.3, 1e-4)] double c)
    {
        var element = new RadauElement(10);
        var level = Expr.Symbol(Op.State, "c");
        var integral = new RegionIntegral(element, 1).Function.Of(
            [.. element.Nodes.Select(xi => level - xi * xi), .. element.Nodes.Select(xi => (Expr)(1 + xi * xi))]);
        double[] series = new TaylorTape([integral]).Evaluate(4, _ => Taylor.Line(c, 1, 4))[0];
        var exact = Sqrt(level) * (1 + level / 3);
        for (int k = 0, factorial = 1; k < 4; factorial *= ++k)
        {
            double[] both = new Tape([exact, integral]).Evaluate([c], [], [], 0);
            Assert.That(both[1], Is.EqualTo(both[0]).Within(1e-6).Percent);
            Assert.That(factorial * series[k], Is.EqualTo(both[0]).Within(1e-6).Percent);
            (exact, integral) = (exact.Derivative(level), integral.Derivative(level));
        }
    }

    [TestCase("heav(x - 0.36)", 1.6)]
    [TestCase("(x > 0.36) & (x < 0.75)", 0.6)]
    [TestCase("heav(x - 0.36)*heav(0.75 - x) + 2*heav(x - 0.75)", 2.6)]
    [TestCase("pos(x - 0.36)", 1.024 / 1.5)]
    [TestCase("heav(x - 0.36*rho)*heav(ln(4) - age)", 0.6)]
    [TestCase("heav(x - 2)", 0)]
    public void A_weight_is_integrated_between_its_crossings(string weight, double total) =>
        Assert.That(Open($"aux W=total(rho, {weight})").FindEquilibrium()["W"], Is.EqualTo(total).Within(1e-8));

    // The number is (1 − s)/μ + s/(μ + 1), where s = (1 − c)^μ live to the size c. Nobody reaches a size above 1.
    [Test]
    [Category(Slow.Category)]
    public void A_stage_ends_where_death_jumps_also_once_nobody_gets_there()
    {
        var model = Open("par c=0.5\naux N=total(rho, 1)", death: "mu + heav(x - c)");
        foreach (var start in new[] { model, model.With("c", 1.2).WithAgeElements() })
        {
            var branch = start.FindEquilibrium().Continue(new("c", 0.2, 1.3));
            Assert.That(branch.SpecialPoints, Is.Empty, string.Join(" ", branch.Warnings));
            foreach (double c in (double[])[0.2, 0.9, 1.3])
                Assert.That(branch.At("c", c).Single().Mean["N"],
                    Is.EqualTo(2 - 4 * Math.Sqrt(Math.Max(1 - c, 0)) / 3).Within(2e-6), $"c = {c}");
        }
    }

    [Test]
    public void The_distribution_over_a_trait_is_the_density_over_the_rate_of_growth()
    {
        var sizes = Open("").FindEquilibrium().Distribution();
        Assert.That(sizes.AtAge(1), Is.EqualTo(1 - Math.Exp(-1)).Within(1e-9));
        Assert.That(sizes.NumberAbove(0.36), Is.EqualTo(1.6).Within(1e-8));
        Assert.That(sizes.Density(0.36), Is.EqualTo(1.25).Within(1e-7));
        Assert.That(sizes.Density(-1), Is.Zero);
    }

    [Test]
    public void Jumps_in_growth_and_death_give_the_Hopf_point_and_the_orbit_of_the_threshold_delay()
    {
        static (HopfPoint Hopf, Orbit Orbit) Study(string text)
        {
            var hopf = Model.Parse(text).FindEquilibrium().Continue(new("K", 1, 4)).HopfPoints.Single();
            double end = 1.03 * hopf.Parameters["K"];
            return (hopf, (Orbit)hopf.ContinueOrbits(new("K", 1, end)).Points[^1]);
        }

        var (trait, delay) = (Study(Stages), Study(StagesByDelay));
        Assert.That(trait.Hopf.Parameters["K"], Is.EqualTo(delay.Hopf.Parameters["K"]).Within(1e-7));
        Assert.That(trait.Orbit.Period, Is.EqualTo(delay.Orbit.Period).Within(1e-5));
        Assert.That(trait.Orbit.Max["A"], Is.EqualTo(delay.Orbit.Max["A"]).Within(2e-6));
        Assert.That((trait.Orbit.Spectrum.Values[0] - delay.Orbit.Spectrum.Values[0]).Magnitude, Is.LessThan(1e-5));
    }

    // From one life that SciPy integrates with its response to e^(λt), with events at the crossings.
    [TestCase("""
        trait rho: len=0.8, e=0.6
        init S=0.18, rho=0.0015
        f = 7*S/(1 + 7*S)
        e' = 3*(f - e)/len
        len' = 0.15*(6*e - len)
        death(rho) = 0.15
        births(rho) = 0.1*total(rho, e*len^2*heav(len - 2.5))
        S' = 0.5*S*(1 - S/0.4) - 1.8*f*total(rho, len^2)
        """, 0.1746964206, -0.0286370457, 0.2098174832, TestName = "Length_and_reserves_have_the_root_of_the_life_history")]
    [TestCase("""
        trait rho: s=0.05
        init S=0.5, rho=0.5
        f = 2*S/(1 + S)
        s' = (0.7*f - 0.3)*s*heav(1 - s)
        death(rho) = 0.05
        births(rho) = (0.49*f - 0.3)*total(rho, s >= 1)/0.05
        S' = 0.1*(2 - S) - f*total(rho, if(s < 1)then(s)else(0.7))
        """, 0.4569040734, 0.0456038586, 0.2067839773, TestName = "Growth_that_stops_has_the_root_of_the_life_history")]
    [TestCase("""
        trait rho: x=0.1, y=0
        init S=0.5, rho=0.1
        x' = x*(1 + S - y)
        y' = 0.5*x + 0.2*(3 - y)
        death(rho) = 0.2
        births(rho) = 3*S*total(rho, heav(x - 0.5))
        S' = 0.1*(1 - S) - rho
        """, 0.4684026413, -0.0895902545, 0.5200563894, TestName = "A_passing_load_has_the_root_of_the_life_history")]
    public void The_root_is_that_of_the_life_history(string lines, double food, double real, double imaginary)
    {
        var rest = Model.Parse(Model.Parse($"population rho\n{lines}").ToText()).FindEquilibrium();
        Assert.That(rest["S"], Is.EqualTo(food).Within(1e-7));
        Assert.That((rest.LeadingRoots[0] - new Complex(real, imaginary)).Magnitude, Is.LessThan(1e-6));
    }

    // With weights that are polynomials in a trait that grows linearly, the moments obey ODEs.
    [Test]
    public void A_simulation_follows_the_moments_from_an_initial_density()
    {
        const string Food = "init S=1\nS' = 1 - S - S*M\n";
        var traits = Model.Parse(Food + """
            population rho
            trait rho: x=1
            rho(0) = exp(-age)
            M = total(rho, x)
            x' = 3*S - x
            death(rho) = 0.5*M
            births(rho) = M/2
            aux mass=M
            """).Simulate(3, new() { Tolerance = 1e-5 });
        var moments = Model.Parse(Food + "init N=1, M=2\nN' = M/2 - 0.5*M*N\nM' = M/2 + 3*S*N - M - 0.5*M*M").Simulate(3);
        Assert.That(traits["mass"].At(3), Is.EqualTo(moments["M"].At(3)).Within(1e-5));
    }

    [Test]
    public void A_simulation_goes_on_from_an_equilibrium_with_stages()
    {
        static double After(string text) => Model.Parse(text).FindEquilibrium().AsStart().Kick("S", 0.05)
            .Simulate(6, new() { Tolerance = 1e-4 })["S"].At(6);
        Assert.That(After(Stages), Is.EqualTo(After(StagesByDelay)).Within(1e-4));
    }

    [Test]
    public void Shrinking_back_through_a_jump_in_death_is_a_doubt()
    {
        var model = Model.Parse("""
            population rho
            trait rho: x=0
            init rho=1, S=1
            S' = -0.3*S
            x' = S - x
            death(rho) = 1 + heav(x - 0.5)
            births(rho) = 1
            """);
        Assert.That(model.Simulate(2.5, new() { Tolerance = 1e-2 }).Warnings, Has.Some.Contains("the switch where"));
    }

    // At ρ = 0, (λ + 1) e^(λ + 0.2) = b. So a Hopf point has b = e^0.2 √(1 + ω²).
    [Test]
    public void A_diagram_refines_its_age_elements_and_its_saved_run_keeps_them()
    {
        var diagram = Model.Parse("""
            par b=3
            population rho
            A = total(rho, heav(age - 1))
            death(rho) = if(age < 1)then(0.2 + 0.3*A)else(1)
            births(rho) = b*A
            """).Diagram("b", 2, 25, new() { Orbits = false, Connected = true });
        var points = diagram.SpecialPoints.OfType<HopfPoint>().ToList();
        Assert.That((diagram.Warnings.Count, points.Count), Is.EqualTo((0, 3)));
        foreach (var hopf in points)
            Assert.That(hopf.Parameters["b"], Is.EqualTo(Math.Exp(0.2) * Math.Sqrt(1 + hopf.Omega * hopf.Omega)).Within(2e-5));

        using var folder = new ScratchFolder();
        diagram.Save(folder["run.json"]);
        var loaded = SavedRun.Load<Diagram>(folder["run.json"]).Model;
        Assert.That(loaded.Definition.AgeRefinement, Is.Positive);
        Assert.That(loaded.Equations.Right.Components, Is.EqualTo(diagram.Model.Equations.Right.Components));
    }

    [TestCase("trait rho x=0", "2:11: expected a population and ':'")]
    [TestCase("trait rho: x", "2:12: expected a trait and its value at birth")]
    [TestCase("trait S: x=0\nx' = 1", "2:7: 'S' is not a population")]
    [TestCase("trait rho: x=0", "2:12: the trait 'x' has no equation")]
    [TestCase("trait rho: x=S\nx' = 1", "2:12: the value of 'x' at birth may use only parameters")]
    [TestCase("trait rho: x=0\nx' = 1\nx' = 2", "4:1: 'x' has two equations")]
    [TestCase("trait rho: x=0\nx' = 1\ninit x=1", "4:6: 'x' is a trait, and no state")]
    [TestCase("trait rho: x=0\nx' = 1\ny' = x", "4:1: the equation of 'y' uses the trait 'x'")]
    [TestCase("trait rho: x=0\nx' = 1\naux y=x", "4:5: 'y' uses the trait 'x'")]
    [TestCase("trait rho: x=0\nx' = delay(x*S, 1)", "3:6: a delay or a conv must not use the trait 'x'")]
    [TestCase("trait rho: x=0\nx' = 1 + heav(x - S)", "a jump that moves with the states")]
    [TestCase("trait rho: x=0\nx' = 1\naux y=total(rho, flr(x))", "a jump that comes of flr")]
    [TestCase("trait rho: x=1\nx' = 2*x\naux y=total(rho, x)", "3:1: under the initial values")]
    [TestCase("trait rho: x=0\nx' = 1 - 2*heav(x - 1)", "switch more than 7 times")]
    [TestCase("trait rho: x=0\nx' = 1\npopulation v\ndeath(v) = x\nbirths(v) = 1", "the death rate of 'v' uses the trait 'x'")]
    public void A_mistake_is_named_at_its_line(string lines, string message) => Assert.That(
        () => Model.Parse($"population rho\n{lines}\nS' = -S\ndeath(rho) = 1\nbirths(rho) = 1"),
        Throws.TypeOf<InputException>().With.Message.Contains(message));
}
