namespace ContinuationKit;

/// <summary>What a page says in words of any result.</summary>
internal static class Report
{
    public static void Write(JsonWriter json, Summary summary)
    {
        json.Name("summary").Value(summary.ToString());
        json.Name("doubts").Texts(summary.Warnings);
        json.Name("notes").Texts(summary.Notes);
    }
}
