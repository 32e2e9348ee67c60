namespace ContinuationKit;

/// <summary>One line of a style file: a keyword, what it is about, and settings of the form key=value.</summary>
internal sealed class StyleLine
{
    private readonly string line;
    private readonly List<(string Key, string Value, int Start)> settings = [];
    private readonly List<string> asked = [];
    private int at, keyword;

    public StyleLine(string line) => this.line = line;

    /// <summary>Empty if the line is.</summary>
    public string Keyword { get; private set; } = "";

    /// <summary>What stands between the keyword and the first setting, with its quotes.</summary>
    public string Subject { get; private set; } = "";

    /// <summary>The subject as one text, without its quotes. Null if there is none.</summary>
    public string? Text => Subject.Length == 0 ? null
        : !StyleText.IsQuote(Subject[0]) ? Subject
        : StyleText.QuoteEnd(Subject, 0) == Subject.Length ? Subject[1..^1]
        : throw new InputException("something follows the text in quotes. Write each setting as key=value.");

    /// <summary>The column, from 1, of what was read last: where a mistake is reported.</summary>
    public int Column { get; private set; } = 1;

    public bool HasSettings => settings.Count > 0;

    private bool IsAtEnd => at == line.Length || line[at] == '#';

    public void Read()
    {
        Skip(" ");
        if (IsAtEnd)
            return;
        Column = (keyword = at) + 1;
        Keyword = Take(c => !char.IsWhiteSpace(c) && c is not (':' or '=' or '#') && !StyleText.IsQuote(c));
        if (Keyword.Length == 0)
            throw new InputException("a line must begin with a keyword, such as line, point or note.");
        ReadSubject();
        for (Skip(" ,"); !IsAtEnd; Skip(" ,"))
            ReadSetting();
        Column = keyword + 1;
    }

    /// <summary>The value of a setting, as a function makes it from the text. Its complaint points at the setting.</summary>
    public T? Get<T>(string key, Func<string, T?> read)
    {
        asked.Add(key);
        if (settings.FindIndex(setting => setting.Key == key) is not (>= 0 and int index))
            return default;
        Column = settings[index].Start + 1;
        var value = read(settings[index].Value);
        Column = keyword + 1;
        return value;
    }

    public string? Word(string key) => Get(key, text => text);

    public double? Number(string key) => Get<double?>(key, text => ReadNumber(text));

    /// <summary>A number, which may be written as a percentage.</summary>
    public double? Share(string key) =>
        Get<double?>(key, text => text is [.., '%'] ? ReadNumber(text[..^1]) / 100 : ReadNumber(text));

    public int? Integer(string key) => Get<int?>(key, text => ReadNumber(text) is var value && double.IsInteger(value)
        && Math.Abs(value) < 1e9 ? (int)value : throw new InputException($"{key} must be a whole number."));

    public bool? Flag(string key) => Get<bool?>(key, text => text.ToUpperInvariant() switch
    {
        "YES" or "TRUE" => true,
        "NO" or "FALSE" => false,
        _ => throw new InputException($"{key} must be yes or no, not {Characters.Quote(text)}."),
    });

    /// <summary>Refuses a setting that was never asked for.</summary>
    public void RequireAllUsed()
    {
        foreach (var (key, _, start) in settings.Where(setting => !asked.Contains(setting.Key)))
        {
            Column = start + 1;
            throw InputException.Unknown("setting", key, asked,
                asked.Count == 0 ? $"'{Keyword}' has none." : $"'{Keyword}' has {string.Join(", ", asked)}.");
        }
    }

    private static double ReadNumber(string text) =>
        StyleText.Number(text) ?? throw new InputException($"{Characters.Quote(text)} is not a finite number.");

    // It ends at a colon, or before the first key. The colours of a ramp may have a #.
    private void ReadSubject()
    {
        int start = at;
        for (Skip(" "); at < line.Length && line[at] != ':' && !IsAtKey(); Skip(" "))
        {
            Column = at + 1;
            if (line[at] == '#' && !(at + 1 < line.Length && char.IsAsciiHexDigit(line[at + 1]) && Keyword == "ramp"))
                break;
            if (line[at] == '=')
                throw new InputException($"write it as '{Keyword} …: key=value'.");
            at = StyleText.IsQuote(line[at]) ? StyleText.QuoteEnd(line, at) : at + 1;
            Take(c => char.IsLetterOrDigit(c) && char.IsLetterOrDigit(line[at - 1]));
        }
        Subject = line[start..at].Trim().TrimEnd(',');
        at += at < line.Length && line[at] == ':' ? 1 : 0;
    }

    private bool IsAtKey()
    {
        int start = at;
        bool isNamed = Take(char.IsAsciiLetter).Length > 0;
        Skip(" ");
        bool isKey = isNamed && at < line.Length && line[at] == '=';
        at = start;
        return isKey;
    }

    private void ReadSetting()
    {
        int start = at;
        Column = start + 1;
        if (!IsAtKey())
            throw new InputException(
                $"{Characters.Quote(Take(c => !char.IsWhiteSpace(c) && c != ','))} is no setting. Write key=value, with quotes "
                + "round a text, brackets round a pair, and a point in decimals.");
        string key = Take(char.IsAsciiLetter).ToLowerInvariant().Replace("color", "colour", StringComparison.Ordinal);
        at = line.IndexOf('=', at) + 1;
        Skip(" ");
        if (at == line.Length || line[at] == ',' || IsAtKey())
            throw new InputException($"'{key}' has no value.");
        if (settings.Exists(setting => setting.Key == key))
            throw new InputException($"'{key}' is given twice.");
        if (!StyleText.IsQuote(line[at]) && line[at] != '(')
        {
            settings.Add((key, Take(c => !char.IsWhiteSpace(c) && c != ','), start));
            return;
        }
        int end = line[at] == '(' ? line.IndexOf(')', at) + 1 : StyleText.QuoteEnd(line, at);
        settings.Add((key, end > 0 ? line[(at + 1)..(end - 1)] : throw new InputException("a bracket is not closed."), start));
        at = end;
    }

    private void Skip(string marks) => Take(c => marks.Contains(char.IsWhiteSpace(c) ? ' ' : c));

    private string Take(Func<char, bool> continues)
    {
        int start = at;
        while (at < line.Length && continues(line[at]))
            at++;
        return line[start..at];
    }
}
