namespace ContinuationKit.Tests;

public class UnfoldingTests
{
    private static readonly ParameterRange P = new("p", -0.3, 0.25), Q = new("q", -0.25, 0.3);

    // The kernel has the mean 1, so the root 0 has Δ′ = 1.5, and θ = 1.5c.
    private static readonly Model ZeroHopf = Model.Parse("""
        par p=-0.3, q=0.1, b=1, c=-1
        init z=-0.5
        m = conv(gamma(2.5, 0.4), z)
        z' = p + z^2 + b*(x^2 + y^2) + (m - z)/2 - z^3/2
        x' = (q + c*m)*x - 2*y
        y' = (q + c*m)*y + 2*x
        """);

    // U′ = (p + 1.7i − |U|²) U − 3V K∗(U V̄) and V′ = (q + i − 2|V|² − |U|²/2) V, so p₁₂ = −3 Re K̂(0.7i).
    private static readonly Model DoubleHopf = Model.Parse("""
        par p=-0.3, q=-0.1
        a = conv(gamma(1.5, 0.4), x*u + y*v)
        b = conv(gamma(1.5, 0.4), y*u - x*v)
        g = p - x^2 - y^2
        h = q - 2*(u^2 + v^2) - (x^2 + y^2)/2
        x' = g*x - 1.7*y - 3*(a*u - b*v)
        y' = g*y + 1.7*x - 3*(a*v + b*u)
        u' = h*u - v
        v' = h*v + u
        """);

    // Rosenzweig and MacArthur's model with a seasonal half saturation, after Kuznetsov, Muratori and Rinaldi (1992).
    private static readonly Model Seasonal = Model.Parse("""
        par eps=0.1, b=0.45
        forcing 1
        init x=0.45, y=0.25
        f = 4*pi*x/(b*(1 + eps*sin(2*pi*t)) + x)
        x' = 2*pi*x*(1 - x) - f*y
        y' = f*y - 2*pi*y
        """);

    private static T Located<T>(Model model) => model.Chart(P, Q, new() { Orbits = false }).SpecialPoints.OfType<T>().Single();

    [TestCase(1, -1)]
    [TestCase(-2, -0.4)]
    public void A_kernel_enters_the_coefficients_of_a_zero_Hopf_point_by_its_mean(double b, double c)
    {
        var point = Located<ZeroHopfPoint>(ZeroHopf.With("b", b).With("c", c));
        Assert.That(point.S, Is.EqualTo(Math.Sign(b)));
        Assert.That(point.Theta, Is.EqualTo(1.5 * c).Within(1e-8));
    }

    [Test]
    public void A_torus_curve_leaves_a_zero_Hopf_point_just_if_s_theta_is_negative()
    {
        RandomScans.Confirm(
            Located<ZeroHopfPoint>(ZeroHopf).ContinueTorusCurve(new("p", -0.02, 0.02), Q), PointType.Torus, seed: 1);
        Assert.That(
            () => Located<ZeroHopfPoint>(ZeroHopf.With("b", -1)).ContinueTorusCurve(P, Q), Throws.TypeOf<InputException>());
    }

    [Test]
    public void A_zero_Hopf_point_without_a_quadratic_term_has_no_coefficients()
    {
        var point = Located<ZeroHopfPoint>(
            Model.Parse("par p=-0.3, q=-0.1\nz' = q*z - z^3\ng = p + z - x^2 - y^2\nx' = g*x - y\ny' = g*y + x").With("q", -0.1));
        Assert.That((point.S, point.Theta), Is.EqualTo(((int?)null, (double?)null)));
    }

    [TestCase("p")]
    [TestCase("q")]
    public void The_coefficients_of_a_double_Hopf_point_go_by_frequency_on_whichever_curve_it_is_found(string first)
    {
        var model = DoubleHopf.With("p", -0.1);
        var point = model.FindEquilibrium().Continue(first == "p" ? P : Q).HopfPoints[0].ContinueCurve(P, Q)
            .SpecialPoints.OfType<DoubleHopfPoint>().Single();
        Assert.That(point.Omega, Is.EqualTo(first == "p" ? 1.7 : 1).Within(1e-8));
        Assert.That(point.Theta, Is.EqualTo(1.5 * Complex.Pow(new Complex(1, 0.4 * 0.7), -1.5).Real).Within(1e-8));
        Assert.That((point.Delta, point.IsSimple), Is.EqualTo((0.5, true)).Within(1e-8));

        // l₁ = 2α/ω for r′ = αr³.
        var listed = point.ByFrequency.Coefficients;
        Assert.That(
            new[] { listed["omega"], listed["omega2"], listed["l1"] }, Is.EqualTo(new[] { 1.7, 1, -2 / 1.7 }).Within(1e-8));
    }

    [Test]
    public void Two_torus_curves_leave_a_double_Hopf_point_with_the_slopes_delta_and_theta()
    {
        var point = Located<DoubleHopfPoint>(DoubleHopf);
        var curves = point.ContinueTorusCurves(new("p", -0.1, 0.02), new("q", -0.1, 0.02));
        Assert.That(curves, Has.Count.EqualTo(2));
        var fast = curves.MinBy(curve => curve.Points[1].Period)!;
        Assert.That(
            fast.Points.Select(orbit => orbit.Parameters["q"] - orbit.Parameters["p"] / 2), Is.All.EqualTo(0).Within(1e-6));
        foreach (var curve in curves)
            RandomScans.Confirm(curve, PointType.Torus, seed: 2);
    }

    [Test]
    public void A_linear_model_has_neither_coefficients_nor_torus_curves_at_a_double_Hopf_point()
    {
        var point = Located<DoubleHopfPoint>(
            Model.Parse("par p=-0.3, q=-0.1\nx' = p*x - 1.7*y\ny' = p*y + 1.7*x\nu' = q*u - v + x\nv' = q*v + u"));
        Assert.That(new object?[] { point.Theta, point.Delta, point.IsSimple }, Is.All.Null);
        Assert.That(point.ContinueTorusCurves(P, Q), Is.Empty);
    }

    [Test]
    public void A_model_that_is_nonlinear_only_in_a_difference_from_its_past_has_its_torus_curves()
    {
        var lathe = Model.Parse("par w=0.02, Om=0.5\nx' = v\nv' = -0.04*v - x + w*4/3*((1 + delay(x, 2*pi/Om) - x)^0.75 - 1)");
        var point = lathe.Chart(new("w", 0, 0.4), new("Om", 0.49, 0.52), new() { Orbits = false })
            .SpecialPoints.OfType<DoubleHopfPoint>().Single();
        Assert.That(point.ContinueTorusCurves(new("w", 0.315, 0.32), new("Om", 0.49, 0.52)), Has.Count.EqualTo(2));
    }

    // The place is from the Taylor coefficients of the stroboscopic map, by Cauchy's integral over complex states in SciPy.
    [Test]
    public void Folds_of_the_doubled_orbits_leave_a_degenerate_doubling()
    {
        ParameterRange eps = new("eps", 0.1, 0.45), b = new("b", 0.39, 0.46);
        var point = Seasonal.Diagram(eps, new() { Doublings = 0, Connected = true }).SpecialPoints.OfType<PeriodDoublingPoint>()
            .Single().ContinueCurve(eps, b).SpecialPoints.OfType<DegenerateDoublingPoint>().Single();
        Assert.That(
            new[] { point.Parameters["eps"], point.Parameters["b"] },
            Is.EqualTo(new[] { 0.3188968174, 0.4119583235 }).Within(1e-7));
        var folds = point.ContinueOrbitFolds(eps, b);
        Assert.That(folds.Points.Select(orbit => orbit.Period), Is.All.EqualTo(2).Within(1e-12));
        RandomScans.Confirm(folds, PointType.Fold, seed: 3);
    }
}
