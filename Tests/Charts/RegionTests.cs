namespace ContinuationKit.Tests;

public class RegionTests : ScratchFixture
{
    // Steady for p < 0, and cycling for p > 0 or, where q > 0, for p > −q²/4.
    private static readonly Lazy<Diagram> Bautin = new(() => ChartModels.Bautin.Chart(new("p", -1, 1), new("q", -1, 1.8)));

    private static string[] Names(Diagram chart) => [.. chart.Regions.Select(region => region.Name)];

    private static Scene SceneOf(Diagram chart) => chart.Plot().Layout().Panels[0].Plan.Panel.Scene;

    [Test]
    public void The_regions_of_the_Bautin_form_have_their_exact_areas()
    {
        double both = Math.Pow(1.8, 3) / 12 / 5.6;
        Assert.That(Names(Bautin.Value), Is.EqualTo(new[] { "steady", "cycling", "steady or cycling" }));
        Assert.That(Bautin.Value.Regions.Select(region => region.Share),
            Is.EqualTo(new[] { 0.5 - both, 0.5, both }).Within(1e-4));
        foreach (var region in Bautin.Value.Regions)
            Assert.That(Bautin.Value.RegionAt(region.Parameters["p"], region.Parameters["q"]), Is.SameAs(region));
    }

    [Test]
    public void Every_corner_of_the_box_has_a_region_and_no_place_outside_it()
    {
        string[] corners =
            [.. new[] { (-1, -1), (-1, 1.8), (1, -1), (1, 1.8) }.Select(at => Bautin.Value.RegionAt(at.Item1, at.Item2).Name)];
        Assert.That(corners, Is.EqualTo(new[] { "steady", "steady", "cycling", "cycling" }));
        Assert.That(() => Bautin.Value.RegionAt(0, 2), Throws.TypeOf<InputException>().With.Message.Contains("q = 2"));
        Assert.That(() => Bautin.Value.RegionAt(double.NaN, 0), Throws.TypeOf<InputException>());
        Assert.That(() => ChartModels.Bautin.Diagram("p", -1, -0.5).RegionAt(0, 0), Throws.TypeOf<InputException>());
    }

    [Test]
    public void A_new_name_is_saved_and_is_drawn_as_plain_text()
    {
        const string Name = "$x_1$ <b> & \"both\"";
        var bistable = Bautin.Value.RegionAt(-0.1, 1.5);
        Bautin.Value.Rename("cycling", "firing").Rename(bistable, Name).Save(folder["chart.json"]);
        var chart = SavedRun.Load<Diagram>(folder["chart.json"]);
        Assert.That(Names(chart), Is.EqualTo(new[] { "steady", "firing", Name }));
        Assert.That(chart.RegionAt(-0.1, 1.5).Stable.Select(solution => solution.IsOrbit), Is.EqualTo(new[] { false, true }));
        Assert.That(chart.Plot().ToSvg(), Does.Contain(">$x_1$ &lt;b&gt; &amp; &quot;both&quot;</text>"));
        Assert.That(chart.Summary().ToString(), Does.Contain(Name));
        var listed = System.Text.Json.JsonDocument.Parse(chart.Summary().ToJson()).RootElement.GetProperty("regions")[2];
        Assert.That(listed.GetProperty("name").GetString(), Is.EqualTo(Name));
        Assert.That(listed.GetProperty("stable")[1].GetProperty("on").GetString(), Is.EqualTo("orbit"));
    }

    [TestCase("steady", " ", "one line")]
    [TestCase("steady", "two\nlines", "one line")]
    [TestCase("stedy", "rest", "steady")]
    public void A_name_that_is_no_line_of_text_or_of_no_region_is_refused(string old, string name, string cause) =>
        Assert.That(() => Bautin.Value.Rename(old, name), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [TestCase("\"name\": \"cycling\"", "\"name\": \"\"", "name")]
    [TestCase("\"absent\": []", "\"absent\": [\"z\"]", "absent")]
    [TestCase("\"caveats\": []", "\"caveats\": [\"other\"]", "caveats")]
    public void A_damaged_region_is_refused(string good, string bad, string member)
    {
        Bautin.Value.Save(folder["chart.json"]);
        File.WriteAllText(folder["chart.json"], File.ReadAllText(folder["chart.json"]).Replace(good, bad));
        Assert.That(() => SavedRun.Load<Diagram>(folder["chart.json"]),
            Throws.TypeOf<InputException>().With.Message.Contains(member));
    }

    [Test]
    public void Each_region_has_its_number_inside_it()
    {
        var layout = Bautin.Value.Plot().Layout().Panels[0];
        Assert.That(layout.Badges.Select(badge => badge.Shade.Number), Is.EqualTo(new[] { 1, 2, 3 }));
        foreach (var badge in layout.Badges)
            Assert.That(Bautin.Value.RegionAt(layout.Read(badge.At).X, layout.Read(badge.At).Y).Name,
                Is.EqualTo(badge.Shade.Name.ToString()));
    }

    [Test]
    public void Panels_give_a_name_one_number_and_one_colour()
    {
        var page = Figure.Panels(Bautin.Value.Plot(), Bautin.Value.Rename("steady", "rest").Rename("cycling", "steady").Plot())
            .Layout();
        var shades = page.Panels.SelectMany(panel => panel.Plan.Panel.Scene.Shades).ToList();
        Assert.That(shades.Select(shade => shade.Number), Is.EqualTo(new[] { 1, 2, 3, 4, 1, 3 }));
        Assert.That(shades.Select(shade => shade.Colour).Distinct().Count(), Is.EqualTo(4));
        Assert.That(page.Key.Entries.Select(entry => entry.Number).OfType<int>(), Is.EqualTo(new[] { 1, 2, 3, 4 }));
    }

    // Of the Hopf curves rτ = π/2 + 2πn, only the first has a stable equilibrium on one side.
    [Test]
    public void Curves_among_unstable_solutions_are_pale_and_cut_no_region()
    {
        var chart = ChartModels.Hutchinson.Chart(new("r", 0.1, 5), new("tau", 0.1, 3), ChartModels.NoOrbits);
        Assert.That(Names(chart), Is.EqualTo(new[] { "steady", "no stable equilibrium" }));
        var strokes = SceneOf(chart).Strokes;
        Assert.That(strokes.Select(stroke => (Math.Round(stroke.Points[0].X * stroke.Points[0].Y), !stroke.IsPale)),
            Is.EquivalentTo(new[] { (2.0, true), (8.0, false), (14.0, false) }));
    }

    [Test]
    public void Orbits_that_were_not_sought_are_not_called_absent()
    {
        var chart = ChartModels.Bautin.Chart(new("p", -1, 1), new("q", -1, 1.8), ChartModels.NoOrbits);
        Assert.That(chart.Regions.Select(region => region.Caveats.Single()), Has.All.EqualTo(RegionCaveat.OrbitsNotSought));
        Assert.That(chart.Plot().ToSvg(), Does.Contain("orbits not sought"));
        Assert.That(chart.Summary().ToString(), Does.Contain("orbits not sought"));
    }

    // At n = 10 the orbits double at τ = 1.32492 and 1.57930.
    [TestCase(0, "longer orbits not followed")]
    [TestCase(1, "doubled cycle")]
    public void Past_the_last_doubling_a_region_says_so(int doublings, string name)
    {
        var chart = ChartModels.MackeyGlass.Chart(new("tau", 0.1, 1.6), new("n", 9.5, 10.2), new() { Doublings = doublings });
        Assert.That(chart.RegionAt(1.45, 10).Name, Is.EqualTo(name));
        Assert.That(chart.RegionAt(1.595, 10).Caveats, Is.EqualTo(new[] { RegionCaveat.DoublingsNotFollowed }));
    }

    // The circle r = √a is born at a = 0. Across it, z is unstable inside a disc that neither the diagram nor an edge meets.
    [Test]
    public void A_closed_curve_inside_a_region_of_orbits_is_followed()
    {
        var model = Model.Parse("""
            par a=-0.5, b=-0.95
            r = x^2 + y^2
            x' = (a - r)*x - y
            y' = (a - r)*y + x
            z' = (0.16 - (r - 1)^2 - b^2 - z^2)*z
            """);
        var chart = model.Chart(new("a", -0.5, 2), new("b", -1, 1));
        Assert.That(chart.Curves(BranchKind.OrbitBranchCurve), Has.Count.EqualTo(1));
        Assert.That(chart.RegionAt(1, 0).Share, Is.EqualTo(0.16 * Math.PI / 5).Within(1e-3));
        Assert.That(chart.RegionAt(1, 0).Stable.Select(solution => solution.Absent.Count), Is.EqualTo(new[] { 0, 0 }));
        Assert.That(chart.RegionAt(1, 0.7).Name, Is.EqualTo("without z, cycling"));
    }

    // Two equilibria meet on the circle at a = 1, and the orbit that follows is connected to no branch of the diagram at a = 0.5.
    [Test]
    public void A_simulation_finds_the_orbit_of_a_region_that_no_branch_leads_to()
    {
        var model = Model.Parse("""
            par b=1, a=0.5
            init x=-0.85, y=0.5
            g = b*(1 - x^2 - y^2)
            x' = g*x - (a - y)*y
            y' = g*y + (a - y)*x
            """);
        var chart = model.Chart(new("b", 1, 2), new("a", 0.2, 2));
        Assert.That(new[] { chart.RegionAt(1.5, 0.9).Name, chart.RegionAt(1.5, 1.1).Name },
            Is.EqualTo(new[] { "steady", "cycling" }));
    }

    // The equilibrium is (a − b)/1 in the first model, and 1/(a − b) in the second.
    [TestCase("nonnegative x\nx' = a - b - x")]
    [TestCase("x' = 1 - (a - b)*x")]
    public void A_region_ends_where_its_equilibrium_leaves_with_no_bifurcation(string equation)
    {
        var chart = Model.Parse($"par a=1.5, b=0.7\ninit x=1\n{equation}").Chart(new("a", 0, 2), new("b", 0.1, 1.1));
        Assert.That(chart.Warnings, Is.Empty);
        Assert.That(chart.RegionAt(1.5, 0.5).Share, Is.EqualTo(0.7).Within(2e-3));
        Assert.That(chart.RegionAt(0.2, 0.5).Stable, Is.Empty);
    }

    // Mirror images count, though x starts at or above 0 and stays there. A velocity at rest is not absent.
    [TestCase("x' = (a + b)*x - x^3")]
    [TestCase("x' = v\nv' = (a + b)*x - x^3 - v")]
    public void A_pitchfork_has_two_steady_states_and_no_species(string equations) =>
        Assert.That(Names(Model.Parse($"par a=-1, b=0.1\n{equations}").Chart(new("a", -1, 1), new("b", -0.5, 0.5))),
            Is.EqualTo(new[] { "steady at 0", "2 steady states" }));

    [Test]
    public void An_array_is_called_by_its_name()
    {
        var model = Model.Parse("""
            par a=0.2, d=1
            init u[1..5]=1
            u[1..5]' = u[j]*(1 - u[j] - v[j])
            v[1..5]' = a*(u1*v1 + u2*v2 + u3*v3 + u4*v4 + u5*v5)/5 - d*v[j]
            """);
        Assert.That(Names(model.Chart(new("a", 0.2, 2), new("d", 0.5, 1.5))), Is.EqualTo(new[] { "u alone", "coexistence" }));
    }

    // A perturbation hardly decays, and turns by a third in each period, so a simulation all but repeats after three.
    [Test]
    public void A_response_that_is_run_three_times_is_no_subharmonic()
    {
        var model = Model.Parse("""
            par a=-0.0002, w=0.33335
            init x=0.01
            forcing 2*pi
            u = x - sin(t)
            x' = cos(t) + a*u - w*y
            y' = a*y + w*u
            """);
        Assert.That(model.FindOrbit().Period, Is.EqualTo(2 * Math.PI).Within(1e-12));
        var chart = model.Chart(new("a", -0.001, -0.0001), new("w", 0.333, 0.334));
        Assert.That(Names(chart), Is.EqualTo(new[] { "harmonic response" }));
    }

    // With z = x + iy, z′ = (m + iw − |z|²) z + z̄⁴ e^(2it)/2 locks where |w − 2/5| < |z|³/2, which is 0.016 at m = 0.1.
    [Test]
    public void The_orbit_in_a_tongue_of_an_autonomous_model_is_called_locked()
    {
        var model = Model.Parse("""
            par m=-0.04, w=0.39
            init c=1
            c' = (1 - c^2 - s^2)*c - s
            s' = (1 - c^2 - s^2)*s + c
            a = x^4 - 6*x^2*y^2 + y^4
            b = 4*x*y*(y^2 - x^2)
            x' = (m - x^2 - y^2)*x - w*y + (a*(c^2 - s^2) - 2*b*c*s)/2
            y' = (m - x^2 - y^2)*y + w*x + (2*a*c*s + b*(c^2 - s^2))/2
            """);
        var chart = model.Chart(new("m", -0.05, 0.12), new("w", 0.37, 0.43), new() { Tongues = 5 });
        Assert.That(chart.RegionAt(0.1, 0.41).Stable.Single().Locked, Is.EqualTo(5));
        Assert.That(chart.RegionAt(0.1, 0.425).Caveats, Is.EqualTo(new[] { RegionCaveat.ToriNotFollowed }));
    }

    // The orbit r = 1 loses its stability at a = 0.5, by a jump, and no equilibrium notices.
    // The diagram at b = 0.1 has only the state 0. The others are the roots of x² − bx + a, which fold on b² = 4a.
    [Test]
    public void Stable_equilibria_that_the_diagram_does_not_cross_are_found()
    {
        var model = Model.Parse("par a=0.5, b=0.1\ninit x=1\nx' = x*(b*x - x^2 - a)");
        var chart = model.Chart(new("a", 0.2, 1), new("b", 0, 3));
        Assert.That(chart.RegionAt(0.5, 1.5).Stable, Has.Count.EqualTo(2));
        Assert.That(chart.RegionAt(0.5, 1.3).Stable, Has.Count.EqualTo(1));
        Assert.That(chart.Curves(BranchKind.FoldCurve).Single().At("a", 0.25).Single().Parameters["b"],
            Is.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void Samples_that_disagree_inside_a_face_are_a_doubt()
    {
        var model = Model.Parse("""
            par a=0.1, b=1
            init x=1
            r = x^2 + y^2
            x' = b*(1 - r)*x - y
            y' = b*(1 - r)*y + x
            z' = (2*r*heav(a - 0.5) - 1)*z
            """);
        var chart = model.Chart(new("a", 0, 1), new("b", 1, 2));
        Assert.That(chart.Warnings, Has.Some.Contains("finds 'cycling', but").And.Some.Contains("no curve lies between"));
        Assert.That(chart.Regions.Single().Caveats, Is.EqualTo(new[] { RegionCaveat.SamplesDisagree }));
        Assert.That(chart.Regions.Single().Stable, Is.Empty);
    }
}
