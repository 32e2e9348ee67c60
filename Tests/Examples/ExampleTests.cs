using ContinuationKit.Examples;
using static System.Math;

namespace ContinuationKit.Tests;

/// <summary>
/// Every example runs, and gives its paper's numbers, corrected where the print is wrong. A value that is no closed form is
/// from an independent program: shooting on the equivalent chain of ODEs, Fourier collocation, or DDE-BIFTOOL.
/// </summary>
[Parallelizable(ParallelScope.Children)]
public class ExampleTests
{
    private static readonly Dictionary<string, (int Figures, Dictionary<string, double> Values)> Expected = new()
    {
        ["logistic"] = (1, new()
        {
            ["H1 r"] = 2.5 * Tan(PI / 5) / Pow(Cos(PI / 5), 2.5),
            ["period at r = 3.5"] = 3.606766913,
            ["leading multiplier"] = 0.6578330487,
        }),
        ["hutchinson"] = (2, new()
        {
            ["H1 r"] = PI / 2,
            ["ε^2 term of r"] = (3 * PI - 2) / 40,
            ["period at r = 3"] = 7.066753838,
            ["minimum at r = 3"] = 1.729933e-6,
        }),
        ["mackey-glass"] =
            (1, new() { ["H1 tau"] = Acos(-0.25) / Sqrt(15), ["PD1 tau"] = 1.324921526, ["PD2 tau"] = 1.579296194 }),
        ["step-by-step"] = (1, new()
        {
            ["B1 p"] = 1,
            ["ω"] = BlowflyFrequency(2),
            ["H1 p"] = Exp(1 + double.Hypot(1, BlowflyFrequency(2))),
            ["Hopf point at tau = 3"] = Exp(1 + double.Hypot(1, BlowflyFrequency(3))),
            ["mean of births less deaths"] = 0,
        }),
        // SciPy: the characteristic equation and differences of its zeros; and in time, the chain of 25 stages, with kicks.
        ["epidemic"] = (2, new()
        {
            ["B1 beta"] = 0.5,
            ["H1 beta"] = 0.9418846548,
            ["H2 beta"] = 2.534815305,
            ["elasticity of the onset to w"] = -0.7896449796,
            ["widest Gamma"] = 0.2780707749,
            ["widest Weibull"] = 0.2862301789,
            ["widest Uniform"] = 0.2667583043,
            ["period"] = 29.91665178,
            ["advance for each unit of I"] = 454.8855279,
            ["prevalence after the cut"] = 0.01434573761,
        }),
        ["cushing-1976"] = (2, new()
        {
            ["Fig. 1: B1 c11"] = 1,
            ["Fig. 1: H1 c11"] = 0.5723291171,
            ["Fig. 2: H1 b1"] = 5 + 5 * Sqrt(3),
            ["Fig. 2: F1 b1"] = 13.6588579,
            ["Fig. 2: F2 b1"] = 13.94188506,
            ["period at the Hopf point"] = 2 * PI / Sqrt(Sqrt(3) - 1),
            ["decay at b1 = 14"] = PreyRoot(b1: 14),
            ["b1 at b2 = 1.02"] = 14.95130254,
            ["mean of N2"] = 0.6,
        }),
        ["gestation"] =
            (1, new() { ["B1 b"] = 1, ["H1 b"] = 10, ["period at b = 12"] = 3.639132035, ["peak at b = 12"] = 1.064709029 }),
        ["fixed-period"] = (2, new()
        {
            ["Hopf point at d = 2"] = 22,
            ["ε^2 term of d"] = 1.0 / 12,
            ["ε^2 term of b"] = 2,
            ["ε^2 term of the mean"] = -13.0 / 24,
            ["ε^2 term of cos 2t"] = 1.0 / 12,
        }),
        ["two-hopf-points"] = (1, new()
        {
            ["H1 r"] = 105 * (0.8 - Sqrt(0.6)),
            ["H2 r"] = 105 * (0.8 + Sqrt(0.6)),
            ["mu = 0.12: H1 r"] = 56.0 / 9,
            ["mu = 0.12: H2 r"] = 14,
            ["branches of orbits"] = 1,
        }),
        ["forcing"] = (3, new()
        {
            ["ε^2 term of the mean"] = -0.02450193876,
            ["amplitude at b = 4, T = 1"] = 3.0 / 16,
            ["PD1 b"] = 3.801267748,
            ["PD2 b"] = 3.949139036,
        }),
        ["subharmonics"] = (1, new()
        {
            ["1:4 b"] = 1.086788865,
            ["1:4 d"] = 0.1037879479,
            ["1:3 b"] = 2.57979455,
            ["1:3 d"] = 0.2495561731,
            ["2:5 b"] = 4.594596531,
            ["2:5 d"] = 0.3961028931,
            ["1:2 forcing periods"] = 2,
            ["1:3 forcing periods"] = 3,
            ["1:4 forcing periods"] = 4,
            ["2:5 forcing periods"] = 5,
        }),
        ["maturation"] = (1,
            new() { ["one species: B1 b"] = Pow(1.25, 3), ["predator: B1 K"] = 2, ["r with a factor R in its last term"] = 1 }),
        ["competition"] = (1, new()
        {
            ["r2 on curve C at r1 = 1"] = 1.378976338,
            ["r2 on a hyperbola at r1 = 4.5"] = 1.5 - 2.25 / (4.5 - 1.5),
            ["Hopf points of (6.9)"] = 0,
            ["c21 without the cut-off"] = (1 + 2 * Pow(1.25, 3)) / (1 - Pow(1.25, 3) / 4),
        }),
        ["cushing-saleem"] = (2, new()
        {
            ["c = 1/2: B1 K"] = 1,
            ["c = 2: BT1 K"] = 8.0 / 9,
            ["c = 2: BT1 m"] = 1 / (4.5 - 0.01),
            ["backward: H1 K"] = 1.096442004,
            ["stable P at K = 0.95"] = (1 + Sqrt(9 - 8 / 0.95)) / 4,
            ["block: H1 K"] = 1.726205,
        }),
        ["predator-regions"] = (2, new()
        {
            ["chart: BT1 m"] = 1 / (4.5 - 0.1),
            ["regions"] = 5,
            ["stable solutions at K = 0.95, m = 0.5"] = 2,
            ["loop at m = 0.4"] = 0.932486216,
            ["m = 0.4: HC1 K"] = 0.932486216,
            ["m = 0.4: HC2 K"] = 0.9998163,
            ["period at K = 3, m = 1"] = 128.886461,
            ["log10 of the least A there"] = Log10(2.029664e-24),
        }),
        ["cushing-1983"] = (3, new()
        {
            ["B1 b"] = 27.0 / 8,
            ["H1 b"] = 135.0 / 4,
            ["Re ζ'"] = 1.0 / 27,
            ["period at b = 34"] = 1.210111445,
            ["least births at b = 35"] = 0,
        }),
        ["beretta-kuang"] = (3, new()
        {
            ["(3.26) H1 tau"] = 0.185531529,
            ["(3.26) H2 tau"] = 4.293249459,
            ["(3.26) ω(τ) exists up to"] = 2 * Log(10),
            ["(4.23) H1 tau"] = 0.2918396501,
            ["(4.23) H2 tau"] = 1.145976395,
            ["(4.23) ω(τ) exists up to"] = Log(4.5),
            ["(5.1) H2 tau"] = 7.150479842,
            ["(5.9) H6 tau"] = 2.772198733,
            ["(5.13) H10 tau"] = 25.98413522,
        }),
    };

    private static IEnumerable<string> Names => Gallery.All.Select(example => example.Name);

    [TestCaseSource(nameof(Names))]
    public void An_example_gives_the_known_numbers_and_its_figures(string name)
    {
        using var folder = new ScratchFolder();
        var report = new Examples.Report(folder["figures"], ["svg"]);
        Gallery.All.Single(example => example.Name == name).Run(report);
        foreach (var (quantity, value) in Expected[name].Values)
            Assert.That(report.Values[quantity], Is.EqualTo(value).Within(value == 0 ? 1e-7 : 1e-6 * Abs(value)), quantity);
        Assert.That(Directory.GetFiles(folder["figures"], "*.svg"), Has.Length.EqualTo(Expected[name].Figures));
        Assert.That(report.Warnings, Is.Empty);
    }

    [Test]
    public void With_no_name_the_two_first_studies_are_printed_and_drawn()
    {
        using var folder = new ScratchFolder();
        using StringWriter output = new(), errors = new();
        Assert.That(Gallery.Run(["--out", folder["figures"]], output, errors), Is.Zero);
        Assert.That(output.ToString(), Does.Contain("Hopf  r = 3.0853677").And.Contain("Hopf  b = 10 "));
        Assert.That(string.Join(' ', Directory.GetFiles(folder["figures"]).Select(Path.GetFileName).Order()),
            Is.EqualTo("gestation.svg logistic.svg"));
    }

    [Test]
    public void A_wrong_name_lists_the_examples()
    {
        using StringWriter output = new(), errors = new();
        Assert.That(Gallery.Run(["lorenz"], output, errors), Is.EqualTo(2));
        Assert.That(Names, Has.All.Matches<string>(errors.ToString().Contains));
    }

    [Test]
    public void A_folder_that_cannot_be_made_is_an_error_after_the_results()
    {
        using var folder = new ScratchFolder();
        using StringWriter output = new(), errors = new();
        File.WriteAllText(folder["file"], "");
        Assert.That(Gallery.Run(["logistic", "--out", folder["file"]], output, errors), Is.EqualTo(1));
        Assert.That(output.ToString(), Does.Contain("Hopf"));
        Assert.That(errors.ToString(), Does.Contain("logistic.svg"));
    }

    // ωτ + arctan ω = π.
    private static double BlowflyFrequency(double tau) =>
        Enumerable.Range(0, 60).Aggregate(1.0, (omega, _) => (PI - Atan(omega)) / tau);

    // The real part of the leading root of λ(λ + 0.4 b₁)(1 + λ)² + 0.6 b₁.
    private static double PreyRoot(double b1) =>
        new MathNet.Numerics.Polynomial(0.6 * b1, 0.4 * b1, 1 + 0.8 * b1, 2 + 0.4 * b1, 1).Roots().Max(root => root.Real);
}
