using System.Text.RegularExpressions;
using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>A change that leaves the mathematics as it is leaves the diagram as it is.</summary>
[Parallelizable(ParallelScope.Children)]
public class DisguiseTests
{
    /// <summary>A model in p, as the rate and the initial value of each state, with its diagram's range and settings.</summary>
    public sealed record Study(string Name, double From, double To, params (string State, string Rate, double Initial)[] States)
    {
        /// <summary>The varied parameter is this multiple of p.</summary>
        public double Unit { get; init; } = 1;

        public string Definitions { get; init; } = "";

        public DiagramOptions Options { get; init; } = new() { Doublings = 0, Threads = 1 };

        public override string ToString() => Name;

        public Diagram Run()
        {
            var states = States.Select(state => Invariant($"{state.State}' = {state.Rate}; init {state.State}={state.Initial}"));
            return Model(Invariant($"par q={From * Unit}; p = q/{Unit}; {Definitions}; {string.Join(';', states)}"))
                .Diagram("q", From * Unit, To * Unit, Options);
        }
    }

    private static readonly Study[] Studies =
    [
        new("Jansen and Rit", -50, 400,
            ("y0", "y3", 0), ("y1", "y4", 0), ("y2", "y5", 0),
            ("y3", "325*S(y1 - y2) - 200*y3 - 1e4*y0", 0),
            ("y4", "325*(p + 108*S(135*y0)) - 200*y4 - 1e4*y1", 0),
            ("y5", "37125*S(33.75*y0) - 100*y5 - 2500*y2", 0)) { Definitions = "S(v) = 5/(1 + exp(0.56*(6 - v)))" },
        new("Lorenz 1984", 0.5, 8,
            ("x", "-y^2 - z^2 - (x - p)/4", 0), ("y", "x*y - 4*x*z - y + 1", 0), ("z", "4*x*y + x*z - z", 0)),
        new("Takens", -1, 1, ("x", "y", 1), ("y", "p - 0.3*x + x^2 - x*y", 0)),
        new("Wright", 1, 2.2, ("x", "-p*delay(x, 1)*(1 + x)", 0)),
    ];

    private static readonly string[] Disguises = ["states", "parameter", "time", "fast", "slow", "range", "step", "marks"];

    [Test]
    [Category(Slow.Category)]
    public void A_disguise_changes_no_bifurcation(
        [ValueSource(nameof(Studies))] Study study, [ValueSource(nameof(Disguises))] string disguise)
    {
        var expected = Bifurcations(study, study);
        Assert.That(expected, Is.Not.Empty);
        ForSeeds(disguise is "states" or "parameter" or "time" ? 3 : 1, random =>
        {
            var found = Bifurcations(Disguised(study, disguise, random), study);
            Assert.That(found.Select(point => point.Kind), Is.EqualTo(expected.Select(point => point.Kind)));
            double tolerance = 1e-6 * (study.To - study.From);
            Assert.That(found.Select(point => point.P), Is.EqualTo(expected.Select(point => point.P)).Within(tolerance));
        });
    }

    [Test]
    public void Thousands_of_marks_do_not_use_up_the_points_of_a_branch()
    {
        double[] marks = [.. Enumerable.Range(1, 2500).Select(k => k / 2501.0)];
        var branch = Branch("par p=0; x'=(p-0.9)*x-y; y'=x", 0, 1, new() { At = [new("p", marks)] });
        Assert.That(Values(branch.HopfPoints), Is.EqualTo(new[] { 0.9 }).Within(1e-10));
        Assert.That(branch.SpecialPoints, Has.Count.EqualTo(2501));
        Assert.That(branch.Warnings, Is.Empty);
    }

    private static List<(string Kind, double P)> Bifurcations(Study study, Study plain)
    {
        var diagram = study.Run();
        Assert.That(diagram.Warnings, Is.Empty);
        Assert.That(diagram.Branches.SelectMany(BookKeeping.Faults), Is.Empty);
        var points = diagram.SpecialPoints.Where(point => point.Type != PointType.At)
            .Select(point => (Kind: $"{point.Type} on {point.On}", P: point.Parameters["q"] / study.Unit));
        var inside = points.Where(point => point.P > plain.From && point.P < plain.To);
        return [.. inside.OrderBy(point => point.Kind).ThenBy(point => point.P)];
    }

    private static Study Disguised(Study study, string disguise, Random random)
    {
        double Factor() => Math.Pow(10, random.Next(-6, 7));
        Study Followed(double rate) =>
            study with { States = [.. study.States, ("follower", Invariant($"{rate}*({study.States[0].State} - follower)"), 0)] };

        double span = study.To - study.From;
        return disguise switch
        {
            "states" => study.States.Aggregate(study, (changed, state) => Rescaled(changed, state.State, Factor())),
            "parameter" => study with { Unit = Factor() },
            "time" => Faster(study, Factor()),
            "fast" => Followed(1.3e9),
            "slow" => Followed(1.3e-4),
            "range" => study with { To = study.To + 0.017 * span },
            "step" => study with { Options = study.Options with { MaxStep = 0.015 } },
            _ => study with
            {
                Options = study.Options with
                {
                    At = [new("q", [.. Enumerable.Range(1, 39).Select(k => study.From + k * span / 40)])],
                },
            },
        };
    }

    private static Study Rescaled(Study study, string name, double unit) => study with
    {
        States =
        [
            .. study.States.Select(state =>
                state.State == name ? (name + "_", Invariant($"({state.Rate})/{unit}"), state.Initial / unit) : state),
        ],
        Definitions = Invariant($"{study.Definitions}; {name} = {unit}*{name}_"),
    };

    private static Study Faster(Study study, double speed) => study with
    {
        States =
        [
            .. study.States.Select(state => (state.State,
                Invariant($"{speed}*({Regex.Replace(state.Rate, @"delay\((\w+), 1\)", Invariant($"delay($1, {1 / speed})"))})"),
                state.Initial)),
        ],
    };
}
