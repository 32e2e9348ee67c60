using CsCheck;

namespace ContinuationKit.Tests;

public class CollocationTests
{
    private static readonly TestCaseData[] Kinds =
    [
        new("par r=1.5\ninit x=1, y=1.5\nx' = 1 - (r + 1)*x + x^2*y\ny' = r*x - x^2*y", 1.5, 2.4) { TestName = "{m}(ordinary)" },
        new("par r=1\ninit x=1\nx' = r*x*(1 - delay(x, 1))", 1.0, 1.9) { TestName = "{m}(lag)" },
        new("par r=1\ninit x=1\nx' = r*x*(1 - conv(gamma(3, 1/3), x))", 1.0, 3.0) { TestName = "{m}(Erlang)" },
        new("par r=1\ninit x=1\nx' = r*x*(1 - conv(gamma(4.5, 0.2), x))", 1.0, 2.7) { TestName = "{m}(gamma)" },
        new("par r=1\ninit x=1\nx' = r*x*(1 - conv(uniform(0.5, 1.5), x))", 1.0, 2.0) { TestName = "{m}(uniform)" },
        new("par r=2\ninit x=0.5\nx(t) = r*conv(uniform(1, 3), x*(1 - x))", 2.0, 4.0) { TestName = "{m}(renewal)" },
        new("par r=1\nu' = -r*delay(u, 1 + u/2) - u^3", 1.0, 1.7) { TestName = "{m}(moving lag)" },
        new("par r=0\nforcing 3\nx' = -x - x^3 + 0.5*delay(x, 1) + r*cos(2*pi*t/3)", 0.0, 1.0) { TestName = "{m}(forced)" },
        new("par r=30\npopulation n\ninit n=3\nW = total(n, 4*age^2*exp(-2*age))\n" +
            "death(n) = 1\nbirths(n) = r*(1 - W)*W\naux size = total(n, 1)",
            30.0, 34.0) { TestName = "{m}(population)" },
    ];

    [TestCaseSource(nameof(Kinds))]
    public void Both_methods_give_the_same_smooth_orbit(string text, double from, double to)
    {
        Orbit By(OrbitMethod method) => Model.Parse(text).Orbits("r", from, to, new() { Method = method }).At("r", to).Single();

        var (fourier, mesh) = (By(OrbitMethod.Fourier), By(OrbitMethod.Mesh));
        using (Assert.EnterMultipleScope())
        {
            Assert.That((fourier.Method, mesh.Method), Is.EqualTo((OrbitMethod.Fourier, OrbitMethod.Mesh)));
            Assert.That(mesh.Period, Is.EqualTo(fourier.Period).Within(1e-5).Percent);
            foreach (string name in mesh.Model.Variables)
                Assert.That(
                    new[] { mesh[name].Min, mesh[name].Max, mesh[name].Mean },
                    Is.EqualTo(new[] { fourier[name].Min, fourier[name].Max, fourier[name].Mean })
                        .Within(1e-7 * Math.Max(1, fourier[name].Max)));
            Assert.That((mesh.Multipliers[0] - fourier.Multipliers[0]).Magnitude, Is.LessThan(1e-6));
        }
    }

    [Test]
    public void The_mesh_method_has_order_nine_everywhere_and_about_fifteen_in_the_period()
    {
        const double A = 1.2;
        double period = 2 * Math.PI / Math.Sqrt(A * A - 1);
        (double Profile, double Period) Errors(int intervals)
        {
            // tan(θ/2) = √((a − 1)/(a + 1)) tan(πs).
            double Angle(double s) =>
                2 * Math.Atan2(Math.Sqrt(A - 1) * Math.Sin(Math.PI * s), Math.Sqrt(A + 1) * Math.Cos(Math.PI * s));
            var guess = OrbitGuess.Of(
                ExactOrbits.Uneven.With("a", A), MeshGrid.Uniform(intervals), period, [1, 1],
                (i, s) => i == 0 ? Math.Cos(Angle(s)) : Math.Sin(Angle(s)));
            var curve = OrbitProblem.Near(guess, [], new() { Tolerance = 1e-13 });
            var orbit = (Orbit)curve.Describe(Corrector.Newton(curve, curve.Pack(guess), [], 1)?.U, null);
            var radii = Enumerable.Range(0, 2000).Select(k => orbit.At(k * period / 2000))
                .Select(at => double.Hypot(at["x"], at["y"]));
            return (radii.Max(radius => Math.Abs(radius - 1)), Math.Abs(orbit.Period - period));
        }

        using (Assert.EnterMultipleScope())
        {
            Assert.That(Math.Log2(Errors(24).Profile / Errors(48).Profile), Is.EqualTo(9).Within(0.8));
            Assert.That(Math.Log2(Errors(8).Period / Errors(16).Period), Is.GreaterThan(11));
        }
    }

    [Test]
    public void The_cyclic_solver_leaves_no_residual_however_its_blocks_grow() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 4], Gen.Int[0, 3], Gen.Int).ForAll((length, size, border, seed) =>
        {
            var random = new Random(seed);
            double[] Random(int count, double scale = 1) =>
                [.. Enumerable.Range(0, count).Select(_ => scale * (random.NextDouble() - 0.5))];
            var blocks = Enumerable.Range(0, length).Select(_ => Random(size * size, 30)).ToArray();
            var system = new CyclicSystem(length, size, border, l => blocks[l]);
            Random(border * border).CopyTo(system.Corner, 0);
            for (int l = 0; l < length; l++)
            {
                Random(size * border).CopyTo(system.Columns(l));
                for (int s = 0; s < border; s++)
                    Random(size).CopyTo(system.Row(l, s));
            }
            double[] residual = Random(length * size + border), v = [.. residual];
            CyclicQr.Factor(system, new(LinearAlgebra.Managed)).Solve(v);

            for (int l = 0, end = length * size; l < length; l++)
            {
                var before = v.AsSpan((l + length - 1) % length * size, size);
                Blas.Axpy(-1, v.AsSpan(l * size, size), residual.AsSpan(l * size, size));
                for (int j = 0; j < size; j++)
                    Blas.Axpy(before[j], blocks[l].AsSpan(j * size, size), residual.AsSpan(l * size, size));
                for (int s = 0; s < border; s++)
                {
                    Blas.Axpy(-v[end + s], system.Columns(l).Slice(s * size, size), residual.AsSpan(l * size, size));
                    Blas.Axpy(l == 0 ? -v[end + s] : 0, system.Corner.AsSpan(s * border, border), residual.AsSpan(end));
                    residual[end + s] -= Blas.Dot(system.Row(l, s), before);
                }
            }
            Assert.That(Vectors.MaxNorm(residual), Is.LessThan(1e-12 * (1 + Vectors.MaxNorm(v))));
        }, draws: 100);

    [Test]
    public void A_population_that_crashes_to_1e_minus_50_keeps_its_mean_of_one()
    {
        // (ln x)′ = r (1 − x(t − 1)) has mean 0.
        var branch = Catalog.BuiltIn["hutchinson"].Orbits("r", 1, 5);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.Range));
            Assert.That(branch.Points[^1].Min[0], Is.InRange(1e-70, 1e-50));
            Assert.That(branch.Points.Select(orbit => orbit.Mean[0]), Is.All.EqualTo(1).Within(1e-7));
        }
    }

    [Test]
    public void The_response_to_a_square_wave_peaks_at_the_hyperbolic_tangent()
    {
        var orbit = Model.Parse("par a=0\nforcing 2*pi\nx' = -x + a*sign(sin(t - 1))").Orbits("a", 0, 2).Points[^1];
        using (Assert.EnterMultipleScope())
        {
            Assert.That(orbit["x"].Max, Is.EqualTo(2 * Math.Tanh(Math.PI / 2)).Within(1e-7));
            Assert.That(orbit.Multipliers[0].Real, Is.EqualTo(Math.Exp(-2 * Math.PI)).Within(1e-8));
        }
    }

    [Test]
    public void Aux_quantities_have_true_extremes_and_means_across_their_own_kinks()
    {
        var orbit = ExactOrbits.Circle("aux a = abs(x)\naux b = heav(x - 0.5)\naux c = conv(exponential(1), x)")
            .Orbits("p", -0.5, 1).Points[^1];
        Assert.That(
            new[] { orbit["a"].Min, orbit["a"].Mean, orbit["b"].Mean, orbit["c"].Max },
            Is.EqualTo(new[] { 0, 2 / Math.PI, 1.0 / 3, Math.Sqrt(0.5) }).Within(1e-7));
    }

    [TestCase(1e-9, 1e6)]
    [TestCase(1e8, 1e-5)]
    public void Units_change_nothing(double size, double time)
    {
        Orbit Last(double k, double tau) => Model.Define("Nicholson", m =>
        {
            var (x, p) = (m.State("x", 2 * k), m.Parameter("p", 8));
            m.Rate(x, (p * Terms.Delay(x * Terms.Exp(-x / k), 3 * tau) - x) / tau);
        }).Orbits("p", 8, 16).Points[^1];

        var (plain, scaled) = (Last(1, 1), Last(size, time));
        Assert.That(
            new[] { scaled.Period / time, scaled["x"].Min / size, scaled.Multipliers[0].Real },
            Is.EqualTo(new[] { plain.Period, plain["x"].Min, plain.Multipliers[0].Real }).Within(5e-7));
    }
}
