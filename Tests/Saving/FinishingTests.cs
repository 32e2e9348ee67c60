namespace ContinuationKit.Tests;

/// <summary>A run that is stopped at any moment, in any way, is finished to the points of an unbroken one.</summary>
[Parallelizable(ParallelScope.Children)]
public class FinishingTests
{
    private const int Moments = 4;

    private static readonly string[] Studies = ["diagram", "search", "chart"];

    [Test]
    public void After_a_cancellation([ValueSource(nameof(Studies))] string name) => AtSeededMoments(name, (study, moment) =>
    {
        using var stop = new CancellationTokenSource();
        return study.Run(call => { if (call == moment) stop.Cancel(); }, new() { Cancellation = stop.Token });
    });

    [Test]
    public void After_a_fault_of_the_models_code_or_a_full_memory(
        [ValueSource(nameof(Studies))] string name,
            [Values(typeof(InvalidOperationException), typeof(OutOfMemoryException))] Type fault) =>
        AtSeededMoments(name, (study, moment) =>
            study.Run(call => { if (call >= moment) throw (Exception)Activator.CreateInstance(fault); }, new()));

    // A kill leaves the last checkpoint. The run is held until one has been taken.
    [Test]
    public void After_a_kill([ValueSource(nameof(Studies))] string name) => AtSeededMoments(name, (study, moment) =>
    {
        Diagram last = null;
        using var taken = new ManualResetEventSlim();
        DiagramOptions options = new()
        {
            CheckpointInterval = TimeSpan.FromMilliseconds(1),
            Checkpoint = diagram =>
            {
                Volatile.Write(ref last, diagram);
                taken.Set();
            },
        };
        Diagram left = null;
        study.Run(call =>
        {
            if (call != moment)
                return;
            taken.Wait(TimeSpan.FromMinutes(1));
            left = Volatile.Read(ref last);
        }, options);
        return left;
    });

    [Test]
    public void After_a_cap([ValueSource(nameof(Studies))] string name, [Values] bool ofBranches)
    {
        var study = new Study(name);
        var capped = study.Run(null, ofBranches ? new() { MaxBranches = 1 } : new() { MaxPoints = 6 });
        Assert.That(capped.IsFinished, Is.False);
        Assert.That(Points(study.Reloaded(capped).Finish()), Is.EqualTo(Points(study.Run(null, new()))));
    }

    [Test]
    public void Branches_that_are_whole_are_not_followed_again()
    {
        var study = new Study("diagram");
        var capped = study.Reloaded(study.Run(null, new() { MaxBranches = 2 }));
        var finished = capped.Finish();
        Assert.That(finished.Branches, Has.Count.GreaterThan(2));
        Assert.That(finished.Branches[1].Points[3], Is.SameAs(capped.Branches[1].Points[3]));
    }

    [Test]
    public void A_run_that_is_stopped_again_keeps_all_that_it_had()
    {
        var study = new Study("diagram");
        var capped = study.Reloaded(study.Run(null, new() { MaxBranches = 2 }));
        var again = capped.Finish(capped.Options with { Cancellation = new(canceled: true) });
        Assert.That(Points(again), Is.EqualTo(Points(capped)));
        Assert.That(again.IsFinished, Is.False);
    }

    [Test]
    public void A_fault_on_one_branch_ends_that_branch_alone()
    {
        // The branch x = ±√p meets the fault where x < −0.5, and x = 0 never does.
        var cube = new OpaqueFunction(
            "cube", x => x < -0.5 ? throw new InvalidOperationException("too low") : x * x * x, x => 3 * x * x);
        var model = Model.Parse("par p=-1\nx' = p*x - cube(x)", catalog: Catalog.BuiltIn.With(cube));
        var diagram = model.Diagram("p", -1, 1, new() { At = [new("p", 1)] });
        Assert.That(diagram.SpecialPoints.Where(point => point.Type == PointType.At).Select(point => point.Solution.Max["x"]),
            Is.EqualTo([0, 1]).Within(1e-9));
        Assert.That(diagram.Doubts.Single(), Has.Property("Kind").EqualTo(DoubtKind.Failed).And.Message.Contains("too low"));
        Assert.That(diagram.IsFinished, Is.False);
    }

    [Test]
    public void Code_that_fails_for_good_on_the_first_branch_loses_none_of_its_points([Values(4, 9, 14)] int points)
    {
        using var folder = new ScratchFolder();
        var counter = new Counting(points);
        var same = new OpaqueFunction("same", x => counter.IsDue ? throw new IOException("gone") : x, _ => 1);
        var model = Model.Parse("par p=0.5\nx' = p - delay(same(x), 1)", catalog: Catalog.BuiltIn.With(same));
        model.Diagram("p", 0, 1, new() { Progress = counter, Checkpoint = _ => { } }).Save(folder["run.json"]);
        var saved = SavedRun.Load<Diagram>(folder["run.json"]);
        Assert.That(saved.Branches.Single().Points, Has.Count.GreaterThanOrEqualTo(points - 2));
        Assert.That(saved.IsFinished, Is.False);
    }

    [Test]
    public void What_the_callers_own_rule_throws_reaches_the_caller() => Assert.That(
        () => Catalog.BuiltIn["hutchinson"]
            .Diagram("r", 1, 2, new() { StopWhen = point => point is Orbit ? throw new TimeoutException() : false }),
        Throws.TypeOf<TimeoutException>());

    [Test]
    public void A_branch_that_the_user_added_is_kept_and_one_that_the_study_finds_is_not_doubled()
    {
        var model = Model.Parse("par p=0.1\ninit x=0\nx' = p - x + 200*exp(-(x - 100)^2)");
        ParameterRange range = new("p", 0, 1);
        var own =
            new Diagram(model.FindEquilibrium().Continue(range), model.WithInitial("x", 99).FindEquilibrium().Continue(range));
        var finished = own.Finish(new() { Connected = true });
        Assert.That(finished.Branches.Select(branch => branch.Points[0].Max["x"] > 90), Is.EqualTo([false, true]));
    }

    [Test]
    public void A_simulation_gives_its_solution_so_far_to_a_checkpoint()
    {
        Trajectory saved = null;
        using var taken = new ManualResetEventSlim();
        Model.Parse("init x=1\nx' = -y\ny' = x").Simulate(1000, new()
        {
            CheckpointInterval = TimeSpan.FromMilliseconds(1),
            Checkpoint = trajectory =>
            {
                saved ??= trajectory;
                taken.Set();
            },
            Progress = new Waiting(taken),
        });
        Assert.That((saved.End, saved.Until < 1000), Is.EqualTo((SimulationEnd.Cancelled, true)));
        Assert.That(saved["x"].At(saved.Until), Is.EqualTo(Math.Cos(saved.Until)).Within(1e-6));
    }

    // The moments are counted in calls of the model's code, from the one at which the first branch has set out.
    private static void AtSeededMoments(string name, Func<Study, long, Diagram> stopped)
    {
        var study = new Study(name);
        long calls = 0, first = 0;
        var counter = new Counting(3);
        var unbroken = study.Run(call => (calls, first) = (call, counter.IsDue ? first : call + 1), new() { Progress = counter });
        var (random, unfinished) = (new Random(7), 0);
        for (int k = 0; k < Moments; k++)
        {
            var broken = study.Reloaded(stopped(study, random.NextInt64(first, calls)));
            unfinished += broken.IsFinished ? 0 : 1;
            var finished = broken.Finish();
            Assert.That(Points(finished), Is.EqualTo(Points(unbroken)));
            Assert.That((finished.IsFinished, finished.Warnings.Count), Is.EqualTo((true, unbroken.Warnings.Count)));
        }
        Assert.That(unfinished, Is.Positive);
    }

    private static string[] Points(Diagram diagram) =>
    [
        .. diagram.Branches.Select(branch => $"{branch.Kind} {branch.Start.Reason} {branch.End.Reason}"),
        .. diagram.SpecialPoints.Select(point =>
        $"{point.Label} {point.On} {string.Join(" ", point.Parameters.Select(p => Math.Round(p.Value, 6) + 0))}"),
    ];

    /// <summary>A study of a model whose one function of C# code reports each call.</summary>
    private sealed class Study(string name)
    {
        private Action<long> onCall;
        private long calls;

        private Catalog Catalog => field ??= Catalog.BuiltIn.With(new OpaqueFunction("same", x =>
        {
            onCall?.Invoke(++calls);
            return x;
        }, _ => 1));

        public Diagram Run(Action<long> observer, DiagramOptions options)
        {
            (onCall, calls, options) = (observer, 0, options with { Threads = 1 });
            const string Lorenz = "par r=0.5, s=10\nx' = s*(same(y) - x)\ny' = r*x - y - x*z\nz' = x*y - 8/3*z";
            const string Friction = "par p=0.4\ninit x=0.1\nx' = same(y)\ny' = -x - 0.3*(p - 4*x^2 + 1.6*x^4)*y";
            var model = Model.Parse(name == "search" ? Friction : Lorenz, catalog: Catalog);
            try
            {
                return name switch
                {
                    "diagram" => model.Diagram("r", 0.5, 26, options with { Connected = true }),
                    "search" => model.Diagram("p", -0.4, 0.5, options with { At = [new("p", 0.3)] }),
                    _ => model.Chart(new("r", 0.5, 30), new("s", 8, 12), options with { Orbits = false, Connected = true }),
                };
            }
            finally
            {
                onCall = null;
            }
        }

        public Diagram Reloaded(Diagram diagram)
        {
            using var folder = new ScratchFolder();
            diagram.Save(folder["run.json"]);
            return SavedRun.Load<Diagram>(folder["run.json"], Catalog);
        }
    }

    // Is due once it has been told of so many points.
    private sealed class Counting(int points) : IProgress<Solution>
    {
        private int seen;

        public bool IsDue => seen >= points;

        public void Report(Solution value) => seen++;
    }

    private sealed class Waiting(ManualResetEventSlim taken) : IProgress<double>
    {
        public void Report(double value) => taken.Wait(TimeSpan.FromMinutes(1));
    }
}
