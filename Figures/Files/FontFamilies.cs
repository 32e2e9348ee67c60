namespace ContinuationKit;

/// <summary>The fonts that journals ask for and their look-alikes, all with Greek.</summary>
internal static class FontFamilies
{
    private static readonly string[] Usual = ["Arial", "Helvetica", "Liberation Sans", "Nimbus Sans", "DejaVu Sans", "Noto Sans"];

    /// <summary>Those that have the whole calligraphic alphabet.</summary>
    public static IEnumerable<string> Mathematical =>
        ["Latin Modern Math", "STIX Two Math", "Cambria Math", "Noto Sans Math", "DejaVu Math TeX Gyre"];

    /// <summary>The families to try, the user's first.</summary>
    public static IEnumerable<string> Preferred(string? font) => font is null ? Usual : Usual.Prepend(font);
}
