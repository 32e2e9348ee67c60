namespace ContinuationKit;

/// <summary>An age element of a population with traits.</summary>
/// <param name="Element">Its polynomials.</param>
/// <param name="Stage">The stage of life to which it belongs.</param>
/// <param name="Start">Its first age, in the states and the parameters.</param>
/// <param name="Length">Its length, likewise.</param>
/// <param name="Fields">The density and then each trait, at each node. All but the inflow are states of this element.</param>
internal sealed record LifeCell(RadauElement Element, int Stage, Expr Start, Expr Length, Expr[][] Fields)
{
    /// <summary>The parts of a bounded stage that lie before it, and in it.</summary>
    public (double Before, double Own) Share { get; init; }

    /// <summary>
    /// In the last element: those who have left it and still live, as an even density over it. The true outflow is negligible,
    /// but that of so long an element is not, and would be missing from the totals.
    /// </summary>
    public Expr? Leavers { get; init; }

    /// <summary>The density that counts in totals.</summary>
    public Expr[] Counted => Leavers is null ? Fields[0] : Array.ConvertAll(Fields[0], density => density + Leavers);

    /// <summary>
    /// The density is a polynomial times an exponential that falls by this many e-folds over the element. A polynomial alone
    /// would let waves that it cannot resolve escape mortality, and with high fertility they would be false unstable roots.
    /// </summary>
    public double Fade { get; init; }

    /// <summary>The derivative of a field by the age, at a node.</summary>
    public Expr Slope(int field, int node)
    {
        var (fade, xi) = (field == 0 ? Fade : 0, Element.Nodes);
        double Factor(int j) => Element.Slopes[node][j] * Math.Exp(fade * (xi[j] - xi[node]) / 2) - (j == node ? fade : 0);
        return Fields[field].Select((value, j) => Factor(j) * value).Sum() / Length;
    }

    /// <summary>The mean over the element of what has these values at the nodes.</summary>
    public Expr Whole(Func<int, Expr> value) =>
        Enumerable.Range(1, Element.Count).Select(k => Element.Weights[k] * value(k)).Sum();
}

/// <summary>
/// Where a population with traits lies among the unknowns: so many from the first, with its stages' lengths in front.
/// </summary>
internal sealed record Life(StateDefinition Population, LifeStage[] Stages, LifeCell[] Cells, int First, int Count)
{
    // So steep a power is below 1e-7 up to half the latest age, by which 1e-5 of the newborn are left at the most.
    private const int Steepness = 24;

    /// <summary>For each element, its start and its length, and then its fields.</summary>
    public Tape Values => field ??= new([.. Cells.SelectMany(
        cell => (Expr[])[cell.Start, cell.Length, .. cell.Counted, .. cell.Fields.Skip(1).SelectMany(values => values)])]);

    /// <summary>For each stage, its latest age, and then its conditions at each of its nodes.</summary>
    public Tape Conditions => field ??= new([.. Stages.SelectMany((stage, s) => Cells.Where(cell => cell.Stage == s)
        .SelectMany(cell => cell.Element.Nodes.SelectMany((_, k) => stage.Positive.Select(u => At(cell, k, u))))
        .Prepend(stage.Latest ?? double.PositiveInfinity))]);

    /// <summary>
    /// What is added to the condition that ends a stage, in units of its size. It makes all those meet it who are still in the
    /// stage at about its latest age, when all but nobody is alive. So the stage has an end even if growth stops short.
    /// </summary>
    public static Expr Lateness(LifeStage stage) => Terms.Pow(Terms.Age / stage.Latest!, Steepness);

    /// <summary>A formula in the traits and the age, at a node.</summary>
    public Expr At(LifeCell cell, int node, Expr formula)
    {
        Expr Value(Expr symbol) => TraitDefinition.IsSymbol(symbol)
            ? cell.Fields[1 + Array.FindIndex(Population.Traits, trait => trait.Symbol.Equals(symbol))][node]
            : cell.Start + (1 + cell.Element.Nodes[node]) / 2 * cell.Length;
        return formula.Holds(Uses.Age) ? Graph.Rewrite([formula], part => part.Op == Op.Age ? Value(part) : part)[0] : formula;
    }
}
