using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>Holds what the command gave against the fields of a run, which docs/checks.md describes.</summary>
internal sealed class Expectation(JObject run)
{
    private static readonly string[] KnownFields =
    [
        "command", "error", "points", "tolerance", "relative", "count", "uncounted",
        "ends", "warnings", "mayWarn", "orWarns", "slow",
    ];

    private IEnumerable<JToken> Listed => run["points"] ?? new JArray();

    private bool OrWarns => (bool?)run["orWarns"] == true;

    /// <summary>A line for each way in which the result is not the expected one.</summary>
    public IEnumerable<string> Faults(Ckit ckit) => Mistakes().Concat(ResultFaults(ckit));

    private static bool IsOf(string kind, JToken point) => kind == (string)point["type"] || kind == Kind(point);

    private static string Kind(JToken point) => $"{point["type"]} on {point["on"]}";

    private static bool Holds(string message, string text) => message.Contains(text, StringComparison.OrdinalIgnoreCase);

    private static string Names(IEnumerable<JToken> points) =>
        string.Join("; ", points.Select(point => $"{Kind(point)} at {point["parameters"]?.ToString(Formatting.None)}"));

    private static string BranchText(string on, IEnumerable<string> ends) =>
        $"{on}: {string.Join(", ", ends.Order(StringComparer.Ordinal))}";

    private string[] Texts(string field) => [.. run[field]?.Values<string>() ?? []];

    private IEnumerable<JProperty> Entries(string field) => ((JObject)run[field])?.Properties() ?? [];

    // A misspelt field would check nothing.
    private IEnumerable<string> Mistakes() =>
    [
        .. run.Properties().Select(field => field.Name).Except(KnownFields).Select(name => $"a run has no field '{name}'"),
        .. from kind in Entries("uncounted")
           where kind.Value.Type != JTokenType.String || string.IsNullOrWhiteSpace((string)kind.Value)
           select $"'{kind.Name}' is uncounted for no reason",
    ];

    private IEnumerable<string> ResultFaults(Ckit ckit)
    {
        if (OrWarns && ckit.Status == 2)
            return [];
        if (ckit.Status != (run["error"] is null ? 0 : 2))
            return [$"the exit status is {ckit.Status}: {ckit.Errors}"];
        if (run["error"] is not null)
            return Texts("error").Where(text => !Holds(ckit.Errors, text)).Select(text => $"no '{text}' in: {ckit.Errors}");

        var summary = ckit.Json;
        string[] warnings = [.. summary["warnings"].Values<string>()];
        if (OrWarns && warnings.Length > 0)
            return [];
        JToken[] points = [.. summary["points"]];
        return [.. WarningFaults(warnings), .. PointFaults(points), .. CountFaults(points), .. EndFaults(summary["branches"])];
    }

    private IEnumerable<string> WarningFaults(string[] warnings)
    {
        string[] required = Texts("warnings"), allowed = [.. required, .. Texts("mayWarn")];
        foreach (string text in required.Where(text => !warnings.Any(warning => Holds(warning, text))))
            yield return $"no warning holds '{text}'";
        foreach (string warning in warnings.Where(warning => !allowed.Any(text => Holds(warning, text))))
            yield return $"a needless warning: {warning}";
    }

    // A reported point answers for one listed point only, or a false one could hide behind the count.
    private IEnumerable<string> PointFaults(JToken[] points)
    {
        var unused = points.ToList();
        foreach (var wanted in Listed)
        {
            double tolerance = (double?)wanted["tolerance"] ?? (double?)run["tolerance"] ?? 1e-6;
            var (nearest, differences) = unused.Where(point => (string)point["type"] == (string)wanted["type"])
                .Select(point => (Point: point, Differences: Differences(wanted, point, tolerance).ToList()))
                .DefaultIfEmpty((Point: null, Differences: [$"{wanted.Path}: no such {wanted["type"]} point is reported"]))
                .MinBy(candidate => candidate.Differences.Count);
            if (differences.Count == 0)
                unused.Remove(nearest);
            foreach (string difference in differences)
                yield return difference;
        }
    }

    private IEnumerable<string> CountFaults(JToken[] points)
    {
        foreach (var count in Entries("count"))
        {
            JToken[] found = [.. points.Where(point => IsOf(count.Name, point))];
            if (found.Length != (int)count.Value)
                yield return $"{found.Length} of '{count.Name}', not {count.Value}: {Names(found)}";
        }

        string[] settled = ["at", .. Entries("count").Concat(Entries("uncounted")).Select(kind => kind.Name)];
        ILookup<string, JToken> Others(IEnumerable<JToken> all) =>
            all.Where(point => !settled.Any(kind => IsOf(kind, point))).ToLookup(point => (string)point["type"]);

        var listed = Others(Listed);
        foreach (var found in Others(points).Where(found => found.Count() > listed[found.Key].Count()))
            yield return $"{found.Count()} of '{found.Key}', not {listed[found.Key].Count()}: {Names(found)}";
    }

    private IEnumerable<string> EndFaults(JToken branches)
    {
        if (run["ends"] is null)
            yield break;
        var unused = branches.Select(branch => BranchText((string)branch["on"], branch["ends"].Values<string>())).ToList();
        foreach (string[] words in Texts("ends").Select(text => text.Split([": ", ", "], StringSplitOptions.None)))
            if (BranchText(words[0], words[1..]) is var wanted && !unused.Remove(wanted))
                yield return $"a branch is missing: {wanted}";
        foreach (string branch in unused)
            yield return $"a branch is not expected: {branch}";
    }

    private IEnumerable<string> Differences(JToken wanted, JToken got, double tolerance) => (wanted, got) switch
    {
        (JObject fields, JObject) => fields.Properties().Where(field => field.Name != "tolerance").SelectMany(
            field => Differences(field.Value, got[field.Name], tolerance * (field.Name == "multipliers" ? 10 : 1))),
        (JArray start, JArray list) when list.Count >= start.Count =>
            start.SelectMany((item, i) => Differences(item, list[i], tolerance)),
        ({ Type: JTokenType.Float }, { Type: JTokenType.Float or JTokenType.Integer })
            when Math.Abs((double)got - (double)wanted) <= tolerance * Scale((double)wanted) => [],
        (JValue { Value: "unknown" }, { Type: JTokenType.Null }) => [],
        _ when JToken.DeepEquals(wanted, got) => [],
        _ => [$"{wanted.Path} is {got?.ToString(Formatting.None) ?? "missing"}, not {wanted.ToString(Formatting.None)}"],
    };

    private double Scale(double value) => Math.Max((bool?)run["relative"] == true ? 0 : 1, Math.Abs(value));
}
