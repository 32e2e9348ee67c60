namespace ContinuationKit;

/// <summary>
/// The ends at which orbits grow without bound: in period, towards a saddle or a fold of equilibria, or in size.
/// </summary>
internal static class LongPeriod
{
    // Growth by this factor, while the parameters have stalled at the second slope, is growth without bound.
    private const double Boundless = 1e6, Stalled = 1e-3;

    // The end is judged over the orbits since the period was these parts of the present one.
    private const double Recent = 0.8, Longer = 0.6;

    // Over the longer stretch, the slowest speed falls exponentially near a saddle, and like the period's square near a fold.
    private const double NearSaddle = 0.05, NearFold = 0.6;

    // An orbit that tends to a loop has stopped growing, but for this factor.
    private const double Grown = 1.02;

    // The limit is accurate once its spread is within this many tolerances; Newton's error allows no less than the second.
    private const double Tolerances = 10, BestAccuracy = 1e-9;

    // A winding branch is followed for a fold or two past the last that matters: until its swing is the first factor smaller,
    // unless the stretch that is judged has as many turns as the second number, and so has passed those folds already.
    private const int PastFolds = 4, ManyTurns = 5;

    // Near a fold the exponent is within the first of 2. The limit converges only as 1/T³, so its spread must be the second
    // factor smaller, and its error is the third times that spread.
    private const double ExponentSlack = 0.2, FoldCaution = 40, FoldError = 3;

    public static Visit? Finish(IReadOnlyList<Node> path)
    {
        var (node, curve) = (path[^1], (OrbitProblem)path[^1].Curve);
        var (first, orbit) = ((Orbit)path[0].Solution, (Orbit)node.Solution);
        bool stalled = Enumerable.Range(0, curve.Ranges.Length).All(j => Math.Abs(node.Slope(j)) < Stalled);
        bool HasOutgrown() => orbit.Period > Boundless * first.Period
            || orbit.Scales.Where((scale, i) => scale > Boundless * first.Scales[i]).Any();
        if (stalled && HasOutgrown())
            return new(node, new Finding(null, new(BranchEnd.Unbounded, "the orbits grow without bound.")));
        if (curve.HasFreePeriod && Standstill.IsEven(orbit))
            return Since(path, Recent) is { } slowing ? Standstill.Finish(slowing) : null;
        if (curve is { Ranges.Length: 2, HasFreePeriod: true } && Since(path, Recent) is not null
            && Merging.Finish(path) is { } end)
            return end;
        if (!stalled || !curve.HasFreePeriod || Since(path, Recent) is not { } recent || Since(path, Longer) is not { } longer)
            return null;

        if (orbit.Scales.Where((scale, i) => scale > Grown * recent[0].Solution.Scales[i]).Any())
            return null;

        // A canard explosion stalls too, but its orbits do not come ever nearer to rest.
        bool HasSlowed(double factor) => Slowest(orbit) < factor * Slowest((Orbit)longer[0].Solution);
        double accuracy = Math.Max(Tolerances * curve.Options.Tolerance, BestAccuracy);
        double Spread(Func<Node, double> limit) =>
            (recent.Max(limit) - recent.Min(limit)) / curve.Ranges[0].ScaleAt(node.Parameter(0));

        // Near a saddle the parameter converges exponentially in the period, perhaps through ever smaller folds.
        int turns = recent.Where((at, i) => i > 0 && at.Slope(0) * recent[i - 1].Slope(0) < 0).Count();
        double spread = Swing(recent);
        if (spread < accuracy / (turns is > 0 and < ManyTurns ? PastFolds : 1) && HasSlowed(NearSaddle))
            return IsAboutToCross(longer) ? null : End(node, orbit.Examined(curve.Options), spread, fold: false);

        // Past a fold the parameter is c/T² from its limit, so that p + ½ dp/d(ln T) is off by only 1/T³. Beside a saddle
        // that drift soon falls to noise, whose exponent may be 2 by chance.
        if (Math.Abs(Drift(node)) < curve.Precision * curve.Ranges[0].ScaleAt(node.Parameter(0)))
            return null;
        double exponent = -Math.Log(Drift(node) / Drift(longer[0])) / Math.Log(orbit.Period / ((Orbit)longer[0].Solution).Period);
        if (Math.Abs(exponent - 2) > ExponentSlack || double.IsNaN(exponent)
            || !(Spread(FoldLimit) < accuracy / FoldCaution) || !HasSlowed(NearFold))
            return null;
        var modelAtLimit = orbit.Model.With(curve.Ranges[0].Name, FoldLimit(node));
        var atLimit = new Orbit(modelAtLimit, orbit.Data, orbit.Scales, () => orbit.Spectrum);
        return End(node, atLimit, FoldError * Spread(FoldLimit), fold: true);
    }

    private static Visit End(Node node, Solution orbit, double error, bool fold)
    {
        var curve = node.Curve;
        var point = new HomoclinicPoint(curve.Kind, orbit.With("fold", fold ? 1 : 0));
        string cause = fold ? "the orbits run into a fold of equilibria." : "the orbits run into a saddle.";
        var placed = curve.Within(point, error + curve.Accuracy, curve.Resolution);
        return new(node, new Finding(placed, new(BranchEnd.Homoclinic, cause)));
    }

    // The last nodes, back to one whose period is below this part of the present one. Null unless the period grew all along them.
    private static List<Node>? Since(IReadOnlyList<Node> path, double part)
    {
        double Period(int i) => ((Orbit)path[i].Solution).Period;

        for (int i = path.Count - 2; i >= 0 && Period(i) < Period(i + 1) && !path[i].IsSingular; i--)
            if (Period(i) <= part * Period(path.Count - 1))
                return [.. path.Skip(i)];
        return null;
    }

    // Near a saddle, the logarithm of a multiplier is linear in the period. One that has drawn steadily nearer to the circle, and
    // will reach it before the period has doubled, makes a last bifurcation that is worth waiting for. Those of a saddle-focus
    // swing to and fro without end, and are not.
    private static bool IsAboutToCross(List<Node> stretch)
    {
        double Gap(Node node) =>
            node.Watched?.Values.Select(mu => Math.Abs(Math.Log(mu.Magnitude))).Append(double.MaxValue).Min() ?? double.NaN;
        double Period(Node node) => ((Orbit)node.Solution).Period;

        for (int i = 1; i < stretch.Count; i++)
            if (!(Gap(stretch[i]) < Gap(stretch[i - 1])) || stretch[i].Watched!.Unstable != stretch[0].Watched!.Unstable
                || stretch[i].Sense * stretch[0].Sense < 0)
                return false;
        var (before, last) = (stretch[^2], stretch[^1]);
        return Gap(last) * (Period(last) - Period(before)) < (Gap(before) - Gap(last)) * Period(last);
    }

    // The range of the parameter, in its scale. It may turn between two nodes, so the cubic in ln T through them is looked at.
    private static double Swing(List<Node> stretch)
    {
        const int Parts = 8;

        double low = stretch[0].Parameter(0), high = low;
        for (int i = 1; i < stretch.Count; i++)
        {
            var (a, b) = (stretch[i - 1], stretch[i]);
            double span = Math.Log(((Orbit)b.Solution).Period / ((Orbit)a.Solution).Period);
            for (double s = 1; s > 0; s -= 1.0 / Parts)
            {
                double value = Arc.Cubic(a.Parameter(0), span * Drift(a), b.Parameter(0), span * Drift(b), s);
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }
        }
        return (high - low) / stretch[^1].Curve.Ranges[0].ScaleAt(stretch[^1].Parameter(0));
    }

    // dp/d(ln T).
    private static double Drift(Node node) =>
        node.Tangent[node.Curve.Slot(0)] * ((Orbit)node.Solution).Period / node.Tangent[((OrbitProblem)node.Curve).PeriodSlot];

    private static double FoldLimit(Node node) => node.Parameter(0) + Drift(node) / 2;

    // The least speed in time, as a mean over a few neighbouring points, since one state alone stops at every extremum. A state
    // that only follows the liveliest one, however slowly, has no say.
    private static double Slowest(Orbit orbit)
    {
        var (grid, equations) = (orbit.Grid, orbit.Model.Equations);
        var (slopes, liveliest) = (new double[equations.Size][], 0);
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = new double[grid.Count];
            grid.Differentiate(grid.Part(orbit.Data.Values, i), equations.Unknowns[i], slopes[i]);
            Blas.Scale(1 / orbit.Scales[i], slopes[i]);
            liveliest = Vectors.MaxNorm(slopes[i]) > Vectors.MaxNorm(slopes[liveliest]) ? i : liveliest;
        }
        bool[] acts = Drivers.Of(equations, liveliest);
        double[] speeds = new double[grid.Count];
        for (int i = 0; i < slopes.Length; i++)
            for (int j = 0; j < speeds.Length && acts[i]; j++)
                speeds[j] += Math.Abs(slopes[i][j]);
        double least = double.PositiveInfinity;
        for (int j = 2; j < speeds.Length; j++)
            least = Math.Min(least, speeds[j - 2] + speeds[j - 1] + speeds[j]);
        return least / orbit.Period;
    }
}
