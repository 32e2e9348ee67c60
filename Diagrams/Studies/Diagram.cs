namespace ContinuationKit;

/// <summary>The result of a study: the branches of a model in one parameter, or its chart in two. Immutable.</summary>
public sealed class Diagram
{
    /// <summary>
    /// Puts together branches of one model that were computed step by step, and labels each special point once.
    /// </summary>
    /// <exception cref="InputException">There is no branch.</exception>
    public Diagram(params IEnumerable<Branch> branches) : this([.. branches], null, new(), []) { }

    /// <summary>A chart is given its ranges, since it may have no curve.</summary>
    internal Diagram(
        List<Branch> branches, Model? model, DiagramOptions options, IEnumerable<Doubt> doubts,
        IEnumerable<ParameterRange>? ranges = null)
    {
        if (branches.Count == 0)
            throw new InputException("a diagram needs at least one branch.");
        (Model, Options) = (model ?? branches[0].Points[0].Model, options);
        Ranges =
        [
            .. (ranges ?? []).Concat(branches.SelectMany(branch => branch.Ranges)).GroupBy(range => range.Name)
                .Select(same => new ParameterRange(same.Key, same.Min(range => range.Low), same.Max(range => range.High))),
        ];

        var labels = new Labels();
        var listed = new List<SpecialPoint>();
        SpecialPoint Label(SpecialPoint point)
        {
            var known = listed.Find(other => Identity.AreSame(other, point, Ranges));
            var labelled = point.Placed(known?.Label ?? labels.Next(point), point.Index, point.Ranges);
            if (known is null)
                listed.Add(labelled);
            return labelled;
        }

        Branches = branches.ConvertAll(branch =>
            branch.With(branch.Data with { SpecialPoints = [.. branch.SpecialPoints.Select(Label)] }));
        SpecialPoints = listed;
        Doubts = Doubt.Distinct(doubts.Concat(branches.SelectMany(branch => branch.Doubts)));
    }

    /// <summary>A saved diagram, whose labels stand as they are.</summary>
    internal Diagram(Model model, DiagramOptions options, ParameterRange[] ranges, Branch[] branches, Doubt[] doubts)
    {
        (Model, Options, Ranges, Branches, Doubts) = (model, options, ranges, branches, doubts);
        SpecialPoints = [.. branches.SelectMany(branch => branch.SpecialPoints).DistinctBy(point => point.Label)];
    }

    /// <summary>The model, with the parameter values at which the run began.</summary>
    public Model Model { get; }

    /// <summary>The varied parameters: one in a diagram, two in a chart.</summary>
    public IReadOnlyList<ParameterRange> Ranges { get; }

    /// <summary>The settings of the run.</summary>
    public DiagramOptions Options { get; }

    /// <summary>The branches and curves, in the order in which they were found.</summary>
    public IReadOnlyList<Branch> Branches { get; }

    /// <summary>The special points. One that lies on several branches is listed once, on the first.</summary>
    public IReadOnlyList<SpecialPoint> SpecialPoints { get; }

    /// <summary>The branches of equilibria and the curves of their bifurcations.</summary>
    public IReadOnlyList<EquilibriumBranch> EquilibriumBranches => [.. Branches.OfType<EquilibriumBranch>()];

    /// <summary>The branches of orbits and the curves of their bifurcations.</summary>
    public IReadOnlyList<OrbitBranch> OrbitBranches => [.. Branches.OfType<OrbitBranch>()];

    /// <summary>The Hopf points.</summary>
    public IReadOnlyList<HopfPoint> HopfPoints => [.. SpecialPoints.OfType<HopfPoint>()];

    /// <summary>All that is uncertain or unfinished. Read these before you trust the result.</summary>
    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>
    /// False if the run was stopped, met a fault or reached a cap, so that <see cref="DiagramStudy.Finish"/> has more to do. A
    /// branch that does not converge is as finished as it can be.
    /// </summary>
    public bool IsFinished => !WasStopped && !IsFull && !Branches.Any(branch => branch.WasCutShort());

    /// <summary>Whether the run was cancelled, met a fault, or was still going on.</summary>
    internal bool WasStopped { get; init; }

    /// <summary>Whether it has as many branches, or as many curves, as it may, and more were to come.</summary>
    internal bool IsFull => Branches.CountBy(branch => branch.Ranges.Count).Any(kind => kind.Value >= Options.MaxBranches)
        && Doubts.Any(doubt => doubt.Kind == DoubtKind.NotFollowed);

    /// <summary>What is worth knowing and is no doubt, such as what the model does where nothing is stable.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What simulations settle on across the range, if <see cref="DiagramOptions.Attractors"/> asks for that.</summary>
    public IReadOnlyList<AttractorSample> Attractors { get; internal init; } = [];

    /// <summary>The regions of a chart, each with what is stable in it. A diagram, or a stopped chart, has none.</summary>
    public IReadOnlyList<StabilityRegion> Regions { get; internal init; } = [];

    /// <summary>In a chart, the counts of unstable roots. Where no polygon lies, no count is known.</summary>
    internal IReadOnlyList<CountedPolygon> Counts { get; init; } = [];

    /// <summary>The special point with a label, such as H1.</summary>
    /// <exception cref="InputException">No point has the label.</exception>
    public SpecialPoint this[string label] => LabelledPoints.Find(SpecialPoints, label);

    /// <summary>The special point with a label, which must be of this class: <c>Point&lt;HopfPoint&gt;("H1")</c>.</summary>
    /// <exception cref="InputException">No point has the label, or it is of another class.</exception>
    public T Point<T>(string label) where T : SpecialPoint => this[label].As<T>();

    /// <summary>The special points of a class, in order.</summary>
    public IReadOnlyList<T> PointsOf<T>() where T : SpecialPoint => [.. SpecialPoints.OfType<T>()];

    /// <summary>The solution at a label, which must be of this class: <c>SolutionAt&lt;Orbit&gt;("A2")</c>.</summary>
    /// <exception cref="InputException">No point has the label, or its solution is of another class.</exception>
    public T SolutionAt<T>(string label) where T : Solution => this[label].SolutionAs<T>();

    /// <summary>
    /// The region of a chart that holds these values of its two parameters. Null in a sliver between curves that is too thin
    /// to know. Within about a thousandth of the ranges of a curve, it may be the region on the other side.
    /// </summary>
    /// <exception cref="InputException">This is no chart, or a value lies outside its range.</exception>
    public StabilityRegion? RegionAt(double first, double second)
    {
        // A polygon holds only two of the four limits, so a place on one is moved this part of the range inside.
        const double Inside = 1e-9;

        if (Ranges.Count < 2)
            throw new InputException("only a chart, in two parameters, has regions.");
        static double Within(double value, ParameterRange range) => range.Contains(value)
            ? value + range.Inward(value) * Inside * (range.High - range.Low)
            : throw new InputException(
                $"{range.Name} = {value.Show()} lies outside the chart's range {range.Low.Show()} to {range.High.Show()}.");
        var (x, y) = (Within(first, Ranges[0]), Within(second, Ranges[1]));
        return Regions.FirstOrDefault(region => region.Polygons.Any(polygon => polygon.Contains(x, y)));
    }

    /// <summary>The chart with another name for one of its regions: plain text, of one line and at most 200 characters.</summary>
    /// <exception cref="InputException">The region is not this chart's, or the name is not allowed.</exception>
    public Diagram Rename(StabilityRegion region, string name)
    {
        // The region may come from the chart as it was before another was renamed, or before this one was.
        bool IsIt(StabilityRegion own) => ReferenceEquals(own.Parameters, region?.Parameters);
        return Regions.Any(IsIt) ? Rename(IsIt, name) : throw new InputException("the region is not one of this chart's.");
    }

    /// <summary>The chart with a new name for all the regions that have the old one.</summary>
    /// <exception cref="InputException">No region has the old name, or the new one is not allowed.</exception>
    public Diagram Rename(string old, string name)
    {
        if (Regions.Any(region => region.Name == old))
            return Rename(region => region.Name == old, name);
        var names = Regions.Select(region => $"'{region.Name}'").Distinct().DefaultIfEmpty("none");
        throw new InputException($"no region is called '{old}'. The chart has {string.Join(", ", names)}.");
    }

    /// <summary>The diagram with one more branch, whose special points are labelled after those it has.</summary>
    public Diagram With(Branch branch) => With([branch], [], WasStopped);

    /// <summary>The diagram with more branches and doubts.</summary>
    internal Diagram With(IEnumerable<Branch> branches, IEnumerable<Doubt> doubts, bool wasStopped) =>
        new([.. Branches, .. branches], Model, Options, Doubts.Concat(doubts), Ranges)
        {
            Regions = Regions,
            Counts = Counts,
            Notes = Notes,
            Attractors = Attractors,
            WasStopped = wasStopped,
        };

    private Diagram Rename(Func<StabilityRegion, bool> isChosen, string name) =>
        new(Model, Options, [.. Ranges], [.. Branches], [.. Doubts])
        {
            Regions = [.. Regions.Select(region => isChosen(region) ? region.Named(name, Ranges) : region)],
            Counts = Counts,
            Notes = Notes,
            Attractors = Attractors,
            WasStopped = WasStopped,
        };
}
