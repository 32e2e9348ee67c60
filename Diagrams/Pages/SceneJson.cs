using OxyPlot;

namespace ContinuationKit;

/// <summary>Writes a scene for the page's script, which draws any scene and knows no kind of result.</summary>
internal sealed class SceneJson
{
    // An infinite corner of a shade lies so many lengths of its axis beyond the frame.
    private const double Beyond = 100;

    // The colour bar is sampled at so many colours, and a heat map at the levels of a byte.
    private const int Colours = 16;

    private readonly JsonWriter json;
    private readonly AxisScale x, y;
    private readonly Grain grain;

    private SceneJson(JsonWriter json, Scene scene, double share)
    {
        (this.json, (x, y)) = (json, new PanelContent(scene, new()).Scales());
        grain = new(share, x, y);
    }

    /// <summary>Writes it as an object, with its lines held to a share of the axes. See <see cref="Grain"/>.</summary>
    public static void Write(JsonWriter json, Scene scene, double share) =>
        json.Object(() => new SceneJson(json, scene, share).Members(scene));

    private void Members(Scene scene)
    {
        Axis("x", scene.X, x);
        Axis("y", scene.Y, y);
        json.Name("title").Lettering(scene.Title);
        json.Name("remark").Lettering(scene.Remark);
        json.Name("equal").Value(scene.HasEqualScales);

        // The script's library takes its time for each line, however short.
        json.Name("strokes").Objects(scene.Strokes.GroupBy(stroke => (stroke.Pen, stroke.Name?.ToString())), Strokes);
        var dots = scene.Dots.Where(dot => dot.At.IsFinite());
        json.Name("dots").Objects(dots.GroupBy(dot => (dot.Marker, dot.Name?.ToString())), Dots);
        json.Name("shades").Objects(scene.Shades, Shade);
        if (scene.Cloud is { } cloud)
            json.Name("cloud").Object(() =>
            {
                json.Name("name").Lettering(cloud.Name);
                json.Name("colour").Colour(cloud.Colour);
                json.Points([.. cloud.Points.Select(grain.Rounded).Distinct()]);
            });
        if (scene.ColourBar is { Span: { } span } bar)
            json.Name("bar").Object(() => Bar(bar, span, scene.Heat));
    }

    private void Axis(string member, SceneAxis axis, AxisScale scale) => json.Name(member).Object(() =>
    {
        json.Name("title").Lettering(axis.Title);
        json.Name("limits").Value([scale.Low, scale.High]);
        json.Name("noise").Value(axis.Noise);
        json.Name("marksZero").Value(axis.MarksZero);
    });

    private void Strokes(IEnumerable<Stroke> alike)
    {
        var first = alike.First();
        json.Name("name").Lettering(first.IsKeyed ? first.Name : null);
        json.Name("note").Value(first.WhyPale ?? "");
        json.Name("colour").Colour(first.Pen.Colour);
        json.Name("width").Value(first.Pen.Width);
        json.Name("dashes").Value(first.Pen.Dashes ?? []);
        json.Name("arrow").Value(first.HasArrow);
        json.Points([.. alike.SelectMany(stroke => grain.Thinned(stroke.Points).Prepend(DataPoint.Undefined)).Skip(1)]);
    }

    private void Dots(IEnumerable<Dot> alike)
    {
        var (marker, name) = (alike.First().Marker, alike.First().Name);
        json.Name("name").Lettering(name);
        json.Name("corners").Value(marker.Corners);
        json.Name("turn").Value(marker.Turn);
        json.Name("radius").Value(marker.Radius);
        json.Name("fill").Colour(marker.Fill);
        json.Name("edge").Colour(marker.Edge);
        json.Name("labels").Texts(alike.Select(dot => dot.Label?.ToString() ?? ""));
        json.Points([.. alike.Select(dot => dot.Label is null ? grain.Rounded(dot.At) : dot.At)]);
    }

    private void Shade(Shade shade)
    {
        static double Finite(double value, AxisScale axis) =>
            double.IsFinite(value) ? value : axis.Value(value > 0 ? 1 + Beyond : -Beyond);
        DataPoint Corner(DataPoint at) => grain.Rounded(new(Finite(at.X, x), Finite(at.Y, y)));

        json.Name("name").Lettering(shade.Name);
        json.Name("colour").Colour(shade.Colour);
        if (shade.Number is { } number)
        {
            json.Name("number").Value(number);
            json.Name("inside").Value([shade.Inside.X, shade.Inside.Y]);
        }
        json.Name("polygons").Objects(shade.Polygons, polygon => json.Points(Array.ConvertAll(polygon, Corner)));
    }

    private void Bar(SceneAxis bar, Extent span, double[,]? heat)
    {
        json.Name("title").Lettering(bar.Title);
        json.Name("limits").Value([span.Low, span.High]);
        var colours = Enumerable.Range(0, Colours).Select(i => Palette.Ramp(i / (Colours - 1.0)));
        json.Name("colours").List(colours.Select(colour => new double[] { colour.R, colour.G, colour.B }), json.Value);
        if (heat is null)
            return;
        byte Level(double value) => (byte)Math.Round(byte.MaxValue * Math.Clamp((value - span.Low) / span.Length, 0, 1));
        json.Name("rows").Value(heat.GetLength(1));
        json.Name("levels").Value(Convert.ToBase64String([.. heat.Cast<double>().Select(Level)]));
    }
}
