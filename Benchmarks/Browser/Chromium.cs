using PuppeteerSharp;

namespace ContinuationKit;

/// <summary>Drives an installed Chromium, for the benchmark of the pages and for their tests. It downloads nothing.</summary>
internal static class Chromium
{
    /// <summary>A name that leads to this machine, as the name of a hostile site can be made to.</summary>
    public const string ReboundName = "rebound.invalid";

    /// <summary>Starts it without a window. It has no business of its own on the network, and can look up no name.</summary>
    /// <param name="program">Its path, or its name on the PATH.</param>
    public static Task<IBrowser> Start(string program) => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists)
            ?? throw new InputException($"the browser '{program}' is not installed."),
        DefaultViewport = new() { Width = 1366, Height = 768 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--no-proxy-server",
            $"--host-resolver-rules=\"MAP {ReboundName} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",

            // As root it does not start in its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    });

    /// <summary>Waits until an expression of JavaScript is true. It is asked from outside, as a page forbids eval.</summary>
    public static async Task Until(this IPage page, string condition)
    {
        const int Patience = 60_000, Pause = 15;

        long end = Environment.TickCount64 + Patience;
        while (!await page.EvaluateExpressionAsync<bool>($"Boolean({condition})"))
        {
            if (Environment.TickCount64 > end)
                throw new TimeoutException($"It never came true that {condition}. The page says:\n"
                    + await page.EvaluateExpressionAsync<string>("document.body.innerText"));
            await Task.Delay(Pause);
        }
    }

    /// <summary>Waits until the page has drawn all that it was asked for.</summary>
    public static Task Ready(this IPage page) =>
        page.Until("document.body?.dataset.state === 'ready' && !document.querySelector('[aria-busy=true]')");
}
