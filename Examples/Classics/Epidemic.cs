using static ContinuationKit.Terms;

namespace ContinuationKit.Examples;

/// <summary>
/// An epidemic that comes in waves, since immunity lasts for a time of mean w and coefficient of variation cv. The first diagram,
/// and then the questions that a referee asks.
/// </summary>
internal static class Epidemic
{
    public static void Run(Report report)
    {
        static Model Sirs(KernelFamily family) => Model.Define("waning immunity", m =>
        {
            Expr beta = m.Parameter("beta", 1.5), gamma = m.Parameter("gamma", 0.5), I = m.State("I", initial: 0.06);
            var immunity = Kernel.ByMean(family, mean: m.Parameter("w", 20), cv: m.Parameter("cv", 0.2));
            m.Rate(I, beta * (1 - I - Conv(Kernel.Survival(immunity), gamma * I)) * I - gamma * I);
            m.Nonnegative(I);
        });
        ParameterRange beta = new("beta", 0.3, 3), cv = new("cv", 0.19, 0.3);
        const string R0 = "R0 = beta/gamma";

        // For which R0 are there waves, and what does their onset depend on?
        var diagram = Sirs(KernelFamily.Gamma).Diagram(beta);
        report.Print(diagram);
        var onset = diagram.Point<HopfPoint>("H1").Sensitivities();
        report.Value("elasticity of the onset to w", onset.Elasticities("beta")["w"]);

        // How widely may immunity vary before the waves are lost, and does its distribution matter?
        var charts = new List<(string, Figure)>();
        foreach (var family in new[] { KernelFamily.Gamma, KernelFamily.Weibull, KernelFamily.Uniform })
        {
            var hopf = Sirs(family).FindEquilibrium().Continue(beta).HopfPoints[0];
            var curve = hopf.ContinueCurve(beta, cv, new() { Turns = true });
            report.Value($"widest {family}", curve.PointsOf<TurnPoint>().Single(turn => turn.Parameter == "cv").Value);
            report.Warn(curve.Warnings);
            charts.Add(($"{family}", new Diagram(curve).Plot(R0, "cv")));
        }
        report.Save(Figure.Panels(diagram.Plot(R0, "I"), Figure.Overlay(charts)), "epidemic-waves");

        // When do imported cases move the next wave most? In the trough, as a kick there shows.
        var wave = diagram.OrbitBranches.Single().At("beta", 1.5).Single();
        var response = wave.PhaseResponse();
        double trough = response.Peak + wave.Period / 2;
        var kicked = wave.AsStart(trough).Kick("I", 0.01).Simulate(until: 3 * wave.Period);
        report.Value("period", wave.Period);
        report.Value("advance for each unit of I", response.At(trough)["I"]);

        // And if contacts are then cut, to below the onset?
        var calmed = kicked.AsStart().With("beta", 0.75).Simulate(until: 6 * wave.Period);
        report.Value("prevalence after the cut", calmed["I"].At(50));
        report.Warn([.. onset.Warnings, .. response.Warnings, .. calmed.Warnings]);
        var undisturbed = wave.AsStart(trough).Simulate(kicked.Until);
        var courses = Figure.Overlay(("undisturbed", undisturbed.Plot()), ("kicked", kicked.Plot()));
        report.Save(Figure.Panels(2, onset.Plot("beta"), response.Plot(), courses, calmed.Plot()), "epidemic-answers");
    }
}
