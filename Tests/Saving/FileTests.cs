using CsCheck;

namespace ContinuationKit.Tests;

/// <summary>The layers under a saved run: atomic writes, JSON and CSV.</summary>
public class FileTests : ScratchFixture
{
    [Test]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.Write("run.json", "old");
        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[1 << 20]);
            throw new IOException("The disk is full.");
        }));
        Assert.That(File.ReadAllText(path), Is.EqualTo("old"));
        Assert.That(Directory.GetFiles(folder.Root), Is.EqualTo(new[] { path }));
    }

    [Test]
    public void Every_number_reads_back_to_the_same_bits()
    {
        double[] edges = [0, -0.0, double.Epsilon, double.MaxValue, double.NaN, -1 / 0.0, 1 / 0.0, 1e15, 1e22, -1];
        var random = new Random(1);
        var any = Enumerable.Range(0, 50_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));
        double[] numbers = [.. edges, .. any.Where(double.IsFinite)];
        double[] read = RoundTrip(json => json.Value(numbers)).Numbers();
        Assert.That(read.Select(BitConverter.DoubleToInt64Bits).SequenceEqual(numbers.Select(BitConverter.DoubleToInt64Bits)));
    }

    [Test]
    public void Every_text_reads_back_the_same() => Gen.Char['\0', '\u0400'].Array[0, 30].ForAll(letters =>
    {
        string[] texts = ["NaN", new(letters), "𝜏 \"\\\u2028", "2020-01-01T00:00:00Z"];
        Assert.That(RoundTrip(json => json.List(texts, json.Value)).Texts, Is.EqualTo(texts));
    }, draws: 30);

    [TestCase("[", JsonFile.Deepest + 1, "levels")]
    [TestCase("{\"a\":", 100_000, "levels")]
    [TestCase("9", 1000, "damaged")]
    public void A_file_past_a_limit_is_refused(string piece, int count, string message)
    {
        const string start = "{\"format\": \"ContinuationKit\", \"a\":";
        string path = folder.Write("large.json", start + new System.Text.StringBuilder().Insert(0, piece, count));
        Assert.That(() => JsonFile.Read(path), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [TestCase("=1+1", "'=1+1")]
    [TestCase("\t@SUM(A1)", "'@SUM(A1)")]
    [TestCase("-x", "'-x")]
    [TestCase("a,\"b\"\nc", "\"a,\"\"b\"\" c\"")]
    [TestCase("τ", "τ")]
    public void A_name_stays_text_in_a_spreadsheet(string name, string cell)
    {
        using var text = new StringWriter();
        _ = new CsvWriter(text, [name]);
        Assert.That(text.ToString(), Is.EqualTo(cell + "\n"));
    }

    [Test]
    public void A_table_has_distinct_headings_and_full_rows()
    {
        Model.Parse("par period=-1\nlabel' = period*label - label^3").Diagram("period", -1, 1).Save(folder["a.csv"]);
        string[][] rows = [.. File.ReadLines(folder["a.csv"]).Where(line => line != "").Select(line => line.Split(','))];
        Assert.That(rows[0], Is.Unique);
        Assert.That(rows[0][..2], Is.EqualTo(new[] { "period", "label" }));
        Assert.That(rows.Select(row => row.Length), Is.All.EqualTo(rows[0].Length));
        foreach (string[] row in rows[1..])
        {
            double p = double.Parse(row[0], System.Globalization.CultureInfo.InvariantCulture);
            double x = double.Parse(row[1], System.Globalization.CultureInfo.InvariantCulture);
            Assert.That(p * x - x * x * x, Is.Zero.Within(1e-7));
        }
    }

    private JsonItem RoundTrip(Action<JsonWriter> write)
    {
        AtomicFile.WriteText(folder["a.json"], text =>
        {
            var json = new JsonWriter(text);
            json.Object(() => write(json.Name("a")));
        });
        return JsonFile.Read(folder["a.json"])["a"];
    }
}
