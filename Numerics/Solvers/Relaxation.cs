namespace ContinuationKit;

/// <summary>A system x′ = F(x), with the scale of each unknown at x.</summary>
internal interface IFlow
{
    double[] Rates(double[] x);

    SparseMatrix Jacobian(double[] x);

    double[] ScalesAt(double[] x);
}

/// <summary>
/// Implicit Euler steps of x′ = F(x) that grow until they are Newton's. They pass where F_x is singular, and keep what F
/// conserves.
/// </summary>
internal static class Relaxation
{
    // Even at the slow growth below, the step in time can pass dozens of decades in this many.
    private const int MostSteps = 600;

    // The error of the linearisation, as a part of the step: at which a step is refused, and below which steps grow fast.
    private const double Refused = 0.3, Easy = 0.1;

    // A step this short, in the scales, is near enough to a zero to be Newton's, whatever its stability.
    private const double Close = 1e-6;

    // The first step changes no unknown by more than its scale over this.
    private const double FirstRate = 10;

    // The step in time is cut faster than it grows, so that few are refused.
    private const double Cut = 4, FastGrowth = 2.5, SlowGrowth = 1.2;

    /// <summary>The state after each step, with the step's length in the scales. The caller says when that is enough.</summary>
    public static IEnumerable<Step> Steps(IFlow flow, double[] x, LinearAlgebra algebra)
    {
        // The reciprocal of the step in time.
        double rate = FirstRate * Vectors.MaxNorm(flow.Rates(x), flow.ScalesAt(x));
        for (int k = 0; k < MostSteps && rate is > 0 and < double.PositiveInfinity; k++)
        {
            double[] step = flow.Rates(x), scales = flow.ScalesAt(x);
            var lu = new BorderedLu(algebra, flow.Jacobian(x).Shifted(-rate), scales);
            lu.Solve(step);
            double[] trial = Vectors.Combine(1, x, -1, step), defect = Vectors.Combine(1, flow.Rates(trial), rate, step);
            lu.Solve(defect);
            double length = Vectors.MaxNorm(step, scales), error = Vectors.MaxNorm(defect, scales);

            // A step so long that the determinant has changed its sign would run against the flow.
            if (lu.Sign != (x.Length % 2 == 0 ? 1 : -1) && length > Close || !(error <= Refused * length + Rounding.OfFormula))
            {
                rate *= Cut;
                continue;
            }
            yield return new(x = trial, length);
            rate /= error < Easy * length + Rounding.OfFormula ? FastGrowth : SlowGrowth;
        }
    }

    public sealed record Step(double[] X, double Length);
}
