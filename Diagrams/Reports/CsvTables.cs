namespace ContinuationKit;

/// <summary>The table of each kind of result.</summary>
internal static class CsvTables
{
    private const int RowsPerStep = 8, LeastRowsPerPeriod = 400;

    public static void Write(TextWriter text, Diagram diagram)
    {
        var solutions = diagram.Branches.SelectMany(branch => branch.Points)
            .Concat(diagram.SpecialPoints.Select(point => point.Solution));
        var columns = new SolutionColumns(diagram.Model, diagram.Ranges.Select(range => range.Name), solutions);
        var csv = new CsvWriter(text, [.. columns.Headings, "branch", "on", "type", "label", .. columns.LastHeadings]);
        for (int b = 0; b < diagram.Branches.Count; b++)
        {
            // gnuplot and pgfplots lift the pen at an empty line, and pandas and R skip it.
            if (b > 0)
                csv.EndRow();
            var branch = diagram.Branches[b];
            var special = branch.SpecialPoints.ToLookup(point => point.Index);
            for (int i = 0; i < branch.Points.Count; i++)
                foreach (var point in special[i].DefaultIfEmpty())
                {
                    columns.Add(csv, point?.Solution ?? branch.Points[i]);
                    csv.Add(b + 1);
                    csv.Add(branch.Kind.AsReported(point?.Solution ?? branch.Points[i]).Word());
                    csv.Add(point?.Type.Word() ?? "regular");
                    csv.Add(point?.Label ?? "");
                    columns.AddLast(csv, point?.Solution ?? branch.Points[i]);
                    csv.EndRow();
                }
        }
    }

    public static void Write(TextWriter text, Sweep sweep)
    {
        var solutions = sweep.Runs.SelectMany(run => run.SpecialPoints).Select(point => point.Solution);
        var columns = new SolutionColumns(sweep.Model, [sweep.Range.Name], solutions);
        var axes = sweep.Grid.Select(axis => axis.Name);
        var csv = new CsvWriter(text, [.. axes, .. columns.Headings, "run", "on", "type", "label", .. columns.LastHeadings]);
        for (int i = 0; i < sweep.Runs.Count; i++)
        {
            // A run with no special point gets a row too, which says whether it has none or has no diagram.
            var run = sweep.Runs[i];
            foreach (var point in run.SpecialPoints.DefaultIfEmpty())
            {
                csv.Add(run.Parameters);
                columns.Add(csv, point?.Solution);
                csv.Add(i + 1);
                csv.Add(point?.On.AsReported(point.Solution).Word() ?? "none");
                csv.Add(point?.Type.Word() ?? (run.Status == SweepStatus.Done ? "none" : run.Status.Word()));
                csv.Add(point?.Label ?? "");
                columns.AddLast(csv, point?.Solution);
                csv.EndRow();
            }
        }
    }

    public static void Write(TextWriter text, StabilitySwitches switches)
    {
        string delay = switches.Branch.Ranges[0].Name;
        var csv = new CsvWriter(text, [delay, "omega", "n", "S", "direction", "curve", "type", "label"]);
        void Row(double[] numbers, string type, string label)
        {
            Array.ForEach(numbers, csv.Add);
            csv.Add(type);
            csv.Add(label);
            csv.EndRow();
        }

        foreach (var point in switches.Points)
        {
            double Given(string name) =>
                point.Solution.Coefficients.Contains(name) ? point.Solution.Coefficients[name] : double.NaN;
            Row([point.Parameters[delay], point.Omega, Given("n"), 0, Given("direction"), 0], "hopf", point.Label);
        }
        int curve = 0;
        foreach (var frequency in switches.Frequencies)
            for (int n = 0, last = frequency.FirstNegative; n <= last; n++)
            {
                csv.EndRow();
                curve++;
                var s = frequency.S(n);
                for (int i = 0; i < s.Count; i++)
                    Row([frequency.Delays[i], frequency.Omega[i], n, s[i], double.NaN, curve], "regular", "");
            }
    }

    public static void Write(TextWriter text, Expansion expansion)
    {
        string[] varied = [.. expansion.Ranges.Select(range => range.Name)], variables = [.. expansion.Model.Variables];
        var parts = variables.SelectMany(name => new[] { name + "_cos", name + "_sin" });
        var csv = new CsvWriter(text, [.. varied, .. parts, "period", "power", "harmonic", "label"]);
        foreach (var series in expansion.Series)
            for (int j = 0; j <= (expansion.Model.IsForced ? series.Terms.Harmonics : series.Order); j++)
            {
                // A parameter or the period is constant in time, so it has only the harmonic 0.
                IReadOnlyList<double> Constant(IReadOnlyList<double> coefficients) =>
                    j == 0 ? coefficients : new double[coefficients.Count];
                IReadOnlyList<double>[] columns =
                [
                    .. varied.Select(name => Constant(series[name])),
                    .. variables.SelectMany(name => new[] { series.Cosine(name, j), series.Sine(name, j) }),
                    Constant(series.Period),
                ];
                for (int k = 0; k <= series.Order; k++)
                {
                    Array.ForEach([.. columns.Select(column => column[k]), k, j], csv.Add);
                    csv.Add(series.Origin.Label);
                    csv.EndRow();
                }
            }
    }

    public static void Write(TextWriter text, Trajectory trajectory) =>
        WriteCourse(text, trajectory.Model, trajectory.Times, RowsPerStep, trajectory.At);

    /// <summary>An orbit's period, or an equilibrium's roots.</summary>
    public static void Write(TextWriter text, Solution solution)
    {
        if (solution is Orbit orbit)
            WritePeriod(text, orbit);
        else
            WriteRoots(text, solution.Spectrum.Values);
    }

    private static void WriteRoots(TextWriter text, Complex[] roots)
    {
        var csv = new CsvWriter(text, ["real", "imaginary"]);
        foreach (var root in roots)
        {
            csv.Add(root.Real);
            csv.Add(root.Imaginary);
            csv.EndRow();
        }
    }

    private static void WritePeriod(TextWriter text, Orbit orbit)
    {
        double[] times = [.. orbit.Times.Append(0).Append(orbit.Period).Distinct().Order()];
        WriteCourse(text, orbit.Model, times, 2 + LeastRowsPerPeriod / times.Length, orbit.At);
    }

    private static void WriteCourse(
        TextWriter text, Model model, IReadOnlyList<double> times, int parts, Func<double, NamedValues> at)
    {
        var csv = new CsvWriter(text, ["t", .. model.Variables]);
        void Row(double time)
        {
            csv.Add(time);
            csv.Add(at(time));
            csv.EndRow();
        }

        parts = model.IsMap ? 1 : parts;
        for (int i = 0; i + 1 < times.Count; i++)
            for (int k = 0; k < parts; k++)
                Row(times[i] + (times[i + 1] - times[i]) * k / parts);
        Row(times[^1]);
    }
}
