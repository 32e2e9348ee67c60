namespace ContinuationKit;

/// <summary>The values that cross the boundary at a located node, in clusters of equal ones.</summary>
internal sealed class CriticalSet
{
    // Values that a symmetry makes equal are split by rounding, or by a mesh, by less than this part of their size.
    private const double Equal = 1e-6;

    private readonly List<Cluster> clusters = [];
    private readonly List<Complex> values = [];
    private readonly Spectrum spectrum;

    private CriticalSet(Spectrum spectrum) => this.spectrum = spectrum;

    /// <summary>A real value or the upper one of a pair, and how many values it stands for, conjugates included.</summary>
    private sealed record Cluster(Complex Value, int Count);

    /// <summary>Each critical value, as often as it occurs.</summary>
    public Complex[] Values => [.. values];

    /// <summary>How many are the root 0 or the multiplier 1.</summary>
    public int SteadyCount => CountAt(spectrum.Steady);

    /// <summary>
    /// The set round the k-th value of a node, with all within a reach of the boundary, if it balances the books of the leg.
    /// Each critical value is unstable at just one end, so with n other unstable values, the two counts add up to 2n + its size.
    /// </summary>
    public static CriticalSet? Balancing(Leg leg, Node node, int k, double reach)
    {
        var (a, b, here) = (leg.A, leg.B, Reading.Of(node, leg.A));
        var spectrum = here.Spectrum!;
        var set = new CriticalSet(spectrum);
        int others = 0;
        for (int i = 0; i < spectrum.Values.Length; i++)
        {
            var value = spectrum.Values[i];
            double blur = reach + Spectrum.Decisive * spectrum.Errors[i];
            bool isEqual = spectrum.Distance(Upper(value), Upper(spectrum.Values[k])) <= blur;
            bool stays = (a.IsFaintNear(value) || b.IsFaintNear(value)) && a.IsUnstableNear(value) == b.IsUnstableNear(value);
            if (isEqual || Math.Abs(spectrum.Margins[i]) <= blur && !stays)
                set.Add(value, blur);
            else if (here.IsUnstable(i))
                others++;
        }

        int size = a.Count + b.Count - 2 * others;
        bool OthersLeave() => a.Leaving(b).Count > a.Count - others || b.Leaving(a).Count > b.Count - others;
        if (size < 1 || size > set.values.Count || OthersLeave())
            return null;

        // Where two values meet on the boundary and part across it, as in a conservative model, only one turns unstable.
        if (size < set.values.Count)
        {
            if (set.clusters is not [var only] || size != Math.Abs(a.Count - b.Count)
                || !(a.Count < b.Count ? a : b).IsFaintNear(only.Value))
                return null;

            // A double real value is split by the square root of its error, but by far less than it moves in the leg.
            const double SplitPerMove = 0.1;
            double moved = (a.Count > b.Count ? a : b).Spectrum!.Gap(only.Value);
            if (size % 2 == 1 && spectrum.Distance(only.Value, set.OnAxis(only.Value)) > SplitPerMove * moved + reach)
                return null;
            set.clusters[0] = new(size % 2 == 1 ? set.OnAxis(only.Value) : only.Value, size);
        }
        bool flips = set.CountAt(-1) % 2 == 1;
        return flips == leg.Flips ? set : null;
    }

    /// <summary>One for each cluster.</summary>
    public List<Passage> Passages(Node node, bool turns) => clusters.ConvertAll(cluster =>
        new Passage(node, cluster.Value, cluster.Value.Imaginary == 0 ? cluster.Count : cluster.Count / 2, 0)
        {
            Turns = turns && cluster.Value == spectrum.Steady,
        });

    private static Complex Upper(Complex value) => new(value.Real, Math.Abs(value.Imaginary));

    private int CountAt(double target) => clusters.Find(cluster => cluster.Value == target)?.Count ?? 0;

    // The real point of the boundary that is nearest.
    private Complex OnAxis(Complex value) => spectrum.Kind == SpectrumKind.Roots ? 0 : Math.CopySign(1, value.Real);

    private void Add(Complex value, double blur)
    {
        values.Add(value);
        double split = blur + Equal * value.Magnitude;
        value = Math.Abs(value.Imaginary) <= split ? OnAxis(value) : Upper(value);
        int known = clusters.FindIndex(cluster => spectrum.Distance(cluster.Value, value) <= 2 * split);
        if (known < 0)
            clusters.Add(new(value, 1));
        else
            clusters[known] = clusters[known] with { Count = clusters[known].Count + 1 };
    }
}
