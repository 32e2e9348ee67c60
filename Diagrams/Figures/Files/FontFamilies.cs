namespace ContinuationKit;

/// <summary>The fonts that journals ask for and their look-alikes, all with Greek.</summary>
internal static class FontFamilies
{
    /// <summary>The families to try, the user's first.</summary>
    public static string[] Preferred(string? font) =>
        [.. font is null ? [] : new[] { font }, "Arial", "Helvetica", "Liberation Sans", "Nimbus Sans", "DejaVu Sans", "Noto Sans"];
}
