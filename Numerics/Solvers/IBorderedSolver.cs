namespace ContinuationKit;

/// <summary>A factorised Jacobian, with rows appended that make it square.</summary>
internal interface IBorderedSolver
{
    /// <summary>Overwrites a right side (the equations, then the appended rows) with the solution.</summary>
    void Solve(Span<double> b);
}
