namespace ContinuationKit;

/// <summary>The search for what no branch leads to: by simulation where nothing is stable, and from many starts.</summary>
internal sealed class Survey(Model model, ParameterRange range, DiagramOptions options, DiagramBuilder builder, Habitat habitat)
{
    // The values of the parameter, and the starts at each times the unknowns, for Newton's method: quick and thorough.
    private const int QuickValues = 5, QuickWork = 60, MostQuickStarts = 12;
    private const int ThoroughValues = 25, ThoroughWork = 1000, LeastThoroughStarts = 4, MostThoroughStarts = 40;

    // A thorough search simulates at so many values, from so many starts: fewer, if there are over the last number of unknowns.
    private const int SimulatedValues = 13, Simulations = 10, SimulationsIfLarge = 3, Large = 50;

    // It also does so backwards, in an ODE with so few states that an orbit may well repel in all of them.
    private const int BackwardSimulations = 4, MostStatesBackwards = 3;

    private readonly Trials trials = new(model.Equations.Size, range, options, builder, habitat);

    private int Unknowns => model.Equations.Size;

    /// <summary>The starts of Newton's method at each place of a quick search. None in a large model.</summary>
    public static int QuickStarts(Model model) => Math.Min(MostQuickStarts, QuickWork / model.Equations.Size);

    public void Run(bool isOfChart)
    {
        builder.Pursue([]);

        // What a simulation from the user's own values settles on is what they meant, stable neighbours or not.
        if (IsOpen(model.Parameters[range.Name]))
            trials.Run([new(model, null)], isUsersOwn: true);
        var gaps = new GapSearch(model, range, options, builder, habitat, trials);
        gaps.Fill();
        if (options.Search)
            SearchThoroughly();
        else if (QuickStarts(model) is > 0 and var starts)
            Solve(Box(habitat), QuickValues, starts);
        if (model.IsMap && options.Orbits)
            WindowJob.Survey(model, range, options, builder, trials, IsOpen, isOfChart);
        gaps.Fill();
        builder.CatchUp();
        if (trials.SharedSteps is { } steps)
            builder.Notes.Add($"with {Unknowns} unknowns, the search simulates for at most {steps} steps in all, and tries " +
                "Newton's method from no other starts. It may miss an attractor. A thorough search has no such limit.");
        if (builder.Queue.HasRoom)
            builder.Notes.AddRange(gaps.Notes());
        else if (!options.Cancellation.IsCancellationRequested && gaps.Gaps is [var gap, ..])
            builder.Doubts.Add(new(DoubtKind.NotFollowed,
                $"the diagram has reached the limit of {options.MaxBranches} branches, so the search has stopped, and nothing " +
                $"is stable at {range.Name} = {gap.At(0.5).Show(4)}. Raise that limit to search there."));
    }

    private bool IsOpen(double value) =>
        builder.Queue.HasRoom && !new Coverage(builder.Branches, range, habitat).IsUnexplored(value);

    private SearchBox Box(Habitat? within) => new(model, builder.Branches, options.Box, within);

    private void SearchThoroughly()
    {
        int starts = Math.Clamp(ThoroughWork / Unknowns, LeastThoroughStarts, MostThoroughStarts);
        Solve(Box(null), ThoroughValues, starts);

        var (box, inside) = (Box(null), Box(habitat));
        bool isReversible = model.Equations.IsOrdinary && !model.IsClocked && Unknowns is > 1 and <= MostStatesBackwards;
        int forwards = Unknowns <= Large ? Simulations : SimulationsIfLarge, seed = 0;
        int backwards = isReversible && options.Orbits ? BackwardSimulations : 0;
        foreach (var at in Across(SimulatedValues))
        {
            // Half of the starts are where the user's own solutions live.
            var ahead = box.Starts(at, seed++).Skip(1).Take(forwards / 2)
                .Concat(inside.Starts(at, seed++).Take((forwards + 1) / 2));
            var back = inside.Starts(at, seed++).Skip(1).Take(backwards);
            trials.Run(
            [
                .. ahead.Select(start => new TrialJob(at, start)),
                .. back.Select(start => new TrialJob(at, start) { IsBackwards = true }),
            ]);
        }
        string newton = model.IsForced
            ? ""
            : $"Newton's method from {starts} starts at each of {ThoroughValues} values of {range.Name}, and ";
        builder.Notes.Add($"the search tried {newton}{forwards + backwards} simulations at each of {SimulatedValues} values of " +
            $"{range.Name}, with {box}. It followed branches up to {ReturnJob.WidthsIfThorough} times the range beyond each " +
            "limit. What it did not meet there is not in the diagram.");
    }

    private void Solve(SearchBox box, int values, int starts)
    {
        if (!model.IsForced)
            builder.Pursue(Across(values).Select((at, seed) => new NewtonJob(at, box, starts, seed)));
    }

    // From just inside one limit to just inside the other, since a limit is often degenerate, and on no round value.
    private IEnumerable<Model> Across(int count)
    {
        const double First = 0.0113, Last = 0.9931;
        for (int k = 0; k < count; k++)
            if (double.Lerp(range.Low, range.High, double.Lerp(First, Last, k / (count - 1.0))) is var value && IsOpen(value))
                yield return model.With(range.Name, value);
    }
}
