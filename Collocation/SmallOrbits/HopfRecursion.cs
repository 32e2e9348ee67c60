namespace ContinuationKit;

/// <summary>
/// Theorem A with m = 2, in powers of ε. With x = Σ ε^k x_k, x_1 = y, and r_k the coefficient of ε^k in T,
/// <code>
///   (A.3)  (I − P) r_k = 0   gives λ_(k−1), since r_k depends on it through c_λ
///   (A.2)  x_k = A P r_k
/// </code>
/// Turning ε to −ε shifts the orbit by half a period. So λ is even, and x_k has only the harmonics k, k − 2, and so on.
/// </summary>
internal sealed class HopfRecursion
{
    // An entry below this part of the eigenvector is 0 but for its error.
    private const double Still = 1e-7;

    private readonly SeriesOrigin origin;
    private readonly int[] varied;
    private readonly int harmonics;

    // The units of the two numbers λ, and how the equilibrium moves with each.
    private readonly double[] units;
    private readonly Complex[][] equilibriumByLambda = new Complex[2][];

    /// <param name="origin">The Hopf point.</param>
    /// <param name="varied">The two parameters that are λ, or the one that is λ together with the period.</param>
    /// <param name="harmonics">The highest harmonic.</param>
    public HopfRecursion(SeriesOrigin origin, int[] varied, int harmonics)
    {
        (this.origin, this.varied, this.harmonics) = (origin, varied, harmonics);
        units = [origin.ParameterScales[varied[0]], varied.Length > 1 ? origin.ParameterScales[varied[1]] : origin.Period];
        Splitting = origin.Split(harmonics, q => Gauge = FirstThatMoves(q));
        Unit = 0.5 / origin.Length(Splitting.Y);
        CByLambda = new(Column(0), Column(1));
    }

    public Splitting Splitting { get; }

    /// <summary>The unknown whose first harmonic is ε cos ωt.</summary>
    public int Gauge { get; private set; }

    /// <summary>
    /// The ε at which some unknown swings by its own scale. Powers are taken of ε in this unit, and so stay near 1.
    /// </summary>
    public double Unit { get; }

    /// <summary>c_λ, with λ in its units. c is the critical root less iω.</summary>
    public BifurcationJacobian CByLambda { get; }

    /// <summary>d, in the model's units.</summary>
    public double D => CByLambda.D / (units[0] * units[1]);

    /// <summary>One Newton step on the equations of order 0 and 1, which define the Hopf point, and its length.</summary>
    public (SeriesOrigin Origin, double Step) Improved()
    {
        var terms = Linear(2);
        var shift = Splitting.AP(origin.Defect(terms)[0][..1])[0];
        terms.Unknowns[0][0] = Taylor.Add(terms.Unknowns[0][0], shift);
        double[] lambda = CByLambda.Correction(C(terms, 1));
        Move(terms, 0, lambda);
        return (origin.At(terms), Math.Max(Vectors.MaxNorm(lambda), origin.Length(shift)));
    }

    /// <summary>The series in ε/<see cref="Unit"/>. An even order needs (A.3) of the next.</summary>
    public SeriesTerms Solve(int order)
    {
        var terms = Linear((order | 1) + 1);
        for (int k = 2; k < terms.Count; k++)
        {
            if (k % 2 == 1)
                Move(terms, k - 1, CByLambda.Correction(C(terms, k)));
            if (k > order)
                break;
            var term = Splitting.AP(origin.Defect(terms.Take(k + 1))[k]);
            for (int j = k % 2; j <= k; j += 2)
                terms.Unknowns[k][j] = term[j];
            terms.Unknowns[k][1][Gauge] = 0;
        }
        return terms.Take(order + 1);
    }

    private int FirstThatMoves(Complex[] q) =>
        Enumerable.Range(0, q.Length).First(i => !(q[i].Magnitude / origin.Scales[i] < Still * origin.Length(q)));

    // x = e + εy.
    private SeriesTerms Linear(int count)
    {
        var terms = origin.AtRest(count, harmonics);
        terms.Unknowns[1][1] = ComplexVectors.Times(Unit, Splitting.Y);
        return terms;
    }

    private Complex C(SeriesTerms terms, int k) => Splitting.C(origin.Defect(terms.Take(k + 1))[k][1]) / Unit;

    private double[] Lambda(SeriesTerms terms, int which) =>
        which < varied.Length ? terms.Parameters[varied[which]] : terms.Period;

    // Adds to λ_k, and carries the equilibrium along.
    private void Move(SeriesTerms terms, int k, double[] lambda)
    {
        for (int which = 0; which < 2; which++)
        {
            Lambda(terms, which)[k] += lambda[which] * units[which];
            terms.Unknowns[k][0] =
                Taylor.Add(terms.Unknowns[k][0], ComplexVectors.Times(lambda[which], equilibriumByLambda[which]));
        }
    }

    // With λ = ε, the mean of r_1 gives e_λ. Then c_λ is the coefficient of ε² in εc, to which y alone adds nothing.
    private Complex Column(int which)
    {
        var terms = Linear(3);
        Lambda(terms, which)[1] = units[which];
        terms.Unknowns[1][0] = equilibriumByLambda[which] = Splitting.AP(origin.Defect(terms.Take(2))[1][..1])[0];
        return C(terms, 2);
    }
}
