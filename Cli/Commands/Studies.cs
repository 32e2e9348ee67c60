using System.Diagnostics;

namespace ContinuationKit;

/// <summary>The commands that give one result.</summary>
internal static class Studies
{
    /// <summary>A call of the library, with the ranges of --vary.</summary>
    private delegate object Study(Model model, List<ParameterRange> ranges, DiagramOptions options);

    public static ExitStatus Diagram(Arguments arguments, Terminal terminal) =>
        Continue(arguments, terminal, arguments.Ranges(1, 1), (model, ranges, options) => model.Diagram(ranges[0], options));

    public static ExitStatus Chart(Arguments arguments, Terminal terminal) => Continue(
        arguments, terminal, arguments.Ranges(2, 2), (model, ranges, options) => model.Chart(ranges[0], ranges[1], options));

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
        return Continue(arguments, terminal, [], (model, _, options) =>
        {
            var equilibrium = model.FindEquilibrium(options);
            return rightOf is { } line ? equilibrium.Roots(line, options).Equilibrium : equilibrium;
        });
    }

    public static ExitStatus Simulate(Arguments arguments, Terminal terminal)
    {
        double until = arguments.Required(Flag.Until).Number();
        var times = arguments.Times(until);
        var options = arguments.SimulationOptions(terminal.Interruption);
        return Run(arguments, terminal, [], progress =>
        {
            var trajectory = arguments.Model().Simulate(until, options with { Progress = progress });
            return Result.Of(trajectory) with { Summarise = () => trajectory.Summary(times) };
        });
    }

    // Drawing a run that ended early is no failure.
    public static ExitStatus Plot(Arguments arguments, Terminal terminal) => Run(arguments, terminal, [], _ =>
        Result.Of(SavedRun.Load<object>(arguments.Operand, arguments.Plugins())) with { Failure = null });

    /// <summary>Checks the outputs, computes with a line of progress that shows these parameters, and delivers.</summary>
    public static ExitStatus Run(
        Arguments arguments, Terminal terminal, List<ParameterRange> ranges, Func<ProgressLine?, Result> compute)
    {
        var outputs = new Outputs(arguments, terminal);
        long start = Stopwatch.GetTimestamp();
        Result result;
        using (var progress = terminal.Status is null ? null : new ProgressLine(terminal.Status) { Ranges = ranges })
            result = compute(progress);
        return outputs.Deliver(result, Stopwatch.GetElapsedTime(start));
    }

    private static ExitStatus Continue(Arguments arguments, Terminal terminal, List<ParameterRange> ranges, Study study)
    {
        var options = arguments.DiagramOptions(terminal.Interruption);
        return Run(arguments, terminal, ranges, progress =>
            Result.Of(study(arguments.Model(), ranges, options with { Progress = progress })));
    }
}
