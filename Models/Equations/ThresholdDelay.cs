namespace ContinuationKit;

/// <summary>
/// The τ with ∫ v dt = a over [t − τ, t]. It is an unknown without a derivative, τ = a / Σ w_j v(t − θ_j τ), for Gauss's
/// rule on [0, 1]. That is the condition itself: its derivative would add a false root 0 and a false multiplier 1.
/// </summary>
/// <param name="Level">a, in the parameters.</param>
/// <param name="Samples">The memory terms v(t − θ_j τ).</param>
/// <param name="Place">Where it was written.</param>
internal sealed record ThresholdDelay(Expr Level, int[] Samples, SourcePlace? Place)
{
    /// <summary>So many nodes integrate e^(λt) over the delay to 1e-9 up to |λ|τ = 50, which is eight periods.</summary>
    public const int UsualNodes = 24;

    public const int MostNodes = 256;

    // Gauss's rules come in multiples of this.
    private const int FewestNodes = 8;

    /// <summary>Whether the rule resolves the second harmonic of a wave of this frequency, as a normal form needs.</summary>
    public bool Resolves(double omega, double delay) => omega * delay <= Samples.Length;

    /// <summary>The nodes that a threshold term asks for. Throws if the term makes no sense.</summary>
    public static int NodesOf(Expr term)
    {
        if (term.Operands[1].Holds(~Uses.Parameter))
            throw new InputException(term.Place, "the level a of threshold(v, a) may use only parameters.");
        if (term.Operands[1] is { IsConstant: true } level)
            RequirePositive(level.Value, term.Place);
        return term.Operands[2] is { IsConstant: true, Value: >= FewestNodes and <= MostNodes and var n } && n % FewestNodes == 0
            ? (int)n
            : throw new InputException(
                term.Place, $"the nodes of a threshold must be a fixed multiple of {FewestNodes}, up to {MostNodes}.");
    }

    public static void RequirePositive(double level, SourcePlace? place)
    {
        if (!(level > 0 && double.IsFinite(level)))
            throw new InputException(place, $"the level a of threshold(v, a) must be positive and finite, not {level.Show()}.");
    }

    /// <summary>
    /// The equations for a simulation, with τ′ = 1 − v(t)/v(t − τ) from the given values. That is exact, also across the kinks of
    /// a transient, which Gauss's rule is not. Unknowns and memory terms keep their places, with all the nodes moved to τ.
    /// </summary>
    public static Equations Differentiated(Equations equations, double[] starts)
    {
        Unknown[] unknowns = [.. equations.Unknowns];
        var (rates, lags) = (new Dictionary<int, Expr>(), new Dictionary<Expr, Expr>());
        foreach (var (i, start) in equations.Thresholds.Zip(starts))
        {
            var (state, terms) = (unknowns[i].State, unknowns[i].Threshold!.Samples);
            unknowns[i] = unknowns[i] with { State = state with { Kind = StateKind.Differential, Initial = start } };
            var earlier = MemoryTerm.Symbol(terms[0]);
            var now = equations.Inputs.Components[equations.Memory[terms[0]].Input];

            // The simulation ends where the rate turns negative.
            rates[i] = 1 - Terms.If(now < 0, double.NaN, now) / earlier;
            foreach (int k in terms)
                lags[equations.MovingLags.Components[equations.Memory[k].MovingLag]] = state.Symbol;
        }
        Expr Row(Expr row, int i) => rates.GetValueOrDefault(i, row);
        return equations.Rewritten(node => lags.GetValueOrDefault(node, node), unknowns, Row, equations.Populations);
    }
}
