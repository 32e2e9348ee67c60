using CsCheck;
using static ContinuationKit.Terms;
using static ContinuationKit.Tests.RandomGraph;

namespace ContinuationKit.Tests;

/// <summary>Formulas where plain arithmetic overflows, cancels or is 0/0.</summary>
public class EdgeTests
{
    private const double None = double.NaN;

    private static readonly Expr X = Symbols[0], Y = Symbols[1], A = Symbols[2];

    // The Taylor coefficients of orders 0 to 3, with k = 5 and m = 3, from mpmath at 1,500 digits.
    private static readonly (string Formula, double At, double[] Series)[] Computed =
    [
        ("1/(1 + exp(x))", 40, [4.248354255292e-18, -4.248354255292e-18, 2.124177127646e-18, -7.080590425486e-19]),
        ("1/(1 + exp(x))", 200, [1.383896526737e-87, -1.383896526737e-87, 6.919482633684e-88, -2.306494211228e-88]),
        ("1/(1 + exp(x))", 400, [1.915169596714e-174, -1.915169596714e-174, 9.57584798357e-175, -3.191949327857e-175]),
        ("1/(1 + exp(x))", 800, [0, 0, 0, 0]),
        ("1/(1 + exp(x))", -800, [1, 0, 0, 0]),
        ("(1/(1 + exp(x)))^0.01", 200, [0.1353352832366, -0.001353352832366, 6.766764161831e-06, -2.255588053944e-08]),
        ("(1/(1 + exp(x)))^0.01", 400, [0.01831563888873, -0.0001831563888873, 9.157819444367e-07, -3.052606481456e-09]),
        ("(1/(1 + exp(x)))^0.01", 800, [0.0003354626279025, -3.354626279025e-06, 1.677313139513e-08, -5.591043798375e-11]),
        ("exp(x)/(1 + exp(x))", 0, [0.5, 0.25, 0, -0.02083333333333]),
        ("exp(x)/(1 + exp(x))", 40, [1, 4.248354255292e-18, -2.124177127646e-18, 7.080590425486e-19]),
        ("exp(x)/(1 + exp(x))", 400, [1, 1.915169596714e-174, -9.57584798357e-175, 3.191949327857e-175]),
        ("exp(x)/(1 + exp(x))", 800, [1, 0, 0, 0]),
        ("exp(x)/(1 + exp(x))", -400, [1.915169596714e-174, 1.915169596714e-174, 9.57584798357e-175, 3.191949327857e-175]),
        ("(exp(x)/(1 + exp(x)))^0.01", -800, [0.0003354626279025, 3.354626279025e-06, 1.677313139513e-08, 5.591043798375e-11]),
        ("exp(x)/(exp(x) + exp(2*x - 800))", 801, [0.26894142137, -0.1966119332415, 0.04542887383647, 0.005887596752706]),
        ("tanh(x)", 25, [1, 7.714999391856e-22, -7.714999391856e-22, 5.143332927904e-22]),
        ("tanh(x)", -300, [-1, 1.060158621202e-260, 1.060158621202e-260, 7.067724141345e-261]),
        ("tanh(x)", 800, [1, 0, 0, 0]),
        ("1/cosh(x)^2", 25, [7.714999391856e-22, -1.542999878371e-21, 1.542999878371e-21, -1.028666585581e-21]),
        ("1/cosh(x)^2", 300, [1.060158621202e-260, -2.120317242403e-260, 2.120317242403e-260, -1.413544828269e-260]),
        ("1/cosh(x)^2", 800, [0, 0, 0, 0]),
        ("log(cosh(x))/x", 800, [0.9991335660243, 1.083042469625e-06, -1.353803087031e-09, 1.692253858789e-12]),
        ("log(1 + exp(x))", -40, [4.248354255292e-18, 4.248354255292e-18, 2.124177127646e-18, 7.080590425486e-19]),
        ("log(1 + exp(x))", 40, [40, 1, 2.124177127646e-18, -7.080590425486e-19]),
        ("log(1 + exp(x))", 800, [800, 1, 0, 0]),
        ("x^400/(10^200*10^100 + x^400)", 6, [0.9999999999945, 3.659389077632e-10, -1.222845850095e-08, 2.731022398487e-07]),
        ("x^30/(1 + x^30)", 10, [1, 3e-30, -4.65e-30, 4.96e-30]),
        ("x^30/(1 + x^30)", 100000000000.0, [1, 0, 0, 0]),
        ("1/(1 + (k/x)^2)", 0, [0, 0, 0.04, 0]),
        ("1/(1 + (k/x)^2)", 1e-17, [4e-36, 8e-19, 0.04, -6.4e-20]),
        ("1/(1 + (k/x)^2)", 1, [0.03846153846154, 0.07396449704142, 0.03129267182522, -0.005251916949687]),
        ("1/(1 + (k/x)^m)", 0, [0, 0, 0, 0.008]),
        ("1/(1 + (k/x)^m)", 1e-17, [8e-54, 2.4e-36, 2.4e-19, 0.008]),
        ("1/(1 + k/x)", 0, [0, 0.2, -0.04, 0.008]),
        ("1/(1 + k/x)", 1e-12, [2e-13, 0.1999999999999, -0.03999999999998, 0.007999999999994]),
        ("(k/x)/(1 + k/x)", 0, [1, -0.2, 0.04, -0.008]),
        ("(k/x)/(1 + k/x)", 1e-12, [0.9999999999998, -0.1999999999999, 0.03999999999998, -0.007999999999994]),
        ("1/(1 + x^(-2))", 0, [0, 0, 1, 0]),
        ("erfc(x)^0.1", 30, [5.506845797442e-40, -3.305941059801e-39, 9.868289010096e-39, -1.952725727709e-38]),
        ("atan(exp(x))", 400, [1.570796326795, 1.915169596714e-174, -9.57584798357e-175, 3.191949327857e-175]),
        ("exp(x)*exp(1 - x/2)^2*x", 900, [6650.150489038, 7.389056098931, 0, 0]),
        ("exp(x) - 1", 1e-12, [1.000000000001e-12, 1.000000000001, 0.5000000000005, 0.1666666666668]),
        ("1 - exp(-k*x)", 1e-12, [4.999999999987e-12, 4.999999999975, -12.49999999994, 20.83333333323]),
        ("1 - exp(-k*x)", 30, [1, 3.587547986582e-65, -8.968869966456e-65, 1.494811661076e-64]),
        ("log(1 + x)", 1e-12, [9.999999999995e-13, 0.999999999999, -0.499999999999, 0.3333333333323]),
        ("k*exp(x) - k - k*x", 1e-09, [2.500000000833e-18, 5.0000000025e-09, 2.5000000025, 0.8333333341667]),
        ("exp(2*x) - 1 - 2*x - 2*x^2", 1e-06, [1.333334e-18, 4.000002666668e-12, 4.000004000003e-06, 1.333336000003]),
        ("1 - cos(x)", 1e-09, [5e-19, 1e-09, 0.5, -1.666666666667e-10]),
        ("x/(exp(x/k) - 1)", 0, [5, -0.5, 0.01666666666667, 0]),
        ("x/(exp(x/k) - 1)", 1e-13, [5, -0.5, 0.01666666666667, -4.444444444444e-18]),
        ("x/(exp(x/k) - 1)", 1e-05, [4.999995000002, -0.4999996666667, 0.01666666666666, -4.444444444442e-10]),
        ("x/(exp(x/k) - 1)", 1.7, [4.198074120244, -0.4435507908535, 0.0164753186117, -7.452412881133e-05]),
        ("x/(exp(x/k) - 1)", 1.8, [4.153883718755, -0.440258005436, 0.01645232292744, -7.877683366792e-05]),
        ("x/(exp(x/k) - 1)", 4000, [0, 0, 0, 0]),
        ("x/(exp(x/k) - 1)", -4000, [4000, -1, 0, 0]),
        ("0.1*(x + 40)/(1 - exp(-(x + 40)/10))", -40, [1, 0.05, 0.0008333333333333, 0]),
        ("0.1*(x + 40)/(1 - exp(-(x + 40)/10))", -40.000000001,
            [0.99999999995, 0.04999999999833, 0.0008333333333333, 5.555536277926e-16]),
        ("(0.1*x + 4)/(1 - exp(-0.1*(x + 40)))", -40.000000001,
            [0.99999999995, 0.04999999999833, 0.0008333333333333, 5.555536277926e-16]),
        ("(2.5 - 0.1*x)/(exp((25 - x)/10) - 1)", 25.00001,
            [1.0000005, 0.05000001666667, 0.0008333333333333, -5.555555555345e-12]),
        ("x*(2 - k*exp(-x/25))/(1 - exp(-x/25))", 0, [-75, 3.5, -0.01, 0]),
        ("x*(2 - k*exp(-x/25))/(1 - exp(-x/25))", 1e-09, [-74.9999999965, 3.49999999998, -0.01, 1.066666666667e-15]),
        ("(1 - exp(-k*x))/x", 0, [5, -12.5, 20.83333333333, -26.04166666667]),
        ("(1 - exp(-k*x))/x", 1e-09, [4.9999999875, -12.49999995833, 20.83333325521, -26.0416665625]),
        ("sin(x)/x", 0, [1, 0, -0.1666666666667, 0]),
        ("sin(x)/x", 1e-07, [1, -3.333333333333e-08, -0.1666666666667, 3.333333333333e-09]),
        ("x/tanh(k*x)", 1e-07, [0.2, 3.333333333333e-07, 1.666666666666, -1.111111111111e-06]),
        ("log(1 + x)/x", 0, [1, -0.5, 0.3333333333333, -0.25]),
        ("log(1 + x)/x", 0.35, [0.8574416927153, -0.3334312913557, 0.1688081967405, -0.09522141220873]),
        ("(1 - cos(x))/x^2", 0, [0.5, 0, -0.04166666666667, 0]),
        ("(1 - cos(x))/x^2", 1e-07, [0.5, -8.333333333333e-09, -0.04166666666667, 5.555555555556e-10]),
        ("(exp(x) - 1 - x)/x^2", 0, [0.5, 0.1666666666667, 0.04166666666667, 0.008333333333333]),
        ("(exp(x) - 1 - x)/x^2", 1e-07, [0.5000000166667, 0.166666675, 0.04166666916667, 0.008333333888889]),
        ("(sqrt(1 + x) - 1)/x", 0, [0.5, -0.125, 0.0625, -0.0390625]),
        ("(x - sin(x))/x^3", 0, [0.1666666666667, 0, -0.008333333333333, 0]),
    ];

    // By hand, on the side where the formula is defined and bounded.
    private static readonly (string Formula, double At, double[] Series)[] Limits =
    [
        ("x*sqrt(x)", 0, [0, 0, None, None]),
        ("x^1.5", 0, [0, 0, None, None]),
        ("x^2*sqrt(x) + x", 0, [0, 1, 0, None]),
        ("(1 - x)*sqrt(1 - x)", 1, [0, 0, None, None]),
        ("sqrt(x)*sqrt(x)", 0, [0, 1, 0, 0]),
        ("cos(sqrt(x))", 0, [1, -0.5, 1.0 / 24, -1.0 / 720]),
        ("x^2*log(x)", 0, [0, 0, None, None]),
        ("x*log(x)", 0, [0, None, None, None]),
        ("exp(-1/x)", 0, [0, 0, 0, 0]),
        ("x + exp(-k/x)/x^2", 0, [0, 1, 0, 0]),
        ("exp(-1/x^2)", 0, [0, 0, 0, 0]),
        ("x/(1 + exp(k/x))", 0, [0, 0, 0, 0]),
        ("x/(1 + exp(-k/x))", 0, [0, 1, 0, 0]),
        ("1/(1 + (k/x)^2.5)", 0, [0, 0, 0, None]),
        ("x/(1 + k/zero)", 1, [0, 0, 0, 0]),
        ("x + x*exp(-k/zero)", 1, [1, 1, 0, 0]),
        ("x + zero*sqrt(x)", 0, [0, 1, 0, 0]),
        ("sqrt(x)", 0, [0, None, None, None]),
        ("sqrt(abs(x))", 0, [0, None, None, None]),
        ("sqrt(x^2)", 0, [0, None, None, None]),
        ("x^4/(x^4 + x^5)", 0, [1, -1, 1, -1]),
        ("sqrt(x^6)^0.1", 0, [0, None, None, None]),
        ("k/x^2", 0, [None, None, None, None]),
        ("sqrt(x)/x", 0, [None, None, None, None]),
        ("sqrt(pos(x))", -1, [0, 0, 0, 0]),
        ("1/x", 0, [None, None, None, None]),
        ("sin(x)/x^2", 0, [None, None, None, None]),
        ("sqrt(x)", -1, [None, None, None, None]),
    ];

    private static IEnumerable<TestCaseData> Cases =>
        Computed.Concat(Limits).Select(each => new TestCaseData(each.Formula, each.At, each.Series));

    [TestCaseSource(nameof(Cases))]
    public void A_value_and_its_slope_keep_their_digits(string formula, double x, double[] series)
    {
        var (right, p) = Read(formula);
        Agree([right.Values.Evaluate([x], [], p, 0)[0], right.Jacobian.Values.Evaluate([x], [], p, 0)[0]], series);

        // Among ordinary points, past the first set of lanes.
        double[] points = [.. Enumerable.Repeat(0.5, 40)], values = new double[40], slopes = new double[40];
        points[35] = x;
        right.Values.Evaluate(40, points, [], p, new double[40], values);
        right.Jacobian.Values.Evaluate(40, points, [], p, new double[40], slopes);
        Agree([values[35], slopes[35]], series);
    }

    [TestCaseSource(nameof(Cases))]
    public void A_power_series_keeps_its_digits(string formula, double x, double[] series)
    {
        var (right, p) = Read(formula);
        Agree(new TaylorTape(right.Components)
            .Evaluate(4, symbol => symbol.Op == Op.State ? [x, 1, 0, 0] : [p[symbol.Index], 0, 0, 0])[0], series);
    }

    [TestCaseSource(nameof(Cases))]
    public void A_jet_keeps_its_digits(string formula, double x, double[] series)
    {
        // In f(x + v + iw), the coefficient of v²w is 3i times that of order 3.
        var (right, p) = Read(formula);
        var argument = new Jet(3, 2) { [0, 0] = x, [1, 0] = 1, [0, 1] = Complex.ImaginaryOne };
        var jet = new JetTape(right.Components).Evaluate([argument], [], p)[0];
        Agree([jet.Value, jet[1, 0].Real, jet[2, 0].Real, jet[2, 1].Imaginary / 3], series);
    }

    [Test]
    public void Standard_incidence_vanishes_at_extinction_and_has_no_slope_there()
    {
        var incidence = new VectorFunction([X * Y / (X + Y), (X - Y) * Y / X, X / (X + Y)], 2, 0);
        Assert.That(incidence.Values.Evaluate([0, 0], [], [], 0), Is.EqualTo(new[] { 0, 0, None }));
        Assert.That(incidence.Jacobian.Values.Evaluate([0, 0], [], [], 0), Has.None.Matches<double>(double.IsFinite));
    }

    [Test]
    public void A_cone_has_no_slope_at_its_tip()
    {
        foreach (var cone in (Expr[])[Sqrt(X * X), Sqrt(X * X + Y * Y), Sqrt(X * Y)])
            Assert.That(cone.Derivative(X).At([0, 0, 0, 0]), Is.NaN, $"{cone}");
        Assert.That((X * Sqrt(X * X + Y * Y)).Derivative(X).At([0, 0, 0, 0]), Is.Zero);
    }

    [Test]
    public void A_saturation_has_its_slope_by_a_parameter_at_0()
    {
        var rates = new VectorFunction([X / (1 + 5 / A), X / (1 + Pow(5 / A, 1.5)), X * Exp(-5 / A), (Exp(A * X) - 1) / A], 1, 1);
        Assert.That(rates.ByParameter(0).Evaluate([2], [], [0], 0), Is.EqualTo(new[] { 0.4, 0, 0, 2 }).Within(1e-14));
    }

    // The elasticity of a Hill function is n (1 − h), and h = 1/(1 + (K/x)^n).
    [Test]
    public void A_Hill_function_is_the_same_in_any_units() =>
        Gen.Select(Gen.Double[-30, 30], Gen.Double[1, 300], Gen.Double[0.5, 2]).ForAll((decades, n, ratio) =>
        {
            double k = Math.Pow(10, decades), odds = Math.Pow(ratio, -n), h = 1 / (1 + odds);
            var hill = new VectorFunction([Pow(X, A) / (Pow(Y, A) + Pow(X, A))], 2, 1);
            Assert.That(hill.Values.Evaluate([ratio * k, k], [], [n], 0)[0], Is.EqualTo(h).Within(1e-8).Percent);
            Assert.That(ratio * k * hill.Jacobian.Values.Evaluate([ratio * k, k], [], [n], 0)[0],
                Is.EqualTo(n * h * odds * h).Within(1e-8).Percent);
        }, 200);

    [Test]
    public void Conditioning_changes_no_ordinary_value_or_slope()
    {
        Func<Expr, Expr, Expr>[] operations =
        [
            (a, b) => a + b, (a, b) => a - b, (a, b) => a * b, (a, b) => a / b, (a, _) => Exp(a),
            (a, _) => a - 1, (a, _) => 1 + a,
            (a, _) => 2 * a, (a, _) => -a, (a, _) => Sin(a), (a, _) => Cos(a), (a, _) => Pow(a, 2), (a, _) => Pow(a, -2),
            (a, b) => b / (Exp(a * b) - 1), (a, b) => b * Exp(a) - b - a * b, (a, b) => a / (1 + Pow(A / b, 3)),
            (a, b) => Exp(a) * b / (Exp(a) + b), (a, _) => Log(1 + a * a), (a, b) => b / (a + 1 / b),
        ];
        double[] at = [0.83, 0.21, 1.37, 0];
        Gen.Select(Gen.Int[0, operations.Length - 1], Gen.Int[0, 99], Gen.Int[0, 99]).Array[1, 5].ForAll(steps =>
        {
            List<Expr> nodes = [X, Y, A];
            foreach (var (k, i, j) in steps)
                nodes.Add(operations[k](nodes[^(1 + i % 2)], nodes[j % nodes.Count]));
            if (!Graph.PostOrder([nodes[^1]]).TrueForAll(node => Math.Abs(node.At(at)) is > 1e-2 and < 1e2))
                return;
            Expr written = nodes[^1], conditioned = Conditioning.Of([written])[0];
            foreach (var (a, b) in new[] { (written, conditioned), (written.Derivative(X), conditioned.Derivative(X)) })
                Assert.That(b.At(at), Is.EqualTo(a.At(at)).Within(1e-9 * (1 + Math.Abs(a.At(at)))), $"{written}");
        }, 3000);
    }

    [Test]
    public void A_model_prints_its_formulas_as_they_were_written()
    {
        var model = Model.Parse("x' = x/(exp(x) - 1) - log(1 + x)");
        model.Simulate(until: 1);
        Assert.That(model.ToText(), Does.Contain("x/(exp(x) - 1) - log(1 + x)"));
    }

    private static (VectorFunction Right, double[] P) Read(string formula)
    {
        var model = Model.Parse($"par k=5, m=3, zero=0\nx' = {formula}");
        return (model.Equations.Right, model.P);
    }

    private static void Agree(double[] found, double[] expected)
    {
        // A higher coefficient that is tiny beside the slope is known only as well as the slope.
        for (int k = 0; k < found.Length; k++)
            if (double.IsNaN(expected[k]))
                Assert.That(double.IsFinite(found[k]), Is.False, $"order {k} is {found[k]}");
            else
                Assert.That(found[k], Is.EqualTo(expected[k])
                    .Within(1e-9 * Math.Abs(expected[k]) + (k < 2 ? 0 : 1e-14 * Math.Abs(expected[1]))), $"order {k}");
    }
}
