using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using SkiaSharp;

namespace ContinuationKit.Tests;

public class StyleFileTests : ScratchFixture
{
    private const string Whole = """
        # every keyword
        use slides
        font size=12
        size 200x150: dpi=100
        line unstable orbits, branch 1: colour=#c00, width=1.5, dashes=(4, 2), name="<name>!"   # a comment
        Points H1: color = light-gray  edge=navy  shape=triangle-down  size=6  text="$\tau_{<n>}$ #1", side=top
        region all: colour=white
        ramp white, #123, navy
        legend below: columns=2, box=yes
        note “a: b=c”: at=(-0.5, 90%), to=F1, align=left, size=10
        arrow from=H1 to=(0.5, 0.5) heads=2 dashes=dotted
        range 'both': x=F1:H1, opacity=30%, name=bistable
        inset top-left: x=−0.1:0.1, width=30%
        """;

    private static readonly Figure Bautin = ClosedForms.Bautin().Plot("x");

    [Test]
    public void A_file_and_the_same_calls_in_C_sharp_give_the_same_figure()
    {
        var calls = FigureStyle.Slides.WithFont(size: 12).WithSize(new(200, 150), dpi: 100)
            .WithLines("unstable orbits, branch 1", colour: "#cc0000", width: 1.5, dashes: "4, 2", name: "<name>!")
            .WithPoints("H1", "light-grey", "navy", "triangle-down", size: 6, text: @"$\tau_{<n>}$ #1", side: "top")
            .WithRegions("all", "white").WithRamp("white, #112233, navy").WithLegend("below", columns: 2, box: true)
            .WithNote("a: b=c", at: "-0.5, 90%", to: "F1", align: "left", size: 10)
            .WithArrow("H1", (0.5, 0.5), heads: 2, dashes: "dotted")
            .WithRange(x: "F1:H1", text: "both", name: "bistable", opacity: 0.3)
            .WithInset(x: (-0.1, 0.1), place: "top-left", width: 0.3);
        File.WriteAllText(folder["a.style"], Whole.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.That(Bautin.WithStyle(FigureStyle.Load(folder["a.style"])).ToSvg(),
            Is.EqualTo(Bautin.WithStyle(calls).ToSvg()).And.Contain("width=\"200mm\"").And.Contain("a: b=c"));
    }

    [TestCase("lien all: colour=red", 1, "Did you mean 'line'?")]
    [TestCase("line all: colur=red", 11, "Did you mean 'colour'?")]
    [TestCase("line all: colour=rde", 1, "Did you mean 'red'?")]
    [TestCase("line all: colour=#12345", 1, "six hexadecimal digits")]
    [TestCase("line all: colour=", 11, "has no value")]
    [TestCase("line all: colour=red, colour=blue", 23, "given twice")]
    [TestCase("line all: width=1,5", 19, "a point in decimals")]
    [TestCase("line all: width=thick", 11, "not a finite number")]
    [TestCase("line all: width=0", 1, "Give 0.05 to 20")]
    [TestCase("line all: dashes=(1, 2, 3)", 1, "pairs")]
    [TestCase("line all: show=perhaps", 11, "yes or no")]
    [TestCase("line orbts: width=1", 1, "Did you mean 'orbit'?")]
    [TestCase("line stable unstable: width=1", 1, "commas between")]
    [TestCase("line branch: width=1", 1, "number of the branch")]
    [TestCase("line: width=1", 1, "say which lines")]
    [TestCase("line orbits", 1, "say what is to change")]
    [TestCase("point X1: label=no", 1, "a label such as H1")]
    [TestCase("point H1: text='<z>'", 1, "unknown field")]
    [TestCase("note \"open: at=(1, 2)", 6, "not closed")]
    [TestCase("note 'a': at=(1, 2", 11, "not closed")]
    [TestCase("note 'a': at=(1, 200%)", 11, "Give 0 to 100")]
    [TestCase("note 'a'", 1, "needs a place")]
    [TestCase(@"note '$\nonsense$': to=H1", 1, @"\nonsense")]
    [TestCase("range x=2:1", 7, "less than")]
    [TestCase("inset x=1", 7, "no range")]
    [TestCase("legend nowhere", 1, "top-left")]
    [TestCase("ramp red", 1, "2 to 32")]
    [TestCase("font size=100", 1, "3 to 72")]
    [TestCase("font path=absent.ttf", 1, "no such font")]
    [TestCase("size 5x5", 1, "20 to 2000")]
    [TestCase("use gery", 1, "Did you mean 'grey'?")]
    public void A_mistake_is_refused_at_its_line_and_column(string line, int column, string cause) =>
        Assert.That(() => FigureStyle.Parse($"# first\n\n{line}"),
            Throws.TypeOf<InputException>().With.Message.StartWith($"style:3:{column}: ").And.Message.Contain(cause));

    [Test]
    public void A_damaged_file_gives_a_valid_figure_or_an_error_at_a_line() =>
        Gen.Select(Gen.Int[0, Whole.Length - 4], Gen.Int[0, 3], Gen.String[Gen.Char["\"'#=:,()%$\\<>& \n-09ex{"], 0, 2])
            .ForAll((at, cut, text) =>
            {
                try
                {
                    var style = FigureStyle.Parse(Whole[..at] + text + Whole[(at + cut)..]);
                    Assert.That(XDocument.Parse(Bautin.WithStyle(style).ToSvg()).Root!.Name.LocalName, Is.EqualTo("svg"));
                }
                catch (InputException fault)
                {
                    Assert.That(fault.Message, Does.Match(@"^style:\d+:|too small for its text"));
                }
            }, draws: 400);

    [Test]
    public void A_style_past_its_limits_is_refused_at_the_line_that_passes_them()
    {
        static string Times(int count, string line) => string.Join('\n', Enumerable.Repeat(line, count));
        Assert.That(() => FigureStyle.Parse(Times(5000, "line all: width=1")), Throws.Exception.Message.StartWith("style:1001:"));
        Assert.That(() => Bautin.WithStyle(FigureStyle.Parse(Times(5, "inset x=0:0.5"))).ToSvg(),
            Throws.Exception.Message.EqualTo("style:5: a panel may have up to 4 insets."));
    }

    [TestCase("line all: width=wide", "")]
    [TestCase("note 'a': at=(1, 1), panel=2", "")]
    [TestCase("inset y=-1:1", "--log-y")]
    public void The_command_refuses_a_style_before_it_computes(string line, string flag)
    {
        var run = Ckit.Run($"diagram hutchinson --vary r=1:2 {flag}".Trim(),
            "--style", folder.Write("a.style", $"use grey\n{line}"), "--out", folder["run.json"], "--out", folder["a.svg"]);
        Assert.That((run.Status, run.Output, File.Exists(folder["run.json"])), Is.EqualTo((2, "", false)));
        Assert.That(run.Errors, Does.Contain("a.style:2:"));
    }

    [Test]
    public void The_command_takes_styles_in_order_lets_flags_win_and_tells_what_it_left_out()
    {
        string style = folder.Write("a.style", "size 100x80\nline equilibria: colour=#ff0000\nnote 'a': to=H9");
        var run = Ckit.Run("diagram hutchinson --vary r=1:2 --no-orbits --size 90x70 --style grey",
            "--style", style, "--out", folder["a.svg"]);
        Assert.That(run.Status, Is.Zero, run.Errors);
        Assert.That(run.Errors, Does.Contain("a.style:3: the panel has no point H9"));
        Assert.That(File.ReadAllText(folder["a.svg"]),
            Does.Contain("width=\"90mm\"").And.Contain("#ff0000").And.Not.Contain("#d55e00"));
    }

    // A subset of an installed font has a name of its own, which is not installed.
    private string OwnFont(string path)
    {
        if (!SKFontManager.Default.FontFamilies.Any(name => name.Length > 0))
            Assert.Ignore("No font is installed.");
        using var typefaces = new Typefaces(null);
        var installed = typefaces.For('0', italic: false);
        byte[] file = FontSubset.File(installed, Enumerable.Range(0, 0x2300).Select(installed.GetGlyph));
        if (file is null)
            Assert.Ignore("The installed font is no TrueType font.");
        Directory.CreateDirectory(Path.GetDirectoryName(folder[path])!);
        File.WriteAllBytes(folder[path], file);
        using var renamed = SKTypeface.FromFile(folder[path]);
        return renamed.FamilyName;
    }

    [TestCase("fonts")]
    [TestCase("fonts/text/own.ttf")]
    [NonParallelizable]
    public void A_font_beside_the_style_file_is_used_and_embedded(string path)
    {
        string family = OwnFont("fonts/text/own.ttf");
        folder.Write("fonts/damaged.ttf", "no font");
        var figure = Bautin.WithStyle(FigureStyle.Load(folder.Write("a.style", $"font path={path}")));
        figure.Save(folder["a.pdf"]);
        Assert.That(File.ReadAllText(folder["a.pdf"], Encoding.Latin1), Does.Contain("+" + family.Replace("+", "")));

        string svg = figure.ToSvg();
        var face = Regex.Match(svg, @"@font-face\{font-family:(\w+);.*?base64,([^)]*)\)");
        Assert.That((string)XDocument.Parse(svg).Root!.Attribute("font-family"),
            Does.StartWith($"'{face.Groups[1]}', '{family}'"));
        using var embedded = SKTypeface.FromData(SKData.CreateCopy(Convert.FromBase64String(face.Groups[2].Value)));
        using var font = new SKFont(embedded);
        Assert.That(font.GetGlyphPath(font.GetGlyph('μ')).IsEmpty, Is.False);
    }

    [Test]
    [NonParallelizable]
    public void A_font_that_cannot_be_had_is_refused_with_its_cause()
    {
        string family = OwnFont("fonts/own.ttf");
        Assert.That(() => new FigureStyle().WithFont("Other", path: folder["fonts"]), Throws.Exception.Message.Contain(family));
        Assert.That(() => new FigureStyle().WithFont(path: folder.Write("a.ttf", "words")),
            Throws.TypeOf<InputException>().With.Message.Contain("no TrueType or OpenType font"));
        Assert.That(() => Bautin.WithStyle(FigureStyle.Parse("\nfont 'No Such Font'")).Rehearse("a.pdf"),
            Throws.TypeOf<InputException>().With.Message.StartWith("style:2: the font 'No Such Font' is not installed"));
    }
}
