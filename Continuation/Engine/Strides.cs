namespace ContinuationKit;

/// <summary>Long steps along a curve that look at no root or multiplier: a cheap way to learn where it goes.</summary>
internal static class Strides
{
    // A stride that turns by more than about a radian may have leapt to another curve.
    private const double LeastCosine = 0.6;

    // A stride that was corrected by less than this part of itself may grow.
    private const double Easy = 0.15, Growth = 1.6;

    /// <summary>The nodes after a start, until even the shortest stride fails.</summary>
    /// <param name="node">The start.</param>
    /// <param name="longest">The longest stride.</param>
    /// <param name="shortest">The shortest.</param>
    /// <param name="first">The first that is tried.</param>
    public static IEnumerable<Node> From(Node node, double longest, double shortest, double first)
    {
        double stride = first;
        for (Node? from = null; stride > shortest && !node.Curve.Options.Cancellation.IsCancellationRequested;)
        {
            from ??= node.On(node.Curve.Anchor(node));
            double[] guess = Vectors.Combine(1, from.U, stride, from.Tangent);
            if (Attempt(from, guess, stride) is not var (next, _, distance)
                || next.Curve.Inner(from.On(next.Curve).Tangent, next.Tangent) < LeastCosine)
            {
                stride /= 2;
                continue;
            }
            yield return next;
            (node, from) = (next, null);
            stride = Math.Min(distance < Easy * stride ? Growth * stride : stride, longest);
        }
    }

    private static Corrector.Result? Attempt(Node from, double[] guess, double stride)
    {
        try
        {
            return Corrector.Correct(from.Curve, guess, from.Tangent, null, stride / 2);
        }
        catch (InputException)
        {
            // A kernel's argument is out of range there.
            return null;
        }
    }
}
