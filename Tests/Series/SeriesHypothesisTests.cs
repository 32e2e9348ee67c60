using NUnit.Framework.Constraints;
using static ContinuationKit.Tests.ExactSeriesTests;

namespace ContinuationKit.Tests;

public class SeriesHypothesisTests
{
    private const string Oscillator = "x' = p*x - y - x^3\ny' = x\n";

    [Test]
    public void Roots_that_cross_at_no_speed_make_d_vanish() => Assert.That(
        () => Hopf(Model.Parse("par p=-0.5\nx' = p^3*x - y - x^3\ny' = x"), "p", -1, 0.7).Expand(2), Fails("determinant d"));

    // The period of Hutchinson's orbits cannot be held by r and K, since K is only a unit.
    [Test]
    public void Two_parameters_that_move_the_roots_alike_make_d_vanish() =>
        Assert.That(
            () => Hopf(Catalog.BuiltIn["hutchinson"], "r", 1, 2).ExpandAtFixedPeriod("r", "K", 2), Fails("determinant d"));

    [TestCase(2, "2iω")]
    [TestCase(5, "5iω")]
    public void A_second_pair_at_a_multiple_of_the_frequency_is_a_resonance(double frequency, string root)
    {
        var model = Model.Parse($"par p=-0.5, w=1.5, a=1\n{Oscillator}u' = -a*u - w*v + x^2\nv' = w*u - a*v");
        var hopf = Hopf(model, "p", -1, 1);
        HopfPoint With(double damping) => new HopfPoint(hopf.On, Equilibrium.Of(
            hopf.Solution.Model.With("w", frequency).With("a", damping), hopf.Equilibrium.X, hopf.Solution.Scales,
                LinearAlgebra.Default)
            .With("omega", 1).With("l1", -1));
        Assert.That(() => With(0).Expand("p", 2), Fails(root));
        Assert.That(With(1e-5).Expand("p", 2).Warnings, Has.One.Contains("resonance"));
    }

    [Test]
    public void Forcing_at_a_natural_frequency_is_a_resonance() => Assert.That(
        () => Model.Parse("par a=1\nforcing 2*pi\nx' = -9*y + a*cos(t)\ny' = x").ExpandResponse("a", 2), Fails("3iω"));

    [TestCase("abs(x)*y", "kink")]
    [TestCase("pos(delay(y, 1))^2", "kink")]
    [TestCase("(x^2)^2.25", "kink")]
    [TestCase("(x^2)^1.25", "derivatives")]
    [TestCase("(x^2)^0.75", "derivatives")]
    public void Equations_that_are_not_smooth_at_the_equilibrium_have_no_series(string term, string cause)
    {
        var hopf = Hopf(Model.Parse($"par p=-0.5\n{Oscillator}"), "p", -1, 1);
        var rough = Model.Parse($"par p=0\nx' = p*x - y - x^3 + {term}\ny' = x");
        var there = Equilibrium.Of(rough, [0, 0], hopf.Solution.Scales, LinearAlgebra.Default).With("omega", 1).With("l1", 0);
        Assert.That(() => new HopfPoint(hopf.On, there).Expand("p", 2), Fails(cause));
    }

    [Test]
    public void A_jump_whose_time_moves_with_the_solution_is_refused() => Assert.That(
        () => Model.Parse("par a=1\nforcing 2*pi\nx' = -x + a*heav(cos(t) + x)").ExpandResponse("a", 2), Fails("kink"));

    [Test]
    public void A_square_wave_is_said_to_be_unresolved() => Assert.That(
        Model.Parse("par a=1\nforcing 2*pi\nx' = -x + a*heav(cos(t))").ExpandResponse("a", 1).Warnings,
            Has.One.Contains("harmonics"));

    [Test]
    public void A_forcing_that_leaves_the_equilibrium_alone_has_no_response()
    {
        var series = Model.Parse("par a=1\ninit x=1\nforcing 2*pi\nx' = (1 + a*cos(t))*(2 - pos(x)^2)").ExpandResponse("a", 4);
        Assert.That(series.Mean("x"), Is.EqualTo(new[] { Math.Sqrt(2), 0, 0, 0, 0 }).Within(1e-13));
        Assert.That(series.Warnings, Is.Empty);
    }

    [Test]
    public void A_kink_in_a_state_that_stays_at_rest_does_no_harm() => Assert.That(
        Hopf(Model.Parse($"par p=-0.5\ninit z=0.1\n{Oscillator}z' = -z + pos(z)*x^2"), "p", -1, 1).Expand(2)["p"][2],
            Is.EqualTo(0.75).Within(1e-13));

    [Test]
    public void Only_the_aux_quantity_with_a_kink_loses_its_coefficients()
    {
        var series = Hopf(Model.Parse($"par p=-0.5\n{Oscillator}aux size = abs(x)\naux square = x^2"), "p", -1, 1).Expand(2);
        Assert.That(series.Mean("size")[2], Is.NaN);
        Assert.That(series.Mean("square")[2], Is.EqualTo(0.5).Within(1e-13));
        Assert.That(series.Warnings, Has.One.Contains("'size'"));
    }

    [Test]
    public void A_first_state_with_no_first_harmonic_gives_way_to_the_next()
    {
        var series = Hopf(Model.Parse($"par p=-0.5\nz' = x^2 - z\n{Oscillator}"), "p", -1, 1).Expand(2);
        Assert.That(series.AmplitudeOf, Is.EqualTo("x"));
        Assert.That(series.Mean("z")[2], Is.EqualTo(0.5).Within(1e-13));
        Assert.That(series.Warnings, Has.One.Contains("'z' has no first harmonic"));
    }

    [TestCase("-x + b*cos(t) + a*sin(t)")]
    [TestCase("-(1 + b*cos(t))*x + a*sin(t)")]
    [TestCase("-delay(x, 1 + b*cos(t)) + a*sin(t)")]
    public void A_forcing_that_remains_at_0_is_refused(string rate) => Assert.That(
        () => Model.Parse($"par a=1, b=0.1\nforcing 2*pi\nx' = {rate}").ExpandResponse("a", 2),
        Throws.TypeOf<InputException>().With.Message.Contains("still forced"));

    [Test]
    public void Differences_give_a_low_order_with_a_warning_and_no_high_one()
    {
        var catalog = Catalog.BuiltIn.With(new OpaqueFunction("bend", x => Math.Sin(x) - x));
        var hopf = Hopf(Model.Parse("par p=-0.5\nx' = p*x - y + bend(x)\ny' = x", catalog: catalog), "p", -1, 1);
        Assert.That(hopf.Expand(2)["p"][2], Is.EqualTo(0.125).Within(1e-5));
        Assert.That(hopf.Expand(2).Warnings, Has.Some.Contains("'bend'"));
        Assert.That(() => hopf.Expand(6), Fails("'bend'"));
    }

    [Test]
    public void The_command_keeps_a_Hopf_point_that_has_no_series()
    {
        var run = Ckit.Run("expand hutchinson --vary r=1:2 --vary K=0.5:2 --order 2 --json");
        Assert.That(run.Status, Is.EqualTo(1));
        Assert.That((string)run.Json["points"][0]["type"], Is.EqualTo("hopf"));
        Assert.That(run.Errors, Does.Contain("determinant d"));
    }

    [TestCase("expand hutchinson --vary r=1:2")]
    [TestCase("expand hutchinson --vary r=1:2 --order 0")]
    [TestCase("expand hutchinson --vary r=1:2 --order 1000")]
    [TestCase("expand cushing-1979-forced --vary eps=0:1 --vary b=1:9 --order 2")]
    [TestCase("expand cushing-1979-forced --vary w=0:1 --order 2")]
    public void Bad_input_has_status_2(string line) => Assert.That(Ckit.Run(line).Status, Is.EqualTo(2));

    [TestCase("hutchinson", "r", 1, 1.7)]
    [TestCase("cushing-1979-forced", "eps", 0, 0.5)]
    public void A_saved_series_gives_the_same_orbits(string name, string parameter, double from, double to)
    {
        using var folder = new ScratchFolder();
        var expansion = Catalog.BuiltIn[name].Expand(new(parameter, from, to), 4, new() { Orbits = false });
        expansion.Save(folder["series.json"]);
        var loaded = SavedRun.Load<Expansion>(folder["series.json"]);
        Assert.That(loaded.Summary().ToJson(), Is.EqualTo(expansion.Summary().ToJson()));
        Assert.That(loaded.Series[0].At(0.2).Max, Is.EqualTo(expansion.Series[0].At(0.2).Max));
        Assert.That(loaded.Plot().ToSvg(), Is.EqualTo(expansion.Plot().ToSvg()));
    }

    private static ContainsConstraint Fails(string cause) => Throws.TypeOf<ComputationException>().With.Message.Contains(cause);
}
