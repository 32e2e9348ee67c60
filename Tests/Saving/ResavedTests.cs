using System.Text;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>Saved runs that went through an editor, Windows or a tool for JSON.</summary>
public class ResavedTests : ScratchFixture
{
    [TestCaseSource(typeof(Fixture), nameof(Fixture.Names))]
    public void The_order_of_members_means_nothing(string name)
    {
        static JToken Reversed(JToken token) => token switch
        {
            JObject members => new JObject(
                members.Properties().Reverse().Select(member => new JProperty(member.Name, Reversed(member.Value)))),
            JArray items => new JArray(items.Select(Reversed)),
            _ => token,
        };

        string[] Shown(string path) =>
            [Ckit.Run("plot", path, "--out", folder["a.csv"]).Output, File.ReadAllText(folder["a.csv"])];
        string path = folder.Write("run.json", Reversed(JObject.Parse(File.ReadAllText(Fixture.PathOf(name)))).ToString());
        Assert.That(Shown(path), Is.EqualTo(Shown(Fixture.PathOf(name))));
    }

    [Test]
    public void Sorted_parameters_keep_their_values()
    {
        Model.Parse("par r=1, a=2\nx' = r - a*x").Simulate(1).Save(folder["run.json"]);
        var run = JObject.Parse(File.ReadAllText(folder["run.json"]));
        run["model"]["parameters"] = new JObject { ["a"] = 2, ["r"] = 1 };
        var model = SavedRun.Load<Trajectory>(folder.Write("run.json", run.ToString(Formatting.None))).Model;
        Assert.That(model.FindEquilibrium().State["x"], Is.EqualTo(0.5).Within(1e-9));
    }

    [TestCase("utf-8", "\uFEFF", "")]
    [TestCase("utf-8", "\uFEFF\uFEFF", "\u001A")]
    [TestCase("utf-8", "// first try\n", "/* end */\0\0\0")]
    [TestCase("utf-16", "\uFEFF", "")]
    [TestCase("utf-16", "", "")]
    [TestCase("utf-16BE", "\uFEFF", "")]
    [TestCase("utf-16BE", "", "")]
    [TestCase("utf-32", "\uFEFF", "")]
    [TestCase("utf-32BE", "", "")]
    [TestCase("latin1", "", "")]
    public void A_run_is_read_in_each_encoding(string encoding, string before, string after)
    {
        Model.Parse("par débit=3\nx' = débit - x").FindEquilibrium().Save(folder["run.json"]);
        string text = before + File.ReadAllText(folder["run.json"]).ReplaceLineEndings("\r\n") + after;
        File.WriteAllBytes(folder["run.json"], Encoding.GetEncoding(encoding).GetBytes(text));
        Assert.That(SavedRun.Load<Equilibrium>(folder["run.json"]).Parameters["débit"], Is.EqualTo(3));
    }

    [Test]
    public void A_character_across_the_end_of_a_block_is_still_Unicode([Range(0, 3)] int shift)
    {
        string text = new string('x', shift) + string.Concat(Enumerable.Repeat("𝜏", 40_000));
        Assert.That(JsonFile.Read(folder.Write("a.json", $"{{\"a\": \"{text}\"}}"))["a"].Text, Is.EqualTo(text));
    }
}
