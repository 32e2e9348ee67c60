namespace ContinuationKit.Tests;

/// <summary>
/// Runs of each kind, saved in version 1 of the format. Users have such files, so these are never written again:
/// a later version of the program must open them as they are.
/// </summary>
internal static class Fixture
{
    public static string[] Names =>
        [.. Directory.GetFiles(Folder).Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal)];

    private static string Folder => Path.Combine(AppContext.BaseDirectory, "Saving", "Fixtures", "1");

    public static string PathOf(string name) => Path.Combine(Folder, name + ".json");

    public static T Load<T>(string name) where T : class => SavedRun.Load<T>(PathOf(name));
}
