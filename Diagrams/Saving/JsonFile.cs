using System.Globalization;
using System.Text;
using Newtonsoft.Json;

namespace ContinuationKit;

/// <summary>
/// Reads a JSON file token by token into plain items. Only the memory bounds its size, so that no run that could be computed
/// is too large to load.
/// </summary>
internal sealed class JsonFile
{
    public const int Deepest = 32;

    /// <summary>A smaller file is parsed even if it is foreign, since that gives the better message.</summary>
    public const int QuickBytes = 4_000_000;

    // The parser's buffer doubles, and must stay below the largest array.
    private const int LongestText = 500_000_000;

    private readonly string path;
    private readonly Meter meter;
    private readonly JsonTextReader reader;
    private readonly List<double> numbers = [];

    private JsonFile(string path, Meter meter, JsonTextReader reader) =>
        (this.path, this.meter, this.reader) = (path, meter, reader);

    public static JsonItem Read(string path) => Read(path, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>Within so many bytes of memory.</summary>
    public static JsonItem Read(string path, long memory)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 1 << 16);
            using var meter = new Meter(stream, Survey(stream, path, memory).Encoding, path);
            using var reader = new JsonTextReader(meter) { DateParseHandling = DateParseHandling.None, MaxDepth = null };
            return new JsonFile(path, meter, reader).ReadWhole();
        }
        catch (OutOfMemoryException)
        {
            throw NeedsMemory(path, "more memory than there is");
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

    private static JsonSurvey Survey(FileStream stream, string path, long memory)
    {
        if (!stream.CanSeek)
            throw new InputException($"{path}: a saved run must be read from a file, not from a pipe.");
        var survey = JsonSurvey.Of(stream);
        if (!survey.MayBeOurs && stream.Length > QuickBytes)
            throw Foreign(path);
        return survey.Memory <= memory
            ? survey
            : throw NeedsMemory(path, $"about {survey.Memory / 1_000_000} MB of memory, and there are {memory / 1_000_000}");
    }

    private static InputException Foreign(string path) =>
        new($"{path}: this is not a saved run. One is written by --out FILE.json, or in C# by Save.");

    private static InputException NeedsMemory(string path, string amount) =>
        new($"{path}: this run needs {amount}. Load it on a larger machine, or in a job that has more.");

    private static InputException TooLarge(string path, string what) =>
        new($"{path}: this is past the limits of a saved run: it has {what}.");

    private JsonItem ReadWhole()
    {
        bool isObject = false;
        try
        {
            isObject = Advance() && reader.TokenType == JsonToken.StartObject;
            if (isObject)
            {
                var whole = ReadItem("the file");
                return Advance() ? throw NotJson() : whole;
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

    private JsonToken Next() => Advance() ? reader.TokenType : throw NotJson();

    // Some editors let comments into JSON.
    private bool Advance()
    {
        do
        {
            meter.Reset();
            if (!reader.Read())
                return false;
        }
        while (reader.TokenType == JsonToken.Comment);
        return true;
    }

    private InputException NotJson() => new(
        new SourcePlace(path, reader.LineNumber, reader.LinePosition),
        "the saved run is cut short or damaged: its JSON breaks off here. Copy or save it again.");

    /// <summary>Stops the parser before it gathers one endless token, and blanks what programs leave round a text.</summary>
    private sealed class Meter(Stream stream, Encoding encoding, string path) : StreamReader(stream, encoding, false, 1 << 16)
    {
        private const char ByteOrderMark = '\uFEFF', EndOfFile = '\u001A';

        private long sinceToken;
        private bool hasBegun;

        public void Reset() => sinceToken = 0;

        public override int Read(char[] buffer, int index, int count)
        {
            var text = buffer.AsSpan(index, base.Read(buffer, index, Math.Min(count, 1 << 16)));
            for (int i = 0; i < text.Length && !hasBegun; i++)
                if (text[i] == ByteOrderMark)
                    text[i] = ' ';
                else
                    hasBegun = true;
            if (EndOfStream)
                text[text.TrimEnd([EndOfFile, '\0']).Length..].Fill(' ');
            return (sinceToken += text.Length) <= LongestText
                ? text.Length
                : throw TooLarge(path, $"a text of more than {LongestText} characters");
        }
    }
}
