using OxyPlot;

namespace ContinuationKit;

/// <summary>An author's text in the frame. It has a place, or a target, or both.</summary>
internal sealed record Note(IReadOnlyList<Lettering> Lines)
{
    /// <summary>Where it stands. If null, in the nearest free place to its target.</summary>
    public DataPoint? At { get; init; }

    /// <summary>Which part of it lies at its place.</summary>
    public HorizontalAlignment Alignment { get; init; } = HorizontalAlignment.Center;

    /// <summary>Where an arrow from it points.</summary>
    public DataPoint? Target { get; init; }

    public OxyColor Colour { get; init; } = Palette.Black;

    public double Size { get; init; } = Typography.Size;

    /// <summary>What a warning about it begins with.</summary>
    public string Origin { get; init; } = "";
}

/// <summary>A straight line of the author's, over all else.</summary>
internal sealed record Arrow(DataPoint From, DataPoint To, Pen Pen)
{
    public bool HasHead { get; init; } = true;

    public bool HasTailHead { get; init; }

    /// <summary>What a warning about it begins with.</summary>
    public string Origin { get; init; } = "";
}

/// <summary>A shaded range, over the regions and under the lines. Its colour is translucent.</summary>
/// <param name="X">Its extent across. An infinite end lies beyond the frame.</param>
/// <param name="Y">Its extent upwards.</param>
/// <param name="Colour">With its opacity.</param>
internal sealed record Band(Extent X, Extent Y, OxyColor Colour)
{
    /// <summary>What is written in it.</summary>
    public Lettering Text { get; init; } = "";

    /// <summary>What the legend calls it, if anything.</summary>
    public Lettering Name { get; init; } = "";

    public Shade AsShade() =>
        new([[new(X.Low, Y.Low), new(X.High, Y.Low), new(X.High, Y.High), new(X.Low, Y.High)]], Colour, Name);
}

/// <summary>A small frame inside a panel, which shows the same scene between other limits.</summary>
internal sealed record Inset(AxisOptions X, AxisOptions Y)
{
    /// <summary>Where it lies. If null, where it covers least.</summary>
    public Anchor? Place { get; init; }

    /// <summary>Its width and height with its numbers, as shares of the frame. If null, as large as there is room for.</summary>
    public OxySize? Size { get; init; }

    /// <summary>What a warning about it begins with.</summary>
    public string Origin { get; init; } = "";
}

/// <summary>The place of a box in a frame: 0 is against its left or upper side, and 1 against the other.</summary>
internal readonly record struct Anchor(double Across, double Down)
{
    public OxyRect Box(OxyRect room, double width, double height) =>
        new(room.Left + Across * (room.Width - width), room.Top + Down * (room.Height - height), width, height);
}

/// <summary>Where a legend stands, seen from its frame.</summary>
internal enum LegendSide
{
    Inside,
    Above,
    Below,
    Beside,
}

/// <summary>What an author has decided about a legend. The layout chooses whatever is null.</summary>
internal sealed record LegendForm
{
    public LegendSide? Side { get; init; }

    /// <summary>Its place, if it is inside.</summary>
    public Anchor Place { get; init; }

    public int? Columns { get; init; }

    public bool? IsBoxed { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>What a warning about it begins with.</summary>
    public string Origin { get; init; } = "";
}
