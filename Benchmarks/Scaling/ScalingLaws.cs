namespace ContinuationKit.Benchmarks;

/// <summary>How time and memory grow with the size of a problem.</summary>
internal static class ScalingLaws
{
    /// <summary>The size that a run turned out to have, and its result, whose memory is measured.</summary>
    private sealed record Work(double Size, object Result);

    private sealed record Cost(double Size, double Seconds, double Allocated, double Kept);

    public static void Run()
    {
        string tool = Repository.Tool();
        Console.WriteLine($"Linear algebra: {LinearAlgebra.Default}");
        Console.WriteLine("Growth is for exactly ten times the size. Kept memory is what the result holds.");
        Console.WriteLine();
        Console.WriteLine($"{"",-40}{"size",9}{"ms",10}{"allocated MB",14}{"kept MB",10}");

        var orbit = TimedOrbit.ReferenceOrbit(Study.Named("abc"), LinearAlgebra.Default);
        Law("mesh points of an orbit of abc", factor => OnMesh(orbit, 4 * factor));

        var lorenz = Study.Named("lorenz");
        var hopf = lorenz.Compute(Model.Load(lorenz.ModelPath), LinearAlgebra.Default).SpecialPoints.OfType<HopfPoint>().First();
        Law("orbits on a branch of lorenz", factor =>
        {
            var branch = hopf.ContinueOrbits(new("rho", 15, 30), new() { MaxStep = 0.01 / factor, MaxPoints = 100_000 });
            return new(branch.Points.Count, branch);
        });

        var delayed = Model.Load(Study.Named("mackey-glass").ModelPath).With("tau", 1).WithInitial("x", 0.5);
        Law("span of a simulation of mackey-glass", factor => Simulation(delayed, 200 * factor));
        var distributed = Model.Parse("x(0)=0.5\nx' = 3.5*x*(1 - conv(gamma(2.5, 0.4), x))");
        Law("span of a simulation, gamma kernel", factor => Simulation(distributed, 100 * factor));

        Console.WriteLine($"{"whole ckit process",-40}{"cells",9}{"CPU s",10}{"peak MB",14}");
        OnLine(tool, "delayed field, three Hopf points", "diagram", "--vary", "r=1:2.3", "--no-orbits");
        OnLine(tool, "delayed field, simulation", "simulate", "--until", "5");
    }

    // One corrector from a disturbed guess, and the multipliers, with every interval of the orbit's mesh cut into equal parts.
    private static Work OnMesh(Orbit orbit, int parts)
    {
        var mesh = ((MeshGrid)orbit.Grid).Split(_ => parts);
        var guess = OrbitGuess.Of(orbit.Model, mesh, 1.0001 * orbit.Period, orbit.Scales, (i, s) => orbit.Shape.Unknown(i).At(s));
        var solved = new TimedOrbit(guess, Study.Named("abc").Range, LinearAlgebra.Default).Correct();
        return solved.IsStabilityResolved
            ? new(mesh.Count, solved)
            : throw new ComputationException($"on {mesh.Count} points, {solved.Warnings[0]}");
    }

    private static Work Simulation(Model model, double span)
    {
        var trajectory = model.Simulate(span);
        return new(trajectory.Until, trajectory);
    }

    private static void Law(string title, Func<int, Work> run)
    {
        Cost small = Measure(() => run(1)), large = Measure(() => run(10));
        double tenfold = 10 * small.Size / large.Size;
        Print(title, small);
        Print("", large);
        Console.WriteLine($"{"  growth",-49}{tenfold * large.Seconds / small.Seconds,10:F1}"
            + $"{tenfold * large.Allocated / small.Allocated,14:F1}{tenfold * large.Kept / small.Kept,10:F1}");
        Console.WriteLine();
    }

    private static void Print(string title, Cost cost) => Console.WriteLine(
        $"{title,-40}{cost.Size,9}{1000 * cost.Seconds,10:F1}{cost.Allocated / 1e6,14:F2}{cost.Kept / 1e6,10:F2}");

    private static Cost Measure(Func<Work> run)
    {
        double seconds = Clock.Warm(() => run());
        long held = GC.GetTotalMemory(forceFullCollection: true), before = GC.GetAllocatedBytesForCurrentThread();
        var work = run();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        long kept = GC.GetTotalMemory(forceFullCollection: true) - held;
        GC.KeepAlive(work.Result);
        return new(work.Size, seconds, allocated, kept);
    }

    // Hutchinson's equation with diffusion, on ever finer grids.
    private static void OnLine(string tool, string title, string command, params string[] flags)
    {
        string path = Path.Combine(Directory.CreateTempSubdirectory("ckit-scale-").FullName, "field.ode");
        ProcessCost? last = null;
        for (int n = 1000; n <= 100_000; n *= 10)
        {
            File.WriteAllText(path, $"""
                par r=1.2, D=0.02
                u0 = u1
                u{n + 1} = u{n}
                u[1..{n}](0) = 1 + 0.1*cos(pi*([j] - 0.5)/{n})
                u[1..{n}]' = D*{n}^2*(u[j-1] - 2*u[j] + u[j+1]) + r*u[j]*(1 - delay(u[j], 1))
                """);
            var cost = ProcessCost.Of(tool, [command, path, .. flags]);
            Console.WriteLine($"{(last is null ? title : ""),-40}{n,9}{cost.Processor,10:F2}{cost.Peak / 1e6,14:F0}"
                + (last is null ? "" : $"   growth {cost.Processor / last.Processor:F1} and {(double)cost.Peak / last.Peak:F1}"));
            last = cost;
        }
        Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
    }
}
