namespace ContinuationKit;

/// <summary>An orbit between its collocation points: its variables at any phase, their true extremes, and their means.</summary>
internal sealed class OrbitShape(Model model, OrbitGrid grid, OrbitData data, double[] scales)
{
    // A state that stays above this part of its scale at the points cannot reach 0 between them.
    private const double FarFromZero = 0.05;

    // The quadrature cuts off centre, and agrees to the second part of the size: well within any usual tolerance. A switching
    // function below the third part of its size is 0 but for rounding.
    private const double Cut = 0.43, Agreed = 1e-10, SwitchNoise = 1e-12;

    // Enough cuts in a piece to close in on one jump, and the points of a Fourier grid that make one piece.
    private const int MostCuts = 60, PointsPerPiece = 6;

    // The outputs' memory needs no Newton's method, so its grid may be finer than an orbit's. A few passes get there.
    private const int MostPoints = 4000, MostRefinements = 5;

    // An error of the quadrature is no news if one of the states, by this part of their scales, would cause more.
    private const double OfStates = 1e-7;

    // An aux quantity of a rotation is periodic if it comes back to this part of its size. It is tried at so many phases.
    private const double Repeats = 1e-6;
    private const int RepeatedPhases = 5;

    private readonly Waveform?[] unknowns = new Waveform?[scales.Length];

    /// <summary>The memory terms, on a grid that resolves those of the outputs too.</summary>
    private sealed record Remembered(OrbitGrid Grid, Waveform[] Terms);

    private Remembered Memory => field ??= Remember();

    /// <summary>The unknowns that are solved for, and interpolated, by their logarithms.</summary>
    public Logarithms Logarithms => field ??= Logarithms.For(model.Equations, grid, data.Values, scales);

    public Waveform Unknown(int i) => unknowns[i] ??= Logarithms[i]
        ? new Exponential(grid.Fit(grid.Part(Logarithms.Working(grid, data.Values), i), continuous: true))
        : grid.Fit(grid.Part(data.Values, i), model.Equations.Unknowns[i]);

    /// <summary>The shape with a constant taken from each unknown.</summary>
    public OrbitShape Less(double[] shift) => Vectors.MaxNorm(shift) == 0 ? this : new(model, grid,
        data with { Values = Vectors.Tabulate(data.Values.Length, e => data.Values[e] - shift[e / grid.Count]) }, scales);

    /// <summary>A state or an aux quantity.</summary>
    public Waveform Variable(int index) => IsState(index) ? Unknown(index) : new AuxQuantity(this, index);

    /// <summary>The unknowns and memory terms at a time.</summary>
    public (double[] X, double[] Z) At(double time)
    {
        double[] x = new double[scales.Length];
        for (int i = 0; i < x.Length; i++)
            x[i] = Unknown(i).At(time / data.Period);
        return (x, Array.ConvertAll(Memory.Terms, z => z.At(time / data.Period)));
    }

    public double[] Outputs(double time)
    {
        var (x, z) = At(time);
        return model.Equations.Outputs.Values.Evaluate(x, z, model.P, Clock(time));
    }

    /// <summary>The time in the first period at which a variable is largest.</summary>
    public double TimeOfMax(int index)
    {
        if (Winding(index) is { } angle)
            return Clock(data.Period * angle.PhaseOfMax);
        double[] probes = (IsState(index) ? grid : Memory.Grid).Probes(), values = new double[probes.Length];
        Variable(index).At(probes, values);
        return Clock(data.Period * PeriodicSearch.Summit(Variable(index), probes, values, 1).Phase);
    }

    /// <summary>The minimum of a state; only roughly, where it is far from 0.</summary>
    public double Lowest(int i)
    {
        double least = Vectors.Min(grid.Part(data.Values, i));
        return least > FarFromZero * scales[i] || Logarithms[i] ? least : Extremes(i).Min;
    }

    public OrbitSummary Summarise()
    {
        int count = model.Variables.Count;
        double[] min = new double[count], max = new double[count], mean = new double[count], squares = new double[grid.Count];
        double[] errors = new double[count];
        double ofAngles = 0;
        bool[] drifts = Drifting();
        for (int i = 0; i < count; i++)
        {
            if (Winding(i) is { } angle)
            {
                (min[i], max[i], (mean[i], double square)) = (angle.Min, angle.Max, angle.Moments());
                ofAngles += square;
                continue;
            }
            if (drifts[i])
            {
                min[i] = max[i] = mean[i] = double.NaN;
                continue;
            }
            (min[i], max[i]) = Extremes(i);
            (mean[i], errors[i]) =
                IsState(i) ? (grid.Mean(grid.Part(data.Values, i)), 0) : Mean(i, Math.Max(-min[i], max[i]));
            if (IsState(i))
                OrbitSample.AddProduct(grid.Part(data.Values, i), grid.Part(data.Values, i), squares);
        }
        return new(min, max, mean, Math.Sqrt(grid.Mean(squares) + ofAngles)) { MeanErrors = errors };
    }

    private double Clock(double time) => grid is CycleGrid ? CycleGrid.Whole(time) : time;

    private bool IsState(int index) => index < model.Definition.States.Length;

    private WindingAngle? Winding(int index) => IsState(index) && model.Equations.Unknowns[index] is { Advance: not 0 } angle
        ? new(Unknown(index), grid, model.Definition.States[index].InitialValue.Evaluate(model.P), angle.State.Modulus)
        : null;

    // Whether each variable fails to repeat, as an aux quantity does that grows with an angle. It then has no extremes or mean.
    private bool[] Drifting()
    {
        if (model.Equations.Advances is null || model.Variables.Count == model.Definition.States.Length)
            return new bool[model.Variables.Count];
        double[][] Lap(int lap) =>
            Vectors.Tabulate(RepeatedPhases, k => Outputs((lap + (k + Cut) / RepeatedPhases) * data.Period));
        var (now, later) = (Lap(0), Lap(1));
        return Vectors.Tabulate(model.Variables.Count, i => now.Zip(later).Max(pair => Math.Abs(pair.First[i] - pair.Second[i]))
            > Repeats * now.Max(values => Math.Abs(values[i])) + SwitchNoise);
    }

    private (double Min, double Max) Extremes(int index)
    {
        if (IsState(index) && Unknown(index) is Exponential exponential)
        {
            var (low, high) = Extremes(exponential.Logarithm, grid);
            return (Math.Exp(low), Math.Exp(high));
        }
        var (min, max) = Extremes(Variable(index), IsState(index) ? grid : Memory.Grid);

        // Rough births are known at an instant only to this part of their size, and may be 0 for a while.
        const double Roughness = 1e-3;
        bool touchesZero = min < 0 && min > -Roughness * max && IsState(index) && model.Equations.Unknowns[index].State.IsRough;
        return (touchesZero ? 0 : min, max);
    }

    private static (double Min, double Max) Extremes(Waveform f, OrbitGrid on)
    {
        double[] probes = on.Probes(), values = new double[probes.Length];
        f.At(probes, values);
        return (PeriodicSearch.Extreme(f, probes, values, -1), PeriodicSearch.Extreme(f, probes, values, 1));
    }

    // By adaptive quadrature, since an aux quantity may have kinks and peaks that the orbit has not. The error, as a part of the
    // size, is what was left where the cuts ran out.
    private (double Mean, double Error) Mean(int index, double size)
    {
        var f = Variable(index);
        if (grid is CycleGrid)
            return (grid.Mean(Array.ConvertAll(grid.Points, f.At)), 0);
        double Gauss(double from, double to) =>
            (to - from) * MeshElement.Nodes.Select((node, k) => MeshElement.Weights[k] * f.At(from + (to - from) * node)).Sum();

        // Bounded, since a quantity that vanishes up to rounding has no digits to agree on.
        var (cutsLeft, error) = (0, 0.0);
        double Integral(double from, double to, double whole)
        {
            // Cut off centre: a jump near a shared end of the parts would otherwise hide from them and from the whole alike.
            double cut = from + Cut * (to - from), left = Gauss(from, cut), right = Gauss(cut, to);
            double change = Math.Abs(left + right - whole);
            if (change > Agreed * size && cutsLeft-- > 0)
                return Integral(from, cut, left) + Integral(cut, to, right);
            error += change > Agreed * size ? change / size : 0;
            return left + right;
        }

        var mesh = Memory.Grid as MeshGrid ?? MeshGrid.Uniform(Memory.Grid.Count / PointsPerPiece);
        double[] probes = mesh.Probes(), values = new double[probes.Length];
        List<double> ends = [.. mesh.Breaks];
        var switches = new Tape(Graph.SwitchingFunctions(model.Equations.Outputs.Components, Uses.Solution | Uses.Time));
        for (int i = 0; i < switches.Count; i++)
        {
            var u = new AuxQuantity(this, i, switches);
            u.At(probes, values);
            ends.AddRange(PeriodicSearch.Zeros(u, probes, values, SwitchNoise * Vectors.MaxNorm(values)));
        }
        ends.Sort();
        double sum = 0;
        for (int l = 1; l < ends.Count; l++)
        {
            cutsLeft = MostCuts;
            sum += Integral(ends[l - 1], ends[l], Gauss(ends[l - 1], ends[l]));
        }
        return (sum, error > 0 && Array.TrueForAll(probes, s => Sensitivity(index, s) < error * size) ? error : 0);
    }

    private double Sensitivity(int index, double s)
    {
        var (x, z) = At(s * data.Period);
        double[] moved = Vectors.Tabulate(x.Length, i => x[i] + OfStates * scales[i] * Vectors.Patternless(i, 0));
        double beside = model.Equations.Outputs.Values.Evaluate(moved, z, model.P, s * data.Period)[index];
        return Math.Abs(beside - Evaluate(null, index, s));
    }

    private Remembered Remember()
    {
        var equations = model.Equations;
        var at = new OrbitSample(model, grid, data.Values, data.Period, outputs: true);
        var method = grid is MeshGrid ? OrbitMethod.Mesh : OrbitMethod.Automatic;
        var options = new ContinuationOptions { Method = method, MaxMeshPoints = MostPoints };
        for (int pass = 0; pass < MostRefinements && equations.Memory.Length > equations.DynamicTerms; pass++)
        {
            if (new GridChoice(at, scales, options).Advised() is not { } finer)
                break;
            double[] x = new double[scales.Length * finer.Count];
            for (int i = 0; i < scales.Length; i++)
                Unknown(i).At(finer.Points, finer.Part(x, i));
            at = new(model, finer, x, data.Period, outputs: true);
        }
        return new(at.Grid, [.. Enumerable.Range(0, equations.Memory.Length).Select(at.Term)]);
    }

    private double Evaluate(Tape? tape, int index, double s)
    {
        var (x, z) = At(s * data.Period);
        return (tape ?? model.Equations.Outputs.Values).Evaluate(x, z, model.P, Clock(s * data.Period))[index];
    }

    private sealed class Exponential(Waveform logarithm) : Waveform
    {
        public Waveform Logarithm => logarithm;

        public override double At(double s) => Math.Exp(logarithm.At(s));
    }

    private sealed class AuxQuantity(OrbitShape shape, int index, Tape? tape = null) : Waveform
    {
        public override double At(double s) => shape.Evaluate(tape, index, s);
    }
}
