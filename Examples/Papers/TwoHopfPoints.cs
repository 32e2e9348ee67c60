namespace ContinuationKit.Examples;

/// <summary>
/// Cushing 1979, eq. 2.5 and Fig. 3: with some instant self-limitation μ, a high growth rate r restores stability.
/// </summary>
internal static class TwoHopfPoints
{
    public static void Run(Report report)
    {
        var model = Catalog.BuiltIn["cushing-1979-logistic"];
        var equilibria = model.Diagram("r", 1, 200, new() { Orbits = false });
        report.Print(equilibria);

        // The paper's formula for the two Hopf points, which meet at μ = 1/8.
        static (double, double) Formula(double mu, int sign) =>
            (mu, (1 + mu) * (1 - 4 * mu + sign * Math.Sqrt(1 - 8 * mu)) / (4 * mu * mu));
        double[] samples = [0.05, 0.07, 0.09, 0.11, 0.125];
        var chart = model.With("r", 10).WithInitial("P", 10)
            .Chart(new("mu", 0.04, 0.16), new("r", 1, 300), new() { Orbits = false });
        report.Warn(chart.Warnings);
        var boundary = chart.Plot(options: new() { Y = new() { Log = true } })
            .WithPoints(samples.SelectMany(mu => new[] { Formula(mu, -1), Formula(mu, 1) }), "the paper's $r_±$");

        // The paper presumes that the orbits of the two points join. Near μ = 1/8 they do.
        var joined = model.With("mu", 0.12).WithInitial("P", 4).Diagram("r", 4, 18);
        report.Print(joined, "mu = 0.12: ");
        report.Value("branches of orbits", joined.OrbitBranches.Count);
        report.Save(Figure.Panels(boundary, joined.Plot("P", new() { Title = "$mu = 0.12$" })), "logistic-two-hopf-points");
    }
}
