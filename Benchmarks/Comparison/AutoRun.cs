namespace ContinuationKit.Benchmarks;

/// <summary>A study as AUTO-07p computes it, on one thread. Its user waits for both the compiler and the solver.</summary>
internal sealed record AutoRun(double CompileSeconds, double SolveSeconds, Outcome Outcome)
{
    // The type of a point at a value of UZR.
    private const int AskedFor = -4;

    /// <summary>AUTO's compiled objects, under AUTO_DIR or where Debian puts them. Empty if it is not installed.</summary>
    private static string[] Objects =>
        Path.Combine(Environment.GetEnvironmentVariable("AUTO_DIR") ?? "/usr/lib/auto-07p", "lib") is var folder
        && Directory.Exists(folder) ? Directory.GetFiles(folder, "*.o") : [];

    /// <summary>Says so if it is not.</summary>
    public static bool IsInstalled()
    {
        if (Objects.Length == 0)
            Console.Error.WriteLine("AUTO-07p is left out: set AUTO_DIR, or on Debian run 'apt-get install auto-07p gfortran'.");
        return Objects.Length > 0;
    }

    public static AutoRun Of(Study study)
    {
        string folder = Directory.CreateTempSubdirectory("ckit-auto-").FullName, program = Path.Combine(folder, "model");
        try
        {
            string[] build =
                ["-O2", "-fopenmp", Source($"{study.Fortran}.f90"), Source("callbacks.f90"), .. Objects, "-o", program];
            double compile = Clock.Least(() => ChildProcess.Run("gfortran", build, folder)), solve = 0;
            string[] runs = Constants(study.Name).Split("\n\n");
            var (equilibria, orbits) = (new List<double[]>(), new List<double[]>());
            for (int k = 1; k <= runs.Length; k++)
            {
                File.WriteAllText(Path.Combine(folder, "fort.2"), $"{Constants("common")}\n{runs[k - 1]}\nsv='run{k}'\n");
                solve += Clock.Least(() => ChildProcess.Run(program, [], folder));
                (runs[k - 1].Contains("IPS=2") ? orbits : equilibria).AddRange(Rows(Path.Combine(folder, $"b.run{k}")));
            }
            var reported = orbits.Where(row => row[2] % 10 == AskedFor).Select(row => new OrbitFigures(row[^2], row[^1]));
            return new(compile, solve, new(equilibria.Count, orbits.Count, [.. reported]));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Source(string name) => Repository.PathOf("Benchmarks", "Auto", name);

    private static string Constants(string name) => File.ReadAllText(Source($"{name}.constants")).ReplaceLineEndings("\n").Trim();

    // A row holds branch, point, type, label, the first parameter, norms, and the other parameters. Branch 0 marks a heading.
    private static IEnumerable<double[]> Rows(string path) => File.ReadLines(path)
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .Where(words => words is [not "0", ..])
        .Select(words => Array.ConvertAll(words, double.Parse));
}
