namespace ContinuationKit.Examples;

/// <summary>Cushing and Saleem 1982: a predator that matures at about the age m, and a prey of carrying capacity K.</summary>
internal static class AgeStructuredPredator
{
    public static void Run(Report report)
    {
        // Figs. 1 and 2, for a death rate near 0.
        var model = Catalog.BuiltIn["cushing-saleem-1982"];
        Figure Chart(double c, string name)
        {
            var chart = model.With("mu", 0.01).With("c", c)
                .Chart(new("K", 0.5, 3.5), new("m", 0.05, 6), new() { Orbits = false });
            report.Print(chart, $"{name}: ");
            return chart.Plot(options: new() { Title = $"${name}$" });
        }
        report.Save(Figure.Panels(Chart(0.5, "c = 1/2"), Chart(2, "c = 2")), "cushing-saleem-charts");

        // Fig. 3: for c = 2 the branch leaves backwards. Of its two equilibria the larger is the stable one.
        var backward = model.Diagram("K", 0.8, 1.13);
        report.Print(backward, "backward: ");
        var stable = backward.Branches.SelectMany(branch => branch.At("K", 0.95))
            .Single(point => point.IsStable && point.Mean["P"] > 0.01);
        report.Value("stable P at K = 0.95", stable.Mean["P"], paper: "the smaller root");

        // Eq. 6.3: only the ages from 1 to 2 are fertile.
        var block = Catalog.BuiltIn["cushing-saleem-1982-block"].Diagram("K", 1.2, 1.9);
        report.Print(block, "block: ");
        Figure[] panels = [backward.Plot("P", new() { Title = "$c = 2$" }), block.Plot("P", new() { Title = "eq. 6.3" })];
        report.Save(Figure.Panels(panels), "cushing-saleem-diagrams");
    }
}
