namespace ContinuationKit;

/// <summary>An attractor in a saved run, and in a summary.</summary>
internal static class SavedAttractor
{
    public static void Write(JsonWriter json, AttractorSample sample) => json.Object(() =>
    {
        json.Name("parameters").Value(sample.Parameters);
        json.Name("kind").Value(sample.Kind.Word());
        if (sample.Lyapunov is { } exponent)
            json.Name("lyapunov").Value(exponent);
        else
            json.Name("lyapunov").Null();
        if (sample.LyapunovError is { } error)
            json.Name("error").Value(error);
        json.Name("maxima").Object(() =>
        {
            foreach (var (name, peaks) in sample.Model.Variables.Zip(sample.Peaks))
                json.Name(name).Value(peaks);
        });
    });

    public static AttractorSample Read(JsonItem item, Model model)
    {
        var at = RunFile.ModelAtNamed(item["parameters"], model);
        double[][] peaks = [.. model.Variables.Select(name => item["maxima"][name].Numbers())];
        double? lyapunov = item["lyapunov"].IsNull ? null : item["lyapunov"].Number;
        return new(at, item["kind"].Member<AttractorKind>(), lyapunov, item.Optional("error")?.Number, peaks);
    }
}
