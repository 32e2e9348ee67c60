namespace ContinuationKit;

/// <summary>
/// The equations, linearised at one point of a step and held so. A disturbance e^(λt) v solves them if Δ(λ) v = 0, with
/// Δ(λ) = λM − ∂f/∂x − Σ ∂f/∂z_k K̂_k(λ) ∂g_k/∂x.
/// </summary>
internal sealed class FrozenEquations
{
    private readonly TimeStep step;
    private readonly StepJacobian jacobian;

    // For each term: its kernel, or null if its lag moves; and its lag, or 0 if it has a density.
    private readonly Measure?[] kernels;
    private readonly double[] lags;
    private List<Influence> influences = [], latest = [];
    private double mutedFrom = double.PositiveInfinity;

    public FrozenEquations(TimeStep step, StepJacobian jacobian)
    {
        (this.step, this.jacobian) = (step, jacobian);
        (kernels, lags) = (new Measure?[step.Equations.DynamicTerms], new double[step.Equations.DynamicTerms]);
        for (int k = 0; k < kernels.Length; k++)
            if (step.Equations.Memory[k].Kernel is >= 0 and var number)
            {
                var kernel = kernels[k] = step.Memory.Past.Measures[number];
                (lags[k], Abscissa) = (kernel.Atom?.Lag ?? 0, Math.Max(Abscissa, kernel.Abscissa));
            }
    }

    public bool[] IsDifferential => step.IsDifferential;

    public int Size => step.Size;

    public int Terms => lags.Length;

    /// <summary>The entries that are not 0, by rows. Several may share a place.</summary>
    public List<Influence> Influences => influences;

    /// <summary>The order of the unknowns in which Δ is narrow.</summary>
    public Band Band => jacobian.Band;

    /// <summary>All transforms hold right of this, which is at least 0.</summary>
    public double Abscissa { get; }

    /// <summary>The largest rate at which an unknown acts on its own derivative. It does not depend on the units.</summary>
    public double FastestRate { get; private set; }

    /// <summary>Of the discrete lags; 0 if there is none.</summary>
    public double LongestLag => Blas.LargestMagnitude(lags);

    /// <summary>Of those that are not 0; ∞ if there is none.</summary>
    public double ShortestLag => lags.Where(lag => lag > 0).Append(double.PositiveInfinity).Min();

    /// <summary>The longest τ of a factor e^(−λτ) in Δ: a lag, or a break of a density.</summary>
    public double LongestEcho
    {
        get
        {
            double echo = 0;
            for (int k = 0; k < lags.Length; k++)
                if (!IsMuted(k))
                    echo = Math.Max(echo, kernels[k]?.Breaks is [.., var last] ? last : lags[k]);
            return echo;
        }
    }

    public bool HasMutedLags => LongestLag >= mutedFrom;

    /// <summary>
    /// Takes the Jacobian at a point, with the unknowns that are left out held fixed. If no entry has changed by more than the
    /// share, it is false and the old entries stay, so that small changes add up.
    /// </summary>
    public bool Freeze(int point, ReadOnlySpan<bool> isLeftOut, double sameShare)
    {
        bool Agree(double now, double before) => Math.Abs(now - before) <= sameShare * Math.Abs(before);
        double Lag(int k) => kernels[k] is null ? Math.Max(step.Memory.Lag(k)[point], 0) : lags[k];

        mutedFrom = double.PositiveInfinity;
        jacobian.List(point, isLeftOut, latest);
        bool isSame = latest.Count == influences.Count;
        for (int e = 0; isSame && e < latest.Count; e++)
            isSame = latest[e].HasPlaceOf(influences[e]) && Agree(latest[e].Value, influences[e].Value);
        for (int k = 0; isSame && k < lags.Length; k++)
            isSame = Agree(Lag(k), lags[k]);
        if (isSame)
            return false;

        (influences, latest, FastestRate) = (latest, influences, 0);
        for (int k = 0; k < lags.Length; k++)
            lags[k] = Lag(k);
        foreach (var (row, column, _, value) in influences)
            if (row == column && IsDifferential[row] && !isLeftOut[row])
                FastestRate = Math.Max(FastestRate, Math.Abs(value));
        return true;
    }

    /// <summary>Leaves out the discrete lags from this positive length on, until the next <see cref="Freeze"/>.</summary>
    public void MuteLagsFrom(double length) => mutedFrom = length;

    /// <summary>K̂_k(λ) for each term.</summary>
    public void Transform(Complex lambda, Span<Complex> transforms)
    {
        for (int k = 0; k < lags.Length; k++)
            transforms[k] = IsMuted(k) ? 0
                : RepeatsKernel(k) ? transforms[k - 1]
                : kernels[k]?.Transform(lambda) ?? Complex.Exp(-lambda * lags[k]);
    }

    /// <summary>For each term, a bound of |K̂_k(λ)| where Re λ ≥ σ ≥ 0 and |λ| ≥ radius.</summary>
    public void Bound(double sigma, double radius, Span<double> bounds)
    {
        for (int k = 0; k < lags.Length; k++)
            bounds[k] = IsMuted(k) ? 0 : RepeatsKernel(k) ? bounds[k - 1] : kernels[k]?.Bound(sigma, radius) ?? 1;
    }

    private bool IsMuted(int k) => lags[k] >= mutedFrom;

    private bool RepeatsKernel(int k) => k > 0 && kernels[k] is not null && kernels[k] == kernels[k - 1];
}
