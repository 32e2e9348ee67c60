namespace ContinuationKit;

/// <summary>The flags of figures that a page takes too: the axes that it opens on, and its title.</summary>
/// <param name="arguments">The command line.</param>
/// <param name="isAlone">Whether no figure is asked for, so that a flag which the page cannot use would do nothing.</param>
internal sealed class PageFlags(Arguments arguments, bool isAlone)
{
    public static Flag[] Taken => [Flag.X, Flag.Y, Flag.Title];

    /// <summary>Refuses what no such result can have.</summary>
    public void Check(Prospect prospect)
    {
        if (prospect.Type == typeof(Diagram))
            new Axes(arguments[Flag.X], arguments[Flag.Y]).Check(prospect);
        else
            RequireNone();
    }

    /// <summary>What writes the page of a result to a path.</summary>
    public Action<string> Saver(Result result)
    {
        if (result.Value is Diagram diagram)
            return path => diagram.SavePage(path, arguments[Flag.X]?.Text, arguments[Flag.Y]?.Text, arguments[Flag.Title]?.Text);
        RequireNone();
        return result.Save;
    }

    private void RequireNone()
    {
        if (isAlone && Array.Find(Taken, arguments.Has) is { } idle)
            throw new InputException($"{idle.Name} shapes the page of a diagram or a chart, and this run is neither.");
    }
}
