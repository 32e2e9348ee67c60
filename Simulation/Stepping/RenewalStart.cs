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
    private Block? block;

    /// <summary>The unknown most to blame for the last failure.</summary>
    public int Culprit { get; private set; }

    /// <summary>Whether the last failure was that the equations do not depend on that unknown.</summary>
    public bool IsSingular { get; private set; }

    /// <summary>Changes x, and is true, if it finds the values.</summary>
    public bool Solve(double[] x)
    {
        if (rows.Length == 0)
            return true;

        foreach (double[] guess in Guesses.Around(Array.ConvertAll(rows, i => x[i])))
        {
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
        var (pattern, places, lu) = block ??= FindBlock();
        double[] values = new double[places.Length], diagonal = new double[rows.Length], largest = new double[rows.Length];
        for (int e = 0; e < values.Length; e++)
        {
            int term = jacobian.Terms[places[e]];
            values[e] = jacobian.At(places[e], 0) * (term < 0 ? 1 : step.Memory.Weights(term, 0)[0]);
            diagonal[pattern.Rows[e]] += pattern.Rows[e] == pattern.Columns[e] ? values[e] : 0;
            largest[pattern.Rows[e]] = Math.Max(largest[pattern.Rows[e]], Math.Abs(values[e]));
        }

        // A renewal equation holds −x, so its pivot is about 1 unless that cancels. An algebraic one has a size of its own.
        double logSize = 0;
        for (int r = 0; r < rows.Length; r++)
            if (step.Equations.Unknowns[rows[r]].State.Kind == StateKind.Algebraic)
                logSize += Math.Log(Math.Min(1, largest[r]));
        IsSingular = !lu.Factor(new() { Values = values })
            || lu.LogDeterminant().Real - logSize < Math.Log(1e-13) * Math.Max(1, rows.Length / 4);
        Culprit = rows[Enumerable.Range(0, rows.Length).MinBy(r => Math.Abs(diagonal[r]))];
        return IsSingular ? null : lu;
    }

    private Block FindBlock()
    {
        int[] numbers = new int[step.Size], allRows = jacobian.Pattern.Rows, allColumns = jacobian.Pattern.Columns;
        for (int r = 0; r < rows.Length; r++)
            numbers[rows[r]] = r;
        bool IsInside(int e) => !step.IsDifferential[allRows[e]] && !step.IsDifferential[allColumns[e]];
        int[] places = [.. Enumerable.Range(0, allRows.Length).Where(IsInside)];
        int[] Renumbered(int[] unknowns) => Array.ConvertAll(places, e => numbers[unknowns[e]]);
        var pattern = new SparsePattern(rows.Length, Renumbered(allRows), Renumbered(allColumns));
        return new(pattern, places, new(pattern, algebra));
    }

    /// <summary>How these unknowns act on each other, with the place that each entry has in the whole Jacobian.</summary>
    private sealed record Block(SparsePattern Pattern, int[] Places, SparseLu Factors);
}
