using PuppeteerSharp;

namespace ContinuationKit.Benchmarks;

/// <summary>How fast the pages are in a browser, and how large. All times are taken by the browser's own clock.</summary>
internal static class PageTimes
{
    // The slider of n goes up by tenths, through the cascade of doublings. The first moves are not counted: .NET compiles then.
    private const int Moves = 24, Unwarmed = 4;

    private const double Least = 8.6;

    private const int Zooms = 20;

    // Gives the milliseconds from a move of the slider until the frame after the first new picture, and after the whole run.
    private const string Slide = """
        value => new Promise(done => {
            const plot = document.querySelector('#main .plot'), slider = document.querySelector('#slider-n');
            const painted = () => new Promise(go => requestAnimationFrame(() => setTimeout(() => go(performance.now() - start))));
            let first = null;
            plot.once('plotly_afterplot', () => first = painted());
            new MutationObserver((_, observer) => {
                if (document.body.dataset.state === 'computing') return;
                observer.disconnect();
                painted().then(async whole => done([await first ?? whole, whole]));
            }).observe(document.body, { attributes: true });
            const start = performance.now();
            slider.value = value;
            slider.dispatchEvent(new Event('input'));
        })
        """;

    // Gives the milliseconds from a click on a button until the frame after it.
    private const string Zoom = """
        label => new Promise(done => {
            const start = performance.now();
            document.querySelector(`[aria-label="${label}"]`).click();
            requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
        })
        """;

    // Gives the milliseconds between frames while the wheel turns by a notch in each.
    private const string Wheel = """
        async count => {
            const frame = document.querySelector('#main .nsewdrag'), box = frame.getBoundingClientRect(), gaps = [];
            const where = { clientX: box.left + 0.7 * box.width, clientY: box.top + 0.2 * box.height, bubbles: true };
            for (let i = 0, last = await new Promise(requestAnimationFrame); i < count; i++) {
                frame.dispatchEvent(new WheelEvent('wheel', { ...where, deltaY: -20 }));
                const now = await new Promise(requestAnimationFrame);
                gaps.push(now - last);
                last = now;
            }
            return gaps;
        }
        """;

    public static async Task Run(string program)
    {
        string ckit = Repository.Tool(), folder = Directory.CreateTempSubdirectory("ckit-").FullName;
        try
        {
            await using var browser = await Chromium.Start(program);
            var page = await browser.NewPageAsync();
            await Sliding(page, ckit, folder, "tau=0.1:1.2");
            await Sliding(page, ckit, folder, "tau=0.1:1.6");
            await Saved(page, ckit, folder, "--vary", "tau=0.1:1.6");
            await Saved(page, ckit, folder, "--vary", "tau=0.1:1.2", "--max-step", "0.00009", "--connected");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static async Task Sliding(IPage page, string ckit, string folder, string range)
    {
        using var served = new Served(ckit, folder, "mackey-glass", "--vary", range);
        await page.GoToAsync(served.Address.ToString());
        var times = new List<double[]>();
        for (int i = 0; i < Moves; i++)
        {
            await page.Ready();
            times.Add(await page.EvaluateFunctionAsync<double[]>(Slide, Least + 0.1 * i));
        }
        await page.Ready();
        Console.WriteLine($"explore mackey-glass --vary {range}, with n from {Least} to {Least + 0.1 * (Moves - 1):g3}");
        Show("to the first new picture", times.Skip(Unwarmed).Select(pair => pair[0]));
        Show("to the whole diagram", times.Skip(Unwarmed).Select(pair => pair[1]));
    }

    private static async Task Saved(IPage page, string ckit, string folder, params string[] words)
    {
        string path = Path.Combine(folder, "run.html"), table = Path.Combine(folder, "run.csv");
        ChildProcess.Run(ckit, ["diagram", "mackey-glass", .. words, "--out", path, "--out", table]);
        int points = File.ReadLines(table).Count(line => line.Length > 0) - 1;
        Console.WriteLine($"diagram mackey-glass {string.Join(' ', words)}: {points} points, "
            + $"in a page of {new FileInfo(path).Length / 1e6:f2} MB");
        await page.GoToAsync("about:blank");
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.Ready();
        Show("to open it", [await page.EvaluateExpressionAsync<double>("performance.now()")]);
        var times = new List<double>();
        for (int i = 0; i < Zooms; i++)
            times.Add(await page.EvaluateFunctionAsync<double>(Zoom, i % 4 < 2 ? "Zoom in" : "Zoom out"));
        Show("a zoom by a button", times);
        Show("a frame under the wheel", await page.EvaluateFunctionAsync<double[]>(Wheel, 2 * Zooms));
    }

    private static void Show(string what, IEnumerable<double> milliseconds)
    {
        double[] sorted = [.. milliseconds.Order()];
        Console.WriteLine($"  {what,-26} median {sorted[sorted.Length / 2],5:f0} ms, longest {sorted[^1],5:f0} ms");
    }
}
