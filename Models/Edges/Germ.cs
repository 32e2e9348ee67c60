namespace ContinuationKit;

/// <summary>
/// How a quantity behaves as δ falls to 0: Σ c δ^p + O(δ^Order), with any real powers p. Poles and roots are ordinary values
/// here, so 0 × ∞ and 0/0 resolve themselves, and the order says how much is known.
/// </summary>
internal sealed class Germ
{
    /// <summary>Powers that differ by less are the same power, reached by different roundings.</summary>
    public const double SamePower = 1e-6;

    /// <summary>A sum that falls to this part of its terms is what rounding leaves of 0.</summary>
    public const double Cancelled = 1e-13;

    private readonly Term[] terms;

    // How many terms are kept.
    private readonly int depth;

    private Germ(Term[] terms, double order, int depth) => (this.terms, Order, this.depth) = (terms, order, depth);

    public readonly record struct Term(double Power, Wide Coefficient);

    public static Germ Unknown { get; } = Bound(double.NegativeInfinity);

    /// <summary>By rising power, and none is 0.</summary>
    public ReadOnlySpan<Term> Terms => terms;

    /// <summary>∞ if the terms are exact.</summary>
    public double Order { get; }

    /// <summary>The quantity is O(δ^Lead).</summary>
    public double Lead => terms.Length > 0 ? terms[0].Power : Order;

    public bool IsZero => double.IsPositiveInfinity(Lead);

    /// <summary>Whether it has a finite limit.</summary>
    public bool Converges => Lead > -SamePower && Order > SamePower;

    /// <summary>The coefficient of δ⁰.</summary>
    public Wide Constant => Array.Find(terms, term => Math.Abs(term.Power) < SamePower).Coefficient;

    /// <summary>The terms that vanish with δ.</summary>
    public Germ Vanishing => new(Array.FindAll(terms, term => term.Power > SamePower), Order, depth);

    /// <summary>O(δ^order), and no more is known.</summary>
    public static Germ Bound(double order) => new([], order, 1);

    public static Germ Monomial(Wide coefficient, double power) => Of([new(power, coefficient)], double.PositiveInfinity, 1);

    /// <summary>The sum of these terms, which may repeat a power and come in any order.</summary>
    public static Germ Of(Term[] terms, double order, int depth)
    {
        if (double.IsNaN(order))
            return Unknown;
        Array.Sort(terms, (a, b) => a.Power.CompareTo(b.Power));
        var kept = new List<Term>();
        for (int i = 0; i < terms.Length && terms[i].Power < order - SamePower;)
        {
            double power = terms[i].Power;
            Wide sum = 0, size = 0;
            for (; i < terms.Length && terms[i].Power - power < SamePower; i++)
                (sum, size) = (sum + terms[i].Coefficient, size + terms[i].Coefficient.Magnitude);
            if (!sum.IsFinite)
                return Unknown;
            if (!(sum.Magnitude - Cancelled * size).IsPositive)
                continue;
            if (kept.Count == depth)
                order = power;
            else
                kept.Add(new(power, sum));
        }
        return new([.. kept], order, depth);
    }

    public static implicit operator Germ(double value) => Monomial(value, 0);

    public static Germ operator +(Germ a, Germ b) =>
        Of([.. a.terms, .. b.terms], Math.Min(a.Order, b.Order), Math.Max(a.depth, b.depth));

    public static Germ operator -(Germ a, Germ b) => a + -1 * b;

    public static Germ operator *(Germ a, Germ b)
    {
        var products = new Term[a.terms.Length * b.terms.Length];
        int count = 0;
        foreach (var s in a.terms)
            foreach (var t in b.terms)
                products[count++] = new(s.Power + t.Power, s.Coefficient * t.Coefficient);
        return Of(products, Math.Min(a.Order + b.Lead, b.Order + a.Lead), Math.Max(a.depth, b.depth));
    }

    public static Germ operator /(Germ a, Germ b) => a * b.Pow(-1);

    /// <summary>The same, keeping this many terms in all that is computed from it.</summary>
    public Germ Keeping(int count) => new(terms, Order, count);

    /// <summary>(c δ^p)^e (1 + rest)^e.</summary>
    public Germ Pow(double exponent) =>
        exponent == 0 ? 1
        : terms.Length == 0 ? exponent > 0 ? Bound(exponent * Order) : Unknown
        : Monomial(terms[0].Coefficient.Pow(exponent), exponent * Lead)
            * Relative().Compose(count => TaylorCoefficients.Power(1, exponent, count));

    /// <summary>This over its leading term.</summary>
    public Germ Relative() => this * Monomial(1 / terms[0].Coefficient, -Lead);

    /// <summary>f(this) for a germ that converges, given any number of the Taylor coefficients of f about its limit.</summary>
    public Germ Compose(Func<int, double[]> coefficients)
    {
        var change = Vanishing;
        double[] c = coefficients(change.IsZero ? 1 : depth);
        var sum = Bound(0);
        for (int k = c.Length - 1; k >= 0; k--)
            sum = sum * change + c[k];
        return sum;
    }
}
