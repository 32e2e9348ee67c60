namespace ContinuationKit.Examples;

/// <summary>Cushing and Saleem 1982, Fig. 2 with its orbits: what is stable where the paper knows only the equilibria.</summary>
internal static class PredatorRegions
{
    // Eq. 2.8 with the kernel (3.1), which is two stages. A is the second, and q the ratio of the first to it. On the large
    // orbits A falls by tens of decades, and in this form its rate vanishes with it, so it is solved for by its logarithm.
    private const string Text = """
        par K=0.5, m=1, mu=0.1, c=2
        init R=0.5, q=0.7
        nonnegative P, R, A, q
        k = mu + 1/m
        h = R*(c*P + 1)
        P' = mu*(h*A - P)
        R' = R*(1 - R/K - P)
        A' = k*A*(q - 1)
        q' = k*(h - q^2)
        """;

    public static void Run(Report report)
    {
        // As K falls to 1 the period of the large orbits grows without bound, so they are left at a period of 10,000.
        var model = Model.Parse(Text);
        var options = new DiagramOptions { StopWhen = solution => solution is Orbit { Saddle: null, Period: > 10_000 } };
        var chart = model.Chart(new("K", 0.8, 1.2), new("m", 0.2, 1.3), options)
            .Rename("R and q alone", "prey alone")
            .Rename("R and q alone or coexistence", "prey alone or coexistence")
            .Rename("R and q alone; or coexistence, cycling", "prey alone or cycling")
            .Rename("coexistence, cycling", "cycling");
        report.Print(chart, "chart: ");
        foreach (var region in chart.Regions)
            report.Print($"{region.Name}, as at {region.Parameters}");
        report.Value("regions", chart.Regions.Count);
        report.Value("stable solutions at K = 0.95, m = 0.5", chart.RegionAt(0.95, 0.5)!.Stable.Count);
        report.Save(chart.Plot(), "cushing-saleem-regions");

        // At m = 0.4 the orbits from the Hopf point end in a loop, and larger ones are born in another just below K = 1.
        var loops = chart.Branches.Single(curve => curve.Kind == BranchKind.HomoclinicCurve).At("m", 0.4);
        var loop = (Orbit)loops.MinBy(point => point.Parameters["K"])!;
        report.Value("loop at m = 0.4", loop.Parameters["K"]);
        var early = model.With("m", 0.4).Diagram("K", 0.85, 1.1);
        report.Print(early, "m = 0.4: ");

        // At m = 1 they have no end.
        var late = model.Diagram("K", 0.8, 3.5, new() { At = [new("K", 3)] });
        report.Warn(late.Warnings);
        var large = late.SpecialPoints.Where(point => point.Type == PointType.At).Select(point => point.Solution).OfType<Orbit>()
            .Single();
        report.Value("period at K = 3, m = 1", large.Period);
        report.Value("log10 of the least A there", Math.Log10(large["A"].Min));
        Figure[] panels =
        [
            early.Plot("P", new() { Title = "$m = 0.4$" }), loop.PlotPhase("R", "P", new() { Title = "the loop HC1" }),
            late.Plot("P", new() { Title = "$m = 1$" }), large.Plot("P, R", new() { Title = "the orbit at $K = 3$" }),
        ];
        report.Save(Figure.Panels(panels), "cushing-saleem-orbits");
    }
}
