namespace ContinuationKit;

/// <summary>The columns that describe an equilibrium or an orbit, the same in every table.</summary>
internal sealed class SolutionColumns(Model model, IEnumerable<string> parameters, IEnumerable<Solution> solutions)
{
    // The columns of the first release keep their places, so these come after them.
    private static readonly string[] Later = ["cubic", "s", "theta", "delta", "simple", "l1_omega2", "turns", "order"];

    private readonly string[] varied = [.. parameters];
    private readonly string[] coefficients =
        [.. solutions.SelectMany(solution => solution.Coefficients.Names).Distinct().OrderBy(name => Array.IndexOf(Later, name))];

    public IEnumerable<string> Headings =>
    [
        .. varied, .. model.Variables,
        .. model.Variables.Select(name => name + "_min"),
        .. model.Variables.Select(name => name + "_max"),
        "norm", "period", "unstable", .. coefficients,
    ];

    /// <summary>Those that follow all the other columns of a table.</summary>
    public IEnumerable<string> LastHeadings => Angles.Select(name => name + "_winding");

    private IEnumerable<string> Angles => model.Definition.States.Where(state => state.IsAngle).Select(state => state.Name);

    /// <summary>Adds a cell for each of the last headings.</summary>
    public void AddLast(CsvWriter csv, Solution? solution)
    {
        if (model.Definition.Periodicity is null)
            return;
        foreach (double turns in (solution as Orbit)?.Winding.Select(angle => angle.Value) ?? Angles.Select(_ => double.NaN))
            csv.Add(turns);
    }

    /// <summary>Adds a cell to the row for each heading: NaN throughout if there is no solution.</summary>
    public void Add(CsvWriter csv, Solution? solution)
    {
        if (solution is null)
        {
            foreach (string _ in Headings)
                csv.Add(double.NaN);
            return;
        }
        foreach (string name in varied)
            csv.Add(solution.Parameters[name]);
        csv.Add(solution.Mean);
        csv.Add(solution.Min);
        csv.Add(solution.Max);
        csv.Add(solution.Norm);
        csv.Add(solution is Orbit { IsLoop: false } orbit ? orbit.Period : double.NaN);
        csv.Add(solution.IsStabilityResolved ? solution.Unstable : double.NaN);
        foreach (string name in coefficients)
            csv.Add(solution.Coefficients.Contains(name) ? solution.Coefficients[name] : double.NaN);
    }
}
