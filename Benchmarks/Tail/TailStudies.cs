namespace ContinuationKit.Benchmarks;

/// <summary>
/// The slowest ordinary studies and the large ones, as whole commands with default settings. Their processor time, on all
/// threads, is given in units of AUTO-07p's on the study chain20, so that it holds from one machine to the next.
/// </summary>
internal static class TailStudies
{
    /// <summary>
    /// A command, whose model is a file in this folder or else one of the tests' cases; and its target in units.
    /// </summary>
    private sealed record Timed(string Name, double Target, string Command);

    private static readonly Timed[] All =
    [
        new("circuit", 5, "diagram published/tor.ode --vary nu=-0.9:-0.4"),
        new("food-chain", 5, "diagram published/tfc.ode --vary d1=0.1:1.3"),
        new("burster", 5, "diagram published/pla.ode --vary gI=-120:50"),
        new("ikeda", 8, "diagram published/ikeda.ode --vary L=0:2"),
        new("power-tail", 5, "diagram published/sirs-heavy.ode --vary beta=0.1:1"),
        new("nested-chart", 8, "chart published/nested.ode --vary tau=0:2 --vary p=-2:2"),
        new("renewal-chart", 8, "chart published/renewal.ode --vary g=0.5:5 --vary w=0.5:8"),
        new("daphnia", 10, "diagram published/daphnia-moments.ode --vary K=0.05:2"),
        new("heart-nodes", 10, "diagram published/heart-nodes.ode --vary K=0:30 --start orbit"),
        new("table-in-time", 1.5, "simulate sampled-gamma.ode --until 50"),
        new("nine-cars", 15, "diagram nine-cars.ode --vary h=1.1:4"),
        new("hutchinson-1000", 3, "diagram large/hutchinson-1000.ode --vary r=1:2.3 --at r=1.2,2.2 --no-orbits"),
        new("hutchinson-10000", 30, "diagram largest/hutchinson-10000.ode --vary r=1:2.3 --at r=1.2,2.2 --no-orbits"),
        new("brusselator-10000", 20, "diagram largest/brusselator-10000.ode --vary b=4:5.8 --at b=4.5,5.7 --no-orbits"),
        new("bratu-100x100", 50, "diagram largest/bratu-100x100.ode --vary lam=4:7 --at lam=6"),
        new("uniform-orbit-400", 30, "diagram large/uniform-orbit-400.ode --vary b=4.5:5.3 --at b=5.2"),
    ];

    public static void Run(string[] names)
    {
        var studies = names.Length == 0 ? All : Array.ConvertAll(names, Named);
        string tool = Repository.Tool();
        double? unit = AutoRun.IsInstalled() ? AutoRun.Of(Study.Named("chain20")).SolveSeconds : null;
        Console.WriteLine($"Linear algebra: {LinearAlgebra.Default}");
        Console.WriteLine($"The unit, in seconds: {unit:F2}");
        Console.WriteLine();
        Console.WriteLine($"{"study",-20}{"CPU s",8}{"wall s",8}{"peak MB",9}{"units",8}{"target",8}");
        foreach (var (name, target, command) in studies)
        {
            string[] words = [.. command.Split(' '), "--json"];
            words[1] = words[1].Contains('/')
                ? Repository.PathOf("Tests", "Cases", words[1])
                : Repository.PathOf("Benchmarks", "Tail", words[1]);
            var (cpu, wall, peak) = ProcessCost.Of(tool, words);
            Console.WriteLine($"{name,-20}{cpu,8:F2}{wall,8:F2}{peak / 1e6,9:F0}{cpu / unit,8:F1}{target,8}");
        }
    }

    private static Timed Named(string name) => Array.Find(All, study => study.Name == name)
        ?? throw new InputException(
            $"there is no study '{name}'. Choose from {string.Join(", ", All.Select(study => study.Name))}.");
}
