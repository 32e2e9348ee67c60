namespace ContinuationKit.Tests;

public class CubicCoefficientTests
{
    // In a frame that makes half a turn in each period, z′ = (p + q w − z²) z, and w is fed by s = z².
    private const string Band = """
        par p=-0.2, q=0.5
        forcing 2*pi
        init u=1
        a = u - cos(t)
        along = ((1 + cos(t))*a + sin(t)*v)/2
        along2 = (sin(t)*a + (1 - cos(t))*v)/2
        s = along^2 + along2^2
        g = 1 + p + q*w - s
        u' = -sin(t) - v/2 + g*along - a
        v' = a/2 + g*along2 - v

        """;

    // Rinzel's burster, with some memory of w.
    private const string Burster = """
        par p=-1.1
        init v=-1, w=-0.4, y=0
        v' = v - v^3/3 - w + y + 0.3125
        y' = 0.0001*(p - v - y)
        w' = 0.08*(0.7 + v - 0.8*
        """;

    private const string MackeyGlass = "par p=0.3\ninit x=1\nf(u) = 2*u/(1 + u^10)\nx' = -x + ";

    private static T First<T>(string model, double from, double to) where T : OrbitPoint => Model.Parse(model)
        .Diagram(new("p", from, to), new() { Doublings = 0, Connected = true }).SpecialPoints.OfType<T>().First();

    private static double Cubic(OrbitPoint point) => point.Solution.Coefficients["cubic"];

    // v′ = βv + cv³ gives the doubled orbit the multiplier e^(2cv²·2T), where v is the size of its alternating part.
    private static double FromDoubledOrbit(PeriodDoublingPoint point)
    {
        const int Samples = 500;
        var twice = point.ContinueDoubled(point.Ranges[0], new() { MaxPoints = 2, Tolerance = 1e-8 }).Points[1];
        double square = 0;
        for (int j = 0; j < Samples; j++)
        {
            double time = twice.Period * j / Samples;
            square += twice.At(time).Zip(twice.At(time + twice.Period / 2), (a, b) => Math.Pow((a.Value - b.Value) / 2, 2)).Sum();
        }
        return Math.Log(twice.Multipliers.MinBy(mu => (mu - 1).Magnitude).Real) / (2 * square / Samples * twice.Period);
    }

    [TestCase("par p=0\ninit z=0.05\nx' = -y - z\ny' = x + p*y\nz' = 0.2 + z*(x - 4)", 0, 0.2, TestName = "Rossler")]
    [TestCase(MackeyGlass + "f(delay(x, p))", 0.3, 1.5, TestName = "A lag")]
    [TestCase(MackeyGlass + "f(delay(x, p + 0.2*sin(delay(x, 0.3*x))))", 0.2, 1.6, TestName = "Nested lags that move")]
    [TestCase(MackeyGlass + "f(delay(x, p)) + 0.2*(conv(gamma(2, 0.3), x^2) - x^2)", 0.3, 2, TestName = "A filter")]
    [TestCase(MackeyGlass + "f(delay(x, p)) + 0.1*(conv(gamma(1.5, 3), x^2) - 1)*x/2", 0.3, 2, TestName = "A long tail")]
    [TestCase("par p=2\ninit x=0.5\nx(t) = p/2*conv(density(1, 1, 3), x*(1 - x))", 2, 4.4, TestName = "A renewal equation")]
    [TestCase("par p=2\nforcing 2*pi/p\nx' = y\ny' = -0.1*y - x - 3*max(x - 0.2, 0) + cos(p*t)", 2, 2.2, TestName = "A kink")]
    [TestCase("par p=6\ninit x=1.5, z=-1.5\nx' = p*(y - 2/7*x + 3/14*(abs(x + 1) - abs(x - 1)))\ny' = x - y + z\nz' = -14.286*y",
        6, 8.3, TestName = "Chua's piecewise linear circuit")]
    public void The_coefficient_of_a_doubling_foretells_the_multiplier_of_the_doubled_orbit(string model, double from, double to)
    {
        var point = First<PeriodDoublingPoint>(model, from, to);

        // The doubled orbit has an amplitude of about 0.01, at which the next term counts for a percent at most.
        Assert.That(Cubic(point), Is.EqualTo(FromDoubledOrbit(point)).Within(2).Percent);
    }

    [TestCase("w' = s - w", 0.5, Criticality.Supercritical)]
    [TestCase("w' = 100*(w - s)", 1.5, Criticality.Subcritical)]
    [TestCase("w' = s - w", 1, Criticality.Degenerate)]
    [TestCase("w(t) = conv(weibull(2, 1), s)", 1.001, Criticality.Subcritical)]
    [TestCase("w' = r100 - w\nr[0..0] = r1\nr[161..161] = r160\nr[1..160]' = s - r[j] + r[j-1] - 2*r[j] + r[j+1]", 1.8,
        Criticality.Subcritical)]
    public void The_twisted_band_has_the_coefficient_q_less_1_whatever_carries_the_feedback(string w, double q, Criticality side)
    {
        var point = Model.Parse(Band + w).With("q", q)
            .Diagram(new("p", -0.2, 0.05), new() { Doublings = 0, Connected = true, MaxStep = 0.6 })
            .SpecialPoints.OfType<PeriodDoublingPoint>().Single();
        Assert.That(Cubic(point), Is.EqualTo(q - 1).Within(1e-7));
        Assert.That(point.Criticality, Is.EqualTo(side));
    }

    [Test]
    public void A_doubling_of_a_linear_model_is_degenerate() => Assert.That(
        First<PeriodDoublingPoint>("par p=0\nforcing pi\nx' = y\ny' = -0.1*y - (1 + p*cos(2*t))*x", 0, 0.5).Criticality,
        Is.EqualTo(Criticality.Degenerate));

    // z′ = (p + iν − |z|²) z, seen once in a time 2π, and beside an unstable direction.
    [TestCase("0.3", Criticality.Supercritical)]
    [TestCase("1/4", Criticality.Degenerate)]
    [TestCase("1/3", Criticality.Degenerate)]
    public void A_torus_point_is_judged_on_its_centre_manifold_but_not_at_a_strong_resonance(string nu, Criticality side) =>
        Assert.That(
            First<TorusPoint>(
                $"par p=-0.1\nforcing 2*pi\ng = p - x^2 - y^2\nx' = g*x - {nu}*y\ny' = g*y + {nu}*x\nz' = z/5 + cos(t)",
                -0.1, 0.13).Criticality,
            Is.EqualTo(side));

    // From the Taylor coefficients of the return map, by Cauchy's integral over complex states in SciPy, and Kuznetsov's formula.
    [TestCase("par p=-0.9\nx' = (-(0.5 + p)*x + 0.5*y - 0.328578*x^3 + 0.933578*(y - x)^3)/0.6\n" +
        "y' = 0.5*x + 0.1*y - z - 0.933578*(y - x)^3\nz' = y", -0.9, -0.55, 0.51601124,
        TestName = "The circuit of Freire et al.")]
    [TestCase("par p=0.9\ninit x=0.9, y=0.9\nS(q) = 1/(1 + exp(-q))\nx' = -x + S(-4.76 + 10.5*x - 10*y + u)\n" +
        "y' = -y + S(-9.7 + 10*x + 2*y + 0.3*u)\nu' = 0.03*(p - x)", 0.7, 0.9, -2.737016e-4,
        TestName = "Wilson, Cowan and Izhikevich")]
    [TestCase(Burster + "w)", -1.1, -0.9, 4.0729e-6, TestName = "FitzHugh and Rinzel")]
    public void The_coefficient_of_a_torus_point_is_that_of_the_return_map(string model, double from, double to, double cubic) =>
        Assert.That(Cubic(First<TorusPoint>(model, from, to)), Is.EqualTo(cubic).Within(0.05).Percent);

    // The stage of the chain is in units so large that it adds nothing to the length of the eigenfunction.
    [Test]
    public void A_slow_pair_has_the_same_coefficient_with_a_kernel_as_with_its_chain()
    {
        double withChain = Cubic(First<TorusPoint>(Burster + "1e4*m)\ninit m=-4e-5\nm' = (w/1e4 - m)/2", -1.1, -0.9));
        double withKernel = Cubic(First<TorusPoint>(Burster + "conv(exponential(2), w))", -1.1, -0.9));
        Assert.That(withKernel, Is.EqualTo(withChain).Within(0.1).Percent);
    }

    // On the orbit r₁² = −β₁/p₁₁ of the amplitude equations, r₂′ = (p₂₂ − p₁₂p₂₁/p₁₁) r₂³ = p₂₂(1 − θδ) r₂³.
    [Test]
    public void Beside_a_double_Hopf_point_the_coefficient_is_that_of_the_amplitude_equations()
    {
        const double Theta = 5.291049995, Delta = -0.0222895713;
        var model = Model.Parse("par k1=1.9, k2=3.7865\nu' = -4.75*u - k1*delay(u, 1.3 + u) - k2*delay(u, 6 + u)");
        var points = model.Diagram(new("k1", 2, 2.1), new() { Connected = true }).SpecialPoints;
        var hopf = points.OfType<HopfPoint>().ToList();
        Assert.That(points.OfType<TorusPoint>().Count(), Is.EqualTo(2));
        foreach (var torus in points.OfType<TorusPoint>())
        {
            var other = hopf.MaxBy(point => Math.Abs(point.Omega * torus.Orbit.Period - Math.Tau))!;
            double p22 = other.FirstLyapunovCoefficient * other.Omega;
            Assert.That(Cubic(torus), Is.EqualTo(p22 * (1 - Theta * Delta)).Within(1).Percent);
        }
    }

    [Test]
    public void A_point_that_was_saved_without_its_coefficient_still_tells_its_criticality()
    {
        var orbit = First<PeriodDoublingPoint>(Band + "w' = s - w", -0.1, 0.05).Orbit;
        var bare = new Orbit(orbit.Model, orbit.Data, orbit.Scales, () => orbit.Spectrum);
        var old = new PeriodDoublingPoint(BranchKind.Orbit, bare);
        Assert.That(old.KnownCriticality, Is.Null);
        Assert.That(old.Criticality, Is.EqualTo(Criticality.Supercritical));
    }

    // 4z′ = (q + w + kz²) z and 4w′ = p − w² + z². On w = −q the coefficient is (k − 1/2q)/4, with its pole at the fold-flip.
    [TestCase(2)]
    [TestCase(40)]
    public void A_degenerate_doubling_is_found_however_near_it_lies_to_the_pole_at_a_fold_flip(double k)
    {
        string text = Band.Replace("1 + p + q*w - s", $"1 + (q + w + {k}*s)/4") + "init w=0.8\nw' = (p - w^2 + s)/4";
        ParameterRange p = new("p", -0.2, 0.6), q = new("q", -0.6, 0.7);
        var curve = Model.Parse(text).With("p", 0.6).With("q", -0.4).Diagram(p, new() { Doublings = 0, Connected = true })
            .SpecialPoints.OfType<PeriodDoublingPoint>().Single().ContinueCurve(p, q);
        Assert.That(
            curve.SpecialPoints.OfType<DegenerateDoublingPoint>().Select(point => point.Parameters["q"]),
            Is.EqualTo(new[] { 0.5 / k }).Within(1e-7));
    }
}
