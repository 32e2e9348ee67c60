namespace ContinuationKit.Tests;

/// <summary>Studies of models that conserve a total.</summary>
public class LevelTests : ScratchFixture
{
    // At rest S = γ/β and I = (N − S)/(1 + γτ).
    private static Model Epidemic => Catalog.BuiltIn["sirs-fixed-immunity"];

    private static Equilibrium Endemic => Epidemic.FindEquilibrium();

    [Test]
    public void A_kick_changes_a_total_and_the_past_is_kept()
    {
        var after = Endemic.AsStart().Kick("S", 0.2).Simulate(600).At(600);
        Assert.That(after["S"] + after["I"] + after["R"], Is.EqualTo(1.2).Within(1e-8));
        Assert.That(after["I"], Is.EqualTo(0.7 / 6).Within(1e-4));
    }

    [Test]
    public void A_simulation_from_an_orbit_stays_on_it_with_its_aux_quantities()
    {
        var orbit = Model.Parse($"{Epidemic.With("tau", 9).ToText()}\naux before=delay(S, 2)").FindOrbit();
        var later = orbit.AsStart().Simulate(3).At(1);
        Assert.That(orbit.Period, Is.EqualTo(15.57234639).Within(1e-6));
        Assert.That(later["R"], Is.EqualTo(orbit.At(1)["R"]).Within(1e-6));
        Assert.That(later["before"], Is.EqualTo(orbit.At(orbit.Period - 1)["S"]).Within(1e-6));
        Assert.That(orbit.At(1)["before"], Is.EqualTo(later["before"]).Within(1e-6));
    }

    // A simulation solves the equations as written, and knows of no law.
    [TestCase("delay(I,4)", "0.1+0.05*sin(3*t)")]
    [TestCase("conv(gamma(2.5,1),I)", "0.1*exp(t/2)")]
    [TestCase("conv(uniform(1,2),delay(I,1))", "0.1")]
    public void The_equilibrium_is_the_one_on_which_the_history_settles(string returning, string history)
    {
        var model = Model.Parse(
            $"par b=2\ninit S=0.8, R=0.1\nI(0)={history}\nS'={returning}-b*S*I\nI'=b*S*I-I\nR'=I-{returning}");
        var rest = model.Diagram("b", 1.9, 2.1).EquilibriumBranches.SelectMany(branch => branch.At("b", 2))
            .Single(solution => solution.IsStable);
        var end = model.Simulate(300).At(300);
        Assert.That(rest.Mean["I"], Is.EqualTo(end["I"]).Within(1e-7));
        Assert.That(rest.Mean["R"], Is.EqualTo(end["R"]).Within(1e-7));
    }

    // The history I = a e^t has put a(1 − e^(−τ)) into the window, so I = (N − 1/2 + a(1 − e^(−τ)))/(1 + τ).
    [Test]
    public void Sensitivities_follow_the_total_and_the_history()
    {
        var model = Model.Parse("par N=1, a=0.1, tau=2\ninit S=N-a\nI(0)=a*exp(t)\nS'=delay(I,tau)-2*S*I\nI'=2*S*I-I");
        var options = new DiagramOptions { At = [new("N", 1)] };
        var point = model.Diagram("N", 0.9, 1.1, options).SpecialPoints.Single(point => point.Solution.IsStable);
        var slopes = point.Sensitivities()["I"];
        Assert.That(slopes["N"], Is.EqualTo(1.0 / 3).Within(1e-8));
        Assert.That(slopes["a"], Is.EqualTo((1 - Math.Exp(-2)) / 3).Within(1e-8));
        Assert.That(slopes["tau"], Is.EqualTo(0.1 * Math.Exp(-2) / 3 - (0.6 - 0.1 * Math.Exp(-2)) / 9).Within(1e-8));
    }

    [Test]
    public void A_saved_simulation_from_an_equilibrium_comes_back()
    {
        var run = Endemic.AsStart().Kick("I", 0.01).Simulate(4);
        string path = folder["run.json"];
        run.Save(path);
        Assert.That(SavedRun.Load<Trajectory>(path).AsStart().Simulate(4)["R"].At(4),
            Is.EqualTo(Endemic.AsStart().Kick("I", 0.01).Simulate(8)["R"].At(8)).Within(1e-7));
    }

    // The folds of a = X + 30 (X − k)/(X (X + k + 2)), which is the closed form of the branch.
    [Test]
    public void The_catalogs_enzyme_is_bistable_between_its_folds() => Assert.That(
        Catalog.BuiltIn["edelstein"].Diagram("a", 7, 10).SpecialPoints.Select(point => point.Parameters["a"]).Order(),
        Is.EqualTo([8.368716194621365, 8.554355003388636]).Within(1e-8));
}
