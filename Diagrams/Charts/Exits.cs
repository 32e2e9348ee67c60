namespace ContinuationKit;

/// <summary>
/// The curves on which a stable solution leaves with no bifurcation: to infinity, or through 0 in a state that is nonnegative.
/// They bound regions, and are not listed. Each is followed as the curve on which that state keeps its value just before the end.
/// </summary>
internal sealed class Exits(ParameterRange[] box, DiagramOptions options)
{
    // The solution that stands for the end lies within this part of the range of it: less than a figure shows.
    private const double Near = 5e-4;

    // Each end that is not on a known curve costs a try, and may fail. This many bound that.
    private const int MostTries = 8;

    private readonly ChartPlane plane = new(box);
    private readonly HashSet<Solution> seen = [];
    private int tries;

    public List<Branch> Curves { get; } = [];

    /// <summary>Follows the curve through each such end of a line's runs, unless it is known.</summary>
    public void Add(CensusLine line)
    {
        var range = box[line.Line.Varied];
        foreach (var run in line.Runs)
            foreach (var end in run.Ends.Where(end => end.Exit is not null))
            {
                double Gap(Solution point) => Math.Abs(point.Parameters[range.Name] - end.Value) / (range.High - range.Low);
                var near = run.Part.Points.Where(point => Gap(point) < Near).MaxBy(Gap);
                if (near is not null && seen.Add(near) && !Curves.Exists(curve => Passes(curve, near)) && tries++ < MostTries
                    && Ventures.Try(() => Through(near, end.Exit == BranchEnd.Unbounded, run)) is { Points.Count: > 1 } curve)
                    Curves.Add(curve);
            }
    }

    private bool Passes(Branch curve, Solution point) => plane.Distance(point, curve) < 2 * ChartPlane.ChordError;

    private Branch? Through(Solution near, bool isUnbounded, StableRun run)
    {
        // A state that stays at this part of its scale is not yet negative.
        const double Above = 1e-5;

        var far = run.Part.Points.MaxBy(point => Identity.Distance(point, near, box))!;
        double Size(Solution point, int i) => Math.Max(Math.Abs(point.Min[i]), Math.Abs(point.Max[i]));
        var declared = near.Model.Definition.States;
        List<int> states = [.. Enumerable.Range(0, declared.Length)];
        Func<Solution, double> condition;
        if (isUnbounded)
        {
            int i = states.MaxBy(k => (Size(near, k) - Size(far, k)) / Math.Min(near.Scales[k], far.Scales[k]));
            condition = point => Size(point, i) / Size(near, i) - 1;
        }
        else if (states.FindAll(k => declared[k].IsNonnegative && !run.Solution.Absent.Contains(declared[k].Name))
            is [_, ..] bounded)
        {
            int i = bounded.MinBy(k => near.Min[k] / near.Scales[k]);
            condition = point => point.Min[i] / near.Scales[i] - Math.Max(Above, near.Min[i] / near.Scales[i]);
        }
        else
            return null;
        var quiet = options.Unobserved() with { StopWhen = options.StopWhen };
        return near is Orbit orbit
            ? orbit.ContinueWhere(condition, box[0], box[1], quiet)
            : ((Equilibrium)near).ContinueWhere(condition, box[0], box[1], quiet);
    }
}
