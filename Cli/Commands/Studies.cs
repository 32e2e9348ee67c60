using System.Diagnostics;

namespace ContinuationKit;

/// <summary>The commands that compute one result.</summary>
internal static class Studies
{
    // A model with more states may take a second to reach its first point.
    private const int SlowToStart = 2000;

    // The limit of a summary, which is best known before the run.
    private const int MostVectors = 100;

    /// <summary>
    /// The work of a command. The checkpoint, if a saved run is among the outputs, takes its unfinished results.
    /// </summary>
    public delegate Result Computation(Model model, ProgressLine? progress, Action<object>? checkpoint);

    /// <summary>A call of the library, with the ranges of --vary.</summary>
    private delegate T Study<T>(Model model, List<ParameterRange> ranges, DiagramOptions options);

    public static ExitStatus Diagram(Arguments arguments, Terminal terminal) => Resumption.Load(arguments, 1) is { } saved
        ? Finish(arguments, terminal, saved)
        : Continue(arguments, terminal, arguments.Ranges(1, 1), (model, ranges, options) => model.Diagram(ranges[0], options));

    public static ExitStatus Chart(Arguments arguments, Terminal terminal) => Resumption.Load(arguments, 2) is { } saved
        ? Finish(arguments, terminal, saved)
        : Continue(arguments, terminal, arguments.Ranges(2, 2), (model, box, options) => model.Chart(box[0], box[1], options));

    public static ExitStatus Switches(Arguments arguments, Terminal terminal) =>
        Continue(arguments, terminal, arguments.Ranges(1, 1), (model, ranges, options) => model.Switches(ranges[0], options));

    // Collocated orbits serve only a figure, now or from the saved run.
    public static ExitStatus Expand(Arguments arguments, Terminal terminal)
    {
        int order = arguments.Required(Flag.Order).Integer(least: 1);
        return Continue(arguments, terminal, arguments.Ranges(1, 2), (model, ranges, options) =>
        {
            options = options with { Orbits = options.Orbits && arguments.Has(Flag.Out) };
            return ranges is [var first, var second]
                ? model.ExpandAtFixedPeriod(first, second, order, options)
                : model.Expand(ranges[0], order, options);
        });
    }

    public static ExitStatus Roots(Arguments arguments, Terminal terminal)
    {
        double? rightOf = arguments[Flag.RightOf]?.Number();
        int vectors = arguments[Flag.Vectors]?.Integer(least: 1) ?? 0;
        if (vectors > MostVectors)
            throw arguments[Flag.Vectors]!.Fault($"the eigenvectors of at most {MostVectors} roots can be listed.");
        var options = arguments.DiagramOptions(terminal.Interruption);
        return Run(arguments, terminal, typeof(Equilibrium), [], (model, progress, _) =>
        {
            if (model.IsMap)
                return (arguments[Flag.RightOf] ?? arguments[Flag.Vectors]) is { } idle
                    ? throw idle.Fault("this is for roots. A fixed point of a map is listed with all its multipliers.")
                    : Result.Of(model.FindFixedPoint(options));
            var equilibrium = model.FindEquilibrium(options with { Progress = progress });
            equilibrium = rightOf is { } line ? equilibrium.Roots(line, options).Equilibrium : equilibrium;
            return Result.Of(equilibrium) with { Summarise = () => equilibrium.Summary(vectors) };
        });
    }

    public static ExitStatus Simulate(Arguments arguments, Terminal terminal)
    {
        double until = arguments.Required(Flag.Until).Number();
        var times = arguments.Times(until);
        var options = arguments.SimulationOptions(terminal.Interruption);
        var saved = Origins.Load(arguments);
        return Run(arguments, terminal, typeof(Trajectory), [], (model, progress, checkpoint) =>
        {
            var watched = options with { Progress = progress, Checkpoint = checkpoint };
            var start = saved ?? (arguments.Has(Flag.Kick) ? Origins.Kicked(model.Simulate(0).AsStart(), arguments) : null);
            var trajectory = start?.Simulate(until, watched) ?? model.Simulate(until, watched);
            return Result.Of(trajectory) with { Summarise = () => trajectory.Summary(times) };
        }, ofStart: saved?.Model);
    }

    /// <summary>What every study does: reads the model, checks the outputs, computes, and delivers.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="terminal">Where the text goes.</param>
    /// <param name="type">The class of the result, against which the outputs are checked beforehand.</param>
    /// <param name="ranges">The varied parameters.</param>
    /// <param name="compute">The work.</param>
    /// <param name="resumed">The saved run that is finished or extended, if the operand is one.</param>
    /// <param name="ofStart">The model of the saved solution that a simulation starts from, if the operand holds one.</param>
    public static ExitStatus Run(Arguments arguments, Terminal terminal, Type type, List<ParameterRange> ranges,
        Computation compute, Diagram? resumed = null, Model? ofStart = null)
    {
        var outputs = new Outputs(arguments, terminal);
        using var watchdog = new Watchdog(terminal);
        var clock = Stopwatch.StartNew();
        var model = resumed?.Model ?? ofStart ?? arguments.Model();
        clock.Stop();

        outputs.Spare(ofStart is null ? model.Files : [arguments.Operand, .. model.Files]);
        if (resumed is not null)
            outputs.Resume(arguments.Operand, !resumed.IsFinished && !Resumption.StartsAnew(arguments));
        var prospect = Prospect.Of(type, model, ranges, arguments);
        outputs.Check(resumed?.Options.At.Count > 0 ? prospect with { HasAt = true } : prospect);

        // A large model stays under the watchdog until its first point, of which the line of progress hears even if it is unseen.
        clock.Start();
        bool isSlowToStart = resumed is null && model.Variables.Count > SlowToStart;
        if (!isSlowToStart)
            watchdog.Dispose();
        var show = terminal.Status ?? (isSlowToStart ? _ => { } : null);
        Result result;
        using (var progress = show is null ? null : new ProgressLine(show) { Ranges = ranges, Begun = watchdog.Dispose })
            result = compute(model, progress, outputs.Checkpoint);
        watchdog.Dispose();
        return outputs.Deliver(terminal.Interruption.IsCancellationRequested ? result.Interrupted() : result, clock.Elapsed);
    }

    private static ExitStatus Continue<T>(Arguments arguments, Terminal terminal, List<ParameterRange> ranges, Study<T> study)
        where T : class
    {
        var options = arguments.DiagramOptions(terminal.Interruption);
        return Run(arguments, terminal, typeof(T), ranges, (model, progress, checkpoint) =>
            Result.Of(study(model, ranges, options with { Progress = progress, Checkpoint = checkpoint })));
    }

    private static ExitStatus Finish(Arguments arguments, Terminal terminal, Diagram saved)
    {
        var options = arguments.DiagramOptions(terminal.Interruption, saved.Options);
        var ranges = arguments.Ranges(0, saved.Ranges.Count);
        return Run(arguments, terminal, typeof(Diagram), [.. saved.Ranges], (_, progress, checkpoint) =>
            Result.Of(saved.Finish(options with { Progress = progress, Checkpoint = checkpoint }, ranges)), saved);
    }
}
