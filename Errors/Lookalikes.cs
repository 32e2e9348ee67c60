namespace ContinuationKit;

/// <summary>Letters that a reader cannot tell apart, and that a program does: a Latin A, a Greek Α and a Cyrillic А.</summary>
internal static class Lookalikes
{
    // Pairs of a letter and the one that it looks like. A paper does tell ν from v, and ρ from p.
    private const string Greek = "ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXοoϰκϖπϐβϲcϳj";
    private const string Cyrillic = "АAВBЕEКKМMНHОOРPСCТTУYХXІIЈJЅSаaеeоoрpсcуyхxіiјjѕsһhԁdкκГΓПΠФΦфφ";
    private const string Others = "\u212AK\u212BÅℯeⅇeⅆdⅈiℓlɑαɛεɣγɸφɡgßβƟΘ";

    // Pairs of a letter with an accent and its base, for each combining accent.
    private static readonly (char Accent, string Pairs)[] Accented =
    [
        ('\u0300', "àaèeìiòoùuÀAÈE"), ('\u0301', "áaéeíióoúuýyÁAÉE"), ('\u0302', "âaêeîiôoûuŷyẑzĉcŝsŵwÂAÊE"),
        ('\u0303', "ãañnõoũuṽvỹyÑN"), ('\u0304', "āaēeīiōoūuȳy"), ('\u0308', "äaëeïiöoüuÄAÖOÜU"), ('\u030A', "åaÅA"),
        ('\u0327', "çcÇC"), (Dot, Dotted),
    ];

    private const char Dot = '\u0307';
    private const string Dotted = "ȧaḃbċcḋdėeḟfġgḣhṁmṅnȯoṗpṙrṡsṫtẇwẋxẏyżzȦAḂBĊCḊDĖEḞFĠGḢHİIṀMṄNȮOṖPṘRṠSṪTẆWẊXẎYŻZ";

    /// <summary>The same for all names that look the same.</summary>
    public static string Look(string name) => string.Concat(name.Select(Look));

    /// <summary>A sentence on the first character in which two names that look the same differ.</summary>
    public static string Difference(string name, string other)
    {
        int at = Math.Min(name.AsSpan().CommonPrefixLength(other), Math.Min(name.Length, other.Length) - 1);
        return $"it has {Describe(name[at])} for {Describe(other[at])}.";
    }

    /// <summary>The x of ẋ, or null if the name has no dot above it.</summary>
    public static string? WithoutDot(string name) =>
        Look(name) is [var letter, Dot, .. var rest] ? letter + rest : null;

    private static string Look(char letter)
    {
        if (char.IsAscii(letter))
            return letter.ToString();
        char plain = Second(Greek, letter) ?? Second(Cyrillic, letter) ?? Second(Others, letter) ?? letter;
        foreach (var (accent, pairs) in Accented)
            if (Second(pairs, plain) is { } bare)
                return $"{bare}{accent}";
        return plain.ToString();
    }

    private static char? Second(string pairs, char first) =>
        pairs.IndexOf(first) is >= 0 and var i && i % 2 == 0 ? pairs[i + 1] : null;

    private static string Describe(char c) => c switch
    {
        < '\u0250' => "the Latin ",
        >= '\u0370' and < '\u0400' => "the Greek ",
        >= '\u0400' and < '\u0530' => "the Cyrillic ",
        _ => "",
    } + $"'{c}' ({Characters.CodePoint(c)})";
}
