namespace ContinuationKit;

/// <summary>The quantities of --x and --y, which serve every panel along branches.</summary>
internal sealed record Axes(FlagValue? X, FlagValue? Y)
{
    public FlagValue? Given => X ?? Y;

    /// <summary>Refuses a formula that no such result can have.</summary>
    public void Check(Prospect prospect)
    {
        foreach (var value in new[] { X, Y }.OfType<FlagValue>())
            value.Blame(() => prospect.Checked(value.Text));
    }

    /// <summary>The figure of a part that has branches. A quantity that --plot names comes before that of --y.</summary>
    public Figure Draw(object part, string? quantity, FigureOptions options)
    {
        Quantity? x = X?.Text, y = quantity ?? Y?.Text;
        return part switch
        {
            Diagram diagram => quantity is null ? diagram.Plot(x, y, options) : diagram.PlotDiagram(x, y, options),
            Expansion expansion => expansion.Plot(x, y, options),
            StabilitySwitches switches => switches.Branch.Plot(x, y, options),
            _ => ((Branch)part).Plot(x, y, options),
        };
    }
}
