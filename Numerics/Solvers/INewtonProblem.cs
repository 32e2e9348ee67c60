namespace ContinuationKit;

/// <summary>As many equations as unknowns, for Newton's method.</summary>
internal interface INewtonProblem
{
    void Residual(double[] u, Span<double> residual);

    /// <summary>The factors of the Jacobian, or null if it is singular.</summary>
    IBorderedSolver? Linearise(double[] u);

    /// <summary>The length of a change at u, in units of the scales.</summary>
    double Length(double[] change, double[] u);
}
