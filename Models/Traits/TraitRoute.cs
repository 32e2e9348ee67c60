namespace ContinuationKit;

/// <summary>
/// A population with traits. Each trait is a field in the age beside the density: x_t + x_a = g and ρ_t + ρ_a = −μρ. Their values
/// at the nodes of <see cref="RadauElement"/>s become hidden states.
/// </summary>
/// <remarks>
/// Where death or growth switches, the fields have a kink. So a life is parted there into stages, whose lengths are hidden states
/// too, and whose elements stretch with them. Individuals pass a node at the speed c = 1 − (the speed of its age), so its value
/// obeys x′ = g − c x_a. A switch in a weight leaves the fields smooth, and is left to a <see cref="RegionIntegral"/>.
/// </remarks>
internal sealed class TraitRoute : Route
{
    // The end of a stage returns to its condition at this rate over the stage's length: about that of the elements' own roots.
    private const double Return = 4;

    // The root of that return, and those of the elements, are taken to lie no further left than this part of their estimates.
    private const double Caution = 0.9;

    // Less than any element's damping, so that its roots are stable even where nobody dies.
    private const double MostFade = 4;

    private readonly LifeStage[] stages;
    private readonly Expr[] lengths;
    private readonly List<LifeCell> cells = [];
    private readonly Dictionary<(RadauElement, int), OpaqueFunction> regions = [];

    public TraitRoute(StateDefinition population, List<StateDefinition> states, Expr[] parameters, LifeStage[] stages, double[] p)
        : base(population, states, parameters)
    {
        this.stages = stages;
        int first = states.Count, traits = population.Traits.Length;
        lengths = Array.ConvertAll(stages[..^1], stage => AddState(states.Count, stage.Trial.Length, isNonnegative: true));
        int firstField = states.Count;
        Expr[] inflow = [Births, .. population.Traits.Select(trait => trait.AtBirth)];
        Expr start = 0;
        foreach (var (s, stage) in stages.Index())
        {
            double passed = 0, unit = s < lengths.Length ? stage.Trial.Length : 1;
            foreach (var (element, size) in stage.Parts)
            {
                double share = size.Evaluate(p);
                double Along(double xi, Func<Instant, double> value) =>
                    stage.Trial.At(unit * (passed + share * (1 + xi) / 2), value);
                double hazard = Along(1, instant => instant.Hazard) - Along(-1, instant => instant.Hazard);
                Expr[][] fields = Vectors.Tabulate(1 + traits, f => (Expr[])
                    [inflow[f], .. element.Nodes[1..].Select(xi =>
                        f == 0 ? AddState() : AddState(firstField + f, Along(xi, instant => instant.Traits[f - 1])))]);
                cells.Add(new(element, s, start, s < lengths.Length ? size * lengths[s] : size, fields)
                {
                    Share = (passed, share),
                    Fade = Math.Clamp(hazard, 0, MostFade),
                });
                (start, passed, inflow) =
                    (start + cells[^1].Length, passed + share, Array.ConvertAll(fields, field => field[^1]));
            }
        }
        if (stages[^1].Trial.DiesOut)
            cells[^1] = cells[^1] with { Leavers = AddState() };
        Life = new(population, stages, [.. cells], first, states.Count - first);
    }

    public override Life Life { get; }

    public override Expr Total(Expr weight, SourcePlace? place)
    {
        var pieces = Array.ConvertAll(stages, stage =>
            Condition.Pieces(Condition.Assuming([weight], stage.Positive)[0]).Take(Condition.MostPieces + 1).ToList());
        if (Array.Exists(pieces, list => list.Count > Condition.MostPieces))
            throw new InputException(place ?? Population.Place,
                $"the conditions of this weight part a life in too many ways: the limit is {Condition.MostPieces}.");
        RequireNoJump(pieces.SelectMany(list => list).Select(piece => piece.Weight), place, "a weight");
        return cells.Select(cell => cell.Length * pieces[cell.Stage].Select(piece => Integral(cell, piece)).Sum()).Sum();
    }

    public override IEnumerable<Expr> Close(Expr death, Expr[] growth)
    {
        var rates = Array.ConvertAll(stages, stage => Condition.Assuming([death, .. growth], stage.Positive));
        RequireNoJump(rates.SelectMany(own => own), null, "death or growth");
        List<Expr> abscissae = [];
        Expr entry = 1, hazard = 0;
        for (int s = 0; s < stages.Length; s++)
        {
            var own = cells.FindAll(cell => cell.Stage == s);
            var exit = entry;
            if (s < lengths.Length)
            {
                (exit, var root) = Exit(s, own[^1], rates[s][1..]);
                Define(lengths[s], entry - exit, null);
                abscissae.Add(Caution * root);
            }
            foreach (var cell in own)
            {
                Transport(cell, rates[s], entry, exit);
                Expr Mean(Expr formula) => cell.Whole(k => Life.At(cell, k, formula));
                hazard += Mean(rates[s][0]) * cell.Length;

                // The element's own roots, in the density and in each trait. A kink that is left to the nodes may hold some of
                // them still, which damps the trait less than on average.
                var damping = Caution * cell.Element.Damping / cell.Length;
                abscissae.Add(cell.Fade / cell.Length - Mean(rates[s][0]) - damping);
                abscissae.AddRange(Population.Traits.Zip(rates[s][1..], (trait, g) =>
                    Mean(g.Derivative(trait.Symbol)) is var slope && Condition.Of([g]) is [] ? slope - damping
                        : Terms.Pos(slope) - damping / 2));
            }
            entry = exit;
        }

        // Further left, the ages beyond the last element would weigh too much.
        if (cells[^1] is { Leavers: { } leavers } last)
        {
            var oldest = Life.At(last, last.Element.Count, rates[^1][0]);
            var initial = Population.History is null ? null : (Expr)0;
            Define(leavers, entry * last.Fields[0][^1] / last.Length - oldest * leavers, initial);
            abscissae.AddRange([-0.5 * hazard / (last.Start + last.Length), -Caution * oldest]);
        }
        return abscissae.Distinct();
    }

    private void Transport(LifeCell cell, Expr[] rates, Expr entry, Expr exit)
    {
        var (passed, share) = cell.Share;
        for (int k = 1; k <= cell.Element.Count; k++)
        {
            var speed = entry + (passed + share * (1 + cell.Element.Nodes[k]) / 2) * (exit - entry);
            for (int f = 0; f < rates.Length; f++)
            {
                Expr value = cell.Fields[f][k], rate = Life.At(cell, k, rates[f]);
                var initial = f == 0 && Population.History is { } density ? Life.At(cell, k, density) : null;
                Define(value, (f == 0 ? -rate * value : rate) - speed * cell.Slope(f, k), initial);
            }
        }
    }

    // At the end of the stage u′ = (u along a life)′ − c u_a, and c is chosen so that u′ = −κu. Unlike the crossing of a
    // polynomial, that stays smooth if nobody reaches the condition: see Life.Lateness. Where growth all but stops short of it,
    // u_a sinks to its own error, and to divide by it would give false roots. The end then follows more slowly, and rests where
    // it should all the same.
    private (Expr Speed, Expr Root) Exit(int s, LifeCell last, Expr[] growth)
    {
        var trial = stages[s].Trial;
        var u = trial.Reach * Life.Lateness(stages[s]) - trial.Positive[trial.End];
        int end = last.Element.Count;
        Expr Change(Func<int, Expr> ofTrait) =>
            Life.At(last, end, Population.Traits.Select((trait, i) => u.Derivative(trait.Symbol) * ofTrait(i)).Sum());
        Expr Term(int degree) => Change(i => last.Fields[1 + i].Select((x, k) => last.Element.Cardinals[k][degree] * x).Sum());

        Expr inAge = Change(i => last.Slope(1 + i, end)), slope = inAge + Life.At(last, end, u.Derivative(Terms.Age));
        var error = (Terms.Pow(Term(end), 2) + Terms.Pow(Term(end - 1), 2)) * Terms.Pow(end / last.Length, 2);
        Expr safe = Terms.Sqrt(Terms.Sqrt(Terms.Pow(slope, 4) + error * error)), kappa = Return / lengths[s];
        return (1 + (Change(i => growth[i]) - inAge + kappa * Life.At(last, end, u)) / safe, -kappa * slope / safe);
    }

    private Expr Integral(LifeCell cell, Condition.Piece piece)
    {
        Expr Counted(int k) => Life.At(cell, k, piece.Weight) * cell.Counted[k];
        if (piece.Positive.Length == 0)
            return cell.Whole(Counted);
        var kind = (cell.Element, piece.Positive.Length);
        if (!regions.TryGetValue(kind, out var region))
            regions[kind] = region = new RegionIntegral(cell.Element, piece.Positive.Length).Function;
        var nodes = Enumerable.Range(0, cell.Element.Nodes.Length);
        return region.Of([.. piece.Positive.SelectMany(u => nodes.Select(k => Life.At(cell, k, u))), .. nodes.Select(Counted)]);
    }

    // At the nodes, a jump would give right equilibria and wrong roots.
    private void RequireNoJump(IEnumerable<Expr> formulas, SourcePlace? place, string subject)
    {
        if (Graph.PostOrder(formulas).Find(node => Graph.IsJump(node) && node.Operands[0].Holds(Uses.Age)) is { } jump)
            throw new InputException(place ?? Population.Place, $"{subject} in '{Population.Name}' has a jump that " + (
                jump.Op == Op.Floor ? "comes of flr or mod. Write each step with heav."
                : jump.Operands[0].Holds(Separation.Moving)
                    ? "moves with the states or the time, as only a weight's may. Write a smooth step, such as tanh."
                : "holds another switch. Write its conditions apart, and join them with & or |."));
    }
}
