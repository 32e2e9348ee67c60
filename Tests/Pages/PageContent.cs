using System.IO.Compression;
using Newtonsoft.Json.Linq;

namespace ContinuationKit.Tests;

/// <summary>Reads a page without a browser.</summary>
internal static class PageContent
{
    public static JObject Of(string html)
    {
        string packed = html.Split("<script id=\"content\" type=\"application/gzip\">")[1].Split('<')[0];
        using var bytes = new GZipStream(new MemoryStream(Convert.FromBase64String(packed)), CompressionMode.Decompress);
        return JObject.Parse(new StreamReader(bytes).ReadToEnd());
    }

    /// <summary>The points of a line or of a set of dots, without its gaps.</summary>
    public static List<(double X, double Y)> Points(this JToken part) =>
        [.. part["x"].Zip(part["y"], (x, y) => ((double)x, (double)y)).Where(point => double.IsFinite(point.Item1))];

    /// <summary>The scene of the portrait with this name.</summary>
    public static JToken Portrait(this JToken owner, string name) =>
        owner["portraits"].Single(portrait => (string)portrait["name"] == name) is var found && found["scene"] is { } scene
            ? scene
            : throw new AssertionException($"{found["error"]}");
}
