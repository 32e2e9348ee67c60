namespace ContinuationKit;

/// <summary>
/// A simulation from a place on a diagram. The place gives the parameter and one state. The other states are those of the nearest
/// solution, and all are held constant before t = 0, so that a command line can state the start.
/// </summary>
internal sealed class Launch
{
    // A longer list of initial values is no command line. The states of a larger model start as its text says.
    private const int MostStates = 50;

    // Unless the reader gives a time, it runs for so many swings, and a map for at least so many steps.
    private const double Swings = 20, LeastSteps = 100;

    // From an unstable solution the other states move by about this part of their scales, each by another amount. Else a species
    // that is absent would stay so, and a symmetry would hold.
    private const double Nudge = 0.01;

    private const int Digits = 6;

    private readonly Solution nearest;

    public Launch(ShownRun run, double parameter, string state, double value, double? until)
    {
        var (diagram, model) = (run.Atlas.Diagram, run.Atlas.Diagram.Model);
        if (diagram.Ranges is not [var range])
            throw new InputException("a simulation starts from a diagram, and this is a chart.");
        string[] states = [.. model.Variables.Take(model.Definition.States.Length)];
        int i = Spelling.Require(states, state, "state");
        Solution[] all = [.. run.Atlas.Stations.Select(station => station.Solution)];
        double height = Extent.Of(all.SelectMany(each => new[] { each.Min[i], each.Max[i] }).Append(value))!.Value.Length;
        double Across(Solution each) => Math.Abs(each.Parameters[range.Name] - parameter) / (range.High - range.Low);
        double Up(Solution each) => Math.Min(Math.Abs(each.Min[i] - value), Math.Abs(each.Max[i] - value)) / height;
        nearest = all.MinBy(each => double.Hypot(Across(each), double.IsFinite(Up(each)) ? Up(each) : 1))!;

        var start = nearest is Orbit orbit ? orbit.At(Moment(orbit, i, value)) : nearest.Mean;
        double Push(int k) => nearest.IsStable ? 0 : Nudge * nearest.Scales[k] * (1 + Vectors.Patternless(k, 0) / 2);
        var others = states.Index().Where(each => each.Index != i && states.Length <= MostStates)
            .Select(each => new Assignment(each.Item, Decimals.Rounded(start[each.Index] + Push(each.Index), Digits)));
        Setting = run.Setting.With([new(range.Name, parameter)], [new(states[i], value), .. others]);
        Scale = Portraits.TimeScale(all.Where(each => each is Orbit { IsLoop: false }).MinBy(Across) ?? nearest);
        Until = until ?? Decimals.Rounded(Math.Max(Swings * Scale, model.IsMap ? LeastSteps : 0), 2);
        Caption = $"At {range.Name} = {parameter.Show()}, until t = {Until.Show()}, from the constant past "
            + string.Join(", ", Setting.Initials.Select(each => $"{each.Name} = {each.Value.Show()}"))
            + (states.Length > MostStates ? ", and the model's own for the other states." : ".");
    }

    public Setting Setting { get; }

    /// <summary>The time in which it is expected to swing once.</summary>
    public double Scale { get; }

    public double Until { get; }

    public string Caption { get; }

    /// <summary>A start off the diagram's branches may hold other totals, and then has another diagram.</summary>
    public IEnumerable<string> Warnings(Model started) => started.Conserved.Zip(nearest.Model.Conserved)
        .Where(pair => pair.First.Value.Show(Digits - 1) != pair.Second.Value.Show(Digits - 1))
        .Select(pair => $"this start has {pair.First.Formula} = {pair.First.Value.Show(Digits)}, "
            + $"and the diagram has {pair.Second.Value.Show(Digits)}. The simulation keeps its own total.");

    private static double Moment(Orbit orbit, int state, double value) =>
        orbit.Times.MinBy(time => Math.Abs(orbit.At(time)[state] - value));
}
