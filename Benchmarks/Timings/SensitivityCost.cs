namespace ContinuationKit.Benchmarks;

/// <summary>
/// What all the sensitivities of a diagram add to its time, with 2 parameters and with 20. The added ones share the two constants
/// between them as a mean, so that the diagram stays the same.
/// </summary>
internal static class SensitivityCost
{
    private const int Runs = 10;

    /// <summary>A model in the varied p and in the constants A and B, with their values.</summary>
    private sealed record Timed(string Name, string Equations, double A, double B, double Low, double High, double At);

    private static readonly Timed[] All =
    [
        new("lorenz", "x' = A*(y - x)\ny' = p*x - y - x*z\nz' = x*y - B*z", 10, 8.0 / 3, 0.5, 30, 20),
        new("mackey-glass", "init x=1\nx' = 2*delay(x, p*A)/(1 + delay(x, p*A)^B) - x", 1, 9.65, 0.1, 1.6, 1),
        new("gamma", "init x=1\nx' = p*x*(1 - conv(gamma(A, B/A), x))", 3.5, 1, 1, 4, 3.8),
    ];

    public static void Run()
    {
        string tool = Repository.Tool(), folder = Directory.CreateTempSubdirectory("ckit-").FullName;
        Console.WriteLine("The processor time of the diagram in ms, and what the sensitivities add to it.");
        Console.WriteLine($"{"study",-14}{"parameters",11}{"library",9}{"added",7}{"process",9}{"added",7}");
        foreach (var study in All)
            foreach (int count in (int[])[2, 20])
            {
                string text = Text(study, count), file = Path.Combine(folder, "model.ode");
                File.WriteAllText(file, text);
                var options = new DiagramOptions { Threads = 1, Connected = true, At = [new("p", study.At)] };

                var (alone, added) = InLibrary(() => Model.Parse(text).Diagram(new("p", study.Low, study.High), options));
                string[] words =
                    ["diagram", file, "--vary", $"p={study.Low}:{study.High}", "--at", $"p={study.At}", "--connected", "--json"];
                var (whole, asked) = (OfProcess(tool, words), OfProcess(tool, [.. words, "--sensitivities"]));
                Console.WriteLine($"{study.Name,-14}{count,11}{1e3 * alone,9:F1}{added / alone,7:P0}"
                    + $"{1e3 * whole,9:F0}{asked / whole - 1,7:P0}");
            }
        Directory.Delete(folder, recursive: true);
    }

    // The least times of the diagram and of its sensitivities. Each run reads the model anew, so compiling its derivatives
    // counts.
    private static (double Alone, double Added) InLibrary(Func<Diagram> compute)
    {
        var (alone, added) = (double.PositiveInfinity, double.PositiveInfinity);
        Clock.Warm(() =>
        {
            double start = Now();
            var summary = compute().Summary();
            double between = Now();
            summary.WithSensitivities();
            (alone, added) = (Math.Min(alone, between - start), Math.Min(added, Now() - between));
        });
        return (alone, added);
    }

    private static double Now() => Environment.CpuUsage.TotalTime.TotalSeconds;

    private static double OfProcess(string tool, string[] words) =>
        Enumerable.Range(0, Runs).Min(_ => ProcessCost.Of(tool, words).Processor);

    // The count leaves out the varied parameter.
    private static string Text(Timed study, int count)
    {
        string Constant(string name, double value)
        {
            string[] parts = [.. Enumerable.Range(1, count / 2).Select(k => $"{name}{k}")];
            return $"par {string.Join(", ", parts.Select(part => $"{part}={value}"))}\n"
                + $"{name} = ({string.Join(" + ", parts)})/{parts.Length}\n";
        }

        return $"par p={study.Low}\n{Constant("A", study.A)}{Constant("B", study.B)}{study.Equations}\n";
    }
}
