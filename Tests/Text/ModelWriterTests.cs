using CsCheck;
using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

public class ModelWriterTests
{
    private static readonly OpaqueFunction Cube = new("cube", u => u * u * u), Odd = new("an odd name", 2, u => u[0] - u[1]);
    private static readonly Catalog Code = Catalog.BuiltIn.With(Cube).With(Odd);

    private static readonly string[] AwkwardNames =
    [
        "t", "T", "s", "S", "age", "pi", "inf", "exp", "then", "cube", "death", "d", "done", "par", "i", "int", "_1", "_2",
        "_3", "x", "X",
        "β₁", "β1", "\u00B5", "a b", "a`b\\", "#\n\"", "1st", "𝑥", "x'", "\u200B", new string('n', 300),
    ];

    private static Model RandomModel(int seed) => Model.Define("a\nname\\", m =>
    {
        var random = new Random(seed);
        string[] names = [.. AwkwardNames];
        random.Shuffle(names);
        double Number() =>
            random.Next(3) == 0 ? random.Next(-2, 3) : (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 20));
        List<Expr> fixedTerms = [.. names[..3].Select(name => m.Parameter(name, Number()))];
        Expr[] states = [.. names[3..6].Select(name => m.State(name, random.Next(2) == 0 ? null : fixedTerms[0] * Number()))];
        Expr Grow(List<Expr> pool, int count, bool remembers)
        {
            Expr Pick() => random.Next(6) == 0 ? Number() : pool[^(1 + random.Next(Math.Min(pool.Count, 6)))];
            for (int i = 0; i < count; i++)
            {
                Expr a = pool[random.Next(pool.Count)], b = Pick(), c = Pick();
                Expr[] choices =
                [
                    a + b, b - a, a * b, b / a, -a, Pow(b, a), Pow(a, b), Exp(a), Log(a), Atan2(a, b), Pos(a), Abs(a),
                    Min(a, b), Sign(a), If(a, b, c), If(a >= b, b, c), Floor(a), LogGamma(a), Erfc(a), Tanh(a),
                    Cube.Of(a), Odd.Of(b, a), Bessel.J.Of(1, a),
                ];
                var next = remembers && random.Next(5) == 0
                    ? random.Next(3) == 0 ? Delay(a, b) : Conv(RandomKernel(), a)
                    : choices[random.Next(choices.Length)];
                pool.Add(next.IsConstant ? a : next);
            }
            return pool[^1];
        }
        Kernel RandomKernel() => random.Next(6) switch
        {
            0 => Kernel.Gamma(Grow([.. fixedTerms], 3, false), 2),
            1 => Kernel.Density(s => Grow([.. fixedTerms, s], 20, false) * s, 0, double.PositiveInfinity),
            2 => Kernel.Table([.. Enumerable.Range(0, 40).Select(i => i / 7.0)],
                [.. Enumerable.Range(0, 40).Select(i => Math.Sin(i))]),
            3 => Kernel.Shifted(RandomKernel(), fixedTerms[1]),
            4 => Kernel.Damped(RandomKernel(), fixedTerms[2]),
            _ => Kernel.Uniform(fixedTerms[0], Number()),
        };
        List<Expr> terms = [.. fixedTerms, Time, .. states];
        m.Rate(states[0], Grow(terms, 25, true));
        m.Renewal(states[1], Grow(terms, 10, true));
        m.Rate(states[2], Grow(terms, 10, true));
        m.History(states[random.Next(3)], Grow([.. fixedTerms, Time], 4, false));
        m.Nonnegative(states[random.Next(3)]);
        m.Aux(names[6], Grow(terms, 3, true));
        m.Aux(names[7], Grow(terms, 3, true));
        m.Forcing(Grow([.. fixedTerms], 2, false));
    });

    private static void AssertSame(Model back, Model model)
    {
        static IEnumerable<object> Shape(Model m) =>
            m.Definition.States.Select(s => (object)(s.Kind, s.IsNonnegative, s.Initial, s.History));
        Assert.That(back.Parameters.ToArray(), Is.EqualTo(model.Parameters.ToArray()));
        Assert.That(back.Variables, Is.EqualTo(model.Variables));
        Assert.That(Shape(back).SequenceEqual(Shape(model))
            && back.Definition.Expressions().SequenceEqual(model.Definition.Expressions()));
    }

    [Test]
    public void A_random_model_reads_back_as_the_same_graph() => Gen.Int.ForAll(seed =>
    {
        var model = RandomModel(seed);
        AssertSame(Model.Parse(model.ToText(), catalog: Code), model);
    }, draws: 150);

    [Test]
    public void Every_model_of_the_catalog_reads_back_as_the_same_graph()
    {
        foreach (var model in Catalog.BuiltIn.Models.Select(entry => Catalog.BuiltIn[entry.Name]))
            AssertSame(Model.Parse(model.ToText()), model);
    }

    [Test]
    public void The_text_holds_the_present_values()
    {
        var model = Model.Parse(Model.Parse("par a=1\nx' = a").With("a", 0.1 + 0.2).WithInitial("x", -1e-310).ToText());
        Assert.That((model.Parameters["a"], model.Definition.States[0].InitialValue.Value), Is.EqualTo((0.1 + 0.2, -1e-310)));
    }

    [Test]
    public void The_text_of_a_deep_and_shared_graph_is_linear_in_its_nodes()
    {
        static Expr Iterate(Expr u, int count) => Enumerable.Range(0, count).Aggregate(u, (v, _) => Sin(v) * v);
        var model = Model.Define("deep", m =>
        {
            var x = m.State("x");
            var table = Kernel.Table([.. Enumerable.Range(0, 2000).Select(i => (double)i)], new double[2000]);
            var sum = Enumerable.Range(1, 100).Aggregate(x, (u, i) => u + Conv(table, x + i));
            m.Rate(x, Iterate(x, 5000) + sum + Conv(Kernel.Density(s => Iterate(s, 100), 0, 1), x));
        });
        string text = model.ToText();
        Assert.That(text, Has.Length.LessThan(200_000));
        AssertSame(Model.Parse(text), model);
    }

    [Test]
    public void A_saved_model_loads_without_its_code_and_says_so_when_it_is_evaluated()
    {
        var model = Model.ParseSaved("x' = cube(x) + conv(triangle(1, 2), x)", "run", null);
        Assert.That(model.Variables, Is.EqualTo(new[] { "x" }));
        Assert.That(() => model.Equations.Right.Values.Evaluate([1], [0], [], 0),
            Throws.TypeOf<InputException>().With.Message.Contains("'cube'"));
        Assert.That(() => model.Equations.Bind([]), Throws.TypeOf<InputException>().With.Message.Contains("'triangle'"));
    }

    [Test]
    public void Two_functions_of_one_name_do_not_come_back_as_one()
    {
        var model = Model.Define("twins", m =>
        {
            var x = m.State("x");
            m.Rate(x, Cube.Of(x) + new OpaqueFunction("cube", u => -u).Of(x));
        });
        Assert.That(() => Model.Parse(model.ToText(), catalog: Code),
            Throws.TypeOf<InputException>().With.Message.Contains("cube#1"));
    }
}
