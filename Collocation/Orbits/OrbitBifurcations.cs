namespace ContinuationKit;

/// <summary>
/// The bifurcations of orbits, told from their multipliers. A real one that passes 1 is a fold if the branch turns and a branch
/// point if it does not. A turn at which it only touches 1 is a pitchfork, met along its side.
/// </summary>
internal static class OrbitBifurcations
{
    // A smaller slope of the parameter is noise, as on the way to a homoclinic orbit or through a canard explosion.
    private const double Vertical = 1e-6;

    /// <summary>
    /// ∏ (μ − target)/(1 + |μ|), signed to be positive when all multipliers are small: it changes sign as a
    /// real one passes the target.
    /// </summary>
    public static double Passage(Solution orbit, int target)
    {
        Complex product = 1;
        foreach (var mu in orbit.Spectrum.Values)
        {
            // Near 1 in modulus, each factor keeps its sign and its zero but is capped, so that many cannot underflow.
            var factor = (1 - target * mu) / (1 + mu.Magnitude);
            product *= factor / Math.Sqrt(0.25 + 0.75 * factor.Magnitude * factor.Magnitude);
        }
        return product.Real;
    }

    /// <summary>
    /// As margins, how near a multiplier is to 1 and to −1, signed to pass through 0 with it. A pair that circles at a steady
    /// modulus shows in no other margin, yet it splits where it meets the real axis, in a tongue as narrow as
    /// the forcing is weak.
    /// </summary>
    public static Spectrum Clearances(Solution orbit, Spectrum spectrum) => spectrum with
    {
        Margins = [Math.CopySign(Distance(orbit, 1), Passage(orbit, 1)), Math.CopySign(Distance(orbit, -1), Passage(orbit, -1))],
    };

    public static bool IsClear(Node a, Node b)
    {
        if (!AreResolved(a, b))
            return true;
        int real = (Passes(a, b, 1) ? 1 : 0) + (Passes(a, b, -1) ? 1 : 0);
        int change = Math.Abs(b.Solution.Unstable - a.Solution.Unstable);
        if (Turns(a, b) && !Passes(a, b, 1))
            return IsSideOfPitchfork(a, b) && real + change == 0;

        // Two real multipliers that pass the same way leave no sign in the test functions, so a change by two must be a pair's.
        int pairs = ComplexOutside(b) - ComplexOutside(a);
        return real == 0
            ? change < 2 || change == 2 && pairs == b.Solution.Unstable - a.Solution.Unstable
            : real == 1 && change <= 1;
    }

    public static bool IsSideOfPitchfork(Node a, Node b) =>
        Turns(a, b) && !Passes(a, b, 1) && Distance(a.Solution, 1) < 0.03 && Distance(b.Solution, 1) < 0.03;

    public static IEnumerable<Crossing> Between(Node a, Node b)
    {
        if (!AreResolved(a, b))
        {
            if (Turns(a, b))
                yield return new(node => node.Slope(0), node => new(new OrbitFoldPoint(node.Curve.Kind, Examined(node))));
            yield break;
        }

        bool one = Passes(a, b, 1), minusOne = Passes(a, b, -1);
        if (one && (b.Curve.Ranges.Length > 1 || !(a.Slope(0) * b.Slope(0) > 0 && IsSloped(a) && IsSloped(b))))
            yield return new(
                node => Passage(node.Solution, 1),
                node => new(new OrbitFoldPoint(node.Curve.Kind, Critical(node, 1))));
        else if (one)
            yield return new(node => Passage(node.Solution, 1), BranchPoint) { IsSingular = true };
        else if (IsSideOfPitchfork(a, b))
            yield return new(node => node.Slope(0), SideOfPitchfork) { IsSingular = true };
        if (minusOne)
            yield return new(
                node => Passage(node.Solution, -1),
                node => new(new PeriodDoublingPoint(node.Curve.Kind, Critical(node, -1))));

        // Whatever else changes the count is a complex pair, or two real ones that pass the same way, in turn or together.
        var (before, after) = (a.Solution.Spectrum, b.Solution.Spectrum);
        int low = Math.Min(Outside(before), Outside(after)), high = Math.Max(Outside(before), Outside(after));
        for (int k = low; k < high && high - low > 1; k++)
        {
            var (rank, twin) = (k, false);
            if (Math.Max(Math.Abs(Margin(a, k)), Math.Abs(Margin(b, k))) < Noise(a, b))
                continue;
            yield return new(node => Margin(node, rank), node =>
            {
                twin = Math.Abs(Margin(node, rank + 1) - Margin(node, rank)) < 1e-6;
                return OnCircle(node, rank, twin, explained: one || minusOne);
            });

            // The engine has named that zero by now.
            k += twin ? 1 : 0;
        }
    }

    private static Finding BranchPoint(Node node) =>
        new(new OrbitBranchPoint(node.Curve.Kind, Critical(node, 1)) { Direction = node.Tangent });

    private static Finding? SideOfPitchfork(Node node) =>
        Distance(node.Solution, 1) < 1e-3 ? OrbitCollapse.AsDoubling(node) ?? BranchPoint(node) : null;

    private static Finding? OnCircle(Node node, int rank, bool twin, bool explained)
    {
        if (Math.Abs(Margin(node, rank)) > 1e-3)
            return null;
        var (mu, kind) = (node.Solution.Spectrum.Values[rank], node.Curve.Kind);
        if (Math.Abs(mu.Imaginary) > 1e-5)
            return new(new TorusPoint(kind, Critical(node, mu / mu.Magnitude).With("angle", Math.Abs(mu.Phase))));
        if (explained && !twin)
            return null;
        var finding = mu.Real < 0 ? new(new PeriodDoublingPoint(kind, Critical(node, -1)))
            : !twin && (Math.Abs(node.Slope(0)) < 1e-4 || node.Curve.Ranges.Length > 1)
                ? new(new OrbitFoldPoint(kind, Critical(node, 1)))
            : BranchPoint(node);
        return !twin ? finding : finding with
        {
            Warning = $"at {node.Curve.Place(node.Solution)} several real multipliers cross together: " +
                "not every branch that starts there is followed.",
        };
    }

    private static Solution Examined(Node node) => node.Solution.Examined(node.Curve.Options);

    // The critical multiplier is on the circle to the accuracy of the location, and does not count as outside it. Near a
    // homoclinic orbit or a canard, though, it may sweep through the whole circle within the rounding of the orbit.
    private static Solution Critical(Node node, Complex target)
    {
        var orbit = Examined(node);
        double miss = Distance(orbit, target);
        return miss < 1e3 * node.Curve.Options.Tolerance
            ? orbit.With(orbit.Spectrum with { Error = Math.Max(orbit.Spectrum.Error, miss) })
            : orbit.WithCaveat(
                "a multiplier moves so fast here that the point's parameters are accurate, but its multipliers are not.");
    }

    private static bool AreResolved(Node a, Node b) => a.Solution.IsStabilityResolved && b.Solution.IsStabilityResolved;

    private static bool IsSloped(Node node) => Math.Abs(node.Slope(0)) > Vertical;

    private static bool Turns(Node a, Node b) =>
        b.Curve.Ranges.Length == 1 && a.Slope(0) * b.Slope(0) < 0 && IsSloped(a) && IsSloped(b);

    // On a branch whose multiplier stays at the target, as in a conservative model, its sign is noise.
    private static bool Passes(Node a, Node b, int target) => Passage(a.Solution, target) * Passage(b.Solution, target) < 0
        && Math.Max(Distance(a.Solution, target), Distance(b.Solution, target)) > Noise(a, b)
        && Array.TrueForAll([a, b], end => Distance(end.Solution, target) > Noise(a, b) || IsSloped(end));

    private static double Noise(Node a, Node b) =>
        Math.Min(0.1, 1e-8 + 20 * Math.Max(a.Solution.Spectrum.Error, b.Solution.Spectrum.Error));

    private static double Distance(Solution orbit, Complex target)
    {
        double least = 1;
        foreach (var mu in orbit.Spectrum.Values)
            least = Math.Min(least, (mu - target).Magnitude);
        return least;
    }

    private static int ComplexOutside(Node node) =>
        node.Solution.Spectrum.Values.Take(node.Solution.Unstable).Count(mu => Math.Abs(mu.Imaginary) > 1e-5);

    private static int Outside(Spectrum spectrum) => (spectrum with { Error = 0 }).Unstable;

    private static double Margin(Node node, int rank) =>
        rank < node.Solution.Spectrum.Margins.Length ? node.Solution.Spectrum.Margins[rank] : -1;
}
