using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>Bifurcations that lie close together, in either direction, are each found once, where they were put.</summary>
[Parallelizable(ParallelScope.Children)]
public class PlantedTests
{
    [Test]
    public void Real_roots_and_pairs_that_cross_in_a_crowd_are_all_found() => ForSeeds(150, random =>
    {
        var (model, centre) = (new PlantedModel(random), random.Between(-0.6, 0.6));
        for (int block = 0; block < 3; block++)
        {
            var (place, isPair) = (model.Beside(centre, -4), block == 0 || random.Next(2) == 0);
            FormattableString growth = $"({model.Speed()})*(p - ({place}))";
            if (isPair)
                model.Oscillator(growth, random.Between(0.3, 3));
            else
                model.Pitchfork(growth);
            model.Expected.Add((isPair ? PointType.Hopf : PointType.Branch, BranchKind.Equilibrium, place));
        }
        Check(model, model.Hidden().FindEquilibrium().Continue(new("p", -1, 1)));
    });

    // u″ = p + u − u³ + friction × u′ rests on p = u³ − u. The friction vanishes at u = c, a Hopf point unless it is a saddle.
    [Test]
    public void A_Hopf_point_beside_a_fold_is_found_on_either_side() => ForSeeds(100, random =>
    {
        var (model, knee) = (new PlantedModel(random), 1 / Math.Sqrt(3));
        var (u, v) = (model.Coordinate(-1.3247179572447460, isTransverse: false), model.Coordinate(0, isTransverse: false));
        double c = model.Beside(random.Next(2) == 0 ? knee : -knee, -2.5);
        model.Rates($"{v}", $"p + {u} - {u}^3 + ({model.Speed()})*({u} - ({c}))*{v}");
        model.Expected.Add((PointType.Fold, BranchKind.Equilibrium, 2 * knee / 3));
        model.Expected.Add((PointType.Fold, BranchKind.Equilibrium, -2 * knee / 3));
        if (Math.Abs(c) > knee)
            model.Expected.Add((PointType.Hopf, BranchKind.Equilibrium, c * c * c - c));
        Check(model, model.Hidden().FindEquilibrium().Continue(new("p", -1, 1)));
    });

    // u′ = −b u(t − τ) loses its stability at bτ = π/2, and has no other root on the axis below 5π/2.
    [Test]
    public void Loops_with_different_delays_keep_their_own_Hopf_points() => ForSeeds(50, random =>
    {
        var (model, centre) = (new PlantedModel(random), random.Between(-0.6, 0.6));
        for (int loop = 0; loop < 2; loop++)
        {
            var (u, place, tau) = (model.Coordinate(), model.Beside(centre, -4), random.Between(0.3, 5));
            model.Rates($"-{Math.PI / (2 * tau)}*exp(({model.Speed() / 4})*(p - ({place})))*delay({u}, {tau}) - {u}^3");
            model.Expected.Add((PointType.Hopf, BranchKind.Equilibrium, place));
        }
        Check(model, model.Hidden().FindEquilibrium().Continue(new("p", -1, 1)));
    });

    // The circles of squared radius R lie on p = R² − 2kR, and fold at R = k. A transverse block crosses at another R.
    [Test]
    public void A_multiplier_that_crosses_beside_a_fold_of_orbits_or_their_birth_is_found() => ForSeeds(40, random =>
    {
        var (model, k, omega) = (new PlantedModel(random), random.Between(0.2, 0.5), random.Between(0.5, 2));
        var (a, b) = (model.Coordinate(0, isTransverse: false), model.Coordinate(0, isTransverse: false));
        string size = $"({a}^2 + {b}^2)", net = Invariant($"(p + {2 * k}*{size} - {size}^2)");
        model.Rates($"{net}*{a} - {omega}*{b}", $"{omega}*{a} + {net}*{b}");
        var (r, isPair) = (Math.Abs(model.Beside(random.Next(2) * k, -3)), random.Next(2) == 0);
        FormattableString growth = $"({model.Speed() / 3})*({size} - {r})";
        if (isPair)
            model.Oscillator(growth, omega * random.Between(0.1, 0.4));
        else
            model.Pitchfork(growth);
        model.Expected.Add((PointType.Fold, BranchKind.Orbit, -k * k));
        model.Expected.Add((isPair ? PointType.Torus : PointType.Branch, BranchKind.Orbit, r * r - 2 * k * r));
        ParameterRange range = new("p", -1, 1);
        Check(model, model.Hidden().FindEquilibrium().Continue(range).HopfPoints.Single().ContinueOrbits(range));
    });

    private static void Check(PlantedModel model, Branch branch)
    {
        var found = branch.SpecialPoints.OrderBy(point => point.Parameters["p"]).ToList();
        var expected = model.Expected.OrderBy(point => point.P).ToList();
        Assert.That(found.Select(point => (point.Type, point.On)), Is.EqualTo(expected.Select(point => (point.Type, point.On))));
        foreach (var (point, (_, _, p)) in found.Zip(expected))
        {
            Assert.That(point.Parameters["p"], Is.EqualTo(p).Within(1e-6));
            Assert.That(point.Error["p"], Is.InRange(Math.Abs(point.Parameters["p"] - p) / 3, 1e-5), "the error that it claims");
            Assert.That(point.Solution.Max["away"], Is.LessThan(1e-8));
        }
        Assert.That(branch.Warnings, Is.Empty);
        Assert.That(BookKeeping.Faults(branch), Is.Empty);
    }
}
