namespace ContinuationKit.Tests;

/// <summary>
/// Checks the books of a finished branch from outside: its count of unstable directions changes only at a located point, by what
/// a point of that type explains, and agrees with the roots or multipliers of the points between.
/// </summary>
internal static class BookKeeping
{
    public static IEnumerable<string> Faults(Branch branch)
    {
        var (points, counts) = (branch.Points, branch.UnstableCounts);
        string Place(int i) => $"{branch.Kind} at {points[i].Where(branch.Data.Ranges)}";

        for (int i = 0; i < counts.Count; i++)
        {
            if (counts[i] is null
                && !branch.Doubts.Any(doubt => doubt.Kind is DoubtKind.UnknownStability or DoubtKind.UnexplainedChange))
                yield return $"{Place(i)}: the count is unknown, with no doubt";
            if (counts[i] is { } count && !(Allows(points[i], count) && Allows(points[i + 1], count)))
                yield return $"{Place(i)}: the count {count} is not that of the points, " +
                    $"{points[i].Unstable} and {points[i + 1].Unstable}";
            if (i > 0 && counts[i] - counts[i - 1] is { } change && !Changes(branch, i).Contains(Math.Abs(change)))
                yield return $"{Place(i)}: the count changes by {change}";
        }
        foreach (var point in branch.SpecialPoints)
            if (point.Error.Count != point.Ranges.Count
                || point.Error.Any(error => !(error.Value >= 0 && double.IsFinite(error.Value))))
                yield return $"{Place(point.Index)}: {point.Label} has no error";
    }

    private static bool Allows(Solution point, int count)
    {
        var spectrum = point.Spectrum;
        int[] sure = [.. Enumerable.Range(0, spectrum.Values.Length).Where(k => !spectrum.IsFaint(k))];
        return count >= sure.Count(k => spectrum.Margins[k] > 0)
            && count <= spectrum.Values.Length - sure.Count(k => spectrum.Margins[k] < 0);
    }

    // The sizes that the change at a point may have.
    private static HashSet<int> Changes(Branch branch, int i)
    {
        var listed = branch.SpecialPoints.Where(point => point.Index == i).ToList();
        int critical = branch.Points[i].Spectrum.CountOf(Role.Critical), named = listed.Sum(point => Crossing(branch, point));

        // A multiple value, or one that crosses on a curve with no listed type, shows in the spectrum alone.
        if (critical > named)
            return [.. Enumerable.Range(0, critical + 1).Where(change => change % 2 == critical % 2)];
        HashSet<int> sums = [0];
        foreach (var point in listed)
        {
            // On the side of a pitchfork, the critical value only touches the boundary.
            int size = Crossing(branch, point);
            int[] steps = point.Type == PointType.Branch ? [-1, 0, 1] : [-size, size];
            sums = [.. sums.SelectMany(sum => steps.Select(step => sum + step))];
        }
        return sums;
    }

    private static int Crossing(Branch branch, SpecialPoint point) => point.Type switch
    {
        PointType.Fold or PointType.Branch or PointType.PeriodDoubling => 1,
        PointType.Hopf or PointType.Torus or PointType.DoubleHopf => 2,
        PointType.ZeroHopf => branch.Kind == BranchKind.HopfCurve ? 1 : 2,
        PointType.BogdanovTakens => branch.Kind == BranchKind.HopfCurve ? 0 : 1,
        _ => 0,
    };
}
