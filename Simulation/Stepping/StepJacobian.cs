using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>The derivatives of f at the points of a step, from which the matrices of Newton's method are put together.</summary>
internal sealed class StepJacobian
{
    private readonly TimeStep step;
    private readonly SparseJacobian f, g, lags;
    private readonly double[] fValues, gValues, lagValues, dense;
    private readonly int[] firstOfInput;
    private readonly int n;

    public StepJacobian(TimeStep step)
    {
        (this.step, n) = (step, step.Size);
        (f, g, lags) = (step.Locked.Right.Jacobian, step.Locked.Inputs.Jacobian, step.Locked.Lags.Jacobian);
        (fValues, gValues, lagValues) =
            (new double[f.Count * Points], new double[g.Count * Points], new double[lags.Count * Points]);
        dense = new double[n * (n + step.Equations.Memory.Length)];
        Diagonal = new double[n];
        firstOfInput = new int[step.Locked.Inputs.Count + 1];
        foreach (int input in g.Rows)
            firstOfInput[input + 1]++;
        for (int input = 1; input < firstOfInput.Length; input++)
            firstOfInput[input] += firstOfInput[input - 1];
    }

    /// <summary>∂f_i/∂x_i in the middle of the step.</summary>
    public double[] Diagonal { get; }

    /// <summary>∂f/∂x at the selected point, n × n by columns, with what x does by moving a lag.</summary>
    public ReadOnlySpan<double> ByState => dense.AsSpan(0, n * n);

    /// <summary>The order of the unknowns in which the n × n matrices are narrow.</summary>
    public Band Band => field ??= Band.Of(Pattern, n);

    // Which entries of the selected derivatives, by x and then by z, can ever differ from 0. Those by x include the memory's.
    private bool[] Pattern => field ??= FindPattern();

    // The same, as the columns of each row.
    private int[][] RowPatterns => field ??= FindRowPatterns();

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
        // Only a moving lag adds to entries. All others are overwritten, or stay 0.
        if (lags.Count > 0)
            Array.Clear(dense);
        for (int e = 0; e < f.Count; e++)
            dense[f.Rows[e] + n * f.Columns[e]] = fValues[e * Points + point];

        // δz = −g′ δτ, and τ may use earlier terms: so the last term goes first.
        var terms = step.Equations.Memory;
        for (int k = terms.Length - 1; k >= 0; k--)
            for (int e = 0; e < lags.Count; e++)
                if (lags.Rows[e] == terms[k].MovingLag)
                    Blas.Axpy(-step.Memory.Slopes[k * Points + point] * lagValues[e * Points + point],
                        Column(n + k), Column(lags.Columns[e]));
    }

    /// <summary>Adds weight × ∂f/∂z_k × ∂g/∂x to an n × n matrix, with f at the selected point and g at the given one.</summary>
    public void AddMemory(int k, double weight, int point, Span<double> matrix)
    {
        int input = step.Equations.Memory[k].Input;
        for (int e = firstOfInput[input]; e < firstOfInput[input + 1]; e++)
            Blas.Axpy(weight * gValues[e * Points + point], Column(n + k), matrix.Slice(n * g.Columns[e], n));
    }

    /// <summary>
    /// Lists by rows what is not 0 at a point. An unknown that is left out, if any are marked, acts on nothing, and nothing
    /// acts on it.
    /// </summary>
    public void List(int point, ReadOnlySpan<bool> isLeftOut, List<Influence> influences)
    {
        Select(point);
        influences.Clear();
        for (int row = 0; row < n; row++)
        {
            if (!isLeftOut.IsEmpty && isLeftOut[row])
            {
                influences.Add(new(row, row, -1, -1));
                continue;
            }
            foreach (int column in RowPatterns[row])
            {
                double value = dense[row + n * column];
                if (value == 0)
                    continue;
                if (column < n)
                {
                    if (isLeftOut.IsEmpty || !isLeftOut[column])
                        influences.Add(new(row, column, -1, value));
                    continue;
                }
                int input = step.Equations.Memory[column - n].Input;
                for (int e = firstOfInput[input]; e < firstOfInput[input + 1]; e++)
                    if (isLeftOut.IsEmpty || !isLeftOut[g.Columns[e]])
                        influences.Add(new(row, g.Columns[e], column - n, value * gValues[e * Points + point]));
            }
        }
    }

    private int[][] FindRowPatterns()
    {
        var rows = new List<int>[n];
        for (int row = 0; row < n; row++)
            rows[row] = [];
        bool[] pattern = Pattern;
        for (int e = 0; e < n * (n + step.Equations.DynamicTerms); e++)
            if (pattern[e])
                rows[e % n].Add(e / n);
        return Array.ConvertAll(rows, row => row.ToArray());
    }

    private bool[] FindPattern()
    {
        var terms = step.Equations.Memory;
        var pattern = new bool[dense.Length];
        for (int e = 0; e < f.Count; e++)
            pattern[f.Rows[e] + n * f.Columns[e]] = true;
        for (int k = terms.Length - 1; k >= 0; k--)
        {
            for (int e = 0; e < lags.Count; e++)
                if (lags.Rows[e] == terms[k].MovingLag)
                    Join(n + k, lags.Columns[e]);
            for (int e = firstOfInput[terms[k].Input]; e < firstOfInput[terms[k].Input + 1]; e++)
                Join(n + k, g.Columns[e]);
        }
        return pattern;

        void Join(int from, int to)
        {
            for (int row = 0; row < n; row++)
                pattern[row + n * to] |= pattern[row + n * from];
        }
    }

    private Span<double> Column(int column) => dense.AsSpan(n * column, n);

    // An infinite slope, as of a root at 0, would stop Newton's method where a slope of 0 only slows it.
    private void Evaluate(SparseJacobian jacobian, double[] values)
    {
        step.Locked.Evaluate(jacobian.Values, step, values);
        for (int e = 0; e < values.Length; e++)
            if (!double.IsFinite(values[e]))
                values[e] = 0;
    }
}
