namespace ContinuationKit;

/// <summary>
/// Orbits with a multiplier on the unit circle, near e^(iθ): folds for θ = 0, period doublings for θ = π, and torus points.
/// </summary>
internal sealed class MultiplierCurve(BranchKind kind, double theta, Curve surface, double[][] plane, Solution? neighbour)
    : CutCurve(surface, plane, neighbour)
{
    // A pair is past a resonance once its cosine exceeds 1 by more than noise. Conjugates agree to the same part.
    private const double PairNoise = 1e-9;

    // The logarithm of a pair's product is divided by this, so that its bounded form is nearly linear over a wide range.
    private const double Flattening = 4;

    // A fold's function that is steeper than the first is kept. Else the multiplier takes over if it is the second factor
    // steeper, and the area comes back at the third. Their product exceeds 1, so that the two do not alternate.
    private const double Steep = 0.01, ToMultiplier = 100, ToArea = 0.02;

    // In the choice of a pair, its angle counts for less than its modulus, since only the angle moves along the curve.
    private const double AngleWeight = 0.3;

    private bool? hasArea;

    public override BranchKind Kind => kind;

    // Between that of equilibria and that of orbits.
    public override double Turn => 0.2;

    // A fold shows in two ways. The surface stands upright over the parameters, which needs no multipliers and is sharp even
    // for small orbits; but near a homoclinic orbit all of the surface nearly does. There the multiplier 1 is used.
    private bool PrefersArea { get; init; } = true;

    // The area needs an exact Jacobian, and on a mesh that of a quadrature is a plain difference.
    private bool HasArea => hasArea ??= kind == BranchKind.OrbitFoldCurve
        && (((OrbitProblem)Surface).Grid is FourierGrid || Model.Equations.DynamicTerms == 0
            || Array.TrueForAll(Model.Equations.Bind(Model.P), MeshGrid.HasSharpSlope));

    /// <summary>The curve near an orbit, which at a torus point must carry its angle.</summary>
    public static MultiplierCurve Near(BranchKind kind, Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var surface = new OrbitProblem(orbit, ranges, options);
        double theta =
            kind switch { BranchKind.TorusCurve => orbit.Coefficients["angle"], BranchKind.OrbitFoldCurve => 0, _ => Math.PI };
        double[] u = surface.Pack(orbit);
        return new MultiplierCurve(kind, theta, surface, PlaneAt(surface, u), null).Sharpest(u, orbit);
    }

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var orbit = base.Describe(u, neighbour);
        var spectrum = orbit.Spectrum;
        double angle = kind == BranchKind.TorusCurve && Pair(orbit).Cosine is var cosine and not double.NaN
            ? Math.Acos(Math.Clamp(cosine, -1, 1))
            : theta;
        var held = Complex.FromPolarCoordinates(1, angle);
        spectrum = spectrum.Marking(Role.Held, kind == BranchKind.TorusCurve ? [held, Complex.Conjugate(held)] : [held.Real]);

        // A multiplier that meets the held one forms a Jordan block with it, and shares its error with it, up to the square root.
        double Shared(int k) => Math.Min(
            Math.Sqrt(spectrum.Errors[k]) / Spectrum.Decisive, spectrum.Errors[k] / spectrum.Distance(spectrum.Values[k], held));
        double[] errors = Vectors.Tabulate(spectrum.Values.Length, k => spectrum.Errors[k] + Shared(k));
        orbit = orbit.With(spectrum with { Errors = errors });
        return kind == BranchKind.TorusCurve ? orbit.With("angle", angle) : orbit;
    }

    public override Curve Anchor(Node node) => Sharpest(node.U, node.Solution).Anchored(node);

    // Past a resonance the pair is real, with the product 1: a neutral saddle, and no bifurcation.
    public override IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        double Room(Node node) => 1 - Math.Abs(Pair(node.Solution).Cosine);

        if (kind == BranchKind.TorusCurve && Room(a) >= 0 && Room(b) < -PairNoise)
            yield return new(Room, node => new(null, new(BranchEnd.Bifurcation,
                $"the pair of multipliers meets at {(Pair(node.Solution).Cosine > 0 ? "1" : "-1")}, in a strong resonance.")));
        foreach (var crossing in kind == BranchKind.PeriodDoublingCurve ? DegenerateDoublings.Crossings(a, b) : [])
            yield return crossing;
    }

    protected override double Condition(double[] u) => kind switch
    {
        _ when HasArea && PrefersArea => ProjectedArea(u),
        BranchKind.TorusCurve => Math.Tanh(Math.Log(Pair(Nearby(u)).Product) / Flattening),
        _ => Nearby(u) is { Spectrum.Values.Length: > 0 } orbit
            ? OrbitEvents.Product(orbit.Spectrum, theta == 0 ? 1 : -1)
            : double.NaN,
    };

    protected override CutCurve On(Curve surface, double[][] plane, Solution? neighbour)
    {
        double angle = neighbour?.Coefficients.Contains("angle") == true ? neighbour.Coefficients["angle"] : theta;
        return new MultiplierCurve(kind, angle, surface, plane, neighbour) { PrefersArea = PrefersArea };
    }

    private Curve Anchored(Node node) => base.Anchor(node);

    // Of the two functions for a fold, the one that is far steeper, if one is.
    private MultiplierCurve Sharpest(double[] u, Solution orbit)
    {
        if (!HasArea || orbit.Spectrum is not { IsKnown: true, Values.Length: > 0 }
            || Steepness(u) is var own && own > Steep)
            return this;
        var other = Recut(
            (surface, plane, near) => new MultiplierCurve(kind, theta, surface, plane, near) { PrefersArea = !PrefersArea });
        return other.Steepness(u) > (PrefersArea ? ToMultiplier : ToArea) * own ? other : this;
    }

    // The product and the half sum of the two multipliers, conjugate or both real, that are most like e^(±iθ). Both are smooth.
    private (double Product, double Cosine) Pair(Solution orbit)
    {
        var values = orbit.Spectrum.Values;
        double product = double.NaN, cosine = double.NaN, least = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
            for (int j = i + 1; j < values.Length; j++)
            {
                var (mu, nu) = (values[i], values[j]);
                bool isPair = mu.Imaginary == 0
                    ? nu.Imaginary == 0
                    : (mu - Complex.Conjugate(nu)).Magnitude <= PairNoise * mu.Magnitude;
                double both = (mu * nu).Real, half = (mu + nu).Real / (2 * Math.Sqrt(both));
                double distance = Math.Abs(Math.Log(both)) + AngleWeight * Math.Abs(half - Math.Cos(theta));
                if (isPair && distance < least)
                    (product, cosine, least) = (both, half, distance);
            }
        return (product, cosine);
    }
}
