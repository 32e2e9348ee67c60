using System.Text;

namespace ContinuationKit.Tests;

public class TextFileTests
{
    private static TableData Table(string text) => TableReader.Read(new(text), "k.csv");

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
    [TestCase("\"\",\"lag\",\"density\"\n\"1\",0.5,0\n\"2\",1,1.25\n\"3\",2,-0.5")]
    [TestCase("\"\";\"x\";\"y\"\n\"4\";0,5;0\n\"7\";1;1,25\n\"9\";2;-0,5")]
    [TestCase("\"V1\" \"V2\"\n\"1\" 0.5 0\n\"2\" 1 1.25\n\"3\" 2 -0.5")]
    [TestCase("   lag  density\n0  0.5  0.00\n1  1.0  1.25\n2  2.0 -0.50")]
    [TestCase(",density,age\n0,0.0,0.5\n1,1.25,1.0\n2,-0.5,2.0")]
    [TestCase(",0,1\n0,0.5,0.0\n1,1.0,1.25\n2,2.0,-0.5")]
    [TestCase("Unnamed: 0,x,y\n0,0.5,0\n1,1,1.25\n2,2,-0.5")]
    [TestCase("#,lag,density\n1,0.5,0\n2,1,1.25\n3,2,-0.5")]
    [TestCase("Title\nNo.\tage\tk\n\td\t1/d\n1\t0.5\t0\n2\t1\t1.25\n3\t2\t-0.5")]
    [TestCase("sample,age,density\n1,0.5,0\n2,1,1.25\n3,2,-0.5")]
    [TestCase("age,density\ndays,1/day\n0.5,0\n1,1.25\n2,-0.5")]
    [TestCase("density,age\n1/d,d\n0,0.5\n1.25,1\n-0.5,2")]
    [TestCase("density;age\n[-];[h]\n0;0,5\n1,25;1\n-0,5;2")]
    [TestCase("density,age\nper capita,since birth\n0,0.5\n1.25,1\n-0.5,2")]
    [TestCase("x,y\nd,1\n0.5,0\n1,1.25\n2,-0.5")]
    [TestCase("density (1/d) age (d)\n0 0.5\n1.25 1\n-0.5 2")]
    [TestCase("eggs,Maturation time\n0,0.5\n1.25,1\n-0.5,2")]
    [TestCase("# density lag\n0 0.5\n1.25 1\n-0.5 2")]
    [TestCase("5×10⁻¹,0\n1.0D+00,1.25\n2,−5·10^-1")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        var (lags, densities, doubts) = Table(text);
        Assert.That(doubts, Is.Empty);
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
    [TestCase("lag,density\n1,0,5\n2,0,25\n3,0,1", "k.csv:2:1", "semicolons")]
    [TestCase("age,male,female\n0,0,0\n1,1,2\n2,3,0", "k.csv:2:1", "third column")]
    [TestCase(",lag,density\n0,0.5,0\n1,1,2\n2,2,NA\n3,3,0", "k.csv:4:1", "NA")]
    [TestCase("age,density\n0,NA\nNA,NA\n1,1\n2,0", "k.csv:2:1", "NA")]
    [TestCase("age,density\n0 d,1\n1,1\n2,0", "k.csv:2:1", "unit")]
    [TestCase("0,0\n1,1.5×10−3\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("0,0\n1,\u00AD2\n2,0", "k.csv:2:1", "two numbers")]
    [TestCase("age,density\n1,-\n2,1\n3,0", "k.csv:2:1", "two numbers")]
    [TestCase("Dichte,Alter\n0,0\n1,1\n0,2", "k.csv:4:1", "'density' and 'lag'")]
    [TestCase("1,2\n0,0\n1,1\n2,0", "k.csv:2:1", "numbers the columns")]
    public void A_damaged_or_ambiguous_table_is_refused_at_its_line(string text, string place, string cause) =>
        Assert.That(() => Table(text),
            Throws.TypeOf<InputException>().With.Message.StartsWith(place).And.Message.Contains(cause));

    [TestCase("0,1\n0.5,0\n1,2\n1.5,0", "0 0.5 1 1.5", "numbers of the columns")]
    [TestCase("0,1\n1.0,0.5\n2.0,0.0", "0 1 2", "numbers of the columns")]
    [TestCase("k,s\n0,1\n1,0.8\n2,0.5", "0 1 2", "first column is read as the lags")]
    [TestCase("k,s\n0,1\n1,2\n2,4", "1 2 4", "second column is read as the lags")]
    [TestCase("s,k\n1,0\n0.8,1\n0.5,2", "0.5 0.8 1", "first column is read as the lags")]
    [TestCase("eggs,age\n0,1\n1,2\n2,4", "0 1 2", "first column is read as the lags")]
    [TestCase("Kernel, age structured\nx,y\n0,1\n1,2\n2,4", "0 1 2", "first column is read as the lags")]
    [TestCase(",male,female\n0,0,0\n1,1,2\n2,3,0", "0 1 3", "row numbers")]
    [TestCase("\"\",\"x\"\n\"1\",0.5\n\"2\",0.25", "1 2", "number the rows")]
    [TestCase(",lag,density\n1,0.5,\n2,1,", "1 2", "number the rows")]
    [TestCase("lag,density\n1,0.5,0\n2,1,1.25\n3,2,-0.5", "0.5 1 2", "row numbers")]
    [TestCase("age,cdf\n0,0\n1,0.5\n2,1", "0 1 2", "cumulative")]
    [TestCase("age,density\nd,%\n0,0\n1,50\n2,0", "0 1 2", "percentages")]
    [TestCase("age,density (×10⁻³)\n0,0\n1,50\n2,0", "0 1 2", "power of 10")]
    public void A_table_with_two_readings_says_which_it_was_given(string text, string lags, string reading)
    {
        var table = Table(text);
        Assert.That(string.Join(' ', table.Lags.Select(lag => lag.Show())), Is.EqualTo(lags));
        Assert.That(Doubt.Messages(table.Doubts), Has.One.Items.And.All.StartWith("k.csv:").And.All.Contains(reading));
    }

    [TestCase("0,1\n1,0")]
    [TestCase("0,1\n0.5,0.61\n1,0.37")]
    [TestCase("lag,density\n0,1\n1,3\n2,0")]
    [TestCase("x,s\n0,1\n1,0.8\n2,0.5")]
    [TestCase("Kernel, by age\nx,y\n0,1\n1,2\n2,3")]
    [TestCase("Density of ages\nx;y\n0;1\n1;2\n2;3")]
    [TestCase("x,f(age)\n0,1\n1,2\n2,3")]
    public void A_kernel_may_start_at_one(string text)
    {
        var (lags, densities, doubts) = Table(text);
        Assert.That((lags[0], densities[0], doubts.Length), Is.EqualTo((0.0, 1.0, 0)));
    }

    [Test]
    public void A_doubt_about_a_table_reaches_a_model_in_CSharp()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["k.csv"], "k,s\n0,1\n1,0.8\n2,0.5");
        var model = Model.Define("shifted", m =>
        {
            var x = m.State("x");
            m.Rate(x, -Terms.Conv(Kernel.Shifted(Kernel.Table(folder["k.csv"]), 1), x));
        });
        Assert.That(model.Warnings, Has.One.Items.And.All.Contains("k.csv:1:1"));
    }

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
