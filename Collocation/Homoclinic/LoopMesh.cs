namespace ContinuationKit;

/// <summary>What the mesh of a homoclinic loop must meet.</summary>
/// <param name="Longest">The longest time that an interval may span.</param>
/// <param name="Strictness">The part of the tolerance that the error of the profile may be.</param>
internal sealed record LoopMesh(double Longest, double Strictness)
{
    // An element damps a growth that is faster than about 60, or an oscillation that is faster than about 12, in its own width.
    // A rest with no growing mode would not hold the loop, so an interval spans no more than this.
    private const double MostGrowth = 32, MostTurning = 10;

    // A halved mesh may move the parameters by this part of the tolerance. If it moves them more, the strictness falls by the
    // second factor, which about halves that error thrice. Below the third, rounding decides.
    private const double Allowed = 0.1, Stricter = 30, Strictest = 3e-5;

    // A halved mesh moves a loop far less than this.
    private const double Reach = 0.01;

    public static LoopMesh For(Orbit loop, double strictness) => new(
        loop.Saddles.SelectMany(saddle => SaddleRoots.Of(saddle).Unstable)
            .Select(root => Math.Min(MostGrowth / root.Real, MostTurning / Math.Abs(root.Imaginary))).Append(double.MaxValue).Min(),
        strictness);

    /// <summary>
    /// A stricter demand, if halving the mesh moves the curve at the loop u too far. Else null. The parameters are as a rule far
    /// more accurate than the profile, but not where a mode first decays and then grows, and so magnifies an error that is too
    /// small to be seen.
    /// </summary>
    public LoopMesh? Checked(OrbitProblem orbits, double[] u)
    {
        if (Strictness < Stricter * Strictest)
            return null;
        double[] across = orbits.AcrossCurve(u);
        var halved = orbits.Regridded(u, ((MeshGrid)orbits.GridOf(u)).Split(_ => 2));
        double[] guess = halved.Import(orbits, u), row = [.. new double[halved.Size - across.Length], .. across];
        if (OrbitStarts.Attempt(() => Corrector.Newton(halved, guess, [row], Reach))?.U is not { } solved)
            return null;
        double moved = Enumerable.Range(0, across.Length).Select(halved.Slot)
            .Max(e => Math.Abs(solved[e] - guess[e]) * Math.Sqrt(halved.Weights[e]));
        return moved > Allowed * orbits.Options.Tolerance ? this with { Strictness = Strictness / Stricter } : null;
    }
}
