namespace ContinuationKit;

/// <summary>
/// Saves results and loads them again. The extension of a path chooses what is written: .json holds the whole run to the
/// last bit, .csv its table, .html a page to explore it, and .svg, .pdf, .png or .tex its usual figure.
/// </summary>
/// <remarks>
/// A file is written whole or not at all, and missing folders are made. Saving throws an <see cref="InputException"/> if the
/// extension is another one, if the file cannot be written, or if it is one of the <see cref="Model.Files"/>. The .json of a
/// model that is past the limits of model text could not be loaded again. It is written beside its path, for other tools to
/// read, and then a <see cref="ComputationException"/> says where.
/// </remarks>
public static class SavedRun
{
    /// <summary>The version of this library, which every saved run records.</summary>
    public static string ProgramVersion => typeof(SavedRun).Assembly.GetName().Version!.ToString(3);

    /// <summary>Throws if the runs of a model could not be loaded again, which is best known before they are computed.</summary>
    /// <exception cref="InputException">Written out, the model is past a limit of model text.</exception>
    public static void RequireLoadable(Model model)
    {
        if (RunFile.Obstacle(model) is { } cause)
            throw new InputException($"a run of this model could not be loaded again: {cause} Save its table and figures.");
    }

    /// <summary>Saves a diagram or a chart. Its table has a row for each point of each branch.</summary>
    public static void Save(this Diagram diagram, string path) => Save(
        path, diagram, diagram.Ranges.Count > 1 ? "chart" : "diagram", diagram.Model,
        json => SavedDiagram.Write(json, diagram), text => CsvTables.Write(text, diagram), () => diagram.Plot());

    /// <summary>Saves a branch, as the diagram that holds it alone.</summary>
    public static void Save(this Branch branch, string path) => new Diagram(branch).Save(path);

    /// <summary>Saves a solution. Its table and its figure are of an orbit's period, or of an equilibrium's roots.</summary>
    public static void Save(this Solution solution, string path) => Save(
        path, solution, solution is Orbit ? "orbit" : "equilibrium", solution.Model,
        json => SavedSolution.Write(json.Name("solution"), solution), text => CsvTables.Write(text, solution),
        () => solution is Orbit orbit ? orbit.Plot() : ((Equilibrium)solution).PlotRoots());

    /// <summary>Saves the equilibrium that carries these roots.</summary>
    public static void Save(this CharacteristicRoots roots, string path) => roots.Equilibrium.Save(path);

    /// <summary>Saves stability switches. Their table has a row for each switch, and then the curves S_n.</summary>
    public static void Save(this StabilitySwitches switches, string path) => Save(
        path, switches, "switches", switches.Branch.Points[0].Model, json => SavedSwitches.Write(json, switches),
        text => CsvTables.Write(text, switches), () => switches.Plot());

    /// <summary>Saves series of Theorem A. Their table has a row for each power and harmonic.</summary>
    public static void Save(this Expansion expansion, string path) => Save(
        path, expansion, "expansion", expansion.Model, json => SavedExpansion.Write(json, expansion),
        text => CsvTables.Write(text, expansion), () => expansion.Plot());

    /// <summary>Saves a trajectory. Its table has eight rows for each step.</summary>
    public static void Save(this Trajectory trajectory, string path) => Save(
        path, trajectory, "trajectory", trajectory.Model, json => SavedTrajectory.Write(json, trajectory),
        text => CsvTables.Write(text, trajectory), () => trajectory.Plot());

    /// <summary>
    /// Saves a sweep: its special points, but not its whole diagrams. Its table has a row for each special point.
    /// </summary>
    public static void Save(this Sweep sweep, string path) => Save(
        path, sweep, "sweep", sweep.Model, json => SavedSweep.Write(json, sweep),
        text => CsvTables.Write(text, sweep), () => sweep.Plot());

    /// <summary>The result in a .json file, which must be of this type. Loading runs no code and opens no other file.</summary>
    /// <typeparam name="T">The type of result that was saved, or <see cref="object"/> for any.</typeparam>
    /// <param name="path">The file.</param>
    /// <param name="catalog">
    /// Where the model's kernels and functions of C# code come from. A run can be plotted without them.
    /// </param>
    /// <exception cref="InputException">
    /// The file is missing, damaged, of a newer format, or holds another type of result.
    /// </exception>
    public static T Load<T>(string path, Catalog? catalog = null) where T : class
    {
        var run = RunFile.Read(path);
        var model = RunFile.ReadModel(run, catalog);
        object result = run["kind"].Text switch
        {
            "diagram" or "chart" => SavedDiagram.Read(run, model),
            "equilibrium" or "orbit" => SavedSolution.Read(run["solution"], model),
            "trajectory" => SavedTrajectory.Read(run, model),
            "switches" => SavedSwitches.Read(run, model),
            "expansion" => SavedExpansion.Read(run, model),
            "sweep" => SavedSweep.Read(run, model),
            string kind => throw new InputException(
                $"{path}: this program cannot read a run of the kind {Characters.Quote(kind)}. Update it."),
        };
        return result as T
            ?? throw new InputException($"{path}: this run is of the type {result.GetType().Name}, not {typeof(T).Name}.");
    }

    private static void Save(
        string path, object result, string kind, Model model, Action<JsonWriter> content, Action<TextWriter> table,
        Func<Figure> plot)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        OutputFile.RequireNoInput([path], model.Files);
        if (extension == ".JSON")
            SaveWhole(path, kind, model, content);
        else if (extension == ".CSV")
            AtomicFile.WriteText(path, table);
        else if (Pages.IsPagePath(path))
            Pages.Save(path, result, model, table, plot);
        else if (Figure.IsFigurePath(path))
            plot().Save(path);
        else
            throw new InputException($"{path}: the extension must be .json, .csv, .html, .svg, .pdf, .png or .tex.");
    }

    private static void SaveWhole(string path, string kind, Model model, Action<JsonWriter> content)
    {
        string? obstacle = RunFile.Obstacle(model);
        string place = obstacle is null ? path : OutputFile.Beside(path, "unloadable");
        RunFile.Write(place, kind, model, content);
        if (obstacle is not null)
            throw new ComputationException(
                $"{path}: the run cannot be loaded again: {obstacle} It is whole in {place}, as JSON that other tools read.");
    }
}
