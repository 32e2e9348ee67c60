using System.Xml.Linq;

namespace ContinuationKit.Tests;

public class SavedPageInBrowser : BrowserFixture
{
    [TestCaseSource(nameof(Specimens))]
    public async Task Offline_it_shows_the_run_and_each_chosen_point_and_gives_its_files(Specimen specimen)
    {
        await Open(specimen);
        Assert.That(await ListedHopf(), Is.EqualTo(specimen.Hopf(1)).Within(1e-6));
        Assert.That(await Text("#equations pre"), Does.Contain("par c=1"));
        Assert.That(await Text("#main .key"), Does.Contain(specimen.IsChart ? "cycling" : "stable orbits"));

        await Press("#points", "H1");
        await Shows("#chosen h2", "H1");
        string[] more = specimen.HasAges ? ["Age density"] : [];
        Assert.That(await Portraits("#chosen"), Is.EqualTo((string[])["In time", "Phase plane", "Roots", .. more]));
        await Click(0.98, 0.95);
        await Shows("#chosen h2", specimen.IsChart ? "curve" : "orbit, stable");
        Assert.That(await Portraits("#chosen"),
            Is.EqualTo((string[])["In time", "Phase plane", specimen.IsChart ? "Roots" : "Multipliers", .. more]));

        Assert.That(File.ReadAllText(await Download("#numbers", "Download the table", "model.csv")),
            Is.EqualTo(File.ReadAllText(folder["run.csv"])));
        var figure = XDocument.Load(await Download("#main", "SVG", "model.svg"));
        Assert.That(figure.Root.Value, Does.Contain("Hopf"));
        byte[] image = File.ReadAllBytes(await Download("#chosen", "PNG", "model-in-time.png"));
        Assert.That(image[1..4], Is.EqualTo("PNG"u8.ToArray()));
        await AssertFitsAPhone();
    }

    [TestCaseSource(nameof(Specimens))]
    public async Task It_zooms_by_drag_wheel_and_key_and_changes_its_axes(Specimen specimen)
    {
        await Open(specimen);
        double[] whole = await Limits("x");
        double At(double share) => double.Lerp(whole[0], whole[1], share);
        double pixel = (whole[1] - whole[0]) / 300;
        var (from, to) = (await Pixel(0.25, 0.25), await Pixel(0.75, 0.75));
        await page.Mouse.MoveAsync(from.X, from.Y);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(to.X, to.Y, new() { Steps = 4 });
        await page.Mouse.UpAsync();
        await page.Until($"document.querySelector('{Main}').layout.xaxis.range[0] > {At(0.1):R}");
        Assert.That(await Limits("x"), Is.EqualTo(new[] { At(0.25), At(0.75) }).Within(pixel));
        await page.Mouse.WheelAsync(0, -100);
        await page.Until($"document.querySelector('{Main}').layout.xaxis.range[0] > {At(0.27):R}");

        await TabTo(Main);
        await page.Keyboard.PressAsync("0");
        await page.Keyboard.PressAsync("+");
        Assert.That(await Limits("x"), Is.EqualTo(new[] { At(0.25), At(0.75) }).Within(1e-9));
        string before = await Text("#chosen .caption");
        await page.Keyboard.PressAsync("ArrowRight");
        Assert.That(await Text("#chosen .caption"), Is.Not.EqualTo(before));

        string quantity = specimen.IsChart ? "omega" : "period";
        await page.SelectAsync("#main select[name=y]", quantity);
        await Shows(Main, specimen.IsChart ? "ω" : "period");
        if (specimen.HasAges)
            Assert.That(Math.Tau / Math.Sqrt(27), Is.InRange((await Limits("y"))[0], (await Limits("y"))[1]), "the period at H1");
        await page.ClickAsync("#main [name=log-x]");
        Assert.That(await Value<string>($"document.querySelector('{Main}').layout.xaxis.type"), Is.EqualTo("log"));
    }

    [TestCaseSource(nameof(OneSpecimen))]
    public async Task Names_titles_and_doubts_are_shown_as_text(Specimen specimen)
    {
        const string Markup = "<a href=\"x\"><b>&amp;</b></a></script><img src=x onerror=alert(1)>";
        var chart = Model.Parse(specimen.Text, Markup).Chart(new("r", 1, 2), new("tau", 0.8, 1.1), new() { Orbits = false });
        chart.Rename(chart.Regions[0], Markup).With([], [new(DoubtKind.Other, Markup)], wasStopped: false)
            .SavePage(folder["run.html"]);
        await Open();
        foreach (string part in new[] { "h1", "#main .key", "#doubts", "#equations", "#numbers pre" })
            Assert.That(await Value<string>($"document.querySelector('{part}').textContent"), Does.Contain(Markup), part);
        Assert.That(XDocument.Load(await Download("#main", "SVG", "*.svg")).Root.Value, Does.Contain(Markup));
        Assert.That(await Text("#doubt-count"), Is.EqualTo("1 doubt"));
        Assert.That(await Value<int>("document.querySelectorAll('main a, img, b').length"), Is.Zero);
    }

    private Task Open(Specimen specimen)
    {
        string[] files = [folder.Write("model.ode", specimen.Text), "--out", folder["run.html"], "--out", folder["run.csv"]];
        var ckit = Ckit.Run(specimen.IsChart ? "chart" : "diagram", [.. files, .. specimen.Ranges]);
        Assert.That(ckit.Status, Is.Zero, ckit.Errors);
        return Open();
    }

    private async Task Open()
    {
        await page.SetOfflineModeAsync(true);
        await page.GoToAsync(new Uri(folder["run.html"]).AbsoluteUri);
        await page.Ready();
    }
}
