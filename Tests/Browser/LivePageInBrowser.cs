using System.Globalization;
using System.Net;

namespace ContinuationKit.Tests;

public class LivePageInBrowser : BrowserFixture
{
    private const string Slice = "#slice .plot", Drawn = $"JSON.stringify(document.querySelector('{Main}').data.slice(0, -2))";

    private Served served;

    [TearDown]
    public void StopServer() => served?.Dispose();

    [TestCaseSource(nameof(Specimens))]
    public async Task The_picture_follows_the_slider_the_field_and_the_text_and_a_reload_loses_nothing(Specimen specimen)
    {
        await Open(specimen);
        Assert.That(await ListedHopf(), Is.EqualTo(specimen.Hopf(1)).Within(1e-6));

        // The slider of c runs from 0 to 2.
        var track = await (await page.QuerySelectorAsync("#slider-c")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(track.X + track.Width / 2, track.Y + track.Height / 2);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(track.X + 0.53m * track.Width, track.Y + track.Height / 2, new() { Steps = 4 });
        await page.Mouse.UpAsync();
        double dragged = await Value<double>("Number(document.querySelector('#field-c').value)");
        Assert.That(dragged, Is.InRange(1.03, 1.1));
        await HopfIsAt(specimen.Hopf(dragged));
        await page.Keyboard.PressAsync("ArrowLeft");
        await HopfIsAt(specimen.Hopf(dragged - 0.01));
        await Enter("#field-c", "1.0125");
        await HopfIsAt(specimen.Hopf(1.0125));

        string picture = await Value<string>(Drawn);
        await TypeBeforeC("1.02*nil*");
        await Shows("#text-error", "Line 3: unknown name");
        Assert.That(await Text("#lines .faulty:nth-child(3)"), Does.Contain("nil"));
        Assert.That(await Text("#main .error"), Does.Contain("'nil'"));
        Assert.That(await Value<string>(Drawn), Is.EqualTo(picture));

        // The last keys are typed too shortly before the reload to be sent.
        foreach (char _ in "nil*")
            await page.Keyboard.PressAsync("Backspace");
        await page.ReloadAsync();
        await HopfIsAt(specimen.Hopf(1.02 * 1.0125));
        Assert.That(File.ReadAllText(await Download("#editor", "Download", "model-edited.ode")),
            Is.EqualTo(specimen.Text.Replace("c*", "1.02*c*")));
        Assert.That(Directory.GetFiles(folder.Root).Select(File.ReadAllText), Is.EqualTo(new[] { specimen.Text }));

        await Press("#editor", "Undo");
        await HopfIsAt(specimen.Hopf(1));
        await AssertFitsAPhone();
    }

    [TestCaseSource(nameof(Specimens))]
    public async Task A_click_cuts_a_chart_and_simulates_on_a_diagram_and_the_command_gives_the_same(Specimen specimen)
    {
        await Open(specimen);
        string diagram = specimen.IsChart ? Slice : Main;
        if (specimen.IsChart)
        {
            await Click(0.3, 0.25);
            await page.Until($"document.querySelector('{Slice} .point') && !document.querySelector('#simulation').hidden");
            double tau = await Value<double>("Number(document.querySelector('#slice [name=second]').value)");
            Assert.That(tau, Is.EqualTo(0.875).Within(0.003));
            Assert.That(await Value<double>($"document.querySelector('{Slice}').data.find(t => t.name?.includes('Hopf')).x[0]"),
                Is.EqualTo(Math.PI / 2 / tau).Within(1e-6));
        }

        // Left of the Hopf point it settles on the equilibrium: x = 1, or B = 27/8 (1 − 1/R).
        await page.Ready();
        await Click(0.1, 0.7, diagram);
        await Shows("#simulation .caption", "from the constant past");
        await page.Ready();
        string[] more = specimen.HasAges ? ["Age density"] : [];
        Assert.That(await Portraits("#simulation"), Is.EqualTo((string[])["In time", "Phase plane", .. more]));
        double[] start = await Value<double[]>("[...document.querySelectorAll('#simulation input')].map(f => Number(f.value))");
        var (across, up) = (await Limits("x", diagram), await Limits("y", diagram));
        Assert.That(start[0], Is.EqualTo(double.Lerp(across[0], across[1], 0.1)).Within((across[1] - across[0]) / 200));
        Assert.That(start[1], Is.EqualTo(double.Lerp(up[0], up[1], 0.7)).Within((up[1] - up[0]) / 100));
        string[] course = File.ReadAllLines(await Download("#simulation", "Download the course", "model-simulation.csv"));
        Assert.That(double.Parse(course[^1].Split(',')[1], CultureInfo.InvariantCulture),
            Is.EqualTo(specimen.HasAges ? 27.0 / 8 * (1 - 27 / (8 * start[0])) : 1).Within(1e-4));

        Assert.That(await Text("#program"), Does.Contain(".Simulate(until: "));
        string[] commands = (await Text("#command")).Split('\n');
        Assert.That(commands.Select(line => line.Split(' ')[1]),
            Is.EqualTo((string[])[.. specimen.IsChart ? ["chart"] : Array.Empty<string>(), "diagram", "simulate"]));
        var shell = CkitProcess.Shell(folder, $"{commands[0]} --out run.csv && {commands[^1]} --out course.csv");
        Assert.That(shell.Status, Is.Zero, shell.Errors);
        Assert.That(File.ReadAllLines(folder["course.csv"]), Is.EqualTo(course));
        Assert.That(File.ReadAllText(await Download("#numbers", "Download the table", "model.csv")),
            Is.EqualTo(File.ReadAllText(folder["run.csv"])));
    }

    [TestCaseSource(nameof(Specimens))]
    public async Task The_keyboard_alone_chooses_a_point_starts_from_it_and_gives_a_formula(Specimen specimen)
    {
        await Open(specimen);
        await TabTo(Main);
        await page.Keyboard.PressAsync("ArrowRight");
        await page.Ready();
        Assert.That(await Text("#chosen h2"), Does.Not.Contain("H1"));
        await page.Keyboard.PressAsync("Enter");
        await page.Until($"document.querySelector('{(specimen.IsChart ? Slice : "#simulation .plot")} .js-line')");

        await TabTo("#main select[name=x]");
        await page.Keyboard.PressAsync("End");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.TypeAsync("twice = 2*" + specimen.Ranges[1][0]);
        await page.Keyboard.PressAsync("Enter");
        await Shows(Main, "twice");
        await Shows("#command", "twice = 2*");
        Assert.That((await Limits("x"))[1],
            Is.EqualTo(2 * double.Parse(specimen.Ranges[1].Split(':')[1], CultureInfo.InvariantCulture)).Within(1e-9));
    }

    [TestCaseSource(nameof(Specimens))]
    public async Task Branches_appear_during_a_long_run_and_a_newer_request_replaces_it(Specimen specimen)
    {
        // With such short steps the run would take minutes. A chart has no curve before its first diagram is whole.
        await Open(specimen, specimen.IsChart ? ["--max-step", "5e-5", "--no-orbits"] : ["--max-step", "1e-5"]);
        await page.Until($"document.querySelector('{Main} .js-line')");
        Assert.That(await Value<string>("document.body.dataset.state"), Is.EqualTo("computing"));
        await TypeBeforeC("nil*");
        await Shows("#text-error", "Line 3");

        // Cancelled, it soon spends no more time.
        TimeSpan Spent()
        {
            served.Process.Refresh();
            return served.Process.TotalProcessorTime;
        }

        Assert.That(() =>
        {
            var before = Spent();
            Thread.Sleep(400);
            return (Spent() - before).TotalMilliseconds;
        }, Is.LessThan(40).After(15_000, 1));
    }

    [TestCaseSource(nameof(Specimens))]
    public async Task A_computation_that_fails_or_a_lost_server_leaves_the_last_picture(Specimen specimen)
    {
        await Open(specimen);
        string picture = await Value<string>(Drawn);
        await page.EvaluateExpressionAsync("document.querySelector('#text').setSelectionRange(1e6, 1e6)");
        await page.TypeAsync("#text", "z' = 1 + z^2");
        await Shows("#main .error", "last run that succeeded");
        Assert.That(await Text("#main .error"), Does.Contain("equilibrium"));
        Assert.That(await Value<string>(Drawn), Is.EqualTo(picture));
        await Press("#points", "H1");
        await Shows("#chosen h2", "H1");

        served.Process.Kill();
        await Enter("#field-c", "1.1");
        await Shows("#main .error", "does not answer");
        Assert.That(await Value<string>(Drawn), Is.EqualTo(picture));
    }

    [TestCaseSource(nameof(OneSpecimen))]
    public async Task The_reader_can_turn_a_diagram_into_a_chart_and_take_its_page(Specimen specimen)
    {
        await Open(specimen, "--no-orbits");
        await page.SelectAsync("#ranges .row:last-child select", "tau");
        await Shows("#main .key", "steady");
        await page.Ready();
        await page.GoToAsync(new Uri(await Download("#numbers", "Download a page", "model.html")).AbsoluteUri);
        await page.Ready();
        Assert.That(await Text("#main .key"), Does.Contain("steady"));
    }

    [TestCaseSource(nameof(OneSpecimen))]
    public async Task Each_guard_holds_against_the_browser(Specimen specimen)
    {
        await Open(specimen);
        await SetText(specimen.Text.Replace("delay(x, tau)", "conv(table(\"../kernel.csv\"), x)"));
        await Shows("#text-error", "only tables in the model");
        await SetText(specimen.Text + "# " + new string('a', 300_000));
        await Shows("#main .error", "the live page takes 300000");
        Assert.That(await Value<int>("fetch(location.href, { method: 'POST', body: 'a'.repeat(2000001) }).then(r => r.status)"),
            Is.EqualTo(413));

        async Task Refused(string address, string why)
        {
            Assert.That((await page.GoToAsync(address)).Status, Is.EqualTo(HttpStatusCode.Forbidden));
            Assert.That(await Text("body"), Does.Contain(why));
        }

        await Refused(new Uri(served.Address, "/").ToString(), "token");
        await Refused(served.Address.ToString().Replace("127.0.0.1", Chromium.ReboundName), "Host");

        // A page of another origin posts a form to the whole address.
        string form = folder.Write("other.html", $"<form method=post action='{served.Address}'><button>Go</button></form>");
        await page.GoToAsync(new Uri(form).AbsoluteUri);
        var arrival = page.WaitForNavigationAsync();
        await page.ClickAsync("button");
        Assert.That((await arrival).Status, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That(await Text("body"), Does.Contain("Origin"));
    }

    private async Task Open(Specimen specimen, params string[] more)
    {
        folder.Write("model.ode", specimen.Text);
        served = new(ServerTests.Program, folder.Root, ["model.ode", .. specimen.Ranges, .. more]);
        await page.GoToAsync(served.Address.ToString());
        if (!more.Contains("--max-step"))
            await page.Ready();
    }

    private async Task HopfIsAt(double value)
    {
        await page.Until($"[...document.querySelectorAll('#points td')].some(td => Math.abs(td.innerText - {value:R}) < 1e-6)");
        await page.Ready();
    }

    private async Task TypeBeforeC(string keys)
    {
        await page.EvaluateFunctionAsync("""
            () => {
                const text = document.querySelector('#text');
                text.setSelectionRange(text.value.indexOf('c*'), text.value.indexOf('c*'));
            }
            """);
        await page.TypeAsync("#text", keys);
    }

    // As by pasting.
    private async Task SetText(string text)
    {
        await page.FocusAsync("#text");
        await page.EvaluateExpressionAsync("document.querySelector('#text').select()");
        await page.Keyboard.SendCharacterAsync(text);
    }
}
