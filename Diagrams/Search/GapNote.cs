namespace ContinuationKit;

/// <summary>Puts into words what a model does where a diagram has nothing stable.</summary>
internal static class GapNote
{
    /// <summary>The first simulation of each kind speaks for the others.</summary>
    public static string Of(Interval gap, string parameter, List<Fate> fates, bool hasOrbits)
    {
        // As few digits as tell the ends apart.
        int digits = Math.Max(3, 2 + (int)Math.Log10(Math.Max(Math.Abs(gap.Low), Math.Abs(gap.High)) / gap.Length));
        string Show(double value) => (Math.Abs(value) < 1e-9 * gap.Length ? 0 : value).Show(digits);

        var telling = fates.FindAll(fate => fate.Kind != AttractorKind.Undecided && (fate.IsLasting || fate.Solution is null));
        var shown = telling.Count > 0 ? telling : fates;
        string[] findings =
        [
            .. shown.Where(fate => ReferenceEquals(shown.Find(other => other.Kind == fate.Kind), fate))
                .Select(fate => $"{Behaviour(fate)} at {parameter} = {Show(fate.Model.Parameters[parameter])}"),
        ];
        string opening =
            $"from {parameter} = {Show(gap.Low)} to {Show(gap.High)} {(hasOrbits ? "nothing" : "no equilibrium")} is stable";
        return findings.Length == 0
            ? $"{opening} in the diagram. No simulation was made there."
            : $"{opening} in the diagram, and a simulation {string.Join(", and ", findings)}.";
    }

    private static string Behaviour(Fate fate) => fate switch
    {
        { Kind: AttractorKind.Chaotic } => "is chaotic",
        { Kind: AttractorKind.Quasiperiodic } => "is quasi-periodic",
        { Kind: AttractorKind.Unbounded } => "grows without bound",
        { Kind: AttractorKind.Periodic, Solution.IsStable: false } => "lingers at an unstable orbit",
        { Kind: AttractorKind.Periodic, Cycle: { } cycle } =>
            $"settles on an orbit of period {(fate.Solution?.Duration ?? cycle.Period).Show(4)}",
        { Kind: AttractorKind.Equilibrium, Solution.IsStable: false } => "lingers at an unstable equilibrium",
        { Kind: AttractorKind.Equilibrium } => "comes to rest",
        { Obstacle: { } obstacle } => $"cannot go on ({obstacle.TrimEnd('.')})",
        _ => $"has settled on nothing simple by t = {fate.Time.Show(5)}",
    };
}
