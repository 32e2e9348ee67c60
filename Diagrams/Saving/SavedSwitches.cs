namespace ContinuationKit;

/// <summary>Stability switches in a saved run.</summary>
internal static class SavedSwitches
{
    // Far more curves S_n than any run could have followed.
    private const double MostTurns = 1e5;

    public static void Write(JsonWriter json, StabilitySwitches switches)
    {
        SavedBranch.Write(json.Name("branch"), switches.Branch.Data);
        json.Name("stable").List(switches.StableRanges, range => json.Value(new[] { range.From, range.To }));
        if (switches.UsesCriterion)
            json.Name("frequencies").List(switches.Frequencies, frequency => Write(json, frequency), lines: true);
    }

    public static StabilitySwitches Read(JsonItem run, Model model)
    {
        if (SavedBranch.Read(run["branch"], model) is not EquilibriumBranch { Kind: BranchKind.Equilibrium } branch)
            throw run["branch"].Fault("must be of equilibria");
        var stable = run["stable"].Items.Select(item => item.FiniteNumbers(2))
            .Select(limits => new ParameterRange(branch.Ranges[0].Name, limits[0], limits[1]));
        var frequencies = run.Optional("frequencies") is { } list ? Array.ConvertAll(list.Items, ReadFrequency) : null;
        return new(branch, frequencies, [.. stable]);
    }

    private static void Write(JsonWriter json, FrequencyBranch frequency) => json.Object(() =>
    {
        json.Name("sign").Value(frequency.Sign);
        json.Name("delays").Value(frequency.Delays);
        json.Name("lags").Value(frequency.Lags);
        json.Name("omega").Value(frequency.Omega);
        json.Name("theta").Value(frequency.Theta);
    });

    private static FrequencyBranch ReadFrequency(JsonItem item)
    {
        double[] delays = item["delays"].FiniteNumbers();
        double[] Samples(string name) => item[name].FiniteNumbers(delays.Length);
        double[] lags = Samples("lags"), omega = Samples("omega"), theta = Samples("theta");
        if (delays.Length == 0 || lags.Where((lag, i) => !(Math.Abs(omega[i] * lag - theta[i]) < Math.Tau * MostTurns)).Any())
            throw item.Fault("must hold samples whose phase ωτ is of a sensible size");
        return new(delays, lags, omega, theta, item["sign"].Integer(-1, 1));
    }
}
