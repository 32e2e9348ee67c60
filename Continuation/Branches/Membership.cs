namespace ContinuationKit;

/// <summary>Whether a solution lies on a branch that is known already.</summary>
internal static class Membership
{
    // A third of the distance within which a singular point blurs the solutions beside it. Loops are as sharp as equilibria.
    private const double BlurOfEquilibria = 3e-6, BlurOfOrbits = 3e-4;

    // A branch strays from a chord by less than the first part of its length. Where it cannot be solved for, a solution within
    // the second part is taken to lie on it.
    private const double Near = 0.4, VeryNear = 0.1;

    // Frequencies within this part are one. In an offset their ratio has a small weight and a cap, lest it drown the rest.
    private const double InTune = 1e-3, DetuningWeight = 0.1, MostDetuning = 10;

    /// <summary>
    /// The chords that pass near the solution are picked out, and the branch is solved there to make sure. Null if it passes very
    /// near and cannot be solved there: then it most likely holds the solution.
    /// </summary>
    public static bool? Holds(this Branch branch, Solution solution)
    {
        bool? holds = false;
        var (points, ranges) = (branch.Points, branch.Data.Ranges);
        if (!points[0].IsLike(solution))
            return false;
        if (points.Any(point => AreOne(point, solution, branch)))
            return true;

        double[] to = Offset(points[0], solution, branch);
        for (int i = 1; i < points.Count; i++)
        {
            (double[] from, to) = (to, Offset(points[i], solution, branch));
            double[] chord = Vectors.Combine(1, to, -1, from);
            double length = Blas.Norm(chord), s = Math.Clamp(-Blas.Dot(from, chord) / (length * length), 0, 1);
            double miss = Blas.Norm(Vectors.Combine(1, from, s, chord)) / length;
            int j = ranges.Length > 1 && Math.Abs(chord[1]) > Math.Abs(chord[0]) ? 1 : 0;
            if (!(miss < Near) || from[j] * to[j] > 0)
                continue;

            // An end may be degenerate, and a chord is set up at its second point.
            Solution[] ends = i == points.Count - 1 && i > 1 ? [points[i], points[i - 1]] : [points[i - 1], points[i]];
            try
            {
                var stretch = branch.With(branch.Data with { Points = ends, SpecialPoints = [] });
                if (stretch.At(ranges[j].Name, solution.Parameters[ranges[j].Name]).Any(point => AreOne(point, solution, branch)))
                    return true;
            }
            catch (Exception fault) when (fault.IsFailure())
            {
                holds = miss < VeryNear ? null : holds;
            }
        }
        return holds;
    }

    /// <summary>A point that tells a branch from others: far from its ends and its branch points, where those are near.</summary>
    public static Solution Middle(this Branch branch)
    {
        var crossings = branch.SpecialPoints.Where(point => point.Type == PointType.Branch).Select(point => point.Solution);
        Solution[] shared = [branch.Points[0], branch.Points[^1], .. crossings];
        return branch.Points.Where((_, i) => !branch.SpecialPoints.Any(point => point.Index == i))
            .DefaultIfEmpty(branch.Points[^1])
            .MaxBy(point => shared.Min(other => Identity.Distance(point, other, branch.Ranges)))!;
    }

    // A curve's point may be found near a singular one. On one equilibrium, Hopf curves differ by their frequencies alone.
    private static bool AreOne(Solution a, Solution b, Branch branch) =>
        Identity.AreSame(a, b, branch.Ranges, a.Duration == 0 ? BlurOfEquilibria : BlurOfOrbits)
        && Math.Abs(Detuning(a, b, branch)) < InTune;

    private static double Detuning(Solution a, Solution b, Branch branch) =>
        branch.Kind == BranchKind.HopfCurve ? a.Coefficients["omega"] / b.Coefficients["omega"] - 1 : 0;

    // The parameters first, then the features, each in its scale.
    private static double[] Offset(Solution point, Solution origin, Branch branch)
    {
        var (values, scales) = origin.Features;
        double[] features = point.FeaturesBeside(origin), offset = new double[branch.Ranges.Count + values.Length + 1];
        int next = 0;
        foreach (var range in branch.Ranges)
            offset[next++] =
                (point.Parameters[range.Name] - origin.Parameters[range.Name]) / range.ScaleAt(origin.Parameters[range.Name]);
        for (int i = 0; i < values.Length; i++)
            offset[next++] = (features[i] - values[i]) / scales[i];
        offset[next] = DetuningWeight * Math.Min(Detuning(point, origin, branch), MostDetuning);
        return offset;
    }
}
