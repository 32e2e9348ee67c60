using System.Text;

namespace ContinuationKit;

/// <summary>One use of --plot: NAMES, or KIND:NAMES, with @LABEL or @BRANCH after the kind to pick a part of a diagram.</summary>
internal sealed class Panel
{
    public const string Forms = """
        --plot x              a state, an aux quantity, norm or period, along the branches; x,y in time
        --plot lyapunov       the largest Lyapunov exponent of --attractors
        --plot x@2            the same along branch 2 alone
        --plot x,y@A1         one period of the orbit at the point A1
        --plot phase:x,y@A1   its phase portrait; with no @, that of a simulation
        --plot spectrum:@H1   the roots or the multipliers at a point
        --plot spectrum:@2    their paths along branch 2
        --plot density:@A1    a population's density in time and age; density:rho names the population
        """;

    private static readonly string[] Kinds = ["phase", "spectrum", "density"];

    // What a solution may have besides its model's names: its size, and the coefficients of special points.
    private static readonly string[] Quantities =
        ["norm", "period", "lyapunov", "omega", "omega2", "l1", "l2", "angle", "direction", "fold", "n", "a", "b", "c"];

    private readonly FlagValue value;
    private readonly string? kind, names, place;

    public Panel(FlagValue value)
    {
        this.value = value;
        string[] parts = value.Text.Split('@', 2), head = parts[0].Split(':', 2);
        place = parts.Length == 2 ? parts[1] : null;
        kind = head.Length == 2 ? Kinds[(value with { Text = head[0] }).Choice(Kinds)] : null;
        names = head[^1].Length == 0 ? null : head[^1];
    }

    /// <summary>Refuses a name that no result of this model can have, before any time is spent.</summary>
    public void CheckNames(Model model)
    {
        string[] known = kind is null ? [.. model.Variables, .. model.Parameters.Names, .. Quantities] : [.. model.Variables];
        foreach (string part in names?.Split(',') ?? [])
        {
            string name = (part.Split('(', ')') is [_, var argument, ""] ? argument : part).Trim();

            // Pasted symbols have lookalikes, which the figure itself resolves.
            if (Ascii.IsValid(name) && !known.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw value.Fault(InputException.Unknown("name", name, known, "'ckit plot --help' lists the figures.").Message);
        }
    }

    public Figure Draw(object result, FigureOptions options) =>
        value.Text.Length == 0 ? DrawPart(result, options) : value.Blame(() => DrawPart(Part(result), options));

    private object Part(object result)
    {
        if (place is null)
            return result;
        var diagram = result switch
        {
            Diagram whole => whole,
            Expansion { Diagram: { } beside } => beside,
            StabilitySwitches switches => new Diagram(switches.Branch),
            _ => throw new InputException("this result has no labelled points or branches. Leave out the @."),
        };
        if (!int.TryParse(place, out int number))
            return diagram[place].Solution;
        return number >= 1 && number <= diagram.Branches.Count
            ? diagram.Branches[number - 1]
            : throw new InputException($"the branches are numbered from 1 to {diagram.Branches.Count}.");
    }

    private Figure DrawPart(object part, FigureOptions options) => (kind, part) switch
    {
        (null, Diagram diagram) => diagram.Plot(names, options),
        (null, Expansion expansion) => expansion.Plot(names, options),
        (null, Branch branch) => branch.Plot(names, options),
        (null, Sweep sweep) when names is null => sweep.Plot(options),
        (null, StabilitySwitches switches) when names is null => switches.Plot(options),
        (null, Orbit orbit) => orbit.Plot(names, options),
        (null, Trajectory trajectory) => trajectory.Plot(names, options),
        (null or "spectrum", Equilibrium equilibrium) when names is null => equilibrium.PlotRoots(options),
        ("spectrum", Orbit orbit) => orbit.PlotMultipliers(options),
        ("spectrum", Branch branch) => branch.PlotRootLoci(options),
        ("spectrum", Diagram diagram) => diagram.Branches[0].PlotRootLoci(options),
        ("phase", Orbit orbit) => orbit.PlotPhase(Pair[0], Pair[1], options),
        ("phase", Trajectory trajectory) => trajectory.PlotPhase(Pair[0], Pair[1], options),
        ("density", Orbit orbit) => orbit.PlotAgeDensity(names, options: options),
        ("density", Trajectory trajectory) => trajectory.PlotAgeDensity(names, options: options),
        (_, StabilitySwitches switches) => DrawPart(switches.Branch, options),
        _ => throw new InputException("there is no such figure of this result. 'ckit plot --help' lists them."),
    };

    private string[] Pair =>
        names?.Split(',') is [_, _] pair ? pair : throw new InputException("name two variables, as in phase:x,y.");
}
