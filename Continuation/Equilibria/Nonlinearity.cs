namespace ContinuationKit;

/// <summary>
/// How large each unknown must be to act nonlinearly: the value at which some derivative has changed by half from what it is
/// at 0.
/// </summary>
internal sealed class Nonlinearity
{
    /// <summary>Sizes are tried by decades, over all that units are likely to give.</summary>
    public const double Least = 1e-14, Most = 1e16;

    /// <summary>A quantity has changed once it is off by this part.</summary>
    public const double Change = 0.5;

    // A derivative that is off by this part at a size below all that are tried has changed at once.
    private const double Tiny = 1e-15, EarlyChange = 0.1;

    // A row's sum is known to this part of its diagonal, with room to spare.
    private const double LeastSum = 1e-12;

    // Beside a value of this size, a term of order 1 is lost in rounding. A change that shows only there is none.
    private const double Drowning = 1e15;

    // A user's function has derivatives by differences, over steps of about the first number where the unknown is 0. They show
    // nothing once their change is below the second number times the function's value.
    private const double StepAtZero = 0.004, Resolved = 1e-13;

    private readonly Model model;
    private readonly Measure[] measures;
    private readonly double[] x, sizes;

    private Nonlinearity(Model model, double[] x)
    {
        (this.model, this.x, measures, sizes) = (model, x, model.Equations.Bind(model.P), new double[x.Length]);
        Array.Fill(sizes, double.NaN);
    }

    /// <summary>For the unknowns that are asked for, with the others as in x. NaN where no derivative ever changes.</summary>
    public static double[] Of(Model model, double[] x, Predicate<int> isAsked)
    {
        var search = new Nonlinearity(model, x);
        if (!SteadyEquations.IsLarge(model))
        {
            for (int i = 0; i < x.Length; i++)
                if (isAsked(i))
                    search.ProbeAlone(i);
            return search.sizes;
        }
        var apart = model.Equations.SteadyPattern!.Groups;
        foreach (var group in apart.Groups)
            if (group.FindAll(isAsked) is { Count: > 0 } unknowns)
                search.Probe(unknowns, apart.RowsOf);
        return search.sizes;
    }

    /// <summary>The couplings at x, with one value for some unknowns.</summary>
    public static Coupling[] CouplingsWith(Model model, Measure[] measures, double[] x, List<int> unknowns, double value)
    {
        double[] probe = [.. x];
        foreach (int i in unknowns)
            probe[i] = value;
        return SteadyEquations.Couplings(model, probe, model.Equations.SteadyMemory(probe, model.P, measures), null);
    }

    // A term in x − x(t − τ) does not change while the past moves with the present, so the past is then held.
    private void ProbeAlone(int i)
    {
        Probe([i], null);
        if (sizes[i] < Drowning || model.Equations.DynamicTerms == 0)
            return;
        double[] past = model.Equations.SteadyMemory(x, model.P, measures), probe = [.. x];
        double together = sizes[i];
        sizes[i] = double.NaN;
        Probe([i], null, value =>
        {
            probe[i] = x[i] + value;
            return SteadyEquations.Couplings(model, probe, past, null);
        });
        sizes[i] = double.MinNumber(sizes[i], together);
    }

    // Unknowns that are probed together act on rows of their own. One that is alone may act on any.
    private void Probe(List<int> unknowns, List<int>[]? rowsOf, Func<double, Coupling[]>? with = null)
    {
        with ??= value => CouplingsWith(model, measures, x, unknowns, value);
        int[] owners = new int[x.Length];
        Array.Fill(owners, rowsOf is null ? unknowns[0] : -1);
        foreach (int i in unknowns)
            rowsOf?[i].ForEach(row => owners[row] = i);

        // A derivative that changes at once was 0 but for rounding, or is singular there, and tells nothing.
        Coupling[] origin = with(0), near = with(Tiny);
        double[] references = References(origin, isGrid: rowsOf is not null);
        int open = unknowns.Count;
        for (double size = Least; size < Most && open > 0; size *= 10)
        {
            var far = with(size);
            double[]? values = model.Equations.Right.Values.Calls.Count > 0 ? ResidualWith(unknowns, size) : null;
            bool IsDrowned(int e) => values is not null && owners[far[e].Row] != far[e].Column
                && references[e] * Math.Max(Math.Abs(x[far[e].Column]), StepAtZero) < Resolved * Math.Abs(values[far[e].Row]);
            for (int e = 0; e < far.Length; e++)
                if (Math.Abs(far[e].Value - origin[e].Value) > Change * references[e]
                    && Math.Abs(near[e].Value - origin[e].Value) < EarlyChange * references[e]
                    && owners[far[e].Row] is >= 0 and var i && double.IsNaN(sizes[i]) && !IsDrowned(e))
                    (sizes[i], open) = (size, open - 1);
        }
    }

    private double[] ResidualWith(List<int> unknowns, double value)
    {
        double[] probe = [.. x];
        unknowns.ForEach(i => probe[i] = value);
        return SteadyEquations.Residual(model, probe);
    }

    // What the change of each derivative is measured against. On a grid, the diagonal is mostly diffusion, which grows as the
    // grid is refined and cancels in the row's sum. That sum is the rate of the reaction.
    private double[] References(Coupling[] couplings, bool isGrid)
    {
        double[] references = new double[couplings.Length], sums = new double[isGrid ? x.Length : 0];
        foreach (var (row, _, term, value) in isGrid ? couplings : [])
            sums[row] += term < 0 ? value : 0;
        for (int e = 0; e < couplings.Length; e++)
        {
            var (row, column, term, value) = couplings[e];
            double size = Math.Abs(value), sum = isGrid && row == column && term < 0 ? Math.Abs(sums[row]) : size;
            references[e] = sum > LeastSum * size ? Math.Min(size, sum) : size;
        }
        return references;
    }
}
