using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ContinuationKit.Tests;

[NonParallelizable]
public class SamplePluginTests
{
    // At x = 1 the sample's characteristic equation is λ + r K̂(λ)/(2 ln 2) = 0, with K̂(iω) = e^(−iω) sinc²(ω/4). So ω = π/2.
    private static readonly double HopfPoint = Math.PI * Math.Log(2) / Math.Pow(Math.Sin(Math.PI / 8) / (Math.PI / 8), 2);

    private string scriptOutput;

    private static string Plugin => Path.Combine(Samples(), "Plugin", "bin", "Debug", "net10.0", "SamplePlugin.dll");

    private static string Samples([CallerFilePath] string file = "") =>
        Path.Combine(Path.GetDirectoryName(file), "..", "..", "Samples");

    private static (int Status, string Output) Dotnet(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A build server would outlive the test, and hold its pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output + errors.Result);
    }

    private static (int Status, string Output) Ckit(params string[] arguments) =>
        Dotnet([Path.Combine(AppContext.BaseDirectory, "ckit.dll"), .. arguments]);

    [OneTimeSetUp]
    public void Run_the_script_which_builds_the_plugin()
    {
        (int status, scriptOutput) = Dotnet("run", "--file", Path.Combine(Samples(), "use-plugin.cs"));
        Assert.That(status, Is.Zero, scriptOutput);
    }

    [Test]
    public void A_script_uses_the_plugin_by_reference_as_a_class_and_from_text()
    {
        var found = Regex.Matches(scriptOutput, @"Hopf.*?r = ([\d.]+)")
            .Select(m => double.Parse(m.Groups[1].Value, CultureInfo.InvariantCulture));
        Assert.That(found.ToArray(), Is.EqualTo(new[] { HopfPoint, HopfPoint }).Within(1e-7), scriptOutput);
    }

    [Test]
    public void The_command_loads_the_plugin_from_its_file()
    {
        var (status, output) = Ckit("diagram", "crowded-growth", "--vary", "r=1:2.4", "--no-orbits", "--json", "--plugin",
            Plugin);
        Assert.That(status, Is.Zero, output);
        using var summary = JsonDocument.Parse(output);
        var hopf = summary.RootElement.GetProperty("points").EnumerateArray()
            .Single(point => point.GetProperty("type").GetString() == "hopf");
        Assert.That(hopf.GetProperty("parameters").GetProperty("r").GetDouble(), Is.EqualTo(HopfPoint).Within(1e-7));
    }

    [Test]
    public void A_plugin_that_is_loaded_twice_clashes_with_itself() =>
        Assert.That(() => Catalog.BuiltIn.WithPlugin(Plugin).WithPlugin(Plugin),
            Throws.TypeOf<InputException>().With.Message.StartsWith(Plugin).And.Message.Contains("'crowded-growth' clashes"));
}
