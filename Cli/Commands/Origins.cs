namespace ContinuationKit;

/// <summary>Where a simulation starts: at a solution of a saved run, or at a model's own initial values.</summary>
internal static class Origins
{
    /// <summary>The start in the saved run that is the operand, with its changes. Null if the operand is a model.</summary>
    public static SimulationStart? Load(Arguments arguments)
    {
        if (!Resumption.IsSavedRun(arguments))
            return Array.Find([Flag.From, Flag.Phase], arguments.Has) is { } idle
                ? throw new InputException($"{idle.Name} picks a solution of a saved run. Give RUN.json in place of the model.")
                : null;
        var start = Chosen(SavedRun.Load<object>(arguments.Operand, arguments.Plugins()), arguments);
        start = arguments.Assign(Flag.Set, start, (start, name, value) => start.With(name, value));
        return Kicked(arguments.Assign(Flag.Init, start, (start, name, value) => start.KickTo(name, value)), arguments);
    }

    /// <summary>A start with the kicks of --kick.</summary>
    public static SimulationStart Kicked(SimulationStart start, Arguments arguments) =>
        arguments.Assign(Flag.Kick, start, (start, name, value) => start.Kick(name, value));

    private static SimulationStart Chosen(object run, Arguments arguments)
    {
        var (from, phase) = (arguments[Flag.From], arguments[Flag.Phase]);
        object chosen = run switch
        {
            Trajectory => run,
            Solution => from?.Text is null or "A1" or "a1" ? run : throw from.Fault("this run holds just one solution."),
            Diagram diagram => Labelled(diagram.SpecialPoints, arguments),
            StabilitySwitches switches => Labelled(switches.Branch.SpecialPoints, arguments),
            Expansion { Diagram: { } diagram } => Labelled(diagram.SpecialPoints, arguments),
            _ => throw new InputException($"{arguments.Operand}: this run holds no solution to start from."
                + (run is Sweep ? " Give one of the diagrams in the sweep's folder 'runs'." : "")),
        };
        if (chosen is Orbit orbit)
            return orbit.AsStart(TimeOf(orbit, phase));
        if (phase is not null)
            throw phase.Fault("only an orbit has a phase.");
        if (chosen is not Trajectory trajectory)
            return ((Solution)chosen).AsStart();
        if (from is null)
            return trajectory.AsStart();
        double time = from.Text.Split('=') is ["t" or "T", var number]
            ? from.Number(number)
            : throw from.Fault("this run is a simulation. Give one of its times, as in t=10, or nothing for its end.");
        return from.Blame(() => trajectory.AsStart(time));
    }

    private static Solution Labelled(IReadOnlyList<SpecialPoint> points, Arguments arguments)
    {
        // More labels would not fit on a line.
        const int MostShown = 20;

        string[] labels = [.. points.Select(point => point.Label)];
        string advice = labels.Length == 0
            ? "This run has no labelled point: run it again with --at."
            : $"This run has {string.Join(" ", labels.Take(MostShown))}{(labels.Length > MostShown ? " …" : ".")}";
        string label = arguments[Flag.From]?.Text
            ?? throw new InputException($"{arguments.Operand}: say with --from at which point to start. {advice}");
        return (points.FirstOrDefault(point => point.Label == label)
            ?? points.FirstOrDefault(point => point.Label.Equals(label, StringComparison.OrdinalIgnoreCase)))?.Solution
            ?? throw InputException.Unknown("label", label, labels, advice);
    }

    // An orbit's own time 0 is wherever its continuation left it, unless a forcing fixes it.
    private static double TimeOf(Orbit orbit, FlagValue? phase)
    {
        double share = phase?.Number() ?? 0;
        return share is >= 0 and <= 1
            ? (orbit.Model.IsForced ? 0 : orbit[orbit.Model.Variables[0]].TimeOfMax) + share * orbit.Period
            : throw phase!.Fault("a phase is a share of the period, from 0 to 1.");
    }
}
