namespace ContinuationKit;

/// <summary>The commands of sweeps.</summary>
internal static class Sweeps
{
    public static ExitStatus Run(Arguments arguments, Terminal terminal)
    {
        var range = arguments.Ranges(1, 1)[0];
        arguments.Required(Flag.Over);
        var grid = arguments.All(Flag.Over).ConvertAll(value => value.Axis());
        if (arguments.All(Flag.Folder).Count > 1)
            throw arguments.Misuse("a sweep has one folder; 'ckit plot DIR/sweep.json' writes other files.");
        var options = new SweepOptions
        {
            Diagram = arguments.DiagramOptions(terminal.Interruption),
            Folder = arguments.Required(Flag.Folder).Text,
            Slurm = Slurm(arguments),
        };

        // An interruption cancels the array, which a lost connection must not do. Its tasks save their own work.
        if (options.Slurm is not null)
            terminal.EndOnHangUp?.Invoke();
        return Studies.Run(arguments, terminal, typeof(Sweep), [], (model, progress, _) =>
            Result.Of(model.Sweep(range, grid, options with { Progress = progress })));
    }

    public static ExitStatus Task(Arguments arguments, Terminal terminal)
    {
        var runs = SweepStudy.RunShare(
            arguments.Operand, arguments.Required(Flag.Task).Integer(least: 0), arguments.Required(Flag.Shares).Integer(least: 1),
            arguments.DiagramOptions(terminal.Interruption), arguments.Plugins());
        foreach (var run in runs)
            terminal.Print(run.ToString());
        return runs.Any(run => run.Status == SweepStatus.Pending) ? ExitStatus.Failed : ExitStatus.Done;
    }

    private static SlurmOptions? Slurm(Arguments arguments)
    {
        if (!arguments.Has(Flag.Slurm))
            return arguments.Has(Flag.Jobs) || arguments.Has(Flag.SlurmOption)
                ? throw arguments.Misuse("--jobs and --sbatch need --slurm.")
                : null;

        // The nodes run this very program, which 'dotnet ckit.dll' may have started.
        string process = Environment.ProcessPath!;
        List<string> worker = Path.GetFileNameWithoutExtension(process) == "dotnet"
            ? [process, typeof(Sweeps).Assembly.Location]
            : [process];
        worker.Add("sweep-task");
        worker.AddRange(arguments.All(Flag.Plugin).Select(plugin => $"{Flag.Plugin.Name}={Path.GetFullPath(plugin.Text)}"));
        if (arguments[Flag.Algebra]?.Text is { } algebra)
            worker.Add($"{Flag.Algebra.Name}={(Path.Exists(algebra) ? Path.GetFullPath(algebra) : algebra)}");
        return new()
        {
            Jobs = arguments[Flag.Jobs]?.Integer(least: 1) ?? new SlurmOptions().Jobs,
            Sbatch = arguments.Texts(Flag.SlurmOption),
            Worker = worker,
        };
    }
}
