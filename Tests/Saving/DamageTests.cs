using System.Text;
using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>Saved runs that were cut, edited or never were any.</summary>
public class DamageTests : ScratchFixture
{
    private static readonly string[] Replacements =
    [
        "null", "true", "0", "-1", "1", "2", "0.5", "1e308", "-1e308", "1e-320", "2147483648",
        "'NaN'", "'Infinity'", "''", "'x'", "'hopf'", "'orbit'", "'fold'", "'chart'", "'hopf-curve'", "'=1\\n<a>$'",
        "[]", "[0]", "[0, 1]", "[[]]", "{}", "[{}]",
    ];

    [TestCase("", "not a saved run")]
    [TestCase("par r=1", "not a saved run")]
    [TestCase("[1, 2]", "not a saved run")]
    [TestCase("{\"seconds\": 1, \"points\": []}", "not by --json")]
    [TestCase("{\"format\": \"ContinuationKit\", \"version\": 2, \"model\": 7}", "version 2")]
    [TestCase("{\"format\": \"ContinuationKit\", \"version\": 1, \"version\": 1}", "given twice")]
    [TestCase("{\"format\": \"ContinuationKit\", \"version\": 1} {}", "damaged")]
    public void A_foreign_or_newer_file_is_named_as_such(string text, string message) => Refused(text, message);

    // Parsing would stop at the semicolon, with another message.
    [Test]
    public void A_large_foreign_file_is_refused_unparsed() =>
        Refused("{;" + new string(',', JsonFile.QuickBytes), "not a saved run");

    [TestCase('x')]
    [TestCase(',')]
    [TestCase('[')]
    public void A_file_that_cannot_fit_in_memory_is_refused_unparsed(char filling) => Assert.That(
        () => JsonFile.Read(folder.Write("run.json", "{;" + new string(filling, 1_000_000)), memory: 1_000_000),
        Throws.TypeOf<InputException>().With.Message.Contains("MB of memory"));

    [Test]
    public void A_file_cut_anywhere_is_refused()
    {
        string text = File.ReadAllText(Fixture.PathOf("diagram")).TrimEnd();
        for (int length = text.Length - 1; length > 0; length = length * 4 / 5)
            Refused(text[..length], "cut short");
    }

    [TestCase("branches[0].specialPoints[0].index", "100000", "'index' must be a whole number")]
    [TestCase("branches[0].specialPoints[0].type", "\"System.Diagnostics.Process\"", "'type' cannot be")]
    [TestCase("branches[0].specialPoints[0].type", "\"torus\"", "does not fit")]
    [TestCase("branches[0].points[0].unknowns", "[1, 2, 3, 4, 5]", "'unknowns' must hold")]
    [TestCase("branches[0].points", "[]", "must hold equilibria")]
    [TestCase("branches[1].points[1].unknowns", "[1, 2, 3, 4, 5, 6]", "'unknowns' does not fit")]
    [TestCase("branches[1].points[1].period", "-1", "must be positive")]
    [TestCase("ranges[0].name", "\"absent\"", "unknown parameter")]
    [TestCase("settings.tolerance", "0", "tolerance")]
    [TestCase("model.text", "[\"z' = 1\"]", "differs from the model's text")]
    public void A_member_that_does_not_fit_is_named(string member, string value, string message)
    {
        var run = JObject.Parse(File.ReadAllText(Fixture.PathOf("diagram")));
        run.SelectToken(member).Replace(JToken.Parse(value));
        Refused(run.ToString(), message);
    }

    [Test]
    public void Loading_opens_no_other_file()
    {
        var run = JObject.Parse(File.ReadAllText(Fixture.PathOf("trajectory")));
        string table = folder.Write("kernel.csv", "0,1\n1,1").Replace('\\', '/');
        run["model"]["text"] = new JArray($"x' = -conv(table(\"{table}\"), x)");
        Refused(run.ToString(), "'text' cannot be used");
    }

    [Test]
    public void Members_that_a_later_program_adds_are_skipped()
    {
        var run = JObject.Parse(File.ReadAllText(Fixture.PathOf("diagram")));
        run.AddFirst(new JProperty("$type", "System.Diagnostics.Process, System"));
        run["branches"][0]["points"][0]["later"] = new JObject { ["list"] = new JArray(1, 2) };
        var diagram = SavedRun.Load<Diagram>(folder.Write("run.json", run.ToString()));
        Assert.That(diagram.Summary().ToJson(), Is.EqualTo(Fixture.Load<Diagram>("diagram").Summary().ToJson()));
    }

    [Test]
    public void Values_at_both_ends_of_the_doubles_are_drawn()
    {
        var run = JObject.Parse(File.ReadAllText(Fixture.PathOf("equilibrium")));
        var imaginary = run["solution"]["spectrum"]["imaginary"];
        (imaginary[0], imaginary[1]) = (1e308, -1e308);
        var equilibrium = SavedRun.Load<Equilibrium>(folder.Write("run.json", run.ToString()));
        Assert.That(equilibrium.PlotRoots().ToSvg(), Does.Contain("<svg").And.Not.Contain("NaN"));
    }

    /// <summary>
    /// For a long run: dotnet test --filter Random_damage -- 'TestRunParameters.Parameter(name="FuzzRounds", value="2000")'.
    /// </summary>
    [TestCaseSource(typeof(Fixture), nameof(Fixture.Names))]
    public void Random_damage_is_refused_or_gives_a_run_that_can_be_shown(string name)
    {
        string text = File.ReadAllText(Fixture.PathOf(name));
        var run = JObject.Parse(text);
        for (int seed = 0; seed < TestContext.Parameters.Get("FuzzRounds", 30); seed++)
        {
            var random = new Random(seed);
            string path = folder.Write("run.json", seed % 5 == 0 ? Garbled(text, random) : Edited(run, random));
            var ckit = Ckit.Run("plot", path, "--out", folder["a.csv"], "--out", folder["a.svg"]);
            Assert.That(ckit.Errors, Does.Not.Contain("a fault in ckit").And.Not.Contain("memory"), $"seed {seed}");
        }
    }

    /// <summary>The loader alone is quick enough for many more files, which here are damaged as bytes too.</summary>
    [TestCaseSource(typeof(Fixture), nameof(Fixture.Names))]
    [Category(Slow.Category)]
    public void Random_damage_gives_the_loader_a_result_or_a_clear_error(string name)
    {
        string text = File.ReadAllText(Fixture.PathOf(name)), path = folder["run.json"];
        var run = JObject.Parse(text);
        Encoding[] encodings = [Encoding.UTF8, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        for (int seed = 0; seed < 5 * TestContext.Parameters.Get("FuzzRounds", 30); seed++)
        {
            var random = new Random(1_000_000 + seed);
            string changed = random.Next(3) switch { 0 => text, 1 => Garbled(text, random), _ => Edited(run, random) };
            byte[] bytes = encodings[random.Next(encodings.Length)].GetBytes(changed);
            File.WriteAllBytes(path, changed == text ? Spliced(bytes, random) : bytes);
            try
            {
                Assert.That(SavedRun.Load<object>(path), Is.Not.Null);
            }
            catch (Exception fault)
            {
                Assert.That(fault, Is.TypeOf<InputException>().With.Message.StartsWith(path), $"seed {seed}");
            }
        }
    }

    // Noise, or a piece from elsewhere in the file, takes the place of a few bytes.
    private static byte[] Spliced(byte[] bytes, Random random)
    {
        int at = random.Next(random.Next(4) == 0 ? 8 : bytes.Length), from = random.Next(bytes.Length - 40);
        byte[] piece = bytes[from..(from + random.Next(random.Next(2) == 0 ? 3 : 40))];
        if (random.Next(2) == 0)
            random.NextBytes(piece);
        return [.. bytes[..at], .. piece, .. bytes.Skip(at + random.Next(3) * piece.Length)];
    }

    private static string Garbled(string text, Random random)
    {
        const string marks = "{}[],:\"\\-e.09 \n\0/'";
        int at = random.Next(text.Length - 20);
        return text[..at] + marks[random.Next(marks.Length)] + text[(at + random.Next(3) * random.Next(10))..];
    }

    // A walk from the top meets each kind of member about as often, where a pick among all values would meet only numbers.
    private static string Edited(JObject original, Random random)
    {
        var run = original.DeepClone();
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            var token = run;
            while (token.HasValues && (token == run || random.Next(8) > 0))
            {
                var children = token.Children().ToList();
                token = children[random.Next(children.Count)];
                token = (token as JProperty)?.Value ?? token;
            }
            switch (random.Next(6))
            {
                case 0:
                    (token.Parent as JProperty ?? token).Remove();
                    break;
                case 1 when token.Parent is JArray:
                    token.AddAfterSelf(token.DeepClone());
                    break;
                default:
                    token.Replace(JToken.Parse(Replacements[random.Next(Replacements.Length)]));
                    break;
            }
        }
        return run.ToString(Newtonsoft.Json.Formatting.None);
    }

    private void Refused(string text, string message) => Assert.That(
        () => SavedRun.Load<object>(folder.Write("run.json", text)),
        Throws.TypeOf<InputException>().With.Message.Contains(message).And.Message.Contains("run.json"));
}
