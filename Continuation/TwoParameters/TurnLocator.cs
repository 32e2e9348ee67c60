namespace ContinuationKit;

/// <summary>
/// Locates the extreme of a parameter along a curve. Its place is the zero of a slope, and the tangents of most curves come from
/// differences that have too few digits for that. So the slope is taken of the polynomial through six solved points, and the
/// polynomial through the inner four tells its error.
/// </summary>
internal static class TurnLocator
{
    // The points are this part of a step apart: far enough for their errors, and near enough for the fourth power of the spacing.
    private const double Spacing = 1.0 / 8;

    // The spacing shrinks by this factor in a round that misses the tolerance. At a corner so many rounds come down to it.
    private const double Shrink = 4;
    private const int MostRounds = 14;

    // A place is good enough if the lower order puts it within this part of the tolerance.
    private const double Enough = 0.3;

    // In units of the spacing. The first four are the inner ones.
    private static readonly double[] Places = [-0.5, 0.5, -1.5, 1.5, -2.5, 2.5];

    /// <summary>The maximum (sense 1) or minimum (−1) of the j-th parameter, which lies within a reach of a node.</summary>
    public static Zero Locate(Node near, int j, int sense, double reach)
    {
        var best = new Zero(near, 0, reach, near, near);
        double h = Spacing * reach, lastBend = double.PositiveInfinity;
        for (int round = 0; round < MostRounds && !near.Curve.Options.Cancellation.IsCancellationRequested; round++)
        {
            if (Around(near, h) is not { } points)
            {
                h /= Shrink;
                continue;
            }
            int slot = near.Curve.Slot(j);
            double unit = sense * Math.Sqrt(near.Curve.Weights[slot]);
            double[] heights = Array.ConvertAll(points, u => unit * (u[slot] - near.U[slot]));
            double top = Summit(heights), truncation = h * Math.Abs(top - Summit(heights[..4]));
            near = NodeAt(near, points, top, h);

            // Beyond the inner points the extreme is still to come.
            if (Math.Abs(top) >= Places[3])
                continue;

            // At a corner the bend grows as the spacing shrinks, and no polynomial is better than that spacing.
            double bend = (Slope(heights, top - 1) - Slope(heights, top + 1)) / (h * h);
            (truncation, lastBend) = (bend > Shrink / 2 * lastBend ? h : truncation, bend);

            // Newton's error differs from point to point, while that of a mesh changes slowly.
            double noise = h * Flatness(heights, top, near.Curve.Precision + h * near.Curve.Accuracy);
            if (truncation + noise < best.Blur)
                best = new(near, 0, truncation + noise, near, near);
            if (truncation <= Math.Max(Enough * near.Curve.Options.Tolerance, noise))
                break;
            h /= Shrink;
        }
        return best;
    }

    // The points of the curve in the planes that are normal to the node's tangent, all on its mesh. Null if one cannot be had.
    private static double[][]? Around(Node centre, double h)
    {
        var points = new List<double[]>();
        foreach (double place in Places)
        {
            if (Solve(centre, Vectors.Combine(1, centre.U, place * h, centre.Tangent), Places[^1] * h) is not { } u)
                return null;
            points.Add(u);
        }
        return [.. points];
    }

    private static double[]? Solve(Node centre, double[] guess, double reach)
    {
        try
        {
            return Corrector.Newton(centre.Curve, guess, [centre.Curve.Row(centre.Tangent)], reach)?.U;
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return null;
        }
    }

    // The polynomial's point will do where the equations are singular.
    private static Node NodeAt(Node centre, double[][] points, double place, double h)
    {
        double[] u = new double[centre.U.Length], tangent = new double[u.Length];
        for (int k = 0; k < points.Length; k++)
        {
            var (weight, slope) = Lagrange(points.Length, k, place);
            Blas.Axpy(weight, points[k], u);
            Blas.Axpy(slope, points[k], tangent);
        }
        u = Solve(centre, u, h) ?? u;
        return new(centre.Curve, u, centre.Curve.Unit(tangent), centre.Curve.Describe(u, centre.Solution));
    }

    // Where the polynomial through the heights stops rising, on the way up from the centre; at most at the last inner point.
    private static double Summit(double[] heights)
    {
        // Another extreme may be near, so the way is felt in so many strides.
        const int Strides = 64;

        double way = Slope(heights, 0) > 0 ? Places[3] : Places[2];
        bool IsPast(double place) => way * Slope(heights, place) <= 0;
        for (int k = 1; k <= Strides; k++)
            if (IsPast(way * k / Strides))
                return Bisection.First(IsPast, way * (k - 1) / Strides, way * k / Strides);
        return way;
    }

    // How far from its summit the slope stays within a noise; infinite if it never leaves that.
    private static double Flatness(double[] heights, double top, double noise)
    {
        for (double distance = Rounding.Unit; distance < Places[3]; distance *= Math.Sqrt(2))
            if (Slope(heights, top - distance) > noise && Slope(heights, top + distance) < -noise)
                return distance;
        return double.PositiveInfinity;
    }

    private static double Slope(double[] heights, double place) =>
        heights.Select((height, k) => height * Lagrange(heights.Length, k, place).Slope).Sum();

    // The k-th of Lagrange's polynomials on so many of the places.
    private static (double Value, double Slope) Lagrange(int count, int k, double place)
    {
        var (value, slope) = (1.0, 0.0);
        for (int m = 0; m < count; m++)
            if (m != k && Places[k] - Places[m] is var gap)
                (value, slope) = (value * (place - Places[m]) / gap, (slope * (place - Places[m]) + value) / gap);
        return (value, slope);
    }
}
