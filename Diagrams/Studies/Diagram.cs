namespace ContinuationKit;

/// <summary>The branches of a model in one parameter, or its chart in two. Immutable.</summary>
public sealed class Diagram
{
    /// <summary>
    /// Puts together branches of one model that were computed step by step, and labels each special point once.
    /// </summary>
    public Diagram(params IEnumerable<Branch> branches) : this([.. branches], null, new(), []) { }

    /// <summary>A chart is given its ranges, since it may have no curve.</summary>
    internal Diagram(
        List<Branch> branches, Model? model, DiagramOptions options, IEnumerable<string> warnings,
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
            var known = listed.Find(other => IsSame(other, point, Ranges));
            var labelled = point.Placed(known?.Label ?? labels.Next(point), point.Index, point.Ranges);
            if (known is null)
                listed.Add(labelled);
            return labelled;
        }

        Branches = branches.ConvertAll(branch =>
            branch.With(branch.Data with { SpecialPoints = [.. branch.SpecialPoints.Select(Label)] }));
        SpecialPoints = listed;
        Warnings = [.. warnings.Concat(branches.SelectMany(branch => branch.Warnings)).Distinct()];
    }

    /// <summary>A saved diagram, whose labels stand as they are.</summary>
    internal Diagram(Model model, DiagramOptions options, ParameterRange[] ranges, Branch[] branches, string[] warnings)
    {
        (Model, Options, Ranges, Branches, Warnings) = (model, options, ranges, branches, warnings);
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

    /// <summary>All that is uncertain or unfinished.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// In a chart, the regions that its figure shades. Where none lies, there is no equilibrium or its stability is unknown.
    /// </summary>
    internal IReadOnlyList<StabilityRegion> Regions { get; init; } = [];

    /// <summary>The special point with a label, such as H1.</summary>
    public SpecialPoint this[string label] =>
        SpecialPoints[Spelling.Require([.. SpecialPoints.Select(point => point.Label)], label, "label")];

    /// <summary>The diagram with one more branch.</summary>
    public Diagram With(Branch branch) => new([.. Branches, branch], Model, Options, Warnings, Ranges) { Regions = Regions };

    /// <summary>Whether two points are one: of one type, at one solution, and at one frequency if they have any.</summary>
    internal static bool IsSame(SpecialPoint a, SpecialPoint b, IReadOnlyList<ParameterRange> ranges)
    {
        // Points that were solved for are exact enough to tell close neighbours apart; singular ones were interpolated.
        bool exact = a.Type is PointType.At or PointType.User or PointType.Fold or PointType.Hopf or PointType.Torus;
        if (a.Type != b.Type || a.Stem != b.Stem || a.Type == PointType.At && a.On != b.On
            || !a.Solution.Matches(b.Solution, ranges, exact ? 1e-6 : a is OrbitBranchPoint or HomoclinicPoint ? 2e-3 : 2e-5))
            return false;
        NamedValues first = a.Solution.Coefficients, second = b.Solution.Coefficients;
        return !exact || !first.Contains("omega") || !second.Contains("omega")
            || Math.Abs(first["omega"] - second["omega"]) <= 1e-5 * first["omega"];
    }
}
