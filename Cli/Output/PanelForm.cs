namespace ContinuationKit;

/// <summary>What the names in a --plot stand for.</summary>
internal enum PanelNames { None, Ignored, Quantity, Variables, Pair, Population, Trait, Sensitive, States }

/// <summary>A figure that --plot can ask for. One table serves both to refuse a --plot beforehand, and to draw it.</summary>
/// <param name="Kind">The word before the colon, if there is one.</param>
/// <param name="Part">The class of what it shows.</param>
/// <param name="Names">What the names stand for.</param>
/// <param name="Draw">Makes it from the part, the names and the options. Null if <see cref="Axes"/> draws it.</param>
internal sealed record PanelForm(string? Kind, Type Part, PanelNames Names, Func<object, string?, FigureOptions, Figure>? Draw)
{
    private static readonly PanelForm[] All =
    [
        AlongBranches<Diagram>(), AlongBranches<Expansion>(), AlongBranches<Branch>(),
        Of<Sweep>(null, PanelNames.None, (part, _, options) => part.Plot(options)),
        Of<StabilitySwitches>(null, PanelNames.None, (part, _, options) => part.Plot(options)),
        AlongBranches<StabilitySwitches>(),
        Of<Orbit>(null, PanelNames.Variables, (part, names, options) =>
            part.IsFixedPoint && names is null ? part.PlotMultipliers(options) : part.Plot(names, options)),
        Of<Trajectory>(null, PanelNames.Variables, (part, names, options) => part.Plot(names, options)),
        Of<KernelProfile>(null, PanelNames.None, (part, _, options) => part.Plot(options)),
        Of<Equilibrium>(null, PanelNames.None, (part, _, options) => part.PlotRoots(options)),
        Of<Equilibrium>("spectrum", PanelNames.None, (part, _, options) => part.PlotRoots(options)),
        Of<Orbit>("spectrum", PanelNames.Ignored, (part, _, options) => part.PlotMultipliers(options)),
        Of<Branch>("spectrum", PanelNames.Ignored, (part, _, options) => part.PlotRootLoci(options)),
        Of<Diagram>("spectrum", PanelNames.Ignored, (part, _, options) => part.Branches[0].PlotRootLoci(options)),
        Of<StabilitySwitches>("spectrum", PanelNames.Ignored, (part, _, options) => part.Branch.PlotRootLoci(options)),
        Of<Orbit>("phase", PanelNames.Pair, (part, names, options) => part.PlotPhase(Pair(names)[0], Pair(names)[1], options)),
        Of<Trajectory>("phase", PanelNames.Pair,
            (part, names, options) => part.PlotPhase(Pair(names)[0], Pair(names)[1], options)),
        Of<Orbit>("density", PanelNames.Population, (part, names, options) => IsTrait(part.Model, names)
            ? part.PlotDistribution(names, options)
            : part.PlotAgeDensity(names, options: options)),
        Of<Trajectory>("density", PanelNames.Population, (part, names, options) => IsTrait(part.Model, names)
            ? part.PlotDistribution(names, options)
            : part.PlotAgeDensity(names, options: options)),
        Of<Equilibrium>("density", PanelNames.Trait, (part, names, options) => part.Distribution(names).Plot(options)),
        Of<Sensitivities>("sensitivities", PanelNames.Sensitive, (part, names, options) => part.Plot(names, options)),
        Of<PhaseResponse>("phase-response", PanelNames.States, (part, names, options) => part.Plot(names, options)),
    ];

    /// <summary>The figure of this kind, for a part of one of these classes.</summary>
    public static PanelForm For(string? kind, string? names, params Type[] parts) => Array.Find(All, form =>
        form.Kind == kind && (names is null || form.Names != PanelNames.None) && parts.Any(form.Part.IsAssignableFrom))
        ?? throw new InputException("there is no such figure of this result. 'ckit plot --help' lists them.");

    public static bool IsTrait(Model model, string? name) => model.Traits.Contains(name, StringComparer.OrdinalIgnoreCase)
        && !model.Populations.Contains(name);

    public static string[] Pair(string? names) =>
        Quantity.List(names ?? "") is [var x, var y]
            ? [x.ToString(), y.ToString()]
            : throw new InputException("name two variables, as in phase:x,y.");

    private static PanelForm AlongBranches<T>() => new(null, typeof(T), PanelNames.Quantity, null);

    private static PanelForm Of<T>(string? kind, PanelNames names, Func<T, string?, FigureOptions, Figure> draw)
        where T : class => new(kind, typeof(T), names, (part, given, options) => draw((T)part, given, options));
}
