namespace ContinuationKit;

/// <summary>
/// The matrix of Newton's method for the stages: the derivative of M x′ − f at all of them, or something near it.
/// </summary>
internal interface IStageMatrix
{
    /// <summary>Whether a factorisation costs so much that it should serve several steps of one length.</summary>
    bool IsCostly { get; }

    /// <summary>Factors it, with each unknown and row in units of the given size. False if it is singular.</summary>
    bool Factor(ReadOnlySpan<double> units);

    /// <summary>Turns defects into corrections. Unknown i at stage j = 1, 2, … stands at [(j − 1) * n + i].</summary>
    void Solve(Span<double> vector);
}
