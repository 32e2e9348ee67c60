namespace ContinuationKit;

/// <summary>An age density ρ(t, a) under McKendrick's equation, as declared by <see cref="ModelBuilder.Population"/>.</summary>
public sealed class Population
{
    internal Population(Expr births) => Births = births;

    /// <summary>The birth rate ρ(t, 0). Results report it under the population's name.</summary>
    public Expr Births { get; }
}
