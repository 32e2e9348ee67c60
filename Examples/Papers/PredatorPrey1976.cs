namespace ContinuationKit.Examples;

/// <summary>Cushing 1976, section 3: a predator and its prey, each of which responds to the other's past.</summary>
internal static class PredatorPrey1976
{
    public static void Run(Report report)
    {
        var model = Catalog.BuiltIn["cushing-1976"];

        // Fig. 1: as the prey limits itself less, the predator invades, and then both oscillate.
        double[] limits = [2, 1.1, 0.9, 0.6, 0.55, 0.4];
        var portraits = limits.Select(c11 => model.With("c11", c11).WithInitial("N1", 1.2).Simulate(until: c11 > 0.5 ? 80 : 40)
            .PlotPhase("N1", "N2", new() { Title = FormattableString.Invariant($"$c_{{11}} = {c11}$") }));
        report.Save(Figure.Panels(portraits), "cushing-1976-portraits");
        var byLimit = model.Diagram("c11", 0.5, 1.2);
        report.Print(byLimit, "Fig. 1: ");

        // Fig. 2: a higher birth rate b1 restores stability. The orbits turn back before the paper's b1 = 14.
        model = model.With("c11", 0.4);
        var byBirths = model.Diagram("b1", 13.2, 14.2);
        report.Print(byBirths, "Fig. 2: ");
        report.Value("period at the Hopf point", 2 * Math.PI / byBirths.HopfPoints[0].Omega, paper: "7.34");
        report.Value(
            "decay at b1 = 14", model.With("b1", 14).FindEquilibrium().LeadingRoots[0].Real, paper: "periodic solutions");
        var left = byBirths.Plot("N2", new() { Title = "$c_{11} = 0.4$" });
        var right = byLimit.Plot("N2", new() { Title = "$b_1 = 1$" });
        report.Save(Figure.Panels(left, right), "cushing-1976-diagrams");

        // Theorem 4: orbits of one period as both birth rates move. Their mean is the equilibrium, (1, 0.6).
        var path = byBirths.HopfPoints[0].ContinueAtFixedPeriod(new("b1", 13, 16), new("b2", 0.9, 1.03));
        var orbit = path.At("b2", 1.02).Single();
        report.Value("b1 at b2 = 1.02", orbit.Parameters["b1"]);
        report.Value("mean of N2", orbit["N2"].Mean, paper: "0.6");
    }
}
