namespace ContinuationKit;

/// <summary>A diagram or a chart as a page shows it: on any pair of axes, with the places of the solutions to choose.</summary>
/// <param name="diagram">The run.</param>
/// <param name="stations">The solutions that can be chosen. The page knows each by its place in this list.</param>
internal sealed class Atlas(Diagram diagram, IReadOnlyList<Station> stations)
{
    // A longer list is no choice. The live page takes any name or formula besides.
    private const int MostVariables = 100;

    public Diagram Diagram => diagram;

    public IReadOnlyList<Station> Stations => stations;

    /// <summary>The quantities on the axes of the usual figure.</summary>
    public (string X, string Y) Usual => (diagram.Ranges[0].Name, diagram.Ranges is [_, var second]
        ? second.Name
        : Gauge.Usual(diagram.Model, Drawn).Axis.Name!);

    /// <summary>What is offered for an axis, the more usual first.</summary>
    public IEnumerable<string> Quantities
    {
        get
        {
            string[] variables = [.. diagram.Model.Variables.Take(MostVariables)];
            bool hasOrbits = Drawn.Any(solution => solution is Orbit { IsLoop: false, IsSteady: false });
            string[] all =
            [
                Usual.X, Usual.Y, .. hasOrbits ? ["period"] : Array.Empty<string>(), "norm",
                .. diagram.Attractors.Count > 0 && diagram.Ranges.Count == 1 ? ["lyapunov"] : Array.Empty<string>(),
                .. diagram.Ranges.Count > 1 ? Drawn.SelectMany(point => point.Coefficients.Names).Intersect(["omega", "l1"]) : [],
                .. variables,
                .. hasOrbits ? variables.SelectMany(name => new[] { $"amplitude({name})", $"mean({name})" }) : [],
            ];
            return all.Distinct();
        }
    }

    private Solution[] Drawn => field ??=
        [.. diagram.Branches.Where(branch => branch.Ranges.Count == diagram.Ranges.Count).SelectMany(branch => branch.Points)];

    /// <summary>The figure on two axes, or on the usual one for null, and where each station lies in it.</summary>
    /// <exception cref="InputException">A quantity is unknown, or no branch has a value of it.</exception>
    public string View(string? x, string? y, double grain)
    {
        var usual = Usual;
        var (across, up) = (new Quantity(x ?? usual.X), new Quantity(y ?? usual.Y));
        var scene = diagram.Plot(across.Text == usual.X ? null : across, up.Text == usual.Y ? null : up).Scenes[0];
        var places = up.IsExponent(diagram.Model) ? [] : Places(across, up);
        var (xScale, yScale) = new PanelContent(scene, new()).Scales();
        var rounding = new Grain(grain, xScale, yScale);
        return PageJson.Object(json =>
        {
            json.Name("x").Value(across.Text);
            json.Name("y").Value(up.Text);
            SceneJson.Write(json.Name("scene"), scene, grain);
            json.Name("places").Object(() =>
            {
                json.Name("station").Value([.. places.Select(place => (double)place.Station)]);
                json.Points([.. places.Select(place => rounding.Rounded(place.At))]);
            });
        });
    }

    /// <summary>The same, or null and the reason if this run cannot be drawn so.</summary>
    public string? TryView(string? x, string? y, double grain, out string? obstacle)
    {
        try
        {
            obstacle = null;
            return View(x, y, grain);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            obstacle = fault.Message;
            return null;
        }
    }

    /// <summary>All that does not depend on the axes.</summary>
    public void Write(JsonWriter json)
    {
        var model = diagram.Model;
        json.Words(diagram.Summary());
        json.Name("varied").Texts(diagram.Ranges.Select(range => range.Name));
        json.Name("states").Texts(model.Variables.Take(Math.Min(model.Definition.States.Length, MostVariables)));
        json.Name("quantities").Texts(Quantities);
        json.Name("stations").Value(stations.Count);
        var first = stations.Index().Where(each => each.Item.Special is not null).DistinctBy(each => each.Item.Special!.Label)
            .ToDictionary(each => each.Item.Special!.Label, each => each.Index);
        json.Name("points").Objects(diagram.SpecialPoints, point =>
        {
            var listed = ListedPoint.Of(point);
            json.Name("label").Value(point.Label);
            json.Name("kind").Value(PointMarkers.NameOf(point));
            json.Name("values").Texts(diagram.Ranges.Select(range => listed.Shown(range.Name).Show()));
            json.Name("facts").Value(SummaryTables.Details(listed));
            json.Name("station").Value(first.GetValueOrDefault(point.Label, -1));
        });
    }

    private List<(int Station, OxyPlot.DataPoint At)> Places(Quantity x, Quantity y)
    {
        var plane = new Projection(x.For(diagram.Model, Drawn), y.For(diagram.Model, Drawn), Drawn);
        return
        [
            .. stations.Index().SelectMany(each => plane.Places(each.Item.Solution).Distinct()
                .Where(at => at.IsFinite()).Select(at => (each.Index, at))),
        ];
    }
}
