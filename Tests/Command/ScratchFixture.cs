namespace ContinuationKit.Tests;

/// <summary>Gives each test an empty folder of its own.</summary>
public abstract class ScratchFixture
{
    private protected ScratchFolder folder;

    [SetUp]
    public void MakeFolder() => folder = new();

    [TearDown]
    public void DeleteFolder() => folder.Dispose();
}
