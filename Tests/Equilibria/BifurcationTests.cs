using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

public class BifurcationTests
{
    private const string Hutchinson = "init x=1; x'=p*x*(1-delay(x,1))";

    [TestCase(1, 0.5, 2)]
    [TestCase(1, 0, 2)]
    [TestCase(0, 0, 2)]
    [TestCase(9, 0.5, 2)]
    [TestCase(Math.PI / 2, 0.5, 2)]
    [TestCase(Math.PI / 2, 0.5, Math.PI / 2)]
    [TestCase(2, Math.PI / 2, 2)]
    public void Hutchinsons_Hopf_point_is_found_once_from_any_start(double start, double from, double to)
    {
        var branch = Branch(Invariant($"par p={start}; {Hutchinson}"), from, to);
        var hopf = (HopfPoint)branch.SpecialPoints.Single();
        Assert.That(new[] { hopf.Parameters["p"], hopf.Omega }, Has.All.EqualTo(Math.PI / 2).Within(1e-9));
        Assert.That(hopf is { Criticality: Criticality.Supercritical, Solution.Unstable: 0 });
        Assert.That(branch.Warnings, Is.Empty);
    }

    [TestCase("par p=0", -1)]
    [TestCase("par p=0; init x=0.3", -1)]
    [TestCase("par p=0", 0)]
    [TestCase("par p=1; init x=1", 0)]
    public void A_fold_is_found_once_at_the_start_or_on_a_limit(string start, double from)
    {
        var branch = Branch($"{start}; x'=p-x^2", from, 1);
        Assert.That(branch.SpecialPoints.Select(point => point.Type), Is.EqualTo(new[] { PointType.Fold }));
        Assert.That(branch.Folds[0].Equilibrium["x"], Is.Zero.Within(1e-9));
        Assert.That(branch.At("p", 0.25).Select(point => point["x"]).Order(), Is.EqualTo(new[] { -0.5, 0.5 }).Within(1e-10));
    }

    [TestCase("par p=-1", -1)]
    [TestCase("par p=0", -1)]
    [TestCase("par p=0; init x=0.5", -1)]
    [TestCase("par p=0", 0)]
    [TestCase("par p=1", 0)]
    [TestCase("par p=1; init x=1", -1)]
    [TestCase("par p=1; init x=1", 0)]
    public void A_pitchfork_gives_all_three_solutions_from_any_start(string start, double from)
    {
        var branch = Branch($"{start}; x'=p*x-x^3", from, 1);
        var point = (BranchPoint)branch.SpecialPoints.Single();
        var other = point.SwitchBranch(new("p", from, 1));
        Assert.That(new[] { point.Parameters["p"], point.Equilibrium["x"] }, Has.All.Zero.Within(1e-11));
        Assert.That(other.SpecialPoints.Select(special => special.Type), Is.EqualTo(new[] { PointType.Branch }));
        Assert.That(branch.At("p", 0.25).Concat(other.At("p", 0.25)).Select(e => e["x"]).Order(),
            Is.EqualTo(new[] { -0.5, 0, 0.5 }).Within(1e-10));
        Assert.That(branch.Warnings.Concat(other.Warnings), Is.Empty);
    }

    [TestCase(4, 0)]
    [TestCase(4, 1)]
    [TestCase(1.0001, 0)]
    public void A_branch_ends_where_the_population_dies_out(double start, double from)
    {
        var branch = Branch(Invariant($"par p={start}; init x=0.7; nonnegative x; x'=p*x*(1-x)-x"), from, 10);
        Assert.That(branch.BranchPoints.Single().Index, Is.Zero);
        Assert.That(branch.Points[0].Parameters["p"], Is.EqualTo(1).Within(1e-11));
        Assert.That(branch.Start.IsPremature, Is.False);
    }

    // Neither branch lies along an axis, and they meet at a small angle.
    [Test]
    public void The_second_tangent_comes_from_the_bifurcation_equation()
    {
        var point = Branch("par p=-1; init x=0.2; x'=(x-1-sin(p))*(x-1-1.05*sin(p)); y'=x-y", -1, 1).BranchPoints.Single();
        Assert.That(point.SwitchBranch(new("p", -1, 1)).At("p", 0.5).Single()["y"],
            Is.EqualTo(1 + (1.05 * Math.Sin(0.5))).Within(1e-10));
    }

    [Test]
    public void A_neutral_saddle_is_no_Hopf_point(
        ) => Assert.That(Branch("par p=-1; x'=y; y'=x+p*y", -1, 1).SpecialPoints, Is.Empty);

    [Test]
    public void A_centre_is_no_Hopf_point() =>
        Assert.That(Branch("par p=1; init x=1, y=1; x'=x*(p-y); y'=y*(x-1)", 0.1, 5) is { SpecialPoints: [], Warnings: [] });

    [Test]
    public void Close_branch_points_are_told_apart() => Assert.That(
        Values(Branch("par p=0; x'=(p-0.5)*x-x^2; y'=(p-0.501)*y-y^2", 0, 1).BranchPoints),
            Is.EqualTo(new[] { 0.5, 0.501 }).Within(1e-11));

    [Test]
    public void Pairs_that_cross_in_opposite_directions_at_one_point_are_both_found()
    {
        var branch = Branch("par p=-0.5; x'=p*x-y; y'=x+p*y; u'=-p*u-2*v; v'=2*u-p*v", -1, 1);
        Assert.That(branch.HopfPoints.Select(point => point.Omega).Order(), Is.EqualTo(new[] { 1.0, 2 }).Within(1e-9));
    }

    [Test]
    public void A_zero_root_and_a_pair_that_cross_together_are_both_found()
    {
        var branch = Branch("par p=-0.5; x'=p*x-y; y'=x+p*y; u'=p*u-u^2", -1, 1);
        Assert.That(branch.SpecialPoints.Select(point => point.Type),
            Is.EquivalentTo(new[] { PointType.Hopf, PointType.Branch }));
        Assert.That(branch.Warnings, Is.Empty);
    }

    // The uniform mode of the ring has the gain −2p, and the two others have p.
    [Test]
    public void A_double_real_root_is_reported_and_left_along_a_symmetric_branch()
    {
        var branch = Branch("par p=0.1; x0=x3; x4=x1; x[1..3]'=-x[j]-p*(x[j-1]+x[j+1])-x[j]^3", 0, 2);
        var other = branch.BranchPoints.Single().SwitchBranch(new("p", 0, 2));
        Assert.That(Values(branch.SpecialPoints), Is.EqualTo(new[] { 1.0 }).Within(1e-8));
        Assert.That(branch.Warnings, Has.Some.Contains("symmetry"));
        Assert.That(other.Warnings, Has.Some.Contains("not simple"));
        Assert.That(other.At("p", 1.5).Select(point => point.Norm), Has.Exactly(2).GreaterThan(0.5));
    }

    [Test]
    public void Equal_pairs_that_cross_together_are_one_Hopf_point_with_a_warning()
    {
        var branch = Branch("par p=1; x[1..3]'=-p*delay(x[j],1)-x[j]^3", 1, 2);
        Assert.That(Values(branch.HopfPoints), Is.EqualTo(new[] { Math.PI / 2 }).Within(1e-9));
        Assert.That(branch.Warnings.Single(), Does.Contain("3 equal pairs"));
    }

    // Mode k of the ring has iω + 1 = p e^(2πik/n − iω): so ω + atan ω = 2πk/n and p = √(1 + ω²).
    [Test]
    public void Each_mode_of_a_ring_has_its_Hopf_point()
    {
        var branch = Branch("par p=0.5; x0=x30; x[1..30]'=-x[j]+p*tanh(delay(x[j-1],1))", 0.5, 1.1);
        Assert.That(branch.HopfPoints.Select(h => (h.Omega + Math.Atan(h.Omega)) * 30 / Math.Tau),
            Is.EqualTo(new double[] { 1, 2, 3, 4 }).Within(1e-8));
        Assert.That(Values(branch.HopfPoints), Is.EqualTo(branch.HopfPoints.Select(h => double.Hypot(1, h.Omega))).Within(1e-9));
        Assert.That(Values(branch.BranchPoints), Is.EqualTo(new[] { 1.0 }).Within(1e-11));
    }

    // With a weak memory the pair crosses within that weakness of where its own damping vanishes.
    [TestCase("conv(exponential(100),x)")]
    [TestCase("delay(x,100)")]
    public void Slow_memory_does_not_hide_a_fast_pair_that_crosses_briefly(string memory) => Assert.That(
        Values(Branch($"par p=0; g=0.01-50*(p-0.37)^2; x'=g*x-y+0.001*{memory}; y'=x+g*y", -1, 1).HopfPoints),
        Is.EqualTo(new[] { 0.37 - Math.Sqrt(2e-4), 0.37 + Math.Sqrt(2e-4) }).Within(1e-3));

    // Lorenz's equations have a pitchfork at 1 and Hopf points at 470/19, in whatever units they are written.
    [Test]
    public void Units_do_not_move_the_bifurcations() => ForSeeds(20, random =>
    {
        double Unit() => Math.Pow(10, random.Between(-9, 9));
        double k = Unit();
        string text = Invariant(
            $"par p={15 * k}; number a={Unit()}, b={Unit()}, c={Unit()}, r={Unit()}, k={k}; X(0)=6*a; Y(0)=7*b; Z(0)=13*c; ") +
            "X'=r*a*10*(Y/b-X/a); Y'=r*b*(X/a*(p/k-Z/c)-Y/b); Z'=r*c*(X/a*Y/b-8/3*Z/c)";
        var branch = Branch(text, 0.5 * k, 30 * k);
        Assert.That(Values(branch.SpecialPoints).Select(p => p / k),
            Is.EqualTo(new[] { 1, 470.0 / 19, 470.0 / 19 }).Within(1e-7));
        Assert.That(branch.Warnings, Is.Empty);
    });

    // Between the special points the count of unstable roots is constant, and across one it changes as its type says.
    [Test]
    public void Every_change_of_stability_is_explained() => ForSeeds(12, random =>
    {
        int n = random.Next(1, 4);
        string Input() => Invariant(
            $"({random.Between(-3, 3)})*tanh(delay(x{random.Next(n)}, {random.Between(0, 3)})+({random.Between(-1, 1)}))");
        var branch = Branch(
            "par p=0;" + string.Join(';', Enumerable.Range(0, n).Select(i => $"x{i}'=-x{i}+{Input()}+p*{Input()}")), -3, 3);
        Assert.That(branch.Warnings, Is.Empty);

        var path = new BranchPath(branch, new());
        int Unstable(double position)
        {
            var point = path.At(position);
            return RootFinder.Leading(point.Matrix, point.Scales, LinearAlgebra.Managed, seeds: []).Unstable;
        }

        for (int i = 1, before = Unstable(0.5); i < path.End; i++)
        {
            int after = Unstable(i + 0.5);
            int expected = branch.SpecialPoints.Where(point => point.Index == i).Sum(point => point is HopfPoint ? 2 : 1);
            Assert.That(Math.Abs(after - before), Is.EqualTo(expected), $"point {i}");
            before = after;
        }
    });

    [Test]
    public void A_Hopf_point_is_found_from_a_guess()
    {
        var hopf = HopfPoint.Near(Model($"par p=1.6; {Hutchinson}"), [1.02], new("p", 1, 2), 1.5, [1], new());
        Assert.That(hopf!.Parameters["p"], Is.EqualTo(Math.PI / 2).Within(1e-10));
    }
}
