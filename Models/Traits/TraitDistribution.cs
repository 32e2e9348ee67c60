namespace ContinuationKit;

/// <summary>How the individuals of a population are spread over one trait, at one moment. Immutable.</summary>
public sealed class TraitDistribution
{
    private readonly LifeProfile profile;
    private readonly int index;

    internal TraitDistribution(Model model, string? trait, double[] x)
    {
        (var life, index) = LifeProfile.Find(model, trait);
        (Name, profile) = (life.Population.Traits[index - 1].Name, new(life, x, model.P));
    }

    /// <summary>The trait's name.</summary>
    public string Name { get; }

    /// <summary>The trait of those who have this age.</summary>
    /// <exception cref="InputException">The age is negative or not finite.</exception>
    public double AtAge(double age) => profile.At(index, age);

    /// <summary>How many individuals have a trait above this value.</summary>
    public double NumberAbove(double value) => profile.Above(index, value).Number;

    /// <summary>
    /// The individuals for each unit of the trait, at this value. Those who have stopped at one value have no density, and are
    /// counted only by <see cref="NumberAbove"/>.
    /// </summary>
    public double Density(double value) => profile.Above(index, value).Density;

    /// <summary>The values between which lie all but the oldest part of the population.</summary>
    internal (double Low, double High) Range(double leftOut) => profile.Range(index, leftOut);
}
