using System.Text.RegularExpressions;

namespace ContinuationKit.Tests;

public class SavedRunTests : ScratchFixture
{
    [TestCase("par r=1\ninit x=1\nx' = r*x*(1 - conv(gamma(2.5, 0.4), x))\naux size = conv(uniform(0, 1), x^2)", 3.3)]
    [TestCase("par r=1\nx' = (r - 2)*x - y - x^3\ny' = x\nz' = (r - 1.5)*z - z^3", 3)]
    public void A_diagram_comes_back_to_the_last_bit(string text, double to)
    {
        var options = new DiagramOptions { At = [new("r", to - 0.1)], Tolerance = 3e-8, Doublings = 1 };
        var diagram = Model.Parse(text).Diagram("r", 1, to, options);
        var loaded = RoundTrip<Diagram>(diagram.Save);
        Assert.That(loaded.Summary().ToJson(), Is.EqualTo(diagram.Summary().ToJson()));
        Assert.That(loaded.Model.ToText(), Is.EqualTo(diagram.Model.ToText()));
        Assert.That((loaded.Options.Tolerance, loaded.Options.Doublings), Is.EqualTo((3e-8, 1)));
        Assert.That(diagram.Branches, Has.Some.TypeOf<OrbitBranch>());
        foreach (var (before, after) in diagram.Branches.Zip(loaded.Branches))
        {
            Assert.That(after.Points.SelectMany(Bits).SequenceEqual(before.Points.SelectMany(Bits)));
            Assert.That(after.SpecialPoints.Select(point => (point.GetType(), point.Label, point.Index)),
                Is.EqualTo(before.SpecialPoints.Select(point => (point.GetType(), point.Label, point.Index))));
            Assert.That((after.Start, after.End), Is.EqualTo((before.Start, before.End)));
        }
    }

    [Test]
    public void A_trajectory_comes_back_to_the_last_bit()
    {
        var trajectory = Catalog.BuiltIn["hutchinson"].With("r", 1.8).WithInitial("x", 0.5).Simulate(10);
        var loaded = RoundTrip<Trajectory>(trajectory.Save);
        Assert.That(loaded.Times, Is.EqualTo(trajectory.Times));
        Assert.That(loaded.At(7.3), Is.EqualTo(trajectory.At(7.3)));
        Assert.That(loaded.Model.Simulate(10).At(7.3), Is.EqualTo(trajectory.At(7.3)));
    }

    [Test]
    public void A_population_keeps_the_mesh_of_ages_that_its_first_values_gave_it()
    {
        var model = Model.Parse("""
            par c=6
            population rho
            init rho=1
            W = total(rho, age^4*exp(-2*age))
            death(rho) = 0.1 + 6*exp(-c*age)*W
            births(rho) = 3*W
            """).With("c", 1.5);
        var trajectory = model.Simulate(0.01, new() { Tolerance = 0.01 });
        Assert.That(RoundTrip<Trajectory>(trajectory.Save).At(0.005), Is.EqualTo(trajectory.At(0.005)));
    }

    [Test]
    public void A_run_is_drawn_without_the_code_of_its_model_and_continued_with_it()
    {
        var catalog = Catalog.BuiltIn.With(new OpaqueFunction("cube", x => x * x * x));
        Model.Parse("par p=1\ninit x=1\nx' = p - cube(x)\naux v = cube(x)", catalog: catalog).Diagram("p", 1, 2)
            .Save(folder["run.json"]);

        var bare = SavedRun.Load<Diagram>(folder["run.json"]);
        Assert.That(bare.Plot("v").ToSvg(), Does.Contain("<svg"));
        Assert.That(bare.Branches[0].Points[^1].Mean["v"], Is.EqualTo(2).Within(1e-7));
        Assert.That(() => bare.Branches[0].At("p", 1.5), Throws.TypeOf<InputException>().With.Message.Contains("cube"));

        var whole = SavedRun.Load<Diagram>(folder["run.json"], catalog);
        Assert.That(whole.Branches[0].At("p", 1.728).Single().Mean["x"], Is.EqualTo(1.2).Within(1e-7));
    }

    // On the circle x² + y² = p, so the side branches have u² = p − 1/2.
    [Test]
    public void A_loaded_branch_point_of_orbits_is_switched_at()
    {
        ParameterRange range = new("p", 0.1, 1);
        var circles = ExactOrbits.Circle("u' = u*(x^2 + y^2 - 0.5 - u^2)").With("p", 0.2).WithInitial("x", 0.4)
            .FindOrbit().Continue(range);
        var point = RoundTrip<Diagram>(circles.Save).SpecialPoints.OfType<OrbitBranchPoint>().Single();
        Assert.That(point.SwitchBranch(range).At("p", 0.75).Select(orbit => orbit.Mean["u"]).Order(),
            Is.EqualTo(new[] { -0.5, 0.5 }).Within(1e-7));
    }

    [Test]
    public void A_model_past_the_limits_of_text_is_saved_beside_its_path_with_the_news_that_it_will_not_load()
    {
        var kernel = Enumerable.Range(0, Limits.KernelNesting + 1)
            .Aggregate(Kernel.Exponential(1), (inner, _) => Kernel.Damped(inner, 0.01));
        var model = Model.Define("nested", m =>
        {
            var x = m.State("x", 1);
            m.Rate(x, -Terms.Conv(kernel, x));
        });
        var trajectory = model.Simulate(0.01);
        Assert.That(() => trajectory.Save(folder["run.json"]),
            Throws.TypeOf<ComputationException>().With.Message.Contains("cannot be loaded again")
                .And.Message.Contains("nested too"));
        Assert.That(JsonFile.Read(folder["run.unloadable.json"])["kind"].Text, Is.EqualTo("trajectory"));
        Assert.That(File.Exists(folder["run.json"]), Is.False);
    }

    [Test]
    public void Millions_of_steps_are_read_again()
    {
        const int Steps = 2_100_000;
        RunFile.Write(folder["run.json"], "trajectory", Model.Parse("x' = -x"),
            json => json.Name("steps").List(Enumerable.Repeat(Array.Empty<double>(), Steps), json.Value));
        Assert.That(RunFile.Read(folder["run.json"])["steps"].Items, Has.Length.EqualTo(Steps));
    }

    [Test]
    public void Code_in_a_history_or_a_delay_is_no_obstacle_to_saving()
    {
        var catalog = Catalog.BuiltIn.With(new OpaqueFunction("cube", x => x * x * x));
        var trajectory = Model.Parse("par p=1\nx(0) = cube(2 + t)\nx' = -delay(x, cube(p))", catalog: catalog).Simulate(1);
        trajectory.Save(folder["run.json"]);
        Assert.That(SavedRun.Load<Trajectory>(folder["run.json"], catalog)["x"].At(1), Is.EqualTo(8 - 15.0 / 4).Within(1e-6));
    }

    [Test]
    public void Branches_of_two_models_are_not_saved_as_of_one()
    {
        static Branch Of(string rate) => Model.Parse($"par p=1\nx' = {rate}").FindEquilibrium().Continue(new("p", 1, 2));
        var mixed = new Diagram(Of("p - x"), Of("p - 2*x"));
        Assert.That(
            () => mixed.Save(folder["run.json"]), Throws.TypeOf<InputException>().With.Message.Contains("different models"));
    }

    [Test]
    public void Loading_as_another_type_says_what_the_file_holds() => Assert.That(
        () => Fixture.Load<Diagram>("trajectory"), Throws.TypeOf<InputException>().With.Message.Contains("Trajectory"));

    [TestCaseSource(typeof(Fixture), nameof(Fixture.Names))]
    public void A_run_of_version_1_is_drawn_and_saved_again_with_all_its_numbers(string name)
    {
        static string[] Numbers(string path) =>
            [.. Regex.Matches(File.ReadAllText(path), @"(?<=[\[ ])-?\d+\.\d+(E[-+]\d+)?(?=[,\]}])").Select(match => match.Value)];

        var ckit = Ckit.Run(
            "plot", Fixture.PathOf(name), "--out", folder["a.json"], "--out", folder["a.csv"], "--out", folder["a.svg"]);
        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        Assert.That(Numbers(folder["a.json"]), Is.Not.Empty.And.EqualTo(Numbers(Fixture.PathOf(name))));
    }

    // The fixture is Hutchinson's equation: Hopf points at r = π/2 + 2πn. The period is from an independent Fourier collocation.
    [Test]
    public void A_run_of_version_1_is_extended_and_branched_from()
    {
        var diagram = Fixture.Load<Diagram>("diagram");
        var hopfPoints = diagram.Branches[0].Extend(new("r", 1, 9)).SpecialPoints.OfType<HopfPoint>();
        Assert.That(hopfPoints.Select(point => point.Omega), Is.EqualTo(new[] { Math.PI / 2, 5 * Math.PI / 2 }).Within(1e-7));

        ParameterRange range = new("r", 1, 1.85);
        foreach (var orbits in new[] { ((HopfPoint)diagram["H1"]).ContinueOrbits(range), diagram.Branches[1].Extend(range) })
            Assert.That(((Orbit)orbits.At("r", 1.8).Single()).Period, Is.EqualTo(4.183533856).Within(1e-6));
    }

    // This fixture and the next are of the Bautin normal form, r′ = r (p + q r² − r⁴), with period 2π.
    [Test]
    public void A_chart_of_version_1_is_continued_from_its_Bautin_point()
    {
        var chart = Fixture.Load<Diagram>("chart");
        var fresh = ((BautinPoint)chart["GH1"]).ContinueOrbitFolds(chart.Ranges[0], chart.Ranges[1]);
        foreach (var folds in new[] { fresh, chart.Branches.Single(branch => branch.Kind == BranchKind.OrbitFoldCurve) })
            Assert.That(folds.At("q", 0.4).Single().Parameters["p"], Is.EqualTo(-0.04).Within(1e-6));
        Assert.That(chart.Counts.Select(polygon => polygon.Unstable).Distinct(), Is.EquivalentTo(new[] { 0, 2 }));
        Assert.That(chart.RegionAt(chart.Ranges[0].Low, 0.2).Name, Is.EqualTo("stable equilibrium"));
        Assert.That(chart.Plot().ToSvg(), Does.Contain(">no stable equilibrium<"));
    }

    [Test]
    public void An_orbit_of_version_1_is_read_between_its_mesh_points()
    {
        var orbit = Fixture.Load<Orbit>("orbit");
        Assert.That(orbit.Method, Is.EqualTo(OrbitMethod.Mesh));
        var (first, later) = (orbit.At(0.3), orbit.At(2.3));
        var (z, w) = (new Complex(first["x"], first["y"]), new Complex(later["x"], later["y"]));
        Assert.That(z.Magnitude, Is.EqualTo(Math.Sqrt(0.5)).Within(1e-7));
        Assert.That((w / z).Phase, Is.EqualTo(2).Within(1e-6));
    }

    [Test]
    public void A_trajectory_of_version_1_is_read_between_its_steps() =>
        Assert.That(Fixture.Load<Trajectory>("trajectory")["x"].At(0.7), Is.EqualTo(0.5 * Math.Exp(0.9 * 0.7)).Within(1e-6));

    [TestCase("diagram", "norm")]
    [TestCase("diagram", "period@2")]
    [TestCase("diagram", "@A2")]
    [TestCase("diagram", "spectrum:@H1")]
    [TestCase("diagram", "spectrum:@A2")]
    [TestCase("diagram", "spectrum:@1")]
    [TestCase("chart", "x")]
    [TestCase("orbit", "phase:x,y")]
    [TestCase("switches", "A")]
    [TestCase("switches", "spectrum:@H2")]
    public void The_command_draws_other_figures_of_a_saved_run(string name, string plot)
    {
        Ckit.Run("plot", Fixture.PathOf(name), "--out", folder["usual.svg"]);
        var ckit = Ckit.Run($"plot --plot {plot}", Fixture.PathOf(name), "--out", folder["other.svg"]);
        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        Assert.That(File.ReadAllText(folder["other.svg"]), Is.Not.EqualTo(File.ReadAllText(folder["usual.svg"])));
    }

    private static IEnumerable<long> Bits(Solution solution)
    {
        double[] own = solution is Orbit orbit
            ? [orbit.Period, .. orbit.Data.Mesh ?? [], .. orbit.Data.Values, orbit.At(0.3)[0]]
            : ((Equilibrium)solution).X;
        var spectrum = solution.Spectrum;
        double[] all =
        [
            .. own, .. solution.Model.P, .. solution.Scales, solution.Norm, spectrum.Error, .. spectrum.Margins,
            .. spectrum.Values.SelectMany(value => new[] { value.Real, value.Imaginary }),
            .. solution.Min.Concat(solution.Max).Concat(solution.Mean).Concat(solution.Coefficients).Select(pair => pair.Value),
        ];
        return all.Select(BitConverter.DoubleToInt64Bits);
    }

    private T RoundTrip<T>(Action<string> save) where T : class
    {
        save(folder["run.json"]);
        return SavedRun.Load<T>(folder["run.json"]);
    }
}
