using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>Cuts model text into statements: the tokens of a line and of those that continue it, and then an end token.</summary>
internal sealed class Lexer(TextFile file, string name, IgnoredText ignored)
{
    private readonly List<Token> tokens = [];
    private string raw = "", line = "";
    private int lineNumber, at, count;
    private bool followsBlank, followsBackslash;

    /// <summary>Whether all names so far are in ASCII.</summary>
    public bool IsAscii { get; private set; } = true;

    /// <summary>Lazily, since anything may follow the line 'done'.</summary>
    public IEnumerable<Token[]> Statements()
    {
        if (file.Text.Length > Limits.Tokens)
            RefuseIfSurelyTooLong();
        foreach (string next in file.Lines())
        {
            raw = Characters.Visible(next);
            line = Characters.Fold(raw);
            (lineNumber, at, followsBlank) = (lineNumber + 1, 0, true);
            ReadLine();
            bool goesOn = false;
            for (; tokens.Count > 0 && tokens[^1].Is("\\"); goesOn = true)
                tokens.RemoveAt(tokens.Count - 1);
            if (followsBackslash && tokens.Count > 0 && !IsInComment)
                ignored.AfterBackslash(tokens[0]);

            // XPPAUT reads its first line apart, and joins none to it.
            followsBackslash = lineNumber > 1 && tokens.Count == 0 && line.Contains('\\');
            if (!goesOn && tokens.Count > 0)
                yield return Finish();
        }
        if (tokens.Count > 0)
            yield return Finish();
    }

    // Before the tokens take their memory. Outside comments and quotes, each operator is one, and so is each word between them.
    private void RefuseIfSurelyTooLong()
    {
        int least = 0, number = 0;
        foreach (string text in file.Lines())
        {
            var words = text.AsSpan().Trim();
            if (words.Length <= "done".Length && Keywords.Find(words.ToString()) == Keyword.Done)
                return;
            words = words.IndexOfAny('#', '"', '`') is >= 0 and var end ? words[..end] : words;
            for (int i = 1; i < words.Length; i++)
                if (words[i] is '+' or '-' or '*' or '/' or '(' or ')' or ',' && words[i - 1] is not ('e' or 'E' or '*'))
                    least += char.IsAsciiLetterOrDigit(words[i - 1]) ? 2 : 1;
            number++;
            if (least > Limits.Tokens)
                throw new InputException(new SourcePlace(name, number, 1), TooLong);
        }
    }

    private static string TooLong => $"the model is too long: the limit is {Limits.Tokens} names, numbers and signs.";

    private bool IsInComment => tokens.Count > 0 && tokens[0].Is("%");

    private char Peek(int ahead = 0) => at + ahead < line.Length ? line[at + ahead] : '\0';

    private Token[] Finish()
    {
        Add(TokenKind.End, "", at);
        var statement = tokens.ToArray();
        tokens.Clear();
        return statement;
    }

    private void ReadLine()
    {
        while (at < line.Length)
        {
            char c = line[at];
            if (c == '#' && tokens.Count == 0 && line.AsSpan(at).StartsWith("#include", StringComparison.Ordinal)
                && Peek("#include".Length) is ' ' or '\t' or '"' or '<')
                throw Error(at, "'#include' is not supported: paste the other file here.");
            if (c == '"' && tokens.Count == 0)
                ignored.QuotedLine(new(name, lineNumber, at + 1), line[(at + 1)..]);
            if (c == '#' || c == '"' && tokens.Count == 0)
                return;
            if (char.IsWhiteSpace(c))
                (at, followsBlank) = (at + 1, true);
            else if (Characters.StartsName(c))
                ReadName();
            else if (char.IsAsciiDigit(c) || c == '.' && char.IsAsciiDigit(Peek(1)))
                ReadNumber();
            else if (c is '"' or '`' && line.IndexOf(c, at + 1) is > 0 and var close)
                ReadQuoted(close);
            else if (Characters.Lowered(c) != 0)
                ReadSuperscript();
            else
                ReadSign();
        }
    }

    private void ReadName()
    {
        int start = at;
        while (Characters.ContinuesName(Peek()))
            at++;
        IsAscii &= Ascii.IsValid(line.AsSpan(start..at));
        Add(TokenKind.Name, line[start..at], start);
    }

    private void ReadNumber()
    {
        int start = at;
        SkipDigits();
        if (Peek() == '.' && Peek(1) != '.')
        {
            at++;
            SkipDigits();
        }
        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
        {
            at += 2;
            SkipDigits();
        }
        if (raw.AsSpan(start..at).ContainsAnyInRange('₀', '₉') && !IsInComment)
            throw Error(start, "a subscript may stand only in a name. Write a fraction as (1/2), and a number on the line.");
        Add(TokenKind.Number, line[start..at], start);
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(Peek()))
            at++;
    }

    private void ReadQuoted(int close)
    {
        string text = raw[(at + 1)..close];
        if (line[at] == '"')
            Add(TokenKind.String, text, at);
        else
            Add(TokenKind.QuotedName, Unescape(text), at);
        at = close + 1;
    }

    private string Unescape(string text)
    {
        var result = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] != '\\')
            {
                result.Append(text[i]);
                continue;
            }
            var digits = i + 6 <= text.Length && text[i + 1] == 'u' ? text.AsSpan(i + 2, 4) : "";
            if (!ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort code))
                throw Error(at + 1 + i, "in a quoted name, '\\' must be followed by 'u' and four hexadecimal digits.");
            result.Append((char)code);
            i += 5;
        }
        return result.ToString();
    }

    // x⁻¹ is x^-1.
    private void ReadSuperscript()
    {
        Add(TokenKind.Sign, "^", at);
        if (Characters.Lowered(Peek()) is '+' or '-')
            Add(TokenKind.Sign, Characters.Lowered(Peek()).ToString(), at++);
        int start = at;
        while (char.IsAsciiDigit(Characters.Lowered(Peek())))
            at++;
        if (at == start || Characters.Lowered(Peek()) != 0 || Peek() == '.')
            throw Error(at, "a superscript may hold only a whole number. Write the power with '^' and brackets.");
        Add(TokenKind.Number, string.Concat(line[start..at].Select(Characters.Lowered)), start);
    }

    private void ReadSign()
    {
        var (kind, text, length) = (Peek(), Peek(1)) switch
        {
            ('*', '*') when raw[at] == '*' => (TokenKind.Sign, "^", 2),
            ('.', '.') when Peek(2) == '.' => (TokenKind.Sign, "..", 3),
            ('<' or '>' or '=' or '!', '=') or ('.', '.') => (TokenKind.Sign, line.Substring(at, 2), 2),
            ('≤', _) => (TokenKind.Sign, "<=", 1),
            ('≥', _) => (TokenKind.Sign, ">=", 1),
            ('≠', _) => (TokenKind.Sign, "!=", 1),
            ('…', _) => (TokenKind.Sign, "..", 1),
            ('∞', _) => (TokenKind.Name, "inf", 1),
            ('√', _) => (TokenKind.Name, "sqrt", 1),
            ( >= '\uD800' and < '\uDC00', >= '\uDC00' and < '\uE000') => (TokenKind.Sign, line.Substring(at, 2), 2),
            _ => (TokenKind.Sign, Single(Peek()), 1),
        };
        Add(kind, text, at);
        at += length;
    }

    // The common signs are not made anew for each token.
    private static string Single(char sign) => sign switch
    {
        '+' => "+",
        '-' => "-",
        '*' => "*",
        '/' => "/",
        '(' => "(",
        ')' => ")",
        ',' => ",",
        '=' => "=",
        _ => sign.ToString(),
    };

    private void Add(TokenKind kind, string text, int start)
    {
        if (++count > Limits.Tokens)
            throw Error(start, TooLong);
        if (text.Length > Limits.NameLength && kind is not (TokenKind.String or TokenKind.QuotedName))
            throw Error(start, $"this word is too long: the limit is {Limits.NameLength} characters.");
        if (file.IsGuessed && kind != TokenKind.End && !Ascii.IsValid(text))
            throw Error(start,
                $"{Characters.Quote(text)} is a guess, since the file does not say its encoding. Save it as UTF-8.");
        tokens.Add(new(kind, text, name, lineNumber, start + 1, followsBlank, start < raw.Length ? raw[start] : ' '));
        followsBlank = false;
    }

    private InputException Error(int index, string cause) => new(new SourcePlace(name, lineNumber, index + 1), cause);
}
