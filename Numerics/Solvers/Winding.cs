namespace ContinuationKit;

/// <summary>The change of the argument of an analytic function along a polygon, from values of its logarithm alone.</summary>
internal static class Winding
{
    // A step counts if log f misses its linear forecast by less than this. A zero beside the step makes it miss by more than 1,
    // in the modulus if not in the argument, so no turn is lost.
    private const double LargestMiss = 0.5;

    // The first step is this share of the usual one: less if it has no forecast.
    private const double Opening = 1.0 / 8, OpeningIfProbed = 1.0 / 3;

    // A step this short, relative to |λ|, means that a zero lies on the path.
    private const double ShortestStep = 1e-14;

    // A refused step is cut hard. The next aims a little short of the limit, so that few are refused, and at most doubles.
    private const double Cut = 3, Safety = 0.8, MostGrowth = 2;

    /// <summary>
    /// The change in radians, or null if a zero is in the way or the evaluations run out. Steps start below the given one
    /// and at most double, so none strides over a period of f unseen.
    /// </summary>
    /// <param name="logarithm">log f, on any branch.</param>
    /// <param name="corners">The polygon.</param>
    /// <param name="firstStep">The length over which f may change in kind.</param>
    /// <param name="mostValues">The most evaluations.</param>
    /// <param name="probe">
    /// If not 0, the slope at the start is taken over this part of the first step. Thousands of far zeros can turn f many times
    /// in one step, and yet smoothly.
    /// </param>
    /// <param name="note">Is told the middle of each step, and the change of log f over it.</param>
    public static double? Along(
        Func<Complex, Complex> logarithm, ReadOnlySpan<Complex> corners, double firstStep, int mostValues, double probe = 0,
        Action<Complex, Complex>? note = null)
    {
        Complex position = corners[0], value = logarithm(position), slope = 0;
        double turn = 0, step = (probe > 0 ? OpeningIfProbed : Opening) * firstStep;
        if (probe > 0 && logarithm(position + probe * step) - value is var rise)
            slope = new Complex(rise.Real, Math.IEEERemainder(rise.Imaginary, Math.Tau)) / (probe * step);
        foreach (var corner in corners[1..])
            for (; position != corner; mostValues--)
            {
                if (mostValues == 0 || step < ShortestStep * position.Magnitude)
                    return null;
                double remaining = (corner - position).Magnitude;
                var next = remaining <= step ? corner : position + (corner - position) * (step / remaining);
                Complex there = logarithm(next), forecast = slope * (next - position), change = there - value;
                change += new Complex(0, Math.Tau * Math.Round((forecast.Imaginary - change.Imaginary) / Math.Tau));
                double miss = (change - forecast).Magnitude / LargestMiss;
                if (!(miss <= 1))
                {
                    step = Math.Min(step, remaining) / Cut;
                    continue;
                }
                turn += change.Imaginary;
                note?.Invoke((position + next) / 2, change);
                (slope, position, value) = (change / (next - position), next, there);
                if (next != corner)
                    step *= Math.Min(MostGrowth, Safety / Math.Sqrt(miss));
            }
        return turn;
    }
}
