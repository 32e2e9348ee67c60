namespace ContinuationKit.Examples;

/// <summary>
/// Cushing 1979, eqs. 1.12 and 5.1: a maturation delay does not destabilise one species, but a predator may oscillate.
/// </summary>
internal static class Maturation
{
    public static void Run(Report report)
    {
        var alone = Catalog.BuiltIn["cushing-1979-maturation"].Diagram("b", 1, 30);
        report.Print(alone, "one species: ");

        var pair = Catalog.BuiltIn["cushing-1979-predator-prey"].Diagram("K", 1, 30);
        report.Print(pair, "predator: ");
        Figure[] panels = [alone.Plot("P", new() { Title = "eq. 1.12" }), pair.Plot("P", new() { Title = "eq. 5.1" })];
        report.Save(Figure.Panels(panels), "maturation");

        // The second formula of (5.6) must give back r = 1 at the Hopf point. Here b = 2, d = T = 1 and R = 1/2.
        var hopf = pair.HopfPoints.Single();
        var transform = 1 / Complex.Pow(new(2, hopf.Omega), 2);
        double w = hopf.Omega, xi = 1 / hopf.Parameters["K"], C = transform.Real, S = -transform.Imaginary, b = 2, R = 0.5;
        double Rate(double factor) => (b * (w * S + C) * xi + w * b * R * S + factor * w * w * (R - b * C)) / (R * R);
        report.Value("r by (5.6) as printed", Rate(1));
        report.Value("r with a factor R in its last term", Rate(R));
    }
}
