using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>One run of a case in the folders beside this file. Its fields are described in docs/checks.md.</summary>
/// <param name="Name">The case's folder and name, as in "diagram/hutchinson".</param>
/// <param name="Number">The run's place in its case, from 1.</param>
/// <param name="Fields">The command, and what must come back.</param>
internal sealed record CaseRun(string Name, int Number, JObject Fields)
{
    public static string Root => Path.Combine(AppContext.BaseDirectory, "Cases");

    public static IEnumerable<CaseRun> All =>
        from path in Directory.GetFiles(Root, "*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        from run in Of(Path.ChangeExtension(Path.GetRelativePath(Root, path), null).Replace('\\', '/'))
        select run;

    /// <summary>The command's words, with the full path of the model as the second.</summary>
    public string[] Words => [.. ((string)Fields["command"]).Split(' ')
        .Select((word, i) => i == 1 ? Path.Combine(Root, Path.GetDirectoryName(Name), word) : word)];

    public bool IsSlow => (bool?)Fields["slow"] == true || Name.Split('/')[0] is "global" or "large";

    public static CaseRun Read(string name, int number) => Of(name).ElementAt(number - 1);

    private static IEnumerable<CaseRun> Of(string name) =>
        JObject.Parse(File.ReadAllText(Path.Combine(Root, name + ".json")))["runs"]
            .Select((run, i) => new CaseRun(name, i + 1, (JObject)run));
}
