namespace ContinuationKit.Tests;

/// <summary>Tables of data as they are saved, and the command that lays them over a figure.</summary>
public class ObservationTests
{
    private static readonly Observation[] Expected = [new(1.5, 20, error: 0.25), new(2, 30, error: 0.5)];

    private static Observations Read(string text, string? columns = null)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["data.csv"], text);
        return Observations.Load(folder["data.csv"], columns);
    }

    [TestCase("x,y,sd\n1.5,20,0.25\n2,30,0.5\n", null)]
    [TestCase("\uFEFFSurvey of 2019;;\r\n\r\ndose;cases;SE\r\n(mg);(n);(n)\r\n1,5;20;0,25\r\n;;\r\n2;30;0,5\r\n", null)]
    [TestCase("\"\",\"dose\",\"cases\",\"sd\"\n\"1\",1.5,20,0.25\n\"2\",2,30,0.5\n", null)]
    [TestCase("\"dose\" \"cases\" \"sd\"\n\"1\" 1.5 20 0.25\n\"2\" 2 30 0.5\n", null)]
    [TestCase("# dose cases error\n1.5e0   20 2.5e-1\n2 30 0.5\n", null)]
    [TestCase("town\tdose\tcases\tCI_lower\tCI_upper\nSt Ives\t1.5\t20\t19.75\t20.25\nElm\t2\t30\t29.5\t30.5\n", null)]
    [TestCase(",0,1,2\n0,1.5,20,0.25\n1,2,30,0.5\n", "2,3,4")]
    [TestCase("n,cases (per 1000),spread,dose\n,20,0.25,1.5\n7,30,0.5,2\n", "Dose,cases,error=spread")]
    public void A_table_is_read_however_it_was_saved(string text, string? columns)
    {
        var table = Read(text, columns);
        Assert.That(table, Is.EqualTo(Expected));
        Assert.That(table.Warnings, Is.Empty);
    }

    [Test]
    public void A_missing_value_drops_its_row_with_a_word_or_only_its_bar()
    {
        var table = Read("x,y,sd\n0,,1\n1,2,NA\n2,#N/A,1\n3,4,1\n");
        Assert.That(table, Is.EqualTo(new Observation[] { new(1, 2), new(3, 4, error: 1) }));
        Assert.That(table.Warnings.Single(), Does.Contain("line 2, 4"));
    }

    [TestCase("t,S,I\n1,2,3\n", null, "1 't', 2 'S', 3 'I'")]
    [TestCase("1,2,3\n4,5,6\n", null, "no header")]
    [TestCase("date,cases,sd\n2020-03-01,2,3\n", null, "not clear")]
    [TestCase("x,y\n1,5,2,5\n", null, "Decimal commas")]
    [TestCase("x;y\n1;1.200\n2;1.500\n", null, "thousands")]
    [TestCase("x,y\n1,2\n2,<0.1\n3,4\n", null, ":3:1: '<0.1'")]
    [TestCase("x y sd\n1 2 3\n2 3\n3 4 5\n", null, "Write NA")]
    [TestCase("x,y,sd\n1,2,-1\n", null, "negative")]
    [TestCase("x,y,low,high\n1,5,1,1\n", null, "not their distances")]
    [TestCase("dose,cases\n1,2\n", "dose,case", "Did you mean 'cases'?")]
    [TestCase("dose,cases\n1,2\n", "dose", "must both be given")]
    public void What_could_be_misread_is_refused(string text, string? columns, string cause) =>
        Assert.That(() => Read(text, columns), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void Bars_are_drawn_between_their_ends_and_the_frame_widens_for_them()
    {
        var figure = Model.Parse("par p=0\nx' = p - x").Diagram("p", 0, 1).Plot().WithData(Read("p,x,sd\n2,3,0.5\n"), "trial");
        var plan = figure.Layout().Panels[0].Plan;
        Assert.That(plan.Panel.Scene.Strokes[^1].Points.Take(2).Select(at => (at.X, at.Y)),
            Is.EqualTo(new List<(double, double)> { (2, 2.5), (2, 3.5) }));
        Assert.That(plan.X.Scale.High > 2 && plan.Y.Scale.High > 3.5);
        Assert.That(plan.Entries[^1].Name.ToString(), Is.EqualTo("trial (± sd)"));
    }
}
