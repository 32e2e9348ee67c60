namespace ContinuationKit;

/// <summary>
/// Homoclinic loops in two parameters, as orbits of a period that is fixed in each setting and so long that the parameters no
/// longer depend on it. The period is refined as the mesh is. The saddle is solved for beside each orbit, and its roots are the
/// curve's spectrum.
/// </summary>
internal sealed class HomoclinicCurve : Curve
{
    // The period lasts while the weakest rate falls by a third, so a step goes at most this part of the way to the rate 0.
    private const double TowardsZero = 0.3;

    // A root that is slower than this, in a period, has no part in the loop: it points out of an invariant plane.
    private const double Idle = 4;

    // Homoclinic curves lie close together, and their ends are extrapolated, so they are never followed more coarsely than this.
    private const double CoarsestTolerance = 1e-6;

    // A period that cannot be reached is approached by half as much, so often.
    private const int MostTries = 4;

    // The mesh is checked against a halved one in one of so many steps, as its error changes slowly.
    private const int CheckedSteps = 4;

    // The connections of a cycle have parted once they need a forcing of this many tolerances, or of the second in any case.
    private const double Parted = 100, LeastParted = 1e-6;

    private readonly CollocationProblem orbits;
    private readonly Retiming? retiming;
    private readonly LoopMesh mesh;

    // How many steps led to this setting.
    private readonly int steps;

    // The loop at which the curve was set up, and the last that was described.
    private readonly Orbit anchor;
    private (double[] U, Orbit Loop)? latest;

    private HomoclinicCurve(CollocationProblem orbits, Orbit anchor, Retiming? retiming, LoopMesh mesh, int steps)
        : base(orbits.Model, orbits.Ranges, orbits.Options) =>
        (this.orbits, this.anchor, this.retiming, this.mesh, this.steps) = (orbits, anchor, retiming, mesh, steps);

    public override BranchKind Kind => BranchKind.HomoclinicCurve;

    public override double[] Weights => orbits.Weights;

    public override double Precision => orbits.Precision;

    public override double Accuracy => orbits.Accuracy;

    public override double Resolution => orbits.Resolution;

    public override double Vertical => orbits.Vertical;

    // Between that of equilibria and that of orbits, as the curve is drawn beside both.
    public override double Turn => 0.2;

    /// <summary>The curve near a loop, which lies on a mesh.</summary>
    public static HomoclinicCurve Near(Orbit loop, ParameterRange[] ranges, ContinuationOptions options)
    {
        options = options with { Tolerance = Math.Min(options.Tolerance, CoarsestTolerance) };
        return new(new(loop, ranges, options, BranchKind.HomoclinicCurve), loop, null, LoopMesh.For(loop, 1), 0);
    }

    /// <summary>
    /// The real part of the root that sets how long a loop must rest. NaN if that is not the one nearest the axis.
    /// </summary>
    public static double WeakestRate(Orbit loop) =>
        loop.Saddles.Select(saddle => SaddleRoots.Of(saddle).Weakest.Real).MinBy(Math.Abs) is var rate
        && Math.Abs(rate) * loop.Period > Idle ? rate : double.NaN;

    public override void Residual(double[] u, Span<double> residual) => orbits.Residual(u, residual);

    public override IBorderedSolver? Linearise(double[] u, double[][] rows) => orbits.Linearise(u, rows);

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        if (latest is var (known, loop) && known.AsSpan().SequenceEqual(u))
            return loop;
        var orbit = (Orbit)orbits.Describe(u, null);
        var found = Proximity.Of(orbit, Options.LinearAlgebra, anchor.Saddles.Count, neighbour ?? anchor);
        if (found.Count < anchor.Saddles.Count)
            throw LostSaddle();

        // The saddles of a cycle keep their order.
        var saddles = new List<Equilibrium>();
        foreach (var earlier in anchor.Saddles)
            saddles.Add(found.Select(proximity => proximity.Saddle).Except(saddles)
                .MinBy(saddle => Identity.Distance(saddle, earlier, []))!);

        // And they keep their turns of the angles, wherever the orbit happens to be slowest.
        var kept = saddles.Zip(anchor.Saddles, (saddle, earlier) => saddle.CopyAt(saddle.FeaturesBeside(earlier)));
        latest = ([.. u], orbit.AsLoop([.. kept]));
        return latest.Value.Loop;
    }

    // A loop of another period has a rest of its own, and only its parameters can be compared.
    public override double[] Pack(Solution solution)
    {
        double[] u = orbits.Pack(((Orbit)solution).Period == orbits.PeriodOf([]) ? solution : anchor);
        for (int j = 0; j < Ranges.Length; j++)
            u[Slot(j)] = solution.Model.P[Varied[j]];
        return u;
    }

    public override double[] Import(Curve from, double[] u)
    {
        var other = (HomoclinicCurve)from;
        var (layout, carried) = Retiming.Carry(other.orbits, u, other.retiming, retiming);
        return orbits.Import(layout, carried);
    }

    // Which of a direction's equivalents is the shortest depends on the period.
    public override double[] Import(Curve from, double[] u, double[] direction, double[]? imported = null)
    {
        double[] change = base.Import(from, u, direction, imported ??= Import(from, u));
        if (!ReferenceEquals(((HomoclinicCurve)from).retiming, retiming))
            orbits.Shorten(imported, change);
        return change;
    }

    public override Curve Anchor(Node node)
    {
        var loop = (Orbit)node.Solution;
        var (curve, u) = Advised(node.U, loop);
        var next = LoopMesh.For(loop, ((steps + 1) % CheckedSteps == 0 ? mesh.Checked(orbits, node.U) ?? mesh : mesh).Strictness);
        return new HomoclinicCurve(curve.orbits.Anchor(u, next), loop, curve.retiming, next, steps + 1);
    }

    /// <summary>The loop at which the curve was set up, with no longer a rest than it needs.</summary>
    public (HomoclinicCurve Curve, double[] U) Trimmed(Orbit loop) =>
        RestTime.Needed(loop, Options.Tolerance) < loop.Period ? Advised(Pack(loop), loop) : (this, Pack(loop));

    /// <summary>The curve with a stricter demand on its mesh, if a halved one shows that the loop u needs it.</summary>
    public HomoclinicCurve? Checked(double[] u) =>
        mesh.Checked(orbits, u) is { } stricter ? new(orbits, anchor, retiming, stricter, steps) : null;

    public override Curve? Refine(double[] u)
    {
        if (orbits.Refine(u, mesh) is { } finer)
            return new HomoclinicCurve(finer, anchor, retiming, mesh, steps);
        var loop = (Orbit)Describe(u, null);
        if (loop.Saddles.Any(saddle => saddle.IsStable))
            throw LostSaddle();
        if (loop.Saddles is [var only] && Proximity.IsOnEdge(loop, only))
            throw new ObstacleException(new(BranchEnd.NoConvergence,
                "its orbits pass a saddle at which a state is 0 that keeps its sign, and no loop can return to that."));
        if (loop.Saddles.Count > 1 && HeldTiming.Forcing(orbits, u) > Math.Max(Parted * Options.Tolerance, LeastParted))
            throw new ObstacleException(new(BranchEnd.Bifurcation, "the connections of the heteroclinic cycle part."));
        return RestTime.Required(loop, Options.Tolerance) is not { } period ? null
            : Retimed(u, loop, period)?.Curve ?? throw new ObstacleException(new(BranchEnd.NoConvergence,
                "no orbit comes near enough to the saddle to stand for the loop. The rest of it is missing."));
    }

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => LoopEvents.Crossings(a, b);

    public override double[] Lowest(Node node) => orbits.Lowest(node);

    public override double StepLimit(Node node)
    {
        double before = WeakestRate(anchor), now = WeakestRate((Orbit)node.Solution);
        double moved = Blas.Norm(node.Solution.OffsetFrom(anchor, Ranges).AsSpan(^Ranges.Length..));
        return before / now > 1 && moved > 0
            ? Math.Min(Options.MaxStep, TowardsZero * moved / node.Pace * now / (before - now))
            : Options.MaxStep;
    }

    public override Visit? Finish(IReadOnlyList<Node> path) => LoopEnds.Finish(path);

    private static ObstacleException LostSaddle() =>
        new(new(BranchEnd.NoConvergence, "no saddle is found where its orbits are slowest. The rest of it is missing."));

    private (HomoclinicCurve Curve, double[] U) Advised(double[] u, Orbit loop) =>
        (RestTime.Advised(loop, Options.Tolerance) is { } period ? Failures.Attempt(() => Retimed(u, loop, period)) : null)
        ?? (this, u);

    private (HomoclinicCurve Curve, double[] U)? Retimed(double[] u, Orbit loop, double period)
    {
        for (int tries = 0; tries < MostTries; tries++, period = (period + loop.Period) / 2)
            if (Retiming.Of(orbits, u, loop, period, retiming) is var (next, solved, change))
                return (new(next, anchor, change, mesh, steps), solved);
        return null;
    }
}
