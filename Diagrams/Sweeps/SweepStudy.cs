using System.Runtime.ExceptionServices;

namespace ContinuationKit;

/// <summary>Computes a diagram for each point of a grid.</summary>
public static class SweepStudy
{
    /// <summary>So many evenly spaced values from one limit to the other, both included, as an axis of a grid.</summary>
    /// <exception cref="InputException">The count is not from 2 to 100,000. Equal limits may also have 1.</exception>
    public static ParameterValues Evenly(this ParameterRange range, int count)
    {
        if (count < (range.From == range.To ? 1 : 2) || count > SweepPlan.MostPoints)
            throw new InputException($"an axis from one limit to another needs 2 to {SweepPlan.MostPoints} values, not {count}.");
        // About two units in the last place of the larger limit.
        const double Rounding = 4e-16;
        double[] values = new double[count];
        for (int i = 1; i < count - 1; i++)
        {
            // 0.3, and not the neighbour that rounding makes of it.
            double value = (range.From * (count - 1 - i) + range.To * i) / (count - 1), size = Math.Max(-range.Low, range.High);
            double plain = Math.Abs(value) < Rounding * size ? 0 : Decimals.Rounded(value, 12);
            values[i] = Math.Abs(plain - value) <= Rounding * size ? plain : value;
        }
        (values[0], values[^1]) = (range.From, range.To);
        return new(range.Name, values);
    }

    /// <summary>
    /// The diagram in one parameter, for every combination of the values of others. A point that fails does not stop the rest,
    /// and on cancellation the finished points are returned.
    /// </summary>
    /// <param name="model">The model, with the values of the parameters that are neither varied nor on the grid.</param>
    /// <param name="range">The parameter that each diagram varies, and its limits.</param>
    /// <param name="grid">The values of each other parameter. There may be 100,000 combinations.</param>
    /// <param name="options">If left out, all cores are used and nothing is written.</param>
    /// <exception cref="InputException">
    /// The range or the grid does not fit the model. Or the folder holds another sweep, is in use, or cannot be written, or its
    /// files would replace one of the model's.
    /// </exception>
    public static Sweep Sweep(
        this Model model, ParameterRange range, IReadOnlyList<ParameterValues> grid, SweepOptions? options = null)
    {
        options ??= new();
        var plan = new SweepPlan(model, range, [.. grid], options.Diagram).Checked();
        model.Equations.RequirePeriodIfTimed();
        int[] points = [.. Enumerable.Range(0, plan.Count)];
        if (options.Folder is null)
            return options.Slurm is null
                ? new(plan, Compute(plan, points, null, options.Progress), [])
                : throw new InputException("a sweep on Slurm needs a folder that the nodes can see.");

        var folder = new SweepFolder(options.Folder, plan);
        var array = options.Slurm is null ? null : new SlurmArray(folder, plan, options.Slurm);
        using var claim = folder.Claim();
        if (array is null)
            return folder.Publish(Compute(plan, points, folder, options.Progress), []);

        // Remarks on the options of sbatch are no part of the result, which is the same wherever it was computed.
        var doubts = array.Run(options.Progress).ToLookup(doubt => doubt.Kind == DoubtKind.Unfinished);
        return folder.Publish(Array.ConvertAll(points, folder.Read), [.. doubts[true]]).With(doubts[false]);
    }

    /// <summary>
    /// Computes one share of the sweep that a folder holds, as a task of a job array does: the unfinished points whose
    /// position, from 0, leaves the remainder <paramref name="task"/> on division by <paramref name="tasks"/>.
    /// </summary>
    /// <param name="folder">The sweep's folder.</param>
    /// <param name="task">Which share.</param>
    /// <param name="tasks">How many shares there are.</param>
    /// <param name="options">The threads, the linear algebra and the cancellation. The other settings are the folder's.</param>
    /// <param name="catalog">Where the model's kernels and functions of C# code come from.</param>
    public static IReadOnlyList<SweepRun> RunShare(
        string folder, int task, int tasks, DiagramOptions? options = null, Catalog? catalog = null)
    {
        if (task < 0 || task >= tasks)
            throw new InputException($"there is no task {task} among {tasks}: they are numbered from 0.");
        options ??= new();
        var plan = SweepFolder.ReadPlan(folder, catalog);
        var local = plan.Options with
        {
            Threads = options.Threads,
            LinearAlgebra = options.LinearAlgebra,
            Cancellation = options.Cancellation,
        };
        int[] points = [.. Enumerable.Range(0, plan.Count).Where(point => point % tasks == task)];
        return Compute(plan with { Options = local }, points, new(folder, plan), null);
    }

    private static SweepRun[] Compute(SweepPlan plan, int[] points, SweepFolder? folder, IProgress<double>? progress)
    {
        var runs = new SweepRun[points.Length];
        int workers = Math.Max(1, Math.Min(plan.Options.Threads, points.Length)), next = -1, finished = 0;
        var options = plan.Options with { Threads = Math.Max(1, plan.Options.Threads / workers) };
        try
        {
            // Diagrams differ much in cost, so each worker takes one at a time.
            Parallel.For(0, workers, (_, loop) =>
            {
                for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref next)) < points.Length;)
                {
                    runs[i] = folder?.Read(points[i]) is { Status: not SweepStatus.Pending } known
                        ? known
                        : Run(plan, points[i], options, folder);
                    if (runs[i].Status != SweepStatus.Pending)
                        progress?.Report((double)Interlocked.Increment(ref finished) / points.Length);
                }
            });
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
        return runs;
    }

    // A diagram that was cut short is dropped: kept, it would pass for a whole one when the sweep resumes.
    private static SweepRun Run(SweepPlan plan, int point, DiagramOptions options, SweepFolder? folder)
    {
        if (options.Cancellation.IsCancellationRequested)
            return plan.Pending(point);
        Diagram diagram;
        try
        {
            diagram = plan.ModelAt(point).Diagram(plan.Range, options with { Checkpoint = null });
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            if (options.Cancellation.IsCancellationRequested)
                return plan.Pending(point);

            // No place is given: on a cluster it would be one in the plan's copy of the model.
            string error = fault switch
            {
                InputException mistake => mistake.Cause,
                ComputationException => fault.Message,
                _ => $"{fault.GetType().Name}: {fault.Message}",
            };
            folder?.WriteFailure(point, error);
            return plan.Failed(point, error);
        }
        if (options.Cancellation.IsCancellationRequested)
            return plan.Pending(point);
        return folder?.Write(point, diagram) ?? SweepRun.Of(plan.ValuesAt(point), diagram, () => diagram);
    }
}
