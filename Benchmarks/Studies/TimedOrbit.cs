namespace ContinuationKit.Benchmarks;

/// <summary>The collocation equations at one orbit, with the parameter held: the work of a step, taken apart.</summary>
internal sealed class TimedOrbit
{
    private readonly OrbitProblem curve;
    private readonly double[] start, residual, correction;
    private readonly double[][] held;
    private IBorderedSolver? solver;
    private int turn;

    public TimedOrbit(Orbit orbit, ParameterRange range, LinearAlgebra algebra)
    {
        curve = OrbitProblem.Near(orbit, [range], new() { LinearAlgebra = algebra });
        (start, residual, correction) = (curve.Pack(orbit), new double[curve.Size], new double[curve.Size]);
        held = [Vectors.Basis(curve.Size, curve.Slot(0))];
    }

    /// <summary>The first orbit that a study reports.</summary>
    public static Orbit ReferenceOrbit(Study study, LinearAlgebra algebra) =>
        (Orbit)study.Compute(Model.Load(study.ModelPath), algebra).SpecialPoints
            .First(point => point is { Type: PointType.At, On: BranchKind.Orbit }).Solution;

    public void Residual() => curve.Residual(Fresh(), residual.AsSpan(0, curve.Size - 1));

    public IBorderedSolver Factor() =>
        curve.Linearise(Fresh(), held) ?? throw new ComputationException("the matrix is singular.");

    public void Solve()
    {
        Array.Fill(correction, 1);
        (solver ??= Factor()).Solve(correction);
    }

    public IReadOnlyList<Complex> Multipliers() => ((Orbit)curve.Describe(Fresh(), null)).Multipliers;

    public Orbit Correct() => (Orbit)curve.Describe(
        Corrector.Newton(curve, start, held, reach: 1)?.U ?? throw new ComputationException("Newton's method failed."), null);

    // The curve remembers its last point, so each call gets one that differs in a last bit.
    private double[] Fresh()
    {
        start[0] = turn++ % 2 == 0 ? Math.BitIncrement(start[0]) : Math.BitDecrement(start[0]);
        return start;
    }
}
