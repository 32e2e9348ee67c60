namespace ContinuationKit;

/// <summary>What gives a population's density back from a solution.</summary>
/// <param name="Population">The population, as written.</param>
/// <param name="Death">Its death rate in the age, t, and the model's other terms, with no total left.</param>
/// <param name="Intervals">Its age elements. None where it was rewritten exactly.</param>
internal sealed record Cohorts(StateDefinition Population, Expr Death, IReadOnlyList<AgeInterval> Intervals)
{
    /// <summary>Its hidden states, where it was rewritten as ODEs for its moments.</summary>
    public IReadOnlyList<AgeMoment> Moments { get; init; } = [];

    /// <summary>Its hidden states, where it has traits.</summary>
    public Life? Life { get; init; }
}

/// <summary>A hidden state that is ∫ w ρ da, for a weight in the age and the parameters, and a typical age under it.</summary>
internal sealed record AgeMoment(int State, Expr Weight, double Age);
