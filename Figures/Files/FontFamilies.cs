namespace ContinuationKit;

/// <summary>The fonts that journals ask for and their look-alikes, all with Greek.</summary>
internal static class FontFamilies
{
    private static readonly string[] Usual = ["Arial", "Helvetica", "Liberation Sans", "Nimbus Sans", "DejaVu Sans", "Noto Sans"];

    /// <summary>The families to try, the user's first.</summary>
    public static IEnumerable<string> Preferred(string? font) => font is null ? Usual : Usual.Prepend(font);
}
