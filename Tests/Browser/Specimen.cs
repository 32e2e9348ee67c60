namespace ContinuationKit.Tests;

/// <summary>A study to try the pages on. Each has a parameter c = 1, and a Hopf point H1 that is known for any c.</summary>
/// <param name="Name">For the test's name.</param>
/// <param name="Text">The model. Its third line holds "c*".</param>
/// <param name="Ranges">The words that vary its parameters.</param>
/// <param name="Hopf">The first of those at H1, for a value of c.</param>
public sealed record Specimen(string Name, string Text, string[] Ranges, Func<double, double> Hopf)
{
    // Hutchinson's equation loses its stability at c r tau = π/2.
    private const string Logistic = "par r=1, tau=1, c=1\ninit x=1\nx' = c*r*x*(1 - delay(x, tau))\n";

    // With R = 8cb/27, the roots obey (λ + 3)³ = 27 (2 − R), so a pair crosses at R = 10 (Cushing 1983, section 6).
    private const string Crowding = """
        par b=20, c=1
        population rho
        births(rho) = c*b*(1 - W)*W
        death(rho) = 1
        W = total(rho, 4*age^2*exp(-2*age))
        init rho=2.8

        """;

    public static readonly Specimen Diagram = new("diagram", Logistic, ["--vary", "r=1:2"], c => Math.PI / 2 / c);

    public static readonly Specimen[] All =
    [
        Diagram,
        new("chart", Logistic, ["--vary", "r=1:2", "--vary", "tau=0.8:1.1"], c => Math.PI / 2 / c),
        new("ages", Crowding, ["--vary", "b=15:35"], c => 33.75 / c),
    ];

    public bool IsChart => Ranges.Length > 2;

    public bool HasAges => Text.Contains("population");

    public override string ToString() => Name;
}
