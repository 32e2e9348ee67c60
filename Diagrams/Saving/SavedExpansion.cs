namespace ContinuationKit;

/// <summary>The series of Theorem A in a saved run.</summary>
internal static class SavedExpansion
{
    public static void Write(JsonWriter json, Expansion expansion)
    {
        SavedSettings.Write(json.Name("ranges"), expansion.Ranges);
        SavedDoubts.Write(json, expansion.Doubts);
        json.Name("series").List(expansion.Series, series => Write(json, series), lines: true);
        if (expansion.Diagram is { } diagram)
            json.Name("diagram").Object(() => SavedDiagram.Write(json, diagram), lines: true);
    }

    public static Expansion Read(JsonItem run, Model model)
    {
        var ranges = SavedSettings.ReadRanges(run["ranges"], model);
        if (ranges.Length is not (1 or 2))
            throw run["ranges"].Fault("must hold one parameter or two");
        var series =
            Array.ConvertAll(run["series"].Items, item => Read(item, model, Array.ConvertAll(ranges, range => range.Name)));
        var diagram = run.Optional("diagram") is { } saved ? SavedDiagram.Read(saved, model) : null;
        return new(model, ranges, series, diagram, SavedDoubts.Read(run));
    }

    private static void Write(JsonWriter json, OrbitSeries series) => json.Object(() =>
    {
        void Harmonic(Complex[] harmonic) => json.Value([.. harmonic.SelectMany(c => new[] { c.Real, c.Imaginary })]);
        void Functions(string name, Complex[][][] functions) =>
            json.Name(name).List(functions, term => json.List(term, Harmonic), lines: true);

        SavedPoint.Write(json.Name("origin"), series.Origin, null);
        if (series is { AmplitudeOf: { } gauge, Determinant: { } determinant })
        {
            json.Name("amplitudeOf").Value(gauge);
            json.Name("determinant").Value(determinant);
        }
        json.Name("reach").Value(series.Reach);
        SavedDoubts.Write(json, series.Doubts);
        json.Name("parameters").List(series.Terms.Parameters, json.Value);
        json.Name("period").Value(series.Terms.Period);
        Functions("variables", series.Terms.Variables);
        Functions("unknowns", series.Terms.Unknowns);
    }, lines: true);

    private static OrbitSeries Read(JsonItem item, Model model, string[] varied)
    {
        var origin = SavedPoint.Read(item["origin"], model, null);
        if (model.IsForced ? origin.Solution is not Orbit : origin is not HopfPoint)
            throw item["origin"].Fault("is no point at which a series of this model starts");
        double[] period = item["period"].FiniteNumbers();
        if (period is not [> 0, _, ..] || period.Length > SeriesAnalysis.HighestOrder + 1)
            throw item["period"].Fault("must hold the coefficients of a positive period");
        int harmonics = item["unknowns"].Items is [var first, ..] ? first.Items.Length : 0;
        if (harmonics is < 2 or > 1000)
            throw item["unknowns"].Fault("must hold between 2 and 1000 harmonics");

        JsonItem[] Lists(JsonItem list, int count) =>
            list.Items.Length == count ? list.Items : throw list.Fault($"must hold {count} lists");
        static Complex[] Paired(double[] parts) => [.. parts.Chunk(2).Select(c => new Complex(c[0], c[1]))];
        Complex[][][] Functions(string name, Func<JsonItem, double[]> numbers) => Array.ConvertAll(
            Lists(item[name], period.Length), term => Array.ConvertAll(Lists(term, harmonics), list => Paired(numbers(list))));

        double[][] parameters =
            Array.ConvertAll(Lists(item["parameters"], model.P.Length), series => series.FiniteNumbers(period.Length));
        var unknowns = Functions("unknowns", list => list.FiniteNumbers(2 * model.Equations.Size));
        var terms = new SeriesTerms(parameters, period, unknowns)
        {
            Variables = Functions("variables", list => list.Numbers(2 * model.Variables.Count)),
        };
        double reach = item["reach"].Finite > 0 ? item["reach"].Finite : throw item["reach"].Fault("must be positive");
        return new(origin, varied, terms, item.Optional("amplitudeOf")?.Text, item.Optional("determinant")?.Number, reach,
            SavedDoubts.Read(item));
    }
}
