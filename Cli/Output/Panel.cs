namespace ContinuationKit;

/// <summary>One use of --plot: NAMES, or KIND:NAMES, with @LABEL or @BRANCH after the kind to pick a part of a diagram.</summary>
internal sealed class Panel
{
    public const string Forms = """
        --plot x                       a state, an aux quantity, norm or period along the branches
        --plot x,y                     of a simulation, these variables in time
        --plot "cases=1000*I"          a formula, with a title if you like; one may stand wherever a name may
        --plot "max(I)/N"              on orbits, a formula may hold min, max, mean and amplitude
        --plot lyapunov                the largest Lyapunov exponent of --attractors
        --plot x@2                     a quantity along branch 2 alone
        --plot @A1                     one period of the orbit at the point A1, or a homoclinic loop
        --plot x,y@A1                  the same, for these variables
        --plot phase:x,y@A1            the phase portrait of that orbit
        --plot phase:x,y               the phase portrait of a simulation
        --plot spectrum:@H1            the roots or the multipliers at a point
        --plot spectrum:@2             their paths along branch 2
        --plot density:@A1             a population's density in time and age, on an orbit
        --plot density:rho             the same in a simulation, for the population rho
        --plot density:len@A1          the density over the trait len, on an orbit or at an equilibrium
        --plot density:len             the same in a simulation
        --plot sensitivities:@H1       bars of the elasticities of a point's first quantity
        --plot sensitivities:omega@H1  the same, for the quantity omega
        --plot phase-response:@A1      the phase response curves of an orbit
        --plot phase-response:x,y@A1   the same, for these states
        """;

    private static readonly string[] Kinds = ["phase", "spectrum", "density", "sensitivities", "phase-response"];

    private readonly FlagValue value;
    private readonly Axes axes;
    private readonly string? kind, names, place;

    public Panel(FlagValue value, Axes axes)
    {
        (this.value, this.axes) = (value, axes);
        string[] parts = value.Text.Split('@', 2), head = parts[0].Split(':', 2);
        place = parts.Length == 2 ? parts[1] : null;
        kind = head.Length == 2 ? Kinds[(value with { Text = head[0] }).Choice(Kinds)] : null;
        names = head[^1].Length == 0 ? null : head[^1];
    }

    public bool HasNames => names is not null;

    /// <summary>Whether it showed a quantity along branches, when it was last sketched or drawn.</summary>
    public bool IsAlongBranches { get; private set; }

    /// <summary>Of what was computed for it alone, when it was last drawn.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>An empty frame with the titles that are known. Refuses a figure that no such result can have.</summary>
    public Figure Sketch(Prospect prospect, FigureOptions options)
    {
        var sketch = Blamed(() => Frame(prospect, options));
        if (IsAlongBranches)
            axes.Check(prospect);
        return sketch;
    }

    public Figure Draw(object result, FigureOptions options) => Blamed(() =>
    {
        object part = Answer(Part(result), Questions.OptionsOf(result));
        var form = FormFor(part.GetType());
        Warnings = (part as Sensitivities)?.Warnings ?? (part as PhaseResponse)?.Warnings ?? [];
        return form.Draw?.Invoke(part, names, options) ?? axes.Draw(part, names, options);
    });

    // Stability switches have a figure of their own, unless a quantity is named.
    private PanelForm FormFor(params Type[] parts)
    {
        bool isOfSwitches = kind is null && parts.Contains(typeof(StabilitySwitches));
        var form = PanelForm.For(kind, names ?? (isOfSwitches ? axes.Given?.Text : null), parts);
        IsAlongBranches = form.Names == PanelNames.Quantity;
        return form;
    }

    private Figure Frame(Prospect prospect, FigureOptions options)
    {
        Type[] parts = place is null ? [prospect.Type]
            : !HasParts(prospect.Type) ? throw NoParts()
            : !int.TryParse(place, out int number) ? prospect.SolutionsAt(place)
            : number >= 1 ? [typeof(Branch)]
            : throw new InputException("the branches are numbered from 1.");
        var form = FormFor(Array.ConvertAll(parts, AnswerType));
        CheckNames(form.Names, prospect);

        // A title takes the same room whatever it says, but a font must have the letters of the names.
        string across = form.Names == PanelNames.Quantity ? axes.X?.Text ?? prospect.Ranges[0].Name : "t";
        string up = form.Names is PanelNames.Quantity or PanelNames.Variables or PanelNames.Pair ? names ?? "x" : "x";
        return new Figure(options with
        {
            X = options.X with { Title = options.X.Title ?? across },
            Y = options.Y with { Title = options.Y.Title ?? up },
        });
    }

    private static bool IsAmong(IEnumerable<string> known, string name) => known.Contains(name, StringComparer.OrdinalIgnoreCase);

    private static bool HasParts(Type result) =>
        result == typeof(Diagram) || result == typeof(Expansion) || result == typeof(StabilitySwitches);

    private static InputException NoParts() => new("this result has no labelled points or branches. Leave out the @.");

    private void CheckNames(PanelNames meaning, Prospect prospect)
    {
        var model = prospect.Model;
        switch (meaning)
        {
            case PanelNames.Quantity when names is not null:
                if (Quantity.List(names).Count > 1)
                    throw new InputException("a panel along branches shows one quantity. Give a --plot for each.");
                prospect.Checked(names);
                break;
            case PanelNames.Variables or PanelNames.Pair or PanelNames.Ignored:
                if (meaning == PanelNames.Pair)
                    PanelForm.Pair(names);
                foreach (var quantity in names is null ? [] : Quantity.List(names))
                    quantity.Check(model, prospect.Ranges.Count);
                break;
            case PanelNames.Sensitive when names is not null && !IsAmong(["omega", "period", "angle"], names.Trim().TrimEnd('_'))
                && !model.HasVariable(names.Trim()) && !model.Parameters.Contains(names.Trim()):
                throw new InputException("name one quantity: the varied parameter, omega, period, angle or a variable.");
            case PanelNames.States when model.IsForced:
                throw new InputException("the forcing holds the phase of every orbit, so there is no phase response.");
            case PanelNames.States
                when Array.Find(names?.Split(',') ?? [], name => !model.HasVariable(name.Trim())) is { } unknown:
                throw InputException.Unknown("state", unknown.Trim(), model.Variables, "Name states, between commas.");
            case PanelNames.Population or PanelNames.Trait when PanelForm.IsTrait(model, names):
                break;
            case PanelNames.Trait when names is not null || model.Traits.Count != 1:
                throw new InputException(model.Traits.Count == 0
                    ? "the density of an equilibrium is drawn over a trait, and the model has none."
                    : $"name a trait: {string.Join(" or ", model.Traits)}.");
            case PanelNames.Population when model.Populations.Count == 0:
                throw new InputException($"'{model.Name}' has no population.");
            case PanelNames.Population when names is null ? model.Populations.Count > 1 : IsNoPopulation(model, names):
                throw new InputException($"name a population: {string.Join(" or ", model.Populations)}.");
        }
    }

    // Pasted symbols have lookalikes, which the figure itself resolves.
    private static bool IsNoPopulation(Model model, string name) =>
        !IsAmong(model.Populations, name) && (!model.HasVariable(name) || IsAmong(model.Variables, name));

    private Figure Blamed(Func<Figure> draw) => value.Text.Length == 0 ? draw() : value.Blame(draw);

    // Two kinds show what the adjoint makes of a point.
    private Type AnswerType(Type part) => kind switch
    {
        "sensitivities" when part.IsSubclassOf(typeof(Solution)) => typeof(Sensitivities),
        "phase-response" when part == typeof(Orbit) => typeof(PhaseResponse),
        _ => part,
    };

    private object Answer(object part, ContinuationOptions options) => (kind, part) switch
    {
        ("sensitivities", SpecialPoint point) => point.Sensitivities(options),
        ("sensitivities", Solution solution) => solution.Sensitivities(options),
        ("phase-response", Orbit orbit) => orbit.PhaseResponse(options),
        _ => part,
    };

    private object Part(object result)
    {
        if (place is null)
            return result;
        var diagram = Result.DiagramOf(result) ?? throw NoParts();
        if (!int.TryParse(place, out int number))
            return kind == "sensitivities" ? diagram[place] : diagram[place].Solution;
        return number >= 1 && number <= diagram.Branches.Count
            ? diagram.Branches[number - 1]
            : throw new InputException($"the branches are numbered from 1 to {diagram.Branches.Count}.");
    }
}
