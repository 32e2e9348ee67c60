using System.Text;

namespace ContinuationKit;

/// <summary>The words that stand for the members of enumerations in summaries, tables and saved runs.</summary>
internal static class Words
{
    /// <summary>PeriodDoubling is "period-doubling".</summary>
    public static string Word(this Enum member)
    {
        var word = new StringBuilder();
        foreach (char c in member.ToString())
        {
            if (char.IsAsciiLetterUpper(c) && word.Length > 0)
                word.Append('-');
            word.Append(char.ToLowerInvariant(c));
        }
        return word.ToString();
    }
}
