namespace ContinuationKit;

/// <summary>
/// The life of one individual, with the states frozen at their initial values. It tells in which order the conditions of death
/// and growth turn, and where the age elements should lie. No result depends on its accuracy.
/// </summary>
internal sealed class TrialLife
{
    // A stage has died out when its hazard has passed this, and the tails of its totals are as small.
    private const double Spent = 25, MostHazard = 500;

    // The scale of the ages is not known, so steps begin here and grow by no more than the part, up to the last.
    private const double Youngest = 1e-9, StepPart = 0.1, Oldest = 1e12;

    // The most hazard in a step.
    private const double StepHazard = 0.2;

    // Mortality without the other states is taken as the lightest, but as no less than this part of that with them.
    private const double LightestPart = 0.02;

    private const int MostSteps = 20_000, MostStages = 8, Rounds = 6;

    private readonly StateDefinition population;
    private readonly Expr[] rates, weights, conditions;
    private readonly int[] placeOfTotal;
    private readonly double[] p, states, totals;
    private readonly Dictionary<string, Tape> tapes = [];
    private string fault = "";

    private TrialLife(ModelDefinition definition, StateDefinition population, Expr[] ownTotals)
    {
        (this.population, p) = (population, definition.ParameterValues);
        states = Array.ConvertAll(definition.States, state => state.InitialValue.Evaluate(p));
        Expr[] written = [population.Death!, .. population.Traits.Select(trait => trait.Growth!)];
        Dictionary<Expr, int> places = [];
        Expr[] frozen = Graph.Rewrite([.. written, .. ownTotals, .. ownTotals.Select(total => total.Operands[1])], node =>
            node.Op != Op.Total ? SteadyProfile.AtRest(node, kernel => kernel.Bind(p).Transform(0).Real)
                : Expr.Symbol(Op.Memory, "total", places.TryAdd(node, places.Count) ? places.Count - 1 : places[node]));
        (rates, weights, totals) = (frozen[..written.Length], frozen[^ownTotals.Length..], new double[places.Count]);
        placeOfTotal = Array.ConvertAll(frozen[written.Length..^ownTotals.Length], total => total.Index);
        conditions = Array.FindAll(Condition.Of(written), u => !u.Holds(Separation.Moving));
    }

    private int Traits => population.Traits.Length;

    /// <summary>The stages, in their order. Throws if the life makes no sense.</summary>
    public static List<TrialStage> Of(ModelDefinition definition, StateDefinition population, Expr[] ownTotals) =>
        new TrialLife(definition, population, ownTotals).Settle();

    // The totals start at any level that gives a life, and then move towards what the initial births would sustain.
    private List<TrialStage> Settle()
    {
        string? first = null;
        foreach (double level in TrialCohort.Levels)
        {
            Array.Fill(totals, level);
            double[] sums = new double[weights.Length];
            if (Live(sums) is not { } life)
            {
                first ??= fault;
                continue;
            }
            double births = states[population.Symbol.Index];
            for (int round = 0; round < Rounds && births > 0 && Array.Exists(rates, rate => rate.Holds(Uses.Memory)); round++)
            {
                foreach (var (place, sum) in placeOfTotal.Zip(sums))
                    totals[place] =
                        totals[place] * sum > 0 ? Math.Sign(sum) * Math.Sqrt(totals[place] * births * sum) : births * sum;
                if (Live(sums = new double[sums.Length]) is not { } next)
                    break;
                life = next;
            }
            return life;
        }
        throw new InputException(population.Traits[0].Place, $"under the initial values, {first}");
    }

    // Adds each total per birth to the sums.
    private List<TrialStage>? Live(double[] sums)
    {
        double[] atBirth = Array.ConvertAll(population.Traits, trait => trait.AtBirth.Evaluate(p));
        var walk = new TrialWalk(Youngest, atBirth, conditions.Length, sums);

        // One who is born on a condition is on the side to which it grows.
        var unlocked = TapeOf("birth", () => [.. rates[1..], .. conditions]);
        Blas.Axpy(Youngest, Evaluate(unlocked, Youngest, walk.X).AsSpan(0, Traits), walk.X);
        bool[] sides = Array.ConvertAll(Evaluate(unlocked, Youngest, walk.X)[Traits..], u => u > 0);

        List<TrialStage> stages = [];
        bool[] isForced = new bool[sides.Length];
        while (stages.Count < MostStages)
        {
            if (Stage(walk, sides, isForced) is not { } stage)
                return null;

            // A jump that nobody reaches now may be reached at other values, so it gets its stage, after everybody has died.
            int[] unmet = [.. Enumerable.Range(0, sides.Length)
                .Where(i => !stages.Exists(earlier => earlier.End == i) && Condition.Jumps(rates, conditions[i]))];
            if (stage.End < 0 && unmet.Length > 0)
            {
                if (!stage.DiesOut)
                    return Fail($"nobody of '{population.Name}' dies, or reaches the jump where {conditions[unmet[0]]} is 0.");
                double[] u = Evaluate(unlocked, walk.Age, walk.X)[Traits..];
                stage = stage with { End = unmet.MinBy(i => Math.Abs(u[i]) / walk.Reaches[i]) };
                isForced[stage.End] = true;
            }
            stages.Add(stage.End < 0 ? stage : stage with { Reach = walk.Reaches[stage.End] is > 0 and var reach ? reach : 1 });
            if (stage.End < 0)
                return stages;
            sides[stage.End] ^= true;
        }
        return Fail($"death and growth in '{population.Name}' switch more than {MostStages - 1} times in a life, which is the "
            + "limit. If a jump drives a trait back from both sides, write a smooth step, such as tanh.");
    }

    private TrialStage? Stage(TrialWalk walk, bool[] sides, bool[] isForced)
    {
        Expr[] positive = Vectors.Tabulate(sides.Length, i => sides[i] ? conditions[i] : -conditions[i]);
        string key = string.Concat(sides);
        Expr[] own = Condition.Assuming([.. rates, .. weights], positive), growth = own[1..rates.Length];
        Tape motion = TapeOf("motion" + key, () => [.. growth, .. positive]), death = TapeOf("death" + key, () => [own[0]]);
        var slopes = TapeOf("slopes" + key, () => [.. growth.Select((g, i) => g.Derivative(population.Traits[i].Symbol))]);
        var counted = TapeOf("weights" + key, () => [.. own[rates.Length..], .. Condition.Of(own[rates.Length..])]);

        List<Instant> instants = [];
        double[] accumulated = new double[weights.Length], first = Evaluate(counted, walk.Age, walk.X);
        double firstTurn = double.PositiveInfinity, hazard = 0, variation = 0, spread = 0, taken = 0, step = StepPart * walk.Age;
        for (int end = -1; ;)
        {
            double mu = Evaluate(death, walk.Age, walk.X)[0], bare = Evaluate(death, walk.Age, walk.X, isBare: true)[0];
            bool isLighter = bare > 0 && bare < mu;
            double light = isLighter ? Math.Max(bare, LightestPart * mu) : mu;
            double[] w = Evaluate(counted, walk.Age, walk.X), dg = Evaluate(slopes, walk.Age, walk.X);
            if (!double.IsFinite(mu) || !Blas.IsFinite(w.AsSpan(0, weights.Length)) || !Blas.IsFinite(walk.X))
                return FailStage(
                    $"a rate, a weight or a trait of '{population.Name}' is not finite at the age {walk.Age.Show(3)}.");

            // The slope of a root is infinite at 0, and the sums need no accuracy.
            double Bounded(double rate) => double.IsNaN(rate) ? 0 : Math.Min(Math.Abs(rate) * taken, 10);
            (hazard, walk.Hazard) = (hazard + light * taken, walk.Hazard + mu * taken);
            (variation, spread) = (variation + Bounded(mu) + dg.Max(Bounded), spread + Bounded(Math.Max(dg.Max(), 0)));
            instants.Add(new(walk.Age, walk.X, hazard, variation, spread, Array.ConvertAll(w[..weights.Length], Math.Abs)));
            bool haveFaded = true;
            for (int j = 0; j < weights.Length; j++)
            {
                walk.Sums[j] += w[j] * Math.Exp(-walk.Hazard) * taken;
                accumulated[j] += Math.Abs(w[j]) * Math.Exp(-hazard) * taken;
                haveFaded &= Math.Abs(w[j]) * Math.Exp(Spent - hazard) * (walk.Age - instants[0].Age) <= accumulated[j];
            }
            if (Enumerable.Range(weights.Length, w.Length - weights.Length).Any(i => w[i] > 0 != first[i] > 0))
                firstTurn = Math.Min(firstTurn, walk.Age);

            bool diesOut = hazard > Spent && haveFaded;
            bool isEndless = walk.Age > Oldest || hazard > MostHazard || instants.Count > MostSteps;
            if (end >= 0 || diesOut || isEndless && haveFaded && accumulated.Any(sum => sum > 0))
                return new(positive, instants, InParameters(own[0], walk, isLighter))
                {
                    End = end,
                    FirstTurn = firstTurn,
                    DiesOut = diesOut,
                };
            if (isEndless)
                return FailStage(instants.Count > MostSteps && hazard > 0
                    ? $"a trait of '{population.Name}' changes thousands of times faster than a life passes. Write its "
                        + "steady value as a formula instead."
                    : $"the survival of '{population.Name}' does not decay with age, or not as fast as a weight grows, so a "
                        + "total is infinite.");
            double fastest = Math.Abs(variation < Spent ? mu : light);
            step = Math.Min(step, Math.Min(StepPart * walk.Age, StepHazard / fastest));
            (taken, step, end) = walk.Advance((age, x) => Evaluate(motion, age, x), step, isForced);
        }
    }

    private Expr InParameters(Expr death, TrialWalk walk, bool isBare) => Graph.Rewrite([death], node => node.Op switch
    {
        Op.State => isBare ? 0 : states[node.Index],
        Op.Memory => isBare ? 0 : totals[node.Index],
        Op.Age => TraitDefinition.IsSymbol(node) ? walk.X[TraitOf(node)] : walk.Age,
        _ => node,
    })[0];

    private int TraitOf(Expr symbol) => Array.FindIndex(population.Traits, trait => trait.Symbol.Equals(symbol));

    // The traits go in as further states.
    private Tape TapeOf(string key, Func<Expr[]> formulas) => tapes.TryGetValue(key, out var known) ? known
        : tapes[key] = new(Graph.Rewrite(formulas(), node =>
            TraitDefinition.IsSymbol(node) ? Expr.Symbol(Op.State, "trait", states.Length + TraitOf(node)) : node));

    private double[] Evaluate(Tape tape, double age, double[] x, bool isBare = false) => isBare
        ? tape.Evaluate([.. new double[states.Length], .. x], new double[totals.Length], p, age)
        : tape.Evaluate([.. states, .. x], totals, p, age);

    private List<TrialStage>? Fail(string cause)
    {
        fault = cause;
        return null;
    }

    private TrialStage? FailStage(string cause) => Fail(cause)?[0];
}
