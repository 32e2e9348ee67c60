using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>Finds the values to which the unknowns without a derivative jump at the start of a step, by damped Newton.</summary>
internal sealed class RenewalStart(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra)
{
    private readonly int[] rows = [.. Enumerable.Range(0, step.Size).Where(i => !step.IsDifferential[i])];

    /// <summary>The unknown most to blame for the last failure.</summary>
    public int Culprit { get; private set; }

    /// <summary>Whether the last failure was that the equations do not depend on that unknown.</summary>
    public bool IsSingular { get; private set; }

    /// <summary>Changes x, and is true, if it finds the values.</summary>
    public bool Solve(double[] x)
    {
        if (rows.Length == 0)
            return true;

        // A guess may sit just where the slope vanishes.
        foreach (double shift in (ReadOnlySpan<double>)[0, 0.37, -0.61])
        {
            double[] guess = [.. x];
            foreach (int i in rows)
                guess[i] += shift * (guess[i] == 0 ? 1 : Math.Abs(guess[i]));
            if (Iterate(guess))
            {
                guess.CopyTo(x, 0);
                return true;
            }
        }
        return false;
    }

    private bool Iterate(double[] x)
    {
        for (int iteration = 0; iteration < 50; iteration++)
        {
            double[] change = Defects(x);
            jacobian.Evaluate();
            if (Linearise() is not { } lu)
                return false;
            lu.Solve(change);
            double[] start = [.. x], sizes = [.. rows.Select((i, r) => Math.Abs(x[i]) + Math.Abs(change[r]) + StepAccuracy.Tiny)];
            double size = Norm(change, sizes);
            for (double damping = 1; ; damping /= 2)
            {
                for (int r = 0; r < rows.Length; r++)
                    x[rows[r]] = start[rows[r]] - damping * change[r];
                double[] next = Defects(x);
                lu.Solve(next);
                double left = Norm(next, sizes);
                if (left <= 1e-9 || size <= 1e-6)
                    return true;

                // A full step also mends a row that only repeats others, though its own defect may first grow.
                if (left < size || iteration < rows.Length - 1 && double.IsFinite(left))
                    break;
                if (damping < 1e-6)
                    return false;
            }
        }
        return false;
    }

    private double[] Defects(double[] x)
    {
        step.Fill(x);
        step.Evaluate();
        return Array.ConvertAll(rows, i => step.F[i * Points]);
    }

    private double Norm(double[] change, double[] sizes)
    {
        double norm = 0;
        for (int r = 0; r < rows.Length; r++)
            if (!(Math.Abs(change[r]) / sizes[r] <= norm))
                (norm, Culprit) = (double.IsNaN(change[r]) ? double.PositiveInfinity : Math.Abs(change[r]) / sizes[r], rows[r]);
        return norm;
    }

    private Lu? Linearise()
    {
        jacobian.Select(0);
        double[] all = jacobian.ByState.ToArray();
        for (int k = 0; k < step.Equations.DynamicTerms; k++)
            jacobian.AddMemory(k, step.Memory.Weights(k, 0)[0], 0, all);
        int count = rows.Length;
        var block = new double[count * count];
        for (int c = 0; c < count; c++)
            for (int r = 0; r < count; r++)
                block[r + count * c] = all[rows[r] + step.Size * rows[c]];

        // Each row holds −x, so a pivot is about 1 unless that cancels.
        var lu = new Lu(algebra, block, count);
        IsSingular = lu.LogAbsDeterminant < Math.Log(1e-13) * Math.Max(1, count / 4);
        Culprit = rows[Enumerable.Range(0, count).MinBy(r => Math.Abs(block[r + count * r]))];
        return IsSingular ? null : lu;
    }
}
