using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>
/// Runs the command, with its default settings, on each case in the folders beside this file. A case is a JSON file that says
/// what it is about, the source of its values, and its runs. A run has a command, and what must come back:
/// <list type="bullet">
/// <item>points: for each, some reported point has these fields. A list is compared with the start of the reported one.</item>
/// <item>count: how many points there are of a type ("hopf"), or of a type on a kind of branch ("fold on orbit").</item>
/// <item>error: instead, the exit status is 2 and the message holds each of these texts.</item>
/// <item>
/// tolerance, of a run or a point: 1e-6 if not given, times the larger of 1 and the value; for multipliers, ten times that.
/// </item>
/// <item>relative: the tolerance is times the value alone.</item>
/// </list>
/// </summary>
[Category("Cases")]
[Parallelizable(ParallelScope.Children)]
public class CaseTests
{
    private static string Root => Path.Combine(AppContext.BaseDirectory, "Cases");

    [TestCaseSource(nameof(Runs))]
    public void The_command_gives_the_reference_values(string file, int number)
    {
        var run = RunsOf(file)[number - 1];
        string[] words = [.. ((string)run["command"]).Split(' '), "--json"];
        words[1] = Path.Combine(Root, Path.GetDirectoryName(file), words[1]);
        var ckit = Ckit.Run(words, default);

        Assert.That(ckit.Status, Is.EqualTo(run["error"] is null ? 0 : 2), ckit.Errors);
        foreach (string text in run["error"]?.Values<string>() ?? [])
            Assert.That(ckit.Errors.Replace(Root, ""), Does.Contain(text).IgnoreCase);
        if (run["error"] is null)
            Assert.That(Faults(run, ckit.Json["points"]), Is.Empty);
    }

    private static IEnumerable<TestCaseData> Runs() =>
        from path in Directory.GetFiles(Root, "*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        let file = Path.GetRelativePath(Root, path).Replace('\\', '/')
        from number in Enumerable.Range(1, RunsOf(file).Count)
        select new TestCaseData(file, number).SetArgDisplayNames(Path.ChangeExtension(file, null), $"{number}");

    private static JArray RunsOf(string file) => (JArray)JObject.Parse(File.ReadAllText(Path.Combine(Root, file)))["runs"];

    private static IEnumerable<string> Faults(JToken run, JToken points)
    {
        double floor = (bool?)run["relative"] == true ? 0 : 1;
        foreach (var wanted in run["points"] ?? new JArray())
        {
            double tolerance = (double?)wanted["tolerance"] ?? (double?)run["tolerance"] ?? 1e-6;
            ((JObject)wanted).Remove("tolerance");
            var nearest = points.Where(point => (string)point["type"] == (string)wanted["type"])
                .Select(point => Differences(wanted, point, tolerance, floor).ToList())
                .MinBy(differences => differences.Count);
            foreach (string difference in nearest ?? [$"{wanted.Path}: no {wanted["type"]} point is reported"])
                yield return difference;
        }
        foreach (var (kind, count) in (JObject)run["count"] ?? [])
        {
            int found = points.Count(point => kind == (string)point["type"] || kind == $"{point["type"]} on {point["on"]}");
            if (found != (int)count)
                yield return $"{found} of '{kind}', not {count}";
        }
    }

    private static IEnumerable<string> Differences(
        JToken wanted, JToken got, double tolerance, double floor) => (wanted, got) switch
        {
            (JObject fields, JObject) => fields.Properties().SelectMany(
                field => Differences(field.Value, got[field.Name], tolerance * (field.Name == "multipliers" ? 10 : 1), floor)),
            (JArray start, JArray list) when list.Count >= start.Count =>
                start.SelectMany((item, i) => Differences(item, list[i], tolerance, floor)),
            ({ Type: JTokenType.Float }, { Type: JTokenType.Float or JTokenType.Integer })
                when Math.Abs((double)got - (double)wanted) <= tolerance * Math.Max(floor, Math.Abs((double)wanted)) => [],
            _ => JToken.DeepEquals(wanted, got) ? [] : [$"{wanted.Path} is {got?.ToString() ?? "missing"}, not {wanted}"],
        };
}
