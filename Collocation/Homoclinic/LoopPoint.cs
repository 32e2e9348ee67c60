namespace ContinuationKit;

/// <summary>A special point of a homoclinic curve.</summary>
public sealed class LoopPoint : OrbitPoint
{
    internal LoopPoint(PointType type, BranchKind on, Solution solution) : base(type, on, solution) { }
}
