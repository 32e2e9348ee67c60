using System.Diagnostics;

namespace ContinuationKit;

/// <summary>The commands that compute one result from a model.</summary>
internal static class Studies
{
    public static ExitStatus Diagram(Arguments arguments, Terminal terminal) =>
        Continue(arguments, terminal, arguments.Ranges(1, 1), (model, ranges, options) => Result.Of(model.Diagram(ranges[0], options)));

    public static ExitStatus Chart(Arguments arguments, Terminal terminal) => Continue(
        arguments, terminal, arguments.Ranges(2, 2), (model, ranges, options) => Result.Of(model.Chart(ranges[0], ranges[1], options)));

    public static ExitStatus Roots(Arguments arguments, Terminal terminal)
    {
        double? rightOf = arguments[Flag.RightOf]?.Number();
        var options = arguments.DiagramOptions(terminal.Interruption);
        return Run(arguments, terminal, [], (model, _) =>
        {
            var equilibrium = model.FindEquilibrium(options);
            return Result.OfSaved(rightOf is { } line ? equilibrium.Roots(line, options).Equilibrium : equilibrium);
        });
    }

    public static ExitStatus Switches(Arguments arguments, Terminal terminal) => Continue(
        arguments, terminal, arguments.Ranges(1, 1), (model, ranges, options) => Result.Of(new Diagram(model.Switches(ranges[0], options).Branch)));

    public static ExitStatus Plot(Arguments arguments, Terminal terminal)
    {
        var outputs = new Outputs(arguments, terminal);
        long start = Stopwatch.GetTimestamp();
        var result = Result.OfSaved(SavedRun.Load<object>(arguments.Operand, arguments.Plugins()));
        return outputs.Deliver(result, Stopwatch.GetElapsedTime(start));
    }

    public static ExitStatus Simulate(Arguments arguments, Terminal terminal)
    {
        double until = arguments.Required(Flag.Until).Number();
        var times = arguments.Times(until);
        var options = arguments.SimulationOptions(terminal.Interruption);
        return Run(arguments, terminal, [], (model, progress) => Result.Of(model.Simulate(until, options with { Progress = progress }), times));
    }

    private static ExitStatus Continue(
        Arguments arguments, Terminal terminal, List<ParameterRange> ranges, Func<Model, List<ParameterRange>, DiagramOptions, Result> compute)
    {
        var options = arguments.DiagramOptions(terminal.Interruption);
        return Run(arguments, terminal, ranges, (model, progress) => compute(model, ranges, options with { Progress = progress }));
    }

    private static ExitStatus Run(Arguments arguments, Terminal terminal, List<ParameterRange> ranges, Func<Model, ProgressLine?, Result> compute)
    {
        var outputs = new Outputs(arguments, terminal);
        long start = Stopwatch.GetTimestamp();
        Result result;
        using (var progress = terminal.Status is null ? null : new ProgressLine(terminal.Status) { Ranges = ranges })
            result = compute(arguments.Model(), progress);
        return outputs.Deliver(result, Stopwatch.GetElapsedTime(start));
    }
}
