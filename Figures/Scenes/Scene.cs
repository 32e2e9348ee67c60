using OxyPlot;

namespace ContinuationKit;

/// <summary>What one panel shows, in the units of its data, whatever its size and scales.</summary>
internal sealed record Scene(SceneAxis X, SceneAxis Y)
{
    /// <summary>What stands above the frame, unless the options give a title.</summary>
    public Lettering Title { get; init; } = "";

    public IReadOnlyList<Stroke> Strokes { get; init; } = [];

    public IReadOnlyList<Dot> Dots { get; init; } = [];

    /// <summary>Points that are drawn only if a style asks for them.</summary>
    public IReadOnlyList<Dot> SpareDots { get; init; } = [];

    public IReadOnlyList<Shade> Shades { get; init; } = [];

    /// <summary>What the legend says of all the shades, before them.</summary>
    public Lettering Remark { get; init; } = "";

    /// <summary>If it is made of several scenes, the name of each and what stands for it, first in the legend.</summary>
    public IReadOnlyList<(Lettering Name, Pen Pen)> Layers { get; init; } = [];

    /// <summary>What lies behind the lines.</summary>
    public Cloud? Cloud { get; init; }

    /// <summary>Values on an even grid over the spans of both axes, as [x, y], coloured by <see cref="ColourBar"/>.</summary>
    public double[,]? Heat { get; init; }

    /// <summary>The same between the points of that grid, if it is known. It takes time, and only a file needs it.</summary>
    public Lazy<HeatField>? HeatDetail { get; init; }

    /// <summary>What the colours of <see cref="Ramp"/> stand for. It has a span.</summary>
    public SceneAxis? ColourBar { get; init; }

    /// <summary>Whether a unit is as long on both axes, so that a circle is round.</summary>
    public bool HasEqualScales { get; init; }

    /// <summary>The colours of the colour bar at even steps, from its lowest value.</summary>
    public IReadOnlyList<OxyColor> Ramp { get; init; } = Palette.RampStops;

    public IReadOnlyList<Note> Notes { get; init; } = [];

    public IReadOnlyList<Arrow> Arrows { get; init; } = [];

    public IReadOnlyList<Band> Bands { get; init; } = [];

    public IReadOnlyList<Inset> Insets { get; init; } = [];

    public LegendForm Legend { get; init; } = new();

    /// <summary>All that is filled with a colour, from the lowest: the shades, and then the bands.</summary>
    public IEnumerable<Shade> Areas => Shades.Concat(Bands.Select(band => band.AsShade()));
}

/// <summary>What an axis measures.</summary>
internal sealed record SceneAxis(Lettering Title)
{
    /// <summary>The parameter or quantity, as the model spells it.</summary>
    public string? Name { get; init; }

    /// <summary>What its maker needs to measure something else in the same way.</summary>
    public object? Meaning { get; init; }

    /// <summary>The limits, where the study sets them and not the data.</summary>
    public Extent? Span { get; init; }

    /// <summary>Data outside these values do not widen the limits.</summary>
    public Extent Interest { get; init; } = new(-1e300, 1e300);

    /// <summary>The typical size of the quantity, or 0 if it is not known.</summary>
    public double Size { get; init; }

    /// <summary>Differences below this are rounding, which the limits must not magnify.</summary>
    public double Noise => Math.Max(1e-12 * Size, 1e-300);

    /// <summary>What stands at 0, 1, 2, … in place of numbers, on an axis of bars.</summary>
    public IReadOnlyList<Lettering>? Categories { get; init; }

    /// <summary>Whether a grey line marks 0.</summary>
    public bool MarksZero { get; init; }

    public static SceneAxis Of(string name) => new(Notation.Symbol(name)) { Name = name };
}

/// <summary>A polyline, broken at any point that is not finite. Its name, if any, stands in the legend.</summary>
internal sealed record Stroke(IReadOnlyList<DataPoint> Points, Pen Pen, Lettering? Name = null)
{
    /// <summary>Whether the limits widen to show it. They do not for an approximation, which may run wild.</summary>
    public bool SetsLimits { get; init; } = true;

    /// <summary>Whether the user laid it over the figure.</summary>
    public bool IsOverlay { get; init; }

    /// <summary>Whether the legend shows its pen beside its name.</summary>
    public bool IsKeyed { get; init; } = true;

    /// <summary>The pen that the legend shows, if that is not its own.</summary>
    public Pen? KeyPen { get; init; }

    /// <summary>If it is of less account, what the legend says of all such lines.</summary>
    public string? WhyPale { get; init; }

    /// <summary>Whether it is drawn faintly, behind the others.</summary>
    public bool IsPale => WhyPale is not null;

    /// <summary>Whether an arrowhead shows which way it runs.</summary>
    public bool HasArrow { get; init; }

    public Subject Subject { get; init; } = Subject.None;
}

/// <summary>A marked point. Its label stands beside it, and its name in the legend.</summary>
internal sealed record Dot(DataPoint At, Marker Marker, Lettering? Label = null, Lettering? Name = null)
{
    /// <summary>Whether its label names the curve that it lies on, and so stays when special points lose theirs.</summary>
    public bool NamesCurve { get; init; }

    /// <summary>The marker that the legend shows, if that is not its own.</summary>
    public Marker? KeyMarker { get; init; }

    /// <summary>The label that was taken from it, and that a style may give back.</summary>
    public Lettering? SpareLabel { get; init; }

    /// <summary>The side on which the author wants its label, in degrees anticlockwise from the right.</summary>
    public double? LabelSide { get; init; }

    /// <summary>If the author asked for its label, what a warning begins with when that finds no room.</summary>
    public string? LabelOrigin { get; init; }

    public Subject Subject { get; init; } = Subject.None;
}

/// <summary>Many fine points of one colour, which labels may cover.</summary>
internal sealed record Cloud(IReadOnlyList<DataPoint> Points, OxyColor Colour, Lettering Name)
{
    /// <summary>What stands for it in the legend.</summary>
    public Marker Sample => new(0, 0, 0.6, Colour, Colour);
}

/// <summary>A region of polygons that do not overlap. An infinite coordinate lies beyond the frame.</summary>
internal sealed record Shade(IReadOnlyList<DataPoint[]> Polygons, OxyColor Colour, Lettering Name)
{
    /// <summary>What stands in it and in the legend, so that it is known without its colour.</summary>
    public int? Number { get; init; }

    /// <summary>A place in it, to which its number points if it has no room for that.</summary>
    public DataPoint Inside { get; init; }
}
