using System.Globalization;
using OxyPlot;

namespace ContinuationKit;

/// <summary>The colours, pens and markers of a figure in TikZ. Each has a name, so that it is changed in one place.</summary>
/// <param name="magnification">The printed points in a unit of the layout.</param>
internal sealed class TexStyles(double magnification)
{
    private static readonly (string Name, OxyColor Colour)[] Known = [("grey", Palette.Grey), .. Palette.Hues];

    private readonly List<string> definitions = [];
    private readonly List<(string Name, string Keys)> styles = [];

    /// <summary>The lines that define all that was asked for so far.</summary>
    public IEnumerable<string> Definitions =>
        [.. definitions, @"\tikzset{", .. styles.Select(style => $"  {style.Name}/.style={{{style.Keys}}},"), "}"];

    public static string Number(double value) => (Math.Round(value, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>Keys between commas, without the empty ones.</summary>
    public static string Keys(params IEnumerable<string> keys) => string.Join(", ", keys.Where(key => key.Length > 0));

    public string Points(double length) => Number(length * magnification) + "pt";

    public string Millimetres(double length) => Number(length * magnification / Typography.PointsPerMillimetre) + "mm";

    /// <summary>The paper's font in a size, which is a whole one since many fonts have no others.</summary>
    public string Font(double size)
    {
        double points = Math.Max(Math.Floor(size * magnification + 0.3), 1);
        return $"font=\\fontsize{{{Number(points)}}}{{{Number(1.2 * points)}}}\\selectfont";
    }

    /// <summary>The key that gives a colour to "draw", "fill" or "text", with its opacity.</summary>
    public string Paint(string part, OxyColor colour) => colour.IsInvisible() ? $"{part}=none"
        : $"{part}={Colour(colour)}" + (colour.A == 255 ? "" : $", {part} opacity={Number(colour.A / 255.0)}");

    public string Of(Pen pen, Lettering? name = null) => Named(name, "line", Keys(
        Paint("draw", pen.Width > 0 ? pen.Colour : OxyColors.Undefined), $"line width={Points(pen.Width)}",
        pen.Dashes is null ? "" : "dash pattern=" + string.Join(' ', pen.Dashes.Select(Dash))));

    public string Of(OxyColor shade, Lettering? name) => Named(name, "shade", Paint("fill", shade));

    public string Of(Marker marker, Lettering? name)
    {
        // TikZ's square stands on a side, and its size is half of that.
        bool isSquare = marker.Corners == 4 && marker.Slenderness == 1, isFilled = marker.Fill.IsVisible();
        string shape = marker.Corners switch
        {
            0 => isFilled ? "*" : "o",
            3 or 5 => (marker.Corners == 3 ? "triangle" : "pentagon") + (isFilled ? "*" : ""),
            _ => isSquare ? "square" + (isFilled ? "*" : "") : Polygon(marker.Corners, isFilled),
        };
        double turn = (isSquare ? 45 : 0) - marker.Turn;
        string options = Keys("solid", "line join=miter",
            $"line width={Points(marker.Edge.IsVisible() ? Marks.EdgeWidth : 0)}",
            Paint("draw", marker.Edge.IsVisible() ? marker.Edge : marker.Fill), isFilled ? Paint("fill", marker.Fill) : "",
            turn == 0 ? "" : $"rotate={Number(turn)}", marker.Slenderness == 1 ? "" : $"xscale={Number(1 / marker.Slenderness)}");
        string size = Points(marker.Reach / (isSquare ? Math.Sqrt(2) : 1));
        return Named(name, "mark", $"only marks, mark={shape}, mark size={size},\n    mark options={{{options}}}");
    }

    /// <summary>A style that stands for these keys. What has no name is called after its kind.</summary>
    public string Named(Lettering? name, string kind, string keys)
    {
        const int Longest = 40;
        if (styles.Find(style => style.Keys == keys).Name is { } known)
            return known;
        string words = string.Concat(name?.Parts.OfType<TextRun>().Where(run => run.Mode == TextMode.Prose) ?? []);
        string plain = string.Concat(words.Take(Longest).Select(sign => char.IsAsciiLetterOrDigit(sign) ? sign : ' '));
        string stem = "ck " + string.Join(' ', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(kind));
        string unique = stem;
        for (int k = 2; styles.Exists(style => style.Name == unique); k++)
            unique = $"{stem} {k}";
        styles.Add((unique, keys));
        return unique;
    }

    /// <summary>Puts a definition at the head of the picture, once.</summary>
    public void Define(string code)
    {
        if (!definitions.Contains(code))
            definitions.Add(code);
    }

    private string Dash(double length, int index) => (index % 2 == 0 ? "on " : "off ") + Points(length);

    private string Colour(OxyColor colour)
    {
        string digits = Convert.ToHexString([colour.R, colour.G, colour.B]);
        if (digits is "000000" or "FFFFFF")
            return digits == "000000" ? "black" : "white";
        string name = "ck" + (Array.Find(Known, known => known.Colour == OxyColor.FromAColor(255, colour)).Name ?? digits);
        Define($"\\definecolor{{{name}}}{{HTML}}{{{digits}}}");
        return name;
    }

    private string Polygon(int corners, bool isFilled)
    {
        string name = $"ck{corners}{(isFilled ? "*" : "")}";
        var path = Enumerable.Range(0, corners).Select(k =>
            $"\n  \\pgfpath{(k == 0 ? "move" : "line")}to"
            + $"{{\\pgfqpointpolar{{{(90 + 360 * k / corners) % 360}}}{{\\pgfplotmarksize}}}}");
        Define($"\\pgfdeclareplotmark{{{name}}}{{{string.Concat(path)}\n"
            + $"  \\pgfpathclose\\pgfusepathq{(isFilled ? "fill" : "")}stroke}}");
        return name;
    }
}
