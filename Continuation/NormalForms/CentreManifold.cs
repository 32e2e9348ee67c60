namespace ContinuationKit;

/// <summary>
/// A trial manifold x = H(v, w) through an equilibrium, with a flow in normal form on it: v′ = iωv + <see cref="V"/>(v, w) and
/// w′ = −iωw + <see cref="W"/>(v, w). The derivative along that flow is D = S + N, where S multiplies v^j w^k by (j − k)iω, and
/// N, which comes from V and W, is nilpotent and commutes with S. Memory is then the operator K̂(D) = Σ K̂⁽ⁿ⁾(S) Nⁿ/n!, which
/// is exact for every kernel. A normal form makes <see cref="Defect"/> vanish order by order. Where two modes
/// interact, H also depends on a third coordinate, with u′ = iνu.
/// </summary>
internal sealed class CentreManifold
{
    private readonly Equations equations;
    private readonly double[] p;
    private readonly Measure[] measures;
    private readonly JetTape right, inputs;
    private readonly JetTape[] lags;
    private readonly double omega, nu;
    private Measure? latest;
    private Complex[] transforms = [];

    /// <summary>The equilibrium alone, with room for the monomials that divide v^j w^k u^l.</summary>
    public CentreManifold(CharacteristicMatrix delta, double omega, int j, int k, double nu = 0, int l = 0)
    {
        this.nu = nu;
        (equations, p, measures, this.omega) = (delta.Model.Equations, delta.Model.P, delta.Measures, omega);
        (right, inputs) = (new(equations.Right.Components), new(equations.Inputs.Components));
        lags = Array.ConvertAll(equations.MovingLags.Components, lag => new JetTape([lag]));
        (V, W) = (new(j + 1, k + 1, l + 1), new(j + 1, k + 1, l + 1));
        H = new Jet[equations.Size];
        for (int i = 0; i < H.Length; i++)
            H[i] = V.Constant(delta.X[i]);
    }

    public Jet[] H { get; }

    public Jet V { get; }

    public Jet W { get; }

    public bool TakesDifferences => right.TakesDifferences || inputs.TakesDifferences;

    /// <summary>The relative error of a term: that of the point itself, or that of a derivative by differences.</summary>
    public double TermError => TakesDifferences ? 1e-6 : 1e-10;

    /// <summary>The coefficient of v^j w^k u^l in each of some jets.</summary>
    public static Complex[] Term(Jet[] jets, int j, int k, int l = 0)
    {
        var term = new Complex[jets.Length];
        for (int i = 0; i < term.Length; i++)
            term[i] = jets[i][j, k, l];
        return term;
    }

    /// <summary>Sets the coefficient of v^j w^k in H; and where w is the conjugate of v, that of v^k w^j too.</summary>
    public void Set(int j, int k, Complex[] h)
    {
        for (int i = 0; i < H.Length; i++)
        {
            H[i][j, k] = h[i];
            if (omega != 0 && j != k && k < V.Rows && j < V.Columns)
                H[i][k, j] = Complex.Conjugate(h[i]);
        }
    }

    /// <summary>Sets the coefficient of a monomial that holds u.</summary>
    public void Set(int j, int k, int l, Complex[] h)
    {
        for (int i = 0; i < H.Length; i++)
            H[i][j, k, l] = h[i];
    }

    /// <summary>f(H, z) − M DH. A new term h v^j w^k of H changes that coefficient by −Δ((j − k)iω) h.</summary>
    public Jet[] Defect()
    {
        var g = inputs.Evaluate(H, [], p);
        var z = new Jet[equations.DynamicTerms];
        for (int k = 0; k < z.Length; k++)
        {
            var term = equations.Memory[k];
            z[k] = term.Kernel >= 0
                ? Remember(g[term.Input], measures[term.Kernel])
                : Delay(g[term.Input], lags[term.MovingLag].Evaluate(H, z, p)[0]);
        }
        var defect = right.Evaluate(H, z, p);
        for (int i = 0; i < defect.Length; i++)
            if (equations.Unknowns[i].IsDifferential)
                defect[i] -= Derivative(H[i]);
        return defect;
    }

    private Complex Exponent(int j, int k, int l) => new(0, (j - k) * omega + l * nu);

    private Jet Derivative(Jet a) => a.Map((j, k, l) => Exponent(j, k, l) * a[j, k, l]) + a.Along(V, W);

    private Jet Remember(Jet g, Measure measure) =>
        V.IsZero && W.IsZero
            ? g.Map((j, k, l) => g[j, k, l] == Complex.Zero ? 0 : Transform(measure, j - k, l) * g[j, k, l])
            : Operate(g, lambda =>
                lambda.Length == 1 ? [measure.Transform(lambda[0])] : measure.TransformSeries(lambda, new double[]?[p.Length]));

    // Thousands of terms of a large system may share one kernel.
    private Complex Transform(Measure measure, int harmonic, int l)
    {
        if (measure != latest)
            (latest, transforms) = (measure, new Complex[(V.Rows + V.Columns) * V.Layers]);
        ref var known = ref transforms[(harmonic + V.Columns) * V.Layers + l];
        return known == 0 ? known = measure.Transform(Exponent(harmonic, 0, l)) : known;
    }

    // g(t − τ₀ − δ) = Σ (−δ)ⁿ/n! Dⁿ e^(−τ₀D) g.
    private Jet Delay(Jet g, Jet tau)
    {
        var derivative = Operate(g, lambda => Exponentials.Lag(lambda, Taylor.Constant<Complex>(tau.Value, lambda.Length)));
        Jet sum = derivative, shift = tau.Constant(tau.Value) - tau, power = shift;
        for (int n = 1; n < g.Degree; n++, power = 1.0 / n * (power * shift))
        {
            derivative = Derivative(derivative);
            sum += power * derivative;
        }
        return sum;
    }

    // F(D) g, given F on power series.
    private Jet Operate(Jet g, Func<Complex[], Complex[]> function)
    {
        var powers = new List<Jet> { g };
        while (powers.Count < g.Rows * g.Columns && powers[^1].Along(V, W) is { IsZero: false } next)
            powers.Add(next);
        return g.Map((j, k, l) =>
        {
            var lambda = new Complex[powers.FindLastIndex(power => power[j, k, l] != Complex.Zero) + 1];
            if (lambda.Length == 0)
                return 0;
            lambda[0] = Exponent(j, k, l);
            if (lambda.Length > 1)
                lambda[1] = 1;
            Complex[] taylor = function(lambda);
            Complex sum = 0;
            for (int n = 0; n < lambda.Length; n++)
                sum += taylor[n] * powers[n][j, k, l];
            return sum;
        });
    }
}
