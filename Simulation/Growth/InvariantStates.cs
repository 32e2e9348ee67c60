using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// The unknowns that lie exactly on an invariant value, as an absent species does. Nothing disturbs them, so they rightly stay
/// there, stable or not. One that has only been rounded onto such a value is not among them.
/// </summary>
internal sealed class InvariantStates
{
    // The relative error with which a density integrates even a constant.
    private const double Quadrature = 1e-12;

    private readonly TimeStep step;
    private readonly double[] initial, steadyMemory, x, z, f;
    private readonly bool[] hasMoved, isDensity;

    public InvariantStates(TimeStep step, double[] p)
    {
        (this.step, initial) = (step, step.Equations.InitialState(p, step.Memory.Past.Measures));
        int n = step.Size;
        steadyMemory = step.Equations.SteadyMemory(initial, p, step.Memory.Past.Measures);
        isDensity = Array.ConvertAll(
            step.Equations.Memory, term => term.Kernel >= 0 && step.Memory.Past.Convolutions[term.Kernel] is not null);
        (x, z, f) = (new double[n], new double[steadyMemory.Length], new double[n]);
        (hasMoved, IsInvariant, FadedSigns) = (new bool[n], new bool[n], new int[n]);
        Array.Fill(IsInvariant, true);
    }

    /// <summary>For each unknown, in the step that was last seen.</summary>
    public bool[] IsInvariant { get; }

    /// <summary>For an unknown that has come near underflow, the sign that it had then. Else 0.</summary>
    public int[] FadedSigns { get; }

    /// <summary>Looks at a step that is accurate, with the error that each unknown may have in it.</summary>
    public void Update(double[] allowed)
    {
        if (Array.IndexOf(hasMoved, false) >= 0)
            FindMoved(allowed);
        for (int i = 0; i < x.Length; i++)
        {
            var values = step.State(i);
            if (Math.Abs(values[Stages]) >= StepAccuracy.Tiny)
                FadedSigns[i] = 0;
            else if (FadedSigns[i] == 0 && values[Stages] != 0)
                FadedSigns[i] = Math.Sign(values[0] != 0 ? values[0] : values[Stages]);
            IsInvariant[i] = !hasMoved[i] || FadedSigns[i] == 0 && Size(values) == 0;
        }
    }

    // Those that have not moved are put back on their values exactly, or the noise of the step would grow from step to step.
    private void FindMoved(double[] allowed)
    {
        bool isOff = false;
        for (int i = 0; i < x.Length; i++)
        {
            hasMoved[i] |= Math.Abs(step.State(i)[Stages] - initial[i]) > allowed[i];
            isOff |= !hasMoved[i] && step.State(i).ContainsAnyExcept(initial[i]);
        }
        double[]? solved = isOff ? [.. step.X] : null;
        Pin(solved);
        if (Wake())
            Pin(solved);
    }

    private void Pin(double[]? solved)
    {
        if (solved is null)
            return;
        solved.CopyTo(step.X, 0);
        for (int i = 0; i < x.Length; i++)
            if (!hasMoved[i])
                step.State(i).Fill(initial[i]);
        step.Evaluate();
    }

    // An unknown moves as soon as its f is not exactly 0. A memory term that differs from its constant value only by its own
    // noise is given that value. True if one has begun to move.
    private bool Wake()
    {
        bool wakes = false;
        foreach (int point in (ReadOnlySpan<int>)[1, Probe, Stages])
        {
            for (int i = 0; i < x.Length; i++)
                x[i] = step.State(i)[point];
            for (int k = 0; k < z.Length; k++)
            {
                double computed = step.Z[k * Points + point];
                double noise = (isDensity[k] ? Quadrature : StepAccuracy.Rounding) * Math.Abs(computed);
                z[k] = Math.Abs(computed - steadyMemory[k]) <= noise ? steadyMemory[k] : computed;
            }
            step.Locked.Right.Values.Evaluate(x, z, step.Locked.P, step.T[point], f);
            for (int i = 0; i < x.Length; i++)
                if (!hasMoved[i] && f[i] != 0)
                    wakes = hasMoved[i] = true;
        }
        return wakes;
    }
}
