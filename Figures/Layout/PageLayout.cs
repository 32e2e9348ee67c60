using OxyPlot;

namespace ContinuationKit;

/// <summary>The panels of a figure on a grid, with their frames in line.</summary>
internal sealed class PageLayout
{
    private const double ColumnGap = 6, RowGap = 3;

    private readonly List<PanelPlan> plans = [];
    private readonly int columns;
    private readonly OxySize cell;
    private readonly bool grows;

    public PageLayout(IReadOnlyList<PanelContent> panels, int columns, FigureOptions options)
    {
        int rows = (panels.Count + columns - 1) / columns;
        var size = options.Size ?? options.Medium.SizeOf(rows, columns);
        Magnification = options.FontSize / Typography.Size;
        double unit = Typography.PointsPerMillimetre / Magnification;
        Title = Notation.Parse(panels.Count > 1 ? options.Title ?? "" : "");
        (this.columns, grows, Options) = (columns, options.Size is null, options);
        double width = size.Width * unit;
        panels = [.. SharedKey.Of(panels).Select(panel => panel.Styled())];
        Key = SharedKey.Across(panels, width);
        double height = size.Height * unit - (grows ? 0 : TitleRoom);
        cell = new((width + ColumnGap) / columns - ColumnGap, (height + RowGap) / rows - RowGap);
        foreach (var panel in panels)
        {
            string letter = panels.Count == 1 ? "" : $"({(char)('a' + plans.Count)})";
            plans.Add(new(panel, cell, letter, [.. Key?.Entries ?? [], .. plans.SelectMany(plan => plan.Entries)]));
        }

        // A legend that moves above its frame shrinks the frames of its row, which may drive out another.
        var layouts = Arrange();
        while (layouts.FindAll(layout => layout.Legend is null && layout.Plan.Entries.Count > 0) is [_, ..] crowded)
        {
            crowded.ForEach(layout => layout.Plan.LegendSide = LegendSide.Above);
            layouts = Arrange();
        }
        Panels = layouts;
        Size = grows ? size with { Height = Math.Round(layouts[^1].Cell.Bottom / unit, 1) } : size;
        Bounds = new(0, 0, Size.Width * unit, Size.Height * unit);
    }

    /// <summary>The panels. Their scenes hold all that a style decides.</summary>
    public IReadOnlyList<PanelLayout> Panels { get; }

    /// <summary>Those of the whole figure, with what its style has set.</summary>
    public FigureOptions Options { get; }

    /// <summary>What the author asked for and did not get.</summary>
    public IEnumerable<string> Warnings => Panels.SelectMany(panel => panel.Warnings).Concat(
        from form in plans.Select(plan => plan.Panel.Scene.Legend)
        where Key is not null && (form.Side is not (null or LegendSide.Above) || form.Columns is not null)
        select $"{form.Origin}charts in one figure share a key, which stays above them in its own columns.");

    /// <summary>What stands above all the panels. A single panel has its own title.</summary>
    public Lettering Title { get; }

    /// <summary>The one legend of several charts, which stands under the title.</summary>
    public Legend? Key { get; }

    public OxyRect KeyBox => new OxyRect(0, TitleRoom - KeyRoom + Typography.Border, Bounds.Width, Key?.Height ?? 0)
        .Inflate(Math.Min(((Key?.Width ?? 0) - Bounds.Width) / 2, -Typography.Border), 0);

    /// <summary>The printed size.</summary>
    public FigureSize Size { get; }

    /// <summary>The page, in the units of the layout.</summary>
    public OxyRect Bounds { get; }

    /// <summary>The printed points in a unit of the layout.</summary>
    public double Magnification { get; }

    /// <summary>The pixels of an image in a unit of the layout.</summary>
    public double Resolution => Magnification * Options.Dpi / 72;

    private double TitleRoom => (Title.IsEmpty ? 0 : Typography.TitleHeight + Title.Excess(Typography.TitleSize)) + KeyRoom;

    private double KeyRoom => Key?.Height + Typography.Border + RowGap ?? 0;

    private List<PanelLayout> Arrange()
    {
        var margins = plans.ConvertAll(plan => plan.Margins);
        var layouts = new List<PanelLayout>();
        for (int i = 0; i < plans.Count; i++)
        {
            var row = Enumerable.Range(0, plans.Count).Where(j => j / columns == i / columns).ToList();
            var column = Enumerable.Range(0, plans.Count).Where(j => j % columns == i % columns).ToList();
            double start = i < columns ? TitleRoom : layouts[i - columns].Cell.Bottom + RowGap;
            var box = new OxyRect(i % columns * (cell.Width + ColumnGap), start,
                cell.Width, cell.Height + (grows ? row.Max(j => plans[j].LegendHeight) : 0));
            double left = column.Max(j => margins[j].Left);
            double right = Math.Max(
                column.Max(j => margins[j].Right), Typography.Border + plans[i].BarDepth + plans[i].LegendWidth);
            var (top, bottom) = (row.Max(j => margins[j].Top), row.Max(j => margins[j].Bottom));
            var room = new OxyThickness(left, top, right, bottom);
            if (!PanelLayout.HasRoom(box, room))
                throw new InputException(
                    "the figure is too small for its text. Give a larger size or a smaller font, or turn the legend off.");
            layouts.Add(new(plans[i], box, box.Deflate(room)));
        }
        return layouts;
    }
}
