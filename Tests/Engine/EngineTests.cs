using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

public class EngineTests
{
    private const string Circle = "par p=0; init x=0.9; x'=1-p^2-x^2", Line = "par p=1; init x=1; x'=p-x";

    [TestCase(Circle)]
    [TestCase("par p=1; x'=1-p^2-x^2")]
    public void A_circle_closes_with_its_two_folds(string text)
    {
        var branch = Branch(text, -2, 2, new() { At = [new("p", 0, 0.999999)] });
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.ClosedLoop));
        Assert.That(Values(branch.Folds), Is.EqualTo(new[] { -1.0, 1 }).Within(1e-11));
        Assert.That(Values(branch.SpecialPoints.Where(point => point.Type == PointType.At)),
            Is.EqualTo(new[] { 0, 0, 0.999999, 0.999999 }));
    }

    [Test]
    public void A_loop_that_starts_at_a_branch_point_lists_it_once()
    {
        var loop = Branch("par p=-2; x'=x*(1-p^2-x^2)", -2, 2).BranchPoints[0].SwitchBranch(new("p", -2, 2));
        Assert.That(loop.End.Reason, Is.EqualTo(BranchEnd.ClosedLoop));
        Assert.That(Values(loop.SpecialPoints), Is.EqualTo(new[] { -1.0, 1 }).Within(1e-11));
    }

    [Test]
    public void A_cancelled_branch_keeps_its_points()
    {
        using var source = new CancellationTokenSource();
        var steps = new List<BranchStep>();
        foreach (var step in Equilibrium(Line).Follow(new("p", 0, 100), 1, new() { Cancellation = source.Token }))
        {
            steps.Add(step);
            if (steps.Count == 3)
                source.Cancel();
        }
        Assert.That(steps, Has.Count.InRange(3, 4));
        Assert.That(steps[^1].End!.Reason, Is.EqualTo(BranchEnd.Cancelled));
    }

    [Test]
    public void Steps_are_computed_only_when_asked_for()
    {
        int seen = 0;
        var options = new ContinuationOptions { StopWhen = _ => ++seen < 0 };
        var steps = Equilibrium(Line).Follow(new("p", -100, 100), -1, options).Take(3).ToList();
        Assert.That(seen, Is.EqualTo(3));
        Assert.That(steps.Select(step => step.Solution.Parameters["p"]), Is.Ordered.Descending);
    }

    [Test]
    public void A_stopping_rule_ends_the_branch_at_the_first_point_that_meets_it()
    {
        var branch = Branch(Line, 1, 100, new() { StopWhen = solution => solution.Norm > 5 });
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.Stopped));
        Assert.That(branch.Points.Count(point => point.Norm > 5), Is.EqualTo(1));
    }

    [Test]
    public void A_limit_of_points_is_a_warning_and_the_branch_can_be_extended()
    {
        var cut = Branch(Circle, -2, 0.9, new() { MaxPoints = 5 });
        var whole = cut.Extend(new("p", -2, 0.9), new());
        Assert.That(cut.Warnings, Has.Some.Contains("5 points"));
        Assert.That(whole is { Start.Reason: BranchEnd.Range, End.Reason: BranchEnd.Range, Warnings: [] });
        Assert.That(Values(whole.Folds), Is.EqualTo(new[] { -1.0 }).Within(1e-11));
    }

    [Test]
    public void A_wider_range_extends_a_branch_past_its_limit()
    {
        var branch = Branch("par p=1; x'=-p*delay(x,1)", 1, 2).Extend(new("p", 0.5, 8));
        Assert.That(Values(branch.HopfPoints), Is.EqualTo(new[] { Math.PI / 2, 2.5 * Math.PI }).Within(1e-9));
        Assert.That(branch.HopfPoints.Select(point => branch.Points[point.Index]),
            Is.EqualTo(branch.HopfPoints.Select(point => point.Solution)));
    }

    [Test]
    public void Only_a_varied_parameter_can_be_extended() => Assert.That(
        () => Branch("par p=1, q=1; x'=p-q*x", 1, 2).Extend(new("q", 0, 2)),
        Throws.TypeOf<InputException>().With.Message.Contains("does not vary 'q'"));

    [Test]
    public void A_direction_is_plus_or_minus_one() =>
        Assert.That(() => Equilibrium(Line).Follow(new("p", -100, 100), 0), Throws.TypeOf<InputException>());

    [Test]
    public void A_users_test_function_is_located()
    {
        var branch = Branch(Circle, -2, 2, new() { TestFunctions = [new("level", solution => solution.Mean["x"] - 0.6)] });
        var points = branch.SpecialPoints.Where(point => point.Type == PointType.User).ToList();
        Assert.That(Values(points), Is.EqualTo(new[] { -0.8, 0.8 }).Within(1e-9));
        Assert.That(points.Select(point => point.Label), Is.EqualTo(new[] { "level1", "level2" }));
    }

    [TestCase(1e-2)]
    [TestCase(1e-3)]
    [TestCase(1e-4)]
    public void A_pair_that_barely_crosses_is_seen_twice(double width) => Assert.That(
        Values(Branch(Invariant($"par p=-1; g={width * width}-(p-0.3)^2; x'=g*x-y; y'=x+g*y"), -1, 1).HopfPoints),
        Is.EqualTo(new[] { 0.3 - width, 0.3 + width }).Within(1e-9));

    [Test]
    public void Two_folds_near_a_cusp_are_both_found() => Assert.That(
        Branch("par p=-1; init x=-1; x'=p+3e-4*x-x^3", -1, 1).Folds.Select(fold => fold.Equilibrium["x"]),
            Is.EqualTo(new[] { -0.01, 0.01 }).Within(1e-9));

    [TestCase(1e-3)]
    [TestCase(1e-6)]
    [TestCase(1e-9)]
    public void An_imperfect_pitchfork_is_followed_round_its_corner(double imperfection)
    {
        var branch = Branch(Invariant($"par p=-1; x'={imperfection}+p*x-x^3"), -1, 1);
        Assert.That(branch.SpecialPoints, Is.Empty);
        Assert.That(branch.Points[^1]["x"], Is.EqualTo(1).Within(imperfection));
    }

    [Test]
    public void A_corner_at_a_kink_is_turned() =>
        Assert.That(Branch("par p=1; init x=1; x'=p-x-2*pos(x-2)", -1, 5).Points[^1]["x"], Is.EqualTo(3).Within(1e-11));

    [Test]
    public void An_acute_corner_is_turned_and_its_change_of_stability_is_a_warning()
    {
        var branch = Branch("par p=1; init x=1; x'=p-abs(x)", -1, 2);
        Assert.That(branch.At("p", 1.5).Select(point => point["x"]).Order(), Is.EqualTo(new[] { -1.5, 1.5 }).Within(1e-11));
        Assert.That(branch.Warnings, Has.Some.Contains("no smooth bifurcation"));
    }

    [TestCase("par p=1; init x=1; x'=1-p*x", BranchEnd.Unbounded)]
    [TestCase("par p=1; init x=1; nonnegative x; x'=p-x", BranchEnd.Bound)]
    [TestCase("par p=1; x'=-x-0.5*delay(x,p)", BranchEnd.Bound)]
    [TestCase("par p=1; init x=1; x'=p-x-delay(x,x)", BranchEnd.NegativeDelay)]
    [TestCase("par p=1; init x=1; x'=p-sqrt(x)", BranchEnd.NoConvergence)]
    public void A_branch_that_cannot_pass_zero_says_why(string text, BranchEnd reason)
    {
        var branch = Branch(text, -1, 2);
        Assert.That(branch.Start.Reason, Is.EqualTo(reason));
        Assert.That(branch.Points[0].Parameters["p"], Is.Zero.Within(1e-3));
    }

    // Beyond Bratu's fold at 1/e the state grows only like −log p, until p is lost in rounding.
    [Test]
    public void A_slow_escape_ends_before_rounding_invents_a_bifurcation()
    {
        var branch = Branch("par p=0; x'=p*exp(x)-x", 0, 1);
        Assert.That(Values(branch.SpecialPoints), Is.EqualTo(new[] { 1 / Math.E }).Within(1e-11));
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.Unbounded));
    }

    [Test]
    public void A_state_is_followed_over_many_decades() =>
        Assert.That(Branch("par p=0; init x=1; x'=p-log(x)", 0, 30).Points[^1]["x"],
            Is.EqualTo(Math.Exp(30)).Within(1e-8).Percent);

    // The first is conserved only at m = 0, and the second is the product of the states.
    [TestCase("par m=0; init S=0.9, I=0.1; S'=m-p*S*I+I-m*S; I'=p*S*I-I-m*I")]
    [TestCase("init x=1, y=2; x'=x*(p*y-x); y'=-y*(p*y-x)")]
    public void A_law_that_is_not_handled_is_named_as_the_reason_for_no_branch(string equations) => Assert.That(
        () => Branch($"par p=2; {equations}", 1, 3), Throws.TypeOf<ComputationException>().With.Message.Contains("conserves"));
}
