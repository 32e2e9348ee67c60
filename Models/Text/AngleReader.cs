namespace ContinuationKit;

/// <summary>The declarations of angles: 'angle x, y', 'angle x mod 360', and XPPAUT's options 'fold' and 'tor_per'.</summary>
internal sealed class AngleReader(List<Statement> statements, Ambiguities ambiguities)
{
    // A number between these is 2π, cut or rounded.
    private const double BelowTau = 6.28, AboveTau = 6.284;

    /// <summary>The turn of an angle that names none, as a formula. Null for 2π.</summary>
    public Statement? UsualTurn { get; private set; }

    public void Line(Token[] line)
    {
        int mod = Enumerable.Range(0, line.Length).FirstOrDefault(
            at => at > 1 && line[at].IsWord("mod") && line[at - 1].IsName, line.Length - 1);
        if (mod == line.Length - 2)
            throw line[^1].Error("expected the length of a turn after 'mod', as in 'angle x mod 360'.");
        if (line.Length == 2)
            throw line[1].Error($"expected a name after {line[0]}.");
        foreach (var name in line[1..mod])
            if (!name.Is(","))
                statements.Add(name.IsName
                    ? new(StatementKind.Angle, name, line[(mod + 1)..])
                    : throw name.Error($"expected a name, not {name}. Write 'angle x, y', or 'angle x mod 360'."));
    }

    /// <summary>Reads the option at this place of a line, if it is one of the two.</summary>
    public void Option(Token[] line, int at)
    {
        var (option, value) = (line[at], line[at + 2]);
        if (option.IsWord("fold"))
            statements.Add(value.IsName
                ? new(StatementKind.Angle, value, []) { IsOption = true }
                : throw value.Error($"expected the name of a state after 'fold=', not {value}."));
        if (!option.IsWord("tor_per"))
            return;
        int end = at + 3;
        while (end < line.Length - 1 && !line[end].Is(",") && !(line[end].FollowsBlank && line[end + 1].Is("=")))
            end++;
        end = Math.Min(end, line.Length - 1);
        if (end == at + 3 && IsRoundedTau(value))
        {
            ambiguities.Note(value.Place, $"the turn {value.Text} is read as 2π. XPPAUT takes the number as it stands.");
            UsualTurn = null;
        }
        else
            UsualTurn = new(StatementKind.Angle, option, [.. line[(at + 2)..end], line[^1]]);
    }

    private static bool IsRoundedTau(Token value) =>
        value.Kind == TokenKind.Number && FormulaReader.Number(value) is >= BelowTau and < AboveTau and not Math.Tau;
}
