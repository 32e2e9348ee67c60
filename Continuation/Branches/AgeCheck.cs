namespace ContinuationKit;

/// <summary>Tells whether the age elements of a population are fine enough, by repeating a few points with finer ones.</summary>
internal static class AgeCheck
{
    private const double Tolerance = 1e-6;

    /// <summary>A warning about the worst of these points, if its error matters. None if no ages are discretised.</summary>
    public static IEnumerable<string> Warnings(Curve curve, IReadOnlyList<Solution> points)
    {
        if (points[0].Model.Refined() is not { } refined)
            return [];
        var (error, worst) = points.Distinct()
            .Select(point => (Error: point.AgeError(refined.At(point.Model.P), curve.Options), point))
            .MaxBy(pair => double.IsNaN(pair.Error) ? double.PositiveInfinity : pair.Error);
        return error <= Tolerance ? [] : [$"at {curve.Place(worst)}: {Describe(error, worst.Model)}"];
    }

    /// <summary>The relative change of an equilibrium's equations, outputs and leading roots under finer elements.</summary>
    public static double Error(Equilibrium coarse, Model refined, ContinuationOptions options)
    {
        int visible = refined.Definition.States.Length, size = refined.Equations.Size;
        if (Profile(refined, coarse.X.AsSpan(0, visible).ToArray()) is not { } x)
            return double.NaN;
        double hidden = coarse.Scales.Skip(visible).Max();
        double[] scales = [.. coarse.Scales.AsSpan(0, visible), .. Enumerable.Repeat(hidden, size - visible)];
        var fine = Equilibrium.Of(refined, x, scales, options.LinearAlgebra, coarse);

        double error = 0;
        double[] residual = SteadyEquations.Residual(refined, x), jacobian = SteadyEquations.Jacobian(refined, x, size);
        for (int i = 0; i < visible; i++)
            error = Math.Max(
                error, Math.Abs(residual[i]) / (1e-300 + scales.Select((s, j) => s * Math.Abs(jacobian[i + j * size])).Max()));
        for (int i = 0; i < fine.State.Count; i++)
            error = Math.Max(error, Math.Abs(fine.State[i] - coarse.State[i]) / (Math.Abs(fine.State[i]) + 1e-3 * hidden));

        // Every root that decides stability, on either mesh, must be a root on the other.
        double rate = Math.Abs(coarse.Matrix.Abscissa);
        foreach (var (one, other) in new[] { (coarse, fine), (fine, coarse) })
            foreach (var root in one.LeadingRoots.Where(root => root.Real > -1e-3 * rate))
                error = Math.Max(
                    error, other.LeadingRoots.Select(z => (z - root).Magnitude).Append(rate).Min() / (root.Magnitude + rate));
        return error;
    }

    /// <summary>
    /// An estimate for an orbit, which is too costly to repeat: how much finer elements change the linear response of the
    /// equations to its harmonics, about its mean.
    /// </summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="omega">Its frequency.</param>
    /// <param name="harmonics">Harmonic j of each of the model's own states, from the mean on.</param>
    /// <param name="refined">The model with finer elements.</param>
    /// <param name="algebra">The linear algebra.</param>
    public static double Error(Solution orbit, double omega, Complex[][] harmonics, Model refined, LinearAlgebra algebra)
    {
        double[] mean = Array.ConvertAll(harmonics[0], value => value.Real), errors = new double[mean.Length];
        if (Profile(orbit.Model, mean) is not { } x || Profile(refined, mean) is not { } y)
            return double.NaN;
        CharacteristicMatrix coarse = new(orbit.Model, x), fine = new(refined, y);
        for (int j = 0; j < harmonics.Length; j++)
        {
            Complex[] a = Response(coarse, new(0, j * omega), harmonics[j], algebra);
            Complex[] b = Response(fine, new(0, j * omega), harmonics[j], algebra);
            for (int i = 0; i < errors.Length; i++)
                errors[i] += (a[i] - b[i]).Magnitude
                    / (orbit.Scales[i] * (coarse.IsDifferential(i) ? Math.Max(j, 1) * omega : 1));
        }
        return errors.Max();
    }

    // The model's own rows of Δ(λ) (v, h), for the hidden part h that makes the other rows vanish.
    private static Complex[] Response(CharacteristicMatrix matrix, Complex lambda, Complex[] v, LinearAlgebra algebra)
    {
        int size = matrix.Size;
        Complex[] delta = matrix.At(lambda), pinned = [.. delta], x = [.. v, .. new Complex[size - v.Length]],
            rows = new Complex[v.Length];
        for (int i = 0; i < v.Length; i++)
            for (int k = 0; k < size; k++)
                pinned[i + k * size] = i == k ? 1 : 0;
        new ComplexLu(algebra, pinned, size).Solve(x);
        for (int i = 0; i < v.Length; i++)
            for (int k = 0; k < size; k++)
                rows[i] += delta[i + k * size] * x[k];
        return rows;
    }

    private static string Describe(double error, Model model)
    {
        int next = model.Definition.AgeRefinement + 1;
        return (error < 1e-3
                ? $"finer age elements change the result by {error.Show(1)} of its size."
                : "the age elements do not resolve the solution or its stability, so bifurcations may be misplaced or missed.")
            + $" Add the line '@ ages={next}' (in C#, WithAgeElements({next})).";
    }

    // The unknowns whose hidden part is at rest beside these states.
    private static double[]? Profile(Model model, double[] states)
    {
        int size = model.Equations.Size, first = states.Length;
        double[]? rest = SteadyProfile.Settle(size - first, y =>
        {
            double[] x = [.. states, .. y], jacobian = SteadyEquations.Jacobian(model, x, size);
            return (SteadyEquations.Residual(model, x)[first..], (i, j) => jacobian[first + i + (first + j) * size]);
        });
        return rest is null ? null : [.. states, .. rest];
    }
}
