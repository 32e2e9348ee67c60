using OxyPlot;

namespace ContinuationKit;

/// <summary>An orbit or a trajectory: against time, or in a phase plane.</summary>
/// <param name="model">Its model.</param>
/// <param name="mesh">Rising times, from the first to the last, that are densest where it is hardest.</param>
/// <param name="at">Its variables at a time.</param>
internal sealed class TimeScene(Model model, IReadOnlyList<double> mesh, Func<double, NamedValues> at)
{
    private static readonly SceneAxis Time = SceneAxis.Of("t");

    // A loop is drawn for as long as it is further from its saddle than this part of its size: less than a line's width.
    private const double AtSaddle = 2e-3;

    // Up to so many steps of a map get a marker each. More are a cloud of fine points.
    private const int MostMarked = 200;

    // Unasked, so many states are drawn, of those whose sizes lie within this factor of the first one's.
    private const int MostStates = 4;
    private const double LikeSize = 50;

    // A line with more turns than the first number gets a thin pen, and with more than the second a very thin one.
    private const int FewTurns = 24, ManyTurns = 100;

    private static readonly Marker SaddleMarker = new(0, 0, 1.9, Palette.White, Palette.Black);

    private Orbit? Orbit { get; init; }

    private IReadOnlyList<Equilibrium> Saddles => Orbit?.Saddles ?? [];

    public static TimeScene Of(Orbit orbit) => orbit.IsLoop
        ? OfLoop(orbit)
        : new(orbit.Model,
            [.. orbit.Times.Where(time => time > 0 && time < orbit.Period).Order().Prepend(0).Append(orbit.Period)],
            orbit.At)
        { Orbit = orbit };

    public static TimeScene Of(Trajectory trajectory, double from = 0) => from == 0 || from > 0 && from < trajectory.Until
        ? new(trajectory.Model, [from, .. trajectory.Times.Where(time => time > from)], trajectory.At)
        : throw new InputException(
            $"a figure cannot start at t = {from.Show()}: the simulation runs from 0 to {trajectory.Until.Show()}.");

    private Extent Span => new(mesh[0], mesh[^1]);

    /// <summary>Variables against time.</summary>
    /// <param name="variables">Names or formulas between commas. If null, the first states.</param>
    public Scene Series(string? variables)
    {
        var names = variables is null
            ? model.Variables.Take(Math.Min(model.Definition.States.Length, MostStates))
            : Quantity.List(variables).Select(quantity => quantity.Text);
        QuantityFormula[] shown = [.. names.Select(Read).DistinctBy(formula => formula.Axis.Name)];
        var (times, values) = Sample(shown);

        // Unasked, a variable is not drawn beside one that dwarfs it or that it dwarfs.
        double Size(int k) => Extent.Of(values[k].Select(Math.Abs))?.High ?? 0;
        bool IsDrawn(int k) =>
            variables is not null || k == 0 || Size(0) == 0 || Size(k) / Size(0) is > 1 / LikeSize and < LikeSize;
        int[] drawn = [.. Enumerable.Range(0, shown.Length).Where(IsDrawn)];
        var symbols = drawn.Select(k => shown[k].Axis.Title).ToList();
        var title = drawn.Length > Palette.Count ? "" : Lettering.List(symbols);
        Stroke StrokeOf(int k, int rank) => new([.. times.Zip(values[k], (t, value) => new DataPoint(t, value))],
            drawn.Length > Palette.Count
                ? new(Palette.Ramp(0.9 * rank / drawn.Length), 0.6)
                : PenFor(values[k], Palette.Nth(rank)),
            drawn.Length > 1 ? symbols[rank] : null);
        var scene = new Scene(Time with { Span = Span }, new(title)) { Strokes = [.. drawn.Select(StrokeOf)] };
        return model.IsMap ? InSteps(scene, areJoined: times.Length <= MostMarked || drawn.Length > 1) : scene;
    }

    /// <summary>One variable against another, with an arrow that shows the direction of time.</summary>
    public Scene Phase(string x, string y)
    {
        QuantityFormula[] shown = [Read(x), Read(y)];
        var (_, values) = Sample(shown);
        var (across, up) = (shown[0].Along(Orbit), shown[1].Along(Orbit));
        DataPoint Place(NamedValues state) => new(across(state, 0), up(state, 0));
        DataPoint[] saddles = [.. Saddles.Select(saddle => Place(saddle.State))], ends = [.. saddles.Take(1)];

        // A loop that winds ends on a copy of its saddle.
        if (Orbit is { IsLoop: true, Advance: { } advance } && Saddles[0].State is var first)
            ends = [Place(new(first.Names, Vectors.Tabulate(first.Count, i =>
                first[i] + (i < model.Definition.States.Length ? advance[i] : 0))))];
        var course = values[0].Zip(values[1], (first, second) => new DataPoint(first, second));
        DataPoint[] path = [.. saddles.Take(1), .. course, .. ends];
        if (model.IsMap)
            return InSteps(new(shown[0].Axis, shown[1].Axis) { Strokes = [new(path, Palette.Nth(0))] }, areJoined: false);
        return new(shown[0].Axis, shown[1].Axis)
        {
            Strokes = [new(path, PenFor(values[0], Palette.Nth(0))) { HasArrow = true }],
            Dots = [.. saddles.Union(ends).Select(saddle => new Dot(saddle, SaddleMarker, Name: "saddle"))],
        };
    }

    // A map has values only at its steps. A thin line between them shows their order.
    private static Scene InSteps(Scene scene, bool areJoined)
    {
        const double Thin = 0.4, Radius = 1.1;
        var (first, isMarked) = (scene.Strokes[0], scene.Strokes[0].Points.Count <= MostMarked);
        var dots = scene.Strokes.SelectMany(
            stroke => stroke.Points.Select(at => new Dot(at, new(0, 0, Radius, stroke.Pen.Colour, stroke.Pen.Colour))));
        return scene with
        {
            Strokes = areJoined ? [.. scene.Strokes.Select(stroke => stroke with { Pen = new(stroke.Pen.Colour, Thin) })] : [],
            Dots = isMarked ? [.. dots] : [],
            Cloud = isMarked || areJoined ? null : new(first.Points, first.Pen.Colour, "steps"),
        };
    }

    // From where it leaves its first saddle to where it is back, with the time 0 where it is furthest away.
    private static TimeScene OfLoop(Orbit loop)
    {
        var near = new Proximity(loop, loop.Saddles[0]);
        var (times, count) = (loop.Times, near.Distances.Length);
        int rest = Array.IndexOf(near.Distances, near.Closest), peak = Array.IndexOf(near.Distances, near.Size);
        double Since(int j) => times[j] - times[rest] + (j < rest ? loop.Period : 0);
        int[] order = [.. Enumerable.Range(rest, count).Select(j => j % count)];
        bool IsAway(int j) => !(near.Distances[j] < AtSaddle * near.Size + 2 * near.Closest);
        int[] shown = order[Array.FindIndex(order, IsAway)..(Array.FindLastIndex(order, IsAway) + 1)];
        return new(loop.Model, [.. shown.Select(j => Since(j) - Since(peak))], time => loop.At(time + times[peak]))
        {
            Orbit = loop,
        };
    }

    // A line that swings many times must be thin, or it fills the frame, and dashes on it cannot be read.
    private static Pen PenFor(double[] values, Pen pen)
    {
        int turns = Enumerable.Range(1, Math.Max(values.Length - 2, 0))
            .Count(i => (values[i] - values[i - 1]) * (values[i + 1] - values[i]) < 0);
        return turns <= FewTurns ? pen : new(pen.Colour, turns <= ManyTurns ? 0.6 : 0.35);
    }

    private QuantityFormula Read(string text) => QuantityFormula.Read(text.Trim(), model, Orbit is null ? [] : [Orbit]);

    private (double[] Times, double[][] Values) Sample(QuantityFormula[] formulas)
    {
        var variables = Array.ConvertAll(formulas, formula => formula.Along(Orbit));
        int parts = model.IsMap ? 1 : Math.Max(8, 1200 / mesh.Count);
        double[] times =
        [
            .. mesh.Zip(mesh.Skip(1))
                .SelectMany(step => Enumerable.Range(0, parts).Select(j => step.First + (step.Second - step.First) * j / parts)),
            mesh[^1],
        ];
        double[][] values = Array.ConvertAll(variables, _ => new double[times.Length]);
        for (int i = 0; i < times.Length; i++)
        {
            var all = at(times[i]);
            for (int k = 0; k < variables.Length; k++)
                values[k][i] = variables[k](all, times[i]);
        }
        return (times, values);
    }
}
