using NUnit.Framework.Constraints;

namespace ContinuationKit.Tests;

public class CatalogTests
{
    private sealed record Decay(string Name) : IModelPlugin
    {
        public string Description => "x' = -x";

        public void Define(ModelBuilder model)
        {
            var x = model.State("x");
            model.Rate(x, -x);
        }
    }

    // |det Δ(λ)| at an equilibrium of one or two states, and the largest residual there.
    private static (double Determinant, double Residual) Characteristic(Model model, double[] x, Complex lambda)
    {
        var (equations, p, n) = (model.Equations, model.P, x.Length);
        var measures = equations.Bind(p);
        double[] z = equations.SteadyMemory(x, p, measures);
        var (f, g) = (equations.Right.Jacobian, equations.Inputs.Jacobian);
        double[] df = f.Values.Evaluate(x, z, p, 0), dg = g.Values.Evaluate(x, z, p, 0);
        Complex[,] delta = { { lambda, 0 }, { 0, n == 2 ? lambda : 1 } };
        for (int e = 0; e < f.Count; e++)
        {
            if (f.Columns[e] < n)
                delta[f.Rows[e], f.Columns[e]] -= df[e];
            else if (equations.Memory[f.Columns[e] - n] is var term)
                foreach (int k in Enumerable.Range(0, g.Count).Where(k => g.Rows[k] == term.Input))
                    delta[f.Rows[e], g.Columns[k]] -= df[e] * measures[term.Kernel].Transform(lambda) * dg[k];
        }
        return ((delta[0, 0] * delta[1, 1] - delta[0, 1] * delta[1, 0]).Magnitude,
            equations.Right.Values.Evaluate(x, z, p, 0).Max(Math.Abs));
    }

    private static IEnumerable<TestCaseData> KnownRoots()
    {
        // λ + a + b e^(−λτ) has the root iω, with ω² = b² − a², where cos ωτ = −a/b.
        static (double Tau, Complex Root) Crossing(double a, double b) =>
            (Math.Acos(-a / b) / Math.Sqrt(b * b - a * a), new(0, Math.Sqrt(b * b - a * a)));
        static TestCaseData Case(string name, string parameter, double value, double[] x, Complex root) =>
            new(name, parameter, value, x, root);

        yield return Case("hutchinson", "r", Math.PI / 2, [1], new(0, Math.PI / 2));
        yield return Case("mackey-glass", "tau", Crossing(1, 4).Tau, [1], Crossing(1, 4).Root);
        yield return Case("nicholson", "tau", Crossing(1, Math.Log(100) - 1).Tau, [Math.Log(100)],
            Crossing(1, Math.Log(100) - 1).Root);

        // Closed forms: b = 2d² + 6d + 2; K = 1/R, with R = b/(1 + dT)²; K = 1.
        yield return Case("cushing-1979-gestation", "b", 10, [0.9], new(0, Math.Sqrt(3)));
        yield return Case("cushing-1979-forced", "b", 10, [0.9], new(0, Math.Sqrt(3)));
        yield return Case("cushing-1979-predator-prey", "K", 2, [2, 0], 0);
        yield return Case("cushing-saleem-1982", "K", 1, [0, 1], 0);

        // From the characteristic equations, solved by independent programs.
        yield return Case("cushing-1979-maturation", "b", 4, [0.51171875], new(-0.4047728449, 0.5002823431));
        yield return Case("cushing-saleem-1982-block", "K", 1.726205, [0.5446956776, 0.7859485979], new(0, 0.2335259575));
        yield return Case("beretta-kuang-3.26", "tau", 4.293249459, [0.5389112509], new(0, 0.6050176842));
        yield return Case("beretta-kuang-4.23", "tau", 1.145976395, [1.403118173, 0.6539785139], new(0, 2.046113662));
        yield return Case("beretta-kuang-5.9", "tau", 2.062387533, [0.7650209865], new(0, 5.835476887));
        yield return Case("beretta-kuang-5.13", "tau", 13.26047041, [3.279123145], new(0, 2.048024001));
    }

    [TestCaseSource(nameof(KnownRoots))]
    public void A_built_in_model_has_its_known_equilibrium_and_root(string name, string parameter, double value, double[] x,
        Complex root)
    {
        var (determinant, residual) = Characteristic(Catalog.BuiltIn[name].With(parameter, value), x, root);
        Assert.That(residual, Is.LessThan(1e-7));
        Assert.That(determinant, Is.LessThan(1e-6));
    }

    // The same equations with the default numbers put in, and the kernels written out as densities.
    [TestCase("cushing-1976", "x'=x*(1-0.7*x-conv(density(exp(-s),0,inf),y))\ny'=y*(conv(density(exp(-s),0,inf),x)-1)")]
    [TestCase("cushing-1979-logistic", "x'=x*(1-0.05*x-conv(density(s*exp(-s),0,inf),x))")]
    [TestCase("cushing-1979-competition", "k(u)=conv(density(s*exp(-s),0,inf),u)\nx'=x*(1-k(x)-y/2)\ny'=y/2*(1-k(y)-x/2)")]
    [TestCase("cushing-1979-predator-prey", "x'=x*(1-x-y)\ny'=-y+2*x*conv(density((1-s)*exp(-2*s),0,inf),y)")]
    [TestCase("cushing-1979-age-competition",
        "k(u)=conv(density(8*s*(1-s)*exp(-2.5*s),0,inf),u)\nx'=-x/2+4*pos(1-x-y/2)*k(x)\ny'=-y/2+4*pos(1-y-x/4)*k(y)")]
    [TestCase("cushing-saleem-1982", "x'=-x/10+y*(2*x+1)*conv(density(1.21*(1-s)*exp(-1.1*s),0,inf),x)\ny'=y*(1-2*y)-x*y")]
    [TestCase("beretta-kuang-5.1", "x'=x*(1.5-x/2-delay(y,0.5))\ny'=y*(-0.75+x-y/4)")]
    public void A_built_in_model_agrees_with_its_equations_as_text(string name, string text)
    {
        var (model, written) = (Catalog.BuiltIn[name], Model.Parse(text));
        double[] x = new[] { 0.2, 0.3 }[..written.Equations.Size];
        var (found, expected) = (Characteristic(model, x, new(0.1, 0.7)), Characteristic(written, x, new(0.1, 0.7)));
        Assert.That(found, Is.EqualTo(expected).Within(1e-10));
    }

    // The first two in closed form, the last from the equivalent chain of ODEs.
    [TestCase("cushing-1983", 135 / 4.0)]
    [TestCase("cushing-1983-gestation", 20439 / 980.0)]
    [TestCase("cushing-1983-crowding", 336.7873906)]
    public void A_built_in_population_has_its_known_Hopf_point(string name, double b)
    {
        var diagram = Catalog.BuiltIn[name].Diagram("b", 2, 1.1 * b, new() { Orbits = false });
        Assert.That(diagram.SpecialPoints.OfType<HopfPoint>().Single().Parameters["b"], Is.EqualTo(b).Within(1e-7 * b));
    }

    [Test]
    public void Adding_to_a_catalog_leaves_it_as_it_was()
    {
        var larger = Catalog.BuiltIn.With(new Decay("decay"));
        Assert.That((larger["DECAY"].Name, larger.Contains("hutchinson"), Catalog.BuiltIn.Contains("decay")),
            Is.EqualTo(("decay", true, false)));
    }

    [TestCase("mackey-glas", "Did you mean 'mackey-glass'?")]
    [TestCase("hutchison", "Did you mean 'hutchinson'?")]
    [TestCase("gestation", "'cushing-1979-gestation' or 'cushing-1983-gestation'")]
    public void A_mistyped_name_gets_a_suggestion(string name, string message) =>
        Assert.That(() => Catalog.BuiltIn[name], Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_name_that_clashes_is_refused()
    {
        static IResolveConstraint Clash() => Throws.TypeOf<InputException>().With.Message.Contains("clashes");
        Assert.That(() => Catalog.BuiltIn.With(new Decay("Hutchinson")), Clash());
        Assert.That(() => Catalog.BuiltIn.With(new OpaqueFunction("exp", Math.Exp)), Clash());
        Assert.That(() => Catalog.BuiltIn.With(new OpaqueFunction("f", Math.Exp)).With(new OpaqueFunction("F", Math.Sin)),
            Clash());
    }

    [Test]
    public void A_file_that_is_no_plugin_is_refused()
    {
        string library = typeof(Complex).Assembly.Location,
            text = Path.ChangeExtension(typeof(CatalogTests).Assembly.Location, ".deps.json");
        foreach (var (path, cause) in new[] { (library, "no plugin"), (text, "no plugin"),
            (library + ".missing", "no such file") })
            Assert.That(() => Catalog.BuiltIn.WithPlugin(path),
                Throws.TypeOf<InputException>().With.Message.StartsWith(path).And.Message.Contains(cause));
    }
}
