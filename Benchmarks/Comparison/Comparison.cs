using Newtonsoft.Json.Linq;

namespace ContinuationKit.Benchmarks;

/// <summary>Times the studies beside AUTO-07p, and counts the points and correct digits of each program.</summary>
internal static class Comparison
{
    public static void Run(IReadOnlyList<Study> studies)
    {
        (string Name, string Path)[] tools = [("native", Repository.Tool(native: true)), ("ordinary", Repository.Tool())];
        bool hasAuto = AutoRun.IsInstalled();
        Console.WriteLine($"Linear algebra: {LinearAlgebra.Default}");
        Console.WriteLine("A ratio is AUTO's time over ours. Digits are those of the period and of the largest multiplier.");
        Console.WriteLine();
        Console.WriteLine($"{"study",-14}{"program",-26}{"ms",9}{"ratio",8}{"equilibria",12}{"orbits",8}{"digits",11}");
        foreach (var study in studies)
            Compare(study, tools, hasAuto && study.Fortran is not null ? AutoRun.Of(study) : null);
    }

    private static void Compare(Study study, (string Name, string Path)[] tools, AutoRun? auto)
    {
        if (auto is not null)
        {
            Print(study, "AUTO, compile and solve", auto.CompileSeconds + auto.SolveSeconds, null, auto.Outcome);
            Print(study, "AUTO, solve", auto.SolveSeconds, null, auto.Outcome);
        }

        string summary = "";
        foreach (var (name, tool) in tools)
        {
            double whole = Clock.Least(() => summary = ChildProcess.Run(tool, study.Arguments));
            Print(study, $"ckit, {name} command", whole, auto?.CompileSeconds + auto?.SolveSeconds, OutcomeOf(summary));
        }

        var model = Model.Load(study.ModelPath);
        double warm = Clock.Warm(() => study.Compute(model, LinearAlgebra.Default));
        summary = study.Compute(model, LinearAlgebra.Default).Summary().ToJson();
        Print(study, "library, warm, one thread", warm, auto?.SolveSeconds, OutcomeOf(summary));
        Console.WriteLine();
    }

    private static void Print(Study study, string program, double seconds, double? peerSeconds, Outcome outcome)
    {
        var (period, multiplier) = study.Digits(outcome);
        Console.WriteLine($"{study.Name,-14}{program,-26}{1000 * seconds,9:F1}{peerSeconds / seconds,8:F2}"
            + $"{outcome.Equilibria,12}{outcome.Orbits,8}{period,6:F1}{multiplier,5:F1}");
    }

    private static Outcome OutcomeOf(string summary)
    {
        var document = JObject.Parse(summary);
        IEnumerable<JToken> On(string kind, string list) => document[list]!.Where(item => (string?)item["on"] == kind);
        int Count(string kind) => On(kind, "branches").Sum(branch => (int)branch["points"]!);

        var reported = On("orbit", "points").Where(point => (string?)point["type"] == "at");
        return new(Count("equilibrium"), Count("orbit"), [.. reported.Select(FiguresOf)]);
    }

    private static OrbitFigures FiguresOf(JToken orbit) => new(
        (double)orbit["period"]!, orbit["multipliers"]!.Max(mu => (double?)double.Hypot((double)mu[0]!, (double)mu[1]!)));
}
