namespace ContinuationKit;

/// <summary>The derivatives of an equilibrium and of its bifurcations. Each throws if there are none, with the reason.</summary>
internal static class EquilibriumSlopes
{
    // Critical roots within this part of the rate are one multiple root. A slow root that is not critical may be as near.
    private const double Coincident = 1e-6;

    // The most derivatives of one equilibrium: 80 MB.
    private const long MostEntries = 10_000_000;

    // Newton's method reaches a fold in a few steps from the slowest point of an orbit, and stops at this step in the scales.
    private const int MostSteps = 30;
    private const double Settled = 1e-10;

    /// <summary>Of each variable, by each parameter. All come from one factorisation of Δ(0).</summary>
    public static double[][] OfState(Equilibrium point, ContinuationOptions options)
    {
        var (model, equations) = (point.Model, point.Model.Equations);
        if ((long)model.Variables.Count * model.P.Length > MostEntries)
            throw new ComputationException($"the variables and the parameters would have more than {MostEntries} derivatives.");
        var at = Regular(point, options);
        var (inverse, g) = (at.Invert(0, 0), at.Evaluate(equations.Inputs.Values));
        SampledJacobian right = new(at, equations.Right), inputs = new(at, equations.Inputs);
        SampledJacobian outputs = new(at, equations.Outputs);
        double[] masses = Array.ConvertAll(point.Matrix.Measures, measure => measure.Transform(0).Real);
        int[][] used = Array.ConvertAll(equations.Kernels, kernel => ParameterUse.In(kernel.Arguments));
        double[][] slopes = Vectors.Tabulate(model.Variables.Count, _ => new double[model.P.Length]);
        for (int j = 0; j < model.P.Length; j++)
        {
            double[] gains = Vectors.Tabulate(masses.Length,
                kernel => used[kernel].Contains(j) ? point.Matrix.Measures[kernel].TransformByParameter(0, j).Real : 0);
            Complex[] Change(SampledJacobian jacobian, Complex[] dx)
            {
                var dg = inputs.Push(dx, [], j);
                return jacobian.Push(dx, Array.ConvertAll(equations.Memory, term => term.Kernel < 0
                    ? dg[term.Input]
                    : masses[term.Kernel] * dg[term.Input] + gains[term.Kernel] * g[term.Input]), j);
            }

            var change = Change(outputs, inverse.Correction(Change(right, new Complex[equations.Size])));
            for (int i = 0; i < slopes.Length; i++)
                slopes[i][j] = change[i].Real;
        }
        return slopes;
    }

    /// <summary>Of a fold, a branch point or a Hopf point, in the parameter that was varied.</summary>
    public static PointSlopes Of(PointType type, Equilibrium point, int varied, double unit, ContinuationOptions options)
    {
        var lambda = type == PointType.Hopf ? new Complex(0, point.Coefficients["omega"]) : 0;
        var at = type == PointType.Hopf ? Regular(point, options) : Smooth(point, options);
        var (bifurcating, multiplicity) = (new Bifurcating(at, varied, unit, hasPeriod: false), Multiplicity(point, lambda));
        return type switch
        {
            PointType.Hopf => bifurcating.Oscillation(lambda, multiplicity),
            PointType.Fold => bifurcating.Fold(multiplicity),
            _ => bifurcating.Crossing(multiplicity),
        };
    }

    /// <summary>Of the fold that lies near x, where the parameters are already those of the fold.</summary>
    public static PointSlopes OfFoldNear(
        Model model, double[] x, double[] scales, int varied, double unit, ContinuationOptions options)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            // F vanishes but along w, and ⟨w, F_x q⟩ vanishes.
            var at = new SteadyBaseline(new(model, x), scales, options);
            var inverse = at.Invert(0, 1);
            var (w, q) = (inverse.Left(0), inverse.Right(0));
            var across = new Direction(inverse.Correction(Taylor.ToComplex(SteadyEquations.Residual(model, x))));
            var sweep = new AdjointSweep(at);
            var bend = sweep.Second(w, q.X, 0).Gradient;
            double along = -(sweep.First(w).Along(q) + bend.Along(across)) / bend.Along(q);
            double[] change = Vectors.Tabulate(x.Length, i => (across.X[i] + along * q.X[i]).Real);
            if (Vectors.MaxNorm(change, scales) < Settled)
                return new Bifurcating(at, varied, unit, hasPeriod: false).Fold(1);
            x = Vectors.Combine(1, x, 1, change);
        }
        throw new ObstacleException(new(BranchEnd.NoConvergence, "the fold at which the orbits end could not be solved for."));
    }

    private static SteadyBaseline Smooth(Equilibrium point, ContinuationOptions options) => point.Matrix.IsOnKink(point.Scales)
        ? throw new ComputationException("the equilibrium lies on a kink of the equations.")
        : new(point.Matrix, point.Scales, options);

    private static SteadyBaseline Regular(Equilibrium point, ContinuationOptions options) =>
        point.Spectrum is var roots && roots.Nearest(0) is >= 0 and var k && roots.IsFaint(k)
        && Math.Abs(roots.Values[k].Imaginary) <= Spectrum.Decisive * roots.Errors[k]
            ? throw new ComputationException("a characteristic root is 0, so the equilibrium need not follow the parameters.")
            : Smooth(point, options);

    private static int Multiplicity(Equilibrium point, Complex lambda)
    {
        var (roots, nearest) = (point.Spectrum, point.Spectrum.Nearest(lambda));
        double near = Coincident * (lambda == 0 ? point.Rate : lambda.Magnitude);
        bool IsCopy(int k) => roots.IsFaint(k) && (roots.Values[k] - roots.Values[nearest]).Magnitude <= near
            && (lambda != 0 || Math.Abs(roots.Values[k].Imaginary) <= Spectrum.Decisive * roots.Errors[k]);

        return Math.Max(1, roots.Where(IsCopy).Values.Length);
    }
}
