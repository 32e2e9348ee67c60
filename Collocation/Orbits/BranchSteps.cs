namespace ContinuationKit;

/// <summary>Makes a branch of steps that were taken one by one.</summary>
public static class BranchSteps
{
    /// <summary>
    /// The branch of some steps of one <c>Follow</c>, to plot, save, solve on or extend. It is an <see cref="OrbitBranch"/> or an
    /// <see cref="EquilibriumBranch"/>. Where the steps were cut off, it ends as <see cref="BranchEnd.Stopped"/>.
    /// </summary>
    /// <exception cref="InputException">There is no step, or they do not follow one another.</exception>
    public static Branch ToBranch(this IEnumerable<BranchStep> steps)
    {
        List<BranchStep> taken = [.. steps];
        if (taken is not [{ Place: var (start, first) }, ..])
            throw new InputException("a branch needs at least one step.");

        // A gap could hide a bifurcation, and with it a change of stability.
        for (int i = 1; i < taken.Count; i++)
            if (taken[i].Place is not var (origin, index) || !ReferenceEquals(origin, start) || index != first + i)
                throw new InputException(
                    $"the steps of a branch must follow one another, and step {i + 1} does not. Use Take, TakeWhile or Skip on " +
                    "one sequence, and Extend for its other direction.");

        Ending stopped = new(BranchEnd.Stopped);
        taken[^1] = taken[^1] with { End = taken[^1].End ?? stopped };
        bool isBorn = first == 0 && start is { IsSingular: true, Solution: Orbit };
        var data = BranchAssembly.Of(start.Curve, isBorn ? new(BranchEnd.HopfPoint) : stopped, taken);
        return start.Solution is Orbit ? new OrbitBranch(data) : new EquilibriumBranch(data);
    }
}
