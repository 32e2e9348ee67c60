namespace ContinuationKit;

/// <summary>What a legend calls runs, kernels and tables.</summary>
internal static class LegendNames
{
    /// <summary>The names of --name; else the short ones, if they differ; else the full ones.</summary>
    public static string[] Of(Arguments arguments, string[] brief, IReadOnlyList<string> full) =>
        arguments.All(Flag.RunName) switch
        {
            [] => brief.Distinct().Count() == brief.Length ? brief : [.. full],
            var given when given.Count == brief.Length => [.. given.Select(value => value.Text)],
            var given => throw new InputException($"{Flag.RunName.Name} is given {given.Count} time(s), for {brief.Length}: "
                + $"{string.Join(", ", full)}. Give one for each, in that order."),
        };

    /// <summary>What the legend calls the contents of a file, unless it is given a name.</summary>
    public static string OfFile(string path) => Verbatim(Path.GetFileNameWithoutExtension(path));

    /// <summary>A name that was not written as a label, so that no part of it is taken for a formula.</summary>
    public static string Verbatim(string name) => name.Replace("$", "\\$");
}
