namespace ContinuationKit.Examples;

/// <summary>One study.</summary>
internal sealed record Example(string Name, string Subject, Action<Report> Run);

/// <summary>Runs the examples that a command line names.</summary>
internal static class Gallery
{
    public static readonly Example[] All =
    [
        new("logistic", "the delay logistic equation, with a gamma kernel of shape 2.5", Logistic.Run),
        new("hutchinson", "Hutchinson's equation: roots, series and large orbits", Hutchinson.Run),
        new("mackey-glass", "the Mackey–Glass equation, through two period doublings", MackeyGlass.Run),
        new("step-by-step", "Nicholson's blowflies, one branch at a time", StepByStep.Run),
        new("epidemic", "waves from waning immunity: sensitivities, other kernels, and kicks", Epidemic.Run),
        new("cushing-1976", "a predator and its prey (Cushing 1976, Figs. 1 and 2)", PredatorPrey1976.Run),
        new("gestation", "the gestation model (Cushing 1979, eq. 3.8 and Fig. 2)", Gestation.Run),
        new("fixed-period", "its chart, paths of fixed period and series (Cushing 1979, Fig. 1)", FixedPeriod.Run),
        new("two-hopf-points", "the logistic equation that regains stability (Cushing 1979, Fig. 3)", TwoHopfPoints.Run),
        new("forcing", "a periodic birth rate (Cushing 1979, Theorems 5 and 6, and Fig. 4)", Forcing.Run),
        new("subharmonics", "its tongues of two to five periods (Cushing 1979, Theorem 6)", Subharmonics.Run),
        new("maturation", "maturation delays, alone and in a predator (Cushing 1979, eqs. 1.12 and 5.1)", Maturation.Run),
        new("competition", "two competitors (Cushing 1979, Fig. 5 and eq. 6.9)", Competition.Run),
        new("cushing-saleem", "a predator with age structure (Cushing and Saleem 1982, Figs. 1 to 3)", AgeStructuredPredator.Run),
        new("predator-regions", "its regions, loops and large orbits (Cushing and Saleem 1982, Fig. 2)", PredatorRegions.Run),
        new("cushing-1983", "McKendrick's equation (Cushing 1983, Figs. 1 to 5)", AgeDensities.Run),
        new("beretta-kuang", "stability switches (Beretta and Kuang 2002)", Switches.Run),
    ];

    /// <summary>The exit status: 0 if all went well, 1 if an example failed, and 2 for a wrong command line.</summary>
    public static int Run(string[] words, TextWriter output, TextWriter errors)
    {
        var (folder, formats, chosen) = ("gallery", new List<string> { "svg" }, new List<Example>());
        for (int i = 0; i < words.Length; i++)
            if (words[i] == "--out" && i + 1 < words.Length)
                folder = words[++i];
            else if (words[i] is "--pdf" or "--png" or "--tex")
                formats.Add(words[i][2..]);
            else if (Array.FindAll(All, example => words[i] == "all" || words[i] == example.Name) is [_, ..] named)
                chosen.AddRange(named);
            else
                return Usage(words[i], errors);
        if (chosen.Count == 0)
            chosen.AddRange(All.Where(example => example.Name is "gestation" or "logistic"));

        // The examples run side by side, and are printed in order.
        int status = 0;
        var runs =
            chosen.Distinct().Select(example => (example, Task.Run(() => Attempt(example, new(folder, formats))))).ToList();
        foreach (var (example, run) in runs)
        {
            var (report, failure) = run.Result;
            output.WriteLine($"{example.Name}: {example.Subject}");
            output.WriteLine(report);
            if (failure is null)
                continue;
            errors.WriteLine($"error in {example.Name}: {failure}");
            status = 1;
        }
        return status;
    }

    private static (Report Report, string? Failure) Attempt(Example example, Report report)
    {
        try
        {
            example.Run(report);
            return (report, null);
        }
        catch (Exception fault) when (fault is InputException or ComputationException)
        {
            return (report, fault.Message);
        }
    }

    private static int Usage(string word, TextWriter errors)
    {
        errors.WriteLine(word switch
        {
            "--out" => "--out needs a folder.",
            "--help" or "-h" => "Figures are saved as SVG, in the folder 'gallery' unless another is given.",
            _ => $"There is no example or option '{word}'.",
        });
        errors.WriteLine(
            "Usage: dotnet run --project Examples -c Release -- [all | NAME ...] [--out DIR] [--pdf] [--png] [--tex]");
        foreach (var example in All)
            errors.WriteLine($"  {example.Name,-18}{example.Subject}");
        return 2;
    }
}
