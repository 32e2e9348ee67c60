namespace ContinuationKit;

/// <summary>The simulations of a search, and the branches that their attractors start.</summary>
internal sealed class Trials(int unknowns, ParameterRange range, DiagramOptions options, DiagramBuilder builder, Habitat habitat)
{
    // A step of a large model costs a good part of what a point of its diagram does. So above the first number of unknowns, the
    // simulations of a quick search share the second number of steps times unknowns, and at least the third of steps.
    private const int Large = 200, SharedWork = 40_000, LeastShared = 40;

    // One simulation may take this part of the shared steps.
    private const double LargestShare = 0.6;

    private int spentSteps;

    /// <summary>What became of those that ran forwards in time.</summary>
    public List<Fate> Fates { get; } = [];

    /// <summary>The steps that all simulations share, if the size of the model limits them.</summary>
    public int? SharedSteps { get; } = options.Search || unknowns <= Large ? null : Math.Max(LeastShared, SharedWork / unknowns);

    public bool HasRoom => !(StepsLeft < Effort.Briefest);

    private int? StepsLeft => SharedSteps - spentSteps;

    /// <summary>Simulates at one value of the parameter, and follows up what is found.</summary>
    /// <param name="trials">The starts.</param>
    /// <param name="leastWidth">An orbit must be stable over this much of the range.</param>
    /// <param name="isUsersOwn">Whether the start and the value are those that the user gave.</param>
    public void Run(List<TrialJob> trials, double leastWidth = 0, bool isUsersOwn = false)
    {
        if (trials.Count == 0 || !HasRoom)
            return;
        double value = trials[0].Model.Parameters[range.Name];
        Cascade[] Cascades() =>
            [.. builder.Branches.SelectMany((branch, k) => Cascade.Of(branch, builder.DoublingsOf(k), value))];

        var known = Cascades();
        var effort = SharedSteps is { } all ? Effort.Brief(Math.Min(StepsLeft!.Value, (int)(LargestShare * all))) : Effort.Quick;
        var outcomes = builder.Pursue(trials.Select(trial => trial with { Cascades = known, Effort = effort }));
        for (int k = 0; k < outcomes.Count; k++)
        {
            if (outcomes[k].Fate is not { } fate)
                continue;
            spentSteps += fate.Steps;
            if (!trials[k].IsBackwards)
                Fates.Add(fate);

            // The user's own simulation may come to rest on something unstable, as where a species is absent. It is what they
            // see.
            bool mayRepel = options.Search || isUsersOwn && fate.Kind == AttractorKind.Equilibrium;
            if (fate.Solution is not { } solution || IsKnownEquilibrium(solution) || !IsWanted(solution, mayRepel))
                continue;
            if (solution is not Orbit orbit)
                builder.Pursue(
                    [new ThroughJob(habitat.Unwound((Equilibrium)solution, options.LinearAlgebra)) { Lineage = Lineage.Found }]);
            else if (Cascade.DoublingsOf(orbit.Period, Cascades()) is var doublings && doublings <= options.Doublings
                && !builder.Branches.Exists(branch => branch.Holds(orbit) != false)
                && (orbit.IsFixedPoint || IsStableOver(orbit, leastWidth)))
                builder.Pursue(
                    [new ThroughJob(orbit) { Lineage = Lineage.Found, Doublings = doublings, IsOfUnknownDescent = true }]);
        }
    }

    // In a large model that costs far less to learn than the roots do.
    private bool IsKnownEquilibrium(Solution solution) =>
        solution is Equilibrium && builder.Branches.Exists(branch => branch.Holds(solution) == true);

    private bool IsWanted(Solution solution, bool mayRepel) =>
        solution.HasAtMost(mayRepel ? DiagramBuilder.Unseen - 1 : 0, options.LinearAlgebra) && solution.IsHyperbolic
        && options.StopWhen?.Invoke(solution) != true;

    private bool IsStableOver(Orbit orbit, double width)
    {
        var quiet = options.Unobserved() with { StopWhen = options.StopWhen };
        double Reach(int direction)
        {
            double reach = 0;
            foreach (var step in orbit.Follow(range, direction, quiet))
            {
                reach = Math.Abs(step.Solution.Parameters[range.Name] - orbit.Parameters[range.Name]);
                if (reach >= width || !step.Solution.IsStable || step.SpecialPoints.Count > 0)
                    break;
            }
            return reach;
        }

        return width == 0 || Ventures.Try(() => Reach(1) is var ahead && (ahead >= width || ahead + Reach(-1) >= width));
    }
}
