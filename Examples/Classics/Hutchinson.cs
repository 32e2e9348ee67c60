namespace ContinuationKit.Examples;

/// <summary>Hutchinson's equation, x′ = r x (1 − x(t − 1)): its roots, its series, and orbits that fall almost to 0.</summary>
internal static class Hutchinson
{
    public static void Run(Report report)
    {
        var model = Catalog.BuiltIn["hutchinson"];
        var equilibria = model.FindEquilibrium().Continue(new("r", 1, 3));
        var hopf = equilibria.HopfPoints[0];
        var orbits = hopf.ContinueOrbits(new("r", 1, 3));
        var diagram = new Diagram(equilibria, orbits);
        report.Print(diagram);

        OrbitSeries second = hopf.Expand(order: 2), sixth = hopf.Expand(order: 6);
        report.Print(sixth);
        report.Value("ε^2 term of r", sixth["r"][2]);
        FigureOptions near = new() { X = new() { Min = 1.4, Max = 2.2 } };
        Figure Compared(string quantity) => diagram.Plot(quantity, near).WithSeries(second, until: 2).WithSeries(sixth, until: 2);
        report.Save(Figure.Panels(Compared("x"), Compared("period")), "hutchinson-series");

        var large = orbits.At("r", 3).Single();
        report.Value("period at r = 3", large.Period);
        report.Value("minimum at r = 3", large["x"].Min);
        var roots = hopf.Equilibrium.Roots(rightOf: -3.5).Equilibrium.PlotRoots(new() { Title = "at the Hopf point" });
        var profile = large.Plot("x", new() { Title = "$r = 3$", Y = new() { Log = true } });
        report.Save(Figure.Panels(roots, profile), "hutchinson-roots-and-orbit");
    }
}
