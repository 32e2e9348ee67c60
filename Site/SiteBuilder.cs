using System.Diagnostics;

namespace ContinuationKit;

/// <summary>
/// Builds the manual as a site in artifacts/site, with docfx. A broken link or comment fails the build. With --serve, the site is
/// then served on this machine.
/// </summary>
internal static class SiteBuilder
{
    private static int Main(string[] args)
    {
        if (args is not ([] or ["--serve"]))
        {
            Console.Error.WriteLine("usage: dotnet run --project Site [-- --serve]");
            return 2;
        }

        string draft = Repository.PathOf("artifacts/site-draft"), site = Repository.PathOf("artifacts/site");
        foreach (string old in new[] { draft, site }.Where(Directory.Exists))
            Directory.Delete(old, recursive: true);

        File.WriteAllText(Repository.PathOf(CommandPage.Name), CommandPage.Text());
        new SiteDraft(draft).Write();

        if (!Dotnet("tool", "restore") || !Dotnet("docfx", Path.Combine("Site", "docfx.json"), "--warningsAsErrors"))
            return 1;
        Console.WriteLine($"The site is in {site}.");
        return args is [] || Dotnet("docfx", "serve", site, "--hostname", "127.0.0.1") ? 0 : 1;
    }

    private static bool Dotnet(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = Repository.Root })!;
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
