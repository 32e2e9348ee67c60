using static ContinuationKit.Terms;
using static ContinuationKit.Tests.RandomGraph;

namespace ContinuationKit.Tests;

public class ExpressionTests
{
    private static readonly Expr X = Symbols[0], Y = Symbols[1], A = Symbols[2];

    [Test]
    public void Derivatives_agree_with_differences() => Check(false, (expr, values) =>
    {
        for (int i = 0; i < Symbols.Length; i++)
        {
            const double H = 1e-3;
            double Moved(double step) => expr.At([.. values.Select((value, k) => k == i ? value + step : value)]);
            double difference = (8 * (Moved(H) - Moved(-H)) - Moved(2 * H) + Moved(-2 * H)) / (12 * H);
            Assert.That(expr.Derivative(Symbols[i]).At(values), Is.EqualTo(difference).Within(1e-7 * (1 + Math.Abs(difference))),
                $"{expr}");
        }
    });

    [Test]
    public void Many_points_at_once_give_what_one_at_a_time_does([Values(1, 32, 45)] int points) => Check(true, (expr, values) =>
    {
        var tape = new Tape([expr, A * A, 3]);
        double[] x = [.. Enumerable.Range(0, 2 * points).Select(j => values[j / points] + 0.03 * j)];
        double[] t = [.. Enumerable.Range(0, points).Select(j => values[3] - 0.02 * j)], result = new double[3 * points];
        tape.Evaluate(points, x, [], [values[2]], t, result);
        for (int j = 0; j < points; j += 11)
        {
            double[] single = tape.Evaluate([x[j], x[points + j]], [], [values[2]], t[j]);
            Assert.That(
                new[] { result[j], result[points + j], result[2 * points + j] }, Is.EqualTo(single).Within(1e-13), $"{expr}");
        }
    });

    [Test]
    public void Taylor_coefficients_are_repeated_derivatives() => Check(true, (expr, values) =>
    {
        // The path x + ε, a + ε/2 + ε², written into the graph with y as ε.
        var fixedY = expr.Substitute(Y, values[1]);
        double[] series = new TaylorTape([fixedY]).Evaluate(5, symbol =>
            symbol.Equals(X) ? [values[0], 1, 0, 0, 0] : symbol.Equals(A)
                ? [values[2], 0.5, 1, 0, 0]
                : [values[3], 0, 0, 0, 0])[0];
        var derivative = fixedY.Substitute(X, X + Y).Substitute(A, A + Y / 2 + Y * Y);
        for (int k = 0; k < series.Length; derivative = ++k < series.Length ? derivative.Derivative(Y) / k : 0)
        {
            double expected = derivative.At([values[0], 0, values[2], values[3]]);
            Assert.That(series[k], Is.EqualTo(expected).Within(1e-9 * (1 + Math.Abs(expected))), $"order {k} of {expr}");
        }
    });

    [Test]
    public void A_sparse_Jacobian_holds_every_partial_derivative() => Check(true, (expr, values) =>
    {
        var jacobian = new VectorFunction([A * Y, expr], 2, 1).Jacobian;
        double[] entries = jacobian.Values.Evaluate(values, [], [values[2]], values[3]), dense = new double[4];
        for (int e = 0; e < jacobian.Count; e++)
            dense[2 * jacobian.Rows[e] + jacobian.Columns[e]] = entries[e];
        var taped = Conditioning.Of([expr])[0];
        Assert.That(dense, Is.EqualTo(new[] { 0, values[2], taped.Derivative(X).At(values), taped.Derivative(Y).At(values) }));
    });

    [Test]
    public void The_dead_side_of_a_switch_does_not_spoil_a_derivative()
    {
        foreach (var expr in (Expr[])[If(X > 0, Sqrt(X), 0), Pow(Pos(X), 1.5), Sqrt(Pos(X)), Pow(Pos(X), A),
            Pow(3 * Max(X, 0), 0.5)])
            Assert.That(expr.Derivative(X).At([-1, 0, 0.5, 0]), Is.Zero, $"{expr}");
    }

    [Test]
    public void A_Hill_function_has_derivatives_at_0()
    {
        var hill = Pow(X, A) / (1 + Pow(X, A));
        Assert.That(hill.Derivative(X).At([0, 0, 2, 0]), Is.Zero);
        Assert.That(hill.Derivative(A).At([0, 0, 2, 0]), Is.Zero);
    }

    [Test]
    public void An_opaque_function_is_differentiated_at_any_scale([Values(1e-9, 1e-4, 1, 1e6)] double scale)
    {
        var saturation = new OpaqueFunction("f", x => x / (scale + x)).Of(X);
        var growth = new OpaqueFunction("g", x => Math.Exp(x / scale)).Of(X);
        Assert.That(scale * saturation.Derivative(X).At([scale, 0, 0, 0]), Is.EqualTo(0.25).Within(1e-9));
        Assert.That(scale * saturation.Derivative(X).At([0, 0, 0, 0]), Is.EqualTo(1).Within(1e-8));
        Assert.That(scale * growth.Derivative(X).At([0, 0, 0, 0]), Is.EqualTo(1).Within(1e-8));
        Assert.That(scale * scale * saturation.Derivative(X).Derivative(X).At([scale, 0, 0, 0]), Is.EqualTo(-0.25).Within(1e-6));
    }

    [Test]
    public void An_opaque_function_has_the_series_of_its_formula([Values] bool hasPartials)
    {
        var function = new OpaqueFunction(
            "f", 2, v => Math.Sin(v[0]) * v[1], hasPartials ? (v, i) => i == 0 ? Math.Cos(v[0]) * v[1] : Math.Sin(v[0]) : null);
        double[][] series = new TaylorTape([function.Of(X, X * Y), Sin(X) * X * Y])
            .Evaluate(4, symbol => [0.7 + symbol.Index, 1, 0.5, 0]);
        Assert.That(series[0], Is.EqualTo(series[1]).Within(hasPartials ? 1e-8 : 1e-6));
    }

    [Test]
    public void Expressions_are_equal_when_their_structure_is()
    {
        Assert.That(Sin(X * A) + 0, Is.EqualTo(Sin(X * A)).And.Not.EqualTo(Sin(Y * A)));
        Assert.That(
            Conv(Kernel.Gamma(2, A), X), Is.EqualTo(Conv(Kernel.Gamma(2, A), X)).And.Not.EqualTo(Conv(Kernel.Weibull(2, A), X)));
    }

    [Test]
    public void A_sum_of_very_many_terms_does_not_overflow_the_stack()
    {
        var sum = Enumerable.Range(1, 10_000).Aggregate((Expr)0, (total, k) => total + k * X);
        Assert.That(sum.Derivative(X).At([1, 0, 0, 0]), Is.EqualTo(50_005_000));
    }

    [TestCase(0, new[] { 0.0, 0, 0 })]
    [TestCase(1, new[] { 1.0, 0, 0 })]
    [TestCase(2, new[] { 0.0, 2, 0 })]
    public void A_power_whose_exponent_is_a_whole_parameter_is_a_polynomial_at_zero(double exponent, double[] derivatives)
    {
        var derivative = Pow(X, A);
        foreach (double expected in derivatives)
        {
            derivative = derivative.Derivative(X);
            Assert.That(derivative.At([0, 0, exponent, 0]), Is.EqualTo(expected));
        }
    }

    [Test]
    public void The_slope_of_a_power_still_moves_with_its_exponent_where_that_is_zero() =>
        Assert.That(Pow(X, A).Derivative(X).Derivative(A).At([4, 0, 0, 0]), Is.EqualTo(0.25));
}
