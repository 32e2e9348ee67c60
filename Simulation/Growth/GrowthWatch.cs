using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// Keeps the steps short enough for the roots that grow. A long implicit step damps e^(λt) wherever |λ| h is large, whatever
/// the sign of Re λ, and while that mode is smaller than the tolerance the error estimate sees nothing of it.
/// </summary>
internal sealed class GrowthWatch
{
    // Steps aim at this |λ| h, where they reproduce e^(λh) to 1e-8. They are refused beyond the second, where it is 1e-5.
    // At the third they have begun to damp it strongly.
    private const double Aim = 2.5, Refusal = 4, Damping = 10;

    // Growth by less than e to this power over the whole span changes nothing.
    private const double HarmlessGrowth = 0.1;

    // Whatever it costs, the roots are looked at in each of these many parts of the span, and when t has grown by the factor.
    private const int PartsIfSmall = 32, PartsIfLarge = 8, LargestTimeRatio = 16;

    // The nodes of a step are at most a quarter of it apart. So a step of four parts has a node in each.
    private const int PartsPerStep = 4;

    // Beyond that, each step pays for so many factorisations of Δ, which are about a thirtieth of its own work.
    private const double PayIfSmall = 1.5, PayIfSparse = 0.3, PayIfDense = 0.1;

    // The growth of the step over two steps at rest.
    private const double RestingReach = 36;

    // A root below this share of the fastest rate may be the root 0 of a conserved quantity, moved by rounding.
    private const double ZeroRoot = 1e-12;

    private readonly TimeStep step;
    private readonly StepJacobian jacobian;
    private readonly InvariantStates invariants;
    private readonly RunPlan plan;
    private readonly FrozenEquations frozen;
    private readonly GrowingRoots roots;
    private readonly double until, part, suspectStep;
    private readonly List<GrowthOnset> onsets = [];
    private readonly List<(double End, double Wanted)> wishes = [];
    private (double Modulus, double DownTo) known = (0, double.PositiveInfinity);
    private double lastLook, fastest, foundAt, paid, longestTaken;
    private int nextForeseen;
    private bool isChanging;

    public GrowthWatch(
        TimeStep step, StepJacobian jacobian, InvariantStates invariants, LinearAlgebra algebra, double until, RunPlan plan)
    {
        (this.step, this.jacobian, this.invariants, this.until, this.plan) = (step, jacobian, invariants, until, plan);
        frozen = new(step, jacobian);
        roots = new(frozen, new(step, jacobian, algebra), plan.MostDeterminants, algebra);
        part = until / (IsSmall ? PartsIfSmall : PartsIfLarge);
        suspectStep = double.PositiveInfinity;
        foreach (var onset in plan.Foreseen)
            suspectStep = Math.Min(suspectStep, Damping / Aim * onset.Step);
    }

    /// <summary>The longest step that may be tried next.</summary>
    public double Limit => Math.Min(
        Math.Min(Aim / fastest, isChanging ? PartsPerStep * part : double.PositiveInfinity),
        plan.ResolvesAhead && nextForeseen < plan.Foreseen.Count ? plan.Foreseen[nextForeseen].Step : double.PositiveInfinity);

    /// <summary>Whether a growing root holds the steps back.</summary>
    public bool IsHolding { get; private set; }

    /// <summary>Each time at which that began.</summary>
    public IReadOnlyList<GrowthOnset> Onsets => onsets;

    /// <summary>The first time at which the roots could not be counted.</summary>
    public double? BlindFrom { get; private set; }

    private bool IsSmall => step.Size <= CoupledStages.LargestSystem;

    private bool IsLookDue => roots.Work <= paid || step.H > suspectStep
        || step.End - lastLook > part || step.End > LargestTimeRatio * lastLook || step.End >= until;

    /// <summary>Judges a step that is accurate. If it is refused, <see cref="Limit"/> is shorter than it.</summary>
    public bool Admits()
    {
        if (!plan.WatchesGrowth || !IsLookDue)
            return true;
        jacobian.Evaluate();
        (fastest, isChanging) = (0, false);
        double looked = lastLook;
        for (int j = 1; j <= Stages; j++)
            if (j == Stages || step.T[j + 1] - looked > part)
            {
                isChanging |= Look(j);
                if (fastest == 0)
                    foundAt = step.T[j];
                (looked, fastest) = (step.T[j], Math.Max(fastest, known.Modulus));
            }
        IsHolding &= fastest > 0;
        HoldIfTooLong(step.H);
        if (step.H > Refusal / Aim * Limit)
            return false;
        lastLook = step.End;
        return true;
    }

    /// <summary>Notes that a step was taken, and how long a next one the error estimate would allow.</summary>
    public void Accept(double wanted)
    {
        while (nextForeseen < plan.Foreseen.Count && plan.Foreseen[nextForeseen].Time < step.End)
            nextForeseen++;
        if (!plan.WatchesGrowth)
            return;
        paid += IsSmall ? PayIfSmall : roots.IsDense ? PayIfDense : PayIfSparse;
        longestTaken = Math.Max(longestTaken, step.H);
        if (frozen.HasMemory)
            wishes.Add((step.End, wanted));
        HoldIfTooLong(wanted);
    }

    /// <summary>Whether any root grows at the end of the last step, however slowly. Invariant unknowns count too.</summary>
    public bool IsUnstable()
    {
        jacobian.Evaluate();
        frozen.Freeze(Stages, new bool[step.Size], sameShare: 0);
        known = (0, double.PositiveInfinity);
        double least = Math.Max(ZeroRoot * frozen.FastestRate, 1 / step.End);
        return roots.Fastest(least / 2, least) > 0;
    }

    private void HoldIfTooLong(double length)
    {
        if (IsHolding || !(fastest * length > Refusal))
            return;
        onsets.Add(new(foundAt, Aim / fastest, FollowsLongerSteps: longestTaken * fastest > Refusal));
        (IsHolding, longestTaken) = (true, 0);
    }

    // Finds the fastest growing root at a point, down to half of what the step resolves. True if the equations have changed.
    private bool Look(int point)
    {
        // A change of the entries by some share moves a root by about that share of the fastest rate.
        double sigma = HarmlessGrowth / until, least = Aim / 2 / step.H;
        double sameShare = Math.Max(GrowingRoots.Neutral, sigma / (Math.Max(frozen.FastestRate, roots.Reach) + least));
        bool hasChanged = frozen.Freeze(point, invariants.IsInvariant, sameShare);
        if (!hasChanged && known.DownTo <= least)
            return false;

        // At rest the steps grow fast, and one search serves several.
        if (!hasChanged)
            least = Math.Max(least / RestingReach, Aim / 2 / until);

        // What a lag feeds back grows only from lag to lag. Where the solution has had a layer as fast as any root within the
        // last two lags, as a square wave has, the roots of one plateau mean nothing, and the layer excites what does grow.
        if (frozen.LongestLag > 0)
            frozen.MuteLagsFrom(TimeSinceLayer(roots.Ceiling(sigma, least)) / 2);
        double? modulus = roots.Fastest(sigma, least);
        if (modulus is null && !step.Cancellation.IsCancellationRequested)
            BlindFrom ??= step.Start;
        known = (modulus ?? 0, frozen.HasMutedLags ? double.PositiveInfinity : least);
        return hasChanged;
    }

    // Since the error estimate itself last asked for a step that does not damp this modulus. ∞ if not within two lags.
    private double TimeSinceLayer(double modulus)
    {
        for (int k = wishes.Count - 1; k >= 0 && step.End - wishes[k].End < 2 * frozen.LongestLag; k--)
            if (wishes[k].Wanted * modulus <= Damping)
                return step.End - wishes[k].End;
        return double.PositiveInfinity;
    }
}
