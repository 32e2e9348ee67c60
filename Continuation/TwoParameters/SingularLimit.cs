namespace ContinuationKit;

/// <summary>
/// The end of a curve on a limit of the range at which its equations are singular, such as the tip of a resonance tongue where
/// the forcing is 0. No step can land there, and tangents near it are poor, so the last three points are extrapolated.
/// </summary>
internal static class SingularLimit
{
    // If the parabola departs from the line by less than this, its own error is below the default tolerance.
    private const double Accurate = 8e-6;

    /// <summary>
    /// The end, if a limit is within a distance and the test confirms that the point on it, in parameter j, is singular.
    /// </summary>
    public static Visit? Ahead(IReadOnlyList<Node> path, double within, Func<double[], int, bool> isSingular)
    {
        if (path.Count < 3 || path[^1].IsSingular)
            return null;
        var (last, curve) = (path[^1], path[^1].Curve);
        for (int j = 0; j < curve.Ranges.Length; j++)
        {
            double limit = last.Slope(j) > 0 ? curve.Ranges[j].High : curve.Ranges[j].Low;
            double a = path[^3].Parameter(j), b = path[^2].Parameter(j), c = last.Parameter(j);
            double distance = (limit - c) / last.Tangent[curve.Slot(j)];
            if (!(distance > 0 && distance < within && (b - a) * (c - b) > 0))
                continue;

            // Newton's form of the parabola, whose last term is the error of the line.
            double[] first = path[^3].On(curve).U, second = path[^2].On(curve).U;
            double[] slope = Vectors.Combine(1 / (c - b), last.U, -1 / (c - b), second);
            double[] earlier = Vectors.Combine(1 / (b - a), second, -1 / (b - a), first);
            double factor = (limit - c) * (limit - b) / (c - a);
            double[] bend = Vectors.Combine(factor, slope, -factor, earlier), u = Vectors.Combine(1, last.U, limit - c, slope);
            Blas.Axpy(1, bend, u);
            u[curve.Slot(j)] = limit;
            if (curve.Norm(bend) < Accurate && curve.IsInside(u) && isSingular(u, j))
                return new(new(curve, u, last.Tangent, curve.Describe(u, last.Solution)) { IsSingular = true },
                    new Finding(null, new(BranchEnd.Range)));
        }
        return null;
    }
}
