namespace ContinuationKit;

/// <summary>
/// Reads a formula as TeX would, and also as a model is written: tau needs no backslash, b1 has a subscript, and a word stays
/// upright. What it does not know is an error, so nothing but its own parts ever reaches a file.
/// </summary>
internal sealed class MathReader
{
    private const int MostCharacters = 1000, MostLevels = 20;

    private const string Structures = "frac tfrac dfrac sqrt left right mathrm mathit mathbf mathsf boldsymbol bm mathcal "
        + "mathscr mathbb mathfrak text textrm textit textbf mbox operatorname quad qquad";

    private readonly string text;
    private int at, depth;

    private MathReader(string text) => this.text = text;

    private enum End { OfText, Brace, Bracket, Right }

    private char Next => at < text.Length ? text[at] : '\0';

    /// <exception cref="InputException">It cannot be set.</exception>
    public static Lettering Read(string formula)
    {
        var reader = new MathReader(formula);
        return formula.Length <= MostCharacters
            ? reader.Sequence(new(), End.OfText)
            : throw reader.Fault($"it has {formula.Length} characters, and the limit is {MostCharacters}.");
    }

    // Where TeX puts a space (Knuth 1984, chapter 18). Scripts keep only those beside the name of a function.
    private static bool AreApart(MathRole left, MathRole right, bool isScript) => (left, right) switch
    {
        (MathRole.Operator, MathRole.Ordinary or MathRole.Word or MathRole.Operator) => true,
        (MathRole.Ordinary or MathRole.Word or MathRole.Closing, MathRole.Operator) => true,
        (MathRole.Opening, _) or (_, MathRole.Closing or MathRole.Punctuation) or (MathRole.Relation, MathRole.Relation) => false,
        (MathRole.Binary or MathRole.Relation or MathRole.Punctuation, _) => !isScript,
        (_, MathRole.Binary or MathRole.Relation) => !isScript,
        _ => false,
    };

    private static bool IsWord(string letters) => letters.Length > 2 && letters.Skip(1).All(char.IsLower);

    private static bool IsFunction(string letters) => MathSigns.IsFunction(letters) || letters is "Re" or "Im";

    private Lettering Sequence(Manner manner, End end)
    {
        var (parts, before) = (new List<TextPart>(), MathRole.Opening);
        while (true)
        {
            bool isParted = SkipBlanks();
            if (Ends(end))
                return new(parts);
            if (Switched(manner) is { } switched)
            {
                manner = switched;
                continue;
            }
            var (atom, role) = Next is '_' or '^' ? ("", MathRole.Ordinary) : Atom(manner, isAlone: false);
            if (role == MathRole.Binary && before is not (MathRole.Ordinary or MathRole.Word or MathRole.Closing))
                role = MathRole.Ordinary;
            if (atom.Parts is not [TextGap])
            {
                if (AreApart(before, role, manner.IsScript))
                    parts.Add(Notation.Signs(" "));
                else if (isParted && parts.Count > 0 && (before == MathRole.Word || role == MathRole.Word))
                    parts.Add(new TextGap(6));
                before = role;
            }
            parts.AddRange([.. atom.Parts, .. Scripts(manner)]);
        }
    }

    private bool Ends(End end)
    {
        if (at == text.Length)
            return end switch
            {
                End.OfText => true,
                End.Right => throw Fault(@"a \left has no \right."),
                _ => throw Fault($"a '{(end == End.Brace ? '{' : '[')}' is never closed."),
            };
        if (Next == '}' && end != End.Brace)
            throw Fault(end == End.Right ? @"a \left has no \right." : @"a '}' closes nothing. For the sign itself, write \}.");
        return end switch { End.Brace => Takes('}'), End.Bracket => Takes(']'), End.Right => Takes("right"), _ => false };
    }

    // The commands that hold to the end of their group. Those that only choose a size are passed over.
    private Manner? Switched(Manner manner)
    {
        int start = at;
        Manner? switched = (Next == '\\' ? Command() : "") switch
        {
            "rm" => manner.In("mathrm"),
            "it" => manner.In("mathit"),
            "bf" => manner.In("mathbf"),
            "cal" => manner.In("mathcal"),
            "displaystyle" => manner with { IsLarge = true },
            "textstyle" => manner with { IsLarge = false },
            "big" or "bigl" or "bigr" or "Big" or "Bigl" or "Bigr" or "bigg" or "Bigg" => manner,
            _ => null,
        };
        at = switched is null ? start : at;
        return switched;
    }

    // A prime stands high in its font already, so it is no superscript here.
    private List<TextPart> Scripts(Manner manner)
    {
        var (below, above, primes) = ((Lettering?)null, (Lettering?)null, "");
        for (int end = at; ; end = at)
        {
            SkipBlanks();
            if (Takes("limits") || Takes("nolimits"))
                continue;
            if (Takes('\''))
                primes += "′";
            else if (Takes('_'))
                below = below is null ? Script("_", manner) : throw Fault("two subscripts meet. Group them with braces.");
            else if (Takes('^'))
                above = above is null ? Script("^", manner) : throw Fault("two superscripts meet. Group them with braces.");
            else
            {
                at = end;
                if (above?.Parts is [TextRun run] && run.Text.All(sign => sign == '′'))
                    (primes, above) = (primes + run.Text, null);
                return [Notation.Signs(primes), new TextScripts(below ?? "", above ?? "")];
            }
        }
    }

    // Without braces a script takes a whole number, with its sign if it is an exponent.
    private Lettering Script(string mark, Manner manner)
    {
        manner = manner with { IsScript = true, IsLarge = false };
        SkipBlanks();
        bool isSigned = mark == "^" && Next == '-' && at + 1 < text.Length && char.IsAsciiDigit(text[at + 1]) && Takes('-');
        return char.IsAsciiDigit(Next)
            ? new([manner.Run((isSigned ? "−" : "") + While(char.IsAsciiDigit))])
            : Argument(mark, manner);
    }

    private Lettering Argument(string owner, Manner manner)
    {
        SkipBlanks();
        return at == text.Length || Next is '}' or '_' or '^'
            ? throw Fault($"{owner} lacks its argument.")
            : Atom(manner, isAlone: true).Atom;
    }

    private (Lettering Atom, MathRole Role) Atom(Manner manner, bool isAlone)
    {
        if (++depth > MostLevels)
            throw Fault($"it is nested more than {MostLevels} deep.");
        var atom = Takes('{') ? (Sequence(manner, End.Brace), MathRole.Ordinary)
            : Takes('~') ? (new TextGap(6), MathRole.Ordinary)
            : Next == '\\' ? Called(Command(), manner)
            : char.IsLetter(Next) ? Letters(manner, isAlone)
            : Sign(manner);
        depth--;
        return atom;
    }

    private (Lettering, MathRole) Sign(Manner manner)
    {
        string sign = text.Substring(at, char.IsSurrogatePair(text, at) ? 2 : 1);
        at += sign.Length;
        sign = sign switch { "-" => "−", "*" => "∗", "'" => "′", _ => sign };
        return (Set(sign, manner), MathSigns.RoleOf(sign[0]));
    }

    private (Lettering, MathRole) Letters(Manner manner, bool isAlone)
    {
        int start = at;
        string letters = While(char.IsLetter);
        if (manner.Alphabet is null)
        {
            if (IsFunction(letters))
                return (manner.Run(letters) with { Mode = TextMode.Operator }, MathRole.Operator);
            bool isGreek = Notation.Greek(Notation.Stem(letters)) is not null;
            if (isGreek || letters.Length == 1 || IsWord(letters))
            {
                string name = letters + (isAlone || manner.IsScript ? "" : While(char.IsAsciiDigit));
                var parts = Notation.Symbol(name).Parts.Select(part =>
                    part is TextRun run ? run with { Face = run.Face | manner.Weight, Mode = TextMode.Mathematics } : part);
                return (new(parts), isGreek || letters.Length == 1 ? MathRole.Ordinary : MathRole.Word);
            }
        }

        // Anything else is a product of single letters, as in TeX.
        at = isAlone ? start + 1 : at;
        return (new(text[start..at].Select(letter => Set($"{letter}", manner))), MathRole.Ordinary);
    }

    private TextRun Set(string sign, Manner manner)
    {
        if (manner.Alphabet is not ("mathcal" or "mathbb" or "mathfrak") || !char.IsAsciiLetterOrDigit(sign[0]) || manner.IsScript
            && char.IsAsciiDigit(sign[0]))
            return manner.Run(sign);
        return char.IsAsciiLetterUpper(sign[0])
            ? new(MathSigns.Capital(manner.Alphabet, sign[0]), manner.Weight, TextMode.Mathematics)
            : throw Fault($"\\{manner.Alphabet} has only the capitals A to Z, and no '{sign}'.");
    }

    private (Lettering, MathRole) Called(string command, Manner manner)
    {
        if (MathSigns.Of(command) is var (sign, role))
            return (manner.Run($"{sign}"), role);
        if (MathSigns.IsFunction(command) || command == "operatorname")
            return (new TextRun(command == "operatorname" ? Prose(command) : command, manner.Weight, TextMode.Operator),
                MathRole.Operator);

        string owner = "\\" + command;
        var small = manner with { IsScript = !manner.IsLarge && command != "dfrac" || command == "tfrac", IsLarge = false };
        Lettering atom = command switch
        {
            "frac" or "tfrac" or "dfrac" => new TextFraction(Argument(owner, small), Argument(owner, small), !small.IsScript),
            "sqrt" => Root(manner),
            "left" => new TextFence(Bracket(owner), Sequence(manner, End.Right), Bracket(@"\right")),
            "right" => throw Fault(@"a \right has no \left."),
            "mathrm" or "mathit" or "mathbf" or "mathsf" or "mathcal" or "mathbb" or "mathfrak" =>
                Argument(owner, manner.In(command)),
            "mathscr" => Argument(owner, manner.In("mathcal")),
            "boldsymbol" or "bm" => Argument(owner, manner with { Weight = TextFace.Bold }),
            "text" or "textrm" or "mbox" => Prose(command),
            "textit" => new TextRun(Prose(command), TextFace.Italic),
            "textbf" => new TextRun(Prose(command), TextFace.Bold),
            "!" => new TextGap(-3),
            "," => new TextGap(3),
            ":" => new TextGap(4),
            ";" => new TextGap(5),
            " " => new TextGap(6),
            "quad" => new TextGap(18),
            "qquad" => new TextGap(36),
            _ => Array.Find(Accent.All, accent => accent.Command == command) is { } accent
                ? new TextAccent(Argument(owner, manner), accent)
                : throw Unknown(command),
        };
        return (atom, MathRole.Ordinary);
    }

    private TextRoot Root(Manner manner)
    {
        SkipBlanks();
        var degree = Takes('[') ? Sequence(manner with { IsScript = true }, End.Bracket) : "";
        return new(Argument(@"\sqrt", manner), degree);
    }

    private string Bracket(string owner)
    {
        SkipBlanks();
        char? sign = at == text.Length ? null : Next == '\\' ? MathSigns.Of(Command())?.Sign : text[at++];
        return sign is { } bracket && "()[]{}|‖⟨⟩⌊⌋⌈⌉/.".Contains(bracket)
            ? bracket == '.' ? "" : $"{bracket}"
            : throw Fault($"{owner} must be followed by a bracket, or by a full stop for none.");
    }

    private string Prose(string command)
    {
        SkipBlanks();
        if (!Takes('{'))
            throw Fault($"\\{command} needs its words in braces.");
        string words = "";
        for (int open = 1; open > 0;)
            if (at == text.Length)
                throw Fault("a '{' is never closed.");
            else if (Next is '{' or '}')
                open += text[at++] == '{' ? 1 : -1;
            else if (Next != '\\')
                words += Takes('~') ? ' ' : text[at++];
            else
                words += Command() switch
                {
                    "," or " " => " ",
                    ("%" or "#" or "&" or "$" or "_" or "{" or "}") and var sign => sign,
                    var inner => throw Fault($"\\{command} holds only words. Put \\{inner} outside it."),
                };
        return words;
    }

    private string Command() => ++at == text.Length ? throw Fault("it ends in a backslash.")
        : char.IsAsciiLetter(Next) ? While(char.IsAsciiLetter)
        : $"{text[at++]}";

    private bool Takes(char sign)
    {
        bool isNext = at < text.Length && Next == sign;
        at += isNext ? 1 : 0;
        return isNext;
    }

    private bool Takes(string command)
    {
        int start = at;
        bool isNext = Next == '\\' && Command() == command;
        at = isNext ? at : start;
        return isNext;
    }

    private bool SkipBlanks() => While(char.IsWhiteSpace).Length > 0;

    private string While(Func<char, bool> holds)
    {
        int start = at;
        while (at < text.Length && holds(text[at]))
            at++;
        return text[start..at];
    }

    private InputException Unknown(string command)
    {
        var known = MathSigns.Commands.Concat(Structures.Split(' ')).Concat(Accent.All.Select(accent => accent.Command));
        string guess = command == "\\"
            ? " A label has one line. For a command, write one backslash."
            : Spelling.Suggest("\\" + command, known.Where(name => name.Length > 1).Select(name => "\\" + name));
        return Fault($"the command \\{command} is not known.{(command.Length > 1 || command == "\\" ? guess : "")}");
    }

    private InputException Fault(string cause) =>
        new($"the formula ${(Lettering)(text.Length > 60 ? text[..60] + "…" : text)}$ cannot be set: {cause}");

    // How the letters of a group are set. The alphabet is the command that chose it, as mathrm does.
    private sealed record Manner(string? Alphabet = null, TextFace Weight = default, bool IsScript = false, bool IsLarge = false)
    {
        public Manner In(string alphabet) => this with { Alphabet = alphabet };

        public TextRun Run(string signs) => new(signs, Weight | Alphabet switch
        {
            "mathrm" => TextFace.Upright,
            "mathbf" => TextFace.Bold,
            "mathsf" => TextFace.Sans,
            _ => Notation.FaceOf(signs),
        }, TextMode.Mathematics);
    }
}
