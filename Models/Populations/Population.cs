namespace ContinuationKit;

/// <summary>
/// A population with an age structure, as declared by <see cref="ModelBuilder.Population"/>. Its density ρ(t, a) is the number of
/// individuals for each unit of age.
/// </summary>
public sealed class Population
{
    internal Population(Expr births) => Births = births;

    /// <summary>The birth rate ρ(t, 0). Results report it under the population's name.</summary>
    public Expr Births { get; }
}
