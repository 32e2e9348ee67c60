using NUnit.Framework;

namespace ContinuationKit.Tests;

public class NormalFormTests
{
    private static readonly LinearAlgebra Algebra = LinearAlgebra.Managed;

    private static CharacteristicMatrix Delta(string text, params double[] x) => new(Model.Parse(text), x);

    private static double[] Ones(CharacteristicMatrix delta) => [.. Enumerable.Repeat(1.0, delta.Size)];

    private static double First(CharacteristicMatrix delta, double omega) =>
        NormalForms.FirstLyapunov(delta, omega, Ones(delta), Algebra);

    private static double Second(CharacteristicMatrix delta, double omega) =>
        NormalForms.SecondLyapunov(delta, omega, Ones(delta), Algebra);

    // With |q| = 1, x² + y² = 2|v|².
    [Test]
    public void The_planar_normal_form_gives_its_own_coefficients_back()
    {
        const string Plane = "\nr = x^2 + y^2\nx' = g*x - (3 + r)*y\ny' = g*y + (3 + r)*x";
        Assert.That(First(Delta("g = 0.7*r" + Plane, 0, 0), 3), Is.EqualTo(2 * 0.7 / 3).Within(1e-14));
        Assert.That(Second(Delta("g = -1.3*r^2" + Plane, 0, 0), 3), Is.EqualTo(4 * -1.3 / 3).Within(1e-13));
    }

    // The same form in the coordinates (u, y), where x = eᵘ − 1 + y²: tangent to the identity, so l₂ must not change.
    [Test]
    public void The_second_Lyapunov_coefficient_survives_a_change_of_coordinates()
    {
        var delta = Delta("""
            x = exp(u) - 1 + y^2
            r = x^2 + y^2
            dy = -1.3*r^2*y + (3 + r)*x
            u' = (-1.3*r^2*x - (3 + r)*y - 2*y*dy)/exp(u)
            y' = dy
            """, 0, 0);
        Assert.That(First(delta, 3), Is.Zero);
        Assert.That(Second(delta, 3), Is.EqualTo(4 * -1.3 / 3).Within(1e-12));
    }

    // Hutchinson's orbits have the amplitude² 40(r − π/2)/(3π − 2) = 4|v|², and Re λ′ = 2π/(4 + π²).
    [Test]
    public void Hutchinsons_equation_has_its_known_amplitude()
    {
        double c1 = -2 * Math.PI / (4 + Math.PI * Math.PI) * (3 * Math.PI - 2) / 10;
        Assert.That(First(Delta("x' = pi/2*x*(1 - delay(x, 1))", 1), Math.PI / 2), Is.EqualTo(c1 / (Math.PI / 2)).Within(1e-13));
    }

    // At r = 2, ω = 1, and the chain's eigenvector is (1, 1/(1 + i), 1/(1 + i)²), whose squared length is 7/4.
    [Test]
    public void A_kernel_has_the_coefficient_of_its_chain()
    {
        double kernel = First(Delta("x' = 2*x*(1 - conv(gamma(2, 1), x))", 1), 1);
        double chain = First(Delta("x' = 2*x*(1 - z)\ny' = x - y\nz' = y - z", 1, 1, 1), 1);
        Assert.That(kernel, Is.Negative.And.EqualTo(1.75 * chain).Within(1e-13));
    }

    // A renewal equation with an exponential kernel is an ODE in disguise.
    [Test]
    public void A_renewal_equation_has_the_coefficient_of_its_ODE()
    {
        double renewal = First(Delta("x' = 2*x*(1 - z)\nz(t) = conv(gamma(2, 1), x)", 1, 1), 1);
        double chain = First(Delta("x' = 2*x*(1 - z)\ny' = x - y\nz' = y - z", 1, 1, 1), 1);
        Assert.That(1.25 * renewal, Is.EqualTo(1.75 * chain).Within(1e-13));
    }

    [TestCase("x' = x*(1 - y)\ny' = y*(x - 1)", 1, TestName = "A Lotka-Volterra centre is degenerate")]
    [TestCase("x' = 1 - y\ny' = x - 1", 1, TestName = "An affine model is degenerate")]
    public void The_coefficient_is_exactly_zero(string text, double x) => Assert.That(First(Delta(text, x, x), 1), Is.Zero);

    [Test]
    public void A_kink_at_a_Hopf_point_leaves_no_Lyapunov_coefficient_and_a_doubt()
    {
        var branch = Written.Branch("par p=-1; x'=p*x-y-x*abs(x); y'=x", -1, 1);
        Assert.That(branch.HopfPoints.Single() is { FirstLyapunovCoefficient: 0, Criticality: Criticality.Degenerate });
        var doubt = branch.Doubts.Single();
        Assert.That(doubt.Kind == DoubtKind.Inaccurate && doubt.Message.Contains("l1 does not exist"));
    }

    [Test]
    public void A_zero_root_that_is_forced_leaves_no_Lyapunov_coefficient() =>
        Assert.That(First(Delta("x' = z*x - y\ny' = z*y + x\nz' = x^2 + y^2", 0, 0, 0), 1), Is.NaN);

    // Δ′(0) = 1 − 0.4, so a = 3/0.6 and c = −(1/3)/0.6.
    [Test]
    public void A_delay_rescales_the_coefficients_of_a_fold_and_a_cusp()
    {
        Assert.That(NormalForms.Fold(Delta("x' = x - delay(x, 0.4) + 3*x^2", 0), Algebra), Is.EqualTo(5).Within(1e-13));
        Assert.That(NormalForms.Cusp(Delta("x' = tanh(x) - delay(x, 0.4)", 0), Algebra), Is.EqualTo(-1 / 1.8).Within(1e-13));
    }

    // On the centre manifold y = x²/2, so x′ = x³(3/2 − 1).
    [Test]
    public void A_cusp_feels_the_bend_of_its_centre_manifold() =>
        Assert.That(NormalForms.Cusp(Delta("x' = 3*x*y - x^3\ny' = x^2 - 2*y", 0, 0), Algebra), Is.EqualTo(0.5).Within(1e-13));

    // x′ = y + αx², y′ = βx² + γxy has a = β and b = γ + 2α.
    [Test]
    public void A_planar_Bogdanov_Takens_point_has_the_textbook_coefficients()
    {
        var (a, b) = NormalForms.BogdanovTakens(Delta("x' = y + 0.3*x^2\ny' = 2*x^2 - 5*x*y + y^2", 0, 0), Algebra);
        Assert.That(new[] { a, b }, Is.EqualTo(new[] { 2, -4.4 }).Within(1e-13));
    }

    // Δ(D) = D²/2 − D³/6 + …, so x″ = 2(1 + D/3) x x(t − 1) = 2x² + (4/3 − 2) x x′ to second order.
    [Test]
    public void A_delayed_Bogdanov_Takens_point_has_the_coefficients_of_its_expansion()
    {
        var (a, b) = NormalForms.BogdanovTakens(Delta("x' = x - delay(x, 1) + x*delay(x, 1)", 0), Algebra);
        Assert.That(new[] { a, b }, Is.EqualTo(new[] { 2, -2.0 / 3 }).Within(1e-13));
    }

    // Humphries's model with one delay. Its expansion in constant lags, to third order, has the same l₁.
    [Test]
    public void A_moving_lag_has_the_coefficient_of_its_expansion_in_constant_lags()
    {
        double omega = 2, tau = Math.Acos(-1 / Math.Sqrt(5)) / omega;
        string head = FormattableString.Invariant($"par a={tau:R}, c=0.8\nk = sqrt(5)\n");
        var moving = Delta(head + "u' = -u - k*delay(u, a + c*u)", 0);
        var expanded = Delta(head + """
            u1 = delay(u, a)
            u2 = delay(u, 2*a)
            u3 = delay(u, 3*a)
            slope = -u1 - k*u2 + k*c*u1*(-u2 - k*u3)
            bend = u1 + 2*k*u2 + k^2*u3
            u' = -u - k*(u1 - c*u*slope + (c*u)^2/2*bend)
            """, 0);
        Assert.That(First(moving, omega), Is.Not.Zero.And.EqualTo(First(expanded, omega)).Within(1e-12));
    }
}
