namespace ContinuationKit;

/// <summary>
/// Numbers that lose their shape on the way from a printed page: 1.5×10⁻³ arrives as 1.5×10−3, and 2·5 may be 2.5. Each is
/// valid arithmetic too. It is read as a number only where that arithmetic would be pointless, and is reported either way.
/// </summary>
internal sealed class PastedNumbers(Ambiguities ambiguities)
{
    public Token[] Read(Token[] line)
    {
        var read = new List<Token>(line.Length);
        for (int at = 0; at < line.Length; at++)
        {
            read.Add(line[at]);
            if (!IsTyped(line[at]) || at == 0 || line[at - 1].Is("^"))
                continue;
            if (IsRaisedPoint(line, at))
                at += ReadRaisedPoint(read, line[at + 2], isChain: IsRaisedPoint(line, at + 2));
            else if (line[at].Text == "10")
                ReadPowerOfTen(read, line, at);
            else if (line[at].Text is ['1', '0', not ('0' or '.'), ..] and { Length: <= 4 } && IsWhole(line[at]))
                CheckJoinedExponent(read);
            else
                CheckRange(line, at);
        }
        return [.. read];
    }

    // An array's index is a number too, whose first character is '['.
    private static bool IsTyped(Token token) => token.Kind == TokenKind.Number && token.Glyph != '[';

    private static bool IsWhole(Token token) => IsTyped(token) && token.Text.All(char.IsAsciiDigit);

    private static bool EndsValue(Token next) => next.Kind == TokenKind.End || next.Is(",") || next.IsName;

    /// <summary>Whether the last number follows another and a sign of multiplication, as in 1.5×10.</summary>
    private static bool HasMantissa(List<Token> read) =>
        read is [.., var before, { Kind: TokenKind.Number }, var times, _] && times.Is("*") && !before.Is("^");

    // In 2·10³ and 2·10−3 the dot is a product.
    private static bool IsRaisedPoint(Token[] line, int at) =>
        IsWhole(line[at]) && line[at + 1] is { FollowsBlank: false } dot && dot.Is("*") && Characters.IsDot(dot.Glyph)
        && line[at + 2] is { Kind: TokenKind.Number, FollowsBlank: false } decimals && IsTyped(decimals)
        && !decimals.Text.Contains('.')
        && !(decimals.Text == "10" && (line[at + 3].Is("^") || HasLoweredExponent(line, at + 2)));

    private static bool HasLoweredExponent(Token[] line, int ten) =>
        (line[ten + 1].Is("-") || line[ten + 1].Is("+")) && IsWhole(line[ten + 2]) && line[ten + 2].Text.Length <= 3
        && !line[ten + 3].Is("^");

    /// <summary>Gives the number of further tokens that it took.</summary>
    private int ReadRaisedPoint(List<Token> read, Token decimals, bool isChain)
    {
        var whole = read[^1];
        string written = $"{whole.Text}·{decimals.Text}", number = $"{whole.Text}.{decimals.Text}";
        if (isChain || whole.Text is not ("0" or "1") && decimals.Text[0] != '0')
        {
            ambiguities.Add(whole, $"'{written}' is read as a product, not as {number}. "
                + $"Write {whole.Text}*{decimals.Text} or {number}.");
            return 0;
        }
        ambiguities.Add(whole, $"'{written}' is read as {number}, not as a product. Write {number}.");
        read[^1] = whole.As(TokenKind.Number, number);
        return 2;
    }

    private void ReadPowerOfTen(List<Token> read, Token[] line, int at)
    {
        var (ten, sign) = (line[at], line[at + 1]);
        bool hasMantissa = HasMantissa(read), hasPrintedTimes = hasMantissa && read[^2].IsTypeset;
        if (hasPrintedTimes && read[^4].Is("/") && sign.Is("^"))
            ambiguities.Add(read[^4], $"this divides by {read[^3].Text} alone, and multiplies by the power of 10. "
                + "Put the divisor in brackets.");
        if (!HasLoweredExponent(line, at))
            return;
        var digits = line[at + 2];
        bool isPrinted = hasPrintedTimes || sign.IsTypeset, isTight = !(sign.FollowsBlank && digits.FollowsBlank);
        bool isWholeValue = sign.Is("-") && line[at - 1].Is("=") && EndsValue(line[at + 3]);
        string exponent = sign.Text + digits.Text;
        if (isPrinted && isTight && (hasMantissa || isWholeValue))
        {
            ambiguities.Add(ten, $"'10{exponent}' is read as 10^({exponent}), a power whose exponent fell to the line. "
                + $"Write it so, or as in 1.5e{exponent}"
                + (hasMantissa && read[^4].Is("/") ? $", and the divisor in brackets: here it is {read[^3].Text} alone." : "."));
            read.Add(sign.As(TokenKind.Sign, "^"));
        }
        else if (hasMantissa ? isPrinted || isTight : isTight && sign.Is("-") && (isPrinted || isWholeValue))
            ambiguities.Add(ten, $"'10{exponent}' is read as a {(sign.Is("-") ? "difference" : "sum")}, not as a power of 10. "
                + $"Write 10^({exponent}), or else 10.0 {sign.Text} {digits.Text}.");
    }

    // 2×10⁶ arrives as 2×106.
    private void CheckJoinedExponent(List<Token> read)
    {
        if (HasMantissa(read) && read[^2].IsTypeset && read[^1].Text is var number)
            ambiguities.Add(read[^1], $"{read[^1]} is read as that number, not as 10^{number[2..]}. "
                + $"Write 10^{number[2..]}, or else '*' before it.");
    }

    // A table of parameters gives a range as 2–5.
    private void CheckRange(Token[] line, int at)
    {
        if (line[at - 1].Is("=") && line[at + 1] is { Text: "-", IsTypeset: true, Glyph: not '−' }
            && line[at + 2].Kind == TokenKind.Number && EndsValue(line[at + 3]))
            ambiguities.Add(line[at], $"'{line[at].Text}{line[at + 1].Glyph}{line[at + 2].Text}' is read as a difference, "
                + "not as a range. Write one number.");
    }
}
