using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using OxyPlot.Annotations;
using SkiaSharp;

namespace ContinuationKit.Tests;

public class FigureFileTests : ScratchFixture
{
    private const string Awkward = "$$$__^{}\\-<&'\" a1τ\0\n\u001b\ud83d\ude00\uffff";

    private static readonly Figure Sample = ClosedForms.Bautin().Plot("x", new() { Size = new(100, 70), Dpi = 254 });

    private static IEnumerable<XElement> Elements(Figure figure, string name) =>
        XDocument.Parse(figure.ToSvg(), LoadOptions.PreserveWhitespace).Descendants()
            .Where(element => element.Name.LocalName == name);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private byte[] Saved(Figure figure, string extension)
    {
        if (extension != "svg" && !SKFontManager.Default.FontFamilies.Any(name => name.Length > 0))
            Assert.Ignore("No font is installed.");
        string path = folder["figure." + extension];
        figure.Save(path);
        return File.ReadAllBytes(path);
    }

    [TestCase(8)]
    [TestCase(11)]
    public void An_SVG_has_its_size_in_millimetres_and_its_text_in_points(double fontSize)
    {
        var figure = Sample.With(Sample.Options with { FontSize = fontSize });
        var root = Elements(figure, "svg").Single();
        Assert.That(((string)root.Attribute("width"), (string)root.Attribute("height")), Is.EqualTo(("100mm", "70mm")));
        double pointsPerUnit = 100 / 25.4 * 72 / Number(((string)root.Attribute("viewBox")).Split(' ')[2]);
        Assert.That(Elements(figure, "text").Select(text => (double)text.Attribute("font-size") * pointsPerUnit),
            Is.All.InRange(fontSize - 0.01, fontSize * 9 / 8 + 0.01));
    }

    [Test]
    public void An_SVG_holds_its_symbols_labels_and_legend_as_text()
    {
        Assert.That(Elements(Sample, "text").Select(text => text.Value),
            Is.SupersetOf(new[] { "μ", "x", "−0.5", "H1", "F1", "unstable orbits" }));
        Assert.That(Elements(Sample, "tspan").Single(span => span.Value == "μ").Attribute("font-style").Value,
            Is.EqualTo("italic"));
        var bare = Sample.With(new() { Labels = false, Legend = false });
        Assert.That(Elements(bare, "text").Select(text => text.Value), Has.None.EqualTo("H1").And.None.Contain("orbits"));
    }

    [Test]
    public void Markup_in_a_title_stays_text()
    {
        const string Title = "</text><script>alert('x')</script> & \"q\" ]]>";
        var figure = Sample.With(new() { Title = Title, Font = Title });
        Assert.That(Elements(figure, "script"), Is.Empty);
        Assert.That(Elements(figure, "text").Select(text => text.Value), Has.Member(Title));
    }

    [Test]
    public void Any_title_gives_valid_XML_unless_its_formula_is_refused() => Gen.String[Gen.Char[Awkward], 0, 12].ForAll(text =>
    {
        try
        {
            var figure = new Figure(new() { Title = text, Font = text, Y = new() { Title = text } }).WithPoints([(0, 0)], text);
            Assert.That(Elements(figure, "text"), Is.Not.Empty);
        }
        catch (InputException fault) when (text.Count(sign => sign == '$') > 1)
        {
            Assert.That(fault.Message, Does.StartWith("the formula $"));
        }
    }, draws: 100);

    [Test]
    public void Values_of_any_size_give_finite_coordinates()
    {
        double[] values =
            [0, 1, -1, 1e-320, 1e-300, 1e300, double.MaxValue, double.MinValue, double.NaN, double.PositiveInfinity];
        var any = Gen.Int[0, values.Length - 1].Select(i => values[i]);
        Gen.Select(any, any).Array[0, 4].Select(Gen.Bool).ForAll((points, log) =>
        {
            string svg = new Figure(new() { Y = new() { Log = log } }).WithCurve(points, "curve").WithPoints(points).ToSvg();
            Assert.That(svg, Does.Not.Contain("NaN").And.Not.Contain("Infinity"));
        }, draws: 200);
    }

    [Test]
    [SetCulture("de-DE")]
    public void Numbers_do_not_follow_the_culture() =>
        Assert.That(Elements(Sample, "text").Select(text => text.Value), Has.Member("0.5"));

    [TestCase("svg")]
    [TestCase("pdf")]
    [TestCase("png")]
    public void The_same_figure_gives_the_same_bytes_on_any_thread(string extension)
    {
        byte[] first = Saved(Sample, extension);
        Parallel.For(0, 3, i => Sample.Save(folder[$"{i}.{extension}"]));
        Assert.That(Directory.GetFiles(folder.Root).Select(path => File.ReadAllBytes(path).SequenceEqual(first)),
            Has.Exactly(4).True);
    }

    [Test]
    public void A_PDF_is_a_vector_page_of_the_printed_size_with_its_fonts_embedded()
    {
        string pdf = Encoding.Latin1.GetString(Saved(Sample, "pdf"));
        var page = Regex.Match(pdf, @"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]").Groups;
        Assert.That(new[] { Number(page[1].Value), Number(page[2].Value) },
            Is.EqualTo(new[] { 100 / 25.4 * 72, 70 / 25.4 * 72 }).Within(0.06));
        Assert.That(pdf, Does.Not.Contain("/Subtype /Image"));
        Assert.That(Regex.Count(pdf, "/Type /FontDescriptor"), Is.Positive);
        Assert.That(Regex.Count(pdf, "/FontFile|/CharProcs"), Is.EqualTo(Regex.Count(pdf, "/Type /FontDescriptor")));
    }

    [Test]
    public void A_font_subset_keeps_the_outlines_that_are_used_and_no_others()
    {
        Saved(Sample, "pdf");
        using var typefaces = new Typefaces(null);
        var whole = typefaces.For('é', italic: false);
        if (whole?.GetTableTags().Contains(BinaryPrimitives.ReadUInt32BigEndian("glyf"u8)) != true)
            Assert.Ignore("No TrueType font is installed.");
        using var subset = FontSubset.Of(whole, [whole.GetGlyph('é')]);
        Assert.That(subset, Is.Not.Null);

        string Outline(SKTypeface typeface, char character)
        {
            using var font = new SKFont(typeface, 100);
            using var path = font.GetGlyphPath(whole.GetGlyph(character));
            return path.ToSvgPathData();
        }
        Assert.That(Outline(subset, 'é'), Is.Not.Empty.And.EqualTo(Outline(whole, 'é')));
        Assert.That(Outline(subset, 'Q'), Is.Empty);
    }

    [Test]
    public void A_PNG_has_its_resolution_and_its_ink_where_the_layout_puts_it()
    {
        byte[] png = Saved(Sample, "PNG");
        Assert.That(BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)),
            Is.EqualTo(10_000), "pixels per metre");
        using var bitmap = SKBitmap.Decode(png);
        Assert.That((bitmap.Width, bitmap.Height), Is.EqualTo((1000, 700)));

        SKColor At(double mu, double x) => Sample.Layout().Panels[0].Place(new(mu, x)) is var place
            ? bitmap.GetPixel((int)(place.X * 254 / 72), (int)(place.Y * 254 / 72))
            : default;
        Assert.That((At(-0.8, 0), At(0, 1), At(0.8, 0.5)),
            Is.EqualTo((SKColors.Black, new SKColor(0, 114, 178), SKColors.White)));
    }

    [Test]
    public void An_unknown_extension_or_font_is_refused_and_nothing_is_written()
    {
        Assert.That(() => Sample.Save(folder["figure.jpg"]),
            Throws.TypeOf<InputException>().With.Message.Contains(".svg"));
        Assert.That(() => Sample.With(new() { Font = "No Such Font" }).Save(folder["figure.pdf"]),
            Throws.TypeOf<InputException>().Or.TypeOf<ComputationException>());
        Assert.That(Directory.GetFiles(folder.Root), Is.Empty);
    }

    [Test]
    public void An_adjustment_is_saved_and_leaves_the_first_figure_as_it_was()
    {
        var adjusted =
            Sample.Adjust(model => model.Annotations.Add(new TextAnnotation { Text = "chaos", TextPosition = new(0.5, 0.5) }));
        Assert.That((adjusted.ToSvg().Contains(">chaos<"), Sample.ToSvg().Contains(">chaos<")), Is.EqualTo((true, false)));
    }

    [Test]
    public void The_PlotModel_draws_on_a_surface_of_OxyPlot()
    {
        string svg = OxyPlot.SvgExporter.ExportToString(Sample.PlotModel, 600, 400, isDocument: true);
        Assert.That(svg, Does.Contain(">H1<").And.Contain(">stable orbits<").And.Not.Contain("exception"));
    }
}
