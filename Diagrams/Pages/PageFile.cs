using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace ContinuationKit;

/// <summary>
/// Puts the page together as one file. Its content is packed JSON in base 64, so no text of a model ever stands in the markup.
/// Its policy lets only our two scripts run, and lets them reach nothing but the server of a live page.
/// </summary>
internal static class PageFile
{
    // The script is these files in one module, each after those that it needs when it is loaded.
    private static readonly string[] Shared =
        ["dom", "packing", "lettering", "traces", "labels", "key", "plot", "portraits", "board", "chosen", "report"];

    private static readonly string[] OfSaved = [.. Shared, "saved"];

    private static readonly string[] OfLive =
        [.. Shared, "server", "settings", "parameters", "editor", "study", "simulation", "slice", "recipes", "live"];

    public static string Html(string content, bool isLive)
    {
        string library = Resource("plotly.js");
        string script = string.Join('\n', (isLive ? OfLive : OfSaved).Select(name => Resource($"{name}.js")));
        string policy = $"default-src 'none'; script-src {Hash(script)} {Hash(library)}; style-src 'unsafe-inline'; "
            + $"img-src data: blob:; connect-src '{(isLive ? "self" : "none")}'; base-uri 'none'; form-action 'none'";
        var parts = new Dictionary<string, string>
        {
            ["policy"] = policy,
            ["version"] = SavedRun.ProgramVersion,
            ["style"] = Resource("page.css"),
            ["library"] = Packed(library),
            ["content"] = Packed(content),
            ["script"] = script,
        };
        return string.Concat(Resource("page.html").Split("%%").Select((piece, i) => i % 2 == 0 ? piece : parts[piece]));
    }

    // A browser hashes a script with plain line feeds, whatever a checkout has made of them.
    private static string Resource(string name)
    {
        using var text = new StreamReader(typeof(PageFile).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private static string Hash(string script) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";

    private static string Packed(string text)
    {
        using var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, CompressionLevel.Optimal))
            packer.Write(Encoding.UTF8.GetBytes(text));
        return Convert.ToBase64String(bytes.ToArray());
    }
}
