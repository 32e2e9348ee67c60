namespace ContinuationKit;

/// <summary>The remembered functions before t = 0. A memory term inside another is what the history makes it there.</summary>
internal sealed class History
{
    private const int MostPieces = 100_000;

    private readonly Equations equations;
    private readonly double[] p;
    private readonly Measure[] measures;
    private readonly DensityIntegral?[] convolutions;
    private readonly Formula[] inputs, lags;
    private readonly Signal?[] tables;
    private readonly double[] depths, z;

    public History(Equations equations, double[] p, Measure[] measures, DensityIntegral?[] convolutions)
    {
        (this.equations, this.p, this.measures, this.convolutions) = (equations, p, measures, convolutions);
        inputs = Before(equations.Inputs);
        lags = Before(equations.MovingLags);
        tables = new Signal?[equations.Memory.Length];
        (depths, z) = (new double[equations.Memory.Length], new double[equations.Memory.Length]);
    }

    /// <summary>Whether a history was too rough to be resolved as far back as its kernel reaches.</summary>
    public bool IsUnresolved { get; private set; }

    public double Input(int input, double t) => Evaluate(inputs[input], t);

    /// <summary>What the history contributes to a term with a density, at the time time + offset.</summary>
    public Tally Integrate(int k, double time, double offset)
    {
        var (input, kernel, _, _) = equations.Memory[k];
        var convolution = convolutions[kernel]!;
        if (IsConstant(inputs[input]))
            return Tally.Of(Input(input, 0) * convolution.MassBeyond(time + offset));
        if (depths[k] == 0)
            depths[k] = Depth(k, convolution);
        if (time >= depths[k])
            return default;
        double needed = depths[k] - Math.Min(time, 0);
        if (tables[k] is not { } table || table.Times[0] > -needed)
            tables[k] = table = Tabulate(input, convolution, time < 0 ? 1.5 * needed : needed);
        Span<Tally> sum = [default];
        convolution.Integrate(table, [0], time, offset, depths[k], sum);
        return sum[0];
    }

    /// <summary>The times in [−depth, 0), rising, at which the history has a kink or a jump.</summary>
    public List<double> Corners(double depth)
    {
        const int samples = 2048;
        var corners = new List<double>();
        foreach (var function in Graph.SwitchingFunctions(inputs.Select(input => input.Expr), Uses.Time))
        {
            if (function.Holds(Uses.Memory))
                continue;
            var tape = new Tape([function]);
            bool IsPositive(double t) => tape.Evaluate([], [], p, t)[0] > 0;
            for (int i = samples; i > 0; i--)
            {
                double from = -depth * i / samples, to = -depth * (i - 1) / samples;
                bool before = IsPositive(from);
                if (before != IsPositive(to))
                    corners.Add(Bisection.First(t => IsPositive(t) != before, from, to));
            }
        }
        corners.RemoveAll(t => t > -1e-14 * depth);
        corners.Sort();
        return corners;
    }

    private Formula[] Before(VectorFunction function) => Array.ConvertAll(
        Graph.Rewrite(function.Components, node => node.Op != Op.State ? node : equations.Unknowns[node.Index] switch
        {
            { Copies: >= 0 and var k } => Expr.Symbol(Op.Memory, "z", k),
            { State: var state } => state.History ?? state.InitialValue,
        }),
        expr => new Formula(expr));

    private bool IsConstant(Formula formula) =>
        formula.IsConstant ??= !formula.Expr.Holds(Uses.Time) && IsConstant(formula.Terms);

    private bool IsConstant(int[] terms) => Array.TrueForAll(terms, k => IsConstant(inputs[equations.Memory[k].Input]));

    private double Evaluate(Formula formula, double t)
    {
        if (formula.Constant is { } known)
            return known;

        // An inner term uses z too, so all are found before any is put there.
        double[] terms = formula.Terms.Length == 0 ? [] : new double[formula.Terms.Length];
        for (int i = 0; i < terms.Length; i++)
            terms[i] = Term(formula.Terms[i], t);
        for (int i = 0; i < terms.Length; i++)
            z[formula.Terms[i]] = terms[i];
        Span<double> value = stackalloc double[1];
        formula.Tape.Evaluate([], z, p, t, value);
        if (IsConstant(formula))
            formula.Constant = value[0];
        return value[0];
    }

    private double Term(int k, double t)
    {
        var (input, kernel, lag, _) = equations.Memory[k];
        if (kernel < 0)
            return Input(input, Math.Min(t - Evaluate(lags[lag], t), 0));
        if (IsConstant(inputs[input]))
            return measures[kernel].Transform(0).Real * Input(input, t);
        return measures[kernel].Atom is var (tau, weight) ? weight * Input(input, t - tau) : Integrate(k, t, 0).Value;
    }

    // A history that grows into the past, as that of an age density does, is felt from beyond the kernel's own reach.
    private double Depth(int k, DensityIntegral convolution)
    {
        double Felt(double from, double to) => (to - from) * Signal.Rule.Nodes.Max(xi =>
        {
            double s = from + (to - from) * (1 + xi) / 2, density = convolution.Measure.Density(s);
            return density == 0 ? 0 : Math.Abs(density * Input(equations.Memory[k].Input, -s));
        });

        double depth = convolution.Reach, total = Felt(0, depth / 16) + Felt(depth / 16, depth), last = 0;
        for (; depth < 1e3 * convolution.Reach; depth *= 1.25)
        {
            double beyond = Felt(depth, 1.25 * depth);
            if (beyond == 0 || !double.IsFinite(beyond))
                break;
            total += last = beyond;
            if (last <= 1e-12 * total)
                return depth;
        }
        if (last > 1e-3 * total && convolution.Measure.Abscissa > double.NegativeInfinity)
            throw new InputException(equations.Memory[k].Place,
                "the history grows into the past as fast as the kernel decays, so this integral has no value.");
        IsUnresolved |= last > 1e-8 * total && convolution.Measure.Abscissa > double.NegativeInfinity;
        return depth;
    }

    private Signal Tabulate(int input, DensityIntegral convolution, double depth)
    {
        var table = new Signal(-depth, [0]);
        var values = new double[Radau.Points];
        double body = convolution.Measure.Reach(0, 1e-3), recent = 0;
        for (int i = 0; i < 16; i++)
            recent = Math.Max(recent, Math.Abs(Input(input, -body * (i + 0.5) / 16)));
        for (double from = -depth; from < 0; from = table.Times[^1])
            Fit(from, from < -body ? 0.75 * from : Math.Min(from + body / 32, 0));
        return table;

        void Fit(double from, double to)
        {
            for (int j = 0; j < values.Length; j++)
                values[j] = Input(input, Math.Min(from + (to - from) * Radau.Theta[j], -double.Epsilon));
            double error = Math.Abs(Radau.Interpolate(values, Radau.Theta[Radau.Probe]) - values[Radau.Probe]);

            // Far back, and next to a jump, an error counts only by the mass that it meets.
            double share = (to - from) * (-to > body ? Math.Abs(convolution.Measure.Density(-to)) / convolution.Mass : 1 / body);
            bool resolved =
                !(error > 1e-11 * Radau.Size(values) && error * share > 1e-15 * recent && to - from > 1e-14 * (body - to));
            if (resolved || table.Count > MostPieces)
            {
                IsUnresolved |= !resolved;
                table.Append(to, values);
                return;
            }
            Fit(from, (from + to) / 2);
            Fit((from + to) / 2, to);
        }
    }

    /// <summary>A function of t and of memory terms.</summary>
    private sealed class Formula(Expr expr)
    {
        public Expr Expr => expr;

        public Tape Tape => field ??= new([expr]);

        public int[] Terms { get; } = expr.Holds(Uses.Memory)
            ? [.. Graph.PostOrder([expr]).Where(node => node.Op == Op.Memory).Select(node => node.Index)]
            : [];

        public bool? IsConstant { get; set; }

        public double? Constant { get; set; } = expr.IsConstant ? expr.Value : null;
    }
}
