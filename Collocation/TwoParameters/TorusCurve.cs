namespace ContinuationKit;

/// <summary>Orbits with a pair of multipliers on the unit circle, near e^(±iθ).</summary>
internal sealed class TorusCurve(double theta, Curve surface, double[][] plane, Solution? neighbour)
    : MultiplierCurve(surface, plane, neighbour)
{
    /// <summary>Resonances up to this order are strong, and always listed.</summary>
    public const int StrongOrder = 4;

    // A pair is past a resonance once its cosine exceeds 1 by more than noise. Conjugates agree to the same part.
    private const double PairNoise = 1e-9;

    // The logarithm of a pair's product is divided by this, so that its bounded form is nearly linear over a wide range.
    private const double Flattening = 4;

    // In the choice of a pair, its angle counts for less than its modulus, since only the angle moves along the curve.
    private const double AngleWeight = 0.3;

    // At a true zero, a test function is far below this part of its change over the step.
    private const double Vanished = 0.01;

    /// <summary>Two multipliers, conjugate or both real, by their positions. Their product and cosine are smooth.</summary>
    private sealed record Pair(int First, int Second, double Product, double Cosine);

    public override BranchKind Kind => BranchKind.TorusCurve;

    /// <summary>
    /// Whether a node lies short of the resonances 1:1 and 1:2. Beyond them the pair is real: a neutral saddle.
    /// </summary>
    public static bool HasComplexPair(Node node) => Room(node) > PairNoise;

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var orbit = base.Describe(u, neighbour);
        double angle = PairOf(orbit) is { } pair ? Math.Acos(Math.Clamp(pair.Cosine, -1, 1)) : theta;
        var held = Complex.FromPolarCoordinates(1, angle);
        return orbit.With(Holding(orbit.Spectrum, held, Complex.Conjugate(held))).With("angle", angle);
    }

    // Two resonances may lie close together, with neutral saddles between them. So steps shorten as the cosine nears one.
    public override Spectrum? Precursors(Node node)
    {
        double cosine = Cosine(node), error = Floquet.LeastError(Options);
        Complex[] places = [1, -1, .. Ratios.Select(ratio => Complex.FromPolarCoordinates(1, Angle(ratio)))];
        return double.IsNaN(cosine) ? null : new(
            SpectrumKind.Multipliers, places, Array.ConvertAll(places, place => cosine - place.Real),
            Array.ConvertAll(places, _ => error));
    }

    public override IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        if (Room(a) >= 0 && Room(b) < -PairNoise)
            yield return new(Room, End);
        foreach (var ratio in Ratios)
        {
            double Detuning(Node node) => Cosine(node) - Math.Cos(Angle(ratio));

            // A pair that keeps its angle, as in a model with a rotational symmetry, marks nothing.
            double change = Math.Abs(Cosine(b) - Cosine(a));
            if (Detuning(a) > 0 != Detuning(b) > 0 && change > Floquet.LeastError(Options))
                yield return new(Detuning, node => Math.Abs(Detuning(node)) < Vanished * change + Options.Tolerance
                    ? new(Resonance(Examine(node.Solution), ratio.Turns, ratio.Order))
                    : null);
        }
    }

    protected override double Condition(double[] u) =>
        Math.Tanh(Math.Log(PairOf(Nearby(u))?.Product ?? double.NaN) / Flattening);

    protected override CutCurve On(Curve surface, double[][] plane, Solution? neighbour) => new TorusCurve(
        neighbour?.Coefficients.Contains("angle") == true ? neighbour.Coefficients["angle"] : theta, surface, plane, neighbour);

    // Each p/q between 0 and ½, in lowest terms.
    private IEnumerable<(int Turns, int Order)> Ratios
    {
        get
        {
            for (int order = 3; order <= Math.Max(StrongOrder, Options.Tongues); order++)
                for (int turns = 1; 2 * turns < order; turns++)
                    if (AreCoprime(turns, order))
                        yield return (turns, order);
        }
    }

    private static bool AreCoprime(int a, int b) => b == 0 ? a == 1 : AreCoprime(b, a % b);

    private static double Angle((int Turns, int Order) ratio) => Math.Tau * ratio.Turns / ratio.Order;

    private static double Cosine(Node node) => ((TorusCurve)node.Curve).PairOf(node.Solution)?.Cosine ?? double.NaN;

    private static double Room(Node node) => 1 - Math.Abs(Cosine(node));

    private Finding End(Node node)
    {
        int target = Math.Sign(Cosine(node));
        var orbit = Examine(node.Solution).With("angle", Math.Acos(target));
        if (PairOf(orbit) is { } pair)
            orbit = orbit.With(
                Holding(Mended(orbit.Spectrum, pair.First, pair.Second, target, target), target, target));
        return new(Resonance(orbit, 1, target > 0 ? 1 : 2),
            new(BranchEnd.Bifurcation, $"the pair of multipliers meets at {(target > 0 ? "1" : "-1")}, in a strong resonance."));
    }

    // The pair that is most like e^(±iθ).
    private Pair? PairOf(Solution orbit)
    {
        var (values, least) = (orbit.Spectrum.Values, double.PositiveInfinity);
        double expected = Math.Cos(orbit.Coefficients.Contains("angle") ? orbit.Coefficients["angle"] : theta);
        Pair? best = null;
        for (int i = 0; i < values.Length; i++)
            for (int j = i + 1; j < values.Length; j++)
            {
                var (mu, nu) = (values[i], values[j]);
                bool isPair = mu.Imaginary == 0
                    ? nu.Imaginary == 0
                    : (mu - Complex.Conjugate(nu)).Magnitude <= PairNoise * mu.Magnitude;
                double both = (mu * nu).Real, half = (mu + nu).Real / (2 * Math.Sqrt(both));
                double distance = Math.Abs(Math.Log(both)) + AngleWeight * Math.Abs(half - expected);
                if (isPair && distance < least)
                    (best, least) = (new(i, j, both, half), distance);
            }
        return best;
    }
}
