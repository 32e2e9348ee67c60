namespace ContinuationKit.Tests;

/// <summary>Memory on a grid, and the linear systems that it makes.</summary>
public class MemoryTests
{
    private const double Period = 3;

    private static readonly MeshGrid Uneven =
        new(Vectors.Tabulate(25, l => l / 24.0 + 0.1 * double.SinPi(l / 12.0)));

    [TestCase("x' = -x*delay(x, 0.01)", TestName = "{m}(a lag within an interval)")]
    [TestCase("x' = -3*x*delay(x, 7.3)", TestName = "{m}(a lag of several periods)")]
    [TestCase("x' = 60*x - delay(x, 0.4)^2", TestName = "{m}(growth by e^180)")]
    [TestCase("x' = y - delay(x, 1 + y/4)\ny' = -x*conv(gamma(3, 0.2), x*y)", TestName = "{m}(a moving lag and a filter)")]
    [TestCase("x(t) = conv(uniform(0, 2), x*y)\ny' = x - y*delay(y, 1)", TestName = "{m}(renewal)")]
    [TestCase("x(t) = x + y - delay(x, 1)/2\ny(t) = y + x + delay(y, 0.3)/2", TestName = "{m}(rows that need pivoting)")]
    [TestCase("x' = -x*conv(density((1 + s)^-5, 0, inf), x)", TestName = "{m}(a heavy tail)")]
    public void Shooting_solves_the_collocation_equations(string text)
    {
        var at = Sample(text, Uneven);
        var variation = new Variation(at, Vectors.Tabulate(at.Equations.Size, i => 1.0 + i));
        int size = at.X.Length;
        double[] Patternless(int length, int member) => Vectors.Tabulate(length, i => Vectors.Patternless(i, member));
        double[][] columns = [Patternless(size, 1), Patternless(size, 2)];
        double[][] rows = [Patternless(size + 2, 3), Patternless(size + 2, 4)];

        var solver = ShootingSolver.Factor(new(variation, new(LinearAlgebra.Managed)), columns, rows);
        foreach (var (b, tolerance) in new[] { (Patternless(size + 2, 5), 1e-5), (Vectors.Basis(size + 2, size + 1), 1e-8) })
        {
            double[] v = [.. b];
            solver.Solve(v);
            double[] product = [.. Product(variation, v), .. rows.Select(row => Blas.Dot(row, v))];
            for (int s = 0; s < columns.Length; s++)
                Blas.Axpy(v[size + s], columns[s], product);
            Assert.That(product, Is.EqualTo(b).Within(tolerance));
        }
    }

    [Test]
    public void The_least_residual_solves_a_cyclic_shift_though_it_gains_nothing_until_the_last_step()
    {
        double[] b = Vectors.Basis(9, 0);
        new MinimalResidual(9, (x, image) => ((double[])[x[^1], .. x[..^1]]).CopyTo(image, 0)).Solve(b, 1e-13);
        Assert.That(b, Is.EqualTo(Vectors.Basis(9, 8)).Within(1e-14));
    }

    [Test]
    public void The_distant_past_of_a_harmonic_is_that_of_the_transform(
        [Values("density((1 + s)^-4, 0, inf)", "density(s^-4, 4.4, inf)", "gamma(1.5, 8)", "uniform(2, 40)")] string kernel,
        [Values] bool uniform)
    {
        var at = Sample($"x' = -conv({kernel}, x)", uniform ? MeshGrid.Uniform(24) : Uneven);
        var exact = at.Measures[0];
        double Memory(double s) => exact.Transform(0).Real
            + (exact.Transform(new(0, 2 * Math.PI / Period)) * Complex.FromPolarCoordinates(0.5, 2 * Math.PI * s)).Real;
        Assert.That(at.Z, Is.EqualTo(Array.ConvertAll(at.Grid.Points, Memory)).Within(2e-9 * exact.Transform(0).Real));
    }

    [Test]
    public void A_memory_term_has_the_same_slope_on_both_grids([Values("delay(x, a^2)", "conv(gamma(3, a/4), x)")] string memory)
    {
        double[] Slope(OrbitGrid grid)
        {
            double[] slope = new double[grid.Count], values = new double[Uneven.Count];
            grid.MemorySlope(Sample($"par a=1.2\nx' = -{memory}", grid), 0, 0.7, 0, 0.4, slope);
            grid.Fit(slope, continuous: false).At(Uneven.Points, values);
            return values;
        }

        Assert.That(Slope(MeshGrid.Uniform(48)), Is.EqualTo(Slope(new FourierGrid(4))).Within(1e-8));
    }

    [Test]
    public void Harmonics_are_the_sums_of_their_definition([Values(1, 7, 8, 45)] int harmonics)
    {
        var grid = new FourierGrid(harmonics);
        double[] x = Vectors.Tabulate(grid.Count, k => Vectors.Patternless(k, 0)), back = new double[grid.Count];
        var c = grid.Analyse(x);
        for (int j = 0; j <= harmonics; j++)
        {
            var terms = x.Select((value, k) => value * Complex.FromPolarCoordinates(1, -2 * Math.PI * j * k / x.Length));
            Assert.That((c[j] - terms.Aggregate(Complex.Add) / x.Length).Magnitude, Is.LessThan(1e-14));
        }
        grid.Synthesise(c, back);
        Assert.That(back, Is.EqualTo(x).Within(1e-14));
    }

    [Test]
    public void A_lag_of_many_periods_has_all_its_unstable_multipliers([Values(20, 47)] double lag)
    {
        // u′ = −u/2 − u(t − τ) gains a pair of unstable roots whenever ωτ passes 2π/3 + 2πk, for ω = √3/2.
        var orbit = ExactOrbits.Circle($"u' = -u/2 - delay(u, {lag})").With("p", 1).FindOrbit(
            Vectors.Tabulate(33, k => Math.PI * k / 16),
            MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(
                33, 3, (k, i) => i == 0 ? double.CosPi(k / 16.0) : i == 1 ? double.SinPi(k / 16.0) : 0));
        Assert.That(orbit.Unstable, Is.EqualTo(2 * Math.Ceiling((Math.Sqrt(3) / 2 * lag - 2 * Math.PI / 3) / (2 * Math.PI))));

        // Each multiplier is e^(2πλ), which gives λ up to a multiple of i.
        double Miss(Complex root) => (root + 0.5 + Complex.Exp(-root * lag)).Magnitude;
        foreach (var mu in orbit.Multipliers.Where(mu => mu.Magnitude > 1))
            Assert.That(Enumerable.Range(-1, 3).Min(k => Miss(Complex.Log(mu) / (2 * Math.PI) + new Complex(0, k))),
                Is.LessThan(1e-6));
    }

    // Unknown i is 1 + cos(2πs + i)/2.
    private static OrbitSample Sample(string text, OrbitGrid grid)
    {
        var model = Model.Parse(text);
        double[] x = Vectors.Tabulate(
            model.Equations.Size * grid.Count, e => 1 + Math.Cos(2 * Math.PI * grid.Points[e % grid.Count] + e / grid.Count) / 2);
        return new(model, grid, x, Period);
    }

    // M dv/ds − A v − B W C v, term by term.
    private static double[] Product(Variation variation, double[] v)
    {
        var (at, grid) = (variation.At, variation.At.Grid);
        double[] product = new double[at.X.Length], inputs = new double[at.G.Length], memory = new double[at.Z.Length];
        foreach (var (row, column, c) in variation.C)
            OrbitSample.AddProduct(c, grid.Part(v, column), grid.Part(inputs, row));
        for (int k = 0; k < at.Operators.Length; k++)
            at.Operators[k].Apply(grid.Part(inputs, at.Equations.Memory[k].Input), grid.Part(memory, k));
        for (int i = 0; i < at.Equations.Size; i++)
            if (at.Equations.Unknowns[i].IsDifferential)
                grid.Differentiate(grid.Part(v, i), continuous: true, grid.Part(product, i));
        foreach (var (row, column, a) in variation.A)
            OrbitSample.AddProduct(Vectors.Times(-1, a), grid.Part(v, column), grid.Part(product, row));
        foreach (var (row, column, b) in variation.B)
            OrbitSample.AddProduct(Vectors.Times(-1, b), grid.Part(memory, column), grid.Part(product, row));
        return product;
    }
}
