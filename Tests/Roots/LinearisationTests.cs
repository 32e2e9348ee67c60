using System.Numerics;
using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

/// <summary>The public characteristic matrix and eigenvectors, against closed forms.</summary>
public class LinearisationTests
{
    private static readonly Complex Lambda = new(0.3, 1.1);

    [Test]
    public void Nested_memory_is_eliminated_from_the_matrix()
    {
        var rest = Parse("x'=-x+2*conv(gamma(2.5,0.4),delay(y,0.7)+x); y(t)=0.5*delay(x,1+x)").FindEquilibrium();
        var (delta, kernel) = (rest.CharacteristicMatrix(Lambda), Complex.Pow(1 + 0.4 * Lambda, -2.5));
        Complex[] exact = [Lambda + 1 - 2 * kernel, -2 * kernel * Complex.Exp(-0.7 * Lambda), -0.5 * Complex.Exp(-Lambda), 1];
        Assert.That(delta.ToRowMajorArray().Zip(exact, (a, b) => (a - b).Magnitude), Has.All.LessThan(1e-13));
        Assert.That(() => rest.CharacteristicMatrix(-2.6), Throws.TypeOf<InputException>().With.Message.Contains("of -2.5"));
    }

    // Lotka's equation is 1 = 8/(λ + 2)², whose slope at the root √8 − 2 is 2/√8. The three death rates agree at ρ = 0, and make
    // the population a renewal equation, its moments, and a mesh of ages.
    [TestCase("1")]
    [TestCase("1+W")]
    [TestCase("1+W*exp(-age)")]
    public void A_population_has_the_characteristic_function_of_Lotka(string death)
    {
        var empty = Parse($"population rho; W=total(rho,age*exp(-age)); births(rho)=8*W; death(rho)={death}").FindEquilibrium();
        var exact = 1 - 8 / ((Lambda + 2) * (Lambda + 2));
        Assert.That((empty.CharacteristicMatrix(Lambda).ToArray().Cast<Complex>().Single() - exact).Magnitude, Is.LessThan(1e-7));
        var (right, left) = empty.Mode(Math.Sqrt(8) - 2)["rho"];
        Assert.That(new[] { right.Real, left.Real }, Is.EqualTo(new[] { 1, Math.Sqrt(2) }).Within(1e-7));
    }

    [Test]
    public void A_kick_excites_the_leading_mode_by_its_left_eigenvector()
    {
        var rest = Parse("x'=-0.5*x-2*delay(y,0.6); y'=-y+conv(gamma(1.5,0.2),x)").FindEquilibrium();
        var mode = rest.Mode(rest.LeadingRoots[0]);
        var kicked = rest.AsStart().Kick("y", 1).Simulate(15, new() { Tolerance = 1e-9 });
        var predicted = 2 * mode["y"].Left * mode["x"].Right * Complex.Exp(15 * mode.Root);
        Assert.That(kicked["x"].At(15), Is.EqualTo(predicted.Real).Within(1e-7 * predicted.Magnitude));
    }

    // Δ′ = 1 + λ at a root of λ + re^(−λ). The root named is not among the leading four.
    [Test]
    public void A_root_far_down_is_found_from_three_digits()
    {
        var rest = Parse("x'=-delay(x,1)").FindEquilibrium();
        var mode = rest.Mode(new(-3.02, 20.27));
        Assert.That((mode.Root + Complex.Exp(-mode.Root)).Magnitude, Is.LessThan(1e-9));
        Assert.That((mode.Left[0] * (1 + mode.Root) - 1).Magnitude, Is.LessThan(1e-10));
        Assert.That(() => rest.Mode(new(-1, 4)), Throws.TypeOf<InputException>().With.Message.Contains("no characteristic root"));
    }

    [Test]
    public void A_long_chain_has_a_sparse_matrix_and_a_sine_for_its_leading_mode()
    {
        const int N = 600;
        var rest = Parse($"u[0..0]=0; u[{N + 1}..{N + 1}]=0; u[1..{N}]'=1e4*(u[j-1]-2*u[j]+u[j+1])-0.1*delay(u[j],1)")
            .FindEquilibrium();
        Assert.That(rest.CharacteristicMatrix(Lambda).Storage.IsDense, Is.False);
        var sine = Enumerable.Range(1, N).Select(j => Math.Sqrt(2.0 / (N + 1)) * Math.Sin(Math.PI * j / (N + 1)));
        Assert.That(rest.Mode(rest.LeadingRoots[0]).Right.Select(entry => entry.Real), Is.EqualTo(sine).Within(1e-8));
    }

    [TestCase("x'=-x; y'=-y")]
    [TestCase("x'=-x+y; y'=-y")]
    public void A_multiple_root_has_no_mode(string lines)
    {
        var rest = Parse(lines).FindEquilibrium();
        Assert.That(() => rest.Mode(-1), Throws.TypeOf<ComputationException>().With.Message.Contains("multiple"));
        Assert.That(rest.Summary(2).Warnings, Has.One.Contains("multiple"));
    }

    // v = (1, 2)/√5 and w = √5 (1, 0), for the root −1.
    [Test]
    public void The_command_lists_eigenvectors()
    {
        using var folder = new ScratchFolder();
        var mode = Ckit.Run("roots --vectors 1 --json", folder.Write("m.ode", "x' = -x\ny' = 4*x - 3*y")).Json["eigenvectors"][0];
        double[] entries = [(double)mode["root"][0], (double)mode["right"]["y"][0], (double)mode["left"]["x"][0]];
        Assert.That(entries, Is.EqualTo(new[] { -1, 2 / Math.Sqrt(5), Math.Sqrt(5) }).Within(1e-12));
    }
}
