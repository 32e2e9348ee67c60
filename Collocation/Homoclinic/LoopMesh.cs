namespace ContinuationKit;

/// <summary>
/// What the mesh of a homoclinic loop must meet. A rest holds the loop only if its unstable modes grow, and an element damps a
/// growth of more than about 60, or a turning of more than about 12, in its own width. So where a stiff saddle would need
/// thousands of intervals, each long one is followed by a short one that makes up for its damping.
/// </summary>
/// <param name="Growth">The largest real part of a root of the saddle.</param>
/// <param name="Turning">The largest imaginary part of an unstable root.</param>
/// <param name="Strictness">The part of the tolerance that the error of the profile may be.</param>
internal sealed record LoopMesh(double Growth, double Turning, double Strictness)
{
    // In its own width, an element grows by most at the first rate, and still by 20 at the second. At the third it damps by
    // 0.004, which one of the first makes up for also where the rate is lower than at the saddle.
    private const double BestGrowth = 12, Undamped = 32, MostGrowth = 2000, MostTurning = 10;

    // A short interval still serves if its growth is off by this factor, as the mesh and the saddle move.
    private const double Slack = 1.5;

    // A halved mesh may move the parameters by this part of the tolerance. If it moves them more, the strictness falls by the
    // second factor, which about halves that error thrice. Below the third, rounding decides.
    private const double Allowed = 0.1, Stricter = 30, Strictest = 3e-5;

    // A halved mesh moves a loop far less than this.
    private const double Reach = 0.01;

    /// <summary>The longest time that an interval may span.</summary>
    public double Longest => Math.Min(MostGrowth / Growth, MostTurning / Turning);

    public static LoopMesh For(Orbit loop, double strictness)
    {
        Complex[] roots = [0, .. loop.Saddles.SelectMany(saddle => SaddleRoots.Of(saddle).Unstable)];
        return new(roots.Max(root => root.Real), roots.Max(root => Math.Abs(root.Imaginary)), strictness);
    }

    /// <summary>Whether an interval is a short one that makes up for the one before it.</summary>
    public bool Restores(MeshGrid mesh, double period, int l) =>
        l > 0 && Growth * period * mesh.Width(l - 1) > Undamped / Slack / Slack
        && Growth * period * mesh.Width(l) is > BestGrowth / Slack and < BestGrowth * Slack;

    /// <summary>
    /// The mesh with a short interval at the end of each that damps and has none; the very same if there is none.
    /// </summary>
    public MeshGrid Restored(MeshGrid mesh, double period)
    {
        List<double> breaks = [0];
        for (int l = 0; l < mesh.Intervals; l++)
        {
            if (Growth * period * mesh.Width(l) > Undamped && !(l + 1 < mesh.Intervals && Restores(mesh, period, l + 1)))
                breaks.Add(mesh.Breaks[l + 1] - BestGrowth / (Growth * period));
            breaks.Add(mesh.Breaks[l + 1]);
        }
        return breaks.Count == mesh.Breaks.Length ? mesh : new([.. breaks]);
    }

    /// <summary>
    /// A stricter demand, if halving the mesh moves the curve at the loop u too far. Else null. The parameters are as a rule far
    /// more accurate than the profile, but not where a mode first decays and then grows, and so magnifies an error that is too
    /// small to be seen.
    /// </summary>
    public LoopMesh? Checked(CollocationProblem orbits, double[] u)
    {
        if (Strictness < Stricter * Strictest)
            return null;
        double[] across = orbits.AcrossCurve(u);
        var halved = orbits.Regridded(u, ((MeshGrid)orbits.GridOf(u)).Split(_ => 2));
        double[] guess = halved.Import(orbits, u), row = [.. new double[halved.Size - across.Length], .. across];
        if (Failures.Attempt(() => Corrector.Newton(halved, guess, [row], Reach))?.U is not { } solved)
            return null;
        double moved = Enumerable.Range(0, across.Length).Select(halved.Slot)
            .Max(e => Math.Abs(solved[e] - guess[e]) * Math.Sqrt(halved.Weights[e]));
        return moved > Allowed * orbits.Options.Tolerance ? this with { Strictness = Strictness / Stricter } : null;
    }
}
