using OxyPlot;

namespace ContinuationKit;

/// <summary>One small picture of a solution, which is drawn when it is needed.</summary>
internal sealed record Portrait(string Name, Func<Scene> Draw)
{
    /// <summary>Whether it takes many times as long as the others.</summary>
    public bool IsCostly { get; init; }

    /// <summary>One that cannot be drawn, as a run without its plugins may not, says why and spoils no other.</summary>
    public void Write(JsonWriter json, double grain)
    {
        json.Name("name").Value(Name);
        try
        {
            var scene = Draw();
            SceneJson.Write(json.Name("scene"), scene, grain);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            json.Name("error").Value(fault.Message);
        }
    }
}

/// <summary>The pictures of a solution or a simulation: in time, in a phase plane, by its spectrum, by age and traits.</summary>
internal static class Portraits
{
    // A heat map of one period has so many columns, and one of a simulation so many.
    private const int OfPeriod = 32, OfSimulation = 160;

    // Since when an equilibrium or an orbit has existed.
    private const double Always = double.NegativeInfinity;

    private static readonly Marker Rest = new(0, 0, 2.2, Palette.Blue, Palette.Blue);

    /// <param name="solution">An equilibrium or an orbit.</param>
    /// <param name="variables">Names or formulas between commas, or null for the first states.</param>
    public static List<Portrait> Of(Solution solution, string? variables)
    {
        var (model, duration) = (solution.Model, TimeScale(solution));
        var spectrum =
            new Portrait(solution is Orbit { IsLoop: false } ? "Multipliers" : "Roots", () => SpectrumScene.Of(solution));
        if (solution is Orbit orbit)
            return
            [
                .. InTime(model, () => TimeScene.Of(orbit), orbit.At, variables, duration, Always), spectrum,
                .. Densities(model, duration, OfPeriod, orbit.AgeDensity),
                .. Distributions(model, duration, orbit.Distribution),
            ];
        var rest = (Equilibrium)solution;
        var state = new NamedValues(model.Variables, Vectors.Tabulate(model.Variables.Count, i => NoiseFloor.Variable(rest, i)));
        var course = InTime(model, () => new(model, [0, duration], _ => state), _ => state, variables, duration, Always);
        return
        [
            course[0], course[1] with { Draw = () => AsPoint(course[1].Draw()) }, spectrum,
            .. model.Populations.Select(name => new Portrait("Age density", () => AgeProfile(rest, name, duration))),
            .. model.Traits.Select(name => new Portrait($"Density over {name}", () => TraitScene.Of(rest.Distribution(name)))),
        ];
    }

    /// <param name="trajectory">The simulation.</param>
    /// <param name="variables">Names or formulas between commas, or null for the first states.</param>
    /// <param name="scale">A time in which it is expected to swing once.</param>
    public static List<Portrait> Of(Trajectory trajectory, string? variables, double scale) =>
    [
        .. InTime(trajectory.Model, () => TimeScene.Of(trajectory), trajectory.At, variables, scale, earliest: 0),
        .. Densities(trajectory.Model, trajectory.Until, OfSimulation, trajectory.AgeDensity),
        .. Distributions(trajectory.Model, trajectory.Until, trajectory.Distribution),
    ];

    /// <summary>The period of an orbit, or that of a root as large as the leading one that is not 0.</summary>
    public static double TimeScale(Solution solution)
    {
        const double Otherwise = 10;

        if (solution is Orbit orbit)
            return orbit.Period;
        var spectrum = solution.Spectrum;
        double rate = spectrum.Values.Where((root, k) => root.Imaginary != 0 || !spectrum.IsFaint(k)).Select(Complex.Abs)
            .FirstOrDefault(size => size > spectrum.Error);
        return double.IsNormal(rate) ? Math.Tau / rate : Otherwise;
    }

    private static Portrait[] InTime(
        Model model, Func<TimeScene> course, Func<double, NamedValues> at, string? variables, double scale, double earliest)
    {
        string[] names = variables is null
            ? [.. model.Variables.Take(Math.Min(2, model.Definition.States.Length))]
            : [.. Quantity.List(variables).Select(quantity => quantity.Text)];
        return
        [
            new("In time", () => course().Series(variables)),
            new("Phase plane", () => names is [var x, var y, ..]
                ? course().Phase(x, y)
                : AgainstPast(course().Series(names[0]), model.VariableIndex(names[0]), at, Lag(model, scale), earliest)),
        ];
    }

    // With one state, the plane is that of its past and its present: at the model's own lag, or else a quarter of a swing ago.
    private static double Lag(Model model, double scale) =>
        model.Equations.Bind(model.P).Select(measure => measure.Atom?.Lag ?? 0).Append(0).Max() is > 0 and var lag
            ? lag
            : model.IsMap ? 1
            : Decimals.Rounded(scale / 4, 2);

    // Lines that only show the order of marked steps are left out.
    private static Scene AgainstPast(Scene series, int variable, Func<double, NamedValues> at, double lag, double earliest)
    {
        DataPoint Moved(DataPoint now) => new(now.X - lag >= earliest ? at(now.X - lag)[variable] : double.NaN, now.Y);
        var (symbol, time) = (series.Y.Title, Notation.Symbol("t"));
        return new(new(symbol + "(" + time + " − " + Notation.Number(lag) + ")"), new(symbol + "(" + time + ")"))
        {
            Strokes = series.Dots.Count > 0
                ? []
                : [.. series.Strokes.Select(line => line with { Points = [.. line.Points.Select(Moved)], HasArrow = true })],
            Cloud = series.Cloud is { } cloud ? cloud with { Points = [.. cloud.Points.Select(Moved)] } : null,
            Dots = [.. series.Dots.Select(dot => dot with { At = Moved(dot.At) })],
        };
    }

    private static Scene AsPoint(Scene phase) => phase with { Strokes = [], Dots = [new(phase.Strokes[0].Points[0], Rest)] };

    private static IEnumerable<Portrait> Densities(
        Model model, double duration, int times, Func<string, double, double, double> density) =>
        model.Populations.Select(name =>
            new Portrait("Age density", () => DensityScene.Of(name, duration, times, null, (t, age) => density(name, t, age)))
            {
                IsCostly = true,
            });

    private static IEnumerable<Portrait> Distributions(
        Model model, double duration, Func<double, string, TraitDistribution> at) =>
        model.Traits.Select(name =>
            new Portrait($"Density over {name}", () => TraitScene.Of(duration, time => at(time, name))) { IsCostly = true });

    // At rest, one column of the heat map says all.
    private static Scene AgeProfile(Equilibrium rest, string population, double scale)
    {
        var known = new Dictionary<double, double>();
        var map = DensityScene.Of(population, scale, 1, null, (_, age) =>
            known.TryGetValue(age, out double density) ? density : known[age] = rest.AgeDensity(population, age));
        var (heat, oldest) = (map.Heat!, map.Y.Span!.Value.High);
        int last = heat.GetLength(1) - 1;
        DataPoint[] line = [.. Enumerable.Range(0, last + 1).Select(j => new DataPoint(oldest * j / last, heat[0, j]))];
        var axis = SceneAxis.Of(population) with { MarksZero = true, Size = rest.Scales[rest.Model.VariableIndex(population)] };
        return new(map.Y, axis) { Strokes = [new(line, Palette.Nth(0))] };
    }
}
