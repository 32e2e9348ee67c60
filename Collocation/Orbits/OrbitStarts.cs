namespace ContinuationKit;

/// <summary>Where branches of orbits begin: at Hopf points, at bifurcations of orbits, and at guesses.</summary>
internal static class OrbitStarts
{
    /// <summary>The harmonics of a small orbit, which fall off as the powers of its amplitude.</summary>
    public const int SmallHarmonics = 7;

    private const string Simulate = "If those orbits are stable, start from a simulated one.";

    // The first orbit's distance from a Hopf point, and from a bifurcation of orbits, in the scales. It is shortened until
    // nothing else happens on the way; but below the last, rounding decides on which branch it lies.
    private const double FirstAmplitude = 0.012, FirstStep = 4e-3, LeastStep = 1e-5;

    // A first orbit that is this near is taken as it is. One from a Hopf point is sought further down if there is none at all.
    private const double Fine = 1e-3, LeastAmplitude = 1e-7;

    // A first distance that will not do is divided by this. The parameters may move by as small a part of the first amplitude.
    private const double Cut = 4;

    // The critical multiplier may move by the first part of its gap. λ may miss a parabola by the second part, or by its noise.
    private const double MostShift = 0.1, OffParabola = 0.2, Noise = 1e-11;

    // Equations that are exactly singular are factorised this far along the known branch, which hardly moves the null vector.
    private const double Nudge = 1e-7;

    // A null vector changes the shape of an orbit if more than this part of it does.
    private const double LeastShape = 0.01;

    // Newton's reach, some first steps long. A correction above the second part of the step shows a branch that leaves aslant. A
    // doubled orbit alternates by at least the third part of it.
    private const double Reach = 0.02, Aslant = 0.3, LeastAlternation = 0.05;

    /// <summary>The steps of the branch that leaves a Hopf point; with two ranges, at a fixed period.</summary>
    public static Departure AtHopfPoint(HopfPoint hopf, ParameterRange[] ranges, ContinuationOptions options)
    {
        var rest = OrbitGuess.AtRest(hopf, new FourierGrid(SmallHarmonics));
        var curve = OrbitProblem.Near(rest, ranges, options, ranges.Length == 1 ? BranchKind.Orbit : BranchKind.FixedPeriod);
        var small = new SmallOrbits(hopf, ranges, options.LinearAlgebra);
        if (small.Resonance >= 0)
            throw new ComputationException(
                $"{small.Resonance}iω is a characteristic root too, so its orbits cannot be started. {Simulate}");
        if (small.IsDegenerate)
            throw new ComputationException(
                $"its orbits cannot be started: {BifurcationJacobian.Failure(ranges.Length)} {Simulate}");

        Departure? found = null;
        for (double amplitude = FirstAmplitude; amplitude > (found is null ? LeastAmplitude : LeastStep);
            amplitude /= Cut)
        {
            if (Failures.Attempt(() => small.Solve(amplitude)) is not var (orbit, lambda)
                || Vectors.MaxNorm(lambda) > FirstAmplitude / Cut)
                continue;

            // The critical multiplier must not yet have reached another, or the books could mistake them for each other.
            if (amplitude > Fine && small.MultiplierShift(lambda) > MostShift * Gap(rest.Spectrum))
                continue;

            // λ must still be a parabola in ε, or the branch might have folded before its first point.
            if (amplitude > Fine && Failures.Attempt(() => small.Solve(amplitude / 2)) is var (_, half)
                && Math.Abs(lambda[0] - 4 * half[0]) > OffParabola * Math.Abs(lambda[0]) + Noise)
                continue;
            if (Towards(curve, rest, orbit) is not { } departure)
                continue;
            found = departure;
            if (Books.IsQuiet(found.Start, found.First!))
                break;
        }
        return found ?? throw new ComputationException(
            $"no small orbit could be solved for there, as happens near a resonance or a kink of the equations. {Simulate}");
    }

    /// <summary>The first steps of the orbits of twice the period, from one with the multiplier −1.</summary>
    public static Departure AtDoubling(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var twice = orbit.Doubled();
        var curve = OrbitProblem.Near(twice, ranges, options);
        return Synchrony.From(curve, orbit, twice)
            ?? Across(curve, twice, curve.Unit(Vectors.Basis(curve.Size, curve.Slot(0))), side: 1, doubling: true);
    }

    /// <summary>The way from an orbit at rest to the small one near a guess. Null if Newton's method finds none.</summary>
    public static Departure? Towards(OrbitProblem curve, Orbit rest, Orbit small)
    {
        double[] u = curve.Pack(rest), guess = curve.Pack(small), direction = Vectors.Combine(1, guess, -1, u);
        direction.AsSpan(curve.Values).Clear();
        var corrected = Failures.Attempt(() => Corrector.Correct(curve, guess, direction, null, curve.Norm(direction)));
        return corrected?.Node is { IsSingular: false } first
            ? new(new(curve, u, curve.Unit(direction), rest) { IsSingular = true }, first)
            : null;
    }

    /// <summary>
    /// The first node of the other branch through a singular orbit, on one side. Its direction is the null vector that is
    /// normal to the known branch.
    /// </summary>
    public static Departure Across(OrbitProblem curve, Orbit orbit, double[] known, int side, bool doubling = false)
    {
        double[] u = curve.Pack(orbit), direction = new double[curve.Size];
        for (int e = 0; e < curve.Values; e++)
        {
            int i = e / curve.Grid.Count, j = e % curve.Grid.Count;
            double wave = Math.Sin(2 * Math.PI * curve.Grid.Points[j] + 1.9 * (i + 1));

            // At a doubling the null vector changes sign in half a period. That tells it from one of a fold close by.
            // Else the means differ, since the null vector of an even rotation is constant.
            direction[e] = curve.Scales[i] * (doubling ? Math.Sinh(wave) : Math.Exp(wave) + Vectors.Patternless(i, 0));
        }
        var solver = curve.Linearise(u, [curve.Row(known)])
            ?? curve.Linearise(Vectors.Combine(1, u, Nudge, known), [curve.Row(known)]);
        for (int iteration = 0; iteration < 2 && solver is not null; iteration++)
        {
            direction.AsSpan(curve.Values).Clear();
            solver.Solve(direction);
            direction = curve.Unit(direction);

            // Along even rotations only the period and the parameter may move, which leaves nothing to iterate on.
            if (curve.Norm([.. direction.AsSpan(0, curve.Values), .. new double[curve.Size - curve.Values]]) < LeastShape)
                break;
        }

        // The sign of a null vector is chance, so its largest entry is made positive.
        double largest = direction
            .Select((entry, e) => e < curve.Values ? entry / curve.Scales[e / curve.Grid.Count] : 0)
            .MaxBy(Math.Abs);
        direction = Vectors.Times(largest < 0 ? -side : side, direction);
        Departure? found = null;
        for (double step = FirstStep; step > LeastStep; step /= Cut)
        {
            double[] guess = Vectors.Combine(1, u, step, direction);
            var result = Failures.Attempt(() => Corrector.Correct(curve, guess, direction, null, Reach));
            if (result?.Node is not { IsSingular: false } first || result.Distance > Aslant * step && step > Fine / 2)
                continue;

            // Where the multiplier outruns rounding, Newton's method may fall back on the orbits run twice.
            if (doubling && !(OrbitCollapse.Alternation(first)?.Size > LeastAlternation * step))
                continue;

            // At a pitchfork the null vector is the tangent. A transcritical branch leaves aslant, as its chord does.
            double[] tangent = result.Distance < Aslant * step
                ? direction
                : curve.Unit(Vectors.Combine(1, first.On(curve).U, -1, u));
            found = new(new(curve, u, tangent, orbit) { IsSingular = true }, first);
            if (Books.IsQuiet(found.Start, first))
                break;
        }
        return found ?? throw new ComputationException(
            $"Newton's method finds no orbit of it beside that point, as happens where a multiplier moves very fast. {Simulate}");
    }

    /// <summary>The node of a known orbit, on a grid that meets the tolerance.</summary>
    public static Node NodeAt(Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var solved = Solve(orbit, options) ?? orbit;
        var curve = OrbitProblem.Near(solved, ranges, options);
        return Corrector.Start(curve, curve.Pack(solved));
    }

    /// <summary>
    /// The orbit near a guess, at its parameter values, by damped Newton steps. Null if there is none, or only an equilibrium.
    /// </summary>
    public static Orbit? Solve(Orbit guess, ContinuationOptions options)
    {
        // The radius of the first step, and how close damping must come before the ordinary corrector takes over.
        const double Radius = 0.1, Close = 1e-4;

        if (Approach(guess, options, Close, Radius) is not var (curve, near)
            || Corrector.Newton(curve, near, [], Radius)?.U is not { } root
            || Corrector.Refined(curve, root, _ => [], Radius) is not var (finer, solution))
            return null;
        var orbit = (Orbit)finer.Describe(solution, null);
        bool Oscillates() => orbit.Spreads.Where((spread, i) => spread > options.Tolerance * orbit.Scales[i]).Any();
        return orbit.Model.IsClocked || orbit.Advance is not null || Oscillates() ? orbit : null;
    }

    // A slow state may be far from its place in the guess, and far smaller. If the steps stall, they start again with each state
    // measured by the size that a full step would give it.
    private static (Curve, double[])? Approach(Orbit guess, ContinuationOptions options, double close, double radius)
    {
        const double Outgrown = 2;

        (Curve, double[])? Damped(OrbitProblem problem) =>
            DampedNewton.Solve(new Corrector.Section(problem, []), problem.Pack(guess), close, radius) is var (near, correction)
            && correction < close ? (problem, near) : null;

        var curve = OrbitProblem.Near(guess, [], options);
        if (Damped(curve) is { } found)
            return found;
        double[] u = curve.Pack(guess), step = new double[u.Length];
        curve.Residual(u, step);
        if (!Blas.IsFinite(step) || curve.Linearise(u, []) is not { } solver)
            return null;
        solver.Solve(step);
        Blas.Axpy(-1, step.AsSpan(0, curve.Values), u.AsSpan(0, curve.Values));
        double[] aim = ((Orbit)curve.Describe(u, null)).Data.Values;
        double[] scales = guess.Grid.ScalesOf(guess.Model.Equations, aim, guess.Scales);
        if (!Blas.IsFinite(scales) || !scales.Where((scale, i) => scale > Outgrown * guess.Scales[i]).Any())
            return null;
        return Damped(OrbitProblem.Near(guess.Resampled(guess.Grid, scales: scales), [], options));
    }

    // How far the nearest multiplier that has a side of its own lies from 1.
    private static double Gap(Spectrum multipliers) => multipliers.Where(k => !multipliers.IsFaint(k)).Gap(1);
}
