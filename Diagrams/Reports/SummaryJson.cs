namespace ContinuationKit;

/// <summary>Writes a summary for programs. The names of its fields are a contract: see docs/reference/summary.md.</summary>
internal sealed class SummaryJson(JsonWriter json)
{
    public void Write(Summary summary, TimeSpan? elapsed) => json.Object(() =>
    {
        if (elapsed is { } time)
            json.Name("seconds").Value(Math.Round(time.TotalSeconds, 6));
        SavedDoubts.Write(json, summary.Doubts);
        json.Name("notes").List(summary.Notes, json.Value, lines: true);
        json.Name("branches").List(summary.Branches, Write, lines: true);
        json.Name("points").List(summary.Points, Write, lines: true);
        if (summary.Attractors.Count > 0)
            json.Name("attractors").List(summary.Attractors, sample => SavedAttractor.Write(json, sample), lines: true);
        ModeSummary.Write(json, summary.Modes);
        RegionSummary.Write(json, summary);
        if (summary.StableRanges is { } stable)
            json.Name("stable").List(stable, range => json.Value(new[] { range.From, range.To }));
        if (summary.Runs.Count > 0)
            json.Name("runs").List(summary.Runs, Write, lines: true);
    }, lines: true);

    /// <summary>Nothing, in a model without angles.</summary>
    public static void WriteWinding(JsonWriter json, NamedValues winding)
    {
        if (winding.Count > 0)
            json.Name("winding").Object(() =>
            {
                foreach (var (angle, turns) in winding)
                    json.Name(angle).Value((int)turns);
            });
    }

    private void Write(SweepRun run) => json.Object(() =>
    {
        json.Name("parameters").Value(run.Parameters);
        json.Name("status").Value(run.Status.Word());
        if (run.Error is { } error)
            json.Name("error").Value(error);
    });

    private void Write(ListedBranch branch) => json.Object(() =>
    {
        json.Name("on").Value(branch.On);
        json.Name("points").Value(branch.Points);
        json.Name("ends").List(branch.Ends, json.Value);
        json.Name("labels").List(branch.Labels, json.Value);
    });

    private void Write(ListedPoint point) => json.Object(() =>
    {
        json.Name("type").Value(point.Type.Word());
        json.Name("on").Value(point.On);
        json.Name("label").Value(point.Label);
        if (point.Run is { } run)
            json.Name("run").Value(run);
        json.Name("parameters").Value(point.Parameters);
        if (point.Error is { } error)
            json.Name("error").Value(error);
        if (point.State is { } state)
            json.Name("state").Value(state);
        if (point.Criticality is { } criticality)
            json.Name("criticality").Value(criticality.Word());
        if (point.Ratio is { } ratio)
            json.Name("ratio").Value(ratio);
        if (point.Turn is { } turn)
            SavedPoint.WriteExtreme(json, turn);
        if (point.Solution is { } solution)
            Write(solution);
        if (point.Series is { } series)
            Write(series);
        SensitivitySummary.Write(json, point);
    });

    private void Write(OrbitSeries series)
    {
        json.Name("series").Object(() =>
        {
            foreach (string name in series.Varied)
                json.Name(name is "period" or "mean" ? name + "_" : name).Value(series[name]);
            json.Name("period").Value(series.Period);
            json.Name("mean").Object(() =>
            {
                foreach (string name in series.Model.Variables)
                    json.Name(name).Value(series.Mean(name));
            });
        });
        if (series.Determinant is { } determinant)
            json.Name("determinant").Value(determinant);
        json.Name("reach").Value(series.Reach);
    }

    private void Write(Solution solution)
    {
        var coefficients = solution.Coefficients;
        for (int i = 0; i < coefficients.Count; i++)
        {
            json.Name(coefficients.Names[i]);
            if (coefficients.Names[i] is "n" or "direction" or "fold" or "turns" or "order" or "s" or "simple")
                json.Value((int)coefficients[i]);
            else
                json.Value(coefficients[i]);
        }
        if (solution is Orbit { IsFixedPoint: false } orbit)
        {
            if (orbit.Model.IsMap)
                json.Name("period").Value((int)orbit.Period);
            else if (!orbit.IsLoop)
                json.Name("period").Value(orbit.Period);
            WriteWinding(json, orbit.Winding);
            if (orbit.Saddles.Count > 1)
                json.Name("saddles").List(orbit.Saddles, saddle => json.Value(saddle.State));
            json.Name("min").Value(orbit.Min);
            json.Name("max").Value(orbit.Max);
            json.Name("mean").Value(orbit.Mean);
        }
        if (solution.Model.Conserved is [_, ..] conserved)
            json.Name("conserved").List(conserved, quantity => json.Object(() =>
            {
                json.Name("formula").Value(quantity.Formula);
                json.Name("value").Value(quantity.Value);
            }));
        if (solution.UnstableCount is { } unstable)
            json.Name("unstable").Value(unstable);
        else
            json.Name("unstable").Null();
        json.Name(solution is Orbit { IsLoop: false } ? "multipliers" : "roots").Value(solution.Spectrum.Values);
        if (solution.Warnings.Count > 0)
            json.Name("warnings").List(solution.Warnings, json.Value);
    }
}
