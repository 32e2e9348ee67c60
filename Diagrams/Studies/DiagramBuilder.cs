namespace ContinuationKit;

/// <summary>Follows every branch that bifurcates from those found, each once: first all equilibria, then the orbits.</summary>
internal sealed class DiagramBuilder(ParameterRange range, DiagramOptions options)
{
    private readonly OrderedWork<BranchOutcome> work = new(options.Threads, options.Cancellation);
    private readonly List<SpecialPoint> known = [];
    private readonly List<HopfPoint> hopfPoints = [];
    private bool orbitsDue;

    public List<Branch> Branches { get; } = [];

    public List<Doubt> Doubts { get; } = [];

    /// <summary>The first branch of a model whose varied parameter is inside the range.</summary>
    public static Branch FirstBranch(Model model, ParameterRange range, DiagramOptions options)
    {
        if (options.Start == StartFrom.Orbit || model.IsForced)
        {
            var orbit = options.Start == StartFrom.Orbit ? model.FindOrbit(options) : model.FindResponse(options);
            return orbit.Continue(range, options);
        }
        model.Equations.RequirePeriodIfTimed();
        return FirstPoint.Find(model, options, () => Simulated(model, options)).Continue(range, options);
    }

    /// <summary>Adds a branch, and all that bifurcates from it and is not known yet.</summary>
    public void Grow(Branch first)
    {
        orbitsDue = false;
        Accept(first, doublings: 0);
        work.Finish();
        orbitsDue = true;
        hopfPoints.ForEach(hopf => Plan(hopf, 0));
        hopfPoints.Clear();
        work.Finish();
    }

    private static IEnumerable<double[]> Simulated(Model model, DiagramOptions options) =>
        Attractor.Settle(model, options.LinearAlgebra, options.Cancellation) switch
        {
            Attractor.Steady steady => [steady.State],
            Attractor.Unsettled unsettled => [unsettled.Mean, unsettled.Last],
            Attractor.Periodic orbit => [MeanOf(orbit, model.Equations.Size)],
            _ => [],
        };

    private static double[] MeanOf(Attractor.Periodic orbit, int size)
    {
        const int Samples = 64;
        double[] mean = new double[size];
        for (int k = 0; k < Samples; k++)
            mean = Vectors.Combine(1, mean, 1.0 / Samples, orbit.At(orbit.Period * k / Samples));
        return mean;
    }

    private void Accept(Branch branch, int doublings)
    {
        Branches.Add(branch);
        foreach (var point in branch.SpecialPoints)
        {
            if (point.Type is not (PointType.Branch or PointType.Hopf or PointType.PeriodDoubling)
                || known.Exists(other => IsSame(other, point)))
                continue;
            known.Add(point);

            // A branch of orbits that ends at an unknown Hopf point or doubling has found the branch that it was born from.
            if (point.Index == branch.Points.Count - 1 && branch.End.Reason is BranchEnd.HopfPoint or BranchEnd.Bifurcation
                || point.Index == 0 && branch.Start.Reason is BranchEnd.HopfPoint or BranchEnd.Bifurcation)
                Queue(point, Math.Max(0, doublings - 1), own => point.Solution is Orbit orbit
                    ? orbit.Continue(range, own)
                    : ((Equilibrium)point.Solution).Continue(range, own));
            else
                Plan(point, doublings);
        }
    }

    private void Plan(SpecialPoint point, int doublings)
    {
        switch (point)
        {
            case BranchPoint crossing:
                Queue(point, 0, own => crossing.SwitchBranch(range, own));
                break;
            case HopfPoint hopf when !orbitsDue:
                hopfPoints.Add(hopf);
                break;
            case HopfPoint hopf when options.Orbits:
                Queue(point, 0, own => hopf.ContinueOrbits(range, own));
                break;
            case OrbitBranchPoint crossing when options.Orbits:
                Queue(point, doublings, own => crossing.SwitchBranch(range, own));
                break;
            case PeriodDoublingPoint doubling when options.Orbits && doublings < options.Doublings:
                Queue(point, doublings + 1, own => doubling.ContinueDoubled(range, own));
                break;
        }
    }

    // A point that two branches have passed has nothing new to give.
    private void Queue(SpecialPoint point, int doublings, Func<ContinuationOptions, Branch> follow)
    {
        var (checkedBranches, passes) = (0, 0);
        bool IsWanted()
        {
            for (; checkedBranches < Branches.Count; checkedBranches++)
                passes += Branches[checkedBranches].SpecialPoints.Count(other => IsSame(other, point));
            if (passes < 2 && Branches.Count >= options.MaxBranches)
                Doubts.Add(new(DoubtKind.NotFollowed,
                    $"the diagram has reached the limit of {options.MaxBranches} branches, and more bifurcate. " +
                    "Raise that limit to follow them.", point.Solution.Place([range])));
            if (passes < 2 && options.Cancellation.IsCancellationRequested)
                Doubts.Add(new(DoubtKind.NotFollowed, "the run was cancelled before every branch was followed."));
            return passes < 2 && Branches.Count < options.MaxBranches && !options.Cancellation.IsCancellationRequested;
        }

        BranchOutcome Run(CancellationToken cancellation) => BranchOutcome.Of(
            () => follow(options with { Cancellation = cancellation }),
            $"the branch from the {point.Noun()}", point.Solution, [range]);

        work.Add(IsWanted, Run, outcome =>
        {
            // A branch that leaves the range or the nonnegative states at once is none.
            if (outcome.Branch is { Points.Count: > 1 } branch)
                Accept(branch.With(branch.Data with { Options = options }), doublings);
            else
                Doubts.AddRange(outcome.Doubts);
        });
    }

    private bool IsSame(SpecialPoint a, SpecialPoint b) => Identity.AreSame(a, b, [range]);
}
