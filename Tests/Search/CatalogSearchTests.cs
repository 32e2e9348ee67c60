namespace ContinuationKit.Tests;

/// <summary>What a plain simulation of a published model settles on is a stable stretch of its diagram.</summary>
[Parallelizable(ParallelScope.Children)]
public class CatalogSearchTests
{
    private const int Draws = 3;

    private static IEnumerable<string> Names => Catalog.BuiltIn.Models.Select(entry => entry.Name);

    [TestCaseSource(nameof(Names))]
    [Category(Slow.Category)]
    public void Whatever_a_simulation_settles_on_is_stable_in_the_thorough_diagram(string name)
    {
        var random = new Random(name.Sum(letter => letter));
        var model = Catalog.BuiltIn[name];
        string[] varying = [.. model.Parameters.Where(parameter => parameter.Value != 0).Select(parameter => parameter.Key)];
        string varied = varying[0];
        foreach (string other in varying.Skip(1).Where(other => !double.IsInteger(model.Parameters[other])))
            model = model.With(other, model.Parameters[other] * double.Lerp(0.95, 1.05, random.NextDouble()));
        ParameterRange range = new(varied, 0.8 * model.Parameters[varied], 1.3 * model.Parameters[varied]);
        var diagram = model.Diagram(range, new() { Search = true, Doublings = 3 });

        int settled = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            var start = model.With(varied, double.Lerp(range.From, range.To, random.NextDouble()));

            // Traits stay as they have grown.
            start = start.StartingAt([.. start.InitialState().Zip(start.Equations.Unknowns, (x, unknown) =>
                unknown.State.Field == Fields.Density ? x * Math.Exp(2 * random.NextDouble() - 1) : x)]);
            var fate = Attractor.Settle(start, LinearAlgebra.Managed, default);
            if (fate is Attractor.Unsettled)
                continue;
            settled++;
            var stable = diagram.Branches.SelectMany(branch => branch.At(varied, start.Parameters[varied]))
                .Where(point => point.IsStable);
            Assert.That(stable.Any(point => Matches(point, fate)), $"{start.Parameters}: {fate}");
        }
        Assert.That(settled > 0 || diagram.Notes.Any(note => note.Contains("nothing is stable")));
    }

    private static bool Matches(Solution solution, Attractor fate)
    {
        // An angle counts modulo a turn, and one that winds has no mean to compare.
        var states = solution.Model.Definition.States;
        double Gap(int i, double difference) => (solution as Orbit)?.Advance?[i] is not (null or 0) ? 0
            : states[i].IsAngle ? Math.IEEERemainder(difference, states[i].Modulus)
            : difference;
        bool IsNear(double[] mean) => Enumerable.Range(0, states.Length)
            .All(i => Math.Abs(Gap(i, solution.Mean[i] - mean[i])) < 2e-2 * solution.Scales[i]);

        return (solution, fate) switch
        {
            ({ IsSteady: true }, Attractor.Steady rest) => IsNear(rest.State),
            (Orbit orbit, Attractor.Periodic cycle) => Math.Abs(orbit.Period / cycle.Period - 1) < 1e-2 && IsNear(cycle.Mean()),
            _ => false,
        };
    }
}
