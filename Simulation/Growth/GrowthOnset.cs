namespace ContinuationKit;

/// <summary>A time from which a growing root held the steps back.</summary>
/// <param name="Time">The first at which the root was seen to grow.</param>
/// <param name="Step">The step that resolves the root.</param>
/// <param name="FollowsLongerSteps">Whether steps since the last onset were long enough to wipe its mode out.</param>
internal sealed record GrowthOnset(double Time, double Step, bool FollowsLongerSteps);
