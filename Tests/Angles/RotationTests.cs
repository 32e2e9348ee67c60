namespace ContinuationKit.Tests;

/// <summary>Adler's equation x′ = w − sin x rotates for |w| > 1, with the period 2π/√(w² − 1).</summary>
public class RotationTests
{
    private static Model Adler(double w, string more = "") => Model.Parse($"par w=0\nangle x\nx'=w-sin(x)\n{more}").With("w", w);

    private static double PeriodAt(double w) => Math.Tau / Math.Sqrt(w * w - 1);

    [TestCase(1.25, OrbitMethod.Mesh)]
    [TestCase(-1.25, OrbitMethod.Fourier)]
    public void A_rotation_gains_its_winding_in_each_period(double w, OrbitMethod method)
    {
        var orbit = Adler(w, "aux s=sin(x)\naux far=2*x").FindOrbit(new() { Method = method });
        Assert.That((orbit.Method, orbit.Winding["x"]), Is.EqualTo((method, (double)Math.Sign(w))));
        Assert.That(orbit.Period, Is.EqualTo(PeriodAt(w)).Within(1e-6));
        Assert.That(orbit["x"].At(0.3 - 2 * orbit.Period),
            Is.EqualTo(orbit["x"].At(0.3) - 2 * Math.Sign(w) * Math.Tau).Within(1e-9));

        // The mean of x′ is 2π/T, and that of x on its dial is ∫ x dx/(w − sin x)/T over [−π, π].
        double OnDial(int k) => (k + 0.5) / 4000 * Math.Tau - Math.PI;
        double mean =
            Enumerable.Range(0, 4000).Average(k => OnDial(k) / Math.Abs(w - Math.Sin(OnDial(k)))) * Math.Tau / PeriodAt(w);
        Assert.That(orbit.Mean["s"], Is.EqualTo(w - Math.Sign(w) * Math.Tau / PeriodAt(w)).Within(1e-6));
        Assert.That(new[] { orbit.Min["x"], orbit.Mean["x"], orbit.Max["x"] },
            Is.EqualTo(new[] { -Math.PI, mean, Math.PI }).Within(1e-5));
        Assert.That(orbit.Max["far"], Is.NaN);
    }

    [Test]
    public void An_equilibrium_is_reported_within_half_a_turn_of_the_initial_value()
    {
        var branch = Adler(0.5, "init x=7\naux twice=2*x").FindEquilibrium().Continue(new("w", -2, 2));
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.ClosedLoop));
        Assert.That(branch.Points.Select(point => point["x"]), Has.All.InRange(7 - Math.PI, 7 + Math.PI + 1e-6));
        Assert.That(branch.Points.Select(point => point["twice"] - 2 * point["x"]), Has.All.Zero);
    }

    [Test]
    public void An_orbit_from_the_model_of_a_rotation_does_not_inherit_its_winding()
    {
        var model = Model.Parse("par mu=3\nangle x\ninit x=0.1\nx'=v\nv'=-sin(x)+0.3*(mu-v^2)*v");
        var rotation = model.FindOrbit();
        var hopf = rotation.Model.With("mu", -0.1).Diagram("mu", -0.2, 0.2, new() { Connected = true });
        Assert.That(rotation.Winding["x"], Is.Not.Zero);
        Assert.That(((Orbit)hopf.Branches[1].Points[^1]).Winding["x"], Is.Zero);
    }

    // The two forms are one equation, and only the first remembers a ramp.
    [TestCase("sin(delay(x,tau))", "delay(sin(x),tau)")]
    [TestCase("sin(delay(x,tau*(1+0.3*cos(x))))", "delay(sin(x),tau*(1+0.3*cos(x)))")]
    [TestCase("sin(delay(delay(x,tau/2),tau/2))", "delay(sin(x),tau)")]
    [TestCase("sin(delay(tau*x,tau)/tau)", "delay(sin(x),tau)")]
    public void A_delayed_angle_doubles_where_its_delayed_sine_does(string ofAngle, string ofSine)
    {
        static double[] Doubling(string term)
        {
            var orbit = Model.Parse($"par tau=2\nangle x\nx'=1.5-1.2*{term}+0.3*cos(x)").FindOrbit();
            var point = orbit.Follow(new("tau", 1, 3), 1, new() { Tolerance = 1e-10 })
                .SelectMany(step => step.SpecialPoints).OfType<PeriodDoublingPoint>().First();
            return [point.Parameters["tau"], point.Orbit.Period, point.Orbit.Cubic!.Value / 100];
        }

        Assert.That(Doubling(ofAngle), Is.EqualTo(Doubling(ofSine)).Within(1e-6));
    }

    // x = Ωt, with Ω = 1 − K sin(mΩ) for the mean lag m.
    [TestCase("uniform(m/2, 3*m/2)")]
    [TestCase("gamma(2.5, m/2.5)")]
    public void An_even_rotation_remembers_its_angle_by_the_mean_lag(string kernel)
    {
        var model = Model.Parse($"par m=0.5\nangle x\nx'=1+0.4*sin(conv({kernel},x)-x)");
        static double Miss(double omega, double m) => omega - 1 + 0.4 * Math.Sin(m * omega);
        var branch = model.FindOrbit().Continue(new("m", 0.2, 1.5));
        Assert.That(branch.Points, Has.Count.InRange(5, 40));
        Assert.That(branch.Points.Select(at => Miss(Math.Tau / at.Period, at.Parameters["m"])), Has.All.EqualTo(0).Within(1e-7));
        Assert.That(() => branch.Points[0].Sensitivities(),
            Throws.TypeOf<ComputationException>().With.Message.Contains("kernel"));
    }

    // The locked pair turns at the mean w of its frequencies.
    [Test]
    public void A_rotation_that_slows_to_a_stop_goes_on_in_the_other_sense()
    {
        var model = Model.Parse("par w=1\nangle a, b\ninit b=1\na'=w+0.1+sin(b-a)\nb'=w-0.1+sin(a-b)");
        var diagram = model.Diagram("w", -1, 1, new() { Start = StartFrom.Orbit });
        Assert.That(diagram.Branches.Select(branch => ((Orbit)branch.Points[0]).Winding["a"]), Is.EqualTo(new[] { 1, -1 }));
        Assert.That((diagram.SpecialPoints.Count, diagram.Warnings.Count), Is.EqualTo((0, 0)));
    }

    // The mean of v′ = I − av − sin θ over a fast rotation gives the speed I/a, but for terms of the order (a/I)⁴.
    [TestCase(0.138)]
    [TestCase(0.01)]
    public void The_search_finds_a_rotation_that_gathers_speed_for_many_turns(double a)
    {
        var rotations = Catalog.BuiltIn["josephson"].With("a", a).Diagram("I", 0, 1.4).Branches.OfType<OrbitBranch>().Single();
        Assert.That(rotations.Points.Min(orbit => orbit.Period) * 1.4 / a, Is.EqualTo(Math.Tau).Within(1e-3));
    }

    // Melnikov's method gives I = 4a/π, but for terms in a³.
    [TestCase(0, 0.3)]
    [TestCase(4.83, 0.3)]
    [TestCase(3.1, -8)]
    public void A_rotation_ends_at_its_loop_wherever_the_saddle_lies(double offset, double initial)
    {
        var model = Model.Parse("par I=0.3, c=0\nangle x\ninit v=5\nx'=v\nv'=I-0.02*v-sin(x+c)");
        var branch = model.With("c", offset).WithInitial("x", initial).FindOrbit().Continue(new("I", 0, 0.3));
        Assert.That(branch.SpecialPoints.OfType<HomoclinicPoint>().Single().Parameters["I"],
            Is.EqualTo(0.08 / Math.PI).Within(1e-5));
    }

    [Test]
    public void The_scale_of_an_angle_is_a_radian_however_far_it_is_from_0()
    {
        var model = Adler(1.25, "init x=100");
        Assert.That((model.FindOrbit().Scales[0], model.With("w", 0.5).FindEquilibrium().Scales[0]), Is.EqualTo((1.0, 1.0)));
    }

    // In the time σ = ∫ v dt the delay is 1, and x = σ turns evenly. So the period is ∫ dx/(2 + cos x).
    [Test]
    public void A_rotation_with_a_threshold_passes_the_check_of_its_nodes()
    {
        var model = Model.Parse("par K=0.5\nangle x\nv=2+cos(x)\nx'=v*(1+K*sin(delay(x,threshold(v,1))-x+1))");
        var branch = model.FindOrbit().Continue(new("K", 0.2, 0.6));
        Assert.That(branch.Points.Select(orbit => orbit.Period), Has.All.EqualTo(Math.Tau / Math.Sqrt(3)).Within(1e-6));
        Assert.That(branch.Warnings, Is.Empty);
    }

    [Test]
    public void Rotations_that_differ_by_half_a_turn_are_told_apart_and_copies_are_not()
    {
        // z locks to x, or half a turn from it, with the same periodic part.
        var model = Model.Parse("angle x, z\nx'=2-0.5*sin(x)\nz'=2+sin(2*(x-z))");
        Orbit From(double x, double z) => model.WithInitial("x", x).WithInitial("z", z).FindOrbit();
        Assert.That(Identity.AreSame(From(0, 0), From(1, 1 + 2 * Math.Tau), []));
        Assert.That(Identity.AreSame(From(0, 0), From(0, Math.PI), []), Is.False);
    }

    [Test]
    public void The_phase_response_of_one_state_is_the_reciprocal_of_its_speed()
    {
        var orbit = Adler(1.25).FindOrbit();
        var response = orbit.PhaseResponse();
        Assert.That(response.Sample("x", 1)[0], Is.EqualTo(1 / 1.25).Within(1e-5));
        Assert.That(response.At(1)["x"], Is.EqualTo(1 / (1.25 - Math.Sin(orbit["x"].At(1)))).Within(1e-5));
        Assert.That(orbit.Sensitivities()["period"]["w"], Is.EqualTo(-Math.Tau * 1.25 / Math.Pow(0.75, 3)).Within(1e-4));
    }

    [Test]
    public void A_long_simulation_keeps_the_error_of_an_angle_below_a_part_of_a_turn() =>
        Assert.That(Adler(1.25).Simulate(300 * PeriodAt(1.25))["x"].At(300 * PeriodAt(1.25)),
            Is.EqualTo(300 * Math.Tau).Within(1e-5));

    [Test]
    public void A_saved_rotation_can_be_continued_and_simulated()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.json");
        Catalog.BuiltIn["delayed-phases"].FindOrbit().Save(path);
        var orbit = SavedRun.Load<Orbit>(path);
        File.Delete(path);
        double omega = Math.Tau / orbit.Continue(new("tau", 1, 2)).Points[^1].Period;
        Assert.That(omega, Is.EqualTo(1 - 0.4 * Math.Sin(2 * omega)).Within(1e-7));
        Assert.That(orbit.AsStart().Simulate(20)["q"].At(20),
            Is.EqualTo(orbit["q"].At(0) + 20 * Math.Tau / orbit.Period).Within(1e-5));
    }

    // Melnikov's method gives I = 4a/π for a small damping. By shooting, the loop reaches the fold at a = 1.193.
    [Test]
    public void The_loops_of_a_pendulum_wind_and_bound_the_region_where_it_may_rest_or_rotate()
    {
        var chart = Catalog.BuiltIn["josephson"].Chart(new("I", 0, 1.5), new("a", 0.02, 1.6));
        var loops = chart.Branches.Single(branch => branch.Kind == BranchKind.HomoclinicCurve).Points.Cast<Orbit>().ToList();
        Assert.That(loops.Select(loop => loop.Winding["theta"]), Has.All.EqualTo(1));
        Assert.That(loops.Min(loop => loop.Parameters["I"]), Is.EqualTo(0.08 / Math.PI).Within(1e-5));
        Assert.That(loops.Max(loop => loop.Parameters["a"]), Is.EqualTo(1.193).Within(1e-3));
        Assert.That(chart.Regions.Select(region => region.Name),
            Is.EquivalentTo(new[] { "steady", "rotating", "steady or rotating" }));
    }

    [Test]
    public void A_branch_is_cut_in_a_figure_where_its_angle_wraps()
    {
        var branch = Adler(0.5, "init x=0.3").FindEquilibrium().Continue(new("w", -2, 2));
        var lines = new BranchView(branch).In(point => point.Parameters["w"], point => point.Max[0], isExtreme: false);
        Assert.That(lines.SelectMany(line => line.Points).Select(at => at.X - Math.Sin(at.Y)), Has.All.EqualTo(0).Within(0.01));
        Assert.That(lines.SelectMany(line => line.Points.Zip(line.Points.Skip(1), (a, b) => Math.Abs(a.Y - b.Y))),
            Has.All.LessThan(1));
    }
}
