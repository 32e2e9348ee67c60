namespace ContinuationKit.Tests;

/// <summary>At random places of each region, simulations settle on just the solutions that it lists.</summary>
[Parallelizable(ParallelScope.Children)]
public class RegionSimulationTests
{
    private const int PlacesInRegion = 3, Draws = 3000;

    // Near a curve a simulation is slow to settle, so a place keeps this part of the ranges away from all.
    private const double Margin = 0.012;

    /// <param name="Text">The model.</param>
    /// <param name="Box">The ranges.</param>
    /// <param name="Until">A time by which a simulation has settled.</param>
    /// <param name="Starts">Initial states, with one in every basin.</param>
    /// <param name="Names">Those of the regions that are wide enough to be tried, from the model's analysis.</param>
    private sealed record Study(string Text, ParameterRange[] Box, double Until, double[][] Starts, string[] Names);

    private static readonly Dictionary<string, Study> Studies = new()
    {
        ["Bautin"] = new(
            "par p=-1, q=1\ng = p + q*(x^2 + y^2) - (x^2 + y^2)^2\nx' = g*x - y\ny' = g*y + x",
            [new("p", -1, 1), new("q", -1, 1.8)], 900, [[0.02, 0], [2, 0]], ["steady", "cycling", "steady or cycling"]),
        ["Rosenzweig and MacArthur"] = new(
            """
            par K=1, d=0.4
            init prey=0.6, predator=0.9
            prey' = prey*(1 - prey/K) - prey*predator/(1 + prey)
            predator' = prey*predator/(1 + prey) - d*predator
            """,
            [new("K", 0.2, 5), new("d", 0.3, 0.7)], 6000, [[1, 0.5]], ["prey alone", "coexistence", "coexistence, cycling"]),
        ["Lotka and Volterra's competitors"] = new(
            "par a=0.5, b=0.5\ninit u=0.6, v=0.6\nnonnegative u, v\nu' = u*(1 - u - a*v)\nv' = v*(1 - v - b*u)",
            [new("a", 0.2, 1.9), new("b", 0.3, 1.8)], 2000, [[1, 1e-4], [1e-4, 1]],
            ["u alone", "v alone", "coexistence", "u alone or v alone"]),
        ["Mackey and Glass"] = new(
            "par tau=0.1, n=10\ninit x=0.95\nx' = 2*delay(x, tau)/(1 + delay(x, tau)^n) - x",
            [new("tau", 0.1, 1.55), new("n", 8.5, 10)], 1500, [[0.9]], ["steady", "cycling", "doubled cycle"]),
        ["Cushing's gestation"] = new(
            "par b=4, d=1\ninit P=0.7\nnonnegative P\nP' = -d*P + b*conv(gamma(2, 1), (1 - P)*P)",
            [new("b", 0.2, 10.5), new("d", 0.8, 1.6)], 1500, [[0.85]], ["extinction", "persistence", "persistence, cycling"]),
        ["parametric resonance"] = new(
            "par d=0.1, e=0.05\nforcing 2*pi\nx' = v\nv' = -0.1*v - (d + e*cos(t))*x - x^3",
            [new("d", 0.06, 0.45), new("e", 0.02, 0.25)], 2500, [[0.002, 0], [0.3, 0], [0, 0.25], [0.35, 0.15], [0.35, -0.15]],
            ["steady at 0", "subharmonic 1/2", "steady at 0 or subharmonic 1/2"]),
    };

    [TestCaseSource(nameof(Subjects))]
    [Category(Slow.Category)]
    public void Simulations_confirm_each_region(string subject)
    {
        var study = Studies[subject];
        var model = Model.Parse(study.Text);
        var chart = model.Chart(study.Box[0], study.Box[1]);
        Assert.That(chart.Warnings, Is.Empty);

        var (random, tried) = (new Random(15), new List<StabilityRegion>());
        for (int draw = 0; draw < Draws; draw++)
        {
            double Draw() => double.Lerp(Margin, 1 - Margin, random.NextDouble());
            var (x, y) = (Draw(), Draw());
            double Value(int j, double share) => double.Lerp(study.Box[j].From, study.Box[j].To, share);
            StabilityRegion At(double across, double up) => chart.RegionAt(Value(0, x + across), Value(1, y + up));
            var region = At(0, 0);
            if (region is null || tried.Count(other => other == region) == PlacesInRegion
                || new[] { At(Margin, 0), At(-Margin, 0), At(0, Margin), At(0, -Margin) }.Any(other => other != region))
                continue;
            tried.Add(region);
            var there = model.With(study.Box[0].Name, Value(0, x)).With(study.Box[1].Name, Value(1, y));
            Assert.That(region.Caveats, Is.Empty);
            Assert.That(study.Starts.Select(start => Outcome(there, start, study.Until)).Distinct(),
                Is.EquivalentTo(region.Stable.Select(Expected)), $"{region} at {there.Parameters}");
        }
        Assert.That(tried.Select(region => region.Name).Distinct(), Is.EquivalentTo(study.Names));
    }

    private static string[] Subjects() => [.. Studies.Keys];

    private static string Expected(StableSolution solution) =>
        Describe(solution.Absent, solution.IsOrbit && solution.Present.Count > 0 ? 1 << solution.Doublings : 0);

    private static string Describe(IEnumerable<string> absent, int laps) => $"{laps} laps, without [{string.Join(' ', absent)}]";

    // The laps are the returns after which the solution repeats: to the phase of the forcing, or upwards through its mid-range.
    private static string Outcome(Model model, double[] start, double until)
    {
        const double Tail = 150, Spacing = 0.01, Small = 1e-4, Same = 2e-3;

        var run = model.Variables.Zip(start).Aggregate(model, (each, state) => each.WithInitial(state.First, state.Second))
            .Simulate(until);
        double[] times = [.. Enumerable.Range(0, (int)(Tail / Spacing)).Select(k => until - Tail + k * Spacing)];
        var absent = model.Variables.Where(name => times.All(t => Math.Abs(run[name].At(t)) < Small)).ToList();
        var first = run[model.Variables[0]];
        double[] values = Array.ConvertAll(times, first.At);
        if (values.Max() - values.Min() < Small)
            return Describe(absent, 0);

        double level = (values.Max() + values.Min()) / 2;
        List<double> returns = model.IsForced
            ? [.. Enumerable.Range(0, 9).Select(k => until - k * model.ForcingPeriod)]
            : [.. Enumerable.Range(1, times.Length - 1).Where(k => values[k - 1] < level && values[k] >= level)
                .Select(k => times[k] - Spacing * (values[k] - level) / (values[k] - values[k - 1]))];
        bool Repeats(int laps) => Enumerable.Range(0, 30).All(k =>
            Math.Abs(first.At(returns[0] - 0.2 * k) - first.At(returns[laps] - 0.2 * k)) < Same * (values.Max() - values.Min()));
        return Describe(absent, Enumerable.Range(1, returns.Count - 1).FirstOrDefault(Repeats, -1));
    }
}
