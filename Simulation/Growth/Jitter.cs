using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// Errors of the size of rounding, made on purpose. A solution that has been rounded onto an unstable state would stay there for
/// ever, and in every run alike. Shaken, it leaves, and two runs show how much that depends on the rounding.
/// </summary>
internal sealed class Jitter(TimeStep step, InvariantStates invariants)
{
    /// <summary>For a run whose result counts: about one unit in the last place.</summary>
    public const double Light = 2e-16;

    /// <summary>For a run that checks another: as much worse than rounding as its steps are worse than the other's.</summary>
    public const double Heavy = StepAccuracy.Rounding;

    // A state that has underflowed is held at the jitter times this, which is just above the least normal number.
    private const double Floor = 1e-290;

    private readonly ulong[] seeds = new ulong[step.Size];

    /// <summary>Shakes the end of an accepted step by a relative size, which may be 0. Each unknown has its own noise.</summary>
    public void Shake(Span<double> x, double size, double[] noise)
    {
        bool changesInputs = false;
        for (int i = 0; i < x.Length; i++)
        {
            double random = Draw(i, x[i]);
            if (size == 0 || invariants.IsInvariant[i])
                continue;

            // A rate of 0 with no noise is a switch that has stopped the state, perhaps on its very threshold.
            bool isStalled = step.IsDifferential[i] && step.F[i * Points + Stages] == 0;
            if (isStalled && noise[i] == 0 && invariants.FadedSigns[i] == 0)
                continue;

            // Where f has cancelled to 0, as exp(x) − 1 does, a relative change of x may be too small to wake it.
            double change = size * random * (x[i] + (isStalled ? Math.Sign(x[i]) * noise[i] / Heavy : 0));
            if (invariants.FadedSigns[i] != 0 && Math.Abs(x[i]) < size * Floor)
                change = invariants.FadedSigns[i] * size * Floor - x[i];
            x[i] += change;

            // An unknown with no derivative lives on only in what is remembered of it.
            if (step.IsDifferential[i])
                continue;
            foreach (ref double value in step.State(i))
                value += change;
            changesInputs = true;
        }
        if (changesInputs)
            step.Locked.Evaluate(step.Locked.Inputs.Values, step, step.G);
    }

    // A number in [−1, 1) that depends on the unknown's own moduli so far, so that twins stay twins and a symmetry is kept.
    private double Draw(int i, double value)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong mixed = (seeds[i] + BitConverter.DoubleToUInt64Bits(Math.Abs(value)) + 1) * Golden;
        seeds[i] = (mixed ^ mixed >> 32) * Golden;
        return (long)seeds[i] / -(double)long.MinValue;
    }
}
