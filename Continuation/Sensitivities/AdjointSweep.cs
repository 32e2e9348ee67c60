namespace ContinuationKit;

/// <summary>
/// Gradients by one pass backwards through the one equation: from the rows of F = f − M x′ to the memory terms, their lags and
/// kernels, and their inputs. The pass costs the same however many parameters there are. A moving lag has z = g(t − τ), so its
/// linear part is ζ = γ(t − τ) − ġ(t − τ) θ, with γ = g_x q and θ = τ_x q + τ_z ζ.
/// </summary>
internal sealed class AdjointSweep(Baseline at)
{
    private readonly Equations equations = at.Equations;
    private readonly SampledJacobian right = new(at, at.Equations.Right), inputs = new(at, at.Equations.Inputs);
    private readonly SampledJacobian lags = new(at, at.Equations.MovingLags);

    public Baseline At => at;

    private int Terms => equations.DynamicTerms;

    private SampledJacobian Switches => field ??= new(at, new(equations.SwitchingFunctions, equations.Size, at.Model.P.Length));

    /// <summary>The gradient of ⟨w, F⟩, for a periodic w.</summary>
    public Covector First(Complex[] w)
    {
        var sums = new AdjointSums(at);
        right.Pull(w, sums);
        for (int i = 0; i < equations.Size; i++)
            if (equations.Unknowns[i].IsDifferential)
                Baseline.Add(1, at.Rate(at.Part(w, i), 0), sums.Total.X, i);
        sums.Total.AddToPeriod(1 / at.Period, at.Inner(Differential(w), at.Velocity));
        if (at.Switchings.Count > 0)
            Shift(Product(w, Taylor.ToComplex(at.Evaluate(equations.Right.Values))), sums, isTimed: true);
        return Finish(sums);
    }

    /// <summary>
    /// The gradient of Φ = ⟨w, F_x q⟩, for q of the exponent λ and w of the exponent −λ. If they are null vectors, then λT
    /// changes by T δΦ/Pairing, where the pairing is the whole bilinear form ⟨w, M q + Σ f_z ∫ s γ(t − s) dh(s)⟩.
    /// </summary>
    public (Covector Gradient, Complex Pairing, double PairingBulk) Second(Complex[] w, Complex[] q, Complex lambda)
    {
        var (gamma, zeta, theta) = Forward(q, lambda);
        var (eta, sums) = (Multipliers(w), new AdjointSums(at));
        Complex[] ahead = new Complex[gamma.Length], rates = new Complex[q.Length];
        for (int i = 0; i < equations.Size; i++)
            if (equations.Unknowns[i].IsDifferential)
                Baseline.Add(1, at.Rate(at.Part(q, i), lambda), rates, i);
        sums.Total.AddToPeriod(1 / at.Period, at.Inner(w, rates));
        right.Along(q, zeta).Pull(w, sums);

        var (pairing, bulk) = at.Inner(Differential(w), q);
        var (uses, bentLags) = (new KernelUse[Terms], lags.Along(q, zeta));
        for (int k = 0; k < Terms; k++)
        {
            var (input, _, lag, _) = equations.Memory[k];
            Complex[] h = at.Part(eta, k), g = at.Part(gamma, input), moment = at.AnticipateMoment(k, h, lambda);
            uses[k] = new(k, h, g, at.Rate(g, lambda));
            Baseline.Add(1, at.Anticipate(k, h, lambda), ahead, input);
            sums.Total.AddToPeriod(1 / at.Period, at.Inner(moment, uses[k].Rate));
            var (share, size) = at.Inner(moment, g);
            (pairing, bulk) = (pairing + share, bulk + size);
            if (lag >= 0)
                BendLag(uses[k], theta[k]!, lambda, bentLags, sums);
        }
        ByKernels(uses, lambda, sums.Total);
        inputs.Along(q, zeta).Pull(ahead, sums);
        if (at.Switchings.Count > 0)
            Shift([.. Product(w, right.Push(q, zeta)), .. Product(ahead, gamma)], sums, isTimed: false);
        return (Finish(sums), pairing, bulk);
    }

    private static Complex[] Product(Complex[] a, Complex[] b) => Vectors.Tabulate(a.Length, e => a[e] * b[e]);

    // M w.
    private Complex[] Differential(Complex[] w) =>
        Vectors.Tabulate(w.Length, e => equations.Unknowns[e / at.Count].IsDifferential ? w[e] : 0);

    // ġ(t − τ).
    private Complex[] LaggedRate(int term) => at.Remember(term, at.InputRate(term), 0);

    // A lag uses only earlier memory terms.
    private (Complex[] Gamma, Complex[] Zeta, Complex[]?[] Theta) Forward(Complex[] q, Complex lambda)
    {
        var (zeta, theta) = (new Complex[at.Z.Length], new Complex[]?[Terms]);
        var gamma = inputs.Push(q, zeta);
        for (int k = 0; k < Terms; k++)
        {
            var (input, _, lag, _) = equations.Memory[k];
            Baseline.Add(1, at.Remember(k, at.Part(gamma, input), lambda), zeta, k);
            if (lag >= 0)
                Baseline.Add(-1, Product(LaggedRate(k), theta[k] = lags.PushRow(lag, q, zeta)), zeta, k);
        }
        return (gamma, zeta, theta);
    }

    // η: what a change of each memory term adds to ⟨w, f⟩, also through the lags that it moves.
    private Complex[] Multipliers(Complex[] w)
    {
        var sums = new AdjointSums(at);
        right.Pull(w, sums);
        ThroughLags(sums);
        return sums.Memory;
    }

    private void ThroughLags(AdjointSums sums)
    {
        for (int k = Terms - 1; k >= 0; k--)
            if (equations.Memory[k].MovingLag is >= 0 and var lag)
                lags.PullRow(lag, ComplexVectors.Times(-1, Product(at.Part(sums.Memory, k), LaggedRate(k))), sums);
    }

    // What ⟨η, γ(t − τ) − ġ(t − τ) θ⟩ gains as θ, τ, ġ and the period change.
    private void BendLag(KernelUse use, Complex[] theta, Complex lambda, SampledJacobian bentLags, AdjointSums sums)
    {
        var (k, (input, _, lag, _)) = (use.Term, equations.Memory[use.Term]);
        Complex[] weighted = Product(use.H, theta), lagged = LaggedRate(k), curvature = at.Rate(at.InputRate(k), 0);
        bentLags.PullRow(lag, ComplexVectors.Times(-1, Product(use.H, lagged)), sums);
        var byLag = Product(weighted, at.Remember(k, curvature, 0));
        Baseline.Add(-1, Product(use.H, at.Remember(k, use.Rate, lambda)), byLag, 0);
        lags.PullRow(lag, byLag, sums);
        Baseline.Add(1, at.Rate(at.Anticipate(k, weighted, 0), 0), sums.Inputs, input);
        sums.Total.AddToPeriod(1 / at.Period, at.Inner(weighted, lagged));
        sums.Total.AddToPeriod(-1 / at.Period, at.Inner(at.AnticipateMoment(k, weighted, 0), curvature));
    }

    // An integrand that jumps where u = 0 gains its jump times δs = −δu/u′. F itself jumps only at given times.
    private void Shift(Complex[] integrand, AdjointSums sums, bool isTimed)
    {
        var total = new Complex[at.Count];
        for (int e = 0; e < integrand.Length; e++)
            total[e % total.Length] += integrand[e];
        foreach (var (function, slope, before, after) in at.Switchings)
        {
            if (isTimed && equations.SwitchingFunctions[function].Holds(Uses.Solution))
                continue;
            var jump = at.Inner(before, total).Value - at.Inner(after, total).Value;
            Switches.PullRow(function, ComplexVectors.Times(-jump / slope, before), sums);
        }
    }

    // Takes what has been gathered on the memory terms and the inputs to the unknowns, the period and the parameters. In phases,
    // a memory term looks back s/T, so ∂z/∂T = ∫ s ġ(t − s) dh(s)/T.
    private Covector Finish(AdjointSums sums)
    {
        ThroughLags(sums);
        var (uses, total) = (new KernelUse[Terms], sums.Total);
        for (int k = 0; k < Terms; k++)
        {
            uses[k] = new(k, at.Part(sums.Memory, k), at.Input(k), at.InputRate(k));
            Baseline.Add(1, at.Anticipate(k, uses[k].H, 0), sums.Inputs, equations.Memory[k].Input);
            total.AddToPeriod(1 / at.Period, at.Inner(at.AnticipateMoment(k, uses[k].H, 0), uses[k].Rate));
        }
        ByKernels(uses, 0, total);
        inputs.Pull(sums.Inputs, sums);
        if (at.PeriodSlopes is not { } slopes)
            return total;
        for (int j = 0; j < slopes.Length; j++)
            total.AddToParameter(j, (slopes[j] * total.Period, Math.Abs(slopes[j]) * total.PeriodBulk));
        total.Period = 0;
        return total;
    }

    private void ByKernels(KernelUse[] uses, Complex lambda, Covector total)
    {
        for (int kernel = 0; kernel < equations.Kernels.Length; kernel++)
        {
            var own = Array.ConvertAll(Array.FindAll(equations.TermsOfKernels[kernel], k => k < Terms), k => uses[k]);
            int[] parameters = ParameterUse.In(equations.Kernels[kernel].Arguments);
            if (own.Length == 0 || parameters.Length == 0)
                continue;
            var slopes = at.ByKernel(kernel, parameters, own, lambda);
            for (int e = 0; e < slopes.Length; e++)
                total.AddToParameter(parameters[e], slopes[e]);
        }
    }
}
