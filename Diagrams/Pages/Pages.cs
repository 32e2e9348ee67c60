namespace ContinuationKit;

/// <summary>
/// Writes a run as a page for a browser, in one file that needs no network. <c>Save("run.html")</c> does so too, for any result.
/// </summary>
public static class Pages
{
    /// <summary>Whether a path ends in .html.</summary>
    public static bool IsPagePath(string path) => Path.GetExtension(path).Equals(".html", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes the page of a diagram or a chart, whole or not at all.</summary>
    /// <param name="diagram">The result, as computed or as loaded.</param>
    /// <param name="path">The file, whose name ends in .html.</param>
    /// <param name="x">The name or formula across when the page opens. If null, the first parameter that varies.</param>
    /// <param name="y">The one upwards. If null, the first state that varies, or a chart's second parameter.</param>
    /// <param name="title">The heading. If null, the model's name.</param>
    /// <exception cref="InputException">A formula does not fit the run, or the file cannot be written.</exception>
    public static void SavePage(this Diagram diagram, string path, string? x = null, string? y = null, string? title = null)
    {
        if (!IsPagePath(path))
            throw new InputException($"{path}: the name of a page must end in .html.");
        OutputFile.RequireNoInput([path], diagram.Model.Files);
        Write(path, SavedPage.Of(diagram, x, y, title));
    }

    /// <summary>The page of any result, given its table and its usual figure.</summary>
    internal static void Save(string path, object result, Model model, Action<TextWriter> table, Func<Figure> plot)
    {
        string Plain(Summary summary, IEnumerable<Portrait>? portraits = null) =>
            SavedPage.Of(model, summary, table, portraits ?? plot().Scenes.Select(scene => new Portrait("", () => scene)));

        // A simulation is taken to hold some swings.
        const double Swings = 20;

        Write(path, result switch
        {
            Diagram diagram => SavedPage.Of(diagram, null, null, null),
            Solution solution => Plain(solution.Summary(), Portraits.Of(solution, null)),
            Trajectory run => Plain(run.Summary(), Portraits.Of(run, null, run.Until / Swings)),
            StabilitySwitches switches => Plain(switches.Summary()),
            Expansion expansion => Plain(expansion.Summary()),
            _ => Plain(((Sweep)result).Summary()),
        });
    }

    private static void Write(string path, string content) =>
        AtomicFile.WriteText(path, text => text.Write(PageFile.Html(content, isLive: false)));
}
