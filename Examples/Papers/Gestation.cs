using static ContinuationKit.Terms;

namespace ContinuationKit.Examples;

/// <summary>Cushing 1979, eq. 3.8 and Fig. 2: births come after a gestation, and stop where the population exceeds 1.</summary>
internal static class Gestation
{
    public static void Run(Report report)
    {
        var model = Model.Define("gestation", m =>
        {
            Expr b = m.Parameter("b", 4), d = m.Parameter("d", 1), P = m.State("P", initial: 0.7);
            m.Rate(P, -d * P + Conv(Kernel.Gamma(shape: 2, scale: 1), b * Pos(1 - P) * P));
            m.Nonnegative(P);
        });

        var diagram = model.Diagram("b", 0.5, 14);
        report.Print(diagram);
        report.Save(diagram.Plot("P"), "gestation");

        // This orbit crosses the kink of Pos twice in each period.
        var orbit = diagram.OrbitBranches.Single().At("b", 12).Single();
        report.Value("period at b = 12", orbit.Period);
        report.Value("peak at b = 12", orbit["P"].Max);
    }
}
