namespace ContinuationKit;

/// <summary>
/// The equations, linearised at one point of a step and held so. A disturbance e^(λt) v solves them if Δ(λ) v = 0, with
/// Δ(λ) = λM − ∂f/∂x − Σ ∂f/∂z_k K̂_k(λ) ∂g_k/∂x.
/// </summary>
internal sealed class FrozenEquations
{
    private readonly TimeStep step;
    private readonly StepJacobian jacobian;

    // For each group of terms: its kernel, or null if its lag moves; and its lag, or 0 if it has a density.
    private readonly Measure?[] kernels;
    private readonly double[] lags;
    private readonly List<int> leaders;
    private readonly int[] groups;
    private double[] values, latest;
    private double mutedFrom = double.PositiveInfinity;

    public FrozenEquations(TimeStep step, StepJacobian jacobian)
    {
        (this.step, this.jacobian, leaders, groups) = (step, jacobian, step.Memory.Leaders, step.Memory.Groups);
        (kernels, lags) = (new Measure?[step.Memory.GroupCount], new double[step.Memory.GroupCount]);
        foreach (int k in leaders)
            if (step.Equations.Memory[k].Kernel is >= 0 and var number)
            {
                var kernel = kernels[number] = step.Memory.Past.Measures[number];
                (lags[number], Abscissa) = (kernel.Atom?.Lag ?? 0, Math.Max(Abscissa, kernel.Abscissa));
            }
        (values, latest, Shifts) = (new double[Pattern.Count], new double[Pattern.Count], new double[Size]);
        GroupOf = Array.ConvertAll(jacobian.Terms, k => k < 0 ? k : groups[k]);
    }

    public bool[] IsDifferential => step.IsDifferential;

    public int Size => step.Size;

    public bool HasMemory => leaders.Count > 0;

    public int GroupCount => lags.Length;

    /// <inheritdoc cref="StepJacobian.Pattern"/>
    public SparsePattern Pattern => jacobian.Pattern;

    /// <summary>For each place, the group of terms through which it acts; −1 if it acts at once.</summary>
    public int[] GroupOf { get; }

    /// <summary>The derivative at each place.</summary>
    public double[] Values => values;

    /// <summary>Added to the diagonal: −1 for an unknown that is left out, whose row and column are otherwise 0.</summary>
    public double[] Shifts { get; }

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
        double Lag(int k) => kernels[groups[k]] is null ? Math.Max(step.Memory.Lag(k)[point], 0) : lags[groups[k]];

        mutedFrom = double.PositiveInfinity;
        jacobian.Select(point);
        var (rows, columns, isSame) = (Pattern.Rows, Pattern.Columns, true);
        for (int e = 0; e < latest.Length; e++)
        {
            latest[e] = isLeftOut[rows[e]] || isLeftOut[columns[e]] ? 0 : jacobian.At(e, point);
            isSame &= Agree(latest[e], values[e]);
        }
        for (int i = 0; i < Size; i++)
            isSame &= isLeftOut[i] == (Shifts[i] != 0);
        foreach (int k in leaders)
            isSame &= Agree(Lag(k), lags[groups[k]]);
        if (isSame)
            return false;

        (values, latest, FastestRate) = (latest, values, 0);
        for (int i = 0; i < Size; i++)
            Shifts[i] = isLeftOut[i] ? -1 : 0;
        foreach (int k in leaders)
            lags[groups[k]] = Lag(k);
        for (int e = 0; e < values.Length; e++)
            if (rows[e] == columns[e] && IsDifferential[rows[e]])
                FastestRate = Math.Max(FastestRate, Math.Abs(values[e]));
        return true;
    }

    /// <summary>Leaves out the discrete lags from this positive length on, until the next <see cref="Freeze"/>.</summary>
    public void MuteLagsFrom(double length) => mutedFrom = length;

    /// <summary>K̂(λ) for each group.</summary>
    public void Transform(Complex lambda, Span<Complex> transforms)
    {
        for (int k = 0; k < lags.Length; k++)
            transforms[k] = IsMuted(k) ? 0 : kernels[k]?.Transform(lambda) ?? Complex.Exp(-lambda * lags[k]);
    }

    /// <summary>For each group, a bound of |K̂(λ)| where Re λ ≥ σ ≥ 0 and |λ| ≥ radius.</summary>
    public void Bound(double sigma, double radius, Span<double> bounds)
    {
        for (int k = 0; k < lags.Length; k++)
            bounds[k] = IsMuted(k) ? 0 : kernels[k]?.Bound(sigma, radius) ?? 1;
    }

    private bool IsMuted(int group) => lags[group] >= mutedFrom;
}
