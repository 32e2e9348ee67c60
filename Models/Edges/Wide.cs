namespace ContinuationKit;

/// <summary>
/// A number with the digits of a double and a range that does not end: e^800 and e^−800 are ordinary values, whose product is 1.
/// </summary>
internal readonly struct Wide
{
    // Between these, the product or the quotient of two doubles is still a double with all its digits.
    private const double Least = 1e-150, Most = 1e150;

    // A shift by this many bits takes any double out of the range.
    private const double LongestShift = 2200;

    // ln 2 as the sum of two doubles.
    private const double Ln2 = 0.6931471805599453, Ln2Rest = 2.3190468138462996e-17;

    // The value is digits × 2^scale, where the digits are moderate, 0 or not finite, and the scale is a whole number.
    private readonly double digits, scale;

    private Wide(double digits, double scale)
    {
        if (IsModerate(digits))
            (this.digits, this.scale) = (digits, scale);
        else if (digits == 0 || !double.IsFinite(digits))
            this.digits = digits;
        else
            (this.digits, this.scale) = (Math.ScaleB(digits, -Math.ILogB(digits)), scale + Math.ILogB(digits));
    }

    /// <summary>√π u e^(u²) erfc u in powers of 1/(2u²). These terms suffice where erfc underflows, from u = 26 on.</summary>
    public static double[] ErfcTail => [1, -1, 3, -15, 105, -945, 10395, -135135];

    /// <summary>The nearest double, which may be 0 or infinite.</summary>
    public double Value => scale == 0 ? digits : Shifted(digits, scale);

    public bool IsZero => digits == 0;
    public bool IsPositive => digits > 0;
    public bool IsNegative => digits < 0;
    public bool IsFinite => double.IsFinite(digits);
    public bool IsNaN => double.IsNaN(digits);

    /// <summary>Whether <see cref="Value"/> loses nothing.</summary>
    public bool IsDouble => scale == 0 || double.IsNormal(Value);

    public Wide Magnitude => IsNegative ? -this : this;

    public static bool IsModerate(double value) => Math.Abs(value) is > Least and < Most;

    public static implicit operator Wide(double value) => new(value, 0);

    public static Wide operator -(Wide a) => new(-a.digits, a.scale);

    public static Wide operator +(Wide a, Wide b) =>
        a.scale == b.scale ? new(a.digits + b.digits, a.scale)
        : a.IsZero ? b
        : b.IsZero ? a
        : a.scale > b.scale ? new(a.digits + Shifted(b.digits, b.scale - a.scale), a.scale)
        : new(b.digits + Shifted(a.digits, a.scale - b.scale), b.scale);

    public static Wide operator -(Wide a, Wide b) => a + -b;

    public static Wide operator *(Wide a, Wide b) => new(a.digits * b.digits, a.scale + b.scale);

    public static Wide operator /(Wide a, Wide b) => new(a.digits / b.digits, a.scale - b.scale);

    /// <summary>e^u = 2^n e^(u − n ln 2).</summary>
    public static Wide Exp(double u)
    {
        double plain = Math.Exp(u), n = Math.Round(u / Ln2);
        if (double.IsNormal(plain) || !double.IsFinite(n))
            return plain;

        // The rest exceeds 1 only where the last digit of u does, and then says nothing.
        double rest = Math.FusedMultiplyAdd(-n, Ln2, u) - n * Ln2Rest;
        return new(Math.Exp(Math.Clamp(rest, -1, 1)), n);
    }

    public double Log() => IsDouble ? Math.Log(Value) : Math.Log(digits) + scale * Ln2;

    public Wide Pow(double power)
    {
        double plain = Math.Pow(Value, power);
        return IsZero || !IsFinite || power == 0 || IsDouble && double.IsNormal(plain)
            ? plain
            : Math.Pow(Math.Sign(digits), power) * Exp(power * Magnitude.Log());
    }

    /// <summary>What <see cref="Primitives.Apply"/> is for doubles.</summary>
    public static Wide Apply(Op op, int index, Wide a, Wide b) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Negate => -a,
        Op.Share => a / (a + b),
        Op.Power => a.Pow(b.Value),
        Op.Exp => Exp(a.Value),
        Op.Log => a.Log(),
        Op.Atan2 when !(a.IsDouble && b.IsDouble) =>
            b.IsPositive ? Apply(Op.Atan, 0, a / b, a / b) : Math.Atan2((a / b.Magnitude).Value, -1),
        _ => Function(op, index, a, Primitives.Apply(op, index, a.Value, b.Value)),
    };

    // Where the argument or the plain value is out of range, the leading term of an expansion has all the digits.
    private static Wide Function(Op op, int index, Wide a, double plain)
    {
        if (a.IsZero || !a.IsFinite || a.IsDouble && double.IsNormal(plain))
            return plain;
        double u = a.Value;
        bool small = Math.Abs(u) < Least;
        return op switch
        {
            Op.Sqrt => a.Pow(0.5),
            _ when Math.Abs(u) < 1 && Chords.OrderOfZero(op, index) is > 0 and var n =>
                a.Pow(n) * TaylorCoefficients.Of(op, index, 0, n + 1)[n],
            Op.Floor when small => a.IsNegative ? -1 : 0,
            _ when small => plain,
            Op.Sinh => Math.Sign(u) * Exp(Math.Abs(u)) / 2,
            Op.Cosh => Exp(Math.Abs(u)) / 2,
            Op.SechSquared => 4 * Exp(-2 * Math.Abs(u)),
            Op.ExpRemainder when u > 0 => Exp(u),
            Op.Softplus => u > 0 ? a : Exp(u),
            Op.Log1p => (1 + a).Log(),
            Op.Erfc when u > 0 => Exp(-u * u) / (Math.Sqrt(Math.PI) * u) * Taylor.Sum(ErfcTail, 1 / (2 * u * u)),
            _ => plain,
        };
    }

    private static double Shifted(double digits, double bits) =>
        Math.ScaleB(digits, (int)Math.Clamp(bits, -LongestShift, LongestShift));
}
