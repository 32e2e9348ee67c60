using CsCheck;

namespace ContinuationKit.Tests;

public class SensitivityTests
{
    private static readonly DiagramOptions AtRest = new() { Orbits = false, Connected = true };

    private static SpecialPoint Point(string text, ParameterRange range, PointType type, DiagramOptions options = null) =>
        Model.Parse(text).Diagram(range, options ?? AtRest).SpecialPoints.First(point => point.Type == type);

    private static double Value(SpecialPoint point, string quantity) =>
        point.Parameters.Names.Contains(quantity) ? point.Parameters[quantity]
        : quantity == "period" ? ((Orbit)point.Solution).Period
        : point.Solution.Coefficients.Contains(quantity) ? point.Solution.Coefficients[quantity]
        : point.Solution.Mean[quantity];

    // All parameters move at once, each by a random part of itself, and the difference of four whole runs is of the fourth order.
    [TestCase("an ODE", "Branch Hopf")]
    [TestCase("a kernel", "Hopf")]
    [TestCase("a population", "Branch Hopf")]
    [TestCase("age elements", "Hopf")]
    [TestCase("a fold of orbits", "Fold Hopf")]
    [TestCase("a moving lag", "Hopf PeriodDoubling")]
    [TestCase("a doubling with densities", "Hopf PeriodDoubling")]
    [TestCase("a torus", "Hopf Torus")]
    [TestCase("a broken symmetry", "Branch")]
    [TestCase("seasons", "PeriodDoubling")]
    [TestCase("kinks", "PeriodDoubling")]
    [TestCase("a homoclinic end", "Homoclinic Hopf")]
    [Category(Slow.Category)]
    public void Sensitivities_are_the_differences_of_whole_runs(string name, string bifurcations)
    {
        const double Step = 2e-3;
        var study = Studied.All[name];
        var (model, varied) = (study.Model, study.Range.Name);
        var points = study.Run(model).SpecialPoints;
        Assert.That(points.Select(point => point.Type.ToString()), Is.SupersetOf(bifurcations.Split(' ')));

        Gen.Double[-1, 1].Array[model.Parameters.Count].ForAll(draw =>
        {
            var pace = model.Parameters.Select((p, j) => (p.Key, Value: draw[j] * (p.Key == varied ? study.At ?? 0 : p.Value)))
                .ToDictionary(p => p.Key, p => p.Value);
            Diagram After(double step) => study.Run(
                pace.Where(p => p.Key != varied).Aggregate(model, (m, p) => m.With(p.Key, m.Parameters[p.Key] + step * p.Value)),
                tolerance: 1e-9, shift: step * pace[varied]);

            Diagram[] runs = [After(-2 * Step), After(-Step), After(Step), After(2 * Step)];
            foreach (var point in points)
            {
                var found = point.Sensitivities();
                Assert.That(found.Notes.Concat(found.Warnings), Is.Empty, point.ToString());
                foreach (var (quantity, value) in found.Values)
                {
                    double[] v = Array.ConvertAll(runs, run => Value(run[point.Label], quantity));
                    double slope = found[quantity].Sum(p => p.Value * pace[p.Key]);
                    Assert.That(slope, Is.EqualTo((v[0] - 8 * v[1] + 8 * v[2] - v[3]) / (12 * Step))
                        .Within(1e-5 * (Math.Abs(value) + Math.Abs(slope)) + 1e-9), $"{quantity} at {point}");
                }
            }
        }, draws: 1);
    }

    // x′ = a + bx − cx² folds at a = −b²/4c, and a kernel of the mass m multiplies b.
    [Test]
    public void A_fold_moves_with_the_mass_of_a_kernel() => Gen.Select(Gen.Double[0.5, 2], Gen.Double[0.5, 2]).ForAll((b, m) =>
    {
        var model = Model.Parse("par a=1, b=1, m=1\ninit x=3\nx' = a + b*conv(density(m*exp(-s), 0, inf), x) - x^2");
        var found = model.With("b", b).With("m", m).Diagram(new("a", -5, 1), AtRest)["F1"].Sensitivities();
        Assert.That(found["a"]["b"], Is.EqualTo(-b * m * m / 2).Within(1e-9));
        Assert.That(found.Elasticities("a")["m"], Is.EqualTo(2).Within(1e-9));
    }, draws: 3);

    // The branches x = c and x = a·d cross at a = c/d, away from any invariant plane.
    [Test]
    public void A_branch_point_moves_with_the_parameters_that_keep_it()
    {
        var found = Point(
            "par a=0, c=1.5, d=2, e=0\ninit x=1.5\nx' = (x - c)*(a*d - x) + e", new("a", 0, 2), PointType.Branch).Sensitivities();
        Assert.That(found["a"]["c"], Is.EqualTo(0.5).Within(1e-8));
        Assert.That(found["a"]["d"], Is.EqualTo(-0.375).Within(1e-8));
        Assert.That(found["a"]["e"], Is.NaN);
        Assert.That(found.Notes.Single(), Does.Contain("no sensitivity to e").And.Contain("no longer cross"));
    }

    // The two modes of a ring of three that sum to 0 have the root a − d + k, and the parameter e tells them apart.
    [Test]
    public void A_multiple_root_moves_only_with_the_parameters_that_keep_it_whole()
    {
        var found = Point("""
            par a=0, k=0.3, d=1, e=0
            x' = -(d + e)*x + a*tanh(x) - k*(y + z)
            y' = -d*y + a*tanh(y) - k*(x + z)
            z' = -d*z + a*tanh(z) - k*(x + y)
            """, new("a", 0, 1), PointType.Branch).Sensitivities();
        Assert.That(found["a"]["k"], Is.EqualTo(-1).Within(1e-8));
        Assert.That(found["a"]["d"], Is.EqualTo(1).Within(1e-8));
        Assert.That(found["a"]["e"], Is.NaN);
        Assert.That(found.Notes.Single(), Does.Contain("splits"));
    }

    // On the circle r² = m, the angle has θ′ = w − a√m sin θ, which stops at m = w²/a².
    [Test]
    public void Orbits_that_end_at_a_fold_have_the_sensitivities_of_that_fold()
    {
        var found = Point(
            "par m=-0.2, w=1, a=1.25\ns = x^2 + y^2\nx' = (m - s)*x - (w - a*y)*y\ny' = (m - s)*y + (w - a*y)*x",
            new("m", -0.2, 1), PointType.Homoclinic, new() { Connected = true }).Sensitivities();
        Assert.That(found.Elasticities("m")["w"], Is.EqualTo(2).Within(1e-5));
        Assert.That(found.Elasticities("m")["a"], Is.EqualTo(-2).Within(1e-5));
    }

    // The orbit is the level H = m whatever k is, and the saddle's loop is H = 0. Near it T = −ln|m| + O(1).
    [TestCase(-1e-6)]
    [TestCase(-1e-7)]
    [TestCase(-1e-8)]
    public void The_sensitivity_of_a_period_beside_a_homoclinic_orbit_is_right_or_in_doubt(double m)
    {
        var diagram = Model.Parse("par m=-0.2, k=1\ninit x=1\nx' = y\ny' = x - x^2 - k*y*(y^2/2 - x^2/2 + x^3/3 - m)")
            .Diagram("m", -0.2, 0.01, new() { Connected = true });
        var found = diagram.Branches.Single(branch => branch.Kind == BranchKind.Orbit).At("m", m).Single().Sensitivities();
        Assert.That(found.Warnings.Count > 0 || Math.Abs(found["period"]["m"] * m + 1) < 3e-4);
    }

    // The first Hopf point of a line of equal cells is that of one cell, r = π/2τ, whatever the diffusion.
    [Test]
    public void A_large_system_has_the_sensitivities_of_its_uniform_mode()
    {
        var found = Point("""
            par r=1, tau=1.2, D=30
            init u[1..200]=1
            u[0..0] = u1
            u[201..201] = u200
            u[1..200]' = r*u[j]*(1 - delay(u[j], tau)) + D*(u[j-1] - 2*u[j] + u[j+1])
            """, new("r", 1, 1.31), PointType.Hopf).Sensitivities();
        Assert.That(found.Elasticities("r")["tau"], Is.EqualTo(-1).Within(1e-8));
        Assert.That(found["r"]["D"], Is.EqualTo(0).Within(1e-10));
    }

    [Test]
    public void A_slow_Hopf_point_beside_a_fast_state_is_no_degenerate_one()
    {
        var found = Point("""
            par p=0.5, c=0.3
            g = 1e-5*(p - c) - x^2 - y^2
            x' = g*x - 0.003*y
            y' = g*y + 0.003*z
            z' = 3e9*(x - z)
            """, new("p", -1, 1), PointType.Hopf).Sensitivities();
        Assert.That(found["p"]["c"], Is.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void A_parameter_that_sits_on_a_jump_has_no_sensitivity()
    {
        var found = Model.Parse("par n=3, a=2\nx' = a*flr(n) - x").FindEquilibrium().Sensitivities();
        Assert.That(found["x"]["a"], Is.EqualTo(3).Within(1e-12));
        Assert.That(found["x"]["n"], Is.NaN);
    }

    [Test]
    public void An_equilibrium_at_a_fold_says_why_it_has_no_sensitivities()
    {
        var fold = Point("par a=1, b=1\ninit x=1\nx' = a - b*x^2", new("a", -1, 1), PointType.Fold);
        Assert.That(() =>
            fold.Solution.Sensitivities(), Throws.TypeOf<ComputationException>().With.Message.Contains("root is 0"));
    }

    [Test]
    public void A_point_of_codimension_two_says_why_it_has_no_sensitivities()
    {
        var chart = Model.Parse("par a=-2, b=1, c=1\ninit x=-1.5\nx' = a + b*x - c*x^3").Chart(new("a", -2, 2), new("b", -1, 2));
        Assert.That(() =>
            chart["CP1"].Sensitivities(), Throws.TypeOf<ComputationException>().With.Message.Contains("codimension"));
    }

    [Test]
    public void A_saved_run_has_the_same_sensitivities()
    {
        using var folder = new ScratchFolder();
        var study = Studied.All["a moving lag"];
        var diagram = study.Run(study.Model);
        diagram.Save(folder["run.json"]);
        var loaded = SavedRun.Load<Diagram>(folder["run.json"]);
        foreach (var point in diagram.SpecialPoints)
            Assert.That(loaded[point.Label].Sensitivities().ToString(), Is.EqualTo(point.Sensitivities().ToString()));
    }

    [Test]
    public void The_command_gives_null_and_a_note_for_a_parameter_that_breaks_a_point()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["m.ode"], "par a=-1, b=2, e=0\nx' = (a - b)*x - x^3 + e");
        var json = Ckit.Run("diagram --vary a=-1:3 --sensitivities --json", folder["m.ode"]).Json;
        var slopes = json["points"][0]["sensitivities"]["a"];
        Assert.That((double)slopes["b"], Is.EqualTo(1).Within(1e-9));
        Assert.That((double?)slopes["e"], Is.Null);
        Assert.That((string)json["notes"].Single(), Does.StartWith("at B1, there is no sensitivity to e"));
    }

    [Test]
    public void The_bars_are_as_long_as_the_elasticities()
    {
        var figure = Model.Parse("par a=2, b=3\nx' = a^2/b - x").FindEquilibrium().Sensitivities().Plot();
        var scene = figure.Layout().Panels[0].Plan.Panel.Scene;
        Assert.That(scene.Y.Categories.Select(name => name.ToString()), Is.EqualTo("b a".Split(' ')));
        double[] elasticities = [-1, 2];
        Assert.That(scene.Shades.Single().Polygons.Select(bar => bar[1].X), Is.EqualTo(elasticities).Within(1e-12));
    }

    [TestCase("--phase-response 0", "whole number")]
    [TestCase("--phase-response 100001", "at most")]
    [TestCase("--plot sensitivities:nothing@H1 --out never.svg", "name one quantity")]
    [TestCase("--plot phase-response:@H1 --out never.svg", "no such figure")]
    public void A_bad_question_is_refused_before_the_run(string flags, string cause)
    {
        var ckit = Ckit.Run($"diagram hutchinson --vary r=1:2 {flags}");
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((2, "")));
        Assert.That(ckit.Errors, Does.Contain(cause));
    }
}
