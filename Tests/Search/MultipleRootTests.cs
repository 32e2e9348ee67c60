namespace ContinuationKit.Tests;

/// <summary>The branches that leave a multiple root. Their numbers are those of the equivariant branching theorems.</summary>
[Parallelizable(ParallelScope.Children)]
public class MultipleRootTests
{
    private static string Ring(int cells, string equations) =>
        $"par p=-1\nx0 = x{cells}\nx{cells + 1} = x1\n{equations.Replace("#", $"{cells}")}";

    // The modes e^(±2πij/n) turn unstable at p = 0. A ring of n cells has n axes of reflection, each with one branch.
    [TestCase(3)]
    [TestCase(4)]
    [TestCase(5)]
    [TestCase(6)]
    public void A_ring_has_a_branch_of_equilibria_for_each_reflection(int cells)
    {
        var model =
            Model.Parse(Ring(cells, $"x[1..#]' = p*x[j] + x[j]^2 - 3*x[j]^3 + x[j-1] + x[j+1] - 2*cos(2*pi/{cells})*x[j]"));
        var diagram = model.Diagram("p", -0.002, 0.002);
        Assert.That(
            diagram.Branches.Count(branch => branch.SpecialPoints.Any(point => point.Label == "B1")), Is.EqualTo(1 + cells));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    [Test]
    public void A_state_that_only_follows_changes_nothing([Values("1e-4", "1e9")] string rate)
    {
        var model = Model.Parse(Ring(3, $"x[1..#]' = (p + 1)*x[j] + x[j]^2 - 3*x[j]^3 + x[j-1] + x[j+1]\nf' = {rate}*(x1 - f)"));
        var diagram = model.Diagram("p", -0.1, 0.1);
        Assert.That(diagram.Branches.Count(branch => branch.SpecialPoints.Any(point => point.Label == "B1")), Is.EqualTo(4));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    [Test]
    public void The_symmetric_branch_is_found_from_one_that_breaks_the_symmetry()
    {
        // x, y ∈ {0, ±√p}: the origin, two axes and two diagonals.
        var model = Model.Parse("par p=1\ninit x=-1, y=-1\nx' = p*x - x^3\ny' = p*y - y^3");
        var diagram = model.Diagram("p", -1, 1, new() { At = [new("p", 0.25)] });
        var states = diagram.SpecialPoints.Where(point => point.Type == PointType.At)
            .Select(point => (Math.Round(2 * point.Solution.Max["x"], 6) + 0, Math.Round(2 * point.Solution.Max["y"], 6) + 0));
        Assert.That(states, Is.EquivalentTo(from x in new[] { -1.0, 0, 1 } from y in new[] { -1.0, 0, 1 } select (x, y)));
        Assert.That(diagram.Branches, Has.Count.EqualTo(5));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    // Golubitsky and Stewart (1986): two rotating waves, and two kinds of standing wave with n copies each, or n/2 if n is even.
    [TestCase(3, 8)]
    [TestCase(5, 12)]
    [TestCase(6, 8)]
    public void A_ring_of_oscillators_has_its_rotating_and_standing_waves_each_once(int cells, int waves)
    {
        var model = Model.Parse(Ring(cells,
            $"x[1..#]' = p*x[j] - y[j] + 0.5*x[j]^2 - x[j]^3 + 0.2*(x[j-1] + x[j+1] - 2*cos(2*pi/{cells})*x[j])\ny[1..#]' = " +
                "x[j] + 0.3*x[j]^3"));
        var diagram = model.Diagram("p", -0.03, 0.03, new() { At = [new("p", 0.03)] });
        var born = diagram.OrbitBranches.Where(branch => branch.Start.Reason == BranchEnd.HopfPoint).ToList();
        Assert.That(born, Has.Count.EqualTo(waves));
        Assert.That(diagram.Warnings, Is.Empty);

        // In a rotating wave each cell lags its neighbour by an n-th of the period, one way or the other.
        int Turning(int sense) => born.Select(branch => branch.Points[^1]).Count(orbit => Enumerable.Range(0, 4).All(k =>
            Math.Abs(orbit["x1"].At(k) - orbit["x2"].At(k + sense * orbit.Period / cells)) < 1e-5));
        Assert.That((Turning(1), Turning(-1)), Is.EqualTo((1, 1)));
    }

    [Test]
    public void A_ring_with_delays_has_them_too()
    {
        // The modes e^(±2πij/3) obey λ + 1 = −p e^(−λ), and turn unstable at p = 2.2618 (Hayes 1950).
        var model =
            Model.Parse(Ring(3, "x[1..#]' = -x[j] - 3*x[j]^3 + p*(tanh(delay(x[j-1], 1)) + tanh(delay(x[j+1], 1))) + 2*x[j]^2"));
        var diagram = model.With("p", 2.2).Diagram("p", 2.2, 2.3);
        Assert.That(diagram.HopfPoints[0].Parameters["p"], Is.EqualTo(2.2618).Within(1e-4));
        Assert.That(diagram.OrbitBranches.Count(branch => branch.Start.Reason == BranchEnd.HopfPoint), Is.EqualTo(8));
    }

    [Test]
    public void Where_a_fold_and_a_Hopf_point_coincide_the_orbits_are_followed()
    {
        // The orbits have v = 0 and r² = p.
        var model = Model.Parse("par p=1\ninit v=1\nv' = p - v^2 - x^2 - y^2\nx' = -v*x - y\ny' = x - v*y");
        var diagram = model.Diagram("p", -1, 1, new() { At = [new("p", 0.25)] });
        Assert.That(diagram.OrbitBranches.Single().SpecialPoints.Single().Solution.Max["x"], Is.EqualTo(0.5).Within(1e-6));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    [Test]
    public void Oscillators_with_a_free_phase_between_them_give_a_doubt()
    {
        var model = Model.Parse("par p=-1\nx[1..2]' = p*x[j] - y[j] - x[j]^3\ny[1..2]' = x[j]");
        Assert.That(model.Diagram("p", -0.1, 0.1).Doubts.Where(doubt => doubt.Kind == DoubtKind.Degenerate)
            .Select(doubt => doubt.Message),
            Has.Some.Contains("not isolated"));
    }
}
