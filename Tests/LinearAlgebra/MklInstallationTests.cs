namespace ContinuationKit.Tests;

/// <summary>On folders of files that have only an ELF header. The stage .ci/broken-mkl damages a real installation.</summary>
public class MklInstallationTests
{
    // A version that no installation on the loader's path has.
    private const string Ending = ".so.99";

    private static readonly string[] Needed = ["core", "sequential", "intel_lp64", "def", "vml_def"];

    [Test]
    public void The_runtime_needs_only_five_more_files([Values(Ending, ".so")] string endingOfRuntime)
    {
        using var folder = Installed();
        string runtime = Write(folder, $"libmkl_rt{endingOfRuntime}");
        Assert.That(() => MklInstallation.Check(runtime, null), Throws.Nothing);
    }

    [Test]
    public void A_file_of_another_version_does_not_replace_a_missing_one([ValueSource(nameof(Needed))] string part)
    {
        using var folder = Installed();
        File.Move(folder[$"libmkl_{part}{Ending}"], folder[$"libmkl_{part}.so.98"]);
        AssertBroken(folder, null, $"libmkl_{part}{Ending} is missing");
    }

    [Test]
    public void A_damaged_file_is_named_even_if_only_some_processors_load_it(
        [Values("core", "avx512", "vml_avx2")] string part, [Values(0, 70, 125, 199)] int length)
    {
        using var folder = Installed();
        Write(folder, $"libmkl_{part}{Ending}", length);
        AssertBroken(folder, null, $"libmkl_{part}{Ending} is cut short");
    }

    [TestCase("LP64,GNU", "gf_lp64")]
    [TestCase("ilp64", "intel_ilp64")]
    public void The_interface_that_the_environment_asks_for_is_needed(string layer, string part)
    {
        using var folder = Installed();
        AssertBroken(folder, layer, $"libmkl_{part}{Ending} is missing");
    }

    [Test]
    public void A_library_with_MKL_linked_into_it_needs_no_other_file()
    {
        using var folder = new ScratchFolder();
        Assert.That(() => MklInstallation.Check(Write(folder, "libother.so"), null), Throws.Nothing);
    }

    private static void AssertBroken(ScratchFolder folder, string layer, string cause) => Assert.That(
        () => MklInstallation.Check(folder[$"libmkl_rt{Ending}"], layer),
        Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains("Install MKL again"));

    private static ScratchFolder Installed()
    {
        var folder = new ScratchFolder();
        foreach (string part in Needed.Append("rt")) Write(folder, $"libmkl_{part}{Ending}");
        return folder;
    }

    // The one segment is described at byte 64. It has the bytes 150 to 199, after the table of sections at byte 130.
    private static string Write(ScratchFolder folder, string name, int length = 200)
    {
        byte[] bytes = [.. "\u007fELF\u0002\u0001"u8, .. new byte[194]];
        (bytes[32], bytes[40], bytes[56], bytes[64 + 8], bytes[64 + 32]) = (64, 130, 1, 150, 50);
        File.WriteAllBytes(folder[name], bytes[..length]);
        return folder[name];
    }
}
