namespace ContinuationKit;

/// <summary>
/// Finds a Hopf point from a guess: the secant method along the branch of equilibria, on the real part of one root.
/// </summary>
internal static class HopfSearch
{
    // The secant method needs a handful of steps from a fair guess, and some more where they are clipped.
    private const int MostIterations = 30;

    // In the scales: the first step only measures a slope, no later one exceeds about a usual step, and each has a wide reach.
    private const double FirstStep = 1e-4, LongestStep = 0.1, Reach = 0.3;

    /// <summary>From a state and a frequency at the parameter values of the curve's model. Null if the iteration fails.</summary>
    public static HopfPoint? Near(EquilibriumProblem curve, double[] x, double omega)
    {
        try
        {
            double[] u = [.. x, curve.Model.P[curve.Varied[0]]];
            var node = Corrector.Start(curve, u);
            Complex root = new(0, omega);
            double step = 0, before = 0;
            for (int iteration = 0; iteration < MostIterations; iteration++)
            {
                double[] guess = Vectors.Combine(1, node.U, step, node.Tangent);
                if (Corrector.Correct(curve, guess, node.Tangent, node.Solution, Reach)?.Node is not { } next)
                    return null;
                var (equilibrium, algebra) = ((Equilibrium)next.Solution, curve.Options.LinearAlgebra);
                if (RootFinder.Polish(equilibrium.Matrix, equilibrium.Scales, algebra, root) is not { Imaginary: > 0 } moved)
                    return null;
                (node, root) = (next, moved);
                step = iteration == 0
                    ? FirstStep
                    : Math.Clamp(step * root.Real / (before - root.Real), -LongestStep, LongestStep);
                if (Math.Abs(root.Real) < Rounding.OfFormula * root.Imaginary || Math.Abs(step) < curve.Precision)
                {
                    var hopf = HopfPoint.Examine(curve.Options, equilibrium, root.Imaginary).Placed("", 0, curve.Ranges);
                    return (HopfPoint)curve.Within(hopf, curve.Accuracy + (iteration > 0 ? Math.Abs(step) : 0), 0);
                }
                before = root.Real;
            }
            return null;
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return null;
        }
    }
}
