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
/// <param name="Name">The letters of the points' labels, which a number follows.</param>
/// <param name="Value">A continuous function. Only zeros at which it changes sign are found.</param>
public sealed record TestFunction(string Name, Func<Solution, double> Value);

/// <summary>
/// Settings for following a branch. The defaults need no tuning. A call that is given a value outside its limits throws
/// <see cref="InputException"/>.
/// </summary>
public record ContinuationOptions
{
    // Some eight steps across a range, where nothing else shortens them.
    internal const double UsualStep = 0.12;

    // Over a hundred ranges' worth of usual steps. Shorter steps get more points, up to the second factor, which bounds memory.
    private const int UsualPoints = 1000, MostPointsFactor = 100;

    // A finer tolerance is lost in rounding, and a coarser one leaves no two digits.
    private const double FinestTolerance = 1e-13, CoarsestTolerance = 1e-2;

    // With shorter steps no limit on the points crosses a range. Longer ones would pass many whole ranges.
    private const double LeastMaxStep = 1e-6, MostMaxStep = 10;

    // A branch has two ends, and a smaller mesh hardly holds even the first small orbit.
    private const int LeastPoints = 2, LeastMeshPoints = 16;

    // Tongues of a higher order are far narrower than any tolerance, and there are some 160 up to this one.
    private const int MostTongues = 32;

    private int? maxPoints;

    /// <summary>
    /// The error allowed in each number, relative to that quantity's own scale. Multipliers get ten times this. It is 1e-7 by
    /// default, and may lie between 1e-13 and 0.01.
    /// </summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>
    /// The longest step, where 1 is a change of a quantity by its own size, or of a parameter by its range. It is 0.12 by
    /// default, and may lie between 1e-6 and 10. Steps along orbits may be 1.6 times as long.
    /// </summary>
    public double MaxStep { get; init; } = UsualStep;

    /// <summary>
    /// The most points in each direction of a branch, not counting those that <see cref="At"/> asks for: at least 2. By default
    /// it is 1000, and as many times more as <see cref="MaxStep"/> is shorter than its default, up to 100,000.
    /// </summary>
    public int MaxPoints
    {
        get => maxPoints ?? (int)Math.Round(UsualPoints * Math.Clamp(UsualStep / MaxStep, 1, MostPointsFactor));
        init => maxPoints = value;
    }

    /// <summary>The most collocation points on an orbit: 1600 by default, and at least 16.</summary>
    public int MaxMeshPoints { get; init; } = 1600;

    /// <summary>How orbits are discretised: <see cref="OrbitMethod.Automatic"/> by default.</summary>
    public OrbitMethod Method { get; init; }

    /// <summary>
    /// The largest q, up to 32, for which a torus curve lists its resonances p:q. A chart follows the edges of their tongues. It
    /// is 0 by default. The strong resonances, up to 1:4, are listed in any case.
    /// </summary>
    public int Tongues { get; init; }

    /// <summary>
    /// Whether a curve in two parameters lists each place where it turns back in one of them, as a <see cref="TurnPoint"/>. By
    /// default it does not, but its points reach those extremes in any case.
    /// </summary>
    public bool Turns { get; init; }

    /// <summary>Parameter values at which solutions are reported, as points of type <see cref="PointType.At"/>.</summary>
    public IReadOnlyList<ParameterValues> At { get; init; } = [];

    /// <summary>Functions whose zeros are reported, as points of type <see cref="PointType.User"/>.</summary>
    public IReadOnlyList<TestFunction> TestFunctions { get; init; } = [];

    /// <summary>A branch stops at the first point of which this is true, and ends as <see cref="BranchEnd.Stopped"/>.</summary>
    public Func<Solution, bool>? StopWhen { get; init; }

    /// <summary>Told of each new point, possibly from several threads.</summary>
    public IProgress<Solution>? Progress { get; init; }

    /// <summary>
    /// On cancellation a branch ends as <see cref="BranchEnd.Cancelled"/> and keeps its points. A call that has no first point
    /// yet may throw <see cref="ComputationException"/> or <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The back end for dense matrices: <see cref="LinearAlgebra.Default"/> unless it is set.</summary>
    public LinearAlgebra LinearAlgebra { get => field ?? LinearAlgebra.Default; init; }

    /// <summary>The points are only starts for other work, and are not listed, so they need no normal forms of orbits.</summary>
    internal bool IsScan { get; init; }

    /// <summary>Where a study collects the steps of the one branch that these settings are for.</summary>
    internal Draft? Draft { get; init; }

    /// <summary>Follows the one branch of a study, with checkpoints if these settings have them.</summary>
    internal virtual T Watched<T>(Func<ContinuationOptions, T> follow) where T : Branch => follow(this);

    /// <summary>For a branch that only serves another: with none of the caller's requests, rules or observers.</summary>
    internal ContinuationOptions Unobserved() => this with { At = [], TestFunctions = [], StopWhen = null, Progress = null };

    /// <summary>The default settings, but for how accurately and by what means solutions are computed, and until when.</summary>
    internal ContinuationOptions NumericsOnly() => new()
    {
        Tolerance = Tolerance,
        MaxMeshPoints = MaxMeshPoints,
        Method = Method,
        LinearAlgebra = LinearAlgebra,
        Cancellation = Cancellation,
    };

    internal void Check()
    {
        if (!(Tolerance is >= FinestTolerance and <= CoarsestTolerance))
            throw new InputException($"the tolerance must lie between 1e-13 and 0.01, not at {Tolerance.Show()}.");
        if (!(MaxStep is >= LeastMaxStep and <= MostMaxStep))
            throw new InputException($"the longest step must lie between 1e-6 and 10, not at {MaxStep.Show()}.");
        if (MaxPoints < LeastPoints || MaxMeshPoints < LeastMeshPoints)
            throw new InputException("a branch needs room for at least 2 points, and an orbit for at least 16 mesh points.");
        if (Tongues is < 0 or > MostTongues)
            throw new InputException($"tongues are followed up to an order between 0 and {MostTongues}, not {Tongues}.");
    }
}
