using System.Globalization;
using OxyPlot;
using static ContinuationKit.TexStyles;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>A figure as code for pgfplots, with its images. It can be put into a paper, or compiled alone.</summary>
internal sealed class TexFigure
{
    // So many points take pdfTeX a quarter of a minute, on every run of the paper.
    public const int MostCost = 20_000;

    private readonly PageLayout page;
    private readonly string stem;
    private readonly List<(string Name, byte[] Png)> images = [];

    /// <param name="page">The figure.</param>
    /// <param name="name">The name of its file, without the extension. Its images are called after it.</param>
    public TexFigure(PageLayout page, string name)
    {
        if (page.Panels.Any(panel => panel.Plan.Panel.Adjust is not null))
            throw new InputException("a change of the OxyPlot model cannot be written as TeX. "
                + "Save the figure without Adjust, and make the change in the file.");
        (this.page, Styles) = (page, new(page.Magnification));
        stem = string.Concat(name.Select(sign => char.IsAsciiLetterOrDigit(sign) || sign is '-' or '_'
            ? $"{sign}"
            : "+" + ((int)sign).ToString("X", CultureInfo.InvariantCulture)));
        Code = Document([.. Body()]);
    }

    public string Code { get; }

    /// <summary>The files that belong beside it.</summary>
    public IReadOnlyList<(string Name, byte[] Png)> Images => images;

    public TexStyles Styles { get; }

    /// <summary>The pixels of an image in a unit of the layout.</summary>
    public double Resolution => page.Resolution;

    /// <summary>Adds an image, and gives the name of its file.</summary>
    public string Attach(byte[] png)
    {
        Styles.Define("""
            % Its images are looked for in the folder of this file.
            \edef\ckfolder{\ifdefined\CurrentFilePath\ifx\CurrentFilePath\empty\else\CurrentFilePath/\fi\fi}
            """);
        images.Add(($"{stem}-image{images.Count + 1}.png", png));
        return images[^1].Name;
    }

    /// <summary>A point of the page, from its lower left corner.</summary>
    public string Place(ScreenPoint at) => $"({Styles.Millimetres(at.X)},{Styles.Millimetres(page.Bounds.Bottom - at.Y)})";

    public string Shift(ScreenVector by) => Keys(
        Math.Abs(by.X) < 0.005 ? "" : $"xshift={Styles.Points(by.X)}",
        Math.Abs(by.Y) < 0.005 ? "" : $"yshift={Styles.Points(-by.Y)}");

    /// <summary>Text at its place on the page, or else at a given one and shifted from there.</summary>
    public string Node(Inscription text, string? at = null, ScreenVector shift = default)
    {
        string keys = Keys("anchor=base" + text.Lead switch { 0 => " west", 1 => " east", _ => "" }, Shift(shift),
            text.Angle == 0 ? "" : $"rotate={Number(-text.Angle)}",
            Styles.Font(text.Size) == Styles.Font(Size) ? "" : Styles.Font(text.Size),
            text.Colour == Palette.Black ? "" : Styles.Paint("text", text.Colour));
        return $"\\node[{keys}] at {at ?? Place(text.At)} {{{TexLettering.Of(text.Text)}}};";
    }

    private IEnumerable<string> Body()
    {
        yield return $"\\path (0,0) rectangle {Place(page.Bounds.TopRight)};";
        if (!page.Title.IsEmpty)
            yield return Node(Captions.Title(page));
        foreach (string line in page.Key is { } key ? TexLegend.Drawn(key, page.KeyBox, this) : [])
            yield return line;

        // The largest plots go into images, until TeX can hold the rest.
        var panels = page.Panels.SelectMany(panel => panel.Insets.Select(inset => inset.Panel).Prepend(panel))
            .Select(panel => (Layout: panel, Plots: TexPlots.Of(panel))).ToList();
        int cost = 0;
        var heavy = panels.SelectMany(panel => panel.Plots).OrderBy(plot => plot.Cost)
            .SkipWhile(plot => (cost += plot.Cost) <= MostCost).ToHashSet();
        foreach (var (layout, plots) in panels)
            foreach (string line in new TexPanel(layout, this).Lines(plots, plots.FindAll(heavy.Contains)).Prepend(""))
                yield return line;
    }

    private string Document(string[] lines)
    {
        string body = string.Join('\n', lines);
        if (body.Contains(@"\ckchar", StringComparison.Ordinal))
            Styles.Define(TexLettering.CharacterMacro);
        string packages = Keys(TexLettering.Packages(body).Prepend("pgfplots"));
        string thin = $"line width={Styles.Points(FrameWidth)}";
        return $$$"""
            % A figure of {{{Number(page.Size.Width)}}} by {{{Number(page.Size.Height)}}} mm, from ContinuationKit.
            % A paper takes it in by \input, and needs the two lines that are marked. It also compiles alone.
            \expandafter\ifx\csname @nodocument\endcsname\relax\else
              \documentclass{article}
              \usepackage{{{{packages}}}} % for the paper's preamble
              \pgfplotsset{compat=1.16} % for the paper's preamble, unless it names a version
              \ifdefined\pdfpagewidth\else \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
              \def\ckend{\egroup \pdfpagewidth\wd0 \pdfpageheight\ht0 \hoffset-1in \voffset-1in \shipout\box0 \end{document}}
              \begin{document}\setbox0\hbox\bgroup
            \fi
            \begin{tikzpicture}[{{{Styles.Font(Size)}}}, inner sep=0pt, line join=round]
            {{{string.Join('\n', Styles.Definitions)}}}
            \pgfplotsset{
              compat=1.16,
              ck ticks/.style={
                tick align=outside, major tick length={{{Styles.Points(MajorTick)}}},
                minor tick length={{{Styles.Points(MinorTick)}}},
                tick style={black, {{{thin}}}}, axis line style={{{{thin}}}, line join=miter},
                scaled ticks=false, label style={{{{Styles.Font(TitleSize)}}}, inner sep={{{Styles.Points(1.5)}}}},
                tick label style={inner sep={{{Styles.Points(TickRoom - MajorTick)}}},
                  /pgf/number format/fixed, /pgf/number format/fixed zerofill, /pgf/number format/1000 sep={}},
              },
              ck axis/.style={
                ck ticks, scale only axis, axis on top, clip mode=individual, tick pos=left,
                every axis title/.style={at={(0.5,1)}, anchor=base},
                legend style={
                  cells={anchor=mid west}, /tikz/every even column/.append style={column sep={{{Styles.Points(5)}}}},
                  inner xsep={{{Styles.Points(2)}}}, inner ysep={{{Styles.Points(1)}}}, line width={{{Styles.Points(Hairline)}}},
                  nodes={inner xsep={{{Styles.Points(3)}}}, inner ysep=0pt, minimum height={{{Styles.Points(LineHeight)}}}},
                },
              },
            }
            {{{body}}}
            \end{tikzpicture}%
            \csname ckend\endcsname

            """.ReplaceLineEndings("\n");
    }
}
