using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

public class BooksTests
{
    // x′ = y, y′ = p − 0.005x + x² − xy: a saddle, a fold at x = 0.0025, stable, and a Hopf point at x = 0.
    [Test]
    public void The_count_goes_from_one_to_none_to_two_past_a_fold_and_a_Hopf_point()
    {
        var branch = Branch("par p=-1; init x=1; x'=y; y'=p-0.005*x+x^2-x*y", -1, 1);
        Assert.That(Runs(branch), Is.EqualTo(new[] { 1, 0, 2 }));
        Assert.That(Values(branch.SpecialPoints), Is.EqualTo(new[] { 0, 6.25e-6 }).Within(1e-11));
    }

    // The roots are p − 0.3 and 0.3 + gap − p.
    [TestCase(1e-3)]
    [TestCase(3e-6)]
    [TestCase(-3e-6)]
    public void Two_real_roots_that_trade_places_are_both_found(double gap) => Assert.That(
        Values(Branch(Invariant($"par p=-1; x'=(p-0.3)*x-x^3; y'=(0.3+({gap})-p)*y-y^3"), -1, 1).BranchPoints),
        Is.EqualTo(new[] { 0.3, 0.3 + gap }.Order()).Within(1e-9));

    // x″ = p − x² has centres for x > 0, whose roots lie on the axis, and saddles for x < 0.
    [Test]
    public void A_conservative_fold_is_one_point_and_its_centres_are_not_unstable()
    {
        var branch = Branch("par p=1; init x=1; x'=y; y'=p-x^2", -1, 1);
        Assert.That(branch.SpecialPoints.Single() is FoldPoint && branch.Warnings.Count == 0);
        Assert.That(Runs(branch), Is.EquivalentTo(new[] { 0, 1 }));
    }

    // The slow block is triangular, with the roots 1e-6 and −2e-6; the fast state lies in its loop and moves them by 1e-21.
    [Test]
    public void A_slow_root_keeps_its_digits_beside_a_fast_one()
    {
        var rest = Equilibrium("x'=1e-6*z+1e-6*y; y'=-2e-6*y+1e-30*x; z'=3e9*(x-z)");
        Assert.That(rest.LeadingRoots.Take(2).Select(root => root.Real), Is.EqualTo(new[] { 1e-6, -2e-6 }).Within(1e-15));
        Assert.That(rest.UnstableCount, Is.EqualTo(1));
    }

    [Test]
    public void A_jump_of_the_roots_is_a_doubt_with_its_place_and_an_unknown_count()
    {
        var branch = Branch("par p=0; g=2*heav(p-0.4)-1; x'=g*x-y; y'=x+g*y", 0, 1);
        Assert.That(branch.SpecialPoints, Is.Empty);
        Assert.That(branch.Doubts.Single().Kind, Is.EqualTo(DoubtKind.UnexplainedChange));
        Assert.That(branch.Doubts[0].Parameters["p"], Is.EqualTo(0.4).Within(1e-7));
        Assert.That(Runs(branch), Is.EqualTo(new int?[] { 0, null, 2 }));
    }

    [Test]
    public void An_unknown_count_is_never_stable()
    {
        var rest = Equilibrium("x'=sqrt(abs(x))+x");
        Assert.That(rest is { UnstableCount: null, IsStable: false, Doubts: [{ Kind: DoubtKind.UnknownStability }] });
        Assert.That(rest.Summary().ToString(), Does.Contain("unknown"));
    }

    // The real part is p³, whose zero rounding leaves uncertain by its cube root.
    [Test]
    public void A_flat_crossing_is_listed_once_with_an_error_that_covers_it()
    {
        var hopf = Branch("par p=-0.5; x'=p^3*x-y; y'=x+p^3*y", -1, 0.7).HopfPoints.Single();
        Assert.That(Math.Abs(hopf.Parameters["p"]), Is.LessThanOrEqualTo(hopf.Error["p"]).And.LessThan(1e-3));
    }

    [Test]
    public void A_branch_that_cannot_be_started_is_a_doubt_at_its_point()
    {
        // The second pair sits at exactly twice the frequency of the first.
        var diagram = Model("par p=-1; x'=p*x-y-x^3; y'=x+p*y; u'=-2*v+x^2; v'=2*u")
            .Diagram("p", -1, 1, new() { Connected = true });
        var missing = diagram.Doubts.Single(doubt => doubt.Kind == DoubtKind.NotFollowed);
        Assert.That(missing.Parameters["p"], Is.Zero.Within(1e-9));
        Assert.That(missing.Message, Does.Contain("Hopf point").And.Contain("missing"));
    }

    [Test]
    public void A_mean_that_the_quadrature_cannot_resolve_is_a_doubt_and_one_of_rounding_is_not()
    {
        var model = Model(
            "par p=1; init x=1; x'=x*(p-x^2-y^2)-y; y'=y*(p-x^2-y^2)+x; aux zero=(x+y)^2-x^2-2*x*y-y^2; aux wild=sin(3000*x)^2");
        Assert.That(model.FindOrbit().Doubts.Single(),
            Has.Property("Kind").EqualTo(DoubtKind.Inaccurate).And.Message.Contains("of wild"));
    }

    [Test]
    public void A_range_may_begin_where_a_square_root_has_no_derivative()
    {
        var branch = Branch("par p=0; x'=sqrt(p)-x", 0, 1);
        Assert.That(branch is { Start.Reason: BranchEnd.Range, End.Reason: BranchEnd.Range, Warnings: [] });
        Assert.That(branch.At("p", 0.25).Single()["x"], Is.EqualTo(0.5).Within(1e-11));
    }

    // In a ring of three like oscillators, z_k = e^(i(t ± 2πk/3)) are both orbits, with one period, mean and amplitude.
    [Test]
    public void Waves_that_turn_in_opposite_senses_are_two_orbits_and_a_shifted_one_is_the_same()
    {
        var model = Model("par p=1; x[0..2]'=-y[j]; y[0..2]'=x[j]");
        Orbit Wave(int sense, double shift) => OrbitGuess.Of(model, new FourierGrid(7), Math.Tau, [1, 1, 1, 1, 1, 1],
            (i, s) => Math.Cos(Math.Tau * (s + shift + sense * (i % 3) / 3.0 - i / 3 / 4.0)));

        Assert.That(Identity.AreSame(Wave(1, 0), Wave(1, 0.37), []));
        Assert.That(Identity.AreSame(Wave(1, 0), Wave(-1, 0), []), Is.False);
    }

    // r′ = r(p + 2r² − r⁴) folds at p = −1, r = 1, whatever q. There a transverse pair of modulus exp(2π(q − 0.3)) crosses.
    [Test]
    public void A_curve_of_orbits_keeps_its_books_too()
    {
        var model = Model(
            "par p=0.5, q=0; R=x^2+y^2; x'=(p+2*R-R^2)*x-y; y'=x+(p+2*R-R^2)*y; u'=(q-0.3)*u-0.3*v; v'=0.3*u+(q-0.3)*v");
        ParameterRange p = new("p", -2, 1), q = new("q", 0, 0.6);
        var curve = model.FindEquilibrium().Continue(p).HopfPoints.Single().ContinueOrbits(p).Folds.Single().ContinueCurve(p, q);
        Assert.That(Runs(curve), Is.EquivalentTo(new[] { 0, 2 }));
        var counts = curve.UnstableCounts;
        int change = Enumerable.Range(1, counts.Count - 1).Single(i => counts[i] != counts[i - 1]);
        Assert.That(curve.Points[change].Parameters["q"], Is.EqualTo(0.3).Within(1e-6));
        Assert.That(curve.Warnings, Is.Empty);
    }

    // At rest y = x and px + qx³ − x⁵ = 0, which folds on p = −q²/4 for q > 0, and has no cusp.
    [Test]
    public void Folds_end_at_a_degenerate_pitchfork_with_no_false_cusp()
    {
        var chart = Model("par p=-1, q=1; x'=p*x+(q+1)*x^3-x^5-x*y^2-3*(x-y); y'=0.7*(x-y)")
            .Chart(new("p", -1, 1), new("q", -1, 1.5), new() { Orbits = false });
        var ends = chart.Branches.Where(curve => curve.Kind == BranchKind.FoldCurve)
            .Select(curve => curve.Points.MinBy(point => point.Parameters["q"]).Parameters);
        Assert.That(chart.SpecialPoints.OfType<CuspPoint>(), Is.Empty);
        Assert.That(ends.Select(end => double.Hypot(end["p"], end["q"])), Is.Not.Empty.And.All.LessThan(1e-5));
        Assert.That(chart.Warnings, Is.Empty);
    }

    // The saddle's leading roots are 0.369 and −0.476, by SciPy. Their sum is negative, so the orbits near the loop are stable,
    // and have no fold (Shilnikov 1963).
    [Test]
    public void A_multiplier_that_is_lost_near_a_homoclinic_orbit_makes_no_fold()
    {
        var diagram = Model("""
            par p=-6
            S(u)=1/(1+exp(-u))
            x'=(-x+S(0.237*x-6.582*delay(y,1.562)-8.42*delay(z,1.122)-1.028+p))/1.762
            y'=(-y+S(8.751*x+12.069*y-10.358*z-3.816))/2.016
            z'=(-z+S(-3.122*x+13.037*y+9.288*z-3.513))/2.789
            """).Diagram("p", -6, 6);
        var orbits = diagram.OrbitBranches.Single();
        Assert.That(orbits.End.Reason, Is.EqualTo(BranchEnd.Homoclinic));
        Assert.That(orbits.Folds, Is.Empty);
    }

    // Over a period, s′ = ε(x − s) gives s the mean of x. A simulation stops long before s is there.
    [Test]
    public void A_first_orbit_places_a_slow_state_that_is_far_from_settled()
    {
        var orbit = Model("init x=-4, y=-24, z=219; x'=10*(y-x); y'=280*x-y-x*z; z'=x*y-8*z/3; s'=1e-5*(x-s)").FindOrbit();
        Assert.That(orbit.Mean["s"], Is.EqualTo(orbit.Mean["x"]).Within(1e-6));
        Assert.That(orbit.IsStable);
    }

    // Lorenz's equations in x/1e5, 1e5·y and 100z, from rest at ρ = 0. The Hopf points lie at ρ = σ(σ + β + 3)/(σ − β − 1).
    [Test]
    public void States_at_rest_that_meet_only_in_products_find_their_scales([Values("", "; w'=1e9*(x-w)")] string follower)
    {
        var diagram = Model("par p=0; x'=10*(1e-10*y-x); y'=1e10*x*(p-z/100)-y; z'=100*x*y-8*z/3" + follower)
            .Diagram("p", 0, 30, new() { Orbits = false });
        Assert.That(Values(diagram.SpecialPoints), Is.EqualTo(new[] { 1, 470.0 / 19, 470.0 / 19 }).Within(1e-8));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    private static int?[] Runs(Branch branch) =>
        [.. branch.UnstableCounts.Where((count, i) => i == 0 || count != branch.UnstableCounts[i - 1])];
}
