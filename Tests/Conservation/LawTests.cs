namespace ContinuationKit.Tests;

/// <summary>Which laws are found, and in which form. Each expected law can be checked by adding the equations.</summary>
public class LawTests
{
    private static Model Parse(string lines) => Model.Parse(lines.Replace(';', '\n'));

    [TestCase("par b=2; S'=-b*S*I+R/7; E'=I*S*b-E/3; I'=E/3-0.3*I; R'=0.1*I+0.2*I-R/7", "S + E + I + R")]
    [TestCase("par k=1, m=1; A'=-2*k*A^2+2*m*D; D'=k*A*A-m*D", "A + 2*D")]
    [TestCase("par e=0.5, b=0; x'=y/e-b*x*y; y'=e*b*x*y-y", "e*x + y")]
    [TestCase("par g=1, m=2; x'=z-(g+m)*x; y'=g*x-y; z'=m*x+y-z", "x + y + z")]
    [TestCase("par K=1; x'=y-x/(K+x); y'=(x/K)/(1+x/K)-y", "x + y")]
    [TestCase("x'=1+sin(y-x); y'=sin(x-y)-1", "x + y")]
    [TestCase("x'=if(x>y)then(y-x)else(0); y'=if(x>y)then(x-y)else(0)", "x + y")]
    [TestCase("init x=1, y=1; m=(x*y+y*x*x)/(x+y); x'=x*(y-m); y'=y*(x*x-m)", "x + y")]
    [TestCase("x'=y-x*z; y'=x*z-y; z'=y-x*z", "x + y; y + z")]
    [TestCase("x'=1-x*y; y'=1-x*y", "x - y")]
    [TestCase("C'=E*S-2*C; E'=2*C-E*S; S'=C-E*S+P; P'=C-P", "C + E; C + S + P")]
    [TestCase("par g=1; S'=g*delay(I,3)-S*I; I'=S*I-g*I; R'=g*I-g*delay(I,3)", "S + I + R; R - conv(survival(lag(3)), g*I)")]
    [TestCase("x'=delay(x,1)*delay(y,1)-x*y; y'=1-y", "x + conv(survival(lag(1)), x*y)")]
    [TestCase("par T=2; x'=conv(density(2*s/T^2,0,T),x)-x", "x + conv(survival(density(2*s/T^2, 0, T)), x)")]
    [TestCase("B(t)=S*(1-S); S'=conv(gamma(2,1),B)-B", "S + conv(survival(gamma(2, 1)), B)")]
    public void Laws_are_found_in_their_plainest_form(string equations, string formulas) =>
        Assert.That(string.Join("; ", Parse(equations).Conserved.Select(quantity => quantity.Formula)), Is.EqualTo(formulas));

    [TestCase("par m=0; x'=y-x-m*x; y'=x-y")]
    [TestCase("x'=y-x-1e-11*x; y'=x-y")]
    [TestCase("x'=y-x-heav(x-1e6); y'=x-y")]
    [TestCase("x'=y-x+1; y'=x-y")]
    [TestCase("par m=0; x'=conv(damped(gamma(2,1),m),x)-x")]
    [TestCase("x'=delay(x,1+x^2)-x")]
    [TestCase("x'=delay(x,1)*delay(x,2)-x*x")]
    public void A_leak_however_small_or_far_is_no_law(string equations) => Assert.That(Parse(equations).Conserved, Is.Empty);

    // ∫ S(s) h(−s) ds: over a window of τ; for a step within it; and for S = e^(−s/2), h = e^(at).
    [TestCase("delay(x,tau)", "1+a*t", 1 + 2 - 0.5 * 2)]
    [TestCase("delay(x,tau)", "heav(t+a)", 1 + 0.5)]
    [TestCase("delay(x,tau)", "heav(t-a)", 0)]
    [TestCase("conv(exponential(tau),x)", "exp(a*t)", 1 + 1 / (0.5 + 0.5))]
    [TestCase("conv(gamma(3,tau),x)", "a", 0.5 + 3 * 2 * 0.5)]
    [TestCase("delay(delay(x,1),tau)", "t", -4.5)]
    public void The_history_sets_the_value(string memory, string history, double value) => Assert.That(
        Parse($"par tau=2, a=0.5; x(0)={history}; x'={memory}-x").Conserved.Single().Value, Is.EqualTo(value).Within(1e-10));

    [Test]
    public void A_grid_with_closed_ends_conserves_its_mass_with_the_weights_of_the_trapezoid_rule()
    {
        var model = Parse(
            "u[0..0]'=2*(u1-u0); u[1..299]'=u[j-1]-2*u[j]+u[j+1]; u[300..300]'=2*(u299-u300); init u[0..300]=1");
        Assert.That(model.Conserved.Single().Formula, Does.StartWith("u0 + 2*u1 + 2*u2"));
        Assert.That(model.Conserved[0].Value, Is.EqualTo(600));
        Assert.That(model.FindEquilibrium().LeadingRoots[0].Real, Is.EqualTo(2 * Math.Cos(Math.PI / 300) - 2).Within(1e-11));
    }

    // The stoichiometric matrix of m random conversions of pairs has the rank m here, so n − m laws are left.
    [Test]
    public void A_random_network_keeps_each_law_in_a_simulation([Range(1, 5)] int seed)
    {
        const int Species = 8, Reactions = 5;
        var random = new Random(seed);
        var model = Model.Define("network", m =>
        {
            var x = Vectors.Tabulate(Species, i => m.State($"x{i}", 1 + random.NextDouble()));
            var volumes = Vectors.Tabulate(Species, i => i % 3 == 0 ? m.Parameter($"v{i}", 1 + random.NextDouble()) : 1);
            var rates = Vectors.Tabulate(Species, _ => (Expr)0);
            for (int product = Species - Reactions; product < Species; product++)
            {
                int a = random.Next(product), b = random.Next(product);
                var flux = random.NextDouble() * x[a] * x[b] - m.Parameter($"k{product}", 1) * x[product];
                (rates[a], rates[product]) = (rates[a] - flux, rates[product] + flux);
                rates[b] -= flux;
            }
            for (int i = 0; i < Species; i++)
                m.Rate(x[i], rates[i] / volumes[i]);
        });
        Assert.That(model.Conserved, Has.Count.EqualTo(Species - Reactions));
        foreach (var (formula, value) in model.Conserved)
        {
            Assert.That(formula, Does.Not.Contain("-"));
            Assert.That(Model.Parse($"{model.ToText()}\naux q={formula}").Simulate(3)["q"].At(3), Is.EqualTo(value).Within(1e-7));
        }
    }
}
