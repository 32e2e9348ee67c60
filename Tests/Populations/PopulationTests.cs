using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit.Tests;

/// <summary>The three routes against each other, against renewal equations and against quadrature.</summary>
public class PopulationTests
{
    private const string Cannibalism = """
        par b=283.3721148
        population rho
        W = total(rho, age^4*exp(-2*age))
        death(rho) = 0.1 + 6*exp(-6*age)*W
        births(rho) = b*W
        aux adults=W
        """;

    // 1 = b ∫ e^(−(1 + P)a) da gives P = b − 1 = 2, and then the births are bP = 6.
    [Test]
    public void At_an_equilibrium_the_age_density_is_births_times_survival()
    {
        var equilibrium = Model.Parse("""
            par b=3
            population rho
            init rho=5
            P = total(rho, 1)
            death(rho) = 1 + P
            births(rho) = b*P
            """).FindEquilibrium();
        Assert.That(equilibrium.AgeDensity("rho", 0.4), Is.EqualTo(6 * Math.Exp(-3 * 0.4)).Within(1e-9));
    }

    // Cushing (1983) with crowding. The period at b = 400 is from shooting. The births have a kink where W = 1, at which the
    // polynomials on the two sides of a mesh point disagree about the crossing.
    [Test]
    public void Orbits_with_crowding_go_on_across_the_kink([Values(410, 600)] double limit)
    {
        var orbits = Model.Parse("""
            par b=330
            population rho
            init rho=28
            W = total(rho, 4*age^2*exp(-2*age))
            death(rho) = 1 + 0.5*total(rho, 1)
            births(rho) = b*pos(1 - W)*W
            """).Orbits("b", 2, limit);
        Assert.That(orbits.Warnings, Is.Empty);
        Assert.That(orbits.At("b", 400).Single().Period, Is.EqualTo(1.03754852).Within(1e-6));
    }

    [TestCase("d", "exp(-age)", "exp(-(1 + d)*s)")]
    [TestCase("d + 0.3*age", "age", "s*exp(-d*s - 0.15*s^2)")]
    [TestCase("d*age^(d - 1)", "1", "exp(-s^d)")]
    [TestCase("0.01*exp(d*age)", "heav(age - 2*d)", "heav(s - 2*d)*exp(-0.01*(exp(d*s) - 1)/d)")]
    [TestCase("if(age < d)then(2)else(if(age < 3)then(0.1)else(d))", "1",
        "exp(-2*min(s, d) - 0.1*(min(max(s, d), 3) - d) - d*pos(s - 3))")]
    [TestCase("1 + if(age > d & age < 2)then(3)else(0)", "1", "exp(-s - 3*(min(max(s, d), 2) - d))")]
    [TestCase("0.5 + d/(1 + age^2)", "age", "s*exp(-0.5*s - d*atan(s))")]
    [TestCase("1 + d*sin(age)", "1", "exp(-s - d*(1 - cos(s)))")]
    [TestCase("1 + pos(1 - d*age)*age", "1", "exp(-s - min(s, 1/d)^2/2 + d*min(s, 1/d)^3/3)")]
    [TestCase("2/(5*d - age)", "1", "pos(1 - s/(5*d))^2")]
    [TestCase("2*d/(3 - age)^2", "1", "if(s < 3)then(exp(2*d/3 - 2*d/(3 - s)))else(0)")]
    public void A_total_is_the_memory_of_births_with_weight_times_survival(string death, string weight, string density)
    {
        var population = Model.Parse($"par d=0.7\npopulation rho\ndeath(rho) = {death}\nbirths(rho) = total(rho, {weight})");
        var renewal = Model.Parse($"par d=0.7\nB(t) = conv(density({density}, 0, inf), B)");
        Complex[] Series(Model model)
        {
            var measure = model.Equations.Bind(model.P).Single();
            return [.. measure.TransformSeries([new(0, 1), 0.3, 0, 0], [[0.7, 0.1, 0, 0]]),
                measure.TransformByParameter(new(0, 1), 0) / 10];
        }

        Assert.That(population.Equations.Size, Is.EqualTo(1));
        foreach (var (a, b) in Series(population).Zip(Series(renewal)))
            Assert.That((a - b).Magnitude, Is.LessThan(1e-11));
    }

    // The factor 1 + zero·exp(−age·x²) makes a rate mix age and state without changing it, which forces the discretisation in
    // age.
    [TestCase("d", "4*age^2*exp(-2*age)", "rho(0)=exp(-age/2)")]
    [TestCase("d + 0.5*P", "4*age^2*exp(-2*age)", "init rho=2")]
    [TestCase("d + 0.5*P*x", "x*age*exp(-age)", "rho(0)=age*heav(2 - age)")]
    [TestCase("d + 0.3*age/(1 + age)", "age*exp(-d*age)/(1 + P)", "init rho=0.3")]
    [TestCase("0.5 + 2*exp(-3*age)", "age^4/(16 + age^4)", "rho(0)=exp(-age^2)")]
    public void The_discretisation_in_age_agrees_with_the_exact_routes(string death, string weight, string start)
    {
        Model Make(string factor) => Model.Parse($"""
            par d=1, zero=0
            init x=0.5
            population rho
            {start}
            P = total(rho, 1)
            W = total(rho, {weight})
            death(rho) = ({death}){factor}
            births(rho) = 6*W*exp(-W)
            x' = 1 - x - 0.1*P*x
            aux size=P
            """).With("d", 0.9);

        Model exact = Make(""), discrete = Make("*(1 + zero*exp(-age*x^2))");
        Assert.That(exact.Refined(), Is.Null);
        Assert.That(discrete.Equations.Size, Is.GreaterThan(exact.Equations.Size));
        Trajectory a = exact.Simulate(1.5), b = discrete.Simulate(1.5, new() { Tolerance = 2e-6 });
        foreach (double time in (double[])[0, 0.7, 1.5])
            Assert.That(b["size"].At(time), Is.EqualTo(a["size"].At(time)).Within(2e-4).Percent, $"at t = {time}");
    }

    [Test]
    public void Elements_follow_a_maturation_age_that_is_a_parameter([Values(0.5, 1, 1.6, 3.5)] double tau)
    {
        // With births B = 1 the adults are ∫ e^(−a/2) between τ and 3, and none once τ is past 3.
        var model = Model.Parse("""
            par tau=1, zero=0
            population rho
            init rho=1
            W = total(rho, heav(age - tau)*heav(3 - age))
            death(rho) = 0.5 + zero*W*heav(tau - age)
            births(rho) = W
            aux adults=W
            """).With("tau", tau);
        double[] x = model.Equations.InitialState(model.P, []);
        double adults = 2 * Math.Max(0, Math.Exp(-tau / 2) - Math.Exp(-1.5));
        Assert.That(model.Equations.Outputs.Values.Evaluate(x, [], model.P, 0)[1], Is.EqualTo(adults).Within(1e-8));
        Assert.That(x, Has.Length.LessThan(50));
    }

    [Test]
    public void Cannibalism_has_its_Hopf_point_where_Fourier_collocation_along_cohorts_puts_it()
    {
        const double Adults = 5.12249266, Omega = 1.782945753;
        var coarse = Model.Parse(Cannibalism).WithInitial("rho", 283.3721148 * Adults);
        foreach (var model in (Model[])[coarse, coarse.Refined()])
        {
            var equations = model.Equations;
            double[] x = equations.InitialState(model.P, []);
            Assert.That(equations.Outputs.Values.Evaluate(x, [], model.P, 0)[1], Is.EqualTo(Adults).Within(2e-8 * Adults));

            // The births' row is 0 = b W − B, and is eliminated.
            var jacobian = Jacobian(model, x);
            var reduced = jacobian.SubMatrix(1, x.Length - 1, 1, x.Length - 1)
                + jacobian.SubMatrix(1, x.Length - 1, 0, 1) * jacobian.SubMatrix(0, 1, 1, x.Length - 1);
            var roots = reduced.Evd().EigenValues;
            Assert.That(roots.Min(root => (root - new Complex(0, Omega)).Magnitude), Is.LessThan(3e-8));
            double abscissa = equations.Abscissae.Values.Evaluate(x, [], model.P, 0).Max();
            Assert.That(abscissa, Is.LessThan(-0.09));
            Assert.That(roots.Count(root => root.Real > abscissa), Is.EqualTo(2));
        }
        Assert.That(coarse.Equations.Size, Is.LessThan(40).And.LessThan(coarse.Refined().Equations.Size));
    }

    [Test]
    public void A_branch_warns_until_its_age_elements_resolve_every_Hopf_point()
    {
        // At ρ = 0, (λ + 1) e^(λ + 0.2) = b. So a Hopf point has tan ω = −ω and b = e^0.2 √(1 + ω²), one in each turn of ω.
        const string Text = """
            par b=3
            population rho
            A = total(rho, heav(age - 1))
            death(rho) = if(age < 1)then(0.2 + 0.3*A)else(1)
            births(rho) = b*A
            """;
        static EquilibriumBranch Branch(Model model) => model.FindEquilibrium().Continue(new("b", 2, 32));
        Assert.That(Branch(Model.Parse(Text)).Warnings, Has.Some.Contains("@ ages=1"));
        var fine = Branch(Model.Parse(Model.Parse(Text).WithAgeElements(3).ToText()));
        Assert.That(fine.Warnings, Is.Empty);
        Assert.That(fine.HopfPoints, Has.Count.EqualTo(4));
        foreach (var hopf in fine.HopfPoints)
            Assert.That(hopf.Parameters["b"], Is.EqualTo(Math.Exp(0.2) * Math.Sqrt(1 + hopf.Omega * hopf.Omega)).Within(1e-6));
    }

    [Test]
    public void A_wide_orbit_that_outgrows_its_age_elements_is_warned_of()
    {
        var hopf = Model.Parse(Cannibalism).WithInitial("rho", 1450).FindEquilibrium().Continue(new("b", 200, 400)).HopfPoints[0];
        Assert.That(hopf.ContinueOrbits(new("b", 200, 1500)).Warnings, Has.Some.Contains("finer age elements change the result"));
    }

    [Test]
    public void Age_elements_stay_with_the_values_at_which_they_were_chosen()
    {
        var model = Model.Parse("par d=1\npopulation rho\nP = total(rho, 1)\ndeath(rho) = d + P*exp(-age)\nbirths(rho) = P");
        foreach (var moved in (Model[])[model.With("d", 0.02), model.With("d", 0.02).WithAgeElements()])
            Assert.That(
                Model.Parse(moved.ToSavedText()).Equations.Right.Components, Is.EqualTo(moved.Equations.Right.Components));
        Assert.That(
            model.With("d", 0.02).WithAgeElements().Equations.Right.Components, Is.Not.EqualTo(model.Equations.Right.Components));
    }

    [Test]
    public void An_element_has_no_root_of_its_own_right_of_its_abscissa(
        [Values(16, 24, 48)] int count, [Values(-1, 0, 1)] int power)
    {
        static double Rightmost(AgeElement element) =>
            Matrix<double>.Build.DenseOfArray(element.Transport).Evd().EigenValues.Max(z => z.Real);
        foreach (double bend in new[] { 1e3, 0.7, 0.14, 0.06, 0.02 }.Where(bend => AgeElement.Resolves(count, bend)))
            Assert.That(Rightmost(new(count, bend, power, false)), Is.LessThan(-2), $"bend {bend}");
        Assert.That(Rightmost(new(count + 1, 1, 0, true)), Is.LessThan(1e-10));
    }

    [Test]
    public void The_initial_profile_follows_the_parameters()
    {
        // P = B/(d + P/2), so P = √(d² + 2B) − d.
        var model = Model.Parse(
            "par d=1\npopulation rho\ninit rho=4\nP = total(rho, 1)\ndeath(rho) = d + P/2\nbirths(rho) = P\naux size=P");
        foreach (double d in (double[])[1, 0, 3])
            Assert.That(model.With("d", d).Simulate(0.1)["size"].At(0), Is.EqualTo(Math.Sqrt(d * d + 8) - d).Within(1e-10));
    }

    [Test]
    public void Two_populations_with_gestation_agree_with_their_ordinary_equations()
    {
        var populations = Model.Parse("""
            population u
            population v
            init u=1, v=0.5
            U = total(u, 1)
            V = total(v, 1)
            death(u) = 1
            death(v) = 2*delay(U, 0.5)
            births(u) = conv(exponential(0.2), 3*U*exp(-V))
            births(v) = total(v, U)
            aux prey=U
            """);
        var ordinary = Model.Parse("""
            init prey=1, V=0.25
            prey' = conv(exponential(0.2), 3*prey*exp(-V)) - prey
            V' = prey*V - 2*delay(prey, 0.5)*V
            """);
        Assert.That(populations.Simulate(2)["prey"].At(2), Is.EqualTo(ordinary.Simulate(2)["prey"].At(2)).Within(1e-4).Percent);
    }

    [Test]
    public void The_age_density_is_births_times_survival_along_the_cohort()
    {
        var model =
            Model.Parse("population rho\nrho(0) = exp(-age)\nx' = 1\ndeath(rho) = x*age + heav(age - 1)\nbirths(rho) = 2 + x");
        var density = new AgeDensity(model);
        static (double[], double[]) Solution(double t) => ([2 + t, t], []);
        static double Hazard(double birth, double age) => birth * age * age / 2 + age * age * age / 3 + Math.Max(age - 1, 0);
        Assert.That(density.At(Solution, 3, 1.7), Is.EqualTo(3.3 * Math.Exp(-Hazard(1.3, 1.7))).Within(1e-10));
        Assert.That(density.Simulated(Solution, 1, 1.7, null),
            Is.EqualTo(Math.Exp(-0.7 - Hazard(-0.7, 1.7) + Hazard(-0.7, 0.7))).Within(1e-10));
    }

    [TestCase("0", "1", "survival of 'rho' does not decay")]
    [TestCase("exp(-age)", "1", "survival of 'rho' does not decay")]
    [TestCase("1", "exp(2*age)", "survival of 'rho' does not decay")]
    [TestCase("exp(-age)*rho", "1", "survival of 'rho' does not decay")]
    [TestCase("1", "heav(age - rho)", "jumps at an age that moves")]
    [TestCase("1", "delay(age*rho, 1)", "must not use the age")]
    public void A_mistake_is_named(string death, string weight, string message) => Assert.That(
        () => Model.Parse($"population rho\ndeath(rho) = {death}\nbirths(rho) = total(rho, {weight})").Equations.Bind([]),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static Matrix<double> Jacobian(Model model, double[] x)
    {
        var pattern = model.Equations.Right.Jacobian;
        double[] values = pattern.Values.Evaluate(x, [], model.P, 0);
        return Matrix<double>.Build.DenseOfIndexed(
            x.Length, x.Length, values.Select((value, e) => (pattern.Rows[e], pattern.Columns[e], value)));
    }
}
