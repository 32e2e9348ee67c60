namespace ContinuationKit.Examples;

/// <summary>Cushing 1983, section 6: McKendrick's equation, with births that fall as the fertile ages grow crowded.</summary>
internal static class AgeDensities
{
    public static void Run(Report report)
    {
        var model = Catalog.BuiltIn["cushing-1983"];
        var diagram = model.Diagram("b", 2, 50);
        report.Print(diagram);

        // Theorem A's d is the speed at which the roots cross, times ω²/2π.
        var hopf = diagram.HopfPoints[0];
        report.Value("Re ζ'", hopf.Expand(order: 2).Determinant!.Value * 2 * Math.PI / (hopf.Omega * hopf.Omega), paper: "3/8");

        // Fig. 1: the Hopf curve, and paths of fixed period.
        ParameterRange b = new("b", 1, 80), d = new("d", 0.1, 2);
        var chart = model.Chart(b, d, new() { Orbits = false });
        foreach (double rate in new[] { 0.3, 0.65, 1, 1.35 })
        {
            var equilibrium = model.With("d", rate).With("b", 10).WithInitial("rho", 2).FindEquilibrium();
            chart = chart.With(equilibrium.Continue(b).HopfPoints[0].ContinueAtFixedPeriod(b, d));
        }
        report.Warn(chart.Warnings);
        report.Save(Figure.Panels(chart.Plot(), diagram.Plot("size")), "cushing-1983-chart");

        // Figs. 2 to 4: the population dies out, grows to its steady state, or rings towards it.
        static FigureOptions Titled(double b) => new() { Title = FormattableString.Invariant($"$b = {b}$") };
        Figure Transient(double b, double until) =>
            model.With("b", b).WithInitial("rho", 0.5).Simulate(until).PlotAgeDensity(maxAge: 3, options: Titled(b));
        report.Save(Figure.Panels(Transient(3.2, 20), Transient(8, 8), Transient(22, 8)), "cushing-1983-transients");

        // Fig. 5: one period. At b = 35 births stop for a part of it.
        var orbits = diagram.OrbitBranches.Single();
        Orbit near = orbits.At("b", 34).Single(), far = orbits.At("b", 35).Single();
        report.Value("period at b = 34", near.Period);
        report.Value("least births at b = 35", far["rho"].Min);
        var surfaces =
            new[] { near, far }.Select(orbit => orbit.PlotAgeDensity(maxAge: 3, options: Titled(orbit.Parameters["b"])));
        report.Save(Figure.Panels(surfaces), "cushing-1983-orbits");
    }
}
