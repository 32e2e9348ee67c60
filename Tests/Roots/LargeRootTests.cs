using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>Systems that are too large for all eigenvalues. Each splits into modes, whose roots have closed forms.</summary>
[Category("LinearAlgebra")]
public class LargeRootTests
{
    private const int Cells = 600;

    [Test]
    [Category(Slow.Category)]
    public void Random_sparse_networks_have_the_leading_roots_of_their_dense_matrices() => ForSeeds(12, random =>
    {
        const int N = 170;
        double shift = random.Between(-0.6, 0.3);
        string Row(int i) => Invariant($"x{i}' = {shift - (0.05 * i * random.NextDouble())}*x{i}")
            + string.Concat(new[] { (i + 1) % N, (i + N - 1) % N, (i + random.Next(2, 6)) % N }
                .Select(j => Invariant($" + {random.Between(-1, 1)}*x{j}")));
        var point = Equilibrium(string.Join(';', Enumerable.Range(0, N).Select(Row)));
        var search = new SparseRootSearch(point.Matrix, point.Scales, LinearAlgebra.Default, default);
        search.Run([], 0, 0);

        var dense = MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.Dense(N, N, point.Matrix.At(0).Dense(N));
        var expected = (-dense).Evd().EigenValues.Where(root => root.Real > search.Line && root.Imaginary > -1e-9);
        Assert.That(search.Doubt, Is.Null);
        Assert.That(search.Line, Is.Negative);
        AssertSame(search.Roots.Select(root => root.Value), expected, 1e-8);
    });

    // u_t = u_xx − Pe u_x + 40u has the roots 40 − 2n² + 2√(n⁴ − Pe²n²/4) cos(kπ/n), though its modes grow as e^(Pe x/2).
    [Test]
    public void Advection_leaves_the_roots_real_and_certain([Values(0, 10, 40)] double peclet)
    {
        const double N = Cells + 1;
        var roots = Equilibrium(Invariant($"u0=0; u{N}=0; u[1..{Cells}]'={N * N}*(u[j-1]-2*u[j]+u[j+1])")
            + Invariant($"-{peclet * N / 2}*(u[j+1]-u[j-1])+40*u[j]")).Roots(-700);
        double Root(int k) => 40 - (2 * N * N) + (2 * N * Math.Sqrt((N * N) - (peclet * peclet / 4)) * Math.Cos(k * Math.PI / N));
        Assert.That(roots.IsComplete);
        AssertSame(roots, Enumerable.Range(1, Cells).Select(k => (Complex)Root(k)).Where(root => root.Real > -700), 1e-6);
    }

    // On a ring, the wave of number k has the root 1 − 2D(1 − cos θ) − ic sin θ, for θ = 2πk/n. No units make that symmetric.
    [Test]
    public void Waves_on_a_ring_are_found_far_up_the_axis()
    {
        var roots =
            Equilibrium($"u0=u{Cells}; u{Cells + 1}=u1; u[1..{Cells}]'=900*(u[j-1]-2*u[j]+u[j+1])-150*(u[j+1]-u[j-1])+u[j]")
            .Roots(-2);
        var waves = Enumerable.Range(-20, 41).Select(k => Math.Tau * k / Cells)
            .Select(theta => new Complex(1 - (1800 * (1 - Math.Cos(theta))), -300 * Math.Sin(theta)));
        Assert.That(roots.IsComplete);
        AssertSame(roots, waves.Where(root => root.Real > -2), 1e-9);
    }

    [Test]
    public void An_unstable_oscillator_of_high_frequency_is_not_hidden_by_a_slow_field() => Assert.That(
        Equilibrium($"u0=0; u{Cells + 1}=0; u[1..{Cells}]'=1e4*(u[j-1]-2*u[j]+u[j+1]); x'=0.01*x-5000*y+u7; y'=5000*x+0.01*y")
            .UnstableCount, Is.EqualTo(2));

    // A mode with the damping d has λ + d + r e^(−λ) = 0. It turns unstable at r = ω/sin ω, where ω cot ω = −d.
    [Test]
    public void Many_unstable_modes_of_a_delayed_field_are_all_counted()
    {
        double Damping(int k) => 4 * 30 * Math.Pow(Math.Sin(k * Math.PI / 2 / Cells), 2);
        double Omega(double d) => MathNet.Numerics.RootFinding.Brent.FindRoot(w => (w / Math.Tan(w)) + d, 1.5, 3.14);
        double Threshold(double d) => Omega(d) / Math.Sin(Omega(d));
        var point = Equilibrium($"u0=u1; u{Cells + 1}=u{Cells}; u[1..{Cells}]'=30*(u[j-1]-2*u[j]+u[j+1])-2*delay(u[j],1)");
        int modes = Enumerable.Range(0, Cells).Count(k => Threshold(Damping(k)) < 2);
        Assert.That(modes, Is.GreaterThan(20));
        Assert.That(point.UnstableCount, Is.EqualTo(2 * modes));
    }

    // Each difference of two units grows at the rate 0.5. Their mean and the field have the roots of λ² + 2.5λ + 2.5.
    [Test]
    public void Identical_units_have_one_root_of_high_multiplicity() => Assert.That(
        Equilibrium($"x[1..{Cells}]'=0.5*x[j]-m; m'=4*sum(1,{Cells})of(shift(x1,i'-1))/{Cells}-3*m").UnstableCount,
        Is.EqualTo(Cells - 1));

    [Test]
    public void Uncoupled_units_list_their_one_root_as_often_as_there_are_units() => Assert.That(
        Equilibrium($"x[1..{Cells}]'=-2*x[j]").LeadingRoots.Select(root => root.Real),
        Is.EqualTo(Enumerable.Repeat(-2.0, Cells)).Within(1e-12));

    // Each mode has 1 = R (1 − e^(−λ))/λ for R = 0.41 + 0.6 cos θ: one real root, which is positive just if R > 1.
    [Test]
    public void A_chain_of_renewal_equations_has_a_growing_mode_for_each_ratio_above_1()
    {
        const int N = 160;
        var point = Equilibrium($"b0=0; b{N + 1}=0; b[1..{N}](t)=conv(uniform(0,1), 0.41*b[j]+0.3*(b[j-1]+b[j+1]))");
        int growing = Enumerable.Range(1, N).Count(k => 0.41 + (0.6 * Math.Cos(k * Math.PI / (N + 1))) > 1);
        Assert.That(point.UnstableCount, Is.EqualTo(growing).And.GreaterThan(3));
    }

    [Test]
    public void A_cancelled_search_says_that_the_roots_are_unknown()
    {
        var point = Equilibrium($"u0=0; u{Cells + 1}=0; u[1..{Cells}]'=u[j-1]-3*u[j]+u[j+1]");
        Assert.That(point.Roots(-1.01, new() { Cancellation = new(canceled: true) }).Warnings, Has.One.Contains("cancelled"));
    }

    private static void AssertSame(IEnumerable<Complex> found, IEnumerable<Complex> expected, double tolerance)
    {
        Assert.That(found.Count(), Is.EqualTo(expected.Count()));
        foreach (var root in expected)
            Assert.That(found.Min(other => (other - root).Magnitude), Is.LessThan(tolerance), $"{root}");
    }
}
