using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

public class RootTests
{
    [TestCase(1, -3)]
    [TestCase(2, -4.5)]
    [TestCase(200, -1)]
    public void Hutchinsons_roots_are_the_branches_of_Lamberts_W(double r, double rightOf)
    {
        var expected = Enumerable.Range(0, 200).Select(k => LambertW(-r, k)).Where(w => w.Real > rightOf).ToList();
        var roots = Equilibrium(Invariant($"par r={r}; init x=1; x'=r*x*(1-delay(x,1))")).Roots(rightOf);
        Assert.That(roots.IsComplete);
        AssertSame(roots, expected.SelectMany(w => new[] { w, Complex.Conjugate(w) }), 1e-11);
    }

    // λ + 1 + 2e^(−λτ) has gained a pair at each τ = (2π/3 + 2πn)/√3.
    [Test]
    public void A_long_delay_has_an_unstable_pair_for_each_switch_passed() => Assert.That(
        Equilibrium("x'=-x-2*delay(x,500)").Unstable,
            Is.EqualTo(2 * (int)Math.Ceiling(((500 * Math.Sqrt(3)) - (Math.Tau / 3)) / Math.Tau)));

    [Test]
    public void An_Erlang_kernel_has_the_roots_of_its_chain_right_of_the_abscissa() => ForSeeds(100, random =>
    {
        int stages = random.Next(1, 9);
        double scale = random.Between(0.1, 2), a = random.Between(-3, 1), b = random.Between(-20, 20), c = random.Between(-3, 3);
        string common = Invariant($"par a={a}, b={b}, c={c}, h={scale}; y'=c*x-0.3*y; x'=a*x-y+b*");
        var chain = Equilibrium(Invariant($"{common}u{stages}; u0=x; u[1..{stages}]'=(u[j-1]-u[j])/h"));
        var roots = Equilibrium(Invariant($"{common}conv(gamma({stages}, h), x)")).Roots(-0.99 / scale);
        Assert.That(roots.IsComplete);
        AssertSame(roots, chain.LeadingRoots.Where(root => root.Real > -0.99 / scale), 1e-8);
    });

    // The count comes from the phase of det Δ on a fine grid of a line, where it starts at 0 or π and ends as that of λⁿ.
    [Test]
    public void The_roots_found_are_the_roots_counted() => ForSeeds(40, random =>
    {
        int n = random.Next(1, 4);
        string Memory() => random.Next(4) switch
        {
            0 => Invariant($"conv(gamma({random.Between(0.5, 6)}, {random.Between(0.1, 1)}), x{random.Next(n)})"),
            1 => Invariant($"conv(uniform({random.Between(0, 1)}, {random.Between(1, 4)}), x{random.Next(n)})"),
            _ => Invariant($"delay(x{random.Next(n)}, {random.Between(0, 4)})"),
        };
        string Term(string factor) => Invariant($"+({random.Between(-3, 3)})*{factor}");
        var equilibrium = Equilibrium(string.Join(';', Enumerable.Range(0, n).Select(i =>
            $"x{i}'=-x{i}{Term($"x{random.Next(n)}")}{Term(Memory())}{Term(Memory())}")));
        ComplexLu Factors(Complex lambda) => new(LinearAlgebra.Managed, equilibrium.Matrix.At(lambda).Dense(n), n);

        var roots = equilibrium.Roots(-0.4);
        double line = Enumerable.Range(0, 20).Select(i => -0.01 * i).MaxBy(x =>
            roots.Select(root => Math.Abs(root.Real - x)).Append(1).Min());
        double phase = 0, last = Factors(line).LogDeterminant.Imaginary;
        for (double omega = 0; omega < 1e4; omega += omega < 30 ? 0.01 : 0.01 * omega)
        {
            double next = Factors(new(line, omega)).LogDeterminant.Imaginary;
            (phase, last) = (phase + Math.IEEERemainder(next - last, Math.Tau), next);
        }
        Assert.That(roots.IsComplete);
        Assert.That(roots.Count(root => root.Real > line), Is.EqualTo((n / 2.0) - (phase / Math.PI)).Within(0.05));
        foreach (var root in roots)
            Assert.That((Factors(root).LogDeterminant - Factors(root + 1e-4).LogDeterminant).Real, Is.LessThan(Math.Log(1e-6)));
    });

    // Along a line beside a chain of roots det Δ is periodic, and a step of one period must not pass for a smooth one.
    [Test]
    public void The_count_is_not_aliased_by_a_chain_of_roots()
    {
        var matrix = Equilibrium("x(t)=0.5*delay(x,1)").Matrix;
        var function = new DeflatedDeterminant(new(matrix, [1], LinearAlgebra.Managed), 1);
        Assert.That(new ContourCount(function, new(-0.1, 1, 0, 20), 3 * Math.Tau, 1e8).Count, Is.Zero);
        Assert.That(new ContourCount(function, new(-1.3, 1, 0, 20), 3 * Math.Tau, 1e8).Count, Is.EqualTo(7));
    }

    [Test]
    public void Identical_units_repeat_each_root()
    {
        var w = LambertW(-0.5 * Math.E, 0) - 1;
        var roots = Equilibrium("x[1..20]'=-x[j]-0.5*delay(x[j],1)").Roots(-2);
        AssertSame(roots, [.. Enumerable.Repeat(w, 20), .. Enumerable.Repeat(Complex.Conjugate(w), 20)], 1e-10);
    }

    // With every unit fed by the mean of all, one mode has the gain −2, and the others only decay.
    [Test]
    public void A_dense_network_has_the_roots_of_its_modes()
    {
        string mean = string.Join('+', Enumerable.Range(1, 16).Select(i => $"x{i}"));
        var w = LambertW(-2 * Math.E, 0) - 1;
        var roots = Equilibrium($"m=({mean})/16; x[1..16]'=-x[j]-2*delay(m,1)").Roots(-1.2);
        AssertSame(roots, [w, Complex.Conjugate(w), .. Enumerable.Repeat(-Complex.One, 15)], 1e-10);
    }

    [Test]
    public void Lamberts_branch_point_is_a_double_root() =>
        AssertSame(Equilibrium("x'=-exp(-1)*delay(x,1)").Roots(-2), [-1, -1], 1e-7);

    [Test]
    public void A_defective_triple_root_comes_with_a_warning()
    {
        var roots = Equilibrium("x'=y; y'=z; z'=-x-3*y-3*z+1e-30*delay(x,1)").Roots(-2);
        AssertSame(roots, [-1, -1, -1], 1e-4);
        Assert.That(roots.Warnings, Has.Some.Contains("rounding"));
    }

    [Test]
    public void Nothing_left_of_the_abscissa_is_a_root() =>
        AssertSame(Equilibrium("x'=-2*x+conv(exponential(1),x)").Roots(-10), [(Math.Sqrt(5) - 3) / 2], 1e-12);

    // Times λ + d the equation would have the root −d, which the model has not.
    [Test]
    public void A_cancelled_pole_is_no_root() =>
        Assert.That(Equilibrium("x'=-x-conv(density(exp(-0.5*s),0,1),x)").Roots(-2).Select(root => (root + 0.5).Magnitude),
            Has.All.GreaterThan(0.5));

    [Test]
    public void A_renewal_equation_has_its_Malthusian_root() =>
        Assert.That(Equilibrium("x(t)=4*conv(gamma(2,1),x)").LeadingRoots[0].Real, Is.EqualTo(1).Within(1e-12));

    [Test]
    public void An_algebraic_row_without_memory_is_eliminated() =>
        AssertSame(Equilibrium("y(t)=x+0.5*y; x'=-y").LeadingRoots, [-2], 1e-14);

    [Test]
    public void A_tiny_lag_leaves_the_root_of_the_ODE() =>
        AssertSame(Equilibrium("x'=-delay(x,1e-7)").Roots(-10), [-1 - 1e-7], 1e-12);

    [Test]
    public void A_stiff_delay_equation_has_a_complete_list()
    {
        var equilibrium = Equilibrium("x'=-1e6*x+5e5*delay(x,1)");
        Assert.That(equilibrium is { IsStable: true, IsStabilityResolved: true });
        Assert.That(equilibrium.LeadingRoots[0].Real, Is.EqualTo(-Math.Log(2)).Within(1e-5));
    }

    [Test]
    public void Too_many_unstable_roots_are_a_doubt_and_not_stability() =>
        Assert.That(Equilibrium("x'=-x-1e6*delay(x,1)") is { IsStable: false, IsStabilityResolved: false });

    [TestCase("x'=-x+2*pos(x)", true)]
    [TestCase("x'=-x+2*delay(pos(x),1)", true)]
    [TestCase("x'=-x+x*pos(x)", false)]
    public void An_equilibrium_on_a_kink_says_so(string text, bool isKink) =>
        Assert.That(Equilibrium(text).Warnings.Any(warning => warning.Contains("kink")), Is.EqualTo(isKink));

    [Test]
    public void A_neutral_equation_says_that_it_is_not_certified()
    {
        var roots = Equilibrium("y(t)=x+1.2*delay(y,1); x'=-y").Roots(0);
        Assert.That(roots.IsComplete, Is.False);
        Assert.That(roots.Warnings, Has.Some.Contains("neutral"));
    }

    [Test]
    public void A_heavy_tail_is_noted() =>
        Assert.That(Equilibrium("x'=-conv(lognormal(0,0.4),x)").Warnings, Has.Some.Contains("heavy tail"));

    [Test]
    public void A_listed_point_has_at_least_four_roots() =>
        Assert.That(Equilibrium("x'=-0.1*delay(x,0.01)").LeadingRoots, Has.Count.GreaterThanOrEqualTo(4));

    [Test]
    public void Null_vectors_are_normalised_by_the_slope()
    {
        var equilibrium = Equilibrium("x'=-x+2e9*delay(y,1); y'=-y-1.5e-9*conv(gamma(2.5,0.3),x)");
        var (root, matrix) = (equilibrium.LeadingRoots[0], equilibrium.Matrix);
        var (q, p) = matrix.NullVectors(root, LinearAlgebra.Managed);
        Complex[] delta = matrix.At(root).Dense(matrix.Size), slope = matrix.Slope(root).Dense(matrix.Size);
        Complex product = (p[0] * ((slope[0] * q[0]) + (slope[2] * q[1]))) + (p[1] * ((slope[1] * q[0]) + (slope[3] * q[1])));
        Assert.That(((delta[1] * q[0] / (delta[3] * q[1])) + 1).Magnitude, Is.LessThan(1e-12));
        Assert.That(((p[0] * delta[2] / (p[1] * delta[3])) + 1).Magnitude, Is.LessThan(1e-12));
        Assert.That((product - 1).Magnitude, Is.LessThan(1e-12));
    }

    // The k-th solution of w e^w = z in the upper half plane, for z below −1/e, by Newton's method on w + log w.
    private static Complex LambertW(double z, int k)
    {
        Complex target = new(Math.Log(-z), Math.PI + (Math.Tau * k)), w = target - Complex.Log(target);
        for (int i = 0; i < 50; i++)
            w -= (w + Complex.Log(w) - target) / (1 + (1 / w));
        return w;
    }

    private static void AssertSame(IEnumerable<Complex> found, IEnumerable<Complex> expected, double tolerance)
    {
        var left = found.ToList();
        Assert.That(left.Select(root => root.Real), Is.Ordered.Descending);
        foreach (var root in expected)
        {
            Assert.That(left, Is.Not.Empty, $"{root} is missing");
            var nearest = left.MinBy(other => (other - root).Magnitude);
            Assert.That((nearest - root).Magnitude, Is.LessThan(tolerance * (1 + root.Magnitude)), $"{root} is missing");
            left.Remove(nearest);
        }
        Assert.That(left, Is.Empty);
    }
}
