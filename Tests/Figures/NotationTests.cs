using CsCheck;

namespace ContinuationKit.Tests;

public class NotationTests
{
    // Italics stand between stars, bold letters between marks of exclamation, subscripts between square brackets and superscripts
    // between braces.
    private static string Describe(Lettering text) => string.Concat(text.Parts.Select(part => part switch
    {
        TextRun run => Between(run.Bold ? "!!" : "", Between(run.Italic ? "**" : "", run.Text)),
        TextScripts(var below, var above) => Between("[]", Describe(below)) + Between("{}", Describe(above)),
        TextFraction(var above, var below, _) => $"frac({Describe(above)}|{Describe(below)})",
        TextRoot(var body, var degree) => $"root({Describe(degree)}|{Describe(body)})",
        TextAccent(var body, var accent) => $"{accent.Command}({Describe(body)})",
        TextFence(var open, var body, var close) => $"«{open}{Describe(body)}{close}»",
        _ => "~",
    }));

    private static string Between(string marks, string text) => marks == "" || text == "" ? text : marks[0] + text + marks[1];

    [TestCase("x", "*x*")]
    [TestCase("tau", "*τ*")]
    [TestCase("b1", "*b*[1]")]
    [TestCase("c_11", "*c*[11]")]
    [TestCase("mu_j", "*μ*[*j*]")]
    [TestCase("betaN", "*β*[*N*]")]
    [TestCase("taus", "*τ*[*s*]")]
    [TestCase("pin", "pin")]
    [TestCase("g_Na", "*g*[Na]")]
    [TestCase("a1_2", "*a*[1,2]")]
    [TestCase("β1", "*β*[1]")]
    [TestCase("Omega", "Ω")]
    [TestCase("prey", "prey")]
    [TestCase("birth_rate", "birth_rate")]
    [TestCase("_x", "_x")]
    public void A_name_is_set_as_in_a_paper(string name, string expected) =>
        Assert.That(Describe(Notation.Symbol(name)), Is.EqualTo(expected));

    [TestCase("delay $tau_1$ (days)", "delay *τ*[1] (days)")]
    [TestCase(@"$\lambda^{-2} - S_n$", "*λ*{−2} − *S*[*n*]")]
    [TestCase("$10^-3 x_{max}$", "10{−3}*x*[max]")]
    [TestCase("a well-known tau", "a well-known tau")]
    [TestCase("costs 5$", "costs 5$")]
    [TestCase(@"\$1 to \$2", "$1 to $2")]
    public void Only_what_stands_between_dollar_signs_is_mathematics(string text, string expected) =>
        Assert.That(Describe(Notation.Parse(text)), Is.EqualTo(expected));

    [TestCase(@"\mathcal{R}_0", "ℛ[0]")]
    [TestCase(@"{\cal A}\mathbb R^n", "𝒜ℝ{*n*}")]
    [TestCase(@"\hat x_1^*", "hat(*x*)[1]{∗}")]
    [TestCase(@"\dot{\bar{x}}", "dot(bar(*x*))")]
    [TestCase(@"\frac{dN}{dt}", "frac(*dN*|*dt*)")]
    [TestCase(@"\frac12\beta SI", "frac(1|2)*βSI*")]
    [TestCase(@"\sqrt[3]{1-x}\sqrt2", "root(3|1 − *x*)root(|2)")]
    [TestCase(@"e^{-\mu\tau_1}", "*e*{−*μτ*[1]}")]
    [TestCase(@"k_BT=-x_iy_j", "*k*[*B*]*T* = −*x*[*i*]*y*[*j*]")]
    [TestCase(@"\mathrm{d}x_{\rm eq}", "d*x*[eq]")]
    [TestCase(@"\mathbf{u}\cdot\boldsymbol\omega", "!u! · !*ω*!")]
    [TestCase(@"\sin\theta\le\max(a,b)", "sin *θ* ≤ max(*a*, *b*)")]
    [TestCase(@"\operatorname{Re}\lambda", "Re *λ*")]
    [TestCase(@"f'(x)+g^{\prime}_1", "*f*′(*x*) + *g*′[1]")]
    [TestCase(@"\left\langle x\right.\rightarrow\infty", "«⟨*x*» → ∞")]
    [TestCase(@"5\,\text{per cent (\%)}", "5~per cent (%)")]
    [TestCase("R0 prey taus", "*R*[0]~prey~*τ*[*s*]")]
    public void A_formula_is_read_as_TeX_reads_it(string formula, string expected) =>
        Assert.That(Describe(Notation.Parse($"${formula}$")), Is.EqualTo(expected));

    [TestCase(@"\lamda", @"\lamda is not known. Did you mean '\lambda'?")]
    [TestCase(@"\input{x}", @"\input is not known")]
    [TestCase(@"\text{\def}", @"Put \def outside")]
    [TestCase(@"\\alpha", "one backslash")]
    [TestCase(@"\frac{1}", @"\frac lacks its argument")]
    [TestCase("x^", "^ lacks its argument")]
    [TestCase("x_{1", "'{' is never closed")]
    [TestCase("x}", "'}' closes nothing")]
    [TestCase("x^2^3", "two superscripts")]
    [TestCase(@"\left(x", @"\left has no \right")]
    [TestCase(@"x\right)", @"\right has no \left")]
    [TestCase(@"\mathcal{r}", "only the capitals")]
    public void A_formula_that_cannot_be_set_is_refused_with_its_cause(string formula, string cause) =>
        Assert.That(() => new Figure(new() { Y = new() { Title = $"${formula}$" } }),
            Throws.TypeOf<InputException>().With.Message.Contains($"${formula}$").And.Message.Contains(cause));

    [TestCase(21, "nested more than 20")]
    [TestCase(100_000, "the limit is 1000")]
    public void A_formula_has_a_limit_to_its_depth_and_its_length(int braces, string cause) =>
        Assert.That(() => Notation.Parse($"${new string('{', braces)}x{new string('}', braces)}$"),
            Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void No_name_of_a_model_is_read_as_a_formula() => Gen.String[Gen.Char["$\\{}^_aτ1"], 0, 10].ForAll(name =>
        Assert.That(Notation.Symbol(name).ToString().Replace(",", "").Replace("_", ""), Is.EqualTo(name.Replace("_", ""))),
        draws: 200);

    [Test]
    public void The_bar_of_a_fraction_lies_between_its_parts_and_spans_them()
    {
        var setting = Notation.Parse(@"$a+\frac{g_p}{b^2+1}$").Setting;
        var (bar, above, below) = (setting.Rules.Single().Points, setting.Runs.Where(run => run.Flow == 1).ToList(),
            setting.Runs.Where(run => run.Flow == 2).ToList());
        Assert.That(above.Select(run => run.At.Y + 0.2 * run.Scale), Is.Not.Empty.And.All.LessThan(bar[0].Y));
        Assert.That(below.Select(run => run.At.Y - Lettering.CapHeight * run.Scale), Is.Not.Empty.And.All.GreaterThan(bar[0].Y));
        Assert.That(above.Concat(below).SelectMany(run => new[] { run.At.X, run.At.X + run.Width }),
            Is.All.InRange(bar[0].X, bar[1].X));
    }

    [Test]
    public void A_tall_title_stays_between_the_numbers_and_the_edge()
    {
        const string Title = @"$\dfrac{\sqrt{a^2}}{\dfrac{b}{c}}$";
        var page = new Figure(new() { X = new() { Title = Title } }).Layout();
        var plain = new Figure(new() { X = new() { Title = "$a$" } }).Layout();
        var setting = Notation.Parse(Title).Setting;
        Assert.That(plain.Panels[0].Frame.Bottom - page.Panels[0].Frame.Bottom + Typography.TitleHeight,
            Is.GreaterThan(Typography.TitleSize * (setting.Height + setting.Depth)));
    }

    [TestCase(-0.25, "−0.25")]
    [TestCase(-2.5e-9, "−2.5×10{−9}")]
    public void Numbers_have_true_minus_signs_and_powers_of_ten(double value, string expected) =>
        Assert.That(Describe(Notation.Number(value)), Is.EqualTo(expected));
}
