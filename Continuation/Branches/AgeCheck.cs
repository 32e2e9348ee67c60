namespace ContinuationKit;

/// <summary>
/// Tells whether the age elements of a population, and the nodes of a threshold, are fine enough, by repeating a few points with
/// finer ones.
/// </summary>
internal static class AgeCheck
{
    // The relative change under finer elements that is worth a doubt: ten times the default tolerance.
    private const double Tolerance = 1e-6;

    // A state below this part of the hidden ones is measured against that, and a root this near to the axis, as a part of the
    // kernels' rate, may decide stability.
    private const double Slight = 1e-3;

    /// <summary>
    /// Above this change, the elements do not resolve the solution, and the change is no estimate of its error.
    /// </summary>
    public const double Unresolved = 1e-3;

    // Very fertile invaders have hundreds of unstable roots, which no elements resolve, and of which only the real one is seen.
    // A branch without them that shows more than this many is not worth finer elements.
    private const int MostInvading = 12;

    /// <summary>The doubts of a branch's points, of which only the chosen are repeated. None if nothing is discretised.</summary>
    public static IEnumerable<Doubt> Doubts(Curve curve, IReadOnlyList<Solution> all, IReadOnlyList<Solution> points)
    {
        // An orbit is costly to repeat, so only the widest is.
        IEnumerable<Solution> Checked() => points[0] is Equilibrium ? points.Distinct() : [points.MaxBy(Swing)!];

        if (OfStages(curve, all) is { } broken)
            yield return broken;
        if (points[0].Model.Refined() is { } refined)
        {
            var overrun = points.Where(point => IsInvaded(point) && point.Unstable > MostInvading).MaxBy(point => point.Unstable);
            if (overrun is not null && Worst(curve, [overrun], refined) is not null)
                yield return Doubt(curve, overrun, "a population is absent and can invade, with more unstable roots than the age "
                    + "elements resolve. Their count, and the Hopf points of this branch, are not to be trusted.");
            else if (all.Where(StopsBreeding).MaxBy(Swing) is { } kinked)
                yield return Doubt(curve, kinked, "births stop for a part of the period, so the density has kinks, and the "
                    + "orbit is solved only to about 1e-5. On finer age elements it changes by "
                    + $"{Change(curve, kinked, refined).Show(1)} of its size.");
            else if (Worst(curve, Checked(), refined) is var (error, worst))
                yield return Doubt(curve, worst, Describe(error, worst.Model), ageError: double.IsNaN(error) ? 1 : error);
        }
        if (points[0].Model.WithFinerThresholds() is { } finer && Worst(curve, Checked(), finer) is var (change, point))
            yield return Doubt(curve, point, DescribeNodes(change, point.Model));
    }

    /// <summary>
    /// An equilibrium on the first elements that finer ones confirm. Where there are none, its roots carry the doubt.
    /// </summary>
    public static Equilibrium Resolved(Equilibrium point, ContinuationOptions options)
    {
        while (point.Model.Refined() is { } refined && Error(point, refined, options) is not <= Tolerance and var error)
        {
            bool mayHelp = point.Model.Definition.AgeRefinement < AgeMesh.MostRefinements
                && !(IsInvaded(point) && point.Unstable > MostInvading) && !options.Cancellation.IsCancellationRequested;
            if (!mayHelp || Profile(point.Model, point.X, refined) is not { } x
                || FirstPoint.Near(refined, x, options) is not { } fine)
                return (Equilibrium)point.With(point.Spectrum.With(DoubtKind.Inaccurate, Describe(error, point.Model)));
            point = (Equilibrium)fine.Examined(options);
        }
        return point;
    }

    // At the first point that breaks what the stages of a life assume.
    private static Doubt? OfStages(Curve curve, IReadOnlyList<Solution> points) =>
        !Array.Exists(points[0].Model.Equations.Lives, life => life.Stages.Length > 1) ? null : points
            .SelectMany(point => point.Snapshots.Select(at => StageCheck.Fault(point.Model, at.X, at.Z, at.Time)).OfType<string>()
                .Select(fault => curve.Doubt(DoubtKind.NotSmooth, point, $"at {curve.Place(point)}: {fault}")))
            .FirstOrDefault();

    private static Doubt Doubt(Curve curve, Solution point, string cause, double ageError = 0) =>
        new(DoubtKind.Inaccurate, $"at {curve.Place(point)}: {cause}", point.Place(curve.Ranges)) { AgeError = ageError };

    private static double Change(Curve curve, Solution point, Model refined) => point.AgeError(refined.At(point.Model.P), curve);

    // Null if every point is accurate.
    private static (double Error, Solution Point)? Worst(Curve curve, IEnumerable<Solution> points, Model refined) => points
        .Select(point => (Error: Change(curve, point, refined), point))
        .MaxBy(pair => double.IsNaN(pair.Error) ? double.PositiveInfinity : pair.Error) is { Error: not <= Tolerance } worst
            ? worst
            : null;

    /// <summary>
    /// Whether births with these extremes stop, as when all adults shrink back. The density then has kinks that travel through
    /// the ages, and finer elements gain little.
    /// </summary>
    public static bool StopsBreeding(double least, double most) => most > 0 && Math.Abs(least) <= Slight * most;

    private static bool StopsBreeding(Solution point) => point is not Equilibrium && point.Model.Equations.Lives.Any(life =>
        point.Model.Equations.Unknowns[life.Population.Symbol.Index].State.IsRough
        && StopsBreeding(point.Min[life.Population.Name], point.Max[life.Population.Name]));

    private static bool IsInvaded(Solution point) => point is Equilibrium rest && rest.Model.Equations.Populations.Any(
        cohorts => cohorts.Population.Symbol.Index is var i && Math.Abs(rest.X[i]) <= Tolerance * Slight * rest.Scales[i]);

    /// <summary>The relative change of an equilibrium's equations, outputs and leading roots under finer elements.</summary>
    public static double Error(Equilibrium coarse, Model refined, ContinuationOptions options)
    {
        if (refined.Definition.HasFinerThresholds && OutrunsNodes(coarse)
            || refined.Equations.Lives is not [] && coarse.Matrix.Abscissa >= 0)
            return double.NaN;
        int visible = refined.Definition.States.Length;
        if (Profile(coarse.Model, coarse.X, refined) is not { } x)
            return double.NaN;
        double[] scales = AgeTransfer.Scales(coarse.Model, refined, coarse.Scales);
        double hidden = scales.Where((_, i) => i >= visible && refined.Equations.Unknowns[i].State.Field == Fields.Density).Max();
        var fine = Equilibrium.Of(refined, x, scales, options.LinearAlgebra, coarse);

        double error = 0;
        double[] residual = SteadyEquations.Residual(refined, x), sizes = SteadyEquations.Jacobian(refined, x).RowSizes(scales);
        for (int i = 0; i < visible; i++)
            error = Math.Max(error, residual[i] == 0 ? 0 : Math.Abs(residual[i]) / sizes[i]);
        for (int i = 0; i < fine.State.Count; i++)
            error = Math.Max(error, Math.Abs(fine.State[i] - coarse.State[i]) / (Math.Abs(fine.State[i]) + Slight * hidden));

        // Every root that decides stability, on either mesh, must be a root on the other.
        double rate = Math.Abs(coarse.Matrix.Abscissa);
        foreach (var (one, other) in new[] { (coarse, fine), (fine, coarse) })
            foreach (var root in one.LeadingRoots.Where(root => root.Real > -Slight * rate))
                error = Math.Max(
                    error, other.LeadingRoots.Select(z => (z - root).Magnitude).Append(rate).Min() / (root.Magnitude + rate));
        return error;
    }

    // The roots may not feel a threshold's integral at all, while the normal form of a critical pair does.
    private static bool OutrunsNodes(Equilibrium point) => point.LeadingRoots.Any(root =>
        Math.Abs(root.Real) <= Tolerance * root.Magnitude && point.Model.Equations.Thresholds.Any(
            i => !point.Model.Equations.Unknowns[i].Threshold!.Resolves(root.Magnitude, point.X[i])));

    // Rotations are all as wide, and the fastest puts the most into one delay.
    private static double Swing(Solution point) => point.Model.Equations.Populations is [_, ..] populations
        ? populations.Sum(c => point.Max[c.Population.Name] - point.Min[c.Population.Name])
        : point.Model.Equations.Advances is not null ? 1 / point.Duration
        : point.Model.Variables.Sum(name => point.Max[name] - point.Min[name]);

    private static string DescribeNodes(double error, Model model)
    {
        int nodes = model.Equations.Thresholds.Max(i => model.Equations.Unknowns[i].Threshold!.Samples.Length);
        int more = Math.Min(2 * nodes, ThresholdDelay.MostNodes);
        return (error < Unresolved
                ? $"more nodes in the integral of a threshold change the result by {error.Show(1)} of its size."
                : "the nodes of a threshold do not resolve its integral, so bifurcations may be misjudged or missed.")
            + (more > nodes ? $" Write threshold(v, a, {more})." : "");
    }

    private static string Describe(double error, Model model)
    {
        int next = model.Definition.AgeRefinement + 1;
        return (error < Unresolved
                ? $"finer age elements change the result by {error.Show(1)} of its size."
                : "the age elements do not resolve the solution or its stability, so bifurcations may be misplaced or missed.")
            + (next > AgeMesh.MostRefinements
                ? " They are the finest there are. Narrow the range, or start nearer to this place."
                : $" Add the line '@ ages={next}' (in C#, WithAgeElements({next})).");
    }

    /// <summary>The unknowns of a model whose hidden part is at rest beside the states of a coarser one.</summary>
    public static double[]? Profile(Model coarse, double[] x, Model model)
    {
        int first = model.Definition.States.Length;
        double[] states = x[..first];
        double[]? rest = SteadyProfile.Settle(
            model.Equations.Lives is []
                ? new double[model.Equations.Size - first]
                : AgeTransfer.Between(coarse, model)(x)[first..],
            [.. model.Equations.Unknowns.Skip(first).Select(unknown => unknown.State.Field)],
            y => SteadyEquations.Residual(model, [.. states, .. y])[first..],
            y => SteadyEquations.Jacobian(model, [.. states, .. y]).From(first));
        return rest is null ? null : [.. states, .. rest];
    }
}
