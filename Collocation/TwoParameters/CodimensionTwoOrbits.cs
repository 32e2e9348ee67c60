namespace ContinuationKit;

/// <summary>A fold of orbits at which the quadratic term vanishes, so that two curves of folds meet.</summary>
public sealed class OrbitCuspPoint : OrbitPoint
{
    internal OrbitCuspPoint(BranchKind on, Solution solution) : base(PointType.Cusp, on, solution) { }
}

/// <summary>A period doubling that changes its criticality. Folds of the doubled orbits begin here.</summary>
public sealed class DegenerateDoublingPoint : OrbitPoint
{
    internal DegenerateDoublingPoint(BranchKind on, Solution solution) : base(PointType.DegenerateDoubling, on, solution) { }
}

/// <summary>Multipliers at 1 and at −1, where a curve of period doublings touches one of folds.</summary>
public sealed class FoldFlipPoint : OrbitPoint
{
    internal FoldFlipPoint(BranchKind on, Solution solution) : base(PointType.FoldFlip, on, solution) { }
}

/// <summary>A pair of multipliers e^(±2πip/q). For 1:1 that is a double multiplier 1, and for 1:2 a double −1.</summary>
public sealed class ResonancePoint : OrbitPoint
{
    /// <summary>The solution carries the coefficients turns and order.</summary>
    internal ResonancePoint(BranchKind on, Solution solution) : base(PointType.Resonance, on, solution) { }

    /// <summary>The p of p:q: how often a small perturbation turns round the orbit in q periods.</summary>
    public int Turns => (int)Solution.Coefficients["turns"];

    /// <summary>The q of p:q: a locked orbit closes after this many periods.</summary>
    public int Order => (int)Solution.Coefficients["order"];

    /// <summary>The ratio as text, such as "1:3".</summary>
    public string Ratio => $"{Turns}:{Order}";

    private protected override string Details => Ratio;
}
