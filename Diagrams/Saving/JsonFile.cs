using System.Globalization;
using System.Text;
using Newtonsoft.Json;

namespace ContinuationKit;

/// <summary>Reads a JSON file token by token into plain items, within limits that bound the time and the memory.</summary>
internal sealed class JsonFile
{
    public const long MostBytes = 1_000_000_000;
    public const int MostValues = 40_000_000;
    public const int MostItems = 2_000_000;
    public const int LongestList = 4_000_000;
    public const int LongestText = 16_000_000;
    public const int MostCharacters = 64_000_000;
    public const int Deepest = 32;

    /// <summary>No file of this size is past a limit on counts, since an item takes two bytes at least.</summary>
    public const int SafeBytes = 2 * MostItems;

    private readonly string path;
    private readonly Meter meter;
    private readonly JsonTextReader reader;
    private readonly List<double> numbers = [];
    private int items, characters;

    private JsonFile(string path, Meter meter, JsonTextReader reader) =>
        (this.path, this.meter, this.reader) = (path, meter, reader);

    public static JsonItem Read(string path)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 1 << 16);
            RequireSmall(stream, path);
            using var meter = new Meter(stream, path);
            using var reader = new JsonTextReader(meter) { DateParseHandling = DateParseHandling.None, MaxDepth = null };
            return new JsonFile(path, meter, reader).ReadWhole();
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such file.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{path}: {(Directory.Exists(path) ? "this is a folder, not a file." : fault.Message)}", fault);
        }
    }

    // Counting marks is a hundred times faster than parsing, so a file that is too large is refused at once.
    private static void RequireSmall(FileStream stream, string path)
    {
        if (!stream.CanSeek)
            throw new InputException($"{path}: a saved run must be read from a file, not from a pipe.");
        if (stream.Length > MostBytes)
            throw TooLarge(path, $"more than {MostBytes} bytes");
        byte[] buffer = new byte[1 << 16];
        long values = 0, members = 0, brackets = 0, text = 0, left = stream.Length;
        bool mayBeOurs = stream.Length <= SafeBytes;
        for (int count; left > 0 && (count = stream.Read(buffer)) > 0; left -= count)
        {
            var bytes = buffer.AsSpan(0, count);
            int commas = bytes.Count((byte)',');
            values += commas;
            text += commas == 0 ? count : 0;

            // A run holds the format's name, of which the end of a block cuts one half at most. UTF-16 has zeros instead.
            mayBeOurs = mayBeOurs || bytes.IndexOf("Continua"u8) >= 0 || bytes.IndexOf("tionKit"u8) >= 0
                || bytes.Contains((byte)0);
            members += bytes.Count((byte)':');
            brackets += bytes.Count((byte)'{') + bytes.Count((byte)'[');
            if (values > MostValues)
                throw TooLarge(path, $"more than {MostValues} values");
            if (Math.Max(members, brackets) > MostItems)
                throw TooManyItems(path);
            if (text > MostCharacters)
                throw TooMuchText(path);
        }
        if (!mayBeOurs)
            throw Foreign(path);
        stream.Position = 0;
    }

    private static InputException Foreign(string path) =>
        new($"{path}: this is not a saved run. One is written by --out FILE.json, or in C# by Save.");

    private static InputException TooMuchText(string path) => TooLarge(path, $"more than {MostCharacters} characters of text");

    private static InputException TooLarge(string path, string what) =>
        new($"{path}: this is past the limits of a saved run: it has {what}.");

    private static InputException TooManyItems(string path) =>
        TooLarge(path, $"more than {MostItems} objects, members and lists");

    private JsonItem ReadWhole()
    {
        bool isObject = false;
        try
        {
            isObject = reader.Read() && reader.TokenType == JsonToken.StartObject;
            if (isObject)
            {
                var whole = ReadItem("the file");
                return reader.Read() ? throw NotJson() : whole;
            }
        }
        catch (JsonReaderException)
        {
            if (isObject)
                throw NotJson();
        }
        throw Foreign(path);
    }

    private JsonItem ReadItem(string name)
    {
        if (++items > MostItems)
            throw TooManyItems(path);
        if (reader.Depth > Deepest)
            throw TooLarge(path, $"more than {Deepest} levels of brackets");
        return new(path, reader.LineNumber, name, reader.TokenType switch
        {
            JsonToken.StartObject => ReadMembers(),
            JsonToken.StartArray => ReadList(name),
            JsonToken.Integer or JsonToken.Float => Number(),
            JsonToken.String or JsonToken.Boolean or JsonToken.Null => reader.Value,
            _ => throw NotJson(),
        });
    }

    private OrderedDictionary<string, JsonItem> ReadMembers()
    {
        var members = new OrderedDictionary<string, JsonItem>();
        while (Next() == JsonToken.PropertyName)
        {
            string name = (string)reader.Value!;
            Next();
            var member = ReadItem(name);
            if (!members.TryAdd(name, member))
                throw member.Fault("is given twice");
        }
        return reader.TokenType == JsonToken.EndObject ? members : throw NotJson();
    }

    // Nearly all of a run is lists of numbers, which are kept as arrays.
    private object ReadList(string name)
    {
        numbers.Clear();
        if (Next() == JsonToken.String)
            return ReadItems(name);
        for (; reader.TokenType != JsonToken.EndArray; Next())
        {
            bool isNumber = reader.TokenType is JsonToken.Integer or JsonToken.Float;
            if ((isNumber ? Number() : JsonItem.NotFinite(reader.Value)) is not { } number)
                return ReadItems(name);
            if (numbers.Count == LongestList)
                throw TooLarge(path, $"a list of more than {LongestList} numbers");
            numbers.Add(number);
        }
        return numbers.ToArray();
    }

    private JsonItem[] ReadItems(string name)
    {
        if (numbers.Count > 0)
            throw new JsonItem(path, reader.LineNumber, name, null).Fault("mixes numbers with other things");
        var list = new List<JsonItem>();
        do
            list.Add(ReadItem(name));
        while (Next() != JsonToken.EndArray);
        return [.. list];
    }

    private double Number() => reader.Value switch
    {
        double number => number,
        long whole => whole,
        var huge => double.Parse(Convert.ToString(huge, CultureInfo.InvariantCulture)!, CultureInfo.InvariantCulture),
    };

    private JsonToken Next()
    {
        meter.Reset();
        if (!reader.Read())
            throw NotJson();
        if (reader.Value is string text && (characters += text.Length) > MostCharacters)
            throw TooMuchText(path);
        return reader.TokenType;
    }

    private InputException NotJson() => new(
        new SourcePlace(path, reader.LineNumber, reader.LinePosition),
        "the saved run is cut short or damaged: its JSON breaks off here. Copy or save it again.");

    /// <summary>Stops the parser before it gathers one endless token.</summary>
    private sealed class Meter(Stream stream, string path) : StreamReader(stream, Encoding.UTF8, true, 1 << 16)
    {
        private long sinceToken;

        public void Reset() => sinceToken = 0;

        public override int Read(char[] buffer, int index, int count)
        {
            int read = base.Read(buffer, index, Math.Min(count, 1 << 16));
            return (sinceToken += read) <= LongestText
                ? read
                : throw TooLarge(path, $"a text of more than {LongestText} characters");
        }
    }
}
