using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;

namespace ContinuationKit.Tests;

/// <summary>The guards of <c>ckit explore</c>. Every request goes to the server that the test has started.</summary>
[Category("Server")]
[NonParallelizable]
public class ServerTests
{
    private const string Study = """{"ask": "study", "serial": 1, "ranges": [{"name": "r", "from": 1, "to": 1.6}]}""";

    private ScratchFolder folder;
    private Served served;
    private HttpClient client;

    /// <summary>The command that serves. .ci/native names its build in a parameter of the run.</summary>
    internal static string Program => TestContext.Parameters["Ckit"] ?? Path.Combine(AppContext.BaseDirectory, "ckit.dll");

    [OneTimeSetUp]
    public void Start()
    {
        folder = new();
        folder.Write("model.ode", "par r=1\ninit x=1\nx' = r*x*(1 - delay(x, 1))");
        served = new(Program, folder.Root, "model", "--vary", "r=1:2");
        client = new(new SocketsHttpHandler { UseProxy = false });
    }

    [OneTimeTearDown]
    public void Stop()
    {
        client.Dispose();
        served.Dispose();
        folder.Dispose();
    }

    [Test]
    public async Task The_printed_address_gives_the_page_and_its_answers()
    {
        using var page = await client.GetAsync(served.Address);
        Assert.That((string)PageContent.Of(await page.Content.ReadAsStringAsync())["name"], Is.EqualTo("model"));
        Assert.That(page.Headers.GetValues("X-Frame-Options"), Is.EqualTo(new[] { "DENY" }));
        var (status, answer) = await Send(HttpMethod.Post, ("Origin", $"http://{served.Address.Authority}"));
        Assert.That(status, Is.EqualTo(HttpStatusCode.OK));
        Assert.That(answer, Does.Contain("1.570796327"), "the Hopf point, at π/2");
    }

    [Test]
    public void It_listens_on_the_loopback_address_alone() => Assert.That(
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(end => end.Port == served.Address.Port),
        Is.EqualTo(new[] { new IPEndPoint(IPAddress.Loopback, served.Address.Port) }));

    [Test]
    public async Task A_foreign_header_is_refused_even_with_the_token(
        [Values("Host=rebound.invalid:PORT", "Host=127.0.0.1.invalid:PORT", "Host=127.0.0.1", "Origin=http://site.invalid",
            "Origin=null", "Origin=http://127.0.0.1", "Origin=https://127.0.0.1:PORT")] string header,
        [Values("GET", "POST")] string method)
    {
        string[] parts = header.Replace("PORT", $"{served.Address.Port}").Split('=');
        var (status, answer) = await Send(new(method), (parts[0], parts[1]));
        Assert.That(status, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That(answer, Does.Contain(parts[0]));
    }

    [TestCase("/", HttpStatusCode.Forbidden)]
    [TestCase("/?token=", HttpStatusCode.Forbidden)]
    [TestCase("/?token=00000000000000000000000000000000", HttpStatusCode.Forbidden)]
    [TestCase("/QUERY0", HttpStatusCode.Forbidden)]
    [TestCase("/model.ode", HttpStatusCode.Forbidden)]
    [TestCase("/model.odeQUERY", HttpStatusCode.NotFound)]
    public async Task Without_the_token_or_on_another_path_nothing_is_served(string target, HttpStatusCode expected)
    {
        var address = new Uri(served.Address, target.Replace("QUERY", served.Address.Query));
        using var got = await client.GetAsync(address);
        using var posted = await client.PostAsync(address, new StringContent(Study));
        Assert.That(new[] { got.StatusCode, posted.StatusCode }, Is.All.EqualTo(expected));
    }

    [Test]
    public async Task A_request_past_the_cap_is_refused_and_the_server_goes_on([Values] bool isChunked)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, served.Address)
        {
            Content = new StringContent(Study.PadRight(2_000_001)),
            Headers = { TransferEncodingChunked = isChunked, ExpectContinue = true },
        };
        using var response = await client.SendAsync(request);
        Assert.That(response.StatusCode, Is.EqualTo(HttpStatusCode.RequestEntityTooLarge));
        Assert.That((await Send(HttpMethod.Post)).Status, Is.EqualTo(HttpStatusCode.OK));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void Another_exploration_has_another_token_and_a_signal_ends_it_well()
    {
        using var other = new Served(Program, folder.Root, "hutchinson", "--vary", "r=1:2");
        Assert.That(other.Address.Query, Has.Length.EqualTo("?token=".Length + 32).And.Not.EqualTo(served.Address.Query));
        CkitProcess.Run(new ProcessStartInfo("bash", ["-c", $"kill -TERM {other.Process.Id}"]));
        Assert.That(other.Process.WaitForExit(30_000) ? other.Process.ExitCode : -1, Is.Zero);
    }

    [TestCase("hutchinson --vary r=1:2 --port PORT", "in use")]
    [TestCase("hutchinson --vary r=1:2 --port 65536", "at most 65535")]
    [TestCase("hutchinson --vary q=1:2", "'q'")]
    [TestCase("hutchinson", "is missing")]
    [TestCase("run.json --vary r=1:2", "not a saved run")]
    public void Bad_input_is_refused_before_anything_is_served(string line, string message)
    {
        var ckit = Ckit.Run("explore " + line.Replace("PORT", $"{served.Address.Port}"));
        Assert.That((ckit.Status, ckit.Output), Is.EqualTo((2, "")));
        Assert.That(ckit.Errors, Does.Contain(message));
    }

    private async Task<(HttpStatusCode Status, string Answer)> Send(HttpMethod method, params (string, string)[] headers)
    {
        using var request = new HttpRequestMessage(method, served.Address) { Content = new StringContent(Study) };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using var response = await client.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
