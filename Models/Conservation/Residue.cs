namespace ContinuationKit;

/// <summary>
/// A whole number modulo the prime 2⁶¹ − 1. Two rational functions that agree at one random point of this field are the same
/// function, but for a chance of about their degree in 10¹⁸. So cancellation is recognised exactly, with no tolerance.
/// </summary>
internal readonly record struct Residue(ulong Value)
{
    private const ulong Prime = (1UL << 61) - 1;

    // Fractions of up to five digits above and below are recognised. One residue in 1e8 is such a fraction by chance.
    private const long LargestTerm = 100_000;

    // Constants are folded as a formula is built, so that 1 − 0.999 is 0.001 only to this relative error.
    private const double Folding = 2e-13;

    public static Residue One => new(1);

    public bool IsZero => Value == 0;

    /// <summary>True for just one of r and −r, unless r is 0.</summary>
    public bool IsUpper => Value > Prime / 2;

    public static Residue operator +(Residue a, Residue b) => new((a.Value + b.Value) % Prime);

    public static Residue operator -(Residue a) => new((Prime - a.Value) % Prime);

    public static Residue operator -(Residue a, Residue b) => a + -b;

    public static Residue operator *(Residue a, Residue b)
    {
        // 2⁶¹ is 1, and so 2⁶⁴ is 8.
        ulong high = Math.BigMul(a.Value, b.Value, out ulong low);
        return new(((high << 3) + (low >> 61) + (low & Prime)) % Prime);
    }

    /// <summary>The quotient, and 0 where the divisor is 0.</summary>
    public static Residue operator /(Residue a, Residue b) => a * b.Power(-1);

    /// <summary>A value that stands for something of which nothing is known but its identity.</summary>
    public static Residue Of(Fingerprint print) => new(print.Low % Prime);

    /// <summary>A number, as the simple fraction times a power of 2 that it is meant to be: 0.1 is 1/10.</summary>
    public static Residue Of(double number)
    {
        if (number == 0 || !double.IsFinite(number))
            return number == 0 ? default : Of(default(Fingerprint).With(number));
        int exponent = Math.ILogB(number);
        double mantissa = Math.ScaleB(Math.Abs(number), -exponent), rest = mantissa;
        var scale = new Residue(2).Power(exponent) * (number < 0 ? -One : One);

        // The convergents p/q of the continued fraction.
        for (double p = 1, q = 0, earlierP = 0, earlierQ = 1; q <= LargestTerm;)
        {
            if (Math.Abs(p - mantissa * q) <= Folding * q)
                return scale * new Residue((ulong)p) / new Residue((ulong)q);
            double whole = Math.Floor(rest);
            (p, q, earlierP, earlierQ, rest) = (whole * p + earlierP, whole * q + earlierQ, p, q, 1 / (rest - whole));
        }
        return scale * new Residue((ulong)Math.ScaleB(mantissa, 52)) * new Residue(2).Power(-52);
    }

    public Residue Power(int exponent)
    {
        var (result, square) = (One, exponent < 0 ? Inverse() : this);
        for (int left = Math.Abs(exponent); left > 0; left >>= 1, square *= square)
            if (left % 2 == 1)
                result *= square;
        return result;
    }

    /// <summary>The simple fraction that has this residue, if there is one.</summary>
    public double? AsFraction() => Euclid(LargestTerm) is var (above, below) && Math.Abs(below) <= LargestTerm
        ? (double)above / below
        : null;

    private Residue Inverse() => IsZero ? this : new((ulong)(Euclid(1).Below + (long)Prime) % Prime);

    // Euclid's algorithm keeps Value = above/below, with a falling numerator.
    private (long Above, long Below) Euclid(long until)
    {
        long earlierAbove = (long)Prime, above = (long)Value, earlierBelow = 0, below = 1;
        while (above > until)
        {
            long times = earlierAbove / above;
            (earlierAbove, above) = (above, earlierAbove - times * above);
            (earlierBelow, below) = (below, earlierBelow - times * below);
        }
        return (above, below);
    }
}
