namespace ContinuationKit;

/// <summary>What studies, charts and figures all ask of a branch.</summary>
internal static class BranchFacts
{
    /// <summary>The point in the middle of its list, which stands for its scales and its kind.</summary>
    public static Solution Typical(this Branch branch) => branch.Points[branch.Points.Count / 2];

    public static bool HasEnd(this Branch branch, BranchEnd reason) =>
        branch.Start.Reason == reason || branch.End.Reason == reason;

    /// <summary>Whether a cap, a cancellation or a fault has stopped it at either end.</summary>
    public static bool WasCutShort(this Branch branch) => branch.Start.IsCutShort || branch.End.IsCutShort;

    /// <summary>Whether the i-th point is an end at which the branch meets another.</summary>
    public static bool IsBirth(this Branch branch, int i)
    {
        static bool Meets(Ending end) => end.Reason is BranchEnd.HopfPoint or BranchEnd.Bifurcation;
        return i == 0 && Meets(branch.Start) || i == branch.Points.Count - 1 && Meets(branch.End);
    }

    /// <summary>For each point, whether it is a bifurcation.</summary>
    public static bool[] Bifurcations(this Branch branch) =>
        StabilityAccount.Bifurcations(branch.Data.Points, branch.Data.SpecialPoints);
}
