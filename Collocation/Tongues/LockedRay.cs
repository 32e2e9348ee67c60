namespace ContinuationKit;

/// <summary>
/// A locked orbit near a resonance, solved for at a given amplitude and phase with both parameters free. This is Theorem A on the
/// common period, as in Theorem 6 of Cushing (1979): the two null vectors are held, and the parameters meet their two equations.
/// </summary>
/// <param name="Surface">The setting in which it was solved.</param>
/// <param name="U">The orbit.</param>
/// <param name="Axes">The null vectors along the ray and across it.</param>
/// <param name="Tangents">The derivatives of the orbit by its coordinates along those.</param>
/// <param name="Amplitude">Its coordinate along the ray.</param>
internal sealed record LockedRay(OrbitProblem Surface, double[] U, double[][] Axes, double[][] Tangents, double Amplitude)
{
    // The null vectors are found this far off the resonance. That is far above rounding, which would favour one of them.
    private const double Detuning = 1e-7;

    // Damped steps come this close before the ordinary corrector takes over. The parameters may move by a whole scale.
    private const double Close = 1e-5, Reach = 1;

    // Enough for a guess whose parameters are right only to first order.
    private const int MostDampedSteps = 12;

    public Orbit Orbit => (Orbit)Surface.Describe(U, null);

    /// <summary>
    /// The area that a unit square of the coordinates covers in the plane of the parameters. It is 0 at a fold.
    /// </summary>
    public double Area => Speed(0, 0) * Speed(1, 1) - Speed(0, 1) * Speed(1, 0);

    /// <summary>How fast the parameters move along the ray, in their scales.</summary>
    public double Pace => double.Hypot(Speed(0, 0), Speed(0, 1));

    /// <summary>The resonant orbit, run q times, as the origin of the ray of phase 0.</summary>
    public static LockedRay Origin(ResonancePoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var repeated = point.Orbit.Repeated(point.Order);
        var surface = OrbitProblem.Near(repeated, ranges, options);
        double[] u = surface.Pack(repeated), detuned = [.. u];
        for (int j = 0; j < 2; j++)
            detuned[surface.Slot(j)] += ranges[j].Inward(u[surface.Slot(j)]) * (j + 1) * Detuning * Scale(surface, j);
        var solver = surface.Linearise(detuned, Vectors.Tabulate(2, j => Vectors.Basis(u.Length, surface.Slot(j))))
            ?? throw new ComputationException("the equations of its locked orbits are singular.");

        // Inverse iteration, from waves that turn as the critical multiplier does.
        double[] NullVector(double phase)
        {
            double[] v = new double[u.Length];
            for (int e = 0; e < surface.Values; e++)
            {
                var (i, s) = (e / surface.Grid.Count, surface.Grid.Points[e % surface.Grid.Count]);
                double periodic = Math.Exp(Math.Sin(Math.Tau * point.Order * s + 1.9 * (i + 1)));
                v[e] = surface.Scales[i] * periodic * Math.Cos(Math.Tau * point.Turns * s + phase + i);
            }
            for (int iteration = 0; iteration < 2; iteration++)
            {
                v.AsSpan(surface.Values).Clear();
                solver.Solve(v);
                v = surface.Unit(v);
            }
            return v;
        }

        double[][] axes = SurfaceChart.Orthonormal(surface, [NullVector(0), NullVector(Math.PI / 2)]);
        return new(surface, u, axes, axes, 0);
    }

    /// <summary>At the origin, the ray of another phase.</summary>
    public LockedRay Turned(double phase)
    {
        var (sine, cosine) = Math.SinCos(phase);
        double[][] axes = [Vectors.Combine(cosine, Axes[0], sine, Axes[1]), Vectors.Combine(-sine, Axes[0], cosine, Axes[1])];
        return this with { Axes = axes, Tangents = axes };
    }

    /// <summary>The orbit at another amplitude, and turned by a small angle. Null if Newton's method finds none.</summary>
    public LockedRay? Moved(double amplitude, double angle = 0) => Failures.Attempt(() =>
    {
        var (sine, cosine) = Math.SinCos(angle);
        double[] guess = Vectors.Combine(amplitude * cosine - Amplitude, Tangents[0], amplitude * sine, Tangents[1]);
        Blas.Axpy(1, U, guess);
        double[][] turned = Turned(angle).Axes, axes = turned;
        double[][] Rows(Curve on)
        {
            axes = Array.ConvertAll(turned, axis => on.Import(Surface, guess, axis));
            return Array.ConvertAll(axes, on.Row);
        }

        double[][] rows = Rows(Surface);
        var (near, correction) = DampedNewton.Solve(new Corrector.Section(Surface, rows), guess, Close, Reach, MostDampedSteps);
        return correction < Close && Corrector.Newton(Surface, near, rows, Reach) is { } root
            && Corrector.Refined(Surface, root.U, Rows, Reach) is var (finer, u)
            && finer.Linearise(u, Rows(finer)) is { } solver
                ? new LockedRay((OrbitProblem)finer, u, axes, SurfaceChart.Tangents(solver, u.Length), amplitude)
                : null;
    });

    private static double Scale(Curve surface, int j) => 1 / Math.Sqrt(surface.Weights[surface.Slot(j)]);

    private double Speed(int coordinate, int j) => Tangents[coordinate][Surface.Slot(j)] / Scale(Surface, j);
}
