namespace ContinuationKit;

/// <summary>Writes words so that a POSIX shell reads none of them as code.</summary>
internal static class Shell
{
    public static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>In quotes only if it needs them.</summary>
    public static string Word(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_=:,./+".Contains(c)) ? word : Quoted(word);
}
