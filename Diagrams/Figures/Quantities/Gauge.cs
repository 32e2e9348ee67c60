namespace ContinuationKit;

/// <summary>A quantity that is ready to be read from the solutions of one model.</summary>
/// <param name="Axis">Its name and title.</param>
/// <param name="Upper">Its value at a solution, or its largest one on an orbit. NaN where it has none.</param>
/// <param name="Lower">Its least value on an orbit, if it changes in time.</param>
internal sealed record Gauge(SceneAxis Axis, Func<Solution, double> Upper, Func<Solution, double>? Lower = null)
{
    // Extremes that differ by less than this part of their size are one value.
    private const double Steady = 1e-9;

    // Along a branch a variable must also change by this part of its value, the usual tolerance, to count as varying.
    private const double Changed = 1e-7;

    /// <summary>Its mean over time.</summary>
    public Func<Solution, double> Mean { get; init; } = Upper;

    /// <summary>It as a function of the time on an orbit, if it changes in time.</summary>
    public Func<Orbit, Func<double, double>>? Along { get; init; }

    /// <summary>Its value at any values of the parameters, if it depends on nothing else.</summary>
    public Func<double[], double>? ByParameters { get; init; }

    /// <summary>The variable whose largest value it shows, if it does.</summary>
    public int? PeaksOf { get; init; }

    /// <summary>Whether no equilibrium has a value of it.</summary>
    public bool NeedsOrbits { get; init; }

    /// <summary>Its value on the orbits that are born at a point, given their period, if it depends on that.</summary>
    public Func<Solution, double, double>? AtBirth { get; init; }

    public static Gauge OfParameters(SceneAxis axis, Func<double[], double> value) =>
        new(axis, point => value(point.Model.P)) { ByParameters = value };

    /// <summary>A function of the time on each solution.</summary>
    public static Gauge InTime(SceneAxis axis, Func<Solution, Func<double, double>> course)
    {
        // Each is asked for several times, and takes a search.
        Dictionary<Solution, (double Min, double Max, double Mean)> known = [];
        (double Min, double Max, double Mean) Of(Solution point) =>
            known.TryGetValue(point, out var found) ? found : known[point] = Summarise(point, course);
        return new(axis, point => Of(point).Max, point => Of(point).Min) { Mean = point => Of(point).Mean, Along = course };
    }

    /// <summary>A state or an aux quantity, from the numbers that each solution stores.</summary>
    public static Gauge Variable(int i, Model model, IReadOnlyList<Solution> points)
    {
        var axis = SceneAxis.Of(model.Variables[i]) with { Size = Size(i, model, points) };
        int aux = model.Definition.Aux.Length - (model.Variables.Count - i);
        return aux >= 0 && model.Definition.Aux[aux].Value is var formula && IsPlainInParameters(formula)
            ? OfParameters(axis, p => formula.Evaluate(p)) with { PeaksOf = i }
            : new(axis, point => point.Max[i], point => point.Min[i])
            {
                Mean = point => point.Mean[i],
                PeaksOf = i,
                Along = orbit => time => orbit.Reported.Variable(i).At(time / orbit.Period),
            };
    }

    /// <summary>The first variable that varies. An angle that winds shows nothing of its rotations, and comes last.</summary>
    public static Gauge Usual(Model model, IReadOnlyList<Solution> points)
    {
        bool Winds(int i) => model.Definition.Periodicity is not null
            && points.Any(point => point is Orbit { Advance: { } advance }
                && (i < model.Definition.States.Length ? advance[i] != 0 : double.IsNaN(point.Mean[i])));
        var variables = Enumerable.Range(0, model.Variables.Count).OrderBy(Winds);
        return Variable(variables.FirstOrDefault(i => Varies(i, points)), model, points);
    }

    /// <summary>The typical size of a variable. A state that is 0 in truth is rounding errors of it. An aux has none.</summary>
    public static double Size(int i, Model model, IReadOnlyList<Solution> points) =>
        i < model.Definition.States.Length && points.Count > 0 ? points.Max(point => point.Scales[i]) : 0;

    /// <summary>Whether it changes in time on one of these solutions.</summary>
    public bool Swings(IEnumerable<Solution> points) => Lower is not null && points.Any(point =>
        point is Orbit && Upper(point) - Lower(point) > Math.Max(Steady * Math.Abs(Upper(point)), Axis.Noise));

    // A saved run may lack the code of its plugins.
    private static bool IsPlainInParameters(Expr formula) =>
        !formula.Holds(~Uses.Parameter) && !Graph.PostOrder([formula]).Exists(node => node.Op == Op.Call);

    private static bool Varies(int i, IReadOnlyList<Solution> points) =>
        Extent.Of(points.SelectMany(point => new[] { point.Min[i], point.Max[i] })) is { } extent
        && extent.Length > Math.Max(Steady * Size(i, points[0].Model, points), Changed * Math.Abs(extent.High));

    private static (double Min, double Max, double Mean) Summarise(Solution point, Func<Solution, Func<double, double>> course)
    {
        var at = course(point);
        if (point is not Orbit orbit)
        {
            double value = at(0);
            return (value, value, value);
        }
        var wave = new Course(phase => at(phase * orbit.Period));
        double[] probes = orbit.Grid.Probes(), values = Array.ConvertAll(probes, wave.At);
        if (!Array.TrueForAll(values, double.IsFinite))
            return (double.NaN, double.NaN, double.NaN);

        // A loop spends all but an instant at its saddle.
        double mean = orbit.Saddles is [var saddle]
            ? course(saddle)(0)
            : orbit.Grid.Mean(Array.ConvertAll(orbit.Grid.Points, wave.At));
        return (PeriodicSearch.Extreme(wave, probes, values, -1), PeriodicSearch.Extreme(wave, probes, values, 1), mean);
    }

    private sealed class Course(Func<double, double> value) : Waveform
    {
        public override double At(double s) => value(s);
    }
}
