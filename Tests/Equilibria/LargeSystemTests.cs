using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>Branches and curves of systems on fine grids, against their modes in closed form.</summary>
[Category("LinearAlgebra")]
public class LargeSystemTests
{
    private const int Cells = 700;

    private static readonly DiagramOptions Equilibria = new() { Connected = true, Orbits = false };

    // Minus the eigenvalue of the second difference on [0, π] with fixed ends.
    private static double Mode(int k) => Math.Pow(2 * (Cells + 1) / Math.PI * Math.Sin(k * Math.PI / 2 / (Cells + 1)), 2);

    private static string Diffusion(string u) => $"({Cells + 1}/pi)^2*({u}[j-1]-2*{u}[j]+{u}[j+1])";

    // Chafee and Infante (1974): a pitchfork at each mode, whose k-th branch has k − 1 unstable directions.
    [Test]
    public void Each_mode_of_a_bistable_field_branches_off_with_its_index()
    {
        var diagram = Model($"par p=0.5; u0=0; u{Cells + 1}=0; u[1..{Cells}]'={Diffusion("u")}+p*u[j]-u[j]^3")
            .Diagram(new("p", 0.5, 5), Equilibria);
        Assert.That(diagram.Warnings, Is.Empty);
        Assert.That(Values(diagram.SpecialPoints), Is.EqualTo(new[] { Mode(1), Mode(2) }).Within(1e-8));
        Assert.That(diagram.Branches.Skip(1).Select(branch => branch.Points[0].Unstable), Is.EqualTo(Enumerable.Range(0, 2)));
    }

    // Swift and Hohenberg's fourth derivative makes the largest root 1e9 times the smallest.
    [Test]
    public void A_fourth_derivative_leaves_its_branch_points_simple()
    {
        string edges = $"u0=0; u{Cells + 1}=0; w0=0; w{Cells + 1}=0";
        var diagram = Model($"par p=-0.1; {edges}; w[1..{Cells}]={Diffusion("u")}/40+u[j]; " +
            $"u[1..{Cells}]'=p*u[j]-{Diffusion("w")}/40-w[j]-u[j]^3").Diagram(new("p", -0.1, 0.04), Equilibria);
        Assert.That(diagram.Warnings, Is.Empty);
        Assert.That(Values(diagram.SpecialPoints), Is.EqualTo(new[] { Math.Pow(1 - (Mode(6) / 40), 2) }).Within(1e-6));
        Assert.That(diagram.Branches, Has.Count.EqualTo(2));
    }

    // λ + Dκ + p e^(−λ) = 0 has roots ±iω where p = ω/sin ω and Dκ = −ω cot ω.
    [Test]
    public void The_Hopf_curve_of_a_delayed_field_is_that_of_its_first_mode()
    {
        var chart = Model($"par p=1, D=0.5; u0=0; u{Cells + 1}=0; u[1..{Cells}]'=D*{Diffusion("u")}-p*delay(u[j],1)*(1+u[j])")
            .Chart(new("p", 1, 2.3), new("D", 0.4, 0.9), Equilibria);
        var points = chart.Curves(BranchKind.HopfCurve).Single().Points;
        Assert.That(chart.Warnings, Is.Empty);
        Assert.That(new[] { points[0].Parameters["D"], points[^1].Parameters["D"] }, Is.EquivalentTo(new[] { 0.4, 0.9 }));
        foreach (var point in points)
        {
            double omega = point.Coefficients["omega"];
            Assert.That(point.Parameters["p"], Is.EqualTo(omega / Math.Sin(omega)).Within(1e-8));
            Assert.That(point.Parameters["D"] * Mode(1), Is.EqualTo(-omega / Math.Tan(omega)).Within(1e-8));
        }
    }

    // Bratu's fold on a line of length π lies at p/D = 3.513830719/π², which a grid moves by the square of its step.
    [Test]
    public void The_fold_curve_of_Bratus_problem_is_a_straight_line()
    {
        var chart = Model($"par p=0.2, D=1; u0=0; u{Cells + 1}=0; u[1..{Cells}]'=D*{Diffusion("u")}+p*exp(u[j])")
            .Chart(new("p", 0.2, 0.5), new("D", 0.8, 1.2), Equilibria);
        Assert.That(chart.Warnings, Is.Empty);
        var points = chart.Curves(BranchKind.FoldCurve).Single().Points;
        Assert.That(points.Select(point => point.Parameters["p"] / point.Parameters["D"]),
            Has.Some.Positive.And.All.EqualTo(3.513830719 / Math.PI / Math.PI).Within(1e-6));
    }
}
