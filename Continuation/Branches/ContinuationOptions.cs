namespace ContinuationKit;

/// <summary>How periodic orbits are discretised.</summary>
public enum OrbitMethod
{
    /// <summary>Chosen, and changed along a branch, by the error estimate.</summary>
    Automatic,

    /// <summary>Collocation of a trigonometric polynomial.</summary>
    Fourier,

    /// <summary>Piecewise polynomials on an adaptive mesh.</summary>
    Mesh,
}

/// <summary>A user's function of the solution, whose zeros are located and reported.</summary>
/// <param name="Name">What the points are labelled with.</param>
/// <param name="Value">A continuous function.</param>
public sealed record TestFunction(string Name, Func<Solution, double> Value);

/// <summary>Settings for following a branch. The defaults need no tuning.</summary>
public record ContinuationOptions
{
    internal const double UsualStep = 0.12;

    private const int UsualPoints = 1000;

    private int? maxPoints;

    /// <summary>
    /// The error allowed in each number, relative to that quantity's own scale. Multipliers get ten times this.
    /// </summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>The longest step, where 1 is a change of a quantity by its own size, or of a parameter by its range.</summary>
    public double MaxStep { get; init; } = UsualStep;

    /// <summary>
    /// The most points in each direction of a branch, not counting those that <see cref="At"/> asks for. Unless it is set, it is
    /// 1000, and as many times more as <see cref="MaxStep"/> is shorter than usual, up to 100,000.
    /// </summary>
    public int MaxPoints
    {
        get => maxPoints ?? (int)Math.Round(UsualPoints * Math.Clamp(UsualStep / MaxStep, 1, 100));
        init => maxPoints = value;
    }

    /// <summary>The most collocation points on an orbit.</summary>
    public int MaxMeshPoints { get; init; } = 1600;

    /// <summary>How orbits are discretised.</summary>
    public OrbitMethod Method { get; init; }

    /// <summary>Parameter values at which solutions are reported, as points of type <see cref="PointType.At"/>.</summary>
    public IReadOnlyList<ParameterValues> At { get; init; } = [];

    /// <summary>Functions whose zeros are reported, as points of type <see cref="PointType.User"/>.</summary>
    public IReadOnlyList<TestFunction> TestFunctions { get; init; } = [];

    /// <summary>A branch stops at the first point of which this is true.</summary>
    public Func<Solution, bool>? StopWhen { get; init; }

    /// <summary>Told of each new point, possibly from several threads.</summary>
    public IProgress<Solution>? Progress { get; init; }

    /// <summary>
    /// On cancellation a branch ends as <see cref="BranchEnd.Cancelled"/> and keeps its points. Nothing is thrown.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The back end for dense matrices.</summary>
    public LinearAlgebra LinearAlgebra { get => field ?? LinearAlgebra.Default; init; }

    internal void Check()
    {
        if (!(Tolerance is >= 1e-13 and <= 1e-2))
            throw new InputException($"the tolerance must lie between 1e-13 and 0.01, not at {Tolerance.Show()}.");
        if (!(MaxStep is >= 1e-6 and <= 10))
            throw new InputException($"the longest step must lie between 1e-6 and 10, not at {MaxStep.Show()}.");
        if (MaxPoints < 2 || MaxMeshPoints < 16)
            throw new InputException("a branch needs room for at least 2 points, and an orbit for at least 16 mesh points.");
    }
}
