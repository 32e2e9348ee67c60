namespace ContinuationKit;

/// <summary>What a part of a formula is to its neighbours, which sets the space between them.</summary>
internal enum MathRole
{
    Ordinary,
    Word,
    Operator,
    Binary,
    Relation,
    Opening,
    Closing,
    Punctuation,
}

/// <summary>The signs and letters that a formula may hold, with their names in TeX.</summary>
internal static class MathSigns
{
    // Each is a sign and its command. The first command of a sign is the one that is written.
    private const string Letters = " αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa "
        + "λlambda μmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma "
        + "ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ıimath ";

    private const string Ordinaries = " ℓell ħhbar ℜRe ℑIm ℵaleph ∞infty ∂partial ∇nabla ∅emptyset ∅varnothing ∀forall ∃exists "
        + "¬neg ∠angle ⊤top ′prime …ldots …dots ⋯cdots ‖| ‖Vert |vert △triangle □square ◊lozenge \\backslash %% ## && "
        + "$$ __ °degree ";

    private const string Operators = " ∑sum ∏prod ∫int ∮oint ";

    private const string Binaries = " ±pm ∓mp ×times ÷div ·cdot ∗ast ⋆star ∘circ •bullet ∩cap ∪cup ∧wedge ∧land ∨vee ∨lor "
        + "⊕oplus ⊗otimes ⊙odot ∖setminus †dagger ‡ddagger ⋄diamond ";

    private const string Relations = " ≤leq ≤le ≥geq ≥ge ⩽leqslant ⩾geqslant ≠neq ≠ne ≈approx ∼sim ≃simeq ≅cong ≡equiv ∝propto "
        + "≪ll ≫gg ≲lesssim ≳gtrsim ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊥perp ∥parallel ∣mid →to →rightarrow "
        + "←leftarrow ←gets ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⟶longrightarrow ↦mapsto ↑uparrow "
        + "↓downarrow ↗nearrow ↘searrow ⇌rightleftharpoons ⟹Longrightarrow ⟹implies ⟺Longleftrightarrow ⟺iff ≺prec ≻succ "
        + "<lt >gt :colon ";

    private const string Openings = " {{ {lbrace ⟨langle ⌊lfloor ⌈lceil |lvert ‖lVert [lbrack ";

    private const string Closings = " }} }rbrace ⟩rangle ⌋rfloor ⌉rceil |rvert ‖rVert ]rbrack ";

    private const string Functions = " arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd inf ker lg lim liminf "
        + "limsup ln log max min Pr sec sin sinh sup tan tanh ";

    // Unicode has these alphabets from a first code on, but for the letters that it had before.
    private static readonly (string Command, int First, string Earlier)[] Alphabets =
    [
        ("mathcal", 0x1D49C, "BℬEℰFℱHℋIℐLℒMℳRℛ"), ("mathbb", 0x1D538, "CℂHℍNℕPℙQℚRℝZℤ"), ("mathfrak", 0x1D504, "CℭHℌIℑRℜZℨ"),
    ];

    private static readonly (string Table, MathRole Role)[] Tables =
    [
        (Letters, MathRole.Ordinary), (Ordinaries, MathRole.Ordinary), (Operators, MathRole.Operator),
        (Binaries, MathRole.Binary), (Relations, MathRole.Relation), (Openings, MathRole.Opening), (Closings, MathRole.Closing),
    ];

    /// <summary>The commands of all signs and functions.</summary>
    public static IEnumerable<string> Commands =>
        Tables.SelectMany(table => Words(table.Table)).Select(entry => entry[1..]).Concat(Words(Functions));

    /// <summary>Whether TeX has a command for a function of this name.</summary>
    public static bool IsFunction(string name) => Functions.Contains($" {name} ", StringComparison.Ordinal);

    /// <summary>The sign of a command, or null if it names none.</summary>
    public static (char Sign, MathRole Role)? Of(string command)
    {
        foreach (var (table, role) in Tables)
            if (Array.Find(Words(table), entry => entry.AsSpan(1).SequenceEqual(command)) is { } found)
                return (found[0], role);
        return null;
    }

    /// <summary>The role of a sign that is typed as itself.</summary>
    public static MathRole RoleOf(char sign) => sign switch
    {
        '+' or '−' => MathRole.Binary,
        '=' or ':' => MathRole.Relation,
        '(' or '[' => MathRole.Opening,
        ')' or ']' => MathRole.Closing,
        ',' or ';' => MathRole.Punctuation,
        _ => Array.Find(Tables, table => table.Table.Contains($" {sign}", StringComparison.Ordinal)).Role,
    };

    /// <summary>The command of a sign, with its backslash, or null if it has none.</summary>
    public static string? CommandOf(string sign)
    {
        foreach (var (table, _) in Tables)
            if (table.IndexOf(" " + sign, StringComparison.Ordinal) is >= 0 and int at)
                return "\\" + table[(at + 2)..table.IndexOf(' ', at + 2)];
        foreach (var (command, _, _) in Alphabets)
            for (char capital = 'A'; capital <= 'Z'; capital++)
                if (Capital(command, capital) == sign)
                    return $"\\{command}{{{capital}}}";
        return null;
    }

    /// <summary>A capital in the alphabet of mathcal, mathbb or mathfrak.</summary>
    public static string Capital(string alphabet, char capital)
    {
        var (_, first, earlier) = Array.Find(Alphabets, each => each.Command == alphabet);
        return earlier.IndexOf(capital) is >= 0 and int at
            ? earlier.Substring(at + 1, 1)
            : char.ConvertFromUtf32(first + capital - 'A');
    }

    /// <summary>Whether a character is a capital of one of those alphabets.</summary>
    public static bool IsOrnate(int character) => character > 0x2100 && Array.Exists(Alphabets, alphabet =>
        character - alphabet.First is >= 0 and < 26 || character <= char.MaxValue && alphabet.Earlier.Contains((char)character));

    private static string[] Words(string table) => table.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
