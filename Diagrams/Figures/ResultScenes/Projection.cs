using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// Branches and their points in the plane of two quantities. An orbit is drawn by the extremes of one of them,
/// and a cycle of a map by all its values.
/// </summary>
internal sealed class Projection
{
    private readonly bool swingsAcross;
    private readonly Dictionary<Solution, double[]> ranked = [];

    public Projection(Gauge x, Gauge y, IReadOnlyList<Solution> points)
    {
        swingsAcross = x.Swings(points);
        (X, Y) = (x, y);
        if (swingsAcross && y.Swings(points))
        {
            // The extremes of two quantities are reached at different times, so a pair of them is no point of the orbit.
            X = new(x.Axis with { Title = x.Axis.Title + " (on orbits, its mean)" }, x.Mean);
            swingsAcross = false;
        }
    }

    public Gauge X { get; }

    public Gauge Y { get; }

    /// <summary>Where a solution is drawn: first with its largest value, and an orbit with its least too.</summary>
    public DataPoint[] Places(Solution point) =>
        [.. Sides(point).Select(side => new DataPoint(side.X(point), side.Y(point)))];

    public IEnumerable<Stretch> Stretches(Branch branch)
    {
        var (view, sides) = (new BranchView(branch), Sides(branch.Points[0]));

        // The view lets its second quantity grow like a square root.
        return sides.SelectMany(side => !swingsAcross
            ? view.In(side.X, side.Y, isExtreme: sides.Length > 1)
            : view.In(side.Y, side.X, isExtreme: sides.Length > 1)
                .Select(stretch => stretch with { Points = stretch.Points.ConvertAll(at => new DataPoint(at.Y, at.X)) }));
    }

    /// <summary>The marks of a special point, of which the first has its label.</summary>
    public IEnumerable<Dot> Dots(SpecialPoint point) => Places(point.Solution)
        .Select((at, i) => PointMarkers.At(at, point) is var dot && i == 0 ? dot : dot with { Label = null });

    /// <summary>Where the orbits that are born at a point begin, if an axis depends on their period.</summary>
    public DataPoint? Birthplace(Solution point, double period) => X.AtBirth is null && Y.AtBirth is null
        ? null
        : new(X.AtBirth?.Invoke(point, period) ?? X.Upper(point), Y.AtBirth?.Invoke(point, period) ?? Y.Upper(point));

    /// <summary>Refuses a scene with nothing on it.</summary>
    public Scene Checked(Scene scene, IReadOnlyList<Solution> points)
    {
        if (scene.Strokes.Count > 0 || scene.Dots.Any(dot => dot.At.IsFinite()))
            return scene;
        string lacking = new[] { Y, X }.FirstOrDefault(gauge => !points.Any(point => double.IsFinite(gauge.Upper(point))))
            is { } empty ? $"'{empty.Axis.Name}'" : $"both '{X.Axis.Name}' and '{Y.Axis.Name}'";
        throw new InputException($"no branch has a value of {lacking}. Plot another quantity.");
    }

    private (Func<Solution, double> X, Func<Solution, double> Y)[] Sides(Solution typical) =>
        typical.IsSteady ? [(X.Upper, Y.Upper)]
        : swingsAcross ? [(X.Upper, Y.Upper), (X.Lower!, Y.Upper)]
        : typical is Orbit { Model.IsMap: true, Period: > 2, Advance: null } && Y.Along is not null
            ? Vectors.Tabulate((int)typical.Duration, k => (X.Upper, (Func<Solution, double>)(cycle => Ranked((Orbit)cycle)[k])))
        : Y.Lower is not null ? [(X.Upper, Y.Upper), (X.Upper, Y.Lower)]
        : [(X.Upper, Y.Upper)];

    // From the largest down, since the end of a branch may have another phase than the rest.
    private double[] Ranked(Orbit cycle) => ranked.TryGetValue(cycle, out double[]? known)
        ? known
        : ranked[cycle] = [.. cycle.Times.Select(Y.Along!(cycle)).OrderDescending()];
}
