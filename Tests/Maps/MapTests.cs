namespace ContinuationKit.Tests;

[Parallelizable(ParallelScope.Children)]
public class MapTests
{
    private static readonly Model Logistic = Model.Define("logistic", m =>
    {
        Expr r = m.Parameter("r", 2.5), x = m.State("x", initial: 0.4);
        m.Next(x, r * x * (1 - x));
    });

    private static readonly Model Circle = Model.Parse("par w=0.05, K=0.9\nangle th\nth(t+1) = th + 2*pi*w - K*sin(th)");

    // The second iterate of x → −x + ax² + bx³ is x − 2(a² + b)x³.
    [Test]
    public void A_doubling_has_the_cubic_coefficient_of_its_second_iterate()
    {
        var random = new Random(5);
        for (int draw = 0; draw < 12; draw++)
        {
            double a = 2 * random.NextDouble() - 1, b = 2 * random.NextDouble() - 1.3;
            var model = Model.Define("flip", m =>
            {
                Expr p = m.Parameter("p", -0.01), x = m.State("x");
                m.Next(x, -(1 + p) * x + a * x * x + b * x * x * x);
            });
            var branch = model.FindFixedPoint().Continue(new("p", -0.02, 0.02));
            var doubling = branch.PeriodDoublings.Single();
            Assert.That(doubling.Orbit.Cubic, Is.EqualTo(-(a * a + b)).Within(1e-8));

            var first = doubling.ContinueDoubled(new("p", -0.02, 0.02)).Points[1];
            Assert.That((first.Period, first.IsStable, first.Parameters["p"] > 0), Is.EqualTo((2, a * a + b > 0, a * a + b > 0)));
        }
    }

    // With z = x + iy, the map z → e^(iθ) z (1 + p + c|z|²) is its own normal form, and z = √2 v if |q| = 1.
    [TestCase(1.1, -0.7)]
    [TestCase(2.6, 0.4)]
    public void A_torus_point_has_the_angle_and_the_coefficient_of_its_normal_form(double angle, double c)
    {
        var model = Model.Define("turn", m =>
        {
            Expr p = m.Parameter("p", -0.1), x = m.State("x"), y = m.State("y"), gain = 1 + p + c * (x * x + y * y);
            m.Next(x, gain * (Math.Cos(angle) * x - Math.Sin(angle) * y));
            m.Next(y, gain * (Math.Sin(angle) * x + Math.Cos(angle) * y));
        });
        var torus = model.FindFixedPoint().Continue(new("p", -0.2, 0.2)).TorusPoints.Single();
        Assert.That((torus.Angle, torus.Orbit.Cubic!.Value), Is.EqualTo((angle, 2 * c)).Within(1e-8));
    }

    [Test]
    public void The_search_finds_the_window_of_period_3_which_opens_at_1_plus_the_root_of_8()
    {
        var diagram = Logistic.Diagram("r", 2.5, 4);
        var fold = diagram.PointsOf<OrbitFoldPoint>().Single(point => point.Orbit.Period == 3);
        Assert.That(fold.Parameters["r"], Is.EqualTo(1 + Math.Sqrt(8)).Within(1e-9));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    // Newton's method takes the initial values to extinction, and a simulation takes them to a doubled cycle.
    [Test]
    public void A_doubled_cycle_that_the_search_meets_first_is_listed_with_its_parent()
    {
        var model = Model.Parse("par r=15\ninit x=0.6, y=0.4\nnonnegative x, y\n" +
            "x(t+1) = r*y*exp(-0.679*x - 0.893*y)\ny(t+1) = 0.803*x*exp(-0.684*y) + 0.6723*y");
        var stable = model.Diagram("r", 0.5, 30).OrbitBranches.SelectMany(branch => branch.At("r", 15)).Single(at => at.IsStable);
        var run = model.Simulate(1000)["x"];
        Assert.That((stable.Period, stable.Max["x"]), Is.EqualTo((2, Math.Max(run.At(999), run.At(1000)))).Within(1e-8));
    }

    // At r = 4 the map doubles the angle in x = sin²θ.
    [Test]
    public void An_unstable_cycle_is_found_from_initial_values_near_it()
    {
        double exact = Math.Pow(Math.Sin(Math.PI / 127), 2);
        var cycle = Logistic.With("r", 4).WithInitial("x", 1.001 * exact).FindCycle(7);
        Assert.That((cycle.At(7)["x"], cycle.Multipliers.Single().Real / 128), Is.EqualTo((exact, 1)).Within(1e-10));
        Assert.That(() => Logistic.FindCycle(2), Throws.TypeOf<ComputationException>().With.Message.Contains("period 1"));
    }

    [TestCase("par r=4\ninit x=0.3\nx(t+1) = r*x*(1-x)", AttractorKind.Chaotic, 0.693147, 0.01)]
    [TestCase("init x=0.3\nx(t+1) = 1 - abs(2*x - 1)", AttractorKind.Chaotic, 0.693147, 1e-6)]
    [TestCase("x(t+1) = 1 - 1.4*x^2 + 0.3*delay(x, 1)", AttractorKind.Chaotic, 0.4192, 0.01)]
    [TestCase("init x=0.3\nx(t+1) = 3.2*x*(1-x)", AttractorKind.Periodic, -0.916291, 1e-6)]
    [TestCase("init x=0.3\nx(t+1) = 2.5*x*(1-x)", AttractorKind.Equilibrium, -0.693147, 1e-6)]
    [TestCase("init x=0.3\nx(t+1) = 2.05*x*(1-delay(x, 1))", AttractorKind.Quasiperiodic, 0, 1e-3)]
    public void An_attractor_has_its_kind_and_its_exponent(string text, AttractorKind kind, double exponent, double error)
    {
        var attractor = Model.Parse(text).FindAttractor();
        Assert.That(attractor.Kind, Is.EqualTo(kind));
        Assert.That(attractor.Lyapunov, Is.EqualTo(exponent).Within(error));
    }

    [TestCase("x(t+1) = x + 1.5")]
    [TestCase("init x=1\nx(t+1) = x + 1/(1 + x^2)")]
    public void A_map_that_only_drifts_has_no_fixed_point_and_no_attractor(string text)
    {
        Assert.That(() => Model.Parse(text).FindFixedPoint(), Throws.TypeOf<ComputationException>());
        Assert.That(Model.Parse(text).FindAttractor().Kind, Is.EqualTo(AttractorKind.Undecided));
    }

    // The torus point has r = 2 cos(kπ/(2k + 1)).
    [Test]
    public void A_lag_that_is_a_parameter_can_be_set_and_cannot_be_varied([Values(1, 2, 5, 20)] int lag)
    {
        var model = Catalog.BuiltIn["lagged-ricker"].With("lag", lag);
        var torus = model.Diagram("r", 0.02, 1.1, new() { Connected = true }).PointsOf<TorusPoint>()
            .MinBy(point => point.Parameters["r"])!;
        Assert.That(torus.Parameters["r"], Is.EqualTo(2 * Math.Cos(lag * Math.PI / (2 * lag + 1))).Within(1e-9));
        Assert.That(torus.Orbit.Multipliers, Has.Count.EqualTo(lag + 1));
        Assert.That(() => model.Diagram("lag", 1, 30), Throws.TypeOf<InputException>().With.Message.Contains("counts steps"));
    }

    // 1/x obeys a linear equation.
    [Test]
    public void A_forced_Beverton_Holt_map_has_its_exact_response()
    {
        var model = Model.Parse("par r=2\ninit x=1\nforcing 2\nK = 1 + 0.3*(-1)^t\nx(t+1) = r*K*x/(K + (r - 1)*x)");
        var response = model.FindResponse();
        Assert.That(1 / response.At(0)["x"], Is.EqualTo((0.25 / 1.3 + 0.5 / 0.7) / 0.75).Within(1e-12));
        Assert.That((response.Period, response.Multipliers.Single().Real), Is.EqualTo((2, 0.25)).Within(1e-12));
    }

    [Test]
    public void A_conserved_total_keeps_its_value_and_has_no_multiplier()
    {
        var model = Model.Parse("par b=0.8\ninit S=99, I=1\nS(t+1) = S - b*S*I/100 + 0.3*I\nI(t+1) = 0.7*I + b*S*I/100");
        var endemic = model.FindFixedPoint();
        Assert.That((endemic.Mean["S"], endemic.Mean["I"]), Is.EqualTo((37.5, 62.5)).Within(1e-9));
        Assert.That(endemic.Multipliers.Single().Real, Is.EqualTo(1 - (0.8 - 0.3)).Within(1e-10));
    }

    [Test]
    public void The_circle_map_locks_with_a_winding_where_the_sine_can_make_up_a_whole_turn()
    {
        var folds = Circle.Diagram("w", 0, 1).PointsOf<OrbitFoldPoint>().Where(fold => fold.Orbit.Period == 1).ToList();
        Assert.That(folds.Select(fold => (fold.Orbit.Winding["th"], fold.Parameters["w"])),
            Is.EqualTo(new[] { (0.0, 0.9 / Math.Tau), (1, 1 - 0.9 / Math.Tau) }).Within(1e-9));
    }

    // With one year class absent, the adults obey Ricker's map over two years.
    [TestCase(0.2, false)]
    [TestCase(2.0, true)]
    public void Synchronous_cycles_leave_extinction_where_a_biennial_invades(double within, bool areStable)
    {
        var model = Model.Parse("par b=3, c=1\ninit J=0.5, A=0.4\nnonnegative J, A\nJ(t+1) = b*A*exp(-c*J - A)\nA(t+1) = J/2");
        var diagram = model.With("c", within).Diagram("b", 1, 8);
        var cycle = diagram.OrbitBranches.Single(branch => branch.Points[0].Period == 2).At("b", 5).Single();
        Assert.That((cycle.Min["A"], cycle.Max["A"]), Is.EqualTo((0, Math.Log(2.5))).Within(1e-9));
        Assert.That((cycle.IsStable, diagram.Warnings.Count), Is.EqualTo((areStable, 0)));
    }

    [Test]
    public void A_multiplier_that_leaps_over_the_circle_at_a_kink_is_a_doubt_and_no_doubling()
    {
        var diagram = Model.Parse("par m=-0.5\ninit x=-1\nx(t+1) = m + if(x<0)then(x/2)else(-1.5*x)").Diagram("m", -1, 1);
        Assert.That(diagram.SpecialPoints, Is.Empty);
        Assert.That(diagram.Warnings, Has.Some.Contains("kink"));
    }

    // The folds lie on 27a² = 4b³.
    [Test]
    public void The_folds_of_a_cubic_map_meet_in_a_cusp_and_bound_its_two_steady_states()
    {
        var chart = Model.Parse("par a=0, b=0.3\ninit x=0.5\nx(t+1) = a + (1 + b)*x - x^3")
            .Chart(new("a", -0.15, 0.15), new("b", -0.2, 0.4));
        var cusp = chart.PointsOf<OrbitCuspPoint>().Single();
        Assert.That((cusp.Parameters["a"], cusp.Parameters["b"]), Is.EqualTo((0, 0)).Within(1e-8));
        Assert.That((chart.RegionAt(0, 0.2)!.Name, chart.RegionAt(0.1, 0)!.Name), Is.EqualTo(("2 steady states", "steady")));
    }

    // The pair of the delayed logistic map has the angle π/3 at r = 2.
    [Test]
    public void A_tongue_of_period_6_holds_what_a_simulation_settles_on()
    {
        var model = Model.Parse("par r=1.8, e=0\ninit x=0.4\nx(t+1) = r*x*(1 - delay(x, 1)) + e");
        var chart = model.Chart(new("r", 1.7, 2.1), new("e", -0.02, 0.09), new() { Tongues = 6 });
        var tip = chart.PointsOf<ResonancePoint>().Single();
        Assert.That((tip.Order, tip.Parameters["r"], tip.Parameters["e"]), Is.EqualTo((6, 2, 0)).Within(1e-7));

        var run = model.With("r", 2.02).With("e", 0.08).Simulate(3000)["x"];
        Assert.That(run.At(3000), Is.EqualTo(run.At(2994)).Within(1e-9));
        Assert.That(chart.RegionAt(2.02, 0.08)!.Stable.Single().Steps, Is.EqualTo(6));
    }

    [Test]
    public void A_delay_inside_a_delay_reads_the_history()
    {
        // x(t + 1) = x(t − 2) + x(t − 3), from x(t) = t.
        var run = Model.Parse("x(0) = t\nx(t+1) = delay(x + delay(x, 1), 2)").Simulate(5);
        Assert.That(run.Times.Select(run["x"].At), Is.EqualTo(new[] { 0, -5, -3, -1, -5, -8 }));
    }

    [Test]
    public void A_simulation_goes_on_from_another_and_from_a_cycle()
    {
        var model = Catalog.BuiltIn["lagged-ricker"];
        Assert.That(model.Simulate(7).AsStart().Simulate(5).At(5)["x"], Is.EqualTo(model.Simulate(12).At(12)["x"]));

        var cycle = Logistic.With("r", 3.5).FindOrbit();
        Assert.That(cycle.AsStart(1).Simulate(2).At(2)["x"], Is.EqualTo(cycle.At(3)["x"]).Within(1e-12));
    }

    // Errors double with each step, from 1e-16 to the tolerance of 1e-7 in about 30.
    [Test]
    public void A_chaotic_simulation_says_from_when_rounding_decides()
    {
        var doubt = Logistic.With("r", 4).Simulate(100).Doubts.Single();
        Assert.That(doubt.Parameters["t"], Is.InRange(22, 36));
        Assert.That(Logistic.Simulate(100).Doubts, Is.Empty);
    }

    [Test]
    public void A_saved_diagram_and_a_saved_simulation_come_back_with_their_figures()
    {
        using var folder = new ScratchFolder();
        var model = Model.Parse(Catalog.BuiltIn["flour-beetles"].ToText());
        var (diagram, run) = (model.Diagram("mua", 0.01, 0.9, new() { Attractors = 3 }), model.Simulate(20));
        diagram.Save(folder["diagram.json"]);
        run.Save(folder["run.json"]);
        var (loaded, again) = (SavedRun.Load<Diagram>(folder["diagram.json"]), SavedRun.Load<Trajectory>(folder["run.json"]));

        Assert.That(loaded.Summary().ToJson(), Is.EqualTo(diagram.Summary().ToJson()));
        Assert.That(again.At(13)["L"], Is.EqualTo(run.At(13)["L"]));
        Figure.Panels([loaded.Plot("L"), again.Plot(), again.PlotPhase("L", "A")]).Save(folder["figure.svg"]);
        Assert.That(File.ReadAllText(folder["figure.svg"]), Does.Contain("stable equilibria"));
    }

    [TestCase("x(t+1) = x/2\ny' = -y", "2:1", "needs an equation y(t+1)")]
    [TestCase("x(t+1) = delay(x, 1.5)", "1:10", "whole number")]
    [TestCase("x(t+1) = delay(x, 1e9)", "1:10", "10000")]
    [TestCase("x(t+1) = delay(x, x)", "1:10", "only parameters")]
    [TestCase("x(t+1) = conv(gamma(2, 1), x)", "1:10", "no kernels")]
    [TestCase("x(t+2) = x", "1:3", "x(t+1)")]
    [TestCase("forcing 2.5\nx(t+1) = sin(t)", "2:1", "whole number")]
    public void What_a_map_cannot_hold_is_refused_at_its_place(string text, string place, string cause) =>
        Assert.That(() => Model.Parse(text),
            Throws.TypeOf<InputException>().With.Message.Contains(place).And.Message.Contains(cause));

    // Beddington, Free and Lawton (1975). The parasitoid invades at aK = 1. The first scan meets only the window of period 5.
    [Test]
    public void The_curves_of_a_window_leave_room_for_the_main_ones()
    {
        var chart = Model.Parse("""
            par r=0.5, a=0.4, K=10
            init N=4, P=1
            nonnegative N, P
            N(t+1) = N*exp(r*(1 - N/K) - a*P)
            P(t+1) = N*(1 - exp(-a*P))
            """).Chart(new("r", 0.1, 3), new("a", 0.05, 0.6));
        Assert.That((chart.RegionAt(1, 0.098)!.Name, chart.RegionAt(1, 0.102)!.Name), Is.EqualTo(("N alone", "coexistence")));
    }

    [Test]
    public void What_needs_continuous_time_is_refused()
    {
        Assert.That(() => Logistic.FindEquilibrium(), Throws.TypeOf<InputException>());
        Assert.That(() => Logistic.Expand(new("r", 2, 4), 4), Throws.TypeOf<InputException>());
        Assert.That(() => Logistic.Simulate(2.5), Throws.TypeOf<InputException>());
        Assert.That(() => Logistic.With("r", 3.2).FindOrbit().PhaseResponse(), Throws.TypeOf<ComputationException>());
    }
}
