namespace ContinuationKit;

/// <summary>
/// The kinks and jumps of a model, as a series meets them. Taylor arithmetic takes the side that is live at ε = 0, so H3 fails
/// if the origin lies on one, and otherwise the series holds until the solution reaches one.
/// </summary>
internal sealed class SeriesKinks(Model model, SeriesSizes sizes)
{
    private const Uses Moving = Uses.Solution | Uses.Time | Uses.Parameter;

    // A short series is sampled as finely as one of this many harmonics, so that its extremes are seen.
    private const int LeastHarmonics = 48;

    // A switching function that moves by less than the first part of its size stands still. One that is within the second part
    // of its motion from 0 lies on the kink, and the search for ε begins at that part of the radius.
    private const double Still = 1e-12, OnKink = 1e-8;

    // The search goes outwards by the factor, and the halvings then give six digits.
    private const double Growth = 1.2;
    private const int Halvings = 20;

    private readonly Equations equations = model.Equations;

    private SeriesSample Sample => field ??= new(model, sizes.WithoutNoise(), equations.Memory.Length, LeastHarmonics);

    /// <summary>
    /// The switching function that these formulas meet first, and the |ε| at which they do: 0 at the origin, ∞ for none.
    /// </summary>
    public (Expr? Switch, double Epsilon) First(IEnumerable<Expr> formulas)
    {
        var all = WithMemory(formulas);
        var radicands = Graph.PostOrder(all).Where(IsRoot).Select(root => root.Operands[0]);
        Expr[] switches = [.. Graph.SwitchingFunctions(all, Moving).Union(radicands).Where(u => !u.Holds(Uses.Lag))];
        if (switches.Length == 0)
            return (null, double.PositiveInfinity);
        double[][][] values = Sample.Values(switches);
        return switches.Select((u, i) => (u, Epsilon: Meeting(Array.ConvertAll(values, point => point[i]))))
            .MinBy(kink => kink.Epsilon);
    }

    // A fractional power has a kink where its base vanishes.
    private bool IsRoot(Expr node) => node.Op == Op.Sqrt || node is { Op: Op.Power, Operands: [_, var power] }
        && (power.Holds(~Uses.Parameter) || !double.IsInteger(power.Evaluate(model.P)));

    // The formulas, and all that their memory terms are made of. A lag uses only earlier terms.
    private List<Expr> WithMemory(IEnumerable<Expr> formulas)
    {
        List<Expr> all = [.. formulas];
        var used = new SortedSet<int>();
        void Note(IEnumerable<Expr> roots) =>
            used.UnionWith(Graph.PostOrder(roots).Where(node => node.Op == Op.Memory).Select(node => node.Index));

        for (Note(all); used.Count > 0;)
        {
            var (input, kernel, lag, _) = equations.Memory[used.Max];
            used.Remove(used.Max);
            IReadOnlyList<Expr> arguments = kernel < 0
                ? [equations.MovingLags.Components[lag]]
                : equations.Kernels[kernel].Arguments;
            all.AddRange([equations.Inputs.Components[input], .. arguments]);
            Note(arguments);
        }
        return all;
    }

    // u holds the series of a switching function at each time.
    private double Meeting(double[][] u)
    {
        double low = u.Min(series => series[0]), high = u.Max(series => series[0]);
        double motion = u.Max(series => sizes.Largest(k => series[k], fromOrder: 1));
        if (!(motion > Still * Math.Max(-low, high)))
            return double.PositiveInfinity;
        if (low <= OnKink * motion && high >= -OnKink * motion)
            return 0;

        bool Crosses(double epsilon) =>
            Array.Exists(u, series => Taylor.Sum(series, epsilon) * low <= 0
                || !model.IsForced && Taylor.Sum(series, -epsilon) * low <= 0);
        double inside = 0, outside = OnKink * sizes.Radius;
        for (; !Crosses(outside); outside *= Growth)
            if ((inside = outside) > sizes.Radius)
                return double.PositiveInfinity;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = Crosses(middle) ? (inside, middle) : (middle, outside);
        }
        return outside;
    }
}
