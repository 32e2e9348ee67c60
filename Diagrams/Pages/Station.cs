namespace ContinuationKit;

/// <summary>A solution that can be chosen on a page.</summary>
/// <param name="Solution">The solution.</param>
/// <param name="Branch">The number of its branch, from 1.</param>
/// <param name="Special">The special point that it is, if it is one.</param>
internal sealed record Station(Solution Solution, int Branch, SpecialPoint? Special)
{
    /// <summary>The points of the branches that are drawn, and all special points, in the order of their branches.</summary>
    public static List<Station> Of(Diagram diagram) =>
    [
        .. diagram.Branches.SelectMany((branch, b) =>
        {
            // A chart does not show its branches in one parameter.
            bool isDrawn = branch.Ranges.Count == diagram.Ranges.Count;
            var special = branch.SpecialPoints.ToLookup(point => point.Index);
            return branch.Points.SelectMany((solution, i) => special[i].DefaultIfEmpty()
                .Where(point => isDrawn || point is not null)
                .Select(point => new Station(point?.Solution ?? solution, b + 1, point)));
        }),
    ];

    public void WriteTable(TextWriter text) => CsvTables.Write(text, Solution);

    /// <summary>Its name, its numbers and its pictures.</summary>
    public void Write(JsonWriter json, Diagram diagram, IEnumerable<Portrait> portraits, double grain)
    {
        string stability = Solution.UnstableCount switch { null => "stability unresolved", 0 => "stable", _ => "unstable" };
        var kind = diagram.Branches[Branch - 1].Kind.AsReported(Solution);
        var point = Special ?? new(PointType.At, kind, Solution);
        json.Name("title").Value(
            Special is { Type: not PointType.At } ? $"{Special.Label}: {PointMarkers.NameOf(Special)}"
            : (Special is null ? "" : $"{Special.Label}: ")
                + (kind is BranchKind.Equilibrium or BranchKind.Orbit ? $"{kind.Word()}, {stability}" : kind.Word()));
        json.Name("branch").Value(Branch);
        json.Name("place").Value(new NamedValues([.. diagram.Ranges.Select(range => range.Name)],
            [.. diagram.Ranges.Select(range => NoiseFloor.Parameter(point, range))]));
        json.Name("peak").Value(Solution.Max[0]);
        json.Name("facts").Value(SummaryTables.Details(ListedPoint.Of(point)));
        json.Name("spectrum").Value(SummaryTables.SpectrumOf(Solution));
        json.Name("doubts").Texts(Solution.Warnings);
        json.Name("portraits").Objects(portraits, portrait => portrait.Write(json, grain));
    }
}
