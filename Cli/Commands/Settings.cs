namespace ContinuationKit;

/// <summary>Turns flags into the library's models and options.</summary>
internal static class Settings
{
    /// <summary>The catalog with the plugins, or null if there are none.</summary>
    public static Catalog? Plugins(this Arguments arguments)
    {
        Catalog? catalog = null;
        foreach (var plugin in arguments.All(Flag.Plugin))
            catalog = (catalog ?? Catalog.BuiltIn).WithPlugin(plugin.Text);
        return catalog;
    }

    public static Model Model(this Arguments arguments)
    {
        var model = Find(arguments.Operand, arguments.Plugins());
        model = arguments.Assign(Flag.Set, model, (model, name, value) => model.With(name, value));
        model = arguments.Assign(Flag.Init, model, (model, name, value) => model.WithInitial(name, value));
        return arguments.Has(Flag.Set) ? model.WithAgeElements() : model;
    }

    /// <summary>Makes a change for each name and number of a flag such as --set, in their order.</summary>
    public static T Assign<T>(this Arguments arguments, Flag flag, T target, Func<T, string, double, T> change) where T : class
    {
        foreach (var value in arguments.All(flag))
            foreach (var (name, numbers) in value.Assignments())
                target = value.Blame(() => change(target, name, numbers[0]));
        return target;
    }

    /// <summary>The ranges of --vary, of which there must be between so many and so many.</summary>
    public static List<ParameterRange> Ranges(this Arguments arguments, int least, int most)
    {
        var ranges = arguments.All(Flag.Vary).ConvertAll(value => value.Range());
        if (ranges.Count < least)
            throw arguments.Misuse($"{(ranges.Count == 0 ? "" : "a second ")}{Flag.Vary} is missing.");
        if (ranges.Count > most)
            throw arguments.Misuse(
                most == 1 ? "only one parameter can be varied; 'ckit chart' takes two." : "at most two can be varied.");
        return ranges;
    }

    public static LinearAlgebra Algebra(this Arguments arguments) =>
        arguments[Flag.Algebra] is { } name ? LinearAlgebra.Load(name.Text) : LinearAlgebra.Default;

    /// <summary>What the flags leave open is as in the saved run, if there is one.</summary>
    public static DiagramOptions DiagramOptions(
        this Arguments arguments, CancellationToken cancellation, DiagramOptions? saved = null)
    {
        var usual = saved ?? new DiagramOptions();
        bool searches = arguments.Has(Flag.Search) || arguments.Has(Flag.Box);

        // The usual number of points follows the step, so that comes first.
        usual = usual with { MaxStep = arguments[Flag.MaxStep]?.Number() ?? usual.MaxStep };
        return new()
        {
            Tolerance = arguments[Flag.Tolerance]?.Number() ?? usual.Tolerance,
            MaxStep = usual.MaxStep,
            MaxPoints = arguments[Flag.MaxPoints]?.Integer(least: 2) ?? usual.MaxPoints,
            MaxMeshPoints = arguments[Flag.MaxMesh]?.Integer(least: 16) ?? usual.MaxMeshPoints,
            MaxBranches = arguments[Flag.MaxBranches]?.Integer(least: 1) ?? usual.MaxBranches,
            Threads = arguments[Flag.Threads]?.Integer(least: 1) ?? usual.Threads,
            Doublings = arguments[Flag.Doublings]?.Integer(least: 0) ?? usual.Doublings,
            Method = (OrbitMethod?)arguments[Flag.Method]?.Choice("automatic", "fourier", "mesh") ?? usual.Method,
            Start = (StartFrom?)arguments[Flag.Start]?.Choice("equilibrium", "orbit") ?? usual.Start,
            Orbits = usual.Orbits && !arguments.Has(Flag.NoOrbits),

            // --connected and a search exclude each other, so a flag for either lifts the other from a saved run.
            Connected = arguments.Has(Flag.Connected) || usual.Connected && !searches,
            Search = arguments.Has(Flag.Search) || usual.Search && !arguments.Has(Flag.Connected),
            Box = arguments.Has(Flag.Box) || arguments.Has(Flag.Connected)
                ? [.. arguments.All(Flag.Box).SelectMany(Box)]
                : usual.Box,
            Attractors = arguments[Flag.Attractors]?.Integer(least: 2) ?? usual.Attractors,
            Tongues = arguments[Flag.Tongues]?.Integer(least: 0) ?? usual.Tongues,
            Turns = usual.Turns || arguments.Has(Flag.Turns),
            FixedPeriod = usual.FixedPeriod || arguments.Has(Flag.FixedPeriod),
            At = arguments.Has(Flag.At) ? [.. arguments.All(Flag.At).SelectMany(value => value.Lists())] : usual.At,
            LinearAlgebra = arguments.Algebra(),
            Cancellation = cancellation,
        };
    }

    public static SimulationOptions SimulationOptions(this Arguments arguments, CancellationToken cancellation) => new()
    {
        Tolerance = arguments[Flag.TimeTolerance]?.Number() ?? new SimulationOptions().Tolerance,
        MaxSteps = arguments[Flag.MaxSteps]?.Integer(least: 1),
        LinearAlgebra = arguments.Algebra(),
        Cancellation = cancellation,
    };

    /// <summary>The times of --at in a simulation.</summary>
    public static List<double> Times(this Arguments arguments, double until)
    {
        var times = new List<double>();
        foreach (var value in arguments.All(Flag.Times))
            foreach (var (name, numbers) in value.Lists())
            {
                if (name is not ("t" or "T"))
                    throw value.Malformed();
                foreach (double time in numbers)
                    times.Add(
                        time >= 0 && time <= until ? time : throw value.Fault("a time must lie between 0 and that of --until."));
            }
        return times;
    }

    private static IEnumerable<StateRange> Box(FlagValue value) =>
        value.Ranges().Select(range => new StateRange(range.Name, range.From, range.To));

    // A file comes before the catalog. A word with no extension and no folder that names no file is meant for the catalog.
    private static Model Find(string name, Catalog? plugins)
    {
        if (File.Exists(name))
            return ContinuationKit.Model.Load(name, plugins);
        var catalog = plugins ?? Catalog.BuiltIn;
        if (catalog.Contains(name))
            return catalog[name];
        if (File.Exists(name + ".ode"))
            return ContinuationKit.Model.Load(name + ".ode", plugins);
        return Path.GetFileNameWithoutExtension(name) == name ? catalog[name] : ContinuationKit.Model.Load(name, plugins);
    }
}
