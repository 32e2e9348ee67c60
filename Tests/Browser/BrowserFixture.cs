using System.Globalization;
using PuppeteerSharp;

namespace ContinuationKit.Tests;

/// <summary>
/// Gives each test a tab of a real browser, and fails it if a script throws or the page reaches for another address. The tests
/// exist only if the run has the parameter Browser, which .ci/browser gives.
/// </summary>
[Category("Browser")]
[NonParallelizable]
[SetCulture("")]
public abstract class BrowserFixture : ScratchFixture
{
    private protected const string Main = "#main .plot";

    private protected IPage page;
    private readonly List<string> faults = [], addresses = [];
    private IBrowser browser;

    private protected static IEnumerable<Specimen> Specimens => TestContext.Parameters.Exists("Browser") ? Specimen.All : [];

    private protected static IEnumerable<Specimen> OneSpecimen => Specimens.Take(1);

    [OneTimeSetUp]
    public async Task StartBrowser() => browser = await Chromium.Start(TestContext.Parameters["Browser"]);

    [OneTimeTearDown]
    public async Task StopBrowser() => await browser.DisposeAsync();

    [SetUp]
    public async Task OpenTab()
    {
        faults.Clear();
        addresses.Clear();
        page = await browser.NewPageAsync();
        page.PageError += (_, error) => faults.Add(error.Message);
        page.Request += (_, sent) => addresses.Add(sent.Request.Url);
        page.Dialog += (_, opened) => opened.Dialog.Accept();
        var session = await page.CreateCDPSessionAsync();
        await session.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = folder["downloads"] });
    }

    [TearDown]
    public async Task CloseTab()
    {
        await page.DisposeAsync();
        Assert.That(faults, Is.Empty);
        Assert.That(addresses.Where(address => address.StartsWith("http", StringComparison.Ordinal))
            .Select(address => new Uri(address).Host), Is.All.AnyOf("127.0.0.1", Chromium.ReboundName));
    }

    private protected Task<T> Value<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    private protected Task<string> Text(string selector) => Value<string>($"document.querySelector('{selector}').innerText");

    private protected Task Shows(string selector, string text) =>
        page.Until($"document.querySelector('{selector}')?.innerText.includes('{text}')");

    /// <summary>The names of the small figures that have something drawn in them.</summary>
    private protected Task<string[]> Portraits(string section) => Value<string[]>($"""
        [...document.querySelectorAll('{section} figure:not([hidden])')]
            .filter(figure => figure.querySelector('.js-line, .point, image'))
            .map(figure => figure.querySelector('figcaption span').innerText)
        """);

    private protected Task<double[]> Limits(string axis, string plot = Main) =>
        Value<double[]>($"document.querySelector('{plot}').layout.{axis}axis.range");

    /// <summary>The first parameter at H1, as the table of special points gives it.</summary>
    private protected async Task<double> ListedHopf() => double.Parse(await Value<string>(
        "[...document.querySelectorAll('#points tr')].find(row => row.cells[0].innerText === 'H1').cells[2].innerText"),
        CultureInfo.InvariantCulture);

    /// <summary>The pixel at shares of a frame, from its lower left corner. The frame is scrolled into view.</summary>
    private protected async Task<(decimal X, decimal Y)> Pixel(double across, double up, string plot = Main)
    {
        await page.EvaluateExpressionAsync($"document.querySelector('{plot}').scrollIntoView({{ block: 'nearest' }})");
        var box = await (await page.QuerySelectorAsync($"{plot} .nsewdrag")).BoundingBoxAsync();
        return (box.X + (decimal)across * box.Width, box.Y + (decimal)(1 - up) * box.Height);
    }

    private protected async Task Click(double across, double up, string plot = Main)
    {
        var (x, y) = await Pixel(across, up, plot);
        await page.Mouse.ClickAsync(x, y);
    }

    /// <summary>Clicks the button in a section whose text begins so.</summary>
    private protected async Task Press(string section, string text)
    {
        var button = await page.EvaluateFunctionHandleAsync(
            "(all, text) => [...document.querySelectorAll(all)].find(button => button.innerText.startsWith(text))",
            $"{section} button", text);
        await ((IElementHandle)button).ClickAsync();
    }

    /// <summary>Presses a button, and gives the path of the file that it downloads.</summary>
    private protected async Task<string> Download(string section, string text, string name)
    {
        var downloads = Directory.CreateDirectory(folder["downloads"]);
        await Press(section, text);
        FileInfo Arrived() => downloads.GetFiles(name).SingleOrDefault(file => file.Length > 0);
        Assert.That(Arrived, Is.Not.Null.After(60_000, 20));
        return Arrived().FullName;
    }

    /// <summary>Types over what a field holds, and presses Enter.</summary>
    private protected async Task Enter(string field, string text)
    {
        await page.EvaluateFunctionAsync("field => document.querySelector(field).select()", field);
        await page.TypeAsync(field, text);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Presses Tab until the element has the focus.</summary>
    private protected async Task TabTo(string selector)
    {
        for (int presses = 0; !await Value<bool>($"document.activeElement.matches('{selector}')"); presses++)
        {
            Assert.That(presses, Is.LessThan(120), $"Tab does not reach {selector}.");
            await page.Keyboard.PressAsync("Tab");
        }
    }

    private protected async Task AssertFitsAPhone()
    {
        await page.SetViewportAsync(new() { Width = 360, Height = 740 });
        await page.Until($"document.querySelector('{Main} .main-svg').clientWidth < 360");
        await page.Until("document.documentElement.scrollWidth <= 360");
        Assert.That(await Value<double>($"document.querySelector('{Main} .nsewdrag').getBoundingClientRect().width"),
            Is.InRange(230, 360));
    }
}
