namespace ContinuationKit;

/// <summary>The factors of a square matrix. On a curve it is the Jacobian, with rows appended to make it so.</summary>
internal interface IBorderedSolver
{
    /// <summary>Overwrites a right side (the equations, then any appended rows) with the solution.</summary>
    void Solve(Span<double> b);
}
