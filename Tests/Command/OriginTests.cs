namespace ContinuationKit.Tests;

/// <summary>ckit simulate, from the solutions of saved runs.</summary>
public class OriginTests : ScratchFixture
{
    // In polar coordinates ρ′ = ρ(p − ρ²) and θ′ = 1. A1 is the origin, and A2 the circle of radius 2.
    [SetUp]
    public void SaveDiagram()
    {
        folder.Write("circle.ode", "par p=-1\nx' = x*(p - x^2 - y^2) - y\ny' = y*(p - x^2 - y^2) + x");
        var run = Ckit.Run("diagram --vary p=-1:5 --at p=4", folder["circle.ode"], "--out", folder["run.json"]);
        Assert.That(run.Status, Is.Zero);
    }

    // From (0, 2) to the radius 3, and then 1/ρ² = 1 − (8/9) e^(−2t). The second run takes over half way.
    [Test]
    public void A_simulation_starts_at_a_phase_of_a_labelled_orbit_and_another_goes_on_from_it()
    {
        var first = Ckit.Run(
            "simulate --from A2 --phase 0.25 --kick y=1 --set p=1 --until 2", folder["run.json"], "--out", folder["kicked.json"]);
        Assert.That(first.Output, Does.Contain("with y kicked by 1, and p changed from 4 to 1."));
        var state = Ckit.Run("simulate --from t=0.5 --until 0.5 --json", folder["kicked.json"]).Json["points"][0]["state"];
        double radius = 1 / Math.Sqrt(1 - 8 / 9.0 * Math.Exp(-2));
        Assert.That((double)state["x"], Is.EqualTo(-radius * Math.Sin(1)).Within(1e-6));
        Assert.That((double)state["y"], Is.EqualTo(radius * Math.Cos(1)).Within(1e-6));
    }

    [Test]
    public void A_kick_of_the_initial_values_leaves_the_history_as_it_was()
    {
        var run = Ckit.Run("simulate --kick x=2 --until 1 --json", folder.Write("lag.ode", "init x=1\nx' = -delay(x, 1)"));
        Assert.That((double)run.Json["points"][0]["state"]["x"], Is.EqualTo(2).Within(1e-9));
    }

    [TestCase("run.json", "", "This run has H1 A1 A2.")]
    [TestCase("run.json", "--from A7", "unknown label 'A7'")]
    [TestCase("run.json", "--from A1 --phase 0.5", "only an orbit has a phase")]
    [TestCase("run.json", "--from A2 --phase 2", "from 0 to 1")]
    [TestCase("run.json", "--from A2 --kick z=1", "--kick z=1: unknown state 'z'")]
    [TestCase("circle.ode", "--from A2", "Give RUN.json")]
    public void A_start_that_cannot_be_had_is_bad_input(string operand, string flags, string cause)
    {
        var run = Ckit.Run($"simulate --until 1 {flags}", folder[operand]);
        Assert.That(run.Status, Is.EqualTo(2));
        Assert.That(run.Errors, Does.Contain(cause));
    }

    [Test]
    public void The_run_that_a_simulation_starts_from_is_not_overwritten()
    {
        var run = Ckit.Run("simulate --from A2 --until 1", folder["run.json"], "--out", folder["run.json"]);
        Assert.That(run.Status, Is.EqualTo(2));
        Assert.That(SavedRun.Load<object>(folder["run.json"]), Is.TypeOf<Diagram>());
    }
}
