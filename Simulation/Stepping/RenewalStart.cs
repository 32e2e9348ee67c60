using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>Finds the values to which the unknowns without a derivative jump at the start of a step, by damped Newton.</summary>
internal sealed class RenewalStart(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra) : INewtonProblem
{
    // The first stage of the step solves for these unknowns again, so a start need not be finer than this.
    private const double Precision = 1e-9, Enough = 1e-6;

    private readonly int[] rows = [.. Enumerable.Range(0, step.Size).Where(i => !step.IsDifferential[i])];

    // All the unknowns, of which those in the rows are being solved for; and the size of each of those.
    private double[] all = [], sizes = [];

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
            double[] guess = Array.ConvertAll(rows, i => x[i] + shift * (x[i] == 0 ? 1 : Math.Abs(x[i])));
            (all, sizes) = ([.. x], new double[rows.Length]);
            var (found, correction) = DampedNewton.Solve(this, guess, Precision, double.PositiveInfinity);

            // A guess may also fit equations that determine nothing.
            if (!(correction <= Enough) || correction == 0 && Linearise(found) is null)
                continue;
            for (int r = 0; r < rows.Length; r++)
                x[rows[r]] = found[r];
            return true;
        }
        return false;
    }

    public void Residual(double[] u, Span<double> residual)
    {
        for (int r = 0; r < rows.Length; r++)
            all[rows[r]] = u[r];
        step.Fill(all);
        step.Evaluate();
        for (int r = 0; r < rows.Length; r++)
            residual[r] = step.F[rows[r] * Points];
    }

    // An unknown may start at 0, so each is measured against its first change and its largest value.
    public double Length(double[] change, double[] u)
    {
        double length = 0;
        for (int r = 0; r < rows.Length; r++)
        {
            bool isNew = !(sizes[r] > StepAccuracy.Tiny) && double.IsFinite(change[r]);
            sizes[r] = Math.Max(sizes[r], Math.Abs(u[r]) + (isNew ? Math.Abs(change[r]) : 0) + StepAccuracy.Tiny);
            if (!(Math.Abs(change[r]) / sizes[r] <= length))
                (length, Culprit) = (double.IsNaN(change[r]) ? double.PositiveInfinity : Math.Abs(change[r]) / sizes[r], rows[r]);
        }
        return length;
    }

    // At the point of the latest residual.
    public IBorderedSolver? Linearise(double[] u)
    {
        jacobian.Evaluate();
        jacobian.Select(0);
        double[] whole = jacobian.ByState.ToArray();
        for (int k = 0; k < step.Equations.DynamicTerms; k++)
            jacobian.AddMemory(k, step.Memory.Weights(k, 0)[0], 0, whole);
        int count = rows.Length;
        var block = new double[count * count];
        for (int c = 0; c < count; c++)
            for (int r = 0; r < count; r++)
                block[r + count * c] = whole[rows[r] + step.Size * rows[c]];

        // Each row holds −x, so a pivot is about 1 unless that cancels.
        var lu = new Lu(algebra, block, count);
        IsSingular = lu.LogAbsDeterminant < Math.Log(1e-13) * Math.Max(1, count / 4);
        Culprit = rows[Enumerable.Range(0, count).MinBy(r => Math.Abs(block[r + count * r]))];
        return IsSingular ? null : lu;
    }
}
