namespace ContinuationKit.Tests;

/// <summary>The constructs of people's files. Each value follows from the rule by which XPPAUT 6.11 reads the text.</summary>
public class XppautTests
{
    private static double AtOne(Model model, string name = "x") => model.Simulate(until: 1)[name].At(1);

    [TestCase("x[1...2]' = [j]\nx' = x2", 1)]
    [TestCase("x' = 1 + \\\\\n+2", 3)]
    [TestCase("par a=2; b=3;\nx' = a*b", 6)]
    [TestCase("x' = 2b\n2b = 3\naux 2B=2b", 3)]
    [TestCase("x' = 5HT\nd5HT/dt = 2\ninit 5HT=1", 2)]
    [TestCase("par g.Na=2 g.1=3\nx' = g.Na + g.1", 5)]
    [TestCase("x' = 1\naux 0=t\naux 1=2*t", 1)]
    [TestCase("x' = 1\naux y=2*x\naux y=2*x", 1)]
    [TestCase("x' = 1\nboundry x'-1", 1)]
    [TestCase("par a=2, % a remark\nx' = a\ndone;", 2)]
    [TestCase("par a=1\nnumber c=5\npar b=2\nx' = shift(a, 1)", 5)]
    [TestCase("q[1..3] = [j]*t\nx' = sum(0, 2)of(shift(q1, i'))", 3)]
    [TestCase("x' = y\n0=y*y - 4\nsolv y=x-1", -2)]
    public void A_construct_with_one_reading_gives_XPPAUTs_value_and_no_remark(string text, double expected)
    {
        var model = Model.Parse(text);
        Assert.That(AtOne(model), Is.EqualTo(expected).Within(1e-9));
        Assert.That(model.Warnings.Concat(model.Notes), Is.Empty);
        Assert.That(Model.Parse(model.ToText()).ToText(), Is.EqualTo(model.ToText()));
    }

    private static readonly object[][] Slips =
    [
        ["x' = 1\ncircular structure", 1, "2:1: this line is ignored"],
        ["x' = 1\n*** results ***", 1, "2:1: this line is ignored"],
        ["x' = 1\nNote: as in the paper (1999)", 1, "2:1: this line is ignored"],
        ["x' = 1\nfoo bar=3", 1, "2:1: this line is ignored"],
        ["par a=1e-0.6\nx' = a", 1, "'a' is no formula, and is read as 1:"],
        ["par a=2ms\nx' = a", 2, "'a' is no formula"],
        ["par a=-2 % a remark\nx' = a", -2, "read as -2:"],
        ["par a=\nx' = a + 1", 1, "read as 0:"],
        ["init x=0.5*ran; y=1\nx' = y\ny' = 0", 1.5, "'x' is no formula"],
        ["par b=3, a=2*b\nx' = a", 2, "'a' uses other names"],
        ["x' = a\na = 1 + 0.5*b\nb = 2 + 0.5*a\naux a=a", 8 / 3.0, "a → b → a"],
    ];

    [TestCaseSource(nameof(Slips))]
    public void In_a_file_for_XPPAUT_a_slip_gives_XPPAUTs_value_and_a_warning(string text, double expected, string warning)
    {
        foreach (string sign in (string[])["\ndone", "\n@ total=1"])
        {
            var model = Model.Parse(text + sign);
            Assert.That(AtOne(model), Is.EqualTo(expected).Within(1e-9));
            Assert.That(model.Warnings, Has.One.Items.And.All.Contains(warning));
        }
        Assert.That(() => Model.Parse(text), Throws.TypeOf<InputException>(), "in any other text");
    }

    [TestCase("nonegative x", "Did you mean 'nonnegative'?")]
    [TestCase("forcng 2", "Did you mean 'forcing'?")]
    [TestCase("weiner w", "noise")]
    [TestCase("glob 1 x-1 {x=0}", "events")]
    [TestCase("a = a + 1\naux b=a", "defined by itself")]
    public void What_would_change_the_model_is_not_passed_over(string line, string message) =>
        Assert.That(() => Model.Parse($"x' = 1\n{line}\ndone"), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void An_initial_value_among_the_parameters_sets_nothing()
    {
        var model = Model.Parse("par x(0)=-70, b=2\nx' = b");
        Assert.That(AtOne(model), Is.EqualTo(2).Within(1e-9));
        Assert.That(model.Warnings.Single(), Does.Contain("init x="));
    }

    [Test]
    public void Two_different_quantities_with_one_title_are_both_reported()
    {
        var model = Model.Parse("x' = 1\naux y=2\naux y=3");
        Assert.That((AtOne(model, "y"), AtOne(model, "y_2"), model.Warnings.Count), Is.EqualTo((2.0, 3.0, 1)));
    }

    [TestCase("par a=1/4\nx' = a", 0.25, "takes 1.")]
    [TestCase("number a=2 -3\nx' = a", -1, "takes 2.")]
    [TestCase("par a=2\ninit x=a\nx' = 0", 2, "takes 0.")]
    [TestCase("par a=2\nx(0)=3*a\nx' = 0", 6, "takes 3.")]
    [TestCase("x' = 1\n# the rate \\alpha\ninit x=3", 4, "XPPAUT skips it")]
    [TestCase("x' = delay(x, 1)\ninit x=1\ndone", 2, "present value")]
    [TestCase("x' = delay(x, 1)\nx(0)=1\n@ delay=0.5", 2, "beyond '@ delay=0.5'")]
    [TestCase("x' = delay(q, 1)\nq = 2*x\nx(0)=1\n@ delay=1", 3, "only a state")]
    public void What_XPPAUT_reads_otherwise_keeps_its_meaning_and_gets_a_note(string text, double expected, string note)
    {
        var model = Model.Parse(text);
        var summary = model.Simulate(until: 1).Summary();
        Assert.That(AtOne(model), Is.EqualTo(expected).Within(1e-9));
        Assert.That(summary.Notes, Has.One.Items.And.All.Contains(note));
        Assert.That(summary.Warnings, Is.Empty);
        Assert.That(Model.ParseSaved(model.ToSavedText(), "saved", null).Notes, Is.EqualTo(model.Notes));
    }

    [TestCase("par a=-0.25, b=+1e3\nx' = a*b\nx(0)=-1")]
    [TestCase("par a=1/4\nx' = conv(exponential(a), x)")]
    public void Plain_numbers_and_texts_that_XPPAUT_cannot_run_get_no_note(string text) =>
        Assert.That(Model.Parse(text).Notes, Is.Empty);

    [TestCase("number ran=2\ninit x=3*ran\nx' = 0\ndone", 6)]
    [TestCase("par I=5, a=sum(1, 3)of(i')\nx' = a\ndone", 6)]
    [TestCase("Threshold(u, v) = u*v\nx' = threshold(2, 3)", 6)]
    public void A_models_own_names_keep_their_meaning(string text, double expected) =>
        Assert.That(AtOne(Model.Parse(text)), Is.EqualTo(expected).Within(1e-9));
}
