namespace ContinuationKit;

/// <summary>An entry of a matrix that varies along an orbit, by its values at the collocation points.</summary>
internal sealed record VaryingEntry(int Row, int Column, ArraySegment<double> Values);

/// <summary>
/// The variational equation along an orbit, M dv/ds = A v + B ζ with ζ_k = W_k (C v), in scaled quantities: an unknown over its
/// scale, an input and its memory over the input's. W_k is the memory operator with a moving lag frozen, for the terms
/// −ġ δτ by which such a lag responds are folded into A and B.
/// </summary>
internal sealed class Variation
{
    // Of each memory term with a moving lag: dg/ds at that lag, unscaled.
    private readonly double[]?[] lagged;

    public Variation(OrbitSample at, double[] scales)
    {
        var (equations, grid, n) = (at.Equations, at.Grid, at.Equations.Size);
        (At, Scales, InputScales, lagged) = (at, scales, at.InputScales(scales), new double[]?[equations.DynamicTerms]);
        (Grid, Operators, InputOf) = (grid, at.Operators, Vectors.Tabulate(lagged.Length, k => equations.Memory[k].Input));
        double ColumnScale(int column) => column < n ? scales[column] : InputScales[equations.Memory[column - n].Input];
        void Add(int row, int column, ArraySegment<double> values) =>
            (column < n ? A : B).Add(new(row, column < n ? column : column - n, values));

        var right = equations.Right.Jacobian;
        double[] values = at.Evaluate(right.Values);
        for (int e = 0; e < right.Count; e++)
        {
            Blas.Scale(RowScale(at, scales, right.Rows[e]) * ColumnScale(right.Columns[e]), grid.Part(values, e));
            Add(right.Rows[e], right.Columns[e], new(values, e * grid.Count, grid.Count));
        }

        var inputs = equations.Inputs.Jacobian;
        for (int e = 0; e < inputs.Count; e++)
        {
            var (input, column) = (inputs.Rows[e], inputs.Columns[e]);
            C.Add(new(input, column, Vectors.Times(scales[column] / InputScales[input], grid.Part(at.InputJacobian, e))));
        }
        if (equations.MovingLags.Count == 0)
            return;

        // δz_k = ζ_k − ġ (τ_x δx + τ_z δz). A lag uses only earlier terms, so the later ones are substituted first.
        var lags = equations.MovingLags.Jacobian;
        double[] lagValues = at.Evaluate(lags.Values), inputVelocity = at.InputVelocity();
        for (int k = lagged.Length - 1; k >= 0; k--)
        {
            var (term, (input, _, lag, _)) = (k, equations.Memory[k]);
            if (lag < 0)
                continue;
            at.Operators[k].Apply(grid.Part(inputVelocity, input), lagged[k] = new double[grid.Count]);
            foreach (var (row, _, b) in B.FindAll(entry => entry.Column == term))
                for (int e = 0; e < lags.Count; e++)
                {
                    if (lags.Rows[e] != lag)
                        continue;
                    double factor = -ColumnScale(lags.Columns[e]) / (at.Period * InputScales[input]);
                    double[] response = Vectors.Times(factor, grid.Part(lagValues, e));
                    for (int j = 0; j < response.Length; j++)
                        response[j] *= b[j] * lagged[k]![j];
                    Add(row, lags.Columns[e], response);
                }
        }
    }

    // The adjoint −M dw/ds = Aᵀw + CᵀW*(Bᵀw), in the phase 1 − s. Each memory term has an input of its own.
    private Variation(Variation forward, OrbitGrid mirror, IMemoryOperator[] operators)
    {
        (At, Scales, InputScales, lagged) = (forward.At, forward.Scales, [], []);
        (Grid, Operators, InputOf) = (mirror, operators, Vectors.Tabulate(operators.Length, k => k));
        static VaryingEntry Transposed(VaryingEntry entry)
        {
            double[] values = [.. entry.Values];
            Array.Reverse(values);
            return new(entry.Column, entry.Row, values);
        }

        (A, C) = (forward.A.ConvertAll(Transposed), forward.B.ConvertAll(Transposed));
        var reads = forward.C.ConvertAll(Transposed).ToLookup(entry => entry.Column);
        for (int k = 0; k < operators.Length; k++)
            foreach (var entry in reads[forward.InputOf[k]])
                B.Add(entry with { Column = k });
    }

    public OrbitSample At { get; }
    public OrbitGrid Grid { get; }

    /// <summary>W of each memory term.</summary>
    public IMemoryOperator[] Operators { get; }

    /// <summary>The input of each memory term.</summary>
    public int[] InputOf { get; }

    public double[] Scales { get; }
    public double[] InputScales { get; }

    /// <summary>Rows and columns are unknowns. Several entries may share a place, here and in the others.</summary>
    public List<VaryingEntry> A { get; } = [];

    /// <summary>Columns are memory terms.</summary>
    public List<VaryingEntry> B { get; } = [];

    /// <summary>Rows are inputs.</summary>
    public List<VaryingEntry> C { get; } = [];

    /// <summary>
    /// The adjoint equation with time reversed, which is again of this form, and so can be marched. It serves for nothing else.
    /// </summary>
    /// <param name="mirror">The grid in the phase 1 − s.</param>
    /// <param name="operators">W* of each memory term, on that grid.</param>
    public Variation Reversed(OrbitGrid mirror, IMemoryOperator[] operators) => new(this, mirror, operators);

    /// <summary>On a mesh, the derivative by the Floquet exponent: L′h = M h + B ∫ σ (C h)(t − σ) dh(σ).</summary>
    public Complex[] ByExponent(Twist twist, Complex[] h)
    {
        var (equations, count) = (At.Equations, Grid.Count);
        void Add(List<VaryingEntry> matrix, Complex[] x, Complex[] sum)
        {
            foreach (var (row, column, values) in matrix)
                for (int j = 0; j < count; j++)
                    sum[row * count + j] += values[j] * x[column * count + j];
        }

        Complex[] inputs = new Complex[equations.Inputs.Count * count], moments = new Complex[InputOf.Length * count];
        Add(C, h, inputs);
        for (int k = 0; k < InputOf.Length; k++)
            twist.Moment((MeshGrid)Grid, Operators[k], inputs.AsSpan(InputOf[k] * count, count)).CopyTo(moments, k * count);
        var slope = Vectors.Tabulate(h.Length, e => equations.Unknowns[e / count].IsDifferential ? h[e] : 0);
        Add(B, moments, slope);
        return ComplexVectors.Times(At.Period, slope);
    }

    /// <summary>The tiles of M d/ds − A in an interval of a mesh, by rows.</summary>
    public TileKind[] Tiles()
    {
        int n = Scales.Length;
        var kinds = new TileKind[n * n];
        foreach (var (row, column, _) in A)
            kinds[row * n + column] = TileKind.Diagonal;
        for (int i = 0; i < n; i++)
            if (At.Equations.Unknowns[i].IsDifferential)
                kinds[i * n + i] = TileKind.Full;
        return kinds;
    }

    /// <summary>The places of the entries of A.</summary>
    public SparsePattern InstantPattern() =>
        new(Scales.Length, Vectors.Tabulate(A.Count, e => A[e].Row), Vectors.Tabulate(A.Count, e => A[e].Column));

    /// <summary>What is thrown where the equations of an interval are singular.</summary>
    public static ComputationException Undetermined() => new("the variational equation does not determine its solution.");

    /// <summary>The factor that takes row i of M x′ − f to its scaled form.</summary>
    public static double RowScale(OrbitSample at, double[] scales, int i) =>
        (at.Equations.Unknowns[i].IsDifferential ? at.Period : 1) / scales[i];

    /// <summary>
    /// The derivative of the scaled residual, as the period and the model's parameter j (if not −1) change together.
    /// </summary>
    public double[] Column(double byPeriod, int j, double byParameter)
    {
        var (equations, grid) = (At.Equations, At.Grid);
        double[] Change(VectorFunction function)
        {
            double[] change = j < 0 ? new double[function.Count * grid.Count] : At.Evaluate(function.ByParameter(j));
            Blas.Scale(byParameter, change);
            if (byPeriod == 0 || !At.Model.IsForced)
                return change;
            double[] byTime = At.Evaluate(function.ByTime), drift = Vectors.Times(byPeriod, grid.Points);
            for (int i = 0; i < function.Count; i++)
                OrbitSample.AddProduct(drift, grid.Part(byTime, i), grid.Part(change, i));
            return change;
        }

        double[] column = Change(equations.Right);
        for (int i = 0; i < equations.Size; i++)
        {
            if (equations.Unknowns[i].IsDifferential)
                Blas.Axpy(byPeriod / (At.Period * At.Period), grid.Part(At.Velocity, i), grid.Part(column, i));
            Blas.Scale(-RowScale(At, Scales, i), grid.Part(column, i));
        }
        if (lagged.Length == 0)
            return column;

        double[] inputChange = Change(equations.Inputs);
        double[]? gains = At.Ramps?.Level(inputChange, j, byParameter);
        double[] lagChange = Change(equations.MovingLags);
        double[] lags = At.Evaluate(equations.MovingLags.Values);
        double[] zeta = new double[lagged.Length * grid.Count], own = new double[grid.Count];
        for (int k = 0; k < lagged.Length; k++)
        {
            var (input, _, lag, _) = equations.Memory[k];
            if (lagged[k] is not { } velocity)
                grid.MemorySlope(At, k, byPeriod, j, byParameter, own);
            else
                for (int point = 0, e = lag * grid.Count; point < own.Length; point++, e++)
                    own[point] = velocity[point] * (lags[e] * byPeriod / At.Period - lagChange[e]) / At.Period;
            At.Ramps?.AddSlope(k, gains![input], lag < 0 ? null : Vectors.Times(1 / At.Period, grid.Part(lags, lag)),
                byPeriod, j, byParameter, own);
            At.Operators[k].Apply(grid.Part(inputChange, input), grid.Part(zeta, k));
            Blas.Axpy(1, own, grid.Part(zeta, k));
            Blas.Scale(-1 / InputScales[input], grid.Part(zeta, k));
        }
        foreach (var (row, term, b) in B)
            OrbitSample.AddProduct(b, grid.Part(zeta, term), grid.Part(column, row));
        return column;
    }
}
