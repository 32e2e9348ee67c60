using System.Text;

namespace ContinuationKit;

/// <summary>The regions of a chart, as a summary lists them.</summary>
internal static class RegionSummary
{
    public static void Write(JsonWriter json, Summary summary) => _ = (json, summary);

    public static void AppendTo(StringBuilder text, Summary summary) => _ = (text, summary);
}
