namespace ContinuationKit.Tests;

/// <summary>Text means what its author meant, or the model says how it was read, or it is refused.</summary>
public class AmbiguityTests
{
    private static double Rate(Model model) =>
        model.Equations.Right.Values.Evaluate(new double[model.Equations.Size], [], model.P, 0)[^1];

    private static void AssertReported(Model model, string place, string reading)
    {
        Assert.That(model.Warnings, Has.One.Items.And.All.StartWith($"model:{place}: ").And.All.Contains(reading));
        Assert.That(model.Doubts[0].Kind, Is.EqualTo(DoubtKind.Ambiguous));
    }

    private static IEnumerable<TestCaseData> Readings() =>
    [
        new("1.5×10−3", 0.0015, "10^(-3)"),
        new("1.5 × 10 −3", 0.0015, "10^(-3)"),
        new("1.5·10–3", 0.0015, "10^(-3)"),
        new("1.5⋅10-3·a", 0.0045, "10^(-3)"),
        new("1.5*10‑3", 0.0015, "10^(-3)"),
        new("2×10+3", 2000, "10^(+3)"),
        new("10−3", 0.001, "10^(-3)"),
        new("10−3·a", 1, "difference"),
        new("1.5*10-3", 12, "difference"),
        new("1.5 × 10 − 3", 12, "difference"),
        new("2×106", 212, "not as 10^6"),
        new("a/2×10³", 1500, "divides by 2 alone"),
        new("2·5", 10, "read as a product"),
        new("2∙5", 10, "read as a product"),
        new("0·5", 0.5, "read as 0.5"),
        new("3•05", 3.05, "read as 3.05"),
        new("1·5×10⁻³", 0.0015, "read as 1.5"),
        new("2–5", -3, "range"),
        new("b^a^2", 64, "(a^b)^c"),
        new("b**a**2", 64, "(a^b)^c"),
        new("b^-a^2", 1.0 / 64, "(a^b)^c"),
        new("b^a²", 512, "a^(b²)"),
        new("b^−b²", 1.0 / 16, "a^(b²)"),
        new("a^1/2", 1.5, "root"),
        new("not(a)>b", 0, "not(a>b)"),
        new("not(a)==b", 0, "not(a==b)"),
        new("not(a)^0", 1, "not(a^b)"),
    ];

    [TestCaseSource(nameof(Readings))]
    public void A_formula_with_two_readings_says_which_it_was_given(string formula, double value, string reading)
    {
        var model = Model.Parse($"par a=3, b=2\nx' = {formula}");
        Assert.That(Rate(model), Is.EqualTo(value).Within(1e-12));
        Assert.That(model.Warnings, Has.One.Items.And.All.StartWith("model:2:").And.All.Contains(reading));
    }

    [TestCase("1.5×10⁻³ + 2·10^2 + 2·10³", 2200.0015)]
    [TestCase("10-3*a + 10 − a + 2×100", 208)]
    [TestCase("a²·2 + 2 · 5 + 2·a + 2×3", 40)]
    [TestCase("b^10−1", 1023)]
    [TestCase("(b^a)^2 + b^(a^2)", 576)]
    [TestCase("not(a>b) + not(a-3)*b", 2)]
    [TestCase("a ⁃ b ➖ 𝟏 + 𝖺⁎𝚋 + (a⩾b)", 7)]
    [TestCase("ex\u00ADp(0)", 1)]
    public void A_formula_with_one_reading_gets_no_warning(string formula, double value)
    {
        var model = Model.Parse($"par a=3, b=2\nx' = {formula}");
        Assert.That(Rate(model), Is.EqualTo(value).Within(1e-12));
        Assert.That(model.Warnings, Is.Empty);
    }

    [TestCase("par K=2\nx' = 1 - x/K - k*x", "2:16", "'k' is not declared, and is read as 'K'")]
    [TestCase("par Δ=2\nx' = δ", "2:6", "is read as 'Δ'")]
    [TestCase("par p=1, P=2, rate=3\nx' = p*P*Rate", "2:10", "is read as 'rate'")]
    [TestCase("x' = -x/T", "1:9", "the time")]
    [TestCase("par T=2\nx' = -x/t", "2:9", "not as the 'T' of line 1")]
    [TestCase("par Π=2\nx' = π", "2:6", "3.14159")]
    [TestCase("par pi=0.3\nx' = π*pi", "2:6", "3.14159")]
    [TestCase("Inf' = -Inf\nx' = 1/inf", "2:8", "infinity")]
    [TestCase("Pos(u) = 2*u\nx' = pos(x)", "2:6", "built-in function")]
    [TestCase("aux X = 2*x\nx' = -X", "2:7", "the aux")]
    [TestCase("number J=2\nu[1..2]' = u[J]", "2:14", "array's j")]
    [TestCase("f(V) = V*v\nv' = f(3)", "1:10", "not read as the argument")]
    [TestCase("f(T) = T + t\nx' = f(3)", "1:12", "not read as the argument")]
    [TestCase("par Δ=2\nf(δ) = Δ\nx' = f(3)", "2:8", "is read as the argument")]
    [TestCase("par e=0.5, m=1\nx' = e^(-m*x)", "2:6", "exp(…)")]
    [TestCase("par m=1\nE' = e^m", "2:6", "power of the 'E'")]
    [TestCase("par a=1, \u0430=2\nx' = a", "1:10", "the Cyrillic 'а' (U+0430) for the Latin 'a'")]
    [TestCase("f(\u0445) = x^2\nx' = f(2)", "2:1", "Cyrillic")]
    [TestCase("par B=1, \u0392=2\nx' = B", "1:10", "Greek")]
    [TestCase("par K=1, \u212A=2\nx' = K", "1:10", "U+212A")]
    [TestCase("par é=1, e\u0301=2\nx' = é", "1:10", "another name")]
    [TestCase("x' = 1\nẏ = x", "2:1", "y'")]
    [TestCase("x₀ = 2\nx' = -x", "1:1", "init x=")]
    public void A_name_that_may_stand_for_another_is_reported(string text, string place, string reading) =>
        AssertReported(Model.Parse(text), place, reading);

    [TestCase("set r=2", "3:1", "set of values")]
    [TestCase("set fast {r=2} r=3", "3:1", "set of values")]
    [TestCase("b r=2", "3:1", "boundary condition")]
    [TestCase("b * x", "3:1", "boundary condition")]
    [TestCase("b - x", "3:1", "boundary condition")]
    [TestCase("b 2", "3:1", "boundary condition")]
    [TestCase("only x=2", "3:1", "columns")]
    [TestCase("@ total=5, r=2", "3:12", "ignored")]
    [TestCase("@ total=5 \\\ninit x=2", "4:6", "ignored")]
    [TestCase("@ total=5 \\\ny' = 2", "4:2", "equation is ignored")]
    [TestCase("@ t0=5\ny' = t", "3:3", "time starts at 0")]
    [TestCase("% see C:\\\ninit x=2", "3:1", "next line")]
    [TestCase("%[1..2] init x=2\nu[j]'=1\n%", "3:1", "rest of its line")]
    [TestCase("\"init x=2, y=1\"", "3:1", "quote")]
    [TestCase("done\nnotes\ninit x=2", "5:1", "follows 'done' in line 3")]
    [TestCase("d\ny' = 2", "4:1", "follows 'd'")]
    [TestCase("done r=2", "3:1", "ignored")]
    [TestCase("init x=1\ninit X=2", "4:6", "replaces the one in line 3")]
    [TestCase("x(0)=1\nx(0)=2", "4:1", "replaces")]
    [TestCase("par a, b=2", "3:5", "read as 0")]
    [TestCase("init x=1\nx(0)=2", "4:1", "no term uses")]
    [TestCase("init x=1\nx(0)=2\ny'=delay(x,1)\n@ delay=2", "4:1", "the later of the two")]
    [TestCase("x(0)=exp(t)\ny'=delay(x,1)\n@ delay=2", "3:1", "starts at 1")]
    [TestCase("!k=2*x", "3:2", "changes along a solution")]
    [TestCase("!k=r*t", "3:2", "changes along a solution")]
    [TestCase("inital x=2", "3:1", "read as 'init'")]
    [TestCase("population p\nbirths(p)=1\ndeath(p)=1\ninit p=2\np(0)=exp(-age)", "7:1", "this density")]
    public void A_line_that_is_dropped_or_that_XPPAUT_reads_otherwise_is_reported(string lines, string place, string reading) =>
        AssertReported(Model.Parse($"par r=1\nx' = r - x\n{lines}"), place, reading);

    [TestCase("PAR k=2\nx' = K*k*SIN(T)")]
    [TestCase("par gCa=2, K=1\nx' = gca*K*k")]
    [TestCase("par K=2\nx' = k")]
    [TestCase("par T=2, Pi=1\nx' = Pi*sin(2*pi*t/T)")]
    [TestCase("par n=2\nN' = f(N) + f(n)\nf(n) = n*N")]
    [TestCase("S' = -conv(density(exp(-s), 0, inf), S)")]
    [TestCase("par e=2.71828\nx' = e^(-x)")]
    [TestCase("par e=0.5, n=2\nx' = e^2 + e^n + (e)^(-x)")]
    [TestCase("par ν=1, v=2, ρ=3, p=4\nx' = ν*v*ρ*p")]
    [TestCase("u0 = 1\nu[1..12]' = [j]·2 + 1·[j] + [j]−3 + u[j-1]")]
    [TestCase("par phi=1\nx' = phi*t\n@ phi=30, t0=0, xp=x\nset a {phi=2}\nb x-x'\nb -x\nonly x\n\" x'=phi\n% x=2")]
    [TestCase("x' = -x\ndone\nwhere x = a*exp(-t), and\ndouble z=in[0];")]
    [TestCase("x' = -delay(x, 1)\ninit x=1\nx(0)=0")]
    [TestCase("x' = -delay(x, 1)\nx(0)=-2*cos(t)\n@ delay=2")]
    [TestCase("x' = -delay(x, 1)\nx(0)=exp(t)\ninit x=3\n@ delay=2")]
    [TestCase("par a=2\n!k=a^2\nx' = k\ninit x=1\ninit x=1")]
    public void The_usual_habits_of_papers_and_of_XPPAUT_get_no_warning(string text) =>
        Assert.That(Model.Parse(text).Warnings, Is.Empty);

    [TestCase("int x=2")]
    [TestCase("ic x=2")]
    [TestCase("I x=2\ndo\nnotes (")]
    [TestCase("# a note\vinit x=2")]
    public void Short_keywords_are_read_as_XPPAUT_reads_them(string lines)
    {
        var model = Model.Parse($"x' = -x\n{lines}");
        Assert.That((model.Definition.States[0].InitialValue.Value, model.Warnings.Count), Is.EqualTo((2.0, 0)));
    }

    [TestCase("par m=1\nE' = e^(−m·E)", "2:6", "exp(…)")]
    [TestCase("x' = e^x", "1:6", "exp(…)")]
    [TestCase("par a=1\nx' = \u0430", "2:6", "only looks like 'a'")]
    [TestCase("par n=2\nx' = xⁿ", "2:6", "x^n")]
    [TestCase("ẋ = -x\ny' = ẋ", "1:6", "written x'")]
    [TestCase("x' = \u00ADx", "1:6", "minus sign")]
    [TestCase("x' = 1\u20642", "1:7", "U+2064")]
    [TestCase("x' = x¹⁄₂", "1:9", "subscript")]
    [TestCase("x' = 0 < x < 1", "1:12", "chained")]
    [TestCase("#include\t\"more.ode\"\nx' = 1", "1:1", "#include")]
    public void What_has_no_safe_reading_is_refused_with_its_cause(string text, string place, string cause) =>
        Assert.That(() => Model.Parse(text),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"model:{place}: ").And.Message.Contains(cause));

    [Test]
    public void A_place_is_reported_once_and_the_list_has_a_limit()
    {
        Assert.That(Model.Parse("u[1..50]' = u[j]^2^3").Warnings, Has.One.Items);
        var many = Model.Parse(string.Concat(Enumerable.Range(1, 50).Select(j => $"u{j}' = u{j}^2^3\n")));
        Assert.That(many.Warnings, Has.Exactly(Limits.Ambiguities + 1).Items.And.One.Contains("more places"));
    }

    [Test]
    public void A_model_keeps_its_doubts_when_it_is_changed_and_when_its_run_is_saved()
    {
        using var folder = new ScratchFolder();
        var model = Model.Parse("par r=2·5\nx' = r - x");
        model.With("r", 3).WithInitial("x", 1).FindEquilibrium().Save(folder["run.json"]);
        Assert.That(SavedRun.Load<Equilibrium>(folder["run.json"]).Model.Warnings, Is.EqualTo(model.Warnings).And.Not.Empty);
    }

    // What version 0.1.0 saved for models that the reader now doubts, refuses or reads otherwise, and their rates then.
    [TestCase("par mu=12\nx' = mu - x", 12)]
    [TestCase("par a=3\nx' = (2^a)^2 - x", 64)]
    [TestCase("par E=2\npar m=1\nx' = E^(-m)", 0.5)]
    [TestCase("par e=2\npar m=1\nx' = e^(-m)", 0.5)]
    [TestCase("par a=1\npar \u0430=2\npar \u212A=4\npar K=8\nx' = a + \u0430*\u212A - K*10 - 3", -74)]
    [TestCase("par T=1\npar ẏ=2\nx' = ẏ + t\nx(0) = 2\ninit x=1", 2)]
    public void The_text_of_an_old_run_keeps_the_meaning_that_it_was_computed_with(string saved, double rate)
    {
        var model = Model.ParseSaved($"# old\n{saved}\n", "old", null);
        Assert.That((Rate(model), model.ToSavedText()), Is.EqualTo((rate, $"# old\n{saved}\n")));
    }

    // Γ(−1/2) = −2√π, ψ(−1/2) = 2 − γ − 2 ln 2, ψ′(−1/2) = 4 + π²/2 and ψ″(−1/2) = 16 − 14 ζ(3).
    [Test]
    public void The_logarithm_of_gamma_is_that_of_its_absolute_value()
    {
        double At(Op op, int order) => Primitives.Apply(op, order, -0.5, 0);
        Assert.That(At(Op.LogGamma, 0), Is.EqualTo(Math.Log(2 * Math.Sqrt(Math.PI))).Within(1e-13));
        Assert.That(At(Op.Polygamma, 0), Is.EqualTo(2 - 0.5772156649015329 - 2 * Math.Log(2)).Within(1e-13));
        Assert.That(At(Op.Polygamma, 1), Is.EqualTo(4 + Math.PI * Math.PI / 2).Within(1e-12));
        Assert.That(At(Op.Polygamma, 2), Is.EqualTo(16 - 14 * 1.2020569031595942).Within(1e-12));
    }
}
