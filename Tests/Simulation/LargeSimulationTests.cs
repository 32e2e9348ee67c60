using System.Globalization;
using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

/// <summary>Simulations of many states, and with kernels of many breaks, against closed forms.</summary>
[Parallelizable(ParallelScope.Children)]
public class LargeSimulationTests
{
    private static string Table(double[] lags, double[] densities) => Kernel.Table(lags, densities).ToString();

    // The cosine mode of n cells with closed ends has the eigenvalue −d of the second difference. The memory term M of cos t
    // is a cos t + b sin t, so u′ = D (Δu + d u) + (a u − M)/b has the solution cos t times the mode.
    private static string Decay(int n) => $"4*{n}^2*sin(pi/2/{n})^2";

    [TestCase("delay(u[j], 1)", "cos(1)", "sin(1)")]
    [TestCase("conv(gamma(2, 0.5), u[j])", "0.48", "0.64")]
    [TestCase("conv(uniform(0, 1), u[j])", "sin(1)", "(1 - cos(1))")]
    [TestCase("delay(u[j], 1 + (u[j] - cos(t)*cos(pi*([j] - 0.5)/120))/10)", "cos(1)", "sin(1)")]
    public void A_cosine_mode_of_the_heat_equation_with_memory_keeps_its_shape(string memory, string a, string b)
    {
        const int N = 120;
        var trajectory = Complete($"u0 = u1; u{N + 1} = u{N}; u[1..{N}](0) = cos(t)*cos(pi*([j] - 0.5)/{N});"
            + $"u[1..{N}]' = ({N}^2*(u[j-1] - 2*u[j] + u[j+1]) + {Decay(N)}*u[j])/20 + ({a}*u[j] - {memory})/{b}", 3);
        foreach (int j in (int[])[1, 100, N])
            Assert.That(
                LargestError(trajectory, $"u{j}", t => Math.Cos(t) * Math.Cos(Math.PI * (j - 0.5) / N)), Is.LessThan(1e-7));
    }

    [Test]
    public void A_sine_mode_on_a_square_with_a_delay_keeps_its_shape()
    {
        var trajectory = Complete("u[0..0][1..19] = 0; u[20..20][1..19] = 0; u[1..19][0..0] = 0; u[1..19][20..20] = 0;"
            + "u[1..19][1..19](0) = cos(t)*sin(pi*[j]/20)*sin(pi*[k]/20); u[1..19][1..19]' = "
            + "400*(u[j-1][k] + u[j+1][k] + u[j][k-1] + u[j][k+1] - 4*u[j][k])"
            + $" + 2*{Decay(20)}*u[j][k] - delay(u[j][k], pi/2)", 7);
        Assert.That(LargestError(trajectory, "u5_10", t => Math.Cos(t) * Math.Sqrt(0.5)), Is.LessThan(1e-7));
    }

    // Each cell is x = 1 + x(t − 1)/2 + (its neighbour)/4, which is the same in all of them: 4/3, then 20/9.
    [Test]
    public void Many_renewal_equations_jump_together()
    {
        var trajectory = Complete("x0 = x2000; x[1..2000](t) = 1 + delay(x[j], 1)/2 + x[j-1]/4", 1.5);
        Assert.That(trajectory["x777"].At(0.5), Is.EqualTo(4.0 / 3).Within(1e-9));
        Assert.That(trajectory["x777"].At(1.5), Is.EqualTo(20.0 / 9).Within(1e-9));
    }

    // The uniform mode obeys y′ = 30 y, and starts far below the tolerance. Long steps would damp it.
    [Test]
    public void A_fast_mode_of_a_grid_grows_from_below_the_tolerance()
    {
        var trajectory = Complete("u0 = u1; u201 = u200; init u[1..200]=1e-30; init v=1; v' = -v;"
            + "u[1..200]' = 200^2*(u[j-1] - 2*u[j] + u[j+1]) + 30*u[j]", 2);
        Assert.That(trajectory["u50"].At(2), Is.EqualTo(1e-30 * Math.Exp(60)).Within(1e-4).Percent);
    }

    [Test]
    public void The_field_of_values_bounds_every_growing_eigenvalue([Range(1, 5)] int seed)
    {
        const int N = 8;
        var random = new Random(seed);
        double[] a = Vectors.Tabulate(N * N, _ => random.Next(3) == 0 ? 0 : 4 * random.NextDouble() - 2);
        var model = Model.Define("linear", m =>
        {
            Expr[] x = [.. Enumerable.Range(0, N).Select(i => m.State($"x{i}"))];
            for (int i = 0; i < N; i++)
                m.Rate(x[i], Enumerable.Range(0, N).Aggregate((Expr)0, (sum, j) => sum + a[i + N * j] * x[j]));
        });
        var equations = model.Equations;
        var step = new TimeStep(equations, new(equations.Locked, []), new(equations, new(equations, []), new(1e-9)));
        var jacobian = new StepJacobian(step);
        var frozen = new FrozenEquations(step, jacobian);
        jacobian.Evaluate();
        frozen.Freeze(0, new bool[N], sameShare: 0);
        var growing = LinearAlgebra.Managed.Eigenvalues([.. a], N).Where(root => root.Real > 0).Select(root => root.Magnitude);
        Assert.That(new SymmetricCeiling(frozen).Ceiling([]), Is.InRange(growing.Append(0).Max(), 4.0 * N));
    }

    [Test]
    public void A_large_run_may_store_two_gigabytes_and_a_small_one_a_million_steps()
    {
        static Integrator Start(int n) => new(Parse($"x[1..{n}]' = -delay(x[j], 1)"), 1, new(1e-9), LinearAlgebra.Managed);

        // A step keeps x, z and the delayed input at eight nodes.
        Assert.That(Start(4000).StorableSteps, Is.EqualTo(2e9 / (4000 * 3 * 64)).Within(1).Percent);
        Assert.That(Start(1).StorableSteps, Is.EqualTo(1_000_000));
    }

    // Against cos(t − s) a table is integrated exactly by parts, row by row.
    [TestCase(30, "")]
    [TestCase(3000, "")]
    [TestCase(200, "shifted")]
    public void A_rough_table_of_any_length_keeps_the_cosine_that_it_was_built_for(int rows, string wrapper)
    {
        var random = new Random(rows);
        double[] s = Vectors.Tabulate(rows, i => 0.2 + 3 * (i + 0.8 * random.NextDouble()) / rows);
        double[] k = Array.ConvertAll(s, lag => Math.Exp(-lag) * random.NextDouble());
        Complex Wave(int i) => Complex.Exp(new(0, -s[i]));
        var transform = Complex.ImaginaryOne * (k[^1] * Wave(rows - 1) - k[0] * Wave(0));
        for (int i = 1; i < rows; i++)
            transform += (k[i] - k[i - 1]) / (s[i] - s[i - 1]) * (Wave(i) - Wave(i - 1));
        string table = Table(s, k);
        var (kernel, time) = wrapper == "" ? (table, "t") : ($"shifted({table}, 0.5)", "t - 0.5");

        var trajectory = Complete(string.Create(CultureInfo.InvariantCulture, $"x(0) = cos(t); x' = cos(t) - x - sin(t)"
            + $" - conv({kernel}, x) + {transform.Real:R}*cos({time}) - {transform.Imaginary:R}*sin({time})"), 12);
        Assert.That(LargestError(trajectory, "x", Math.Cos), Is.LessThan(1e-8));
    }

    [Test]
    public void The_rows_of_a_smooth_table_cost_no_steps()
    {
        double[] lags = Vectors.Tabulate(300, i => i / 50.0), densities = Array.ConvertAll(lags, s => s * Math.Exp(-2 * s));
        int Steps(string kernel) => Complete($"init x=0.9; x' = 2*x*(1 - 4*conv({kernel}, x))", 30).Times.Count;
        Assert.That(Steps(Table(lags, densities)), Is.LessThan(2 * Steps("density(s*exp(-2*s), 0, 6)")));
    }

    [Test]
    public void A_polynomial_lies_within_its_hull_and_has_the_slope_of_its_formula()
    {
        static double Value(double theta) => Math.Pow(theta - 0.3, 7) - theta * theta + theta;
        double[] values = Array.ConvertAll(Radau.Theta, Value);
        var (low, high) = Radau.Hull(values);
        for (double theta = 0; theta <= 1; theta += 1.0 / 16)
        {
            Assert.That(Radau.Interpolate(values, theta), Is.EqualTo(Value(theta)).Within(1e-14).And.InRange(low - 1e-14, high));
            Assert.That(Radau.Slope(values, theta), Is.EqualTo(7 * Math.Pow(theta - 0.3, 6) - 2 * theta + 1).Within(1e-12));
        }
        Assert.That(high - low, Is.LessThan(0.4));
    }

    [Test]
    public void The_short_search_of_a_large_model_finds_the_capacity_and_says_that_it_is_short()
    {
        var model = Parse("par r=0.5; u0 = u1; u301 = u300; init u[1..300]=0.01;"
            + "u[1..300]' = 300^2*(u[j-1] - 2*u[j] + u[j+1]) + r*u[j]*(1 - delay(u[j], 1))");
        var diagram = model.Diagram("r", 0.4, 0.6, new() { At = [new("r", 0.5)] });
        Assert.That(diagram.SpecialPoints.Select(point => point.Solution.Max["u7"]), Is.EquivalentTo([0.0, 1]).Using<double>(
            (a, b) => Math.Abs(a - b) < 1e-8));
        Assert.That(diagram.Notes, Has.One.Contains("300 unknowns"));
    }
}
