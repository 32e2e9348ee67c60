namespace ContinuationKit;

/// <summary>Where and how a sweep runs.</summary>
public sealed record SweepOptions
{
    /// <summary>
    /// The settings of each diagram. Its <see cref="DiagramOptions.Threads"/> and its
    /// <see cref="ContinuationOptions.Cancellation"/> hold for the sweep as a whole.
    /// </summary>
    public DiagramOptions Diagram { get; init; } = new();

    /// <summary>
    /// Where each diagram is saved as it is finished, and the merged table at the end. The same sweep again resumes there. If
    /// left out, nothing is written, and the diagrams stay in memory.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>Runs the grid as a Slurm job array, and waits for it. The nodes must see <see cref="Folder"/>.</summary>
    public SlurmOptions? Slurm { get; init; }

    /// <summary>Is told the fraction of the grid that is finished, possibly from several threads.</summary>
    public IProgress<double>? Progress { get; init; }
}

/// <summary>Settings of a sweep's Slurm job array.</summary>
public sealed record SlurmOptions
{
    /// <summary>
    /// The most tasks in the array: 100 by default, and no more than the cluster allows. Each takes an equal share of the grid.
    /// </summary>
    public int Jobs { get; init; } = 100;

    /// <summary>More options for sbatch, each as one word, such as <c>--time=30</c>.</summary>
    public IReadOnlyList<string> Sbatch { get; init; } = [];

    /// <summary>
    /// The words of the command that a node runs: <c>ckit sweep-task</c> by default. The folder and the task's share are added to
    /// them.
    /// </summary>
    public IReadOnlyList<string> Worker { get; init; } = ["ckit", "sweep-task"];
}
