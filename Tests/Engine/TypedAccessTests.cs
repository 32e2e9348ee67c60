namespace ContinuationKit.Tests;

/// <summary>Points by their classes, coefficients by typed names, and lazy steps as branches.</summary>
public class TypedAccessTests : ScratchFixture
{
    private static readonly ParameterRange R = new("r", 1, 2);

    private static HopfPoint Hopf => ChartModels.Hutchinson.FindEquilibrium().Continue(R).Point<HopfPoint>("H1");

    [Test]
    public void A_point_of_another_class_says_what_it_is()
    {
        var diagram = ChartModels.Hutchinson.Diagram(R, new() { At = [new("r", 1.8)] });
        Assert.That(diagram.Point<HopfPoint>("H1").Omega, Is.EqualTo(Math.PI / 2).Within(1e-9));
        Assert.That(diagram.SolutionAt<Orbit>("A2").Mean["x"], Is.EqualTo(1).Within(1e-7));
        Assert.That(() => diagram.Point<FoldPoint>("H1"), Throws.TypeOf<InputException>().With.Message.Contains("HopfPoint"));
        Assert.That(() => diagram.SolutionAt<Orbit>("A1"), Throws.TypeOf<InputException>().With.Message.Contains("Equilibrium"));
    }

    [Test]
    public void The_points_of_a_Hopf_curve_have_their_frequency_and_no_others_do()
    {
        var curve = Hopf.ContinueCurve(R, new("tau", 0.5, 2));
        Assert.That(curve.Points.Select(point => point.Omega * point.Parameters["tau"]),
            Has.All.EqualTo(Math.PI / 2).Within(1e-8));
        Assert.That(curve.Points.Select(point => point.FirstLyapunovCoefficient), Has.All.Negative);
        Assert.That(ChartModels.Hutchinson.FindEquilibrium().Omega, Is.Null);
    }

    [Test]
    public void Steps_that_were_cut_off_make_a_branch_that_can_be_saved_and_extended()
    {
        Hopf.FollowOrbits(R).TakeWhile(step => step.Solution.Max["x"] < 2).ToBranch().Save(folder["small.json"]);
        var branch = SavedRun.Load<Diagram>(folder["small.json"]).OrbitBranches.Single();
        Assert.That((branch.Start.Reason, branch.End.Reason), Is.EqualTo((BranchEnd.HopfPoint, BranchEnd.Stopped)));
        Assert.That(branch.UnstableCounts, Has.All.Zero);
        Assert.That(branch.Extend(R).Points[^1].Period, Is.EqualTo(Hopf.ContinueOrbits(R).Points[^1].Period).Within(1e-6));
    }

    [Test]
    public void Steps_keep_their_special_points_and_must_have_no_gap()
    {
        var steps = ChartModels.Hutchinson.FindEquilibrium().Follow(R).ToList();
        var branch = steps.Skip(2).ToBranch();
        Assert.That(branch.Points[branch["H1"].Index].Parameters["r"], Is.EqualTo(Math.PI / 2).Within(1e-9));
        Assert.That((branch.Start.Reason, branch.End.Reason), Is.EqualTo((BranchEnd.Stopped, BranchEnd.Range)));
        Assert.That(() => steps.Where(step => step.SpecialPoints.Count == 0).ToBranch(), Throws.TypeOf<InputException>());
        Assert.That(() => steps.Take(0).ToBranch(), Throws.TypeOf<InputException>());
    }
}
