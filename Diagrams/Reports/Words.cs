using System.Text;

namespace ContinuationKit;

/// <summary>The words that stand for the members of enumerations in summaries, tables and saved runs.</summary>
internal static class Words
{
    /// <summary>What a sentence calls a special point.</summary>
    public static string Noun(this SpecialPoint point) => point.Type switch
    {
        PointType.Fold or PointType.Cusp or PointType.Resonance or PointType.Turn => point.Type.Word(),
        PointType.PeriodDoubling or PointType.DegenerateDoubling or PointType.NeutralSaddle =>
            point.Type.Word().Replace('-', ' '),
        PointType.At => "point",
        PointType.SaddleNodeLoop => "saddle-node loop",
        PointType.Hopf or PointType.Bautin or PointType.Belyakov => $"{point.Type} point",
        PointType.BogdanovTakens => "Bogdanov-Takens point",
        PointType.ZeroHopf => "zero-Hopf point",
        PointType.DoubleHopf => "double Hopf point",
        _ => $"{point.Type.Word()} point",
    };

    /// <summary>The kind of branch as reports name it: the fixed points of a map count as equilibria.</summary>
    public static BranchKind AsReported(this BranchKind kind, Solution solution) => !solution.IsSteady ? kind : kind switch
    {
        BranchKind.Orbit => BranchKind.Equilibrium,
        BranchKind.OrbitFoldCurve => BranchKind.FoldCurve,
        BranchKind.OrbitBranchCurve => BranchKind.BranchCurve,
        _ => kind,
    };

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
