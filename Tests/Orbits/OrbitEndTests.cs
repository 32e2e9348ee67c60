namespace ContinuationKit.Tests;

public class OrbitEndTests
{
    private static readonly Model VanDerPol = Model.Parse("par mu=1\ninit x=2\nx' = y\ny' = mu*(1 - x^2)*y - x");

    [Test]
    public void Level_curves_end_at_the_loop_of_their_saddle()
    {
        var end = (HomoclinicPoint)ExactOrbits.Loop.Orbits("p", -0.3, 0.3).SpecialPoints.Single();
        Assert.That(end.Parameters["p"], Is.EqualTo(0).Within(1e-7));
        Assert.That(end.MeetsFold, Is.False);
    }

    [Test]
    public void Round_a_saddle_focus_no_fold_is_missed()
    {
        // By Shilnikov's theory the folds are π/ω apart in the period. The saddle has y = 0, and its roots solve a cubic.
        var circuit = Model.Parse("par nu=-0.9\nx' = (-(0.5 + nu)*x + 0.5*y - 0.328578*x^3 + 0.933578*(y - x)^3)/0.6\n" +
            "y' = 0.5*x + 0.1*y - z - 0.933578*(y - x)^3\nz' = y");
        var branches = circuit.Diagram("nu", -0.9, -0.4, new() { Connected = true, MaxBranches = 10 }).OrbitBranches;
        var doubled = branches[^1];
        double linear = -(0.5 + doubled.Points[^1].Parameters["nu"]), square = linear / (0.328578 + 0.933578);
        double k = 3 * 0.933578 * square, a = -2 * linear / 0.6, d = 0.1 - k, coupling = (0.5 + k) * (0.5 + k) / 0.6;
        double omega = MathNet.Numerics.FindRoots.Polynomial([-a, 1 + a * d - coupling, -a - d, 1]).Max(z => z.Imaginary);
        double[] periods = [.. doubled.SpecialPoints.OfType<OrbitFoldPoint>().Select(fold => fold.Orbit.Period)];
        Assert.That(periods, Has.Length.GreaterThan(6));
        Assert.That(periods.Skip(2).Zip(periods.Skip(3), (p, q) => q - p), Is.All.EqualTo(Math.PI / omega).Within(5).Percent);
    }

    [Test]
    public void An_uneven_rotation_ends_at_a_fold_on_its_circle()
    {
        var branch = ExactOrbits.Uneven.FindOrbit().Continue(new("a", 0.5, 2));
        var end = (HomoclinicPoint)branch.SpecialPoints.Single();
        using (Assert.EnterMultipleScope())
        {
            Assert.That((branch.Start.Reason, end.MeetsFold), Is.EqualTo((BranchEnd.Homoclinic, true)));
            Assert.That(end.Parameters["a"], Is.EqualTo(1).Within(1e-7));
            Assert.That(
                branch.At("a", 1.001).Single().Period,
                Is.EqualTo(2 * Math.PI / Math.Sqrt(0.002001)).Within(1e-5).Percent);
        }
    }

    [TestCase(1, 0)]
    [TestCase(1e-4, 0)]
    [TestCase(1e-3, 0.4)]
    public void A_branch_between_two_Hopf_points_is_drawn_once(double size, double drift)
    {
        // With a drift of the frequency and tiny orbits, the period is all that a step sees.
        var diagram = Model.Parse("par p=-2, k=1, d=0\ng = k*(1 - p^2) - x^2 - y^2\nw = 1 + d*p\nx' = g*x - w*y\ny' = g*y + w*x")
            .With("k", size).With("d", drift).Diagram("p", -2, 2);
        var branch = diagram.OrbitBranches.Single();
        using (Assert.EnterMultipleScope())
        {
            Assert.That((branch.End.Reason, diagram.SpecialPoints.Count), Is.EqualTo((BranchEnd.HopfPoint, 2)));
            Assert.That(branch.Points.Select(orbit => orbit.Parameters["p"]), Is.Ordered);
            Assert.That(branch.At("p", 0.999).Single()["x"].Max, Is.EqualTo(Math.Sqrt(size * 0.001999)).Within(1e-7));
        }
    }

    [Test]
    public void A_delay_that_would_turn_negative_ends_the_branch()
    {
        var branch = ExactOrbits.Circle("z' = delay(x, 1 + 2*x) - z").Orbits("p", -0.5, 1);
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.NegativeDelay));
        Assert.That(branch.Points[^1].Parameters["p"], Is.EqualTo(0.25).Within(1e-3));
    }

    [Test]
    public void A_nonnegative_state_ends_the_branch_where_its_minimum_is_zero()
    {
        var branch = ExactOrbits.Circle("init z=1\nnonnegative z\nz' = 1 + 2*x - z").Orbits("p", -0.5, 1);
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.Bound));
        Assert.That(branch.Points[^1].Parameters["p"], Is.EqualTo(0.5).Within(1e-6));
    }

    [Test]
    public void At_the_cap_on_the_mesh_a_branch_stops_says_so_and_can_be_extended()
    {
        var capped = VanDerPol.FindOrbit().Continue(new("mu", 1, 30), new() { MaxMeshPoints = 330 });
        var extended = capped.Extend(new("mu", 1, 30), new());
        using (Assert.EnterMultipleScope())
        {
            Assert.That((capped.End.Reason, extended.End.Reason), Is.EqualTo((BranchEnd.MeshLimit, BranchEnd.Range)));
            Assert.That(capped.Points, Has.Count.GreaterThan(2));
            Assert.That(capped.Warnings, Has.One.Contains("330"));
            Assert.That(extended.Warnings, Is.Empty);
        }
    }

    [Test]
    public void A_cascade_ends_at_the_number_of_doublings_and_is_the_same_on_any_number_of_threads()
    {
        string Run(int threads) => string.Join("\n",
            Model.Parse("par c=2\ninit x=1, y=1\nx' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - c)")
                .Diagram("c", 2, 5, new() { Start = StartFrom.Orbit, Threads = threads }).SpecialPoints);

        Assert.That(Run(1).Split('\n'), Has.Length.EqualTo(3).And.All.StartsWith("PD"));
        Assert.That(Run(3), Is.EqualTo(Run(1)));
    }

    [Test]
    public void A_jump_that_the_orbit_sets_off_is_refused_by_name() => Assert.That(
        () => Model.Parse("init x=0.5\nx' = -x - sign(delay(x, 1))").FindOrbit(),
        Throws.TypeOf<ComputationException>().With.Message.Contains("jump"));

    [Test]
    public void A_wrong_forcing_period_is_refused_also_when_the_run_starts_unforced() => Assert.That(
        () => Model.Parse("par r=0\nforcing 3\nx' = -x + r*cos(2*t)").Diagram("r", 0, 1),
        Throws.TypeOf<InputException>().With.Message.Contains("forcing"));

    [Test]
    public void An_aux_quantity_that_is_only_rounding_has_the_mean_zero()
    {
        var orbit = ExactOrbits.Circle("aux e = sin(x)^2 + cos(x)^2 - 1").Orbits("p", -0.5, 1).Points[^1];
        Assert.That(orbit["e"].Mean, Is.EqualTo(0).Within(1e-15));
    }

    [Test]
    public void A_curve_of_folds_ends_at_a_Bautin_point_that_is_nearly_degenerate()
    {
        var model = Catalog.BuiltIn["cushing-1976"].With("c11", 0.4);
        var chart = model.Chart(new("b1", 13, 15), new("c11", 0.38, 0.42));
        var curve = chart.OrbitBranches.Single(branch => branch.End.Reason == BranchEnd.HopfPoint);
        Assert.That(chart.Warnings, Is.Empty);
        Assert.That(curve.Points[^1].Parameters["b1"], Is.EqualTo(chart["GH1"].Parameters["b1"]).Within(1e-4));
    }

    [Test]
    public void Both_solutions_beside_the_turn_of_a_curve_are_found()
    {
        // The Hopf curve is the parabola p = −q².
        var model = Model.Parse("par p=-1, q=0.537\ng = p + q^2 - x^2 - y^2\nx' = g*x - y\ny' = g*y + x");
        var hopf = model.FindEquilibrium().Continue(new("p", -1, 1)).HopfPoints[0];
        var found = hopf.ContinueCurve(new("p", -1, 1), new("q", -2, 2)).At("p", -1e-8);
        Assert.That(found.Select(point => point.Parameters["q"]).Order(), Is.EqualTo(new[] { -1e-4, 1e-4 }).Within(1e-8));
    }

    [Test]
    public void A_wrong_forcing_period_is_refused() => Assert.That(
        () => Model.Parse("forcing 5\nx' = -x + cos(t)").FindResponse(),
        Throws.TypeOf<InputException>().With.Message.Contains("forcing"));
}
