namespace ContinuationKit.Tests;

public class ExactSeriesTests
{
    private const double Rounding = 1e-13;

    internal static HopfPoint Hopf(Model model, string parameter, double from, double to) =>
        model.FindEquilibrium().Continue(new(parameter, from, to)).HopfPoints[0];

    // By hand: r₂ = (3π − 2)/40, r₄ = (71π − 84)/4000, and the period grows as 2ε²/(5π). The root moves at Re μ′ = 2π/(4 + π²).
    [Test]
    public void Hutchinsons_equation_has_its_known_coefficients()
    {
        var series = Hopf(Catalog.BuiltIn["hutchinson"], "r", 1, 2).Expand(order: 4);
        double[] r = [Math.PI / 2, 0, (3 * Math.PI - 2) / 40, 0, (71 * Math.PI - 84) / 4000];
        Assert.That(series["r"], Is.EqualTo(r).Within(Rounding));
        Assert.That(series.Period.Take(3), Is.EqualTo(new[] { 4, 0, 2 / (5 * Math.PI) }).Within(Rounding));
        Assert.That(series.Mean("x"), Is.EqualTo(new double[] { 1, 0, 0, 0, 0 }).Within(Rounding));
        Assert.That(series.Cosine("x", 1), Is.EqualTo(new double[] { 0, 1, 0, 0, 0 }).Within(Rounding));
        Assert.That(series.Sine("x", 1), Is.All.EqualTo(0).Within(Rounding));
        Assert.That(series.Determinant, Is.EqualTo(2 * Math.PI / (4 + Math.PI * Math.PI) * Math.PI / 8).Within(Rounding));
        Assert.That(series.Warnings, Is.Empty);
    }

    // Only rτ matters, and the period is a multiple of τ.
    [Test]
    public void A_series_in_the_delay_is_that_in_the_rate_rescaled()
    {
        var hopf = Hopf(Catalog.BuiltIn["hutchinson"], "r", 1, 2);
        var (inRate, inDelay) = (hopf.Expand(12), hopf.Expand("tau", 12));
        double[] tau = [.. inRate["r"].Select(c => c / (Math.PI / 2))];
        Assert.That(inDelay["tau"], Is.EqualTo(tau).Within(Rounding));
        Assert.That(inDelay.Period, Is.EqualTo(Taylor.Multiply(tau, [.. inRate.Period])).Within(Rounding));
    }

    // In polar form ρ′ = ρ(p − sin ρ²) and θ′ = 1 + ρ², so p = sin ε², and the period is 2π/(1 + ε²).
    [Test]
    public void A_normal_form_is_exact_to_order_30()
    {
        var model = Model.Parse("""
            par p=-0.5
            q = x^2 + y^2
            x' = x*(p - sin(q)) - y*(1 + q)
            y' = y*(p - sin(q)) + x*(1 + q)
            aux energy = q
            """);
        var series = Hopf(model, "p", -1, 1).Expand(30);
        double[] sine = TaylorCoefficients.Of(Op.Sin, 0, 0, 16);
        for (int k = 0; k <= 15; k++)
        {
            Assert.That(series["p"][2 * k], Is.EqualTo(sine[k]).Within(1e-11));
            Assert.That(series.Period[2 * k], Is.EqualTo(2 * Math.PI * Math.Pow(-1, k)).Within(1e-11));
            Assert.That(series.Mean("energy")[2 * k], Is.EqualTo(k == 1 ? 1 : 0).Within(1e-11));
        }
        var orbit = series.At(0.3);
        Assert.That(orbit.Parameters["p"], Is.EqualTo(Math.Sin(0.09)).Within(Rounding));
        Assert.That((orbit["y"].Min, orbit["y"].At(0), orbit["x"].At(0)), Is.EqualTo((-0.3, 0.0, 0.3)).Within(Rounding));
        Assert.That(orbit.Multipliers[0].Real, Is.EqualTo(Math.Exp(-0.18 * Math.Cos(0.09) * orbit.Period)).Within(1e-6));
        Assert.That(orbit.Warnings, Has.Some.Contains("series of order 30"));
    }

    // Cushing 1979, eq. 3.8, in exact rational arithmetic. P = 1 is the cut-off, 0.1 above the equilibrium.
    [Test]
    public void The_gestation_model_keeps_its_period_along_the_known_path()
    {
        var series = Hopf(Catalog.BuiltIn["cushing-1979-gestation"], "b", 4, 12).ExpandAtFixedPeriod("b", "d", 4);
        Assert.That(series["b"], Is.EqualTo(new[] { 10, 0, 2150.0 / 189, 0, 19.05411921 }).Within(1e-8));
        Assert.That(series["d"], Is.EqualTo(new[] { 1, 0, 50.0 / 189, 0, 0.582185688 }).Within(1e-9));
        Assert.That(series.Mean("P"), Is.EqualTo(new[] { 0.9, 0, -59.0 / 126, 0, -0.2641994972 }).Within(1e-9));
        Assert.That(series.Period, Is.EqualTo(new[] { 2 * Math.PI / Math.Sqrt(3), 0, 0, 0, 0 }).Within(Rounding));
        Assert.That(series.At(series.Reach).Max["P"], Is.EqualTo(1).Within(1e-3));
    }

    // The series after Cushing's (3.13), recomputed: the print has 7/150, 83/75 and −157/300. The second harmonic is as printed.
    [Test]
    public void The_example_of_period_2_pi_has_the_corrected_terms()
    {
        var model = Model.Parse("par b=1, d=0\ninit P=1\nP' = -d*P + conv(gamma(2, 1), b*(1 - P)*P)");
        var series = Hopf(model, "b", 1, 3).ExpandAtFixedPeriod("b", "d", 2);
        double[] found = [series["d"][2], series["b"][2], series.Mean("P")[2], series.Cosine("P", 2)[2], series.Sine("P", 2)[2]];
        Assert.That(found, Is.EqualTo(new[] { 1.0 / 12, 2, -13.0 / 24, 1.0 / 12, 1.0 / 12 }).Within(Rounding));
    }

    // Cushing 1979, Theorem 5.
    [Test]
    public void Forcing_lowers_the_mean_of_the_gestation_model()
    {
        var series = Catalog.BuiltIn["cushing-1979-forced"].ExpandResponse("eps", 2);
        Assert.That(series.Mean("P"), Is.EqualTo(new[] { 5.0 / 6, 0, -0.02450193876 }).Within(1e-10));
        Assert.That(series.Determinant, Is.Null);
    }

    // Harmonic j of e^(cos 3t) is 2 I_j(1), and x′ = −x + cos jωt has the part cos jωt/(1 + j²ω²) in phase.
    [Test]
    public void A_forcing_with_many_harmonics_is_resolved()
    {
        var series = Model.Parse("par a=1\nforcing 2*pi/3\nx' = -x + a*exp(cos(3*t))").ExpandResponse("a", 1);
        for (int j = 1; j < 10; j++)
            Assert.That(series.Cosine("x", j)[1],
                Is.EqualTo(2 * MathNet.Numerics.SpecialFunctions.BesselI(j, 1) / (1 + 9 * j * j)).Within(Rounding));
        Assert.That(series.Warnings, Is.Empty);
    }

    [Test]
    public void A_high_harmonic_is_not_taken_for_a_low_one([Values(13, 23, 49, 70)] int j)
    {
        var series = Model.Parse($"par a=1\nforcing 2*pi\nx' = -x + a*cos({j}*t)").ExpandResponse("a", 1);
        Assert.That(series.Cosine("x", j)[1], Is.EqualTo(1.0 / (1 + j * j)).Within(Rounding));
    }

    // The part in phase is a/(1 + ω²), with ω = 1 + a.
    [Test]
    public void The_frequency_of_a_forcing_may_move_with_its_amplitude()
    {
        var series = Model.Parse("par a=1\nforcing 2*pi/(1 + a)\nx' = -x + a*cos((1 + a)*t)").ExpandResponse("a", 4);
        Assert.That(series.Cosine("x", 1), Is.EqualTo(new[] { 0, 0.5, -0.5, 0.25, 0 }).Within(Rounding));
    }

    [Test]
    public void Coefficients_follow_the_units_of_the_model()
    {
        var plain = Hopf(Catalog.BuiltIn["hutchinson"], "r", 1, 2).Expand(8);
        var scaled = Hopf(Catalog.BuiltIn["hutchinson"].With("K", 1e-9).With("tau", 1e3), "r", 1e-3, 2e-3).Expand(8);
        Assert.That(scaled["r"].Select((c, k) => 1e3 * c * Math.Pow(1e-9, k)), Is.EqualTo(plain["r"]).Within(Rounding));
    }
}
