namespace ContinuationKit;

/// <summary>Arithmetic on complex vectors. Products conjugate nothing.</summary>
internal static class ComplexVectors
{
    public static Complex Dot(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static Complex[] Times(Complex factor, Complex[] v) => Array.ConvertAll(v, entry => factor * entry);

    /// <summary>The shortest d with d·v = 1.</summary>
    public static Complex[] Dual(Complex[] v)
    {
        var conjugate = Array.ConvertAll(v, Complex.Conjugate);
        return Times(1 / Dot(conjugate, v).Real, conjugate);
    }

    /// <summary>Σ |a_i b_i|: the size of a dot product before anything cancels.</summary>
    public static double Bulk(Complex[] a, Complex[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += (a[i] * b[i]).Magnitude;
        return sum;
    }

    /// <summary>The largest |v_i| / scale_i.</summary>
    public static double Extent(Complex[] v, double[] scales)
    {
        double largest = 0;
        for (int i = 0; i < v.Length; i++)
            largest = Math.Max(largest, v[i].Magnitude / scales[i]);
        return largest;
    }
}
