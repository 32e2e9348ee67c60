using System.Text.RegularExpressions;
using CsCheck;

namespace ContinuationKit.Tests;

/// <summary>These need LaTeX, which .ci/tex names in a parameter of the run. Without it there are none.</summary>
[Category("Tex")]
[NonParallelizable]
public class TexCompilationTests : ScratchFixture
{
    private const double PointsPerMillimetre = 72.27 / 25.4;

    private static IEnumerable<string> Engines => TestContext.Parameters["Latex"] is { } engine ? [engine] : [];

    /// <summary>A Lissajous figure, of whose points none can be left out.</summary>
    internal static Figure Wound(int points) =>
        new Figure().WithCurve(Enumerable.Range(0, points).Select(k => (Math.Cos(0.3 * k), Math.Sin(0.1 * Math.E * k))));

    private static Dictionary<string, Figure> EveryKind()
    {
        var hutchinson = Catalog.BuiltIn["hutchinson"];
        var diagram = hutchinson.Diagram("r", 1, 2);
        var (hopf, orbit) = ((HopfPoint)diagram.SpecialPoints[0], (Orbit)diagram.Branches[1].Points[^1]);
        var run = hutchinson.With("r", 1.8).WithInitial("x", 0.5).Simulate(until: 40);
        var ages = Model.Parse("population rho\ndeath(rho) = 1\nbirths(rho) = 2*total(rho, 1)\ninit rho=3").Simulate(1);
        var (bautin, chart) = (ClosedForms.Bautin().Plot("x"), ClosedForms.Chart().Plot());
        var scene = diagram.Plot("x").Scenes[0];
        Figure Cloudy(int points)
        {
            var maxima = Enumerable.Range(0, points).Select(k => new OxyPlot.DataPoint(1 + (double)k / points, 1 + Math.Sin(k)));
            return new(scene with { Cloud = new([.. maxima], Palette.Grey, "maxima") }, null);
        }

        return new()
        {
            ["diagram"] = bautin.With(new() { Title = @"$\mathcal{R}_0 = \frac{\beta}{\gamma}$" }),
            ["chart"] = chart,
            ["charts"] = Figure.Panels(chart, chart).With(new() { Title = "two charts" }),
            ["spectra"] =
                Figure.Panels(hopf.Equilibrium.PlotRoots(), orbit.PlotMultipliers(), diagram.Branches[0].PlotRootLoci()),
            ["courses"] = Figure.Panels(orbit.Plot(), run.Plot(), run.PlotPhase("x", "x^2"), ages.PlotAgeDensity()),
            ["switches"] = Model.Parse("par tau=1\nx' = -delay(x, tau)").Switches(new("tau", 0, 9)).Plot(),
            ["overlay"] = Figure.Overlay(("$a$", bautin), ("b", ClosedForms.Fold().Plot("x"))),
            ["data"] = bautin.WithData([new Observation(0.5, 1, error: 0.1)], "measured").WithCurve(x => x, "line"),
            ["styled"] = bautin.WithStyle(FigureStyle.Grey.WithLegend("below").WithPoints("fold", shape: "hexagon")
                .WithRange(x: (-0.5, 0), text: "bistable", name: "range").WithNote(@"$\hat\mu$", to: (0.5, 0.0))
                .WithArrow((0.3, -0.3), (0.3, -0.9), heads: 2).WithInset(x: (-0.6, -0.3), y: (0.5, 0.9))),
            ["slide"] = chart.WithStyle(FigureStyle.Slides),
            ["cloud"] = Cloudy(1000),
            ["dense cloud"] = Cloudy(100_000),
            ["longest"] = Wound(TexFigure.MostCost - 100),
            ["too long"] = Wound(2 * TexFigure.MostCost),
            ["empty"] = new Figure(),
        };
    }

    // The log, with no line broken.
    private string Compile(string engine, string file)
    {
        var run = CkitProcess.Run(new(engine, ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", file])
        {
            WorkingDirectory = folder.Root,
            Environment = { ["max_print_line"] = "10000" },
        });
        Assert.That(run.Status, Is.Zero, run.Output[Math.Max(run.Output.Length - 2000, 0)..]);
        return run.Output;
    }

    private string CompilePaper(string engine, string preamble, IEnumerable<string> body) => Compile(engine, folder.Write(
        "paper.tex", $"\\documentclass{{article}}{preamble}\\begin{{document}}\n{string.Join('\n', body)}\n\\end{{document}}\n"));

    private static double[] Told(string log, string name) =>
        [.. Regex.Match(log, $@"^told {name}:(.*)$", RegexOptions.Multiline).Groups[1].Value
            .Split("pt", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(TexTests.Number)];

    [TestCaseSource(nameof(Engines))]
    public void Every_kind_of_figure_has_its_size_in_a_paper_and_takes_the_paper_s_font(string engine)
    {
        var figures = EveryKind();
        foreach (var (name, figure) in figures)
            figure.Save(folder[$"figures/{name}.tex"]);
        const string Preamble = @"\usepackage{pgfplots}\renewcommand\familydefault{\sfdefault}";
        string log = CompilePaper(engine, Preamble, figures.Keys.Select(name =>
            $@"\setbox0\hbox{{\input{{figures/{name}}}}}\typeout{{told {name}:\the\wd0 \the\ht0 }}\shipout\box0"));
        foreach (var (name, figure) in figures)
            Assert.That(Told(log, name).Select(length => length / PointsPerMillimetre),
                Is.EqualTo(new[] { figure.Size.Width, figure.Size.Height }).Within(0.5), name);
        Assert.That(log, Does.Contain("cmss8.pfb"));
    }

    [TestCaseSource(nameof(Engines))]
    public void The_figures_of_the_command_compile_alone(string engine)
    {
        string[] commands =
        [
            "diagram hutchinson --vary r=1:2 --at r=1.8 --plot sensitivities:@H1 --plot phase-response:@A2",
            "expand hutchinson --vary r=1:2 --order 4", "kernel gamma(2,1) gamma(3,1)",
            $"plot {folder["sweep/sweep.json"]}",
        ];
        Ckit.Run("sweep mackey-glass --vary tau=0.1:1.6 --over n=8:12:3 --no-orbits --out", folder["sweep"]);
        foreach (string command in commands)
        {
            var run = Ckit.Run(command, "--out", folder["figure.tex"]);
            Assert.That(run.Status, Is.Zero, run.Errors);
            Assert.That(Compile(engine, "figure.tex"), Does.Contain("(1 page").And.Not.Contain("Warning"), command);
        }
    }

    [TestCaseSource(nameof(Engines))]
    public void A_point_lies_where_it_should_on_axes_of_any_size(string engine)
    {
        (double Low, double High, bool Log)[] axes =
        [
            (-1, 2, false), (0, 3e-9, false), (1e12, 5e12, false), (100, 102.1, false), (1, 1 + 1e-6, false),
            (-1e300, 1e300, false), (1e-250, 3e-250, false), (-7.00001e20, -7e20, false), (1e-3, 1e5, true),
            (1e-200, 1e200, true), (1000, 1021, true), (1e100, 1.31e100, true), (1e100, 2e106, true), (1000, 1600, true),
            (5, 5.0001, true),
        ];
        string Probed((double Low, double High, bool Log) axis, int k)
        {
            double Value(double share) => axis.Log
                ? Math.Exp(double.Lerp(Math.Log(axis.Low), Math.Log(axis.High), share))
                : double.Lerp(axis.Low, axis.High, share);
            var limits = new AxisOptions { Min = axis.Low, Max = axis.High, Log = axis.Log };
            var figure = new Figure(new() { X = limits, Y = limits }).WithPoints([(Value(0.3), Value(0.8))]);
            string code = new TexFigure(figure.Layout(), "").Code;
            string point = Regex.Match(code, @"coordinates \{(\S+)\};").Groups[1].Value;
            const string Told = @"\the\csname pgf@x\endcsname\the\csname pgf@y\endcsname";
            return code.Replace(@"\end{axis}", $@"\coordinate (probe) at {point}; \end{{axis}}" + string.Concat(
                new[] { ("point", "probe}{center"), ("frame", "current axis}{north east") }.Select(each =>
                    $@"\pgfpointdiff{{\pgfpointanchor{{current axis}}{{south west}}}}{{\pgfpointanchor{{{each.Item2}}}}}"
                    + $@"\typeout{{told {each.Item1} {k}:{Told}}}"))) + "\n";
        }

        string log = CompilePaper(engine, @"\usepackage{pgfplots}", axes.Select(Probed));
        foreach (var (k, axis) in axes.Index())
            Assert.That(Told(log, $"point {k}").Zip(Told(log, $"frame {k}"), (point, frame) => point / frame),
                Is.EqualTo(new[] { 0.3, 0.8 }).Within(1e-3), $"{axis}");
    }

    [TestCaseSource(nameof(Engines))]
    public void Every_label_that_is_accepted_compiles(string engine)
    {
        var commands = MathSigns.Commands.Concat(Accent.All.Select(accent => accent.Command));
        string[] pieces =
        [
            .. @"x ab tau word 1 { } { } ^ _ ^ _ ' ' - , < [ ] % # & ~ é ж ₁ ² ° "" ` \frac \dfrac \sqrt \left( \right\}"
                .Split(' '),
            .. @"\mathrm \mathbf \mathsf \boldsymbol \mathcal{A} \mathbb{R} \mathfrak{G} \text{a_é} \textit{b} \, \! \sin \sum"
                .Split(' '),
            @"\operatorname{a b}", @"\rm ", @"\hat", @"\bar", " ", " ",
        ];
        List<Lettering> labels = [.. commands.Select(command => Notation.Parse($"$\\{command} x_1^2$"))];
        labels.AddRange(Enumerable.Range(0, 0x2400).Select(code => (char)code).Chunk(16)
            .Select(signs => (Lettering)new string(signs)));
        Gen.Int[0, pieces.Length - 1].Array[1, 7].ForAll(picks =>
        {
            string text = string.Concat(picks.Select(k => pieces[k]));
            labels.AddRange([text, Notation.Symbol(text)]);
            try
            {
                labels.Add(Notation.Parse($"${text}$"));
            }
            catch (InputException fault)
            {
                Assert.That(fault.Message, Does.Contain("cannot be set"));
            }
        }, draws: 3000);
        string log = CompilePaper(engine, @"\usepackage{amsmath, amssymb}" + TexLettering.CharacterMacro,
            labels.Select(label => $@"\setbox0\hbox{{{TexLettering.Of(label)}}}"));
        Assert.That(log, Does.Not.Contain("end occurred").And.Not.Contain("Missing character"));
    }
}
