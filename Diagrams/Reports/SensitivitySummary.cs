using System.Text;

namespace ContinuationKit;

/// <summary>The sensitivities and phase responses of points, as a summary lists them.</summary>
internal static class SensitivitySummary
{
    // The tables show this many of an equilibrium's variables, and of an orbit's states. The JSON has all.
    private const int MostShown = 8;

    public static void Write(JsonWriter json, ListedPoint point)
    {
        void Write(NamedValues derivatives) => json.Object(() =>
        {
            foreach (var (name, value) in derivatives)
                if (double.IsNaN(value))
                    json.Name(name).Null();
                else
                    json.Name(name).Value(value);
        });
        void Each(string field, IReadOnlyList<string> names, Action<int> write) => json.Name(field).Object(() =>
        {
            for (int i = 0; i < names.Count; i++)
            {
                json.Name(names[i]);
                write(i);
            }
        });

        if (point.Sensitivities is { } found)
        {
            Each("sensitivities", found.Values.Names, i => Write(found.Derivatives(i)));
            Each("elasticities", found.Values.Names, i => Write(found.Elasticities(i)));
        }
        if (point.Response is var (response, samples))
            Each("phase_response", response.States, i => json.Value(samples[i]));
    }

    public static void AppendTo(StringBuilder text, Summary summary)
    {
        var table = Sensitivities.Table();
        foreach (var point in summary.Points)
            if (point.Sensitivities is { } found)
            {
                found.AddTo(table, MostShown);
                if (found.Values.Count > MostShown)
                    table.Add("", $"and {found.Values.Count - MostShown} more in the JSON", "", "", "");
            }
        table.AppendTo(text);
        foreach (var point in summary.Points)
            if (point.Response is var (response, samples))
                Responses(point.Label, response, samples).AppendTo(text);
    }

    private static TextTable Responses(string label, PhaseResponse response, double[][] samples)
    {
        int shown = Math.Min(MostShown, samples.Length), count = samples[0].Length;
        string rest = samples.Length > shown ? $"and {samples.Length - shown} more in the JSON" : "";
        var table = new TextTable(
        [
            "label", $"time from the peak of {response.Reference}",
            .. response.States.Take(shown).Select(state => $" advance by a kick to {state}"), "",
        ]);
        for (int k = 0; k < count; k++)
            table.Add(
            [
                k == 0 ? label : "", (k * response.Orbit.Period / count).Show(Sensitivities.Digits),
                .. samples.Take(shown).Select(values => Sensitivities.Cell(values[k])), k == 0 ? rest : "",
            ]);
        return table;
    }
}
