using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using SkiaSharp;

namespace ContinuationKit.Tests;

public class TexTests : ScratchFixture
{
    internal static List<(double X, double Y)> Coordinates(string code, string style) =>
    [
        .. from plot in Regex.Matches(code, $@"\\addplot\[{style}\] coordinates \{{([^}}]*)\}}")
           from pair in Regex.Matches(plot.Groups[1].Value, @"\((\S+),(\S+)\)")
           select (Number(pair.Groups[1].Value), Number(pair.Groups[2].Value)),
    ];

    internal static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Code(Figure figure) => new TexFigure(figure.Layout(), "figure").Code;

    [TestCase("delay $tau_1$ (days)", @"delay $\tau_{1}$ (days)")]
    [TestCase(@"$\mathcal R_0=\frac\beta{\gamma+\mu}$", @"$\mathcal{R}_{0} = \frac{\beta}{\gamma+\mu}$")]
    [TestCase(@"$x_{\rm eq}^*\le 1{,}000\,\text{a\%}$", @"$x_{\mathrm{eq}}^{*} \leq 1{,}000\,$a\%")]
    [TestCase(@"${x^2}^3$", "$x^{2}{}^{3}$")]
    [TestCase("50% of a_b & #1", @"50\% of a\_b \& \#1")]
    [TestCase(@"\input{x}^^5c", @"$\backslash$input$\{$x$\}$\^{}\^{}5c")]
    [TestCase("R₀ at 5 °C -- ε²", @"R$_{0}$ at 5 $^{\circ}$C -{}- $\varepsilon^{2}$")]
    [TestCase("é中", @"é\ckchar{4E2D}{中}")]
    public void Text_is_escaped_and_mathematics_is_written_anew(string label, string expected) =>
        Assert.That(TexLettering.Of(Notation.Parse(label)), Is.EqualTo(expected));

    [Test]
    public void No_name_becomes_a_command_or_leaves_its_braces()
    {
        string[] pieces = [@"\", "input", "def", "{", "}", "$", "%", "#", "^^", "_", "a", "1", "\n", "]", "&", "~", "τ"];
        Gen.Int[0, pieces.Length - 1].Array[0, 8].ForAll(picks =>
        {
            string name = string.Concat(picks.Select(k => pieces[k]));
            foreach (string code in new[] { TexLettering.Of(name), TexLettering.Of(Notation.Symbol(name)) })
            {
                Assert.That(Regex.Matches(code, @"\\([A-Za-z]+|.)").Select(command => command.Groups[1].Value).Distinct(),
                    Is.SubsetOf("backslash tau mathrm text { } $ % # ^ _ & ~".Split(' ').Append(" ")), code);
                string bare = Regex.Replace(code, @"\\.", "");
                Assert.That(bare, Does.Not.Match("[%#&~\n]|\\^\\^"), code);
                Assert.That(bare.Count(sign => sign == '$') % 2, Is.Zero, code);
                Assert.That(bare, Does.Match(@"^(?:[^{}]|(?<open>\{)|(?<-open>\}))*(?(open)(?!))$"), code);
            }
        }, draws: 500);
    }

    [Test]
    [SetCulture("de-DE")]
    public void Branches_are_plots_of_their_own_numbers_under_named_styles()
    {
        // The fold is μ = x², stable where x > 0.
        string code = Code(ClosedForms.Fold().Plot("x"));
        var (stable, unstable) = (Coordinates(code, "ck stable equilibria"), Coordinates(code, "ck unstable equilibria"));
        Assert.That(stable.Select(at => at.Y), Is.Not.Empty.And.All.InRange(0, 1));
        Assert.That(unstable.Select(at => at.Y), Is.Not.Empty.And.All.InRange(-1, 0));
        Assert.That(stable.Concat(unstable).Select(at => at.X - at.Y * at.Y), Is.All.EqualTo(0).Within(0.02));
        Assert.That(Coordinates(code, "ck F fold"), Is.EqualTo(new[] { (0.0, 0.0) }));
        Assert.That(code, Does.Contain(@"xlabel={$\mu$}").And.Contain(@"\addlegendentry{stable equilibria}"));
        Assert.That(code, Does.Contain(@"\usepackage{pgfplots}"));
    }

    [Test]
    public void A_region_is_cut_at_the_frame_and_keeps_its_area_there()
    {
        // Left of μ = τ²/2, and inside 0 < μ < 1/8 and 0 < τ < 1/2, the area is ∫ τ²/2 dτ = 1/48.
        var zoom = ClosedForms.Chart()
            .Plot(options: new() { X = new() { Min = 0, Max = 0.125 }, Y = new() { Min = 0, Max = 0.5 } });
        var layout = zoom.Layout().Panels[0];
        var corners = TexPlots.Of(layout)[0].Parts.Single().Select(layout.Read).ToList();
        double area = corners.Zip([.. corners.Skip(1), corners[0]], (a, b) => a.X * b.Y - a.Y * b.X).Sum() / 2;
        Assert.That(Math.Abs(area), Is.EqualTo(1 / 48.0).Within(1).Percent);
        Assert.That(corners.Select(at => at.X), Is.All.InRange(-1e-9, 0.125 + 1e-9));
    }

    [Test]
    public void A_heat_map_lies_beside_its_code_at_the_resolution_of_the_figure()
    {
        var model = Model.Parse("population rho\ndeath(rho) = 2\nbirths(rho) = 2*total(rho, 1)\ninit rho=3");
        var figure = model.Simulate(1).PlotAgeDensity(options: new() { Dpi = 144 });
        figure.Save(folder["a %}.b.tex"]);
        Assert.That(File.ReadAllText(folder["a %}.b.tex"]), Does.Contain(@"{\ckfolder a+20+25+7D+2Eb-image1.png}"));
        using var image = SKBitmap.Decode(folder["a+20+25+7D+2Eb-image1.png"]);
        var frame = figure.Layout().Panels[0].Frame;
        Assert.That(new double[] { image.Width, image.Height },
            Is.EqualTo(new[] { 2 * frame.Width, 2 * frame.Height }).Within(0.5));
    }

    [Test]
    public void A_heat_map_that_has_only_its_grid_is_interpolated()
    {
        var unit = new SceneAxis("") { Span = new(0, 1) };
        var scene = new Scene(unit, unit) { Heat = new double[,] { { 0, 0 }, { 1, 1 } }, ColourBar = unit };
        using var image = SKBitmap.Decode(new TexFigure(new Figure(scene, new() { Dpi = 100 }).Layout(), "").Images[0].Png);
        var (pixel, middle) = (image.GetPixel(image.Width / 2, 5), Palette.Ramp(0.5));
        Assert.That(new int[] { pixel.Red, pixel.Green, pixel.Blue },
            Is.EqualTo(new int[] { middle.R, middle.G, middle.B }).Within(2));
    }

    [TestCase(0.3)]
    [TestCase(1)]
    [TestCase(7)]
    public void A_jump_in_a_heat_map_is_sharp_within_a_tenth_of_a_cell_of_its_grid(double slope)
    {
        const int Cells = 100;
        int calls = 0;
        double Field(double x, double y) => Math.Exp(-y) * (y < slope * x + 0.0123 ? 1 : 0.4);
        double[,] grid = new double[Cells + 1, Cells + 1];
        for (int k = 0; k < grid.Length; k++)
            grid[k / (Cells + 1), k % (Cells + 1)] = Field(k / (Cells + 1) / (double)Cells, k % (Cells + 1) / (double)Cells);
        var heat = new HeatField(grid, (x, y) =>
        {
            calls++;
            return Field(x, y);
        });

        // Points at a tenth of a cell from the line, or more.
        Gen.Select(Gen.Double[0.1, 0.3], Gen.Double[0.1, 0.4], Gen.Bool).ForAll((y, cells, isAbove) =>
        {
            double x = (y - 0.0123) / slope;
            y += (isAbove ? 1 : -1) * cells / Cells * Math.Sqrt(1 + slope * slope);
            Assert.That(heat.At(x, y), Is.EqualTo(Field(x, y)).Within(0.01));
        }, draws: 500);
        Assert.That(calls, Is.LessThanOrEqualTo(3 * Cells * Cells));
    }

    [Test]
    public void A_line_that_is_too_long_for_TeX_goes_into_an_image_and_the_others_stay()
    {
        var tex = new TexFigure(TexCompilationTests.Wound(2 * TexFigure.MostCost)
            .WithCurve([(0, 0), (1, 1)], "short").Layout(), "wound");
        Assert.That(Coordinates(tex.Code, @"[^\]]*"), Is.EqualTo(new[] { (0.0, 0.0), (1.0, 1.0) }));
        using var image = SKBitmap.Decode(tex.Images.Single().Png);
        Assert.That((image.GetPixel(0, 0).Alpha, image.Pixels.Count(pixel => pixel.Alpha == 255) > 1000), Is.EqualTo((0, true)));
    }

    [Test]
    public void A_change_of_the_OxyPlot_model_is_refused_and_not_dropped()
    {
        Assert.That(() => new Figure().Adjust(model => model.Title = "x").Save(folder["figure.tex"]),
            Throws.TypeOf<InputException>().With.Message.Contains("Adjust"));
        Assert.That(Directory.GetFiles(folder.Root), Is.Empty);
    }

    [TestCase("--title")]
    [TestCase("--y-label")]
    public void The_command_refuses_a_label_before_it_computes(string flag)
    {
        var run = Ckit.Run("diagram hutchinson --vary r=1:2", flag, @"$\mathcl{R}$", "--out", folder["run.json"],
            "--out", folder["figure.tex"]);
        Assert.That((run.Status, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Errors, Does.Contain(@"Did you mean '\mathcal'?"));
        Assert.That(Directory.GetFiles(folder.Root), Is.Empty);
    }

    [Test]
    public void The_name_of_a_file_is_no_formula()
    {
        string table = folder.Write("$a_$.csv", "0,0\n1,1\n2,0\n");
        var run = Ckit.Run("kernel", $"table(\"{table}\")", "gamma(2, 1)", "--data", table, "--out", folder["figure.tex"]);
        Assert.That(run.Status, Is.Zero, run.Errors);
        Assert.That(File.ReadAllText(folder["figure.tex"]), Does.Contain(@"{$\$$a\_$\$$}"));
    }
}
