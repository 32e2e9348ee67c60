namespace ContinuationKit;

/// <summary>Looks through what the reader passes over, and reports whatever was likely meant to count.</summary>
internal sealed class IgnoredText(Ambiguities ambiguities)
{
    // XPPAUT's options that a model may also use as its own names.
    private const string Options =
        " total dt t0 trans bound bounds tol atol delay ages meth method fold tor_per seed range phi theta axes "
        + "xp yp zp xlo xhi ylo yhi xmin xmax ymin ymax zmin zmax ds dsmin dsmax nmax npr lt s1 s2 s3 sec width height back ";

    private readonly List<Token> options = [];
    private Token? startTime;

    public static bool HoldsEquals(ReadOnlySpan<Token> tokens)
    {
        foreach (var token in tokens)
            if (token.Is("="))
                return true;
        return false;
    }

    /// <summary>A named set of values, which XPPAUT applies only when it is chosen from a menu.</summary>
    public void Set(Token[] line)
    {
        int open = Array.FindIndex(line, token => token.Is("{")), close = Array.FindIndex(line, token => token.Is("}"));
        if (open < 0 || HoldsEquals(line.AsSpan(..open)) || close >= 0 && HoldsEquals(line.AsSpan(close..)))
            ambiguities.Add(line[0], $"this line is ignored: in XPPAUT, {line[0]} only names a set of values. "
                + "Give values with 'par' or 'init', or start the line with '#'.");
    }

    /// <summary>A boundary condition or a choice of columns. Neither holds '=', or begins as the rest of a formula.</summary>
    public void BoundaryOrColumns(Token[] line)
    {
        bool goesOn = line[1].Kind == TokenKind.Sign && !line[1].Is("(") && (!line[1].Is("-") || line[2].FollowsBlank);
        if (goesOn || HoldsEquals(line) || !Array.Exists(line[1..], token => token.IsName))
            ambiguities.Add(line[0], $"this line is ignored, since {line[0]} starts a "
                + (line[0].Text[0] is 'b' or 'B' ? "boundary condition" : "choice of columns")
                + " in XPPAUT. Give a value with 'par', end a line that goes on with '\\', or start this one with '#'.");
    }

    /// <summary>A line that starts with '%': a comment, or else an end of a block.</summary>
    public void Percent(Token[] line, bool marksBlock)
    {
        if (marksBlock && HoldsEquals(line))
            ambiguities.Add(line[0], "this '%' marks a block, and the rest of its line is ignored. "
                + "Give a formula a line of its own, and start a comment with '#'.");
        else if (line.Length > 1 && line[^2].Place.Line > line[0].Place.Line)
            ambiguities.Add(line[0], "the next line is ignored too, since this one ends with '\\'. Start a comment with '#'.");
    }

    /// <summary>A line that follows a comment with a backslash anywhere in it.</summary>
    public void AfterBackslash(Token first) => ambiguities.Note(first.Place,
        "this line counts. XPPAUT skips it, since the comment above holds a '\\', which joins the next line to it there.");

    public void OptionLine(Token[] line)
    {
        for (int at = 2; at < line.Length; at++)
        {
            if (!line[at].Is("="))
                continue;
            var (name, value) = (line[at - 1], line[at + 1]);
            if (!name.IsName || line[at - 2].Is("/"))
                ambiguities.Add(name, "this equation is ignored, since it stands among the options after '@'. "
                    + "Give it a line of its own.");
            else if (name.IsWord("t0"))
                startTime = value.Kind == TokenKind.Number && value.Text.Trim('0', '.') == "" ? null : name;
            else if (!Options.Contains($" {name.Text} ", StringComparison.OrdinalIgnoreCase))
                options.Add(name);
        }
    }

    /// <summary>What the options leave undone, which shows only when the model is known.</summary>
    public void CheckOptions(Names values, bool usesTime)
    {
        foreach (var name in options)
            if (values.Find(name.Text) is not null)
                ambiguities.Add(name, $"this value of {name} is ignored, since '@' holds XPPAUT's options. "
                    + "Give it with 'par' or 'init'.");
        if (startTime is not null && usesTime)
            ambiguities.Add(startTime, "the option 't0' is ignored: time starts at 0. Add the offset to t in the formulas.");
    }

    /// <summary>A spreadsheet puts quotes round a line that holds a comma, and a quote starts a comment in XPPAUT.</summary>
    public void QuotedLine(SourcePlace place, string afterQuote)
    {
        if (afterQuote.Contains('"') && IsStatement(afterQuote[..afterQuote.LastIndexOf('"')]))
            ambiguities.Add(place, "this line is ignored, since a quote starts a comment. Remove the quotes, or use '#'.");
    }

    /// <summary>Notes and even C code often follow 'done', so only a line that is clearly a statement is reported.</summary>
    public void AfterDone(Token[] done, TextFile file)
    {
        var place = done[0].Place;
        int next = file.Lines().Take(place.Line + Limits.LinesAfterDone).Skip(place.Line).ToList().FindIndex(IsStatement);
        if (next >= 0 || HoldsEquals(done))
            ambiguities.Add(place with { Line = HoldsEquals(done) ? place.Line : place.Line + next + 1, Column = 1 },
                $"this line is ignored, and so is all that follows {done[0]} in line {place.Line}. "
                + "Move it up, or start it with '#'.");
    }

    private static bool IsStatement(string text)
    {
        string line = Characters.Fold(Characters.Visible(text)).Split('#')[0];
        string[] sides = line.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [var left, var right])
            return line.Split(' ', '\t') is ["angle" or "forcing" or "nonnegative" or "population", _];
        static bool IsName(string word) => word.Length > 0 && word.Split('[')[0].All(Characters.ContinuesName);
        return left.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var keyword, var name] =>
                Keywords.Find(keyword) is Keyword.Parameter or Keyword.Initial or Keyword.Aux && IsName(name),
            [[.. var name, '\'']] => IsName(name),
            [[.. var name, '(', '0', ')']] => IsName(name),
            [['d' or 'D', .. var name, '/', 'd' or 'D', 't' or 'T']] => IsName(name),
            [var name] => IsName(name) && right.Length > 0 && right.All(c => char.IsAsciiDigit(c) || c is '.' or '-' or 'e'),
            _ => false,
        };
    }
}
