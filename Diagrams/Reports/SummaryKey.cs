using System.Text;

namespace ContinuationKit;

/// <summary>Explains the marks that the tables of a summary have used, and names the variables that they have left out.</summary>
internal sealed class SummaryKey
{
    // More names than this would not fit on a line.
    private const int MostNames = 8;

    private readonly List<string> marks = [];
    private IReadOnlyList<string> hidden = [];

    /// <summary>Notes a mark, and gives it back.</summary>
    public string Use(string mark)
    {
        if (!marks.Contains(mark))
            marks.Add(mark);
        return mark;
    }

    /// <summary>How many variables to show where so many fit. To say that one is left out is no shorter than that one.</summary>
    public int Shown(IReadOnlyList<string> variables, int most)
    {
        int shown = variables.Count <= most + 1 ? variables.Count : most;
        if (variables.Count - shown > hidden.Count)
            hidden = [.. variables.Skip(shown)];
        return shown;
    }

    public void AppendTo(StringBuilder text)
    {
        var table = new TextTable("key", "");
        foreach (string mark in marks)
            if (Meaning(mark) is { } meaning)
                table.Add(mark, meaning);
        if (hidden.Count > 0)
            table.Add("more", string.Join(", ", hidden.Take(MostNames))
                + (hidden.Count > MostNames ? $" and {hidden.Count - MostNames} others" : "")
                + ". The JSON summary and the CSV table have every variable");
        table.AppendTo(text);
    }

    private static string? Meaning(string mark) => mark switch
    {
        "both" => "stable in parts",
        "unstable" => "the number of unstable roots or multipliers",
        "unknown" => "they could not be counted",
        "ω" => "the angular frequency of the critical roots",
        "omega2" => "the angular frequency of the second pair",
        "l1" => "the first Lyapunov coefficient, negative if supercritical",
        "l2" => "the second Lyapunov coefficient",
        "a" => "the coefficient of v² in the normal form",
        "b" => "the coefficient of vv′ in the normal form",
        "c" or "cubic" => "the coefficient of v³ in the normal form",
        "s" => "the sign of |w|² in the zero-Hopf normal form",
        "theta" or "delta" => "a coupling in the normal form",
        "simple" => "1 if the two modes have the same criticality",
        "angle" => "the angle of the critical multipliers, in radians",
        "order" => "q, the periods after which a locked orbit closes",
        "turns" => "p, of the resonance p:q",
        "n" => "the index of the function S_n that vanishes",
        "direction" => "1 if the pair moves right as the delay grows",
        _ => null,
    };
}
