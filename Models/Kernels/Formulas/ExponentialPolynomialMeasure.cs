namespace ContinuationKit;

/// <summary>
/// The density Σ c u^m e^(−ru) in u = s − a, on [a, a + L]. A term's transform is c e^(−λa) times L^(m+1) E_m((λ + r) L),
/// or m!/(λ + r)^(m+1) for an infinite L. The arguments are a, a + L, and then c and r of each term.
/// </summary>
internal sealed class ExponentialPolynomialMeasure : ClosedFormMeasure
{
    private readonly int[] powers;
    private readonly Term[] terms;
    private readonly double from, to;
    private readonly Func<FormulaMeasure> fit;

    public ExponentialPolynomialMeasure(Binding arguments, int[] powers, Func<FormulaMeasure> fit, Kernel kernel)
        : base(arguments)
    {
        (this.powers, this.fit, from, to) = (powers, fit, arguments[0], arguments[1]);
        List<Term> live = [];
        Abscissa = double.NegativeInfinity;
        for (int i = 0; i < powers.Length; i++)
        {
            double coefficient = arguments[2 + 2 * i], rate = arguments[3 + 2 * i];
            if (!double.IsFinite(coefficient) || !double.IsFinite(rate))
                throw kernel.Fault("the density is not a finite number at these parameter values.");
            if (coefficient == 0)
                continue;
            live.Add(new(coefficient, powers[i], rate, coefficient * Factorial(powers[i])));
            Abscissa = IsFinite ? Abscissa : rate > 0 ? Math.Max(Abscissa, -rate) : throw kernel.Divergence();
        }
        terms = [.. live];
    }

    public override double Abscissa { get; }

    public override IReadOnlyList<FilterChain>? Filter => from == 0 && !IsFinite ? field ??= Chains() : null;

    public override IReadOnlyList<double> Breaks => to > from && IsFinite ? [from, to] : [from];

    public override PiecewiseDensity Pieces => Fit.Pieces;

    private bool IsFinite => double.IsFinite(to);

    private FormulaMeasure Fit => field ??= fit();

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        Complex value = 0, slope = 0;
        foreach (var term in terms)
        {
            var part = IsFinite ? OnInterval(term, lambda + term.Rate) : OnHalfLine(term, lambda + term.Rate);
            (value, slope) = (value + part.Value, slope + part.Slope);
        }
        var lag = from == 0 ? 1 : Exponentials.Lag(lambda, from);
        return (lag * value, lag * (slope - from * value));
    }

    // Minus the integral from the end on: ∫_L^∞ u^m e^(−zu) du = e^(−zL) J_m, with J_m = (L^m + m J_(m−1))/z.
    public override Complex? EndTerm(Complex lambda)
    {
        if (!IsFinite)
            return null;
        Complex sum = 0;
        foreach (var term in terms)
        {
            Complex tail = 0;
            for (int m = 0; m <= term.Power; m++)
                tail = (Math.Pow(to - from, m) + m * tail) / (lambda + term.Rate);
            sum -= term.Coefficient * Math.Exp(-term.Rate * (to - from)) * tail;
        }
        return sum;
    }

    public override double Bound(double sigma, double radius)
    {
        if (IsFinite)
            return Fit.Bound(sigma, radius);
        if (sigma <= Abscissa)
            return double.PositiveInfinity;
        double sum = 0;
        foreach (var term in terms)
            sum += Math.Abs(term.Residue) * Math.Pow(Exponentials.Distance(term.Rate, sigma, radius), -term.Power - 1);
        sum *= Math.Exp(-sigma * from);

        // Terms of different rates may cancel, which only the fit sees.
        return Array.TrueForAll(terms, term => term.Rate == terms[0].Rate) ? sum : Math.Min(sum, Fit.Bound(sigma, radius));
    }

    public override double Reach(double sigma, double tolerance)
    {
        if (IsFinite)
            return Fit.Reach(sigma, tolerance);
        if (sigma <= Abscissa)
            return double.PositiveInfinity;

        // Each value of |K̂| on the axis is a lower bound of ∫|K|.
        double mass = Transform(0).Magnitude, reach = 0;
        foreach (var term in terms)
            mass = Math.Max(mass, Transform(new(0, term.Rate / (term.Power + 1))).Magnitude);
        foreach (var term in terms)
        {
            double share = tolerance * Math.Max(mass / Math.Abs(term.Coefficient), 1e-200) / terms.Length;
            reach = Math.Max(reach, Exponentials.Reach(term.Power, term.Rate + sigma, Math.Log(share) + sigma * from));
        }
        return from + reach;
    }

    public override double Density(double s)
    {
        double sum = 0, u = s - from;
        if (s >= from && s <= to)
            foreach (var term in terms)
                sum += term.Coefficient * Math.Pow(u, term.Power) * Math.Exp(-term.Rate * u);
        return sum;
    }

    public override void Moments(double from, double to, Span<double> moments) => Fit.Moments(from, to, moments);

    protected override Complex[] Series(Complex[] lambda, Complex[][] arguments)
    {
        Complex[] sum = new Complex[lambda.Length], length = Taylor.Subtract(arguments[1], arguments[0]);
        for (int i = 0; i < powers.Length; i++)
        {
            if (Array.TrueForAll(arguments[2 + 2 * i], c => c == 0))
                continue;
            var z = Taylor.Add(lambda, arguments[3 + 2 * i]);
            var term = IsFinite
                ? Exponentials.Integral(powers[i], Taylor.Multiply(z, length))
                : Taylor.Constant<Complex>(Factorial(powers[i]), z.Length);
            for (int m = 0; m <= powers[i]; m++)
                term = IsFinite ? Taylor.Multiply(term, length) : Taylor.Divide(term, z);
            sum = Taylor.Add(sum, Taylor.Multiply(term, arguments[2 + 2 * i]));
        }
        return Taylor.Multiply(sum, Exponentials.Lag(lambda, arguments[0]));
    }

    private static double Factorial(int m) => m < 2 ? 1 : m * Factorial(m - 1);

    private static (Complex Value, Complex Slope) OnHalfLine(Term term, Complex z)
    {
        Complex inverse = Complex.Conjugate(z) * (1 / (z.Real * z.Real + z.Imaginary * z.Imaginary)), value = term.Residue;
        for (int m = 0; m <= term.Power; m++)
            value *= inverse;
        return (value, -(term.Power + 1) * value * inverse);
    }

    private (Complex Value, Complex Slope) OnInterval(Term term, Complex z)
    {
        Span<Complex> e = stackalloc Complex[term.Power + 2];
        double length = to - from, factor = term.Coefficient;
        Exponentials.Integrals(z * length, e);
        for (int m = 0; m <= term.Power; m++)
            factor *= length;
        return (factor * e[^2], -factor * length * e[^1]);
    }

    private List<FilterChain> Chains()
    {
        List<FilterChain> chains = [];
        foreach (var term in terms.OrderByDescending(term => term.Power))
        {
            var chain = chains.Find(chain => chain.Rate == term.Rate);
            if (chain is null)
                chains.Add(chain = new(term.Rate, new double[term.Power + 1]));
            chain.Weights[term.Power] += term.Residue / Math.Pow(term.Rate, term.Power + 1);
        }
        return chains;
    }

    private sealed record Term(double Coefficient, int Power, double Rate, double Residue);
}
