using static ContinuationKit.Terms;

namespace ContinuationKit.Examples;

/// <summary>The delay logistic equation. No finite chain of ODEs has a gamma kernel of shape 2.5.</summary>
internal static class Logistic
{
    public static void Run(Report report)
    {
        var logistic = Model.Define("delay logistic", m =>
        {
            var x = m.State("x", initial: 1);
            var r = m.Parameter("r", 1);
            m.Rate(x, r * x * (1 - Conv(Kernel.Gamma(shape: 2.5, scale: 0.4), x)));
        });

        var diagram = logistic.Diagram("r", 1, 4);
        report.Print(diagram);
        report.Save(diagram.Plot("x"), "logistic");

        var orbit = diagram.OrbitBranches.Single().At("r", 3.5).Single();
        report.Value("period at r = 3.5", orbit.Period);
        report.Value("leading multiplier", orbit.Multipliers[0].Real);
    }
}
