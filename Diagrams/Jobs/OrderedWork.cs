namespace ContinuationKit;

/// <summary>
/// Jobs that run side by side but are accepted one by one, in their order, so that results do not depend on the number of
/// threads. A job that an accepted result has made unwanted is cancelled, and its result is never seen.
/// </summary>
/// <param name="threads">How many run at once.</param>
/// <param name="cancellation">Handed on to every job.</param>
internal sealed class OrderedWork<T>(int threads, CancellationToken cancellation)
{
    private readonly List<Item> jobs = [];
    private int workers;

    private sealed class Item(Func<bool> isWanted, Func<CancellationToken, T> run, Action<T> accept, CancellationToken outer)
    {
        public Func<bool> IsWanted => isWanted;
        public CancellationTokenSource Cancellation { get; } = CancellationTokenSource.CreateLinkedTokenSource(outer);
        public bool IsTaken { get; set; }
        public Task<T> Task => field ??= new(() => run(Cancellation.Token));

        public void Accept() => accept(Task.GetAwaiter().GetResult());
    }

    /// <summary>Only run is called on other threads. Once false, isWanted must stay so. Accept may add jobs.</summary>
    public void Add(Func<bool> isWanted, Func<CancellationToken, T> run, Action<T> accept)
    {
        var job = new Item(isWanted, run, accept, cancellation);
        _ = job.Task;
        lock (jobs)
            jobs.Add(job);
    }

    /// <summary>Returns when every job has been accepted or dropped, and no thread is left running.</summary>
    public void Finish()
    {
        try
        {
            for (int next = 0; next < jobs.Count; next++)
            {
                var live = jobs.Skip(next).Where(job => !job.Cancellation.IsCancellationRequested);
                foreach (var unwanted in live.Where(job => !job.IsWanted()))
                    unwanted.Cancellation.Cancel();
                var job = jobs[next];
                if (!job.IsWanted())
                    continue;
                bool mine = Take(job);
                Hire(mine ? threads - 1 : threads);
                if (mine)
                    job.Task.RunSynchronously(TaskScheduler.Default);
                job.Accept();
            }
        }
        finally
        {
            jobs.ForEach(job => job.Cancellation.Cancel());
            lock (jobs)
                while (workers > 0)
                    Monitor.Wait(jobs);
            jobs.ForEach(job => job.Cancellation.Dispose());
            jobs.Clear();
        }
    }

    private bool Take(Item job)
    {
        lock (jobs)
            return !job.IsTaken && (job.IsTaken = true);
    }

    private void Hire(int wanted)
    {
        lock (jobs)
            for (int waiting = jobs.Count(IsWaiting); workers < wanted && waiting > 0; waiting--, workers++)
                new Thread(Work) { IsBackground = true }.Start();
    }

    private static bool IsWaiting(Item job) => !job.IsTaken && !job.Cancellation.IsCancellationRequested;

    private void Work()
    {
        while (true)
        {
            Item? job;
            lock (jobs)
            {
                if ((job = jobs.Find(IsWaiting)) is null)
                {
                    workers--;
                    Monitor.PulseAll(jobs);
                    return;
                }
                job.IsTaken = true;
            }
            job.Task.RunSynchronously(TaskScheduler.Default);
        }
    }
}
