namespace ContinuationKit.Tests;

/// <summary>The fixtures that hold the optional members of version 1 give back what those members say.</summary>
public class OptionalMemberTests
{
    // x′ = y, y′ = a + bx + x² − xy. The saddle is the larger zero of a + bx + x², and cycles lie just left of a = 0.
    [Test]
    public void A_saved_chart_keeps_its_saddles_and_its_regions()
    {
        var chart = Fixture.Load<Diagram>("loops-and-regions");
        var loop = (Orbit)chart.Branches.Single(branch => branch.Kind == BranchKind.HomoclinicCurve).Points[0];
        var (a, b) = (loop.Parameters["a"], loop.Parameters["b"]);
        Assert.That(loop.Saddle["x"], Is.EqualTo((-b + Math.Sqrt(b * b - 4 * a)) / 2).Within(1e-6));
        Assert.That(chart.RegionAt(-0.02, -0.6).Stable.Single().IsOrbit);
    }

    // With a lag of one step, the multipliers solve μ² − μ + r = 0, and so reach the circle at r = 1.
    [Test]
    public void A_saved_map_keeps_its_torus_point_and_its_attractors()
    {
        var diagram = Fixture.Load<Diagram>("map");
        Assert.That(diagram["T1"].Parameters["r"], Is.EqualTo(1).Within(1e-6));
        Assert.That(diagram.Attractors[0].Lyapunov, Is.EqualTo(Math.Log(0.5) / 2).Within(1e-6));
    }

    [TestCase("\"lag\": 1.0", "\"lag\": -1.0")]
    [TestCase("[0.5, 1.0]", "[0.5, -1.0]")]
    public void A_negative_lag_in_a_saved_map_is_blamed_on_the_file(string whole, string damaged)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("run.json", File.ReadAllText(Fixture.PathOf("map")).Replace(whole, damaged));
        Assert.That(() => SavedRun.Load<Diagram>(path), Throws.TypeOf<InputException>().With.Message.StartsWith(path));
    }

    [Test]
    public void A_saved_rotation_keeps_its_winding() =>
        Assert.That(Fixture.Load<Diagram>("rotations").OrbitBranches[0].Points[0].Winding[0], Is.EqualTo(1));

    [Test]
    public void A_saved_simulation_keeps_its_start_and_its_kick()
    {
        var trajectory = Fixture.Load<Trajectory>("kicked");
        Assert.That(trajectory.Start, Is.Not.Null);
        Assert.That(trajectory.AsStart(0.5).Simulate(1)["x"].At(1), Is.EqualTo(trajectory["x"].At(1.5)).Within(1e-3));
    }
}
