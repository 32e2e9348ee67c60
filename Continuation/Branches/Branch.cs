namespace ContinuationKit;

/// <summary>What the points of a branch are.</summary>
public enum BranchKind
{
    /// <summary>Equilibria, in one parameter.</summary>
    Equilibrium,

    /// <summary>Periodic orbits, or the fixed points and cycles of a map, in one parameter.</summary>
    Orbit,

    /// <summary>Orbits of one period, in two parameters.</summary>
    FixedPeriod,

    /// <summary>Folds of equilibria.</summary>
    FoldCurve,

    /// <summary>Branch points of equilibria.</summary>
    BranchCurve,

    /// <summary>Hopf points.</summary>
    HopfCurve,

    /// <summary>Folds of orbits.</summary>
    OrbitFoldCurve,

    /// <summary>Period doublings.</summary>
    PeriodDoublingCurve,

    /// <summary>Torus points.</summary>
    TorusCurve,

    /// <summary>Solutions that meet a user's condition, in two parameters.</summary>
    ConditionCurve,

    /// <summary>Branch points of orbits, as where a species invades a cycle.</summary>
    OrbitBranchCurve,

    /// <summary>Homoclinic loops to a saddle.</summary>
    HomoclinicCurve,
}

/// <summary>All that a branch holds, as plain data.</summary>
internal sealed record BranchData(
    BranchKind Kind, ParameterRange[] Ranges, Solution[] Points, SpecialPoint[] SpecialPoints,
    Ending Start, Ending End, Doubt[] Doubts)
{
    public ContinuationOptions Options { get; init; } = new();

    /// <summary>Names the job of a study that gave it, so that the study can be finished without doing that again.</summary>
    public string? Job { get; init; }

    /// <summary>
    /// The user's condition of a <see cref="BranchKind.ConditionCurve"/>. It is code, so a loaded branch has none.
    /// </summary>
    public Func<Solution, double>? Condition { get; init; }
}

/// <summary>
/// A curve of solutions, in the order in which they lie on it: an <see cref="EquilibriumBranch"/> or an <c>OrbitBranch</c>. One
/// that could not be followed to its end says so in <see cref="Start"/>, <see cref="End"/> and <see cref="Doubts"/>. Immutable.
/// </summary>
public abstract class Branch
{
    private protected Branch(BranchData data) => Data = data;

    /// <summary>What its points are.</summary>
    public BranchKind Kind => Data.Kind;

    /// <summary>The parameters that vary along it.</summary>
    public IReadOnlyList<ParameterRange> Ranges => Data.Ranges;

    /// <summary>The solutions, those at the special points included.</summary>
    public virtual IReadOnlyList<Solution> Points => Data.Points;

    /// <summary>The special points, in order.</summary>
    public IReadOnlyList<SpecialPoint> SpecialPoints => Data.SpecialPoints;

    /// <summary>Why it goes no further than its first point.</summary>
    public Ending Start => Data.Start;

    /// <summary>Why it goes no further than its last point.</summary>
    public Ending End => Data.End;

    /// <summary>
    /// Entry i is the count of unstable roots or multipliers between the points i and i + 1, or null if that is not known. On a
    /// curve of bifurcations, the critical ones are not counted.
    /// </summary>
    public IReadOnlyList<int?> UnstableCounts => Counts;

    /// <summary>What is uncertain along it, or missing.</summary>
    public IReadOnlyList<Doubt> Doubts => Data.Doubts;

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Data.Doubts);

    /// <summary>The special point with a label, such as H1.</summary>
    /// <exception cref="InputException">No point has this label.</exception>
    public SpecialPoint this[string label] => LabelledPoints.Find(SpecialPoints, label);

    /// <summary>The special point with a label, which must be of this class: <c>Point&lt;HopfPoint&gt;("H1")</c>.</summary>
    /// <exception cref="InputException">No point has this label, or it is of another class.</exception>
    public T Point<T>(string label) where T : SpecialPoint => this[label].As<T>();

    /// <summary>The special points of a class, in order.</summary>
    public IReadOnlyList<T> PointsOf<T>() where T : SpecialPoint => [.. SpecialPoints.OfType<T>()];

    /// <summary>The solution at a label, which must be of this class: <c>SolutionAt&lt;Orbit&gt;("A2")</c>.</summary>
    /// <exception cref="InputException">No point has this label, or its solution is of another class.</exception>
    public T SolutionAt<T>(string label) where T : Solution => this[label].SolutionAs<T>();

    internal BranchData Data { get; }

    /// <summary><see cref="UnstableCounts"/>, as an array.</summary>
    internal int?[] Counts => field ??= StabilityAccount.Of(Data.Points, Data.SpecialPoints);

    /// <summary>
    /// Every solution on the branch at which a parameter has this value: solved there, not interpolated. The list is empty if the
    /// branch does not reach the value.
    /// </summary>
    /// <exception cref="InputException">The branch does not vary this parameter.</exception>
    /// <exception cref="ComputationException">A solution there cannot be solved for.</exception>
    public virtual IReadOnlyList<Solution> At(string parameter, double value) =>
        Failures.ForCaller(() => Revisit.At(this, parameter, value));

    /// <summary>
    /// A new branch, carried on from both ends with this range for one of its parameters. A second parameter keeps its range.
    /// With no options, those of this branch are used.
    /// </summary>
    /// <exception cref="InputException">The branch does not vary this parameter.</exception>
    public virtual Branch Extend(ParameterRange range, ContinuationOptions? options = null) =>
        With(Failures.ForCaller(() => Revisit.Extend(this, range, options ?? Data.Options with { Cancellation = default })));

    /// <inheritdoc/>
    public override string ToString() => $"{Kind}: {Points.Count} points, from {Start.Reason} to {End.Reason}";

    /// <summary>A branch of the same class.</summary>
    internal abstract Branch With(BranchData data);

    /// <summary>The curve that this branch follows, set up for use near one of its points.</summary>
    internal abstract Curve CurveNear(Solution point, ParameterRange[] ranges, ContinuationOptions options);
}
