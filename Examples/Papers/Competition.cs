namespace ContinuationKit.Examples;

/// <summary>Cushing 1979, chapter 6: two competitors with delayed self-limitation (6.4), or with maturation (6.9).</summary>
internal static class Competition
{
    public static void Run(Report report)
    {
        // Fig. 5.
        var model = Catalog.BuiltIn["cushing-1979-competition"];
        var chart = model.Chart(new("r1", 0.1, 8), new("r2", 0.1, 8), new() { Orbits = false });
        report.Warn(chart.Warnings);
        report.Save(chart.Plot(), "competition-chart");

        HopfPoint HopfAt(double r1) => model.With("r1", r1).FindEquilibrium().Continue(new("r2", 0.5, 1.45)).HopfPoints[0];
        report.Value("r2 on curve C at r1 = 1", HopfAt(1).Parameters["r2"]);
        report.Value("d there", HopfAt(1).ExpandAtFixedPeriod("r1", "r2", order: 2).Determinant!.Value);

        // On the curves A and B the frequency is 1 throughout, so d vanishes at a fixed period, and the paper leaves open
        // whether orbits bifurcate. With the period free, d does not vanish: they do.
        var onCurveA = HopfAt(4.5);
        report.Value("r2 on a hyperbola at r1 = 4.5", onCurveA.Parameters["r2"]);
        report.Value("d there with the period free", onCurveA.Expand(order: 2).Determinant!.Value);
        report.Print(model.With("r1", 4.5).ExpandAtFixedPeriod(new("r2", 0.7, 0.8), new("r1", 4, 5), order: 2).Warnings[0]);

        // In (6.9) the first species alone is said to lose stability at a Hopf point. The cut-off prevents that.
        var alone = Catalog.BuiltIn["cushing-1979-age-competition"].With("c21", 3).WithInitial("P2", 0);
        var uncut = Model.Parse(alone.ToText().Replace("pos(", "(", StringComparison.Ordinal));
        ParameterRange c21 = new("c21", 3, 12);
        report.Value("Hopf points of (6.9)", alone.FindEquilibrium().Continue(c21).HopfPoints.Count, paper: "1");
        report.Value("c21 without the cut-off", uncut.FindEquilibrium().Continue(c21).HopfPoints[0].Parameters["c21"]);
    }
}
