namespace ContinuationKit;

/// <summary>One use of --plot: NAMES, or KIND:NAMES, with @LABEL or @BRANCH after the kind to pick a part of a diagram.</summary>
internal sealed class Panel
{
    public const string Forms = """
        --plot x              a state, an aux quantity, norm or period, along the branches; x,y in time
        --plot lyapunov       the largest Lyapunov exponent of --attractors
        --plot x@2            the same along branch 2 alone
        --plot x,y@A1         one period of the orbit at the point A1, or a homoclinic loop
        --plot phase:x,y@A1   its phase portrait; with no @, that of a simulation
        --plot spectrum:@H1   the roots or the multipliers at a point
        --plot spectrum:@2    their paths along branch 2
        --plot density:@A1    a population's density in time and age; density:rho names the population
        """;

    private static readonly string[] Kinds = ["phase", "spectrum", "density"];

    // What a solution may have besides its model's names: its size, and the coefficients of special points.
    private static readonly string[] Quantities =
    [
        "norm", "period", "lyapunov", "omega", "omega2", "l1", "l2", "angle", "direction", "fold", "n", "a", "b", "c", "cubic",
        "turns", "order", "s", "theta", "delta",
    ];

    private static readonly string[] Statistics = ["min", "max", "mean", "amplitude"];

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
        foreach (string part in names?.Split(',') ?? [])
        {
            string name = (part.Split('(', ')') is [_, var argument, ""] ? argument : part).Trim();
            bool isQuantity = model.Parameters.Contains(name) || IsAmong(Quantities, name);
            if (!model.HasVariable(name) && !(kind is null && isQuantity))
                throw value.Fault(Unknown(
                    "name", name, kind is null ? [.. model.Variables, .. model.Parameters.Names, .. Quantities] : model.Variables)
                    .Message);
        }
    }

    /// <summary>An empty frame with the titles that are known. Refuses a figure that no such result can have.</summary>
    public Figure Sketch(Prospect prospect, FigureOptions options) => Blamed(() =>
    {
        Type[] parts = place is null ? [prospect.Type]
            : !HasParts(prospect.Type) ? throw NoParts()
            : !int.TryParse(place, out int number) ? prospect.SolutionsAt(place)
            : number >= 1 ? [typeof(Branch)]
            : throw new InputException("the branches are numbered from 1.");
        var form = PanelForm.For(kind, names, parts);
        CheckNames(form.Names, prospect);

        // A title takes the same room whatever it says, but a font must have the letters of the names.
        string across = form.Names == PanelNames.Quantity ? prospect.Ranges[0].Name : "t";
        string up = form.Names is PanelNames.Quantity or PanelNames.Variables or PanelNames.Pair ? names ?? "x" : "x";
        return new Figure(options with
        {
            X = options.X with { Title = options.X.Title ?? across },
            Y = options.Y with { Title = options.Y.Title ?? up },
        });
    });

    public Figure Draw(object result, FigureOptions options) => Blamed(() =>
    {
        object part = Part(result);
        return PanelForm.For(kind, names, part.GetType()).Draw(part, names, options);
    });

    private static bool IsAmong(IEnumerable<string> known, string name) => known.Contains(name, StringComparer.OrdinalIgnoreCase);

    private static bool HasParts(Type result) =>
        result == typeof(Diagram) || result == typeof(Expansion) || result == typeof(StabilitySwitches);

    private static InputException NoParts() => new("this result has no labelled points or branches. Leave out the @.");

    private static InputException Unknown(string what, string name, IEnumerable<string> known) =>
        InputException.Unknown(what, name, known, "'ckit plot --help' lists the figures.");

    private static void RequireVariable(Model model, string name)
    {
        if (!model.HasVariable(name.Trim()))
            throw Unknown("variable", name.Trim(), model.Variables);
    }

    private static void CheckQuantity(string name, Prospect prospect)
    {
        var model = prospect.Model;
        if (name.Contains(','))
            throw new InputException("a panel along branches shows one quantity. Give a --plot for each.");
        if (name.Split('(', ')') is [var statistic, var argument, ""])
            RequireVariable(
                model, IsAmong(Statistics, statistic.Trim()) ? argument : throw Unknown("function", statistic, Statistics));
        else if (name == "period" && !prospect.MayHaveOrbits && !model.HasVariable(name) && !model.Parameters.Contains(name))
            throw new InputException("this run follows no orbits, so it has no period.");
    }

    private void CheckNames(PanelNames meaning, Prospect prospect)
    {
        var model = prospect.Model;
        switch (meaning)
        {
            case PanelNames.Quantity when names is not null:
                CheckQuantity(names.Trim(), prospect);
                break;
            case PanelNames.Variables or PanelNames.Pair:
                foreach (string name in meaning == PanelNames.Pair ? PanelForm.Pair(names) : names?.Split(',') ?? [])
                    RequireVariable(model, name);
                break;
            case PanelNames.Population when model.Populations.Count == 0:
                throw new InputException($"'{model.Name}' has no population.");
            case PanelNames.Population when names is null ? model.Populations.Count > 1 : IsNoPopulation(model, names):
                throw new InputException($"name a population: {string.Join(" or ", model.Populations)}.");
        }
    }

    // Pasted symbols have lookalikes, which the figure itself resolves.
    private static bool IsNoPopulation(Model model, string name) =>
        !IsAmong(model.Populations, name) && (name.Contains(',') || IsAmong(model.Variables, name));

    private Figure Blamed(Func<Figure> draw) => value.Text.Length == 0 ? draw() : value.Blame(draw);

    private object Part(object result)
    {
        if (place is null)
            return result;
        var diagram = result switch
        {
            Diagram whole => whole,
            Expansion { Diagram: { } beside } => beside,
            StabilitySwitches switches => new Diagram(switches.Branch),
            _ => throw NoParts(),
        };
        if (!int.TryParse(place, out int number))
            return diagram[place].Solution;
        return number >= 1 && number <= diagram.Branches.Count
            ? diagram.Branches[number - 1]
            : throw new InputException($"the branches are numbered from 1 to {diagram.Branches.Count}.");
    }
}
