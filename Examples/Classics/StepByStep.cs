namespace ContinuationKit.Examples;

/// <summary>Nicholson's blowflies, one branch at a time, as in AUTO. Each special point offers what can start from it.</summary>
internal static class StepByStep
{
    public static void Run(Report report)
    {
        var model = Model.Parse("""
            par p=0.5, tau=2
            nonnegative N
            N' = p*delay(N*exp(-N), tau) - N
            aux growth = p*N*exp(-N) - N
            """);
        ParameterRange p = new("p", 0.5, 40), tau = new("tau", 1, 4);

        // From extinction to the branch point, and across it to the positive equilibria.
        var extinct = model.FindEquilibrium().Continue(p with { To = 2.5 });
        var positive = extinct.BranchPoints[0].SwitchBranch(p);
        var hopf = positive.HopfPoints[0];
        report.Value("ω", hopf.Omega);

        // The orbits, with a test function whose zero is located like any bifurcation.
        TestFunction peak = new("peak", solution => solution.Max["N"] - 6);
        var orbits = hopf.ContinueOrbits(p, new() { Tolerance = 1e-9, TestFunctions = [peak] });

        // Save the run, load it again, and go on from its Hopf point in two parameters.
        string path = report.PathOf("blowflies.json");
        new Diagram(extinct, positive, orbits).Save(path);
        var diagram = SavedRun.Load<Diagram>(path);
        report.Print(diagram);
        var boundary = diagram.HopfPoints[0].ContinueCurve(p, tau);
        report.Value("Hopf point at tau = 3", boundary.At("tau", 3).Single().Parameters["p"]);

        var orbit = orbits.At("p", 40).Single();
        report.Value("mean of births less deaths", orbit["growth"].Mean);
        var loci = positive.PlotRootLoci(new() { X = new() { Min = -0.3 } });
        var profile = orbit.Plot("N", new() { Title = "$p = 40$" });
        report.Save(Figure.Panels(diagram.Plot("N"), boundary.Plot(), loci, profile), "blowflies");
    }
}
