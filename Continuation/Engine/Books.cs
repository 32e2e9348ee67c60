namespace ContinuationKit;

/// <summary>
/// The books of stability over one step. In each leg of it, either nothing changes or one located point explains all that
/// does. Any other leg is split, and one that is too short for that leaves a doubt.
/// </summary>
internal sealed class Books
{
    // Telling two close events apart takes up to 25 halvings. Several times that shows a spectrum that is only noise.
    private const int MostSplits = 120;

    // Off centre, since events often lie at round numbers. Beside a known point, what disagrees is mostly close to it.
    private const double Middle = 0.47, Beside = 0.2;

    // A multiplier of this size passes through the whole circle within the rounding of its orbit.
    private const double Huge = 1e6;

    private readonly List<Visit> visits = [];
    private readonly bool mustBalance;
    private int splits;
    private bool turns;

    // The latest node of a split. It is kept if a finding follows, so that each stretch of the branch has an ordinary point.
    private Visit? spare;

    private Books(bool mustBalance) => this.mustBalance = mustBalance;

    /// <summary>What lies strictly before a node, in order, or on it; and the reading there.</summary>
    public sealed record Audit(List<Visit> Visits, Reading End);

    /// <summary>
    /// Null if the curve cannot be followed between the two, as when a step has jumped a gap; unless the books must be closed
    /// all the same, with a doubt. A place at which a crossing was foretold is looked at in any case.
    /// </summary>
    public static Audit? Between(Reading from, Node to, bool mustBalance, double? foretold = null)
    {
        var books = new Books(mustBalance);
        var reading = foretold is { } s && new Arc(from.Node, to).At(s) is { } middle
            ? books.Split(from, [middle], to)
            : books.Balance(from, to);
        return reading is null ? null : new(books.visits, reading);
    }

    /// <summary>Whether nothing happens between the start of a branch and a node that might be its first.</summary>
    public static bool IsQuiet(Node start, Node first)
    {
        var from = Reading.Of(start, null);
        var to = Reading.Of(first, from);
        return new Leg(from.Towards(to), to).IsQuiet;
    }

    /// <summary>The doubt about a change that no located point explains.</summary>
    public static Doubt Unexplained(Curve curve, Solution a, Solution b, int before, int after)
    {
        string from = curve.Place(a), to = curve.Place(b), place = from == to ? $"at {from}" : $"between {from} and {to}";
        string change = before != after
            ? $"the number of unstable directions goes from {before} to {after}"
            : "the branch turns back or its unstable directions change";
        string cause = "A bifurcation, and what branches off at it, may be missing: try a smaller tolerance.";
        if ((a is Equilibrium || curve.Model.IsMap) && curve.Model.Equations.Switches.Count > 0)
            cause = "The equations may have a kink or a jump there: smooth it to see what branches off.";
        else if (a is not Equilibrium && Array.Exists(a.Spectrum.Values, mu => mu.Magnitude > Huge))
            cause = "A multiplier moves so fast there that its crossings cannot be told apart: " +
                "a fold, and what branches off, may be missing.";
        string message = $"{place} {change}, and no smooth bifurcation was found there. {cause}";
        return curve.Doubt(DoubtKind.UnexplainedChange, b, message);
    }

    private Reading? Balance(Reading from, Node to)
    {
        var b = Reading.Of(to, from);
        var a = from.Towards(b);
        var leg = new Leg(a, b);
        if (leg.IsQuiet)
            return b;

        // The leap round a corner has no curve to look at.
        bool isCorner = to.IsSingular && leg.Length <= 2 * to.Curve.Resolution;
        bool isLast = leg.Length <= leg.Finest || splits >= MostSplits || isCorner;
        var result = a.IsRegular && b.IsRegular ? new Detector(leg, isLast, turns |= leg.Turns).Search() : Detector.Result.None;
        var (visit, cuts) = result;
        isLast |= result.IsHopeless;
        if (visit is not null)
        {
            Add(visit);
            return visit.IsFold ? b.AfterFold() : b;
        }

        double s = a.IsRegular == b.IsRegular ? Middle : a.IsRegular ? 1 - Beside : Beside;
        if (!isLast && cuts.Length > 0)
            return Split(from, cuts, to);
        if (!isLast && leg.Arc.At(s) is { } middle)
            return Split(from, [middle], to);
        if (!isLast && !mustBalance)
            return null;

        // A mere suspicion that values have traded places, which nothing bears out, is dropped.
        if (leg.HasChange)
            Add(new(to, new Finding(null, null, Unexplained(to.Curve, a.Node.Solution, to.Solution, a.Count, b.Count))));
        return b;
    }

    private Reading? Split(Reading? from, Node[] cuts, Node to)
    {
        splits++;
        foreach (var cut in cuts)
        {
            if ((from = Balance(from!, cut)) is null)
                return null;
            if (!(visits.Count > 0 && ReferenceEquals(visits[^1].Node.U, cut.U)))
                spare = new(cut);
        }
        return Balance(from!, to);
    }

    private void Add(Visit visit)
    {
        if (spare is not null && !ReferenceEquals(spare.Node.U, visit.Node.U))
            visits.Add(spare);
        visits.Add(visit);
        spare = null;
    }
}
