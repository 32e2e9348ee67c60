namespace ContinuationKit;

/// <summary>
/// The derivatives of a period and of the bifurcations of orbits. Each throws if there are none, with the reason.
/// </summary>
internal static class OrbitSlopes
{
    // Only means of the functions are taken, whose errors are far below those at a point.
    private const double Tolerances = 300;

    // Multipliers that are this near are one multiple multiplier.
    private const double Coincident = 1e-5;

    // A critical multiplier that misses the circle by the first number of tolerances spoils the derivatives by as much. One that
    // misses by the second has outrun the search for the point.
    private const double Missed = 300, Outrun = 0.01;

    /// <summary>Of the period, by each parameter, with their errors as a part of their terms.</summary>
    public static (Slopes Slopes, double Noise, string? Doubt) OfPeriod(Orbit orbit, ContinuationOptions options)
    {
        if (orbit.Model.IsForced)
            return (new(OfForcedPeriod(orbit.Model, orbit.Period), new double[orbit.Model.P.Length]), 0, null);
        RequireIsolated(orbit);
        RequirePlainRamps(orbit);
        var ((slopes, noise), doubt) = AdjointMesh.Resolve(
            orbit, options, Tolerances, at => (Bifurcating.OfPeriod(new(at), at.OfPeriod(at.Invert(0, 0))), at.Noise));
        return (slopes, noise, doubt);
    }

    /// <summary>Of a whole number of forcing periods.</summary>
    public static double[] OfForcedPeriod(Model model, double period)
    {
        var jacobian = model.Equations.ForcingPeriod.Full.Entries;
        double[] slopes = new double[model.P.Length], values = jacobian.Values.Evaluate([], [], model.P, 0);
        for (int e = 0; e < values.Length; e++)
            slopes[jacobian.Columns[e] - FullJacobian.FirstParameter] = Math.Round(period / model.ForcingPeriod) * values[e];
        return slopes;
    }

    /// <summary>Of a bifurcation or a homoclinic end, in the parameter that was varied.</summary>
    public static (PointSlopes Slopes, string? Doubt) Of(
        PointType type, Orbit orbit, int varied, double unit, ContinuationOptions options)
    {
        if (type == PointType.Homoclinic && orbit.Optional("fold") == 1)
            return (EquilibriumSlopes.OfFoldNear(orbit.Model, Slowest(orbit), orbit.Scales, varied, unit, options), null);
        RequirePlainRamps(orbit);
        double angle = type == PointType.PeriodDoubling ? Math.PI : type == PointType.Torus ? orbit.Coefficients["angle"] : 0;
        var mu = Complex.FromPolarCoordinates(1, angle);
        double miss = angle == 0 || orbit.Spectrum.Values.Length == 0 ? 0 : orbit.Spectrum.Gap(mu);

        // A doubling beside a homoclinic orbit is well defined, though its multiplier runs too fast to be caught at −1.
        bool isTorus = type == PointType.Torus;
        if (isTorus && miss > Outrun)
            throw new ObstacleException(new(BranchEnd.NoConvergence, "the critical multipliers are not resolved."));
        if (angle != 0 && miss < Outrun)
            RequireIsolated(orbit);

        int multiplicity = type == PointType.Homoclinic ? 1 : Math.Max(1, Equal(orbit, mu).Length);
        var (slopes, doubt) = AdjointMesh.Resolve(orbit, options, Tolerances, at =>
        {
            var bifurcating = new Bifurcating(at, varied, unit, hasPeriod: !orbit.Model.IsForced && type != PointType.Homoclinic);
            return type switch
            {
                PointType.Homoclinic => bifurcating.Loop([at.Invert(0, 1), new OrbitInverse(at, 0, 1, variant: 1)]),
                PointType.Fold => bifurcating.Fold(multiplicity),
                PointType.Branch => bifurcating.Crossing(multiplicity),
                _ => bifurcating.Oscillation(new(0, angle / orbit.Period), multiplicity, isReal: !isTorus),
            };
        });
        if (orbit.Model.IsForced)
        {
            var period = OfPeriod(orbit, options).Slopes;
            slopes = slopes with { Period = period[varied] == 0 ? period : period.Plus(period[varied], slopes.Parameter) };
        }
        return (slopes, isTorus && miss > Missed * options.Tolerance ? $"accurate only to {Floquet.Decade(miss)}" : doubt);
    }

    /// <summary>The positions of the multiplier that lies nearest to μ, and of its copies.</summary>
    public static int[] Equal(Orbit orbit, Complex mu)
    {
        var (values, k) = (orbit.Spectrum.Values, orbit.Spectrum.Nearest(mu));
        return Array.FindAll(
            Vectors.Tabulate(values.Length, i => i), i => (values[i] - values[k]).Magnitude <= Coincident * values[k].Magnitude);
    }

    /// <summary>Whether a multiplier other than the trivial one is 1, within its error or as that of a bifurcation.</summary>
    public static bool HasMultiplierOne(Orbit orbit) => orbit.Spectrum is var multipliers
        && multipliers.Nearest(1) is >= 0 and var k
        && (multipliers.Gap(1) <= Math.Min(Spectrum.Decisive * multipliers.Errors[k], Outrun)
            || multipliers.RoleOf(k) != Role.None && multipliers.Gap(1) < Outrun && multipliers.Values[k].Imaginary == 0);

    /// <summary>Throws unless the orbit is periodic, and follows a change of the parameters.</summary>
    public static void RequireIsolated(Orbit orbit)
    {
        if (orbit.IsLoop)
            throw new ComputationException("a homoclinic loop has no period.");
        if (HasMultiplierOne(orbit))
            throw new ComputationException(
                "a multiplier is 1, as at a fold or in a family of orbits, so a small change need not have a small effect.");
    }

    // The adjoint of a memory is one of periodic functions. A lag moves a ramp by its slope alone, which is such a function.
    private static void RequirePlainRamps(Orbit orbit)
    {
        var equations = orbit.Model.Equations;
        if (orbit.Advance is null
            || new OrbitSample(orbit.Model, orbit.Grid, orbit.Data.Values, orbit.Period).Ramps is not { } ramps)
            return;
        bool isNested = Array.Exists(equations.Unknowns, unknown => unknown is { Copies: >= 0, Advance: not 0 });
        foreach (var (input, kernel, _, _) in equations.Memory.Take(equations.DynamicTerms))
            if (ramps.OfInputs[input] != 0 && (isNested || equations.Inputs.Components[input].Holds(Uses.Parameter)
                || kernel >= 0 && equations.Kernels[kernel].PureLag is null))
                throw new ComputationException(
                    "they are not computed where an angle that rotates is remembered through a kernel, inside another " +
                    "memory or with a parameter. A plain delay of it will do, and so will any memory of its sine and cosine.");
    }

    // The unknowns where the orbit all but rests.
    private static double[] Slowest(Orbit orbit)
    {
        var grid = orbit.Grid;
        double[] speeds = new double[grid.Count], slope = new double[grid.Count];
        for (int i = 0; i < orbit.Scales.Length; i++)
        {
            grid.Differentiate(grid.Part(orbit.Data.Values, i), orbit.Model.Equations.Unknowns[i], slope);
            for (int j = 0; j < speeds.Length; j++)
                speeds[j] += Math.Abs(slope[j]) / orbit.Scales[i];
        }
        int point = Array.IndexOf(speeds, Vectors.Min(speeds));
        return Vectors.Tabulate(orbit.Scales.Length, i => grid.Part(orbit.Data.Values, i)[point]);
    }
}
