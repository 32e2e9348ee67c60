namespace ContinuationKit;

/// <summary>A function of the age as a kernel: weight × survival, as a rule. Its messages speak of the population.</summary>
internal sealed class CohortKernel(StateDefinition population, Expr ofAge, Expr? from = null, Expr? to = null)
    : DensityKernel(ofAge.Substitute(Terms.Age, S), from ?? 0, to ?? double.PositiveInfinity)
{
    /// <summary>The kernel stands for the initial density, and not for survival.</summary>
    public bool IsInitial { get; init; }

    /// <summary>The integral of the death rate up to the age, if the kernel holds its survival.</summary>
    public Expr? Hazard { get; init; }

    internal override InputException Fault(string cause) => new(IsInitial
        ? $"in a total of '{population.Name}', as its initial density at the age s, {cause}"
        : $"in a total of '{population.Name}', as weight times survival at the age s, {cause}");

    internal override InputException Divergence() => new(IsInitial
        ? $"the initial density {population.Name}(0) does not decay with age, so a total of '{population.Name}' is infinite."
        : $"the survival of '{population.Name}' does not decay with age, or not as fast as a weight grows, "
            + $"so a total has no finite integral. Its death rate, {population.Death}, must stay positive at great ages.");
}
