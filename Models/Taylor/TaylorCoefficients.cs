namespace ContinuationKit;

/// <summary>
/// f⁽ᵏ⁾(a)/k! for k below a count, for each function of one variable. Any truncated algebra can compose with these.
/// </summary>
internal static class TaylorCoefficients
{
    /// <summary>Of the unary node with this operation and index, about a.</summary>
    public static double[] Of(Op op, int index, double a, int count)
    {
        double value = Primitives.Apply(op, index, a, a);
        if (count == 1)
            return [value];
        int rest = count - 1;
        return op switch
        {
            Op.Negate => Taylor.Line(value, -1, count),
            Op.Floor => Taylor.Constant(value, count),
            Op.Exp => Oscillator(value, value, 1, count),
            Op.Sin => Oscillator(value, Math.Cos(a), -1, count),
            Op.Cos => Oscillator(value, -Math.Sin(a), -1, count),
            Op.Sinh => Oscillator(value, Math.Cosh(a), 1, count),
            Op.Cosh => Oscillator(value, Math.Sinh(a), 1, count),
            Op.Tan => Riccati(value, 1 + value * value, 1, count),
            Op.Tanh => Riccati(value, Math.Pow(Math.Cosh(a), -2), -1, count),
            Op.Sqrt => Power(a, 0.5, count),
            Op.Log => Taylor.Integral(value, Power(a, -1, rest)),
            Op.Atan => Taylor.Integral(value, Taylor.Compose(Power(1 + a * a, -1, rest), Square(a, 1, rest))),
            Op.Asin or Op.Acos => Taylor.Integral(value,
                Taylor.Scale(op == Op.Asin ? 1.0 : -1.0, Taylor.Compose(Power(1 - a * a, -0.5, rest), Square(a, -1, rest)))),
            Op.Erf or Op.Erfc => Taylor.Integral(value,
                Taylor.Scale((op == Op.Erf ? 2 : -2) / Math.Sqrt(Math.PI),
                    Taylor.Compose(Of(Op.Exp, 0, -a * a, rest), Square(a, -1, rest)))),
            Op.LogGamma => Taylor.Integral(value, Of(Op.Polygamma, 0, a, rest)),
            Op.Polygamma => Taylor.Integral(value, Of(Op.Polygamma, index + 1, a, rest)),
            _ => throw new InvalidOperationException($"{op} is not a function of one variable."),
        };
    }

    /// <summary>Of u^c about u = a. A whole power is exact at a = 0 too.</summary>
    public static double[] Power(double a, double c, int count)
    {
        var result = new double[count];
        double binomial = 1;
        for (int k = 0; k < count && binomial != 0; k++)
        {
            result[k] = binomial * Math.Pow(a, c - k);
            binomial *= (c - k) / (k + 1);
        }
        return result;
    }

    // y″ = sign · y.
    private static double[] Oscillator(double value, double slope, int sign, int count)
    {
        double[] y = Taylor.Line(value, slope, count);
        for (int k = 2; k < count; k++)
            y[k] = sign * y[k - 2] / (k * (k - 1));
        return y;
    }

    // y′ = 1 + sign · y².
    private static double[] Riccati(double value, double slope, int sign, int count)
    {
        double[] y = Taylor.Line(value, slope, count);
        for (int k = 2; k < count; k++)
            for (int i = 0; i < k; i++)
                y[k] += sign * y[i] * y[k - 1 - i] / k;
        return y;
    }

    // sign · (a + ε)².
    private static double[] Square(double a, double sign, int count) =>
        Taylor.Multiply(Taylor.Line(sign * a, sign, count), Taylor.Line(a, 1, count));
}
