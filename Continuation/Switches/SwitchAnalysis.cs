namespace ContinuationKit;

/// <summary>Stability switches in a delay, found twice: as zeros of Beretta and Kuang's S_n, and by tracking the roots.</summary>
public static class SwitchAnalysis
{
    /// <summary>
    /// The switches of the equilibrium that the initial values lead to, as a delay goes through its range. The delay may enter
    /// the coefficients too.
    /// </summary>
    /// <exception cref="InputException">The equations depend on time, or the model is a map.</exception>
    /// <exception cref="ComputationException">No equilibrium is found.</exception>
    public static StabilitySwitches Switches(this Model model, ParameterRange range, ContinuationOptions? options = null)
    {
        EquilibriumAnalysis.RequireAutonomous(model);
        range = ParameterRange.Check(model, range)[0];
        return range.Clamp(model).FindEquilibrium(options).Switches(range, options);
    }

    /// <summary>The switches on the branch through this equilibrium.</summary>
    public static StabilitySwitches Switches(
        this Equilibrium equilibrium, ParameterRange range, ContinuationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(equilibrium);
        options ??= new();
        var tracked = options.Watched(own => equilibrium.Continue(range, own));
        var path = new BranchPath(tracked, options);
        var criterion = Failures.ForCaller(() => SwitchCriterion.Apply(path, options));
        var branch = Failures.ForCaller(() => Merge(tracked, path, criterion, options));
        return new(branch, criterion?.Frequencies.ToArray(), StableRanges(branch));
    }

    private static EquilibriumBranch Merge(
        EquilibriumBranch tracked, BranchPath path, SwitchCriterion? criterion, ContinuationOptions options)
    {
        var curve = EquilibriumProblem.Near(tracked.Points[0], path.Range, options);
        var zeros = criterion?.Switches.OrderBy(zero => zero.Position).ToList() ?? [];
        List<Doubt> doubts = criterion is not null ? [] :
        [
            new(DoubtKind.Other, $"the characteristic equation does not have the form P + Q exp(-λ {path.Range.Name}): " +
                "the switches come from root tracking, and have no n."),
        ];
        void Disagree(Solution place, string how) =>
            doubts.Add(curve.Doubt(DoubtKind.UnexplainedChange, place, $"at {curve.Place(place)}, {how}"));

        SpecialPoint Annotate(SpecialPoint point)
        {
            if (point is not HopfPoint hopf)
                return point;
            int direction = Direction(path, hopf, options);
            var zero = zeros.Find(z =>
                Identity.AreSame(z.Point, hopf.Solution, tracked.Ranges, options.Tolerance + hopf.Blur)
                && Identity.Agree("omega", z.Point.With("omega", z.Omega), hopf.Solution));
            if (criterion is not null && zero?.Direction != direction && !options.Cancellation.IsCancellationRequested)
                Disagree(hopf.Solution, "root tracking finds a switch " +
                    (zero is null ? "that is no zero of an S_n." : "whose direction is not that which S_n gives."));
            zeros.Remove(zero!);
            var solution = zero is null ? hopf.Solution : hopf.Solution.With("n", zero.N);
            return new HopfPoint(hopf.On, solution.With("direction", direction)).AsAccurateAs(hopf);
        }

        SpecialPoint[] At(int i) => [.. tracked.SpecialPoints.Where(special => special.Index == i).Select(Annotate)];
        var steps = tracked.Points.Select((point, i) => new BranchStep(point) { SpecialPoints = At(i) }).ToList();
        foreach (var zero in Enumerable.Reverse(zeros))
        {
            var solution = HopfPoint.Examine(options, zero.Point, zero.Omega).Solution
                .With("n", zero.N).With("direction", zero.Direction);
            steps.Insert((int)Math.Ceiling(zero.Position),
                new(solution) { SpecialPoints = [curve.Within(new HopfPoint(tracked.Kind, solution), options.Tolerance, 0)] });
            Disagree(solution, $"S_{zero.N} has a zero that root tracking did not find.");
        }
        steps[^1] = steps[^1] with { End = tracked.End };
        return new(BranchAssembly.Of(curve, tracked.Start, steps) with { Doubts = [.. tracked.Doubts, .. doubts] });
    }

    // From the root itself, a little way along the branch.
    private static int Direction(BranchPath path, HopfPoint hopf, ContinuationOptions options)
    {
        // As a part of a step.
        const double Beside = 0.01;

        Equilibrium before = path.At(Math.Max(0, hopf.Index - Beside)), after = path.At(Math.Min(path.End, hopf.Index + Beside));
        double RealPart(Equilibrium point) =>
            RootFinder.Polish(point.Matrix, point.Scales, options.LinearAlgebra, new(0, hopf.Omega))?.Real ?? 0;
        return (RealPart(after) - RealPart(before)) * (path.Parameter(after) - path.Parameter(before)) > 0 ? 1 : -1;
    }

    private static ParameterRange[] StableRanges(Branch branch)
    {
        var (ranges, name) = (new List<ParameterRange>(), branch.Ranges[0].Name);
        bool continues = false;
        for (int i = 0; i < branch.Counts.Length; i++)
        {
            bool isStable = branch.Counts[i] == 0;
            double from = branch.Points[i].Parameters[name], to = branch.Points[i + 1].Parameters[name];
            if (isStable && continues)
                ranges[^1] = ranges[^1] with { From = Math.Min(ranges[^1].From, to), To = Math.Max(ranges[^1].To, to) };
            else if (isStable)
                ranges.Add(new(name, Math.Min(from, to), Math.Max(from, to)));
            continues = isStable;
        }
        return [.. ranges.OrderBy(range => range.From)];
    }
}
