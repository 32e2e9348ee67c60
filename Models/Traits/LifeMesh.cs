namespace ContinuationKit;

/// <summary>A stage of life, with its elements.</summary>
/// <param name="Trial">The same stage of the trial life.</param>
/// <param name="Positive">The functions of the conditions that part the stages, with the signs that they have here.</param>
/// <param name="Parts">Its elements, each with its share of the stage; or in the last stage, with its length.</param>
/// <param name="Latest">The age about which it ends even for those who never meet its condition. Null for the last.</param>
internal sealed record LifeStage(TrialStage Trial, Expr[] Positive, (RadauElement Element, Expr Size)[] Parts, Expr? Latest);

/// <summary>Lays the age elements of a population with traits along its trial life.</summary>
internal static class LifeMesh
{
    /// <summary>Of one population, before any refinement.</summary>
    public const int MostElements = 16;

    // The young decide the frequencies and hold the crossings as a rule. The very old need only to be counted.
    private const int YoungNodes = 18, UsualNodes = 16, OldNodes = 10;

    // Before a switch of death or growth there is no crossing as a rule, and Radau's rule has its full order.
    private const int StageNodes = 14;

    // The last stage is cut where e^−1 and e^−6.5 of the totals are left, and ends at e^−23.
    private const double Bulk = 1, Most = 6.5, All = 23;

    // A first element has at most this variation, and ends by so many times the age at which a weight turns.
    private const double MostVariation = 8, PastTurn = 3;

    // An element ends at most so many times as far into its stage as it starts, and at least so many.
    private const double WidestRatio = 3.5, LeastRatio = 1.2;

    // Growth that spreads a trait by more e-folds than this would drive an element's own roots towards the axis.
    private const double MostSpread = 3;

    // A stage that is shorter than this part of its age is no stage, but two conditions that turn together.
    private const double Shortest = 1e-3;

    // Each refinement moves the oldest ages out by this factor, so that a check notices if they matter.
    private const double Extension = 1.12;

    // As a parameter lowers the death rate, the old ages stretch: at most by this factor.
    private const double MostStretch = 50;

    public static LifeStage[] Of(StateDefinition population, List<TrialStage> trial, double[] p, int refinement)
    {
        // A kink that the trial does not reach parts no stages.
        int[] parting = [.. trial.SkipLast(1).Select(stage => stage.End).Distinct()];
        Dictionary<int, RadauElement> elements = [];
        RadauElement Element(int count)
        {
            count = AgeMesh.Refined(count, refinement);
            return elements.TryGetValue(count, out var known) ? known : elements[count] = new(count);
        }

        double extension = Math.Pow(Extension, refinement);
        Expr latest = 0;
        var stages = new LifeStage[trial.Count];
        foreach (var (s, stage) in trial.Index())
        {
            if (stage.Length < Shortest * stage.Start)
                throw new InputException(population.Place,
                    $"two conditions in the death or growth of '{population.Name}' turn at the same age, {stage.Start.Show(3)}. "
                    + "If they are one, write both with the same formula.");
            var parts = stage.End < 0 ? Last(stage, p, extension) : Bounded(stage);
            if (stage.End >= 0)
                latest += extension * (stage.DiesOut ? stage.Length * Stretch(stage, p) : stage.Length + Lifespan(stage, p));
            stages[s] = new(stage, Array.ConvertAll(parting, i => stage.Positive[i]),
                [.. parts.Select(part => (Element(part.Count), part.Size))], stage.End < 0 ? null : latest);
        }
        return stages.Sum(stage => stage.Parts.Length) <= MostElements ? stages : throw new InputException(population.Place,
            $"a life of '{population.Name}' needs more than {MostElements} age elements, which is the limit. If a trait grows "
            + "exponentially, write its logarithm as the trait.");
    }

    private static IEnumerable<(int Count, Expr Size)> Bounded(TrialStage stage)
    {
        List<double> edges = [0];
        for (double variation = MostVariation; LeastRatio * variation < stage.Instants[^1].Variation; variation *= WidestRatio)
            edges.Add(When(stage, instant => instant.Variation >= variation));
        edges.Add(stage.Length);
        return edges.Zip(edges.Skip(1), (from, to) => Split(stage, from, to)).SelectMany(lengths => lengths)
            .Select(length => (StageNodes, (Expr)(length / stage.Length)));
    }

    private static List<(int Count, Expr Size)> Last(TrialStage stage, double[] p, double extension)
    {
        double most = Passed(stage, Most);
        double young = Math.Min(
            Math.Min(Passed(stage, Bulk), When(stage, instant => instant.Variation >= MostVariation)),
            Math.Max(PastTurn * (stage.FirstTurn - stage.Start), Shortest * most));
        most = Math.Max(most, LeastRatio * young);

        // Where nobody dies, only the weights end a life, and slower growth puts that off.
        double all = Math.Max(Passed(stage, All), (stage.DiesOut ? LeastRatio : WidestRatio) * most);
        int between = (int)Math.Ceiling(Math.Log(most / young, WidestRatio));
        double Edge(int k) => young * Math.Pow(most / young, (double)k / between);
        var stretch = stage.DiesOut ? Stretch(stage, p) : 1;

        List<(int, Expr)> parts = [.. Split(stage, 0, young).Select(length => (YoungNodes, (Expr)length))];
        for (int k = 0; k < between; k++)
            parts.AddRange(Split(stage, Edge(k), Edge(k + 1)).Select(length => (UsualNodes, length * Terms.Sqrt(stretch))));
        parts.AddRange(Split(stage, most, all).Select(length => (OldNodes, extension * length * stretch)));
        return parts;
    }

    private static IEnumerable<double> Split(TrialStage stage, double from, double to)
    {
        double spread = stage.At(to, instant => instant.Spread) - stage.At(from, instant => instant.Spread);
        int count = (int)Math.Clamp(Math.Ceiling(spread / MostSpread), 1, MostElements + 1);
        return Enumerable.Repeat((to - from) / count, count);
    }

    // How long it would take all to die, if they stayed in the stage.
    private static Expr Lifespan(TrialStage stage, double[] p)
    {
        double death = stage.Lightest.Evaluate(p), longest = stage.Length / Shortest;
        return death > All / longest ? All / death * Stretch(stage, p) : longest;
    }

    // 1 at the parameter values of the trial.
    private static Expr Stretch(TrialStage stage, double[] p) =>
        stage.Lightest.Holds(Uses.Parameter) && stage.Lightest.Evaluate(p) is > 0 and var death
            ? MostStretch / (1 + (MostStretch - 1) / death * Terms.Abs(stage.Lightest))
            : 1;

    // How far into the stage all but e^−folds of every total has passed, and of the survivors too if they die out.
    private static double Passed(TrialStage stage, double folds)
    {
        var instants = stage.Instants;
        double oldest = stage.DiesOut ? When(stage, instant => instant.Hazard >= folds) : 0;
        for (int j = 0; j < instants[0].Weights.Length; j++)
        {
            double[] left = new double[instants.Count];
            for (int k = instants.Count - 1; k > 0; k--)
                left[k - 1] =
                    left[k] + instants[k].Weights[j] * Math.Exp(-instants[k].Hazard) * (instants[k].Age - instants[k - 1].Age);
            oldest = Math.Max(
                oldest, instants[Array.FindIndex(left, rest => rest <= Math.Exp(-folds) * left[0])].Age - stage.Start);
        }
        return oldest;
    }

    // How far into the stage something first holds. Its end, if never.
    private static double When(TrialStage stage, Predicate<Instant> holds) =>
        (stage.Instants.Find(holds) ?? stage.Instants[^1]).Age - stage.Start;
}
