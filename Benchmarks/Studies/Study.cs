namespace ContinuationKit.Benchmarks;

/// <summary>An orbit's period, and the largest modulus of its multipliers other than the trivial one.</summary>
internal readonly record struct OrbitFigures(double Period, double? Multiplier);

/// <summary>An orbit that a peer has computed on two fine meshes, against which correct digits are counted.</summary>
internal sealed record ReferenceOrbit(double Parameter, double Period, double? Multiplier);

/// <summary>What one program computed in a study: how many points, and the orbits at the reference values.</summary>
internal sealed record Outcome(int Equilibria, int Orbits, IReadOnlyList<OrbitFigures> Reported);

/// <summary>A diagram that is timed. Its model is the file of its name in this folder.</summary>
internal sealed record Study(string Name, ParameterRange Range, params ReferenceOrbit[] References)
{
    // The references of the first four come from AUTO-07p, and the others from DDE-BIFTOOL.
    public static IReadOnlyList<Study> All { get; } =
    [
        new("lorenz", new("rho", 0.5, 30), new(14, 2.565212921, 454.23412), new(20, 0.8765522535, 1.40207082))
        {
            Fortran = "lorenz",
            AsPeer = HalfOfLorenz,
        },
        new("abc", new("D", 0, 0.5), new(0.25, 6.534964971, 0.0939526409), new(0.25, 7.927151526, 5.41376324))
        {
            Fortran = "abc",
        },
        new("chain20", new("r", 1, 2.6), new ReferenceOrbit(2.4, 4.716962199, 0.0113939122)) { Fortran = "chain" },
        new("chain60", new("r", 1, 2.6), new ReferenceOrbit(2.4, 4.962848343, 0.00118268207)) { Fortran = "chain" },
        new("mackey-glass", new("tau", 0.1, 1.6), new ReferenceOrbit(1, 3.116544413, 0.534279843)) { Doublings = 1 },
        new("hutchinson", new("r", 1, 3), new ReferenceOrbit(3, 7.066753838, null)),
        new("humphries", new("k1", 0, 4.6), new ReferenceOrbit(4.5, 2.643796416, 0.957697185))
        {
            AsPeer = (model, range, options) => model.Diagram(range with { To = 5 }, options),
        },
    ];

    /// <summary>The name of the model's source for AUTO, if AUTO can take it.</summary>
    public string? Fortran { get; private init; }

    public string ModelPath => Repository.PathOf("Benchmarks", "Studies", Name + ".ode");

    /// <summary>The words of the ckit command for the whole diagram.</summary>
    public string[] Arguments =>
    [
        "diagram", ModelPath, "--vary", $"{Range.Name}={Range.From}:{Range.To}",
        "--at", $"{Range.Name}={string.Join(',', Reported)}", "--doublings", $"{Doublings}", "--connected", "--json",
    ];

    private int Doublings { get; init; } = new DiagramOptions().Doublings;

    private Func<Model, ParameterRange, DiagramOptions, Diagram> AsPeer { get; init; } = DiagramStudy.Diagram;

    private double[] Reported => [.. References.Select(reference => reference.Parameter).Distinct()];

    public static Study Named(string name) => All[Spelling.Require([.. All.Select(study => study.Name)], name, "study")];

    /// <summary>The branches that the peer computes, on one thread.</summary>
    public Diagram Compute(Model model, LinearAlgebra algebra) => AsPeer(model, Range, new()
    {
        At = [new(Range.Name, Reported)],
        Doublings = Doublings,
        Connected = true,
        Threads = 1,
        LinearAlgebra = algebra,
    });

    /// <summary>The fewest correct digits of a period, and of a multiplier, whose error is absolute below 1.</summary>
    public (double Period, double? Multiplier) Digits(Outcome outcome)
    {
        if (outcome.Reported.Count < References.Length)
            throw new ComputationException($"{Name}: only {outcome.Reported.Count} of {References.Length} orbits were found.");
        var pairs = References
            .Select(known => (Known: known, Found: outcome.Reported.MinBy(orbit => Math.Abs(orbit.Period - known.Period))))
            .ToList();
        double period = pairs.Max(pair => Math.Abs(pair.Found.Period / pair.Known.Period - 1));
        double? multiplier = pairs.Max(pair => pair.Known.Multiplier is { } known
            ? Math.Abs((pair.Found.Multiplier ?? 0) - known) / Math.Max(1, known)
            : (double?)null);

        // The references themselves hold no more digits than these.
        return (Math.Min(9, -Math.Log10(period)), multiplier is { } error ? Math.Min(8, -Math.Log10(error)) : null);
    }

    // AUTO follows one side of the pitchfork, and its orbits up to period 8.
    private static Diagram HalfOfLorenz(Model model, ParameterRange range, DiagramOptions options)
    {
        var origin = model.FindEquilibrium(options).Continue(range, options);
        var side = origin.BranchPoints[0].SwitchBranch(range, options with { StopWhen = point => point.Mean["x"] < -0.01 });
        var orbits = side.HopfPoints[0].ContinueOrbits(range, options with { StopWhen = point => ((Orbit)point).Period > 8 });
        return new(origin, side, orbits);
    }
}
