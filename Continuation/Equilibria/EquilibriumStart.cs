namespace ContinuationKit;

/// <summary>The node from which a branch of equilibria is followed, and the branch point that it is, if it is one.</summary>
internal sealed record EquilibriumStart(Node Node, BranchPoint? Point)
{
    /// <summary>At an equilibrium, or where its branch enters the range if it lies outside.</summary>
    public static EquilibriumStart Of(Equilibrium equilibrium, ParameterRange range, ContinuationOptions options)
    {
        options.Check();
        range = ParameterRange.Check(equilibrium.Model, range)[0];
        double value = equilibrium.Parameters[range.Name];
        if (value < range.Low || value > range.High)
            equilibrium = Carry(equilibrium, range, options);

        equilibrium = Differentiable(equilibrium, range, options);
        var curve = EquilibriumProblem.Near(equilibrium, range, options);
        double[] u = curve.Pack(equilibrium);
        if (!equilibrium.IsHyperbolic && LiesInSurface(equilibrium, range, options))
            throw Corrector.NoSingleBranch(curve, u);
        if (BranchSwitching.StartAt(curve, u, equilibrium) is var (node, point))
            return new(node, point);
        curve = new(equilibrium.Model, range, options, Widened(curve, u), u[^1]) { Stiffness = curve.Stiffness };
        var start = Corrector.Start(curve, u);
        return new(start with { Solution = start.Solution.With(equilibrium.Spectrum.AsOrdinary()) }, null);
    }

    // Rounding hides the singularity of a model that conserves a quantity. What shows it is that beside this parameter value
    // too, starts that lie close together come to rest apart, and the further apart the further they began.
    private static bool LiesInSurface(Equilibrium equilibrium, ParameterRange range, ContinuationOptions options)
    {
        // The steps in the scales of the parameter and of the states, and how near the gaps must be to equal.
        const double Beside = 1e-3, Apart = 1e-4, Even = 0.1;

        var (x, scales, value) = (equilibrium.X, equilibrium.Scales, equilibrium.Parameters[range.Name]);
        var model = equilibrium.Model.With(range.Name, value + range.Inward(value) * Beside * range.ScaleAt(value));
        var solver = new SteadySolver(model, scales, options.LinearAlgebra);
        double[] shift = Vectors.Tabulate(x.Length, i => Apart * scales[i] * (1 + Vectors.Patternless(i, 0) / 2));
        double[]? Rest(int shifts) => solver.Relax(Vectors.Combine(1, x, shifts, shift));
        double Gap(double[] a, double[] b) => Vectors.MaxNorm(Vectors.Combine(1, a, -1, b), scales);

        return Rest(1) is { } first && Rest(2) is { } second && Gap(first, second) > Beside * Apart
            && Rest(3) is { } third && Math.Abs(Gap(second, third) / Gap(first, second) - 1) < Even
            && Math.Abs(Gap(first, third) / Gap(first, second) - 2) < Even;
    }

    // A range may begin where the equations have no derivative by the parameter, as √p has none at 0. Then the branch is taken up
    // within the tolerance of there.
    private static Equilibrium Differentiable(Equilibrium equilibrium, ParameterRange range, ContinuationOptions options)
    {
        var (model, value) = (equilibrium.Model, equilibrium.Parameters[range.Name]);
        if (Blas.IsFinite(SteadyEquations.ByParameter(model, equilibrium.X, model.ParameterIndex(range.Name)))
            && SteadyEquations.Jacobian(model, equilibrium.X).IsFinite)
            return equilibrium;
        model = model.With(range.Name, value + range.Inward(value) * options.Tolerance / 2 * range.ScaleAt(value));
        return new SteadySolver(model, equilibrium.Scales, options.LinearAlgebra).Solve(equilibrium.X) is { } x
            ? Equilibrium.Of(model, x, equilibrium.Scales, options.LinearAlgebra)
            : equilibrium;
    }

    private static Equilibrium Carry(Equilibrium equilibrium, ParameterRange range, ContinuationOptions options)
    {
        double value = equilibrium.Parameters[range.Name], goal = Math.Clamp(value, range.Low, range.High);

        // There is room behind the start too, for a branch that gets there by way of a fold.
        var start = Of(equilibrium, new(range.Name, value - 2 * (goal - value), goal), options.NumericsOnly()).Node;
        foreach (var node in goal > value ? new[] { start, start.Reversed() } : [start.Reversed(), start])
            if (Tracer.Follow(node).Last().Solution is Equilibrium last && last.Parameters[range.Name] == goal)
                return last;
        throw new ComputationException(
            $"the branch from {range.Name} = {value.Show()} does not reach {goal.Show()}. " +
                "Find an equilibrium inside the range, and start there.");
    }

    // An unknown that happens to be near 0 at the start is as large as the tangent soon makes it, as far as the tangent holds.
    private static double[] Widened(EquilibriumProblem curve, double[] u)
    {
        // Stretches of the parameter's scale are tried from the longest down to rounding, while they would widen some scale by
        // more than the factor. The tangent holds over one whose correction, in the new scales, is small.
        const double Longest = 0.2, Shortest = 1e-12, Cut = 4, Worthwhile = 2, Small = 0.1;

        double[] held = Vectors.Basis(u.Length, u.Length - 1), v = Vectors.Times(curve.Units[^1], held);
        if (curve.Linearise(u, [held]) is not { } solver)
            return curve.Scales;
        solver.Solve(v);
        double sense = curve.Ranges[0].High - u[^1] > u[^1] - curve.Ranges[0].Low ? 1 : -1;
        for (double t = Longest; t > Shortest && t * Vectors.MaxNorm(v, curve.Scales) > Worthwhile; t /= Cut)
        {
            double[] guess = Vectors.Combine(1, u, sense * t, v), scales = [.. curve.Scales], correction = new double[u.Length];
            for (int i = 0; i < scales.Length; i++)
                scales[i] = Math.Max(scales[i], t * Math.Abs(v[i]));
            try
            {
                curve.Residual(guess, correction);
                curve.Bordered(guess, held).Solve(correction);
                if (Vectors.MaxNorm(correction, scales) < Small)
                    return scales;
            }
            catch (InputException)
            {
                // A kernel's argument is out of range there, so a shorter stretch must tell.
            }
        }
        return curve.Scales;
    }
}
