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
            Op.Tanh => Riccati(value, Primitives.Apply(Op.SechSquared, 0, a, a), -1, count),
            Op.Sqrt => Power(a, 0.5, count),
            Op.Log => Taylor.Integral(value, Power(a, -1, rest)),
            Op.Atan => Taylor.Integral(value, Taylor.Compose(Power(1 + a * a, -1, rest), Square(a, 1, rest))),
            Op.Asin or Op.Acos => Taylor.Integral(value,
                Taylor.Scale(op == Op.Asin ? 1.0 : -1.0, Taylor.Compose(Power(1 - a * a, -0.5, rest), Square(a, -1, rest)))),
            Op.Erf or Op.Erfc => Taylor.Integral(value,
                Taylor.Scale((op == Op.Erf ? 2 : -2) / Math.Sqrt(Math.PI),
                    Taylor.Compose(Of(Op.Exp, 0, -a * a, rest), Square(a, -1, rest)))),
            Op.ExpRemainder => Taylor.Integral(value, Of(index == 1 ? Op.Exp : op, index - 1, a, rest)),
            Op.Log1p => Taylor.Integral(value, Power(1 + a, -1, rest)),
            Op.Softplus => Taylor.Integral(value, Logistic(a, rest)),
            Op.SechSquared => Taylor.Derivative(Of(Op.Tanh, 0, a, count + 1)),
            Op.Chord => Taylor.Integral(value, Of(op, Chords.Differentiated(index), a, rest)),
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

    /// <summary>
    /// Whether u^c about a is to be taken as a^c (u/a)^c. Unless it is a polynomial, its coefficients a^(c − k) leave the range
    /// long before the result does.
    /// </summary>
    public static bool NeedsScaling(double a, double c) => double.IsNormal(a) && !(c >= 0 && double.IsInteger(c));

    // 1/(1 + e^−u) = (1 + tanh(u/2))/2.
    private static double[] Logistic(double a, int count)
    {
        double[] y = Of(Op.Tanh, 0, a / 2, count);
        for (int k = 1; k < count; k++)
            y[k] = Math.ScaleB(y[k], -k - 1);
        y[0] = 1 / (1 + Math.Exp(-a));
        return y;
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
