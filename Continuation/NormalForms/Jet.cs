namespace ContinuationKit;

/// <summary>
/// A complex polynomial in v, w and u, cut to the monomials v^j w^k u^l with j &lt; Rows, k &lt; Columns and l &lt; Layers.
/// </summary>
internal sealed class Jet(int rows, int columns, int layers = 1)
{
    private readonly Complex[] c = new Complex[rows * columns * layers];

    public int Rows => rows;

    public int Columns => columns;

    public int Layers => layers;

    /// <summary>The highest degree that is kept.</summary>
    public int Degree => rows + columns + layers - 3;

    /// <summary>The value at the origin, which is real in every jet of a model's quantity.</summary>
    public double Value => c[0].Real;

    public bool IsConstant => IsZeroFrom(1);

    public bool IsZero => IsZeroFrom(0);

    public bool IsFinite
    {
        get
        {
            foreach (var coefficient in c)
                if (!Complex.IsFinite(coefficient))
                    return false;
            return true;
        }
    }

    /// <summary>The coefficient of v^j w^k u^l.</summary>
    public ref Complex this[int j, int k, int l = 0] => ref c[j + rows * (k + columns * l)];

    public static Jet operator +(Jet a, Jet b) => Sum(a, 1, b);

    public static Jet operator -(Jet a, Jet b) => Sum(a, -1, b);

    // Zeros are skipped here and below: a coefficient may be infinite (√u at 0), which does no harm while u stands still.
    public static Jet operator *(double factor, Jet a) =>
        a.Map((j, k, l) => a[j, k, l] == Complex.Zero ? 0 : factor * a[j, k, l]);

    public static Jet operator *(Jet a, Jet b)
    {
        var product = a.Constant(0);
        for (int l = 0; l < a.Layers; l++)
            for (int k = 0; k < a.Columns; k++)
                for (int j = 0; j < a.Rows; j++)
                    if (a[j, k, l] != Complex.Zero)
                        product.AddShifted(a[j, k, l], j, k, l, b);
        return product;
    }

    /// <summary>A constant, cut like this jet.</summary>
    public Jet Constant(double value)
    {
        var constant = new Jet(rows, columns, layers);
        constant[0, 0] = value;
        return constant;
    }

    /// <summary>The jet with these coefficients, cut like this one.</summary>
    public Jet Map(Func<int, int, int, Complex> coefficient)
    {
        var result = new Jet(rows, columns, layers);
        for (int l = 0; l < layers; l++)
            for (int k = 0; k < columns; k++)
                for (int j = 0; j < rows; j++)
                    result[j, k, l] = coefficient(j, k, l);
        return result;
    }

    /// <summary>f(this), from the Taylor coefficients of f about <see cref="Value"/>.</summary>
    public Jet Compose(double[] taylor)
    {
        Jet result = Constant(taylor[0]), delta = this - Constant(Value), power = delta;
        for (int n = 1; n < taylor.Length && !power.IsZero; n++, power *= delta)
            result.AddShifted(taylor[n], 0, 0, 0, power);
        return result;
    }

    /// <summary>The derivative along the vector field (v′, w′, 0).</summary>
    public Jet Along(Jet v, Jet w)
    {
        var result = Constant(0);
        for (int l = 0; l < layers; l++)
            for (int k = 0; k < columns; k++)
                for (int j = 0; j < rows; j++)
                {
                    if (j > 0)
                        result.AddShifted(j * this[j, k, l], j - 1, k, l, v);
                    if (k > 0)
                        result.AddShifted(k * this[j, k, l], j, k - 1, l, w);
                }
        return result;
    }

    private static Jet Sum(Jet a, double sign, Jet b)
    {
        var sum = new Jet(a.Rows, a.Columns, a.Layers);
        for (int i = 0; i < sum.c.Length; i++)
            sum.c[i] = a.c[i] + sign * b.c[i];
        return sum;
    }

    // this += factor v^j w^k u^l b.
    private void AddShifted(Complex factor, int j, int k, int l, Jet b)
    {
        for (int o = 0; o + l < layers; o++)
            for (int n = 0; n + k < columns; n++)
                for (int m = 0; m + j < rows; m++)
                    if (b[m, n, o] != Complex.Zero)
                        this[j + m, k + n, l + o] += factor * b[m, n, o];
    }

    private bool IsZeroFrom(int first)
    {
        for (int i = first; i < c.Length; i++)
            if (c[i] != Complex.Zero)
                return false;
        return true;
    }
}
