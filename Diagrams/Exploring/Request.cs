using System.Text.Json;

namespace ContinuationKit;

/// <summary>A request of the live page, or a part of one. Asking for what it lacks is an <see cref="InputException"/>.</summary>
internal sealed class Request(JsonElement value)
{
    public static Request Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return new(document.RootElement.Clone());
        }
        catch (JsonException fault)
        {
            throw new InputException("the request is not JSON.", fault);
        }
    }

    public string Text(string name) => OptionalText(name) ?? throw Lacks(name);

    public string? OptionalText(string name)
    {
        try
        {
            return Member(name, JsonValueKind.String)?.GetString();
        }
        catch (InvalidOperationException fault)
        {
            throw new InputException($"the request's '{name}' holds half of a character.", fault);
        }
    }

    public double Number(string name) => OptionalNumber(name) ?? throw Lacks(name);

    public double? OptionalNumber(string name) =>
        Member(name, JsonValueKind.Number)?.GetDouble() is { } number && double.IsFinite(number) ? number : null;

    public bool Is(string name) => Member(name, JsonValueKind.True) is not null;

    public Request? Part(string name) => Member(name, JsonValueKind.Object) is { } part ? new(part) : null;

    public List<Request> List(string name) =>
        [.. Member(name, JsonValueKind.Array)?.EnumerateArray().Select(item => new Request(item)) ?? []];

    private static InputException Lacks(string name) => new($"the request lacks '{name}'.");

    private JsonElement? Member(string name, JsonValueKind kind) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var member) && member.ValueKind == kind
            ? member
            : null;
}
