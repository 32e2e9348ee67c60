namespace ContinuationKit.Tests;

public class NotationTests
{
    // Italics stand between stars, subscripts between square brackets and superscripts between braces.
    private static string Describe(Lettering text) => string.Concat(text.Runs.Select(run =>
    {
        string letters = run.Italic ? $"*{run.Text}*" : run.Text;
        return run.Level switch { < 0 => $"[{letters}]", > 0 => $"{{{letters}}}", _ => letters };
    }));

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
    [TestCase("$10^-3 x_{max}$", "10{−3} *x*[max]")]
    [TestCase("a well-known tau", "a well-known tau")]
    [TestCase("costs 5$", "costs 5$")]
    [TestCase(@"\$1 to \$2", "$1 to $2")]
    public void Only_what_stands_between_dollar_signs_is_mathematics(string text, string expected) =>
        Assert.That(Describe(Notation.Parse(text)), Is.EqualTo(expected));

    [TestCase(-0.25, "−0.25")]
    [TestCase(-2.5e-9, "−2.5×10{−9}")]
    public void Numbers_have_true_minus_signs_and_powers_of_ten(double value, string expected) =>
        Assert.That(Describe(Notation.Number(value)), Is.EqualTo(expected));
}
