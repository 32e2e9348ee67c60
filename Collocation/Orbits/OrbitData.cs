namespace ContinuationKit;

/// <summary>All that defines an orbit, as plain data.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Mesh">The mesh points, from 0 to 1, or null for Fourier collocation.</param>
/// <param name="Values">The unknowns at the collocation points: unknown i at point j stands at [i * points + j].</param>
internal sealed record OrbitData(double Period, double[]? Mesh, double[] Values);

/// <summary>The extremes and means of an orbit's variables, and its norm.</summary>
internal sealed record OrbitSummary(double[] Min, double[] Max, double[] Mean, double Norm)
{
    /// <summary>Of each mean, as a part of its variable's size. Empty for a saved orbit, which has its doubts with it.</summary>
    public double[] MeanErrors { get; init; } = [];

    /// <summary>
    /// In the limit of an endless rest at these saddles, which then belong to the orbit. One alone sets the means.
    /// </summary>
    public OrbitSummary Resting(IReadOnlyList<Equilibrium> saddles) => saddles.Count == 0 ? this : new(
        Vectors.Tabulate(Min.Length, i => Math.Min(Min[i], saddles.Min(saddle => saddle.State[i]))),
        Vectors.Tabulate(Max.Length, i => Math.Max(Max[i], saddles.Max(saddle => saddle.State[i]))),
        saddles.Count == 1 ? Vectors.Tabulate(Mean.Length, i => saddles[0].State[i]) : Mean,
        saddles.Count == 1 ? saddles[0].Norm : Norm);
}
