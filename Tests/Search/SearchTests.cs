namespace ContinuationKit.Tests;

/// <summary>What a diagram holds beyond the branches that are connected to its first.</summary>
[Parallelizable(ParallelScope.Children)]
public class SearchTests
{
    // An S-shaped branch with folds at p = ±2/√27.
    private const string Switch = "par p=0\ninit x=-1\nx' = p + x - x^3";

    private const string Lorenz = "par r=10\ninit x=5, y=5, z=8\nx' = 10*(y - x)\ny' = r*x - y - x*z\nz' = x*y - 8/3*z";

    [Test]
    public void A_branch_that_comes_back_is_added_last_and_its_fold_outside_is_not_listed()
    {
        DiagramOptions options = new() { At = [new("p", 0)] };
        var whole = Model.Parse(Switch).Diagram("p", -0.2, 1, options);
        var connected = Model.Parse(Switch).Diagram("p", -0.2, 1, options with { Connected = true });

        Assert.That(connected.Branches, Has.Count.EqualTo(1));
        Assert.That(connected.Notes, Is.Empty);
        Assert.That(whole.SpecialPoints.Take(3).Select(point => $"{point}"),
            Is.EqualTo(connected.SpecialPoints.Select(point => $"{point}")));
        Assert.That(whole.SpecialPoints.Select(point => point.Label), Is.EquivalentTo(["A1", "A2", "A3", "F1"]));
        Assert.That(whole["A3"].Solution.Max["x"], Is.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void A_branch_comes_back_from_a_fold_that_is_only_just_outside()
    {
        var diagram = Model.Parse("par p=1\ninit x=-1\nx' = x^2 - p").Diagram("p", 1e-4, 1, new() { At = [new("p", 0.25)] });
        Assert.That(diagram.SpecialPoints.Select(point => point.Solution.Max["x"]), Is.EqualTo([-0.5, 0.5]).Within(1e-9));
    }

    // Each has extinction beside the capacity 1000, and a Hopf point there: at rτ = π/2, and at rT = 2 for the gamma kernel.
    [TestCase("N' = r*N*(1 - delay(N, 1)/1000)", Math.PI / 2)]
    [TestCase("N' = r*N*(1 - conv(gamma(2, 1), N)/1000)", 2)]
    public void A_small_population_gives_the_diagram_of_its_capacity(string equation, double hopf)
    {
        var diagram = Model.Parse($"par r=0.5\ninit N=10\n{equation}").Diagram("r", 0.2, 2.3, new() { Orbits = false });
        Assert.That(diagram.HopfPoints.Single().Parameters["r"], Is.EqualTo(hopf).Within(1e-7));
        Assert.That(diagram.HopfPoints[0].Equilibrium["N"], Is.EqualTo(1000).Within(1e-5));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    // The net reproduction is b/(1 + P) in both, so the total is b − 1. The second death rate needs elements in age.
    [TestCase("1", "total(rho, 1)")]
    [TestCase("1 + age*P/(10 + P)", "total(rho, 1 + age*P/(10 + P))")]
    public void A_small_population_with_ages_gives_its_stable_state(string death, string deaths)
    {
        var model = Model.Parse(
            $"par b=3\npopulation rho\ninit rho=0.001\naux total=P\nP = total(rho, 1)\ndeath(rho) = {death}\nbirths(rho) = " +
                $"b*{deaths}/(1 + P)");
        var diagram = model.Diagram("b", 2, 4, new() { At = [new("b", 3)], Orbits = false });
        Assert.That(
            diagram.SpecialPoints.Single(point => point.Solution.IsStable).Solution.Max["total"], Is.EqualTo(2).Within(1e-5));
    }

    [Test]
    public void A_negative_population_is_added_only_by_a_thorough_search()
    {
        // The equilibria are K, 0, −1 and −3, of which K and −1 are stable.
        var model = Model.Parse("par K=1\ninit N=1\nN' = N*(K - N)*(N + 1)*(N + 3)");
        IEnumerable<double> States(bool search) => model.Diagram("K", 1, 2, new() { Search = search, At = [new("K", 1.5)] })
            .SpecialPoints.Select(point => Math.Round(point.Solution.Max["N"], 8) + 0);

        Assert.That(States(search: false), Is.EqualTo([1.5]));
        Assert.That(States(search: true), Is.EquivalentTo([1.5, 0, -1, -3]));
    }

    [Test]
    public void Where_nothing_is_stable_a_note_says_what_the_model_does()
    {
        // The Hopf point of Lorenz's equations is at 470/19 = 24.74.
        Assert.That(Model.Parse(Lorenz).Diagram("r", 10, 30, new() { Orbits = false }).Notes.Single(),
            Does.StartWith("from r = 24.7 to 30 no equilibrium is stable").And.Contain("chaotic"));
        Assert.That(Model.Parse("par p=-1\ninit x=-1\nx' = p + x^2").Diagram("p", -1, 1).Notes.Single(),
            Does.StartWith("from p = 0 to 1 nothing is stable").And.Contain("grows without bound"));
    }

    [Test]
    public void The_search_adds_no_orbit_that_the_settings_leave_out()
    {
        // Beyond τ = 1.325 the attractor is the doubled orbit.
        var model = Catalog.BuiltIn["mackey-glass"].With("tau", 1.45);
        var diagram = model.Diagram("tau", 0.1, 1.55, new() { Doublings = 0 });
        Assert.That(diagram.OrbitBranches, Has.Count.EqualTo(1));
        Assert.That(diagram.Notes.Single(), Does.Contain("orbit of period"));
        Assert.That(model.Diagram("tau", 0.1, 1.55, new() { Orbits = false, Search = true }).OrbitBranches, Is.Empty);
    }

    [Test]
    public void A_doubled_orbit_that_a_simulation_meets_leads_to_the_orbits_that_it_came_from()
    {
        // The Hopf point lies outside the range, and the first doubling inside.
        var diagram = Catalog.BuiltIn["mackey-glass"].With("tau", 1.45).Diagram("tau", 1.2, 1.5, new() { Doublings = 0 });
        Assert.That(diagram.OrbitBranches.Single().PeriodDoublings, Has.Count.EqualTo(1));
        Assert.That(diagram.OrbitBranches[0].Start.Reason, Is.EqualTo(BranchEnd.Range));
    }

    [Test]
    public void A_thorough_search_finds_an_orbit_that_is_nowhere_stable_and_says_how_far_it_looked()
    {
        // r′ = r(r² − p): the circle of radius √p repels.
        var model = Model.Parse("par p=1\ninit x=0.5\nx' = x*(x^2 + y^2 - p) - y\ny' = y*(x^2 + y^2 - p) + x");
        var diagram = model.Diagram("p", 1, 1.1, new() { Search = true, At = [new("p", 1.0404)] });
        var orbit = diagram.OrbitBranches.Single().SpecialPoints.Single().Solution;
        Assert.That(orbit.Max["x"], Is.EqualTo(1.02).Within(1e-6));
        Assert.That(orbit.Unstable, Is.EqualTo(1));
        Assert.That(diagram.Notes.Single(), Does.Contain("starts at each of").And.Contain("x from"));
    }

    [Test]
    public void A_box_says_where_to_look()
    {
        // Beside 0, two equilibria lie far beyond its scale, and no other start leads to them.
        var model = Model.Parse("par p=0\ninit x=0.1\nx' = p - x + 200*exp(-(x - 100)^2)");
        var diagram = model.Diagram("p", -0.01, 0.01, new() { Search = true, Box = [new("x", 90, 110)], At = [new("p", 0)] });
        var states = diagram.SpecialPoints.Select(point => point.Solution.Max["x"]).ToList();
        Assert.That(states, Has.Count.EqualTo(3));
        Assert.That(states.Select(x => x - 200 * Math.Exp(-(x - 100) * (x - 100))), Is.All.Zero.Within(1e-6));
        Assert.That(diagram.Notes.Single(), Does.Contain("x from 90 to 110"));
    }

    [Test]
    public void Copies_of_a_branch_a_whole_turn_away_are_left_out()
    {
        var diagram = Model.Parse("par p=0.5\ninit x=0.5\nx' = p - sin(x)")
            .Diagram("p", 0.1, 0.8, new() { At = [new("p", 0.5)] });
        Assert.That(diagram.SpecialPoints.Select(point => point.Solution.Max["x"] / Math.PI),
            Is.EqualTo([1 / 6.0, 5 / 6.0]).Within(1e-9));
    }

    [TestCase("y", 0, 1, "'y'")]
    [TestCase("p", 0, 1, "no state")]
    [TestCase("x", 1, 1, "empty")]
    [TestCase("x", 2, 1, "lower limit first")]
    [TestCase("x", 0, double.PositiveInfinity, "not finite")]
    [TestCase("x", -2, -1, "nonnegative")]
    public void A_wrong_box_is_refused(string name, double from, double to, string cause) => Assert.That(
        () => Model.Parse("par p=1\nnonnegative x\nx' = p - x")
            .Diagram("p", 1, 2, new() { Search = true, Box = [new(name, from, to)] }),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void With_no_equilibrium_at_the_first_value_the_diagram_starts_elsewhere_in_the_range()
    {
        var model = Model.Parse("par p=1\nx' = p + x^2");
        var diagram = model.Diagram("p", -1, 2);
        Assert.That(diagram.SpecialPoints.Single().Parameters["p"], Is.Zero.Within(1e-9));
        Assert.That(diagram.Notes[0], Does.Contain("no branch could be started from the initial values at p = 1"));
        Assert.That(() => model.Diagram("p", -1, 2, new() { Connected = true }), Throws.TypeOf<ComputationException>());
        Assert.That(() => model.Diagram("p", 1, 2),
            Throws.TypeOf<ComputationException>().With.Message.Contains("simulation").And.Message.Contains("other values"));
    }

    [Test]
    public void A_function_that_throws_far_from_the_solution_ends_only_that_try()
    {
        var model = Model.Define("fussy", m =>
        {
            var (p, x) = (m.Parameter("p", 1), m.State("x", 1));
            var f = new OpaqueFunction("f", value =>
                value is > 0.5 and < 2.5 ? value : throw new InvalidOperationException("out there"));
            m.Rate(x, p - f.Of(x));
        });
        var diagram = model.Diagram("p", 1, 2, new() { Search = true });
        Assert.That(diagram.Branches, Has.Count.EqualTo(1));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    [Test]
    public void Hopf_points_of_a_state_with_a_hundred_unstable_roots_are_listed_and_not_followed()
    {
        // Fifty unstable pairs, beside one that crosses at p = 0.
        var model = Model.Parse("par p=-1\nu[1..100]' = u[j]\nx' = p*x - y - x^3\ny' = x + p*y");
        var diagram = model.Diagram("p", -1, 1);
        Assert.That(diagram.HopfPoints, Has.Count.EqualTo(1));
        Assert.That(diagram.OrbitBranches, Is.Empty);
        Assert.That(diagram.Notes, Has.Some.Contains("no orbits were followed from 1 Hopf"));
    }

    [Test]
    public void The_search_does_not_go_past_a_limit_or_a_rule_of_the_user()
    {
        var model = Model.Parse("par p=0\nx' = p - x");
        Assert.That(model.Diagram("p", 0, 1, new() { MaxPoints = 4 }).Branches, Has.Count.EqualTo(1));
        var stopped = model.Diagram("p", 0, 1, new() { StopWhen = point => point.Max["x"] > 0.3 });
        Assert.That(stopped.Branches, Has.Count.EqualTo(1));
        Assert.That(stopped.Notes, Is.Empty);
    }

    [Test]
    public void Threads_change_nothing_and_each_branch_is_reported_as_it_is_accepted()
    {
        var model = Model.Parse("par p=0.4\ninit x=0.1\nx' = y\ny' = -x - 0.3*(p - 4*x^2 + 1.6*x^4)*y");
        var accepted = new Collector();
        Diagram With(int threads) =>
            model.Diagram("p", -0.4, 0.5, new() { Threads = threads, Attractors = 3, Accepted = threads == 4 ? accepted : null });

        var several = With(4);
        Assert.That(several.Summary().ToJson(), Is.EqualTo(With(1).Summary().ToJson()));
        Assert.That(several.Branches, Has.Count.EqualTo(3));
        Assert.That(
            accepted.Select(branch => branch.Points[^1]), Is.EqualTo(several.Branches.Select(branch => branch.Points[^1])));
    }

    // Both start on a response that turns unstable. The first has a torus, and in the second w falls or rises without bound.
    [TestCase("tongue", "m", -0.05, 0.12, "quasi-periodic")]
    [TestCase("fold-flip", "p", -0.2, 0.6, "grows without bound")]
    public void Leaving_an_unstable_orbit_is_neither_chaos_nor_settling(
        string name, string parameter, double from, double to, string behaviour)
    {
        var notes = Model.Load(Path.Combine(CaseRun.Root, "global", name + ".ode")).Diagram(parameter, from, to).Notes;
        Assert.That(notes, Is.Not.Empty.And.All.Contains(behaviour).And.None.Match("chaotic|settles on"));
    }

    [Test]
    public void Notes_attractors_and_the_settings_of_the_search_are_saved()
    {
        using var folder = new ScratchFolder();
        var diagram = Model.Parse("par p=-1\ninit x=-1\nx' = p + x^2")
            .Diagram("p", -1, 1, new() { Search = true, Box = [new("x", -2, 2)], Attractors = 2 });
        diagram.Save(folder["run.json"]);
        var loaded = SavedRun.Load<Diagram>(folder["run.json"]);
        Assert.That(loaded.Summary().ToJson(), Is.EqualTo(diagram.Summary().ToJson()));
        Assert.That(
            loaded.Attractors.Select(sample => sample.Kind), Is.EqualTo([AttractorKind.Equilibrium, AttractorKind.Unbounded]));
        Assert.That((loaded.Options.Search, loaded.Options.Box.Single(), loaded.Options.Attractors),
            Is.EqualTo((true, new StateRange("x", -2, 2), 2)));
    }

    [Test]
    public void Charts_and_sweeps_have_the_bifurcations_of_a_branch_that_the_search_found()
    {
        // The Hopf curve is rτ = π/2.
        var model = Model.Parse("par tau=0.2, r=1\ninit N=10\nN' = r*N*(1 - delay(N, tau)/1000)");
        var curve = model.Chart(new("tau", 0, 2), new("r", 0.9, 1.5), new() { Orbits = false })
            .Branches.Single(branch => branch.Kind == BranchKind.HopfCurve);
        Assert.That(curve.Points.Select(point => point.Parameters["r"] * point.Parameters["tau"]),
            Is.All.EqualTo(Math.PI / 2).Within(1e-7));
        var sweep = model.Sweep(new("tau", 0, 2), [new("r", 1, 2)], new() { Diagram = new() { Orbits = false } });
        Assert.That(sweep.Runs.Select(run => run.SpecialPoints[0].Parameters["tau"]),
            Is.EqualTo([Math.PI / 2, Math.PI / 4]).Within(1e-7));
    }

    private sealed class Collector : List<Branch>, IProgress<Branch>
    {
        public void Report(Branch value) => Add(value);
    }
}
