using System.Text;

namespace ContinuationKit;

/// <summary>Writes a summary for people.</summary>
internal static class SummaryTables
{
    // More would not fit on a line: of an equilibrium's variables, of an orbit's, and of a branch's labels.
    private const int MostStates = 4, MostRanges = 2, MostLabels = 12;

    public static string Write(Summary summary)
    {
        var (text, key) = (new StringBuilder(), new SummaryKey());
        Branches(summary, key).AppendTo(text);
        Points(summary, key).AppendTo(text);
        if (summary.Points.Length == 0)
            text.Append(text.Length > 0 ? "\n" : "").Append("No special points.\n");
        if (summary.StableRanges is { } stable)
            text.Append('\n').Append(Stability(stable));
        foreach (var series in summary.Points.Select(point => point.Series).OfType<OrbitSeries>())
            Series(series, text, key);
        if (summary.ListsSpectrum)
            Spectrum(summary.Points[0].Solution!).AppendTo(text);
        ModeSummary.AppendTo(text, summary.Modes);
        SensitivitySummary.AppendTo(text, summary);
        Attractors(summary).AppendTo(text);
        RegionSummary.AppendTo(text, summary);
        key.AppendTo(text);
        Conserved(summary, text);
        foreach (string note in summary.Notes)
            text.Append("\nNote: ").Append(note);
        return text.ToString().TrimEnd();
    }

    /// <summary>What the table of points says of a point's solution, with two blanks between the facts.</summary>
    public static string Details(ListedPoint point) => string.Join("  ", Details(point, new()));

    /// <summary>The table of a solution's roots or multipliers.</summary>
    public static string SpectrumOf(Solution solution)
    {
        var text = new StringBuilder();
        Spectrum(solution).AppendTo(text);
        return text.ToString();
    }

    // A value is shown if all listed points share it.
    private static void Conserved(Summary summary, StringBuilder text)
    {
        const int MostShown = 6, Widest = 100;

        var lists = summary.Points.Select(point => point.Solution?.Model.Conserved ?? []).Where(list => list.Count > 0).ToList();
        for (int k = 0; lists.Count > 0 && k < Math.Min(lists[0].Count, MostShown); k++)
        {
            var (formula, value) = lists[0][k];
            bool isShared = lists.TrueForAll(list => list.Count > k && list[k].Value.Show() == value.Show());
            text.Append(k == 0 ? "\nConserved: " : "           ")
                .Append(formula.Length > Widest ? formula[..(formula.LastIndexOf(' ', Widest) + 1)] + "…" : formula)
                .Append(isShared ? $" = {value.Show()}" : "")
                .Append(k == MostShown - 1 && lists[0].Count > MostShown ? $", and {lists[0].Count - MostShown} more\n" : "\n");
        }
    }

    // Neighbours of one kind share a line.
    private static TextTable Attractors(Summary summary)
    {
        static string Span(double low, double high, int digits) =>
            low.Show(digits) == high.Show(digits) ? low.Show(digits) : $"{low.Show(digits)} to {high.Show(digits)}";

        var table = new TextTable(["attractor", .. summary.Varied.Take(1), "largest Lyapunov exponent"]);
        for (var rest = summary.Attractors.ToList(); rest.Count > 0;)
        {
            var alike = rest.TakeWhile(sample => sample.Kind == rest[0].Kind).ToList();
            var exponents = alike.Select(sample => sample.Lyapunov).OfType<double>().ToList();
            table.Add(
                alike[0].Kind.Word(), Span(alike[0].Parameters[summary.Varied[0]], alike[^1].Parameters[summary.Varied[0]], 6),
                exponents.Count > 0 ? Span(exponents.Min(), exponents.Max(), 3) : "");
            rest.RemoveRange(0, alike.Count);
        }
        return table;
    }

    private static TextTable Branches(Summary summary, SummaryKey key)
    {
        var table = new TextTable(["branch", "of", "points", .. summary.Varied, "stability", "ends", "through"]);
        for (int i = 0; i < summary.Branches.Length; i++)
        {
            var branch = summary.Branches[i];
            var spans = summary.Varied.Select(name => Array.Find(branch.Spans, span => span.Name == name))
                .Select(span => span is null ? "" : $"{span.Low.Show(6)} to {span.High.Show(6)}");
            string labels = string.Join(" ", branch.Labels.Take(MostLabels))
                + (branch.Labels.Length > MostLabels ? $" and {branch.Labels.Length - MostLabels} more" : "");
            string stability = branch.Stability == "both" ? key.Use("both") : branch.Stability;
            table.Add([$"{i + 1}", branch.On, $"{branch.Points}", .. spans, stability, string.Join(", ", branch.Ends), labels]);
        }
        return table;
    }

    private static TextTable Points(Summary summary, SummaryKey key)
    {
        var table = new TextTable(["run", "label", "type", "on", .. summary.Varied, "unstable", "solution"]);
        foreach (var point in summary.Points)
        {
            var parameters = summary.Varied.Select(name => point.Shown(name).Show());
            string unstable = Unstable(point.Solution, key), details = string.Join("  ", Details(point, key));
            table.Add([$"{point.Run}", point.Label, point.Type.Word(), point.On, .. parameters, unstable, details]);
        }
        return table;
    }

    private static void Series(OrbitSeries series, StringBuilder text, SummaryKey key)
    {
        string meaning = series.Determinant is { } d
            ? $"ε is the amplitude of the first harmonic of {series.AmplitudeOf}, and Theorem A's d = {d.Show(7)}"
            : $"ε is {series.Varied[0]}";
        text.Append('\n').Append("Series at ").Append(series.Origin.Label).Append(": ").Append(meaning);
        text.Append(". It reaches to about ε = ").Append(series.Reach.Show(2)).Append(".\n");
        string[] variables = [.. series.Model.Variables.Take(key.Shown(series.Model.Variables, MostStates))];
        double[] Column(IReadOnlyList<double> coefficients, double scale = 0) =>
            NoiseFloor.Coefficients(coefficients, series.Reach, scale);
        double Scale(int i) => i < series.Model.Definition.States.Length ? series.Origin.Solution.Scales[i] : 0;
        double[][] columns =
        [
            .. series.Varied.Select(name => Column(series[name])), Column(series.Period),
            .. variables.Select((name, i) => Column(series.Mean(name), Scale(i))),
        ];
        var table = new TextTable(
            ["power", .. series.Varied.Select(name => " " + name), " period", .. variables.Select(name => " mean " + name)]);
        for (int k = 0; k <= series.Order; k += series.Model.IsForced ? 1 : 2)
            table.Add([$"{k}", .. columns.Select(column => Decimals.Signed(column[k]))]);
        table.AppendTo(text);
        if (series.Model.Variables.Count - variables.Length is > 0 and var left)
            text.Append("and the means of ").Append(left).Append(" more\n");
    }

    private static string Stability(IReadOnlyList<ParameterRange> stable) => stable.Count == 0
        ? "Stable nowhere in the range."
        : $"Stable for {string.Join(", ", stable.Select(range => $"{range.From.Show()} < {range.Name} < {range.To.Show()}"))}.";

    private static string Unstable(Solution? solution, SummaryKey key)
    {
        if (solution is null)
            return "";
        key.Use("unstable");
        return solution.IsStabilityResolved ? $"{solution.Unstable}" : key.Use("unknown");
    }

    private static List<string> Details(ListedPoint point, SummaryKey key)
    {
        List<string> details = point.Turn is { } turn ? [turn.Phrase] : [];
        void AddVariables(IReadOnlyList<string> names, int most, Func<int, string> values)
        {
            int shown = key.Shown(names, most);
            details.AddRange(Enumerable.Range(0, shown).Select(i => $"{names[i]} {values(i)}"));
            if (shown < names.Count)
                details.Add($"and {names.Count - shown} more");
        }

        var rest = point.Solution as Equilibrium ?? (point.Solution as Orbit)?.Saddle;
        if (point.State is { } state)
            AddVariables(state.Names, MostStates, i => "= " + (rest is not null ? NoiseFloor.Variable(rest, i)
                : point.Solution is Orbit fixedPoint ? NoiseFloor.Extremes(fixedPoint, i).Max
                : state[i]).Show());
        if (point.Solution is Orbit { IsFixedPoint: false } orbit)
        {
            if (orbit.Saddles.Count != 1)
                details.Add(orbit.IsLoop ? $"a cycle of {orbit.Saddles.Count} saddles" : $"period = {orbit.Period.Show()}");
            static string Interval((double Min, double Max) range) => $"in [{range.Min.Show(7)}, {range.Max.Show(7)}]";
            string Course(int i) => i < orbit.Model.Definition.States.Length && orbit.Advance?[i] is not (null or 0)
                ? $"winds {orbit.Winding[orbit.Min.Names[i]].Show()}"
                : double.IsNaN(orbit.Min[i]) && orbit.Advance is not null ? "drifts" : Interval(NoiseFloor.Extremes(orbit, i));
            AddVariables(orbit.Min.Names, MostRanges, Course);
        }
        if (point.Ratio is { } ratio)
            details.Add(ratio);
        else if (point.Solution?.Coefficients is { } coefficients)
            foreach (int i in Enumerable.Range(0, coefficients.Count).Where(i => coefficients.Names[i] != "l1_omega2"))
                details.Add(coefficients.Names[i] switch
                {
                    "omega" => $"{key.Use("ω")} = {coefficients[i].Show()}",
                    "l1" or "cubic" when point.Criticality is { } criticality => criticality.Word(),
                    "fold" => coefficients[i] == 0 ? "to a saddle" : "to a fold",
                    string name => $"{key.Use(name)} = {coefficients[i].Show(7)}",
                });
        return details;
    }

    private static TextTable Spectrum(Solution solution)
    {
        var spectrum = solution.Spectrum;
        var table = new TextTable(solution is Orbit { IsLoop: false } ? "multiplier" : "root", " real part", " imaginary part");
        for (int i = 0; i < spectrum.Values.Length; i++)
        {
            var value = NoiseFloor.Value(spectrum, i);
            table.Add($"{i + 1}", Decimals.Signed(value.Real), Decimals.Signed(value.Imaginary));
        }
        return table;
    }
}
