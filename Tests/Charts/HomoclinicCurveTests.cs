using CsCheck;
using NUnit.Framework;

namespace ContinuationKit.Tests;

public class HomoclinicCurveTests
{
    private static readonly ParameterRange P = new("p", -0.2, 0.4), A = new("a", -0.4, 0.3);

    // After Sandstede 1997: on p = a²/2 the cubic y² = x²(1 − x) is a loop, whose saddle 0 has the roots a ± 1.
    private static Model Cubic => Model.Parse("""
        par p=0.3, a=-0.3
        init x=0.65, y=0
        m = p - a^2/2
        x' = a*x + y - a*x^2 + m*x*(2 - 3*x)
        y' = x + a*y - 1.5*x^2 - 1.5*a*x*y - 2*m*y + y*(x^2*(1 - x) - y^2)
        """);

    private static HomoclinicPoint CubicsEnd => field ??= EndOf(Cubic, P);

    private static OrbitBranch CubicsCurve => field ??= CubicsEnd.ContinueCurve(P, A);

    [Test]
    public void Every_point_of_the_curve_is_the_known_loop()
    {
        Assert.That(CubicsCurve.Doubts, Is.Empty);
        Assert.That(new[] { CubicsCurve.Start.Reason, CubicsCurve.End.Reason }, Is.All.EqualTo(BranchEnd.Range));
        foreach (var loop in CubicsCurve.Points)
            IsTheCubic(loop);
    }

    [Test]
    public void A_curve_is_solved_at_any_value_and_extended_after_it_was_saved()
    {
        using var folder = new ScratchFolder();
        CubicsEnd.ContinueCurve(P, new("a", -0.35, -0.1)).Save(folder["run.json"]);
        var loaded = (OrbitBranch)SavedRun.Load<Diagram>(folder["run.json"]).Branches[0];
        IsTheCubic(loaded.At("a", -0.17).Single());
        var longer = loaded.Extend(A);
        Assert.That(longer.SpecialPoints.Single().Type, Is.EqualTo(PointType.NeutralSaddle));
        Assert.That(longer.At("p", 0.02).Select(loop => loop.Parameters["a"]), Is.EquivalentTo(new[] { -0.2, 0.2 }).Using<double>(
            (x, y) => Math.Abs(x - y) < 1e-7));
        Assert.That(longer.Holds(CubicsCurve.Points[5]), Is.True);
        Assert.That(loaded.Holds(longer.At("a", 0.1).Single()), Is.False);
    }

    [Test]
    public void A_saved_curve_whose_loops_lack_their_saddles_is_refused()
    {
        using var folder = new ScratchFolder();
        CubicsCurve.Save(folder["run.json"]);
        File.WriteAllText(folder["run.json"], File.ReadAllText(folder["run.json"]).Replace("\"saddles\"", "\"others\""));
        Assert.That(() => SavedRun.Load<Diagram>(folder["run.json"]),
            Throws.TypeOf<InputException>().With.Message.Contain("saddles"));
    }

    [Test]
    public void A_chart_that_was_cut_short_is_finished_with_each_curve_once()
    {
        var (first, second) = (new ParameterRange("a", -0.5, 0.4), new ParameterRange("b", -1, 0.5));
        var cut = ChartModels.BogdanovTakens.Chart(first, second, new() { MaxPoints = 12 });
        Assert.That(cut.Doubts, Is.Not.Empty);
        var curve = cut.Finish(new()).Curves(BranchKind.HomoclinicCurve).Single();
        Assert.That(new[] { curve.Start.Reason, curve.End.Reason },
            Is.EquivalentTo(new[] { BranchEnd.Range, BranchEnd.Bifurcation }));
    }

    // FitzHugh and Nagumo's equations with a delayed feedback. The diagram in τ has no orbits, so only the edges meet the loops.
    [Test]
    public void A_scan_goes_on_to_a_loop_after_its_multipliers_are_lost()
    {
        var model = Model.Parse(
            "par c=0.2, tau=1\ninit v=-1, w=-0.4\nv' = v - v^3/3 - w + c*tanh(delay(v, tau))\nw' = 0.3*(v + 0.1 - 1.5*w)");
        ParameterRange c = new("c", -0.15, 0.3);
        var curve = model.Chart(new("tau", 0.15, 4), c).Curves(BranchKind.HomoclinicCurve).Single();
        var end = model.Diagram(c).SpecialPoints.OfType<HomoclinicPoint>().Single();
        Assert.That(curve.At("tau", 1).Single().Parameters["c"], Is.EqualTo(end.Parameters["c"]).Within(1e-6));
    }

    // Melnikov's integral gives a = −6b²/25, with a next term of the order b³.
    [Test]
    public void The_loops_of_a_Bogdanov_Takens_point_lie_on_Melnikovs_parabola()
    {
        ParameterRange a = new("a", -0.5, 0.4), b = new("b", -1, 0.5);
        var point = ChartModels.BogdanovTakens.FindEquilibrium().Continue(a).Folds[0].ContinueCurve(a, b)
            .SpecialPoints.OfType<BogdanovTakensPoint>().Single();
        var curve = point.ContinueHomoclinicCurve(a, b);
        Assert.That(curve.SpecialPoints.Single().Type, Is.EqualTo(PointType.BogdanovTakens));
        Assert.That(curve.At("b", -0.002).Single().Parameters["a"] / 4e-6, Is.EqualTo(-6.0 / 25).Within(2e-4));
    }

    // The orbits beside the cubic have the multiplier C e^(2aT) with C < 1, so they fold where a > 0.
    [Test]
    public void Folds_of_orbits_leave_a_neutral_saddle_and_end_on_the_homoclinic_curve()
    {
        var job = HomoclinicJob.From(CubicsCurve.SpecialPoints.Single(), [P, A], new()).Single();
        var folds = job.Named([P, A], new DiagramOptions());
        Assert.That(folds.Kind, Is.EqualTo(BranchKind.OrbitFoldCurve));
        Assert.That(folds.Doubts, Is.Empty);
        var end = HomoclinicJob.EndsOf(folds).Single();
        double a = end.Parameters["a"];
        Assert.That(a, Is.InRange(0, 0.03));
        Assert.That(end.Parameters["p"], Is.EqualTo(a * a / 2).Within(1e-8));
        Assert.That(CubicsCurve.Holds(HomoclinicJob.From(end, [P, A], new()).Single().Start), Is.True);
    }

    // The centre and the strong stable separatrix of the fold were matched by shooting.
    [Test]
    public void Orbits_that_end_at_a_fold_lead_to_the_loops_beyond_its_saddle_node_loop()
    {
        var model = Model.Load(Path.Combine(CaseRun.Root, "global", "morris-lecar.ode")).With("phi", 0.12);
        ParameterRange current = new("I", -20, 120);
        var end = EndOf(model, current);
        Assert.That(end.MeetsFold);
        var point = end.ContinueCurve(current, new("phi", 0.1, 0.21)).SpecialPoints.Single();
        Assert.That((point.Type, point.Parameters["phi"]), Is.EqualTo((PointType.SaddleNodeLoop, 0.1942313227)).Within(1e-7));
        Assert.That(() => end.ContinueCurve(current, new("phi", 0.1, 0.19)), Throws.TypeOf<InputException>());
    }

    // By shooting with scipy's DOP853. The symmetric orbits run into both loops at once.
    [Test]
    public void A_figure_eight_is_two_loops()
    {
        var model = Model.Parse("par a=0.2, b=0.3\ninit x=1.5\nx' = y\ny' = a*x + b*y - x^3 - x^2*y");
        ParameterRange b = new("b", 0, 0.4), a = new("a", 0.1, 0.3);
        var end = model.FindOrbit().Continue(b).SpecialPoints.OfType<HomoclinicPoint>().Single();
        var loops = LoopStarts.At(end, [b, a], new());
        Assert.That(loops.Select(loop => loop.Parameters["b"]), Has.Exactly(2).EqualTo(0.1605590598).Within(1e-8));
        Assert.That(loops[0].Min["x"], Is.EqualTo(-loops[1].Max["x"]).Within(1e-7));
        Assert.That(loops[0].Min["x"] * loops[0].Max["x"], Is.Zero.Within(1e-7));
    }

    // By shooting with scipy's Radau. The unstable root is 900 times the stable one.
    [Test]
    public void A_canard_loop_of_a_stiff_saddle_is_followed()
    {
        var model = Model.Parse("par a=0.5, b=3\ninit x=1.5, y=0.4\nx' = 1000*(x - x^3/3 - y)\ny' = x + a - b*y");
        ParameterRange a = new("a", 0.2, 1.5);
        var curve = EndOf(model, a).ContinueCurve(a, new("b", 1.9, 3.1));
        Assert.That(curve.At("b", 2).Single().Parameters["a"], Is.EqualTo(0.3339575937).Within(1e-7));
    }

    // Cushing and Saleem 1982, by shooting in the logarithms of the kernel's stages. On the way the births fall to 1e-7, which
    // magnifies errors that the profile does not show.
    [TestCase("P' = -mu*P + R*(2*P + 1)*conv(density(k^2*(1 - s/m)*exp(-k*s), 0, inf), P)", 0.96, 0.478235985)]
    [TestCase("P' = -mu*P + B\nB(t) = R*(2*P + 1)*conv(density(k^2*s*exp(-k*s), 0, inf), B)", 0.99, 0.519139262)]
    public void The_age_structured_predator_has_its_loops_with_a_kernel_and_as_a_renewal_equation(
        string predator, double capacity, double age)
    {
        var model = Model.Parse(
            $"par K=0.95, m=0.2, mu=0.01\ninit P=0.45, R=0.5\nk = mu + 1/m\n{predator}\nR' = R*(1 - R/K - P)");
        ParameterRange k = new("K", 0.8, capacity), m = new("m", 0.1, 0.6);
        var start = model.HasVariable("B") ? model.WithInitial("B", 0.0045) : model;
        var point = start.FindEquilibrium().Continue(k).Folds[0].ContinueCurve(k, m).SpecialPoints.OfType<BogdanovTakensPoint>();
        var curve = point.Single().ContinueHomoclinicCurve(k, m);
        Assert.That(curve.Doubts, Is.Empty);
        Assert.That(curve.At("K", capacity).Single().Parameters["m"], Is.EqualTo(age).Within(1e-7));
    }

    // On one side of a loop the separatrix returns inside it, and on the other it escapes. The simulation shares no code with
    // the collocation.
    [TestCase("y")]
    [TestCase("delay(y, 0.2)")]
    [TestCase("delay(y, 0.2 + 0.1*tanh(x))")]
    [TestCase("conv(uniform(0.1, 0.3), y)")]
    public void A_simulation_escapes_on_just_one_side_of_random_points_of_the_curve(string damped)
    {
        const double Aside = 1e-5;

        var model = Model.Parse($"par a=0.02, b=-0.6\ninit x=0.03\nx' = y\ny' = a + b*x + x^2 - x*{damped}");
        ParameterRange a = new("a", -0.5, 0.05), b = new("b", -0.9, -0.3);
        var curve = EndOf(model, a).ContinueCurve(a, b);
        Gen.Double[-0.9, -0.3].ForAll(value =>
        {
            var loop = curve.At("b", value).Single();
            bool Escapes(double shift)
            {
                double moved = loop.Parameters["a"] + shift, saddle = (Math.Sqrt(value * value - 4 * moved) - value) / 2;
                var run = loop.Model.With("a", moved).WithInitial("x", saddle - 1e-8).Simulate(90, new() { Tolerance = 1e-9 });
                return run.Times.Any(time => run.At(time)["x"] > saddle + 0.01);
            }

            Assert.That((Escapes(-Aside), Escapes(Aside)), Is.EqualTo((true, false)));
        }, draws: 3);
    }

    // At a = 0 the loop is x = sech²(t/2). Its figure ends where x is less than a line is wide, long before the rest at 1e-8.
    [Test]
    public void A_loop_is_drawn_without_its_rest_and_with_its_saddle()
    {
        var loop = CubicsCurve.At("a", 0).Single();
        var course = TimeScene.Of(loop).Series("x").Strokes.Single().Points;
        double peak = course.MaxBy(point => point.Y).X;
        Assert.That(course.Select(point => point.Y - Math.Pow(Math.Cosh((point.X - peak) / 2), -2)), Is.All.Zero.Within(5e-3));
        Assert.That(new[] { course[0].Y, course[^1].Y }, Is.All.InRange(1e-4, 1e-2));
        var saddle = TimeScene.Of(loop).Phase("x", "y").Dots.Single().At;
        Assert.That(new[] { saddle.X, saddle.Y }, Is.All.Zero.Within(1e-12));
    }

    private static HomoclinicPoint EndOf(Model model, ParameterRange range) =>
        model.FindEquilibrium().Continue(range).HopfPoints[0].ContinueOrbits(range)
            .SpecialPoints.OfType<HomoclinicPoint>().Single();

    private static void IsTheCubic(Orbit loop)
    {
        double a = loop.Parameters["a"], width = 2 / Math.Sqrt(27);
        Assert.That(
            new[] { loop.Parameters["p"], loop.Saddle!["x"], loop.Min["x"], loop.Max["x"], loop.Min["y"], loop.Max["y"] },
            Is.EqualTo(new[] { a * a / 2, 0, 0, 1, -width, width }).Within(1e-7));
        Assert.That(loop.Saddle.LeadingRoots.Select(root => root.Real), Is.EqualTo(new[] { a + 1, a - 1 }).Within(1e-7));
        Assert.That(loop.Multipliers, Is.Empty);
    }
}
