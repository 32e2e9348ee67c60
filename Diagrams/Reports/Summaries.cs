namespace ContinuationKit;

/// <summary>Gives each kind of result its <see cref="ContinuationKit.Summary"/>, to print or to write as JSON.</summary>
public static class Summaries
{
    /// <summary>The branches and the special points of a diagram or a chart.</summary>
    public static Summary Summary(this Diagram diagram) => new(
        [.. diagram.Ranges.Select(range => range.Name)],
        [.. diagram.Branches.Select(Listed)],
        [.. diagram.SpecialPoints.Select(ListedPoint.Of)],
        WithModel(diagram.Model, diagram.Doubts))
    {
        Notes = [.. diagram.Model.Notes, .. diagram.Notes],
        Attractors = diagram.Attractors,
        Regions = diagram.Regions,
        Options = diagram.Options,
    };

    /// <summary>One branch and its special points.</summary>
    public static Summary Summary(this Branch branch) => new Diagram(branch).Summary();

    /// <summary>One equilibrium with its roots, or one orbit with its multipliers.</summary>
    public static Summary Summary(this Solution solution)
    {
        var on = solution is not Orbit orbit ? BranchKind.Equilibrium
            : orbit.IsLoop ? BranchKind.HomoclinicCurve : BranchKind.Orbit;
        var point = new SpecialPoint(PointType.At, on, solution);
        var doubts = WithModel(solution.Model, solution.Doubts);
        return new([], [], [ListedPoint.Of(point) with { Label = "A1" }], doubts)
        {
            ListsSpectrum = true,
            Notes = solution.Model.Notes,
        };
    }

    /// <summary>An equilibrium with its roots, and the eigenvectors of so many of the leading ones: one of each pair.</summary>
    /// <exception cref="InputException">The number is negative or above 100.</exception>
    public static Summary Summary(this Equilibrium equilibrium, int eigenvectors)
    {
        var (plain, (modes, doubts)) = (equilibrium.Summary(), ModeSummary.Leading(equilibrium, eigenvectors));
        return new([], [], plain.Points, Doubt.Distinct([.. plain.Doubts, .. doubts]))
        {
            ListsSpectrum = true,
            Modes = modes,
            Notes = plain.Notes,
        };
    }

    /// <summary>The equilibrium with these roots.</summary>
    public static Summary Summary(this CharacteristicRoots roots) => roots.Equilibrium.Summary();

    /// <summary>The switches, and the intervals of the delay on which the equilibrium is stable.</summary>
    public static Summary Summary(this StabilitySwitches switches)
    {
        var branch = switches.Branch;
        var doubts = WithModel(branch.Points[0].Model, switches.Doubts);
        return new([branch.Ranges[0].Name], [Listed(branch)], [.. branch.SpecialPoints.Select(ListedPoint.Of)], doubts)
        {
            StableRanges = switches.StableRanges,
            Notes = branch.Points[0].Model.Notes,
        };
    }

    /// <summary>The special points, each with its series if it has one.</summary>
    public static Summary Summary(this Expansion expansion)
    {
        var points = expansion.Series.Select(series => ListedPoint.Of(series.Origin) with { Series = series })
            .UnionBy(expansion.Diagram?.SpecialPoints.Select(ListedPoint.Of) ?? [], point => point.Label);
        string[] varied = [.. expansion.Ranges.Select(range => range.Name)];
        var doubts = WithModel(expansion.Model, expansion.Doubts);
        return new(varied, [.. expansion.Diagram?.Branches.Select(Listed) ?? []], [.. points], doubts)
        {
            Notes = [.. expansion.Model.Notes, .. expansion.Diagram?.Notes ?? []],
        };
    }

    /// <summary>The state at these times, or at the end if none is given. A time that was not reached gets a warning.</summary>
    /// <exception cref="InputException">A time is negative, or in a map no whole number.</exception>
    public static Summary Summary(this Trajectory trajectory, params IReadOnlyList<double> times)
    {
        var (points, doubts) = (new List<ListedPoint>(), new List<Doubt>(trajectory.Doubts));
        var model = trajectory.Model;
        string[] names = [.. model.Parameters.Names, "t"];
        for (int i = 0; i < Math.Max(1, times.Count); i++)
        {
            double time = times.Count == 0 ? trajectory.Until : times[i];
            if (model.IsMap && !double.IsInteger(time))
                throw new InputException($"a map has values only at whole times, and not at t = {time.Show()}.");
            if (time > trajectory.Until)
                doubts.Add(new(DoubtKind.NotLocated,
                    $"there is no value at t = {time.Show()}: the simulation ends at {trajectory.Until.Show()}.",
                    new(["t"], [time])));
            else
                points.Add(
                    new(PointType.At, "trajectory", $"A{i + 1}", new(names, [.. model.P, time])) { State = trajectory.At(time) });
        }
        ListedBranch whole = new(
            "trajectory", trajectory.Times.Count, ["start", trajectory.End.Word()], [new("t", 0, trajectory.Until)]);
        return new(["t"], [whole], [.. points], WithModel(model, doubts))
        {
            Notes = trajectory.Start is { } start ? [.. model.Notes, $"the simulation starts from {start}."] : model.Notes,
        };
    }

    /// <summary>The special points of all the diagrams of a sweep.</summary>
    public static Summary Summary(this Sweep sweep)
    {
        var points = sweep.Runs.SelectMany(
            (run, i) => run.SpecialPoints.Select(point => ListedPoint.Of(point) with { Run = i + 1 }));
        string[] varied = [.. sweep.Grid.Select(axis => axis.Name), sweep.Range.Name];
        var doubts = WithModel(sweep.Model, sweep.Doubts);
        return new(varied, [], [.. points], doubts) { Runs = sweep.Runs, Notes = sweep.Model.Notes };
    }

    // How the model was read bears on every number, so it comes first.
    private static Doubt[] WithModel(Model model, IReadOnlyList<Doubt> doubts) => [.. model.Doubts, .. doubts];

    private static ListedBranch Listed(Branch branch)
    {
        ListedSpan Span(ParameterRange range)
        {
            int j = branch.Points[0].Model.ParameterIndex(range.Name);
            var order = Enumerable.Range(0, branch.Points.Count).OrderBy(i => branch.Points[i].Model.P[j]).ToList();
            return new(range.Name, NoiseFloor.Parameter(branch, order[0], range), NoiseFloor.Parameter(branch, order[^1], range));
        }

        string[] ends = [branch.Start.Reason.Word(), branch.End.Reason.Word()];
        return new(branch.Kind.AsReported(branch.Points[0]).Word(), branch.Points.Count, ends, [.. branch.Ranges.Select(Span)])
        {
            Labels = [.. branch.SpecialPoints.Select(point => point.Label)],
            Stability = branch.Kind is BranchKind.Equilibrium or BranchKind.Orbit or BranchKind.FixedPeriod
                ? Stability(branch)
                : "",
        };
    }

    private static string Stability(Branch branch)
    {
        bool stable = false, unstable = false, unknown = false;
        foreach (int? count in branch.Points.Count > 1 ? branch.Counts : [branch.Points[0].UnstableCount])
            (stable, unstable, unknown) = (stable || count == 0, unstable || count > 0, unknown || count is null);
        string known = stable && unstable ? "both" : stable ? "stable" : unstable ? "unstable" : "unknown";
        return unknown && stable != unstable ? $"{known} or unknown" : known;
    }
}
