namespace ContinuationKit.Tests;

/// <summary>The hand-over itself replaces the process, so the stage .ci/native tests it.</summary>
public class OrdinaryBuildTests
{
    private static readonly string Program = OperatingSystem.IsWindows() ? "ordinary/ckit.exe" : "ordinary/ckit";

    [Test]
    public void Without_an_ordinary_build_the_error_gives_the_command_that_makes_one([Values] bool holdsNativeBuild)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["ordinary"]);
        if (holdsNativeBuild)
            folder.Write(Program, "");
        Assert.That(() => OrdinaryBuild.Beside(folder.Root), Throws.TypeOf<InputException>()
            .With.Message.EndsWith($"dotnet publish Cli -c Release --use-current-runtime -o \"{folder["ordinary"]}\""));
    }

    [Test]
    public void An_ordinary_build_that_cannot_start_is_named()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["ordinary"]);
        folder.Write(Program, "");
        folder.Write("ordinary/ckit.dll", "");
        var build = OrdinaryBuild.Beside(folder.Root);
        Assert.That(
            () => build.HandOver(["models"]),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"{build.Program}: the ordinary build cannot start"));
    }
}
