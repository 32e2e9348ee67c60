namespace ContinuationKit;

/// <summary>
/// Tells whether a solution keeps to what its stages assume: that everybody passes them once, and in their order.
/// </summary>
internal static class StageCheck
{
    // A condition is on the wrong side, and a speed is negative, beyond this part of its size: well above the elements' error.
    private const double Slack = 1e-3;

    // Up to this part of a stage's latest age, its end is where its condition turns.
    private const double Timely = 0.6;

    /// <summary>What is amiss at one moment of a solution, as a sentence, or null.</summary>
    public static string? Fault(Model model, double[] x, double[] z, double time)
    {
        foreach (var life in model.Equations.Lives.Where(life => life.Stages.Length > 1))
        {
            double[] rates = model.Equations.Right.Values.Evaluate(x, z, model.P, time);
            if ((Order(life, x, rates) ?? Sides(life, x, model.P)) is { } fault)
                return $"in '{life.Population.Name}', {fault} A switch in death or growth must be passed once, and in the order "
                    + "of the initial values, so the result is wrong there. Write a smooth step, such as tanh, or start there.";
        }
        return null;
    }

    private static string? Order(Life life, double[] x, double[] rates)
    {
        double speed = 1;
        foreach (var (s, stage) in life.Stages.SkipLast(1).Index())
        {
            var u = stage.Trial.Positive[stage.Trial.End];
            if (x[life.First + s] < Slack * stage.Trial.Length)
                return $"the stage that ends where {u} is 0 has vanished.";
            if ((speed -= rates[life.First + s]) < -Slack)
                return $"individuals go back through the switch where {u} is 0.";
        }
        return null;
    }

    private static string? Sides(Life life, double[] x, double[] p)
    {
        double[][] ages = new LifeProfile(life, x, p).Ages;
        double[] values = life.Conditions.Evaluate(x, [], p, 0);
        double oldest = ages[^1][0];
        double[] sizes = Array.ConvertAll(life.Stages[0].Positive, _ => 0.0);
        List<(int Condition, double Value)> met = [];
        for (int s = 0, next = 0; s < life.Stages.Length; s++)
        {
            double[] own = [.. ages.Where((_, e) => life.Cells[e].Stage == s).SelectMany(nodes => nodes)];
            if (Timely * values[next++] is var timely && own[^1] > timely)
                oldest = Math.Min(oldest, timely);
            foreach (double age in own)
                for (int i = 0; i < sizes.Length; i++, next++)
                    if (age <= oldest)
                    {
                        met.Add((i, values[next]));
                        sizes[i] = Math.Max(sizes[i], Math.Abs(values[next]));
                    }
        }
        return met.FindIndex(each => each.Value < -Slack * sizes[each.Condition]) is >= 0 and var wrong
            ? $"some individuals are on the other side of the switch where {life.Stages[0].Positive[met[wrong].Condition]} is 0 "
                + "than their stage is."
            : null;
    }
}
