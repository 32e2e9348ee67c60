namespace ContinuationKit;

/// <summary>
/// The remembered functions before t = 0: those of an earlier solution, or else of the model's history. There a memory term
/// inside another is what the history makes it.
/// </summary>
internal sealed class History
{
    private readonly Equations equations;
    private readonly double[] p;
    private readonly Measure[] measures;
    private readonly DensityIntegral?[] convolutions;
    private readonly HistoryTables tables;
    private readonly Formula[] inputs, lags;
    private readonly double[] z;
    private readonly InheritedPast? inherited;

    public History(Equations equations, double[] p, Measure[] measures, DensityIntegral?[] convolutions, InheritedPast? inherited)
    {
        this.inherited = inherited;
        (this.equations, this.p, this.measures, this.convolutions) = (equations, p, measures, convolutions);
        inputs = Before(equations.Inputs);
        lags = Before(equations.MovingLags);
        (tables, z) = (new(this, equations, convolutions), new double[equations.Memory.Length]);
    }

    /// <summary>Whether a history was too rough to be resolved as far back as its kernel reaches.</summary>
    public bool IsUnresolved => tables.IsUnresolved || inherited?.IsUnresolved == true;

    public bool IsInherited => inherited is not null;

    /// <inheritdoc cref="InheritedPast.Impulses"/>
    public IReadOnlyList<PastImpulse> Impulses => inherited?.Impulses ?? [];

    /// <summary>The input of term k at a time t ≤ 0.</summary>
    public double Recall(int k, double t) => inherited?.Input(k, t) ?? Evaluate(inputs[equations.Memory[k].Input], t);

    /// <summary>What the history contributes to each term of a density, at the time time + offset.</summary>
    public void Integrate(int kernel, double time, double offset, Span<Tally> sums)
    {
        int[] same = equations.TermsOfKernels[kernel];
        for (int i = 0; i < same.Length; i++)
            if (inherited?.IsConstant(same[i]) ?? IsConstant(inputs[equations.Memory[same[i]].Input]))
                sums[i] = Tally.Of(Recall(same[i], 0) * convolutions[kernel]!.MassBeyond(time + offset));
            else
                tables.Keep(same[i], mayShare: MayShare(same[i]));
        tables.Integrate(kernel, time, offset, sums);

        // A step may end on a jump of the density, and sees its own side of that.
        for (int n = 0; n < Impulses.Count; n++)
            if (Impulses[n] is var (term, at, mass) && equations.Memory[term].Kernel == kernel)
                sums[Array.BinarySearch(same, term)] += Tally.Of(mass * measures[kernel].Density(
                    (time + offset - at) * (offset == 0 ? 1 + StepAccuracy.SameTime : 1 - StepAccuracy.SameTime)));
    }

    /// <summary>The times in [−depth, 0), rising, at which the history has a kink or a jump.</summary>
    public List<double> Corners(double depth) =>
        [.. (inherited?.Corners(depth) ?? CornersOfFormulas(depth)).Where(t => t <= -1e-14 * depth).Distinct().Order()];

    private List<double> CornersOfFormulas(double depth)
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
            return Recall(k, Math.Min(t - Evaluate(lags[lag], t), 0));
        if (IsConstant(inputs[input]))
            return measures[kernel].Transform(0).Real * Recall(k, t);
        if (measures[kernel].Atom is var (tau, weight))
            return weight * Recall(k, t - tau);
        tables.Keep(k, mayShare: MayShare(k));
        return tables.Integral(k, t);
    }

    // A term that holds others has a table to itself, since theirs are read while it is made.
    private bool MayShare(int k) => IsInherited || inputs[equations.Memory[k].Input].Terms.Length == 0;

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
