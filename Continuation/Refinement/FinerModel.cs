namespace ContinuationKit;

/// <summary>
/// How much a solution changes under the same model with finer age elements, or with more nodes in its thresholds. A change is
/// relative, and NaN where the finer model has no such solution.
/// </summary>
internal static class FinerModel
{
    /// <summary>The change that is worth a doubt: ten times the default tolerance.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Above this change, the solution is not resolved, and the change is no estimate of its error.</summary>
    public const double Unresolved = 1e-3;

    // A state below this part of the hidden ones is measured against that, and a root this near to the axis, as a part of the
    // kernels' rate, may decide stability.
    private const double Slight = 1e-3;

    /// <summary>
    /// The largest change of some points, or null if all are accurate. An orbit is costly to repeat, so only the widest is.
    /// </summary>
    public static (double Change, Solution Point)? Worst(Curve curve, IReadOnlyList<Solution> points, Model finer)
    {
        IEnumerable<Solution> repeated = points[0] is Equilibrium ? points.Distinct() : [Widest(points)!];
        var worst = repeated.Select(point => (Change: Change(curve, point, finer), point))
            .MaxBy(pair => double.IsNaN(pair.Change) ? double.PositiveInfinity : pair.Change);
        return worst.Change <= Tolerance ? null : worst;
    }

    /// <summary>The orbit that swings most, if there is any.</summary>
    public static Solution? Widest(IEnumerable<Solution> orbits) => orbits.MaxBy(Swing);

    /// <summary>The change of a point of a curve. The finer model is taken at that point's parameters.</summary>
    public static double Change(Curve curve, Solution point, Model finer) => point.ChangeUnder(finer.At(point.Model.P), curve);

    /// <summary>The change of an equilibrium's equations, outputs and leading roots.</summary>
    public static double Change(Equilibrium coarse, Model finer, ContinuationOptions options)
    {
        if (finer.Definition.HasFinerThresholds && ThresholdCheck.OutrunsNodes(coarse)
            || finer.Equations.Lives is not [] && coarse.Matrix.Abscissa >= 0)
            return double.NaN;
        int visible = finer.Definition.States.Length;
        if (Profile(coarse.Model, coarse.X, finer) is not { } x)
            return double.NaN;
        double[] scales = AgeTransfer.Scales(coarse.Model, finer, coarse.Scales);
        double hidden = scales.Where((_, i) => i >= visible && finer.Equations.Unknowns[i].State.Field == Fields.Density).Max();
        var fine = Equilibrium.Of(finer, x, scales, options.LinearAlgebra, coarse);

        double change = 0;
        double[] residual = SteadyEquations.Residual(finer, x), sizes = SteadyEquations.Jacobian(finer, x).RowSizes(scales);
        for (int i = 0; i < visible; i++)
            change = Math.Max(change, residual[i] == 0 ? 0 : Math.Abs(residual[i]) / sizes[i]);
        for (int i = 0; i < fine.State.Count; i++)
            change = Math.Max(change, Math.Abs(fine.State[i] - coarse.State[i]) / (Math.Abs(fine.State[i]) + Slight * hidden));

        // Every root that decides stability, in either model, must be a root in the other.
        double rate = Math.Abs(coarse.Matrix.Abscissa);
        foreach (var (one, other) in new[] { (coarse, fine), (fine, coarse) })
            foreach (var root in one.LeadingRoots.Where(root => root.Real > -Slight * rate))
                change = Math.Max(
                    change, other.LeadingRoots.Select(z => (z - root).Magnitude).Append(rate).Min() / (root.Magnitude + rate));
        return change;
    }

    /// <summary>The unknowns of a finer model whose hidden part is at rest beside the states x of a coarse one.</summary>
    public static double[]? Profile(Model coarse, double[] x, Model finer)
    {
        int first = finer.Definition.States.Length;
        double[] states = x[..first];
        double[]? rest = SteadyProfile.Settle(
            finer.Equations.Lives is []
                ? new double[finer.Equations.Size - first]
                : AgeTransfer.Between(coarse, finer)(x)[first..],
            [.. finer.Equations.Unknowns.Skip(first).Select(unknown => unknown.State.Field)],
            y => SteadyEquations.Residual(finer, [.. states, .. y])[first..],
            y => SteadyEquations.Jacobian(finer, [.. states, .. y]).From(first));
        return rest is null ? null : [.. states, .. rest];
    }

    // Rotations are all as wide, and the fastest puts the most into one delay.
    private static double Swing(Solution point) => point.Model.Equations.Populations is [_, ..] populations
        ? populations.Sum(c => point.Max[c.Population.Name] - point.Min[c.Population.Name])
        : point.Model.Equations.Advances is not null ? 1 / point.Duration
        : point.Model.Variables.Sum(name => point.Max[name] - point.Min[name]);
}
