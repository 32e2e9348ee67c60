namespace ContinuationKit;

/// <summary>A neutral saddle, a Belyakov point or a saddle-node loop, as its <see cref="SpecialPoint.Type"/> says.</summary>
public sealed class LoopPoint : OrbitPoint
{
    internal LoopPoint(PointType type, BranchKind on, Solution solution) : base(type, on, solution) { }
}
