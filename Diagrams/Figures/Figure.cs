namespace ContinuationKit;

/// <summary>A figure, ready for a journal. Immutable.</summary>
public sealed class Figure
{
    internal Figure(FigureOptions? options) => Options = (options ?? new()).Checked();

    /// <summary>How it looks.</summary>
    public FigureOptions Options { get; }

    /// <summary>Several figures in one, lettered (a), (b), … by rows.</summary>
    public static Figure Panels(params IEnumerable<Figure> figures) => throw new NotImplementedException();

    /// <summary>Whether a path ends in .svg, .pdf or .png.</summary>
    public static bool IsFigurePath(string path) => Path.GetExtension(path).ToUpperInvariant() is ".SVG" or ".PDF" or ".PNG";

    /// <summary>The same figure with other options.</summary>
    public Figure With(FigureOptions options) => new(options);

    /// <summary>Writes the figure as SVG, PDF or PNG, by the path's extension.</summary>
    public void Save(string path) => throw new NotImplementedException();
}
