namespace ContinuationKit.Tests;

public class AlgebraicTests
{
    // The largest power that a line of reactance X carries to a load with Q = kP.
    private static double Loadability(double k, double x) => (Math.Sqrt(1 + k * k) - k) / (2 * x);

    [Test]
    public void The_voltage_collapses_at_the_lines_largest_power()
    {
        var diagram = Catalog.BuiltIn["voltage-collapse"].Diagram("P", 0.1, 1.5);
        Assert.That(diagram.SpecialPoints.Single().Parameters["P"], Is.EqualTo(Loadability(0.1, 0.5)).Within(1e-9));
        Assert.That(diagram.Warnings, Is.Empty);
    }

    // The values at t = 40 are those of the three ODEs, from SciPy's Radau method at a tolerance of 1e-12.
    [Test]
    public void Robertsons_reactions_with_their_mass_balance_follow_the_three_ODEs()
    {
        var state = Model.Parse("a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\n0 = a + b + c - 1\nsolve c\ninit a=1")
            .Simulate(until: 40).At(40);
        Assert.That(state["b"], Is.EqualTo(9.185534765e-6).Within(1e-12));
        Assert.That(state["c"], Is.EqualTo(0.2841637457).Within(1e-8));
    }

    // With w = x and y = x + O(x³) the Hopf point is a = 1.2, with ω² = 0.96.
    [TestCase("0 = y*exp(y^2) - w\n0 = w - x")]
    [TestCase("0 = 1e-14*(w - x)\n0 = 1e12*(w - y*exp(y^2))")]
    public void Neither_the_order_nor_the_size_nor_the_sign_of_the_equations_matters(string equations)
    {
        var model = Model.Parse($"par a=0.8\nx' = a*y - x - z\nz' = w - 0.2*z\n{equations}\nsolve y=3, w");
        var hopf = model.Diagram("a", 0.5, 1.8, new() { Orbits = false }).SpecialPoints.OfType<HopfPoint>().Single();
        Assert.That((hopf.Parameters["a"], hopf.Omega), Is.EqualTo((1.2, Math.Sqrt(0.96))).Within(1e-9));
    }

    // The real solution of y³ + y = x³ + x is y = x, so this is Hutchinson's equation.
    [Test]
    public void An_unknown_can_be_delayed()
    {
        var model = Model.Parse("par r=1\ninit x=1\nx' = r*x*(1 - delay(y, 1))\n0 = y^3 + y - x^3 - x\nsolve y=x");
        var hopf = model.Diagram("r", 1, 2, new() { Orbits = false }).SpecialPoints.OfType<HopfPoint>().Single();
        Assert.That(hopf.Parameters["r"], Is.EqualTo(Math.PI / 2).Within(1e-9));
    }

    // The past of y is 1, or 3 where that is given; so x = 1 − t or 1 − 3t up to t = 1.
    [TestCase("0 = y^3 + y - 2*x\nsolve y=5", 0)]
    [TestCase("0 = y^3 + y - 2*x\nsolve y=5\ny(0) = 3", -2)]
    [TestCase("0 = y - x - delay(y, 1)/2\nsolve y=3", -2)]
    public void A_guess_is_the_past_only_where_nothing_else_can_be(string equation, double expected) => Assert.That(
        Model.Parse($"init x=1\nx' = -delay(y, 1)\n{equation}").Simulate(until: 1)["x"].At(1), Is.EqualTo(expected).Within(1e-9));

    [TestCase(1)]
    [TestCase(-1)]
    public void The_guess_chooses_the_solution_and_the_text_keeps_it(double guess)
    {
        var model = Model.Define("root", m =>
        {
            Expr y = m.State("y", initial: guess), x = m.State("x", initial: 4);
            m.Algebraic(y, y * y - x);
            m.Rate(x, 5);
        });
        var again = Model.Parse(model.ToText());
        Assert.That(again.Variables, Is.EqualTo(model.Variables));
        Assert.That(again.Simulate(until: 1)["y"].At(1), Is.EqualTo(3 * guess).Within(1e-9));
    }

    [Test]
    public void A_simulation_ends_where_the_solution_turns_back()
    {
        var run = Model.Parse("x' = -1\ninit x=1\n0 = y^2 - x\nsolve y=1").Simulate(until: 2);
        Assert.That(run.Until, Is.EqualTo(1).Within(1e-9));
        Assert.That(run.Warnings, Has.Some.Contains("algebraic equations cannot be solved"));
    }

    // The root is 2/a − 1, which passes through infinity at a = 0.
    [Test]
    public void A_root_that_passes_through_infinity_gives_a_doubt_and_no_point()
    {
        var model = Model.Parse("par a=1\nx' = y - x\n0 = a*y - 2*x\nsolve y");
        var diagram = model.Diagram("a", -1, 1.5);
        Assert.That(diagram.SpecialPoints, Is.Empty);
        Assert.That(diagram.Doubts.Select(doubt => doubt.Kind), Has.Member(DoubtKind.UnexplainedChange));
    }

    [TestCase("x' = 1\n0 = x", "2:1: this algebraic equation has no unknown")]
    [TestCase("x' = y\nsolve y=1", "2:7: 'y' has no algebraic equation")]
    [TestCase("x' = y\n0 = x - sin(t)\nsolve y", "3:7: the algebraic equations do not determine 'y': no equation")]
    [TestCase("x' = y\n0 = y + w\n0 = x - delay(w, 1)\nsolve y, w", "no equation is left")]
    [TestCase("x' = y\n0 = y + w - 1\n0 = 2*y + 2*w\nsolve y, w", "singular")]
    [TestCase("x' = y\n0 = y^2 + 1\nsolve y=3", "do not determine 'y' at t = 0")]
    public void Equations_that_do_not_determine_their_unknowns_are_refused(string text, string message) =>
        Assert.That(() => Model.Parse(text).Simulate(until: 1), Throws.TypeOf<InputException>().With.Message.Contains(message));
}
