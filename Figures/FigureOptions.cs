namespace ContinuationKit;

/// <summary>Settings for one axis. What is left out is chosen from the data.</summary>
public sealed record AxisOptions
{
    /// <summary>The title. What stands between dollar signs is mathematics: <c>delay $tau_1$ (days)</c>.</summary>
    public string? Title { get; init; }

    /// <summary>The lower limit, in the units of the axis.</summary>
    public double? Min { get; init; }

    /// <summary>The upper limit, in the units of the axis.</summary>
    public double? Max { get; init; }

    /// <summary>Whether the scale is logarithmic. Values that are not positive are then left out.</summary>
    public bool Log { get; init; }

    internal AxisOptions Under(AxisOptions whole) =>
        new() { Title = whole.Title ?? Title, Min = whole.Min ?? Min, Max = whole.Max ?? Max, Log = whole.Log || Log };

    internal void Check(string axis)
    {
        Notation.Parse(Title ?? "");
        if (Min is { } low && !double.IsFinite(low) || Max is { } high && !double.IsFinite(high) || Min >= Max)
            throw new InputException(
                $"the limits of the {axis} axis must be finite, and the lower one must be less than the upper.");
        if (Log && (Min <= 0 || Max <= 0))
            throw new InputException($"the {axis} axis is logarithmic, so its limits must be positive.");
    }
}

/// <summary>How a figure looks. The defaults suit one column of a journal.</summary>
public sealed record FigureOptions
{
    /// <summary>
    /// The printed size, with sides of 20 to 2000 mm. If left out, one column wide (two for panels side by side), and as high as
    /// is needed.
    /// </summary>
    public FigureSize? Size { get; init; }

    /// <summary>
    /// The size of tick labels, point labels and the legend, from 3 to 72 points: 8 by default. Titles are an eighth larger, and
    /// lines and markers grow with it.
    /// </summary>
    public double FontSize { get; init; } = 8;

    /// <summary>The font family to prefer. If left out, Arial, Helvetica or the nearest that is installed.</summary>
    public string? Font { get; init; }

    /// <summary>
    /// The resolution of a PNG, and of heat maps in every format, from 30 to 2400 dots per inch: 600 by default.
    /// </summary>
    public int Dpi { get; init; } = 600;

    /// <summary>A line above the frame, or above all the panels. What stands between dollar signs is mathematics.</summary>
    public string? Title { get; init; }

    /// <summary>The horizontal axis.</summary>
    public AxisOptions X { get; init; } = new();

    /// <summary>The vertical axis.</summary>
    public AxisOptions Y { get; init; } = new();

    /// <summary>Whether a legend explains the lines, markers and shades. True by default.</summary>
    public bool Legend { get; init; } = true;

    /// <summary>Whether special points carry their labels, such as H1. True by default.</summary>
    public bool Labels { get; init; } = true;

    internal Medium Medium { get; init; } = Medium.Journal;

    /// <summary>A file or a folder of the user's own fonts, which come before those that are installed.</summary>
    internal string? FontPath { get; init; }

    /// <summary>What a complaint about the font begins with.</summary>
    internal string FontOrigin { get; init; } = "";

    /// <summary>The options of a panel, with what those of the whole figure change.</summary>
    internal FigureOptions Under(FigureOptions whole) => (this with
    {
        X = X.Under(whole.X),
        Y = Y.Under(whole.Y),
        Legend = Legend && whole.Legend,
        Labels = Labels && whole.Labels,
    }).Checked();

    internal FigureOptions Checked()
    {
        if (Size is { } size && !(Math.Min(size.Width, size.Height) >= 20 && Math.Max(size.Width, size.Height) <= 2000))
            throw new InputException(
                $"a figure cannot be {size.Width.Show()} by {size.Height.Show()} mm. Give sides of 20 to 2000 mm.");
        if (FontSize is not (>= 3 and <= 72))
            throw new InputException($"a font size of {FontSize.Show()} cannot be used. Give 3 to 72 points.");
        if (Dpi is < 30 or > 2400)
            throw new InputException($"a resolution of {Dpi} dpi cannot be used. Give 30 to 2400.");
        Notation.Parse(Title ?? "");
        X.Check("horizontal");
        Y.Check("vertical");
        return this;
    }
}
