using System.Numerics;

namespace ContinuationKit;

/// <summary>Arithmetic on truncated power series, real or complex. Entry k is the coefficient of ε^k.</summary>
internal static class Taylor
{
    public static T[] Constant<T>(T value, int count) where T : struct
    {
        var result = new T[count];
        result[0] = value;
        return result;
    }

    /// <summary>The series value + slope ε.</summary>
    public static double[] Line(double value, double slope, int count)
    {
        double[] result = Constant(value, count);
        if (count > 1)
            result[1] = slope;
        return result;
    }

    public static Complex[] ToComplex(double[] a) => Array.ConvertAll(a, value => (Complex)value);

    public static bool IsConstant(double[] a) => !a.AsSpan(1).ContainsAnyExcept(0.0);

    public static T[] Add<T>(T[] a, T[] b) where T : INumberBase<T>
    {
        var result = new T[a.Length];
        for (int k = 0; k < result.Length; k++)
            result[k] = a[k] + b[k];
        return result;
    }

    public static T[] Subtract<T>(T[] a, T[] b) where T : INumberBase<T> => Add(a, Scale(-T.One, b));

    public static T[] Scale<T>(T factor, T[] a) where T : INumberBase<T>
    {
        var result = new T[a.Length];
        for (int k = 0; k < result.Length; k++)
            result[k] = factor * a[k];
        return result;
    }

    public static T[] Multiply<T>(T[] a, T[] b) where T : INumberBase<T>
    {
        var result = new T[a.Length];
        for (int k = 0; k < result.Length; k++)
            for (int i = 0; i <= k; i++)
                result[k] += a[i] * b[k - i];
        return result;
    }

    public static T[] Divide<T>(T[] a, T[] b) where T : INumberBase<T>
    {
        var result = new T[a.Length];
        for (int k = 0; k < result.Length; k++)
        {
            var sum = a[k];
            for (int i = 0; i < k; i++)
                sum -= result[i] * b[k - i];
            result[k] = sum / b[0];
        }
        return result;
    }

    /// <summary>The value of the truncated series.</summary>
    public static T Sum<T>(T[] a, T epsilon) where T : INumberBase<T>
    {
        var sum = T.Zero;
        for (int k = a.Length - 1; k >= 0; k--)
            sum = sum * epsilon + a[k];
        return sum;
    }

    /// <summary>f(u), from the Taylor coefficients of f about u[0].</summary>
    public static T[] Compose<T>(T[] coefficients, T[] u) where T : INumberBase<T>
    {
        T[] result = new T[u.Length], delta = [T.Zero, .. u.AsSpan(1)], power = delta;
        result[0] = coefficients[0];
        for (int k = 1; k < u.Length; k++)
        {
            // A coefficient may be infinite (√u at 0), which does no harm while u stands still.
            for (int i = k; i < u.Length; i++)
                if (!T.IsZero(power[i]))
                    result[i] += coefficients[k] * power[i];
            if (k + 1 < u.Length)
                power = Multiply(power, delta);
        }
        return result;
    }

    /// <summary>e^u, from (e^u)′ = u′ e^u.</summary>
    public static Complex[] Exp(Complex[] u)
    {
        var result = Constant(Complex.Exp(u[0]), u.Length);
        for (int k = 1; k < u.Length; k++)
            for (int i = 1; i <= k; i++)
                result[k] += (double)i / k * u[i] * result[k - i];
        return result;
    }

    /// <summary>The principal logarithm, from (ln u)′ = u′/u.</summary>
    public static Complex[] Log(Complex[] u) => Integral(Complex.Log(u[0]), Divide(Derivative(u), u));

    /// <summary>d/dε, one coefficient shorter.</summary>
    public static T[] Derivative<T>(T[] a) where T : INumberBase<T>
    {
        var result = new T[a.Length - 1];
        for (int k = 1; k < a.Length; k++)
            result[k - 1] = T.CreateTruncating(k) * a[k];
        return result;
    }

    /// <summary>The series with this value at 0 and this derivative, one coefficient longer.</summary>
    public static T[] Integral<T>(T value, T[] derivative) where T : INumberBase<T>
    {
        var result = new T[derivative.Length + 1];
        result[0] = value;
        for (int k = 1; k < result.Length; k++)
            result[k] = derivative[k - 1] / T.CreateTruncating(k);
        return result;
    }
}
