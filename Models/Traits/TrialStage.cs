namespace ContinuationKit;

/// <summary>One instant of a trial life. The sums run from the start of its stage.</summary>
/// <param name="Age">The age.</param>
/// <param name="Traits">Their values.</param>
/// <param name="Hazard">∫ μ under the lightest mortality that is likely.</param>
/// <param name="Variation">∫ (μ + max |∂g/∂x|): by how many e-folds the density and the traits have changed.</param>
/// <param name="Spread">∫ of max ∂g/∂x where that is positive: by how many e-folds differences in a trait have grown.</param>
/// <param name="Weights">The size of each weight.</param>
internal sealed record Instant(double Age, double[] Traits, double Hazard, double Variation, double Spread, double[] Weights);

/// <summary>A part of a trial life in which death and growth are smooth.</summary>
/// <param name="Positive">For each condition of those rates, its function with the sign that it has here.</param>
/// <param name="Instants">From its start to its end.</param>
/// <param name="Lightest">The death rate at its end, under the lightest mortality, in the parameters.</param>
internal sealed record TrialStage(Expr[] Positive, List<Instant> Instants, Expr Lightest)
{
    /// <summary>Which of the conditions ends it, or −1 for the last stage.</summary>
    public int End { get; init; } = -1;

    /// <summary>The largest size that this condition's function has had.</summary>
    public double Reach { get; init; }

    /// <summary>The first age at which a condition of a weight turns.</summary>
    public double FirstTurn { get; init; }

    /// <summary>Whether all but nobody lives to its end.</summary>
    public bool DiesOut { get; init; }

    public double Start => Instants[0].Age;

    public double Length => Instants[^1].Age - Start;

    /// <summary>A quantity so far into the stage, on the line between two instants.</summary>
    public double At(double elapsed, Func<Instant, double> value)
    {
        double age = Start + elapsed;
        int next = Instants.FindIndex(instant => instant.Age > age);
        if (next <= 0)
            return value(Instants[next < 0 ? ^1 : 0]);
        var (before, after) = (Instants[next - 1], Instants[next]);
        return double.Lerp(value(before), value(after), (age - before.Age) / (after.Age - before.Age));
    }
}
