namespace ContinuationKit;

/// <summary>
/// The one equation at the collocation points of a periodic function: its inputs g, its memory terms z, and whatever is asked.
/// </summary>
internal sealed class OrbitSample
{
    // An input below this size is 0 throughout, and has no scale.
    private const double Vanished = 1e-280;

    private readonly double[]? spareVelocity;
    private double[]? velocity, allLags;

    /// <param name="model">With the parameter values.</param>
    /// <param name="grid">The discretisation.</param>
    /// <param name="x">The unknowns at the points. It may be longer.</param>
    /// <param name="period">The period.</param>
    /// <param name="outputs">Whether to compute the memory terms that only outputs need.</param>
    /// <param name="sigma">The fastest decay e^(σt) for which the memory operators must hold.</param>
    /// <param name="spare">A sample of the same sizes that is no longer needed, whose arrays are taken over.</param>
    public OrbitSample(
        Model model, OrbitGrid grid, double[] x, double period, bool outputs = false, double sigma = 0, OrbitSample? spare = null)
    {
        if (!(period > 0))
            throw new ObstacleException(new(BranchEnd.NoConvergence, "the period is no longer positive."));
        (Model, Grid, X, Period, Measures) = (model, grid, x, period, model.Equations.Bind(model.P));
        Times = spare?.Times ?? new double[grid.Count];
        Z = spare?.Z ?? new double[Equations.Memory.Length * grid.Count];
        grid.Points.CopyTo(Times, 0);
        Blas.Scale(period, Times);
        (G, spareVelocity) = (Evaluate(Equations.Inputs.Values, spare?.G), spare?.velocity);
        Ramps = Equations.Advances is { } advances && G.Length > 0 ? new(this, advances) : null;
        (PeriodicG, PeriodicZ) = (grid.PeriodicParts(G, Ramps?.OfInputs), Ramps is null ? Z : new double[Z.Length]);
        Operators = new IMemoryOperator[outputs ? Equations.Memory.Length : Equations.DynamicTerms];
        var ofKernel = new IMemoryOperator?[Measures.Length];
        for (int k = 0; k < Operators.Length; k++)
        {
            var (input, kernel, lag, _) = Equations.Memory[k];
            double[]? lags = kernel < 0 ? LagsInPeriods(lag) : null;
            Operators[k] = kernel < 0 ? grid.Lagged(lags) : ofKernel[kernel] ??= Memory(Measures[kernel], sigma);
            Operators[k].Apply(grid.Part(PeriodicG, input), grid.Part(PeriodicZ, k));
            if (Ramps is null)
                continue;
            grid.Part(PeriodicZ, k).CopyTo(grid.Part(Z, k));
            Ramps.Add(k, lags, grid.Part(Z, k));
        }
    }

    public Model Model { get; }
    public Equations Equations => Model.Equations;
    public OrbitGrid Grid { get; }
    public double[] X { get; }
    public double Period { get; }
    public Measure[] Measures { get; }
    public double[] Times { get; }
    public double[] G { get; }
    public double[] Z { get; }

    /// <summary>Null unless the function is a rotation with memory.</summary>
    public RampMemory? Ramps { get; }

    /// <summary>The inputs less their ramps.</summary>
    public double[] PeriodicG { get; }

    /// <summary>The memory of those.</summary>
    public double[] PeriodicZ { get; }

    /// <summary>Of each memory term, with a moving lag frozen at each point.</summary>
    public IMemoryOperator[] Operators { get; }

    /// <summary>dx/ds, for the phase s = t/T.</summary>
    public double[] Velocity => velocity ??= Differentiate();

    /// <summary>The entries of g_x.</summary>
    public double[] InputJacobian => field ??= Evaluate(Equations.Inputs.Jacobian.Values);

    /// <summary>The values of a tape's expressions at every point.</summary>
    public double[] Evaluate(Tape tape, double[]? values = null)
    {
        values ??= new double[tape.Count * Grid.Count];
        if (tape.Count > 0)
            tape.Evaluate(Grid.Count, X, Z, Model.P, Times, values);
        return values;
    }

    /// <summary>M x′ − f.</summary>
    public void Residual(Span<double> residual)
    {
        int count = Grid.Count;
        residual = residual[..(Equations.Size * count)];
        Equations.Right.Values.Evaluate(count, X, Z, Model.P, Times, residual);
        Blas.Scale(-1, residual);
        for (int i = 0; i < Equations.Size; i++)
            if (Equations.Unknowns[i].IsDifferential)
                Blas.Axpy(1 / Period, Grid.Part(Velocity, i), residual.Slice(i * count, count));
    }

    /// <summary>dg/ds of every input, by the chain rule: it is then as accurate as the velocity.</summary>
    public double[] InputVelocity()
    {
        double[] slope = Vectors.Times(Period, Evaluate(Equations.Inputs.ByTime));
        var jacobian = Equations.Inputs.Jacobian;
        for (int e = 0; e < jacobian.Count; e++)
            AddProduct(Grid.Part(InputJacobian, e), Grid.Part(Velocity, jacobian.Columns[e]), Grid.Part(slope, jacobian.Rows[e]));
        return slope;
    }

    /// <summary>A memory term at any phase.</summary>
    public Waveform Term(int k) => Grid.Fit(Grid.Part(Z, k), continuous: false, Ramps?.OfTerm(k) ?? 0);

    /// <summary>The typical size of each input: its own, or its response to a change of the unknowns by theirs.</summary>
    public double[] InputScales(double[] scales)
    {
        double[] sizes = new double[Equations.Inputs.Count];
        var jacobian = Equations.Inputs.Jacobian;
        for (int e = 0; e < jacobian.Count; e++)
            sizes[jacobian.Rows[e]] += MeanMagnitude(Grid.Part(InputJacobian, e)) * scales[jacobian.Columns[e]];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = Math.Max(sizes[i], Vectors.MaxNorm(Grid.Part(G, i))) is > Vanished and var size ? size : 1;
        return sizes;
    }

    public double MeanMagnitude(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int j = 0; j < values.Length; j++)
            sum += Grid.Weights[j] * Math.Abs(values[j]);
        return sum;
    }

    /// <summary>sum += a b, point by point.</summary>
    public static void AddProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sum)
    {
        int j = 0;
        for (; j <= sum.Length - Octet.Count; j += Octet.Count)
            Octet.At(sum, j).Plus(Octet.At(a, j), Octet.At(b, j)).Store(sum, j);
        for (; j < sum.Length; j++)
            sum[j] += a[j] * b[j];
    }

    private IMemoryOperator Memory(Measure measure, double sigma) =>
        Grid is MeshGrid mesh && measure.Atom is var (lag, weight) && Equations.IsNeutral
            ? ProjectedLag.On(mesh, lag / Period, weight)
            : Grid.Memory(measure, Period, sigma);

    private double[] Differentiate()
    {
        double[] slope = spareVelocity ?? new double[Equations.Size * Grid.Count];
        for (int i = 0; i < Equations.Size; i++)
            Grid.Differentiate(Grid.Part(X, i), Equations.Unknowns[i], Grid.Part(slope, i));
        return slope;
    }

    // A moving lag uses only earlier memory terms, which are known by now.
    private double[] LagsInPeriods(int lag)
    {
        // A lag that comes within this part of its swing of 0 may pass it between the points.
        const double NearZero = 0.1;

        // In periods: how far below 0 rounding takes a lag, and the longest that is finite. Interpolation errs by the last part.
        const double Rounded = 1e-9, Longest = 1e5, Interpolated = 1e-4;

        if (allLags is null || Equations.MovingLags.Components[lag].Holds(Uses.Memory))
            allLags = Evaluate(Equations.MovingLags.Values);
        double[] lags = Vectors.Times(1 / Period, Grid.Part(allLags, lag));
        double least = lags.Min(), most = lags.Max();
        if (least < NearZero * (most - least))
        {
            var tau = Grid.Fit(lags, continuous: false);
            double[] probes = Grid.Probes(), values = new double[probes.Length];
            tau.At(probes, values);
            least = Math.Min(least, PeriodicSearch.Extreme(tau, probes, values, -1));
        }

        // A lag that is cut off at 0 by a kink dips below it by the error of the interpolation.
        var formula = Equations.MovingLags.Components[lag];
        bool IsSmooth() => Graph.SwitchingFunctions([formula], Uses.Solution | Uses.Time).Length == 0;
        if (least < -Rounded - Interpolated * most && (lags.Min() < -Rounded || IsSmooth()))
            throw new ObstacleException(new(BranchEnd.NegativeDelay, Equations.IsThresholdLag(lag)
                ? "the rate of a threshold falls to 0 on the orbit, and must stay positive."
                : $"the delay {formula} would turn negative."));
        if (!(most < Longest) || double.IsNaN(least))
            throw new ObstacleException(new(BranchEnd.NoConvergence, $"the delay {formula} is not finite."));
        return lags;
    }
}
