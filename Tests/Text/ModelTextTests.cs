using System.Globalization;

namespace ContinuationKit.Tests;

public class ModelTextTests
{
    private static double ValueOf(string formula, string before = "")
    {
        var model = Model.Parse($"par a=3, b=2, c=1\n{before}\nx' = {formula}");
        return model.Equations.Right.Values.Evaluate(new double[model.Equations.Size], [], model.P, 0)[^1];
    }

    // The values are those that XPPAUT 6.11 prints.
    [TestCase("2^3^2", 64)]
    [TestCase("-b^2", -4)]
    [TestCase("b**3", 8)]
    [TestCase("b^b>a", 1)]
    [TestCase("c|c&0", 1)]
    [TestCase("0&c|c", 1)]
    [TestCase("b&b", 1)]
    [TestCase("a>c&b>c", 1)]
    [TestCase("(a!=b)+(a==a)+(a<=a)+(a>=a)+(a<a)", 4)]
    [TestCase("not(b)+1", 1)]
    [TestCase("mod(-1,a)", 2)]
    [TestCase("mod(1,-a)", 1)]
    [TestCase("mod(-1,-a)", -4)]
    [TestCase("mod(4,-a)", 1)]
    [TestCase("flr(-a/b)", -2)]
    [TestCase("heav(a-3)", 1)]
    [TestCase("sign(a-3)", 0)]
    [TestCase("sum(1,2.7)of(i'*c)", 3)]
    [TestCase("sum(3,1)of(i')", 0)]
    [TestCase("if(-c)then(2)else(3)", 2)]
    [TestCase("lgamma(a)", 0.69314718)]
    [TestCase("besselj(1,b)", 0.57672483)]
    public void A_formula_has_the_value_that_XPPAUT_gives_it(string formula, double value) =>
        Assert.That(ValueOf(formula), Is.EqualTo(value).Within(1e-7));

    // Abramowitz and Stegun, tables 9.1 and 9.8.
    [TestCase("besselj(1,-b)", -0.5767248078)]
    [TestCase("besselj(-1,b)", -0.5767248078)]
    [TestCase("bessely(0,c)", 0.0882569642)]
    [TestCase("besseli(1,-c)", -0.5651591040)]
    [TestCase("ceil(a/b)", 2)]
    [TestCase("log10(a+97)", 2)]
    [TestCase("b^-1*-a", -1.5)]
    [TestCase("a − b·b × c ÷ 4", 2)]
    [TestCase("b² + b⁻¹ + 1×10³ + 1e−1", 1004.6)]
    [TestCase("√(a\u00A0+\u2009c)\u200B*cos(π)", -2)]
    [TestCase("(a≥b)+(a≠b)+(a≤b)", 2)]
    [TestCase("𝑎∗（𝑏＋1）", 9)]
    public void Functions_and_pasted_symbols_have_their_usual_meaning(string formula, double value) =>
        Assert.That(ValueOf(formula), Is.EqualTo(value).Within(1e-9));

    [TestCase("par β₁=4, \u00B5=5", "β1*\u03BC", 20)]
    [TestCase("par T=5, P=7, p=11", "T + t + P*p", 82)]
    [TestCase("par gamma=2, s=4, pi=3", "gamma*s*pi", 24)]
    [TestCase("P k = 2 m=-1,n", "K*M + n", -2)]
    [TestCase("number k=4\npar q=k/8", "q", 0.5)]
    [TestCase("!k=a*b", "k", 6)]
    [TestCase("u = v + 1\nv = f(2)\nf(w) = a*w", "u", 7)]
    [TestCase("v'=0\nf(V)=v+1", "f(2)", 3)]
    [TestCase("f(A)=A*a", "f(2)", 6)]
    [TestCase("pos(u)=7*u", "pos(-1)", -7)]
    [TestCase("B(t)=t+1", "B(4)", 5)]
    [TestCase("u0=1\nu[1..4]=u[j-1]*[j]", "u[4]", 24)]
    [TestCase("%[1..3]\nu[j]p=[2*j-1]\nv[j]=u[j]p^2\n%", "v1+v2+v3", 35)]
    [TestCase("u[3..1]=[j]", "u1+10*u3", 31)]
    [TestCase("\" a note {a=1}\nset fast {a=1, \\\n b=7}\nb x-x'\nbdry x\nonly x\n@ total=3,meth=5dp", "a+b", 5)]
    [TestCase("aux E=a*b", "E", 6)]
    public void Declarations_follow_the_habits_of_XPPAUT(string lines, string formula, double value) =>
        Assert.That(ValueOf(formula, lines), Is.EqualTo(value));

    [Test]
    public void A_pasted_name_is_found_as_it_was_written() =>
        Assert.That(Model.Parse("par β₁=4\nx' = β₁").With("β₁", 5).Parameters["β1"], Is.EqualTo(5));

    [Test]
    public void Shift_finds_states_by_their_order()
    {
        var model = Model.Parse("u[0..2]' = 0\ny' = sum(0,2)of(10^i'*shift(u0,i'))");
        Assert.That(model.Equations.Right.Values.Evaluate([1, 2, 3, 0], [], [], 0)[3], Is.EqualTo(321));
    }

    [Test]
    public void Text_and_CSharp_build_the_same_graph()
    {
        var text = Model.Parse("PARAM\tr = 1\n  INIT X=1\ndX/dT = R*X*(1 - \\ # goes on\n  CONV(GAMMA(2.5,.4), x))\nDONE\na (");
        var code = Model.Define("model", m =>
        {
            Expr r = m.Parameter("r", 1), x = m.State("X", initial: 1);
            m.Rate(x, r * x * (1 - Terms.Conv(Kernel.Gamma(2.5, 0.4), x)));
        });
        Assert.That(text.Definition.Expressions().SequenceEqual(code.Definition.Expressions()));
    }

    [Test]
    public void A_function_of_time_that_is_never_called_is_a_renewal_equation() =>
        Assert.That(Model.Parse("gamma(t) = conv(gamma(2, 1), gamma)").Definition.States[0].Kind, Is.EqualTo(StateKind.Renewal));

    [TestCase("init x=2", null)]
    [TestCase("init x=2\n@ total=9 delay=5", 0)]
    [TestCase("x(0)=2\n@ delay=5", 2)]
    public void The_option_delay_makes_the_default_history_zero(string lines, double? history)
    {
        var x = Model.Parse($"x' = -delay(x, 1)\n{lines}").Definition.States[0];
        Assert.That((x.InitialValue.Value, x.History?.Value), Is.EqualTo((2.0, history)));
    }

    [Test]
    public void An_aux_may_repeat_another_name() =>
        Assert.That(Model.Parse("par a=1\nw=2*x\nx'=w\naux w=w\naux a=a\naux x=x\naux P.E.=x^2").Variables,
            Is.EqualTo(new[] { "x", "w", "a_aux", "P.E." }));

    [TestCase("par rate=1\n\nx' = rte*x", "model:3:6: unknown name 'rte'. Did you mean 'rate'?")]
    [TestCase("x' = (1 - delay(x, 1)", "model:1:22: expected ')' to close the '(' at 1:6")]
    [TestCase("food = 1 + growth\ngrowth = food*x\nx' = growth", "food → growth → food")]
    [TestCase("f(u) = f(u - 1)\nx' = f(x)", "'f' is defined by itself")]
    [TestCase("x' = 2x", "1:7: an operator is missing")]
    [TestCase("par a=2 pi\nx' = a", "1:9: an operator is missing")]
    [TestCase("par a=1,5\nx' = a", "Decimals take a point")]
    [TestCase("par a=1, b=2*a\nx' = b", "!b = formula")]
    [TestCase("par ab=1, AB=2\nx' = Ab", "could be 'ab' or 'AB'")]
    [TestCase("x' = 1\nx' = 2", "2:1: 'x' is declared twice")]
    [TestCase("init y=1\nx' = 1", "1:6: 'y' is not a state")]
    [TestCase("par t=1\nx' = t", "is the time")]
    [TestCase("x' = conv(gama(1, 1), x)", "Did you mean 'gamma'?")]
    [TestCase("x' = conv(gamma(x, 1), x)", "1:6: the arguments of")]
    [TestCase("x' = conv(table(1, 1, 0, 1), x)", "1:11: row 2")]
    [TestCase("x' = -x(t - 1)", "delay(x, tau)")]
    [TestCase("x' = exp(1, 2)", "takes 1 argument, not 2")]
    [TestCase("x' = 1/0", "no finite value")]
    [TestCase("x[0..1]' = x[j-1]", "negative")]
    [TestCase("x' = if(x > 1 + x)then(1)else(0)", "ambiguous")]
    [TestCase("x' = -x < 1", "ambiguous")]
    [TestCase("x' = 1 + x & x", "ambiguous")]
    [TestCase("x[1..2]' = [j-3]^2", "ambiguous")]
    [TestCase("", "no equation")]
    [TestCase("wiener w\nx' = w", "noise")]
    [TestCase("markov z 2\n{0} {1}", "noise")]
    [TestCase("x' = ran(1)", "noise")]
    [TestCase("x' = 1\nglobal -1 x-1 {x=0}", "events")]
    [TestCase("table f % 3 0 1 t\nx' = f(x)", "tables of functions")]
    [TestCase("x(t) = int{exp(-t)#x}", "Volterra")]
    [TestCase("x(t) = int[.5]{1#x}", "Volterra")]
    [TestCase("#include more.ode\nx' = 1", "#include")]
    public void A_mistake_or_a_missing_feature_is_named_with_its_place(string text, string message) =>
        Assert.That(() => Model.Parse(text),
            Throws.TypeOf<InputException>().With.Message.Contains(message).And.Message.Match(@"^model:\d+:\d+: "));

    [TestCase("de-DE")]
    [TestCase("tr-TR")]
    [TestCase("sv-SE")]
    public void Reading_and_writing_do_not_depend_on_the_culture(string culture)
    {
        const string text = "PAR a=-1.5\nINIT x1=0.25\nx[1..1]' = SIN(PI*a)*x[j] + [j-2]";
        string expected = Model.Parse(text).ToText();
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(culture);
        try
        {
            Assert.That(Model.Parse(text).ToText(), Is.EqualTo(expected));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
