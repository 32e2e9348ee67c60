using System.Text;

namespace ContinuationKit.Tests;

public class TextFileTests
{
    private static (double[] Lags, double[] Densities) Table(string text) => TableReader.Read(new(text), "k.csv");

    private static Model Decode(byte[] bytes) => TextModel.Read(TextFile.Decode(bytes, "m.ode"), "m.ode", "m", new(null, null));

    [Test]
    public void A_model_reads_the_same_in_every_Unicode_encoding(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE")] string name, [Values] bool marked,
            [Values("\n", "\r\n", "\r")] string end)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"# Räuber{end}par ρ=2{end}x’ = −ρ·x")];
        Assert.That(Decode(bytes).ToText(), Is.EqualTo(Model.Parse("par ρ=2\nx' = -ρ*x", "m").ToText()));
    }

    [Test]
    public void A_code_page_is_harmless_in_a_comment_and_named_in_a_name()
    {
        Assert.That(Decode(Encoding.Latin1.GetBytes("# Räuber\nx' = -x")).Variables, Is.EqualTo(new[] { "x" }));
        Assert.That(() => Decode(Encoding.Latin1.GetBytes("Räuber' = 1")),
            Throws.TypeOf<InputException>().With.Message.Contains("UTF-8"));
    }

    [TestCase("0.5,0\n1,1.25\n2,-0.5")]
    [TestCase("age,density\r\n0.5, 0\r\n1, 1.25\r\n2, −0.5\r\n,\r\n")]
    [TestCase("Maturation, 2019\nage;density\n0,5;0\n\n1;1,25\n2;-0,5\n;\n")]
    [TestCase("sep=;\n2019 survey;;\n;0,5;0;\n;1;1,25;\n;2;-5,00E-01;")]
    [TestCase("\"age, days\",\"density\"\n\"0,5\",\"0\"\n\"1\",\"1,25\"\n\"2\",\"-0,5\"")]
    [TestCase("s\tk\n0,5\t0\n1\t1,25\n2\t-0,5")]
    [TestCase("# from a paper\n  0.5   0\n 1 \t1.25 # the peak\n2\u00A0-.5")]
    [TestCase("| s | k |\n|---|---|\n| 0.5 | 0 |\n| 1 | 1.25 |\n| 2 | -0.5 |")]
    [TestCase("0,5 0\n1 1,25\n2 -0,5")]
    [TestCase("Age (days),k\n2,-0.5\n1,1.25\n0.5,0")]
    [TestCase("density,lag\n0,0.5\n1.25,1\n-0.5,2")]
    [TestCase("3rd instar\nn,25\ns,k,note\n0.5,0,\n1,1.25,checked twice\n2,-0.5,")]
    [TestCase("0,500;0,000\n1,000;1,250\n2,000;-0,500")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        var (lags, densities) = Table(text);
        Assert.That(lags, Is.EqualTo(new[] { 0.5, 1, 2 }));
        Assert.That(densities, Is.EqualTo(new[] { 0, 1.25, -0.5 }));
    }

    [TestCase("0,5,0\n1,1,25\n2,0,5", "k.csv:1:1", "semicolons")]
    [TestCase("0;0\n1,500;1\n2,000;0", "k.csv:2:1", "thousands")]
    [TestCase("0;0\n1.500;1\n2.000;0", "k.csv:2:1", "thousands")]
    [TestCase("0,5;0\n1.5;1\n2;0", "k.csv:2:1", "one decimal mark")]
    [TestCase("s,k\n0,0\n1,NA\n2,0", "k.csv:3:1", "NA")]
    [TestCase("s,k\n0,\n1,1\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("s,k\nO.5,0\n1,1\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("s,k\n0.5,missing\n1,1\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("s,k\nabout 0.5,0\n1,1\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("0,0,\n1,,7\n2,0,", "k.csv:2:1", "two numbers")]
    [TestCase("1,0\n0.4,1\n0.1,2", "k.csv:2:1", "order")]
    [TestCase("0.5,#VALUE!\n1,1\n2,0", "k.csv:1:1", "two numbers")]
    [TestCase("0,0\n#N/A,1\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("0.5;0\n1,1\n2,0", "k.csv:", "two numbers")]
    [TestCase("0,0\n1,1\n2,0\nTotal,1", "k.csv:4:1", "Total")]
    [TestCase("1,0,0\n2,1,1\n3,2,0", "k.csv:1:1", "two numbers")]
    [TestCase("0,0\n2,1\n1,0", "k.csv:3:1", "order")]
    [TestCase("0,0\n1,1\n1,0\n1,2", "k.csv:4:1", "three rows")]
    [TestCase("-1,0\n1,1", "k.csv:1:1", "negative")]
    [TestCase("age,density\n", "k.csv", "no row")]
    public void A_damaged_or_ambiguous_table_is_refused_at_its_line(string text, string place, string cause) =>
        Assert.That(() => Table(text),
            Throws.TypeOf<InputException>().With.Message.StartsWith(place).And.Message.Contains(cause));

    [Test]
    public void A_table_lies_beside_its_model_and_a_saved_model_opens_none()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string table = Path.Combine(folder.FullName, "k.csv"), model = Path.Combine(folder.FullName, "m.ode");
            File.WriteAllText(table, "0,0\n1,2\n3,0");
            File.WriteAllText(model, "x' = -conv(table(\"k.csv\"), x)");
            Assert.That(Model.Load(model).ToText(), Does.Contain("table(0, 0, 1, 2, 3, 0)"));
            Assert.That(() => Model.ParseSaved($"x' = conv(table(\"{table}\"), x)", "run", null),
                Throws.TypeOf<InputException>().With.Message.Contains("may open no file"));
            Assert.That(() => Model.Load(folder.FullName), Throws.TypeOf<InputException>().With.Message.Contains("folder"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
