namespace ContinuationKit;

/// <summary>Names the branch points of equilibria, and starts the branch that crosses at one.</summary>
internal static class BranchSwitching
{
    // A refined branch point that is this near to a limit or a start, in the parameter's scale, lies on it.
    private const double OnValue = 1e-10;

    // A branch point on a limit is sought from this far before it. Steps that come nearer are already poorly conditioned.
    private const double Approach = 1e-3;

    // Newton's method leaves a trace of this size, in the scales, of a state that is 0.
    private const double Trace = 1e-13;

    // Newton's reach from there, in approaches, with room for the curve's bend.
    private const double ApproachReach = 3;

    // The parameter covers all of its linear forecast on a crossing branch, and half of it on a pitchfork. This lies between.
    private const double Crosses = 0.75;

    // A known branch point is solved for again within this many resolutions, as far as one met from its side may be off. With
    // several roots at 0, a separation below the second number means a larger kernel.
    private const double Resolutions = 30, LeastSeparation = 1e-5;

    // A line of states at rest is checked this far along, where a branch that only touches the limit has clearly left it.
    private const double FlatStretch = 0.03;

    // Δ is inverted this near to 0, as a part of its rate: regular, yet with the kernel far ahead of the rest.
    private const double Shift = 1e-7;

    /// <summary>The simple branch point within a distance of a node, or null if there is none.</summary>
    public static BranchPoint? Refined(EquilibriumProblem curve, Node node, double reach) =>
        BranchEquation.Solve(curve, node.U, reach) is { } equation
            ? At(curve, equation.U, node.Tangent, node.Solution, equation.Correction)
            : null;

    /// <summary>A branch point that lies on a limit of the range, just ahead of a node. No step could land there.</summary>
    public static Visit? Ahead(EquilibriumProblem curve, Node node)
    {
        double limit = node.Slope(0) > 0 ? curve.Ranges[0].High : curve.Ranges[0].Low;
        if (node.IsSingular || Math.Abs(limit - node.Parameter(0)) > Approach * Math.Abs(node.Tangent[^1])
            || BranchEquation.Solve(curve, node.U, ApproachReach * Approach) is not { } equation
            || Math.Abs(equation.U[^1] - limit) > OnValue * curve.Units[^1]
            || curve.Inner(Vectors.Combine(1, equation.U, -1, node.U), node.Tangent) <= 0)
            return null;
        double[] u = [.. equation.U[..^1], limit];
        var point = At(curve, u, node.Tangent, node.Solution, equation.Correction);

        // The side of a pitchfork touches the limit and comes back.
        double distance = curve.Norm(Vectors.Combine(1, u, -1, node.U));
        if (Math.Abs(limit - node.Parameter(0)) <= Crosses * Math.Abs(node.Tangent[^1]) * distance)
            return null;
        var last = new Node(curve, u, node.Tangent, point.Solution) { IsSingular = true };
        return new(last, new Finding(IsFlat(curve, equation) ? null : point, new(BranchEnd.Range)));
    }

    /// <summary>
    /// If u is a branch point, the start along the branch on which the parameter moves faster, and the point to report.
    /// </summary>
    public static (Node Node, BranchPoint? Point)? StartAt(EquilibriumProblem curve, double[] u, Solution solution)
    {
        if (BranchEquation.Solve(curve, u, curve.Resolution) is not { } equation)
            return null;
        double[] tangent = equation.Tangents.MaxBy(v => Math.Abs(v[^1]))!;
        bool isOnValue = Math.Abs(equation.U[^1] - u[^1]) < OnValue * curve.Units[^1];
        double[] exact = isOnValue ? [.. equation.U[..^1], u[^1]] : equation.U;
        var point = At(curve, exact, tangent, solution, equation.Correction);
        var node = new Node(curve, exact, tangent, point.Solution) { IsSingular = true };
        return (tangent[^1] < 0 ? node.Reversed() : node, IsFlat(curve, equation) ? null : point);
    }

    /// <summary>The other branch through a branch point, both ways.</summary>
    public static BranchData Switch(BranchPoint point, ParameterRange range, ContinuationOptions options)
    {
        var curve = EquilibriumProblem.Near(point.Solution, range, options);
        double[] u = curve.Pack(point.Solution);
        double[] old = point.Ranges is [var only] && only.Name == range.Name && point.Direction is { } direction
            && direction.Length == u.Length
            ? curve.Unit(direction)
            : curve.Unit(Vectors.Basis(u.Length, u.Length - 1));
        var spectrum = point.Solution.Spectrum;
        bool isMultiple = spectrum.Where(k => spectrum.IsFaint(k) && spectrum.Values[k].Imaginary == 0).Values.Length > 1;
        if (BranchEquation.Solve(curve, u, Resolutions * curve.Resolution) is { } equation
            && !(isMultiple && equation.Separation < LeastSeparation)
            && equation.Tangents.MinBy(v => Math.Abs(curve.Inner(v, old))) is { } other)
            return BothWays(point, curve, other[^1] < 0 ? Vectors.Times(-1, other) : other, null, null);

        // Near a degenerate point the equations are nearly singular, so the first step on each side is a long one.
        foreach (double[] v in KernelDirections(curve, point.Equilibrium, old))
        {
            if (Beside(curve, u, v, old) is not { } ahead || Beside(curve, u, Vectors.Times(-1, v), old) is not { } behind)
                continue;
            var data = Through(point, ahead, behind);
            string message = $"the branch point at {curve.Place(point.Solution)} is not simple. " +
                "One other branch is followed from it; there may be more. Start from other initial values to find them.";
            return data with { Doubts = [curve.Doubt(DoubtKind.Degenerate, point.Solution, message), .. data.Doubts] };
        }
        var end = new Ending(
            BranchEnd.NoConvergence,
            "the branch point is degenerate, and the other branch through it is missing. Start from initial values on that one.");
        return BranchAssembly.Of(curve, end, [new(point.Solution) { SpecialPoints = [point], End = end }]);
    }

    /// <summary>The branch from a point that is not simple, through a node beside it and through one opposite, if any.</summary>
    public static BranchData Through(BranchPoint point, Node ahead, Node? behind)
    {
        var curve = ahead.Curve;
        double[] tangent = curve.Unit(Vectors.Combine(1, ahead.U, -1, behind?.U ?? curve.Pack(point.Solution)));
        if (behind is not null)
            return BothWays(point, curve, tangent, ahead, behind);
        var (start, own) = Origin(point, curve, tangent);
        return BranchAssembly.OneWay(new(start, ahead), BranchEnd.Bifurcation, own);
    }

    private static BranchData BothWays(BranchPoint point, Curve curve, double[] tangent, Node? ahead, Node? behind)
    {
        var (start, own) = Origin(point, curve, tangent);
        return BranchAssembly.BothWays(new(start, ahead), () => new(start.Reversed(), behind), own);
    }

    // The node at a branch point, and the point as one of the branch with this tangent.
    private static (Node, SpecialPoint) Origin(BranchPoint point, Curve curve, double[] tangent) => (
        new(curve, curve.Pack(point.Solution), tangent, point.Solution) { IsSingular = true },
        new BranchPoint(curve.Kind, point.Solution) { Direction = tangent }.AsAccurateAs(point));

    private static BranchPoint At(EquilibriumProblem curve, double[] u, double[] tangent, Solution near, double correction)
    {
        double[] snapped = [.. u];
        for (int i = 0; i < u.Length - 1; i++)
            if (Math.Abs(u[i]) < Trace * curve.Units[i])
                snapped[i] = 0;
        var spectrum = near.KnownSpectrum;
        var solution = curve.Describe(snapped, near).Examined(curve.Options);
        bool isMarked = spectrum?.CountOf(Role.Critical) > 0;
        solution = isMarked ? solution.With(solution.Spectrum.MarkedAs(spectrum)) : solution.WithCritical(0);
        var point = new BranchPoint(curve.Kind, solution) { Direction = tangent };
        return (BranchPoint)curve.Within(point, correction + curve.Accuracy, correction);
    }

    // At a limit such as a rate of 0 a whole line of states is at rest. That is where the model ends, and no bifurcation of it.
    private static bool IsFlat(EquilibriumProblem curve, BranchEquation equation)
    {
        double[] v = equation.Tangents.MinBy(tangent => Math.Abs(tangent[^1]))!;
        double limit = equation.U[^1] - curve.Ranges[0].Low < curve.Ranges[0].High - equation.U[^1]
            ? curve.Ranges[0].Low
            : curve.Ranges[0].High;
        if (v[^1] != 0 || Math.Abs(equation.U[^1] - limit) > OnValue * curve.Units[^1])
            return false;
        double[] guess = Vectors.Combine(1, equation.U, FlatStretch, v);
        return Corrector.Newton(curve, guess, [curve.Row(v)], FlatStretch)?.U is { } u
            && Math.Abs(u[^1] - limit) < OnValue * curve.Units[^1];
    }

    // Where the bifurcation equation says nothing, a branch is sought along the projection of one unknown on the kernel.
    // Under a symmetry that direction keeps the symmetries that fix the unknown, and such directions carry branches.
    private static IEnumerable<double[]> KernelDirections(EquilibriumProblem curve, Equilibrium point, double[] old)
    {
        var algebra = curve.Options.LinearAlgebra;
        var q = point.Matrix.NullVectors(0, algebra).Right;
        int n = q.Length, pick = Enumerable.Range(0, n).MaxBy(i => q[i].Magnitude / curve.Units[i]);
        double rate = point.Rate;
        var shifted = new ComplexBorderedLu(algebra, point.Matrix.At(Shift * rate));
        var projection = new Complex[n];
        projection[pick] = 1;
        shifted.Solve(projection);

        foreach (var candidate in new[] { projection, q })
        {
            double[] v = curve.Unit([.. candidate.Select(entry => entry.Real), 0]);
            yield return curve.Unit(Vectors.Combine(1, v, -curve.Inner(v, old), old));
        }
    }

    // On the plane of the branch point's own parameter value the equations may be singular, so the guesses lie beside it.
    private static Node? Beside(EquilibriumProblem curve, double[] u, double[] v, double[] old)
    {
        // Far enough out for the equations to be regular. The guess is tilted along the old branch, a little and then much.
        const double Distance = 0.02, Reach = 0.1, Slight = 0.01, Steep = 0.3;
        foreach (double tilt in (ReadOnlySpan<double>)[0, Slight, -Slight, Steep, -Steep])
        {
            double[] guess = Vectors.Combine(1, u, Distance, Vectors.Combine(1, v, tilt, old));
            if (Corrector.Correct(curve, guess, v, null, Reach)?.Node is { IsSingular: false } node)
                return node;
        }
        return null;
    }
}
