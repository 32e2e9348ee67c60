using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>The derivatives of f at the points of a step, from which the matrices of Newton's method are put together.</summary>
internal sealed class StepJacobian
{
    private readonly TimeStep step;
    private readonly SparseJacobian f, g, lags;
    private readonly double[] fValues, gValues, lagValues;

    // The derivatives by x and z at the selected point: the entries of f, and then those that only a moving lag makes.
    private readonly double[] selected;
    private readonly List<LagShift> shifts = [];

    // For each place of the pattern: its entry of the selected derivatives, and its entry of g or −1.
    private readonly int[] outer, inner;

    public StepJacobian(TimeStep step)
    {
        this.step = step;
        (f, g, lags) = (step.Locked.Right.Jacobian, step.Locked.Inputs.Jacobian, step.Locked.Lags.Jacobian);
        (fValues, gValues, lagValues) =
            (new double[f.Count * Points], new double[g.Count * Points], new double[lags.Count * Points]);
        Diagonal = new double[step.Size];

        var (n, memory, entries) = (step.Size, step.Equations.Memory, f.Count);
        List<int> rows = [], columns = [], terms = [], outers = [], inners = [], ownColumns = [], ownEntries = [];
        void Add(int row, int column, int term, int entry, int inputEntry)
        {
            rows.Add(row);
            columns.Add(column);
            terms.Add(term);
            outers.Add(entry);
            inners.Add(inputEntry);
        }

        for (int row = 0, e = 0; row < n; row++)
        {
            ownColumns.Clear();
            ownEntries.Clear();
            for (; e < f.Count && f.Rows[e] == row; e++)
            {
                ownColumns.Add(f.Columns[e]);
                ownEntries.Add(e);
            }
            if (lags.Count > 0)
                AddShifts(ownColumns, ownEntries, ref entries);
            for (int c = 0; c < ownColumns.Count; c++)
                if (ownColumns[c] - n is >= 0 and var k)
                    for (int input = memory[k].Input, d = g.RowStart(input); d < g.Count && g.Rows[d] == input; d++)
                        Add(row, g.Columns[d], k, ownEntries[c], d);
                else
                    Add(row, ownColumns[c], -1, ownEntries[c], -1);
        }
        (Pattern, Terms, outer, inner) = (new(n, [.. rows], [.. columns]), [.. terms], [.. outers], [.. inners]);
        selected = new double[entries];
    }

    /// <summary>
    /// Where one unknown can act on the equation of another. The places are listed by rows; in each, first those that act at
    /// once, by columns.
    /// </summary>
    public SparsePattern Pattern { get; }

    /// <summary>For each place, the memory term through which it acts; −1 if it acts at once, or by moving a lag.</summary>
    public int[] Terms { get; }

    /// <summary>∂f_i/∂x_i in the middle of the step.</summary>
    public double[] Diagonal { get; }

    public void Evaluate()
    {
        Evaluate(f, fValues);
        Evaluate(g, gValues);
        Evaluate(lags, lagValues);
        for (int e = 0; e < f.Count; e++)
            if (f.Rows[e] == f.Columns[e])
                Diagonal[f.Rows[e]] = fValues[e * Points + Probe];
    }

    public void Select(int point)
    {
        for (int e = 0; e < selected.Length; e++)
            selected[e] = e < f.Count ? fValues[e * Points + point] : 0;
        foreach (var (to, from, term, lagEntry) in shifts)
            selected[to] -= step.Memory.Slopes[term * Points + point] * lagValues[lagEntry * Points + point] * selected[from];
    }

    /// <summary>∂f/∂x at a place, or ∂f/∂z_k × ∂g/∂x: with f at the selected point, and g at the given one.</summary>
    public double At(int place, int point) =>
        inner[place] < 0 ? selected[outer[place]] : selected[outer[place]] * gValues[inner[place] * Points + point];

    // δz = −g′ δτ, and τ may use earlier terms: so a row's last term goes first. The columns stay in rising order.
    private void AddShifts(List<int> columns, List<int> entries, ref int count)
    {
        for (int c = columns.Count - 1; c >= 0 && columns[c] >= step.Size; c--)
        {
            int k = columns[c] - step.Size, lag = step.Equations.Memory[k].MovingLag;
            for (int e = lags.RowStart(lag); e < lags.Count && lags.Rows[e] == lag; e++)
            {
                int at = columns.BinarySearch(lags.Columns[e]);
                if (at < 0)
                {
                    columns.Insert(at = ~at, lags.Columns[e]);
                    entries.Insert(at, count++);
                    c++;
                }
                shifts.Add(new(entries[at], entries[c], k, e));
            }
        }
    }

    // An infinite slope, as of a root at 0, would stop Newton's method where a slope of 0 only slows it.
    private void Evaluate(SparseJacobian jacobian, double[] values)
    {
        step.Locked.Evaluate(jacobian.Values, step, values);
        if (Blas.IsFinite(values))
            return;
        for (int e = 0; e < values.Length; e++)
            if (!double.IsFinite(values[e]))
                values[e] = 0;
    }

    /// <summary>What the entry of a term with a moving lag adds to another, through an entry of the lag's derivatives.</summary>
    private sealed record LagShift(int To, int From, int Term, int LagEntry);
}
