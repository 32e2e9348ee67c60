namespace ContinuationKit.Examples;

/// <summary>Cushing 1979, Fig. 1 and the series after eq. 3.13: orbits of the gestation model that keep their period.</summary>
internal static class FixedPeriod
{
    public static void Run(Report report)
    {
        var model = Catalog.BuiltIn["cushing-1979-gestation"];
        ParameterRange d = new("d", 0.1, 3), b = new("b", 0.1, 40);
        HopfPoint HopfAt(double rate) => model.With("d", rate).FindEquilibrium().Continue(b).HopfPoints[0];

        // The Hopf curve is the parabola b = 2d² + 6d + 2, and a path of fixed period leaves each of its points.
        var chart = model.Chart(d, b, new() { Orbits = false });
        foreach (double rate in new[] { 0.5, 1, 1.5, 2, 2.5 })
            chart = chart.With(HopfAt(rate).ContinueAtFixedPeriod(d, b));
        report.Warn(chart.Warnings);
        var parabola = chart.Branches.First(curve => curve.Kind == BranchKind.HopfCurve);
        report.Value("Hopf point at d = 2", parabola.At("d", 2)[0].Parameters["b"]);
        report.Save(chart.Plot(), "gestation-chart");

        // A series follows its path until the orbit meets the cut-off at P = 1.
        var expansion = model.ExpandAtFixedPeriod(new("b", 4, 10.3), d, order: 4, new() { MaxStep = 0.02 });
        report.Print(expansion.Series[0]);
        report.Save(Figure.Panels(expansion.Plot("d"), expansion.Plot("P")), "gestation-series");

        // The paper's example has d = 0, where the equilibrium lies on the cut-off. It holds only with that left out.
        var smooth = Model.Parse("par b=1, d=0\ninit P=1\nP' = -d*P + conv(gamma(2, 1), b*(1 - P)*P)");
        var series = smooth.FindEquilibrium().Continue(new("b", 1, 3)).HopfPoints[0].ExpandAtFixedPeriod("b", "d", order: 2);
        report.Value("ε^2 term of d", series["d"][2], paper: "7/150");
        report.Value("ε^2 term of b", series["b"][2], paper: "83/75");
        report.Value("ε^2 term of the mean", series.Mean("P")[2], paper: "-157/300");
        report.Value("ε^2 term of cos 2t", series.Cosine("P", 2)[2], paper: "1/12");
    }
}
