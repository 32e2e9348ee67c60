namespace ContinuationKit;

/// <summary>A curve of orbits with a multiplier at 1 or at −1: the target.</summary>
internal abstract class RealMultiplierCurve(int target, Curve surface, double[][] plane, Solution? neighbour)
    : MultiplierCurve(surface, plane, neighbour)
{
    /// <summary>
    /// A probe beside a located point goes this far: well clear of its error, and a small part of a usual step.
    /// </summary>
    protected const double Probe = 1e-3;

    // Two multipliers this near to the target may be one Jordan block, as far as their errors go.
    private const double Close = 0.03;

    // A multiplier above the first size is not the critical one. The second is how many others count in full.
    private const double Large = 2;
    private const int Unbounded = 8;

    // A bounded factor is linear below this size, and about 1 above it.
    private const double Small = 0.25;

    private readonly Solution? start = neighbour;
    private int? large;

    /// <summary>How many multipliers the curve holds. A symmetry may make them several.</summary>
    protected virtual int Multiplicity => 1;

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        var orbit = base.Describe(u, neighbour);
        return orbit.With(Held(orbit.Spectrum));
    }

    public override Solution Examine(Solution solution)
    {
        var examined = base.Examine(solution);
        return examined.With(Held(examined.Spectrum with { Roles = [] }).MarkedAs(solution.Spectrum));
    }

    // A second multiplier at the target makes a resonance only in a Jordan block. With an eigenvector of its own, as where two
    // species invade a cycle at once, it is of no listed type.
    public override Finding? Name(Passage passage)
    {
        var (node, mu, multiplicity, _) = passage;
        if (mu.Imaginary != 0 || multiplicity > 1)
            return new(null);
        if (mu.Real == target)
            return new(TurnsComplex(node) ? Resonance(node.Solution, 1, target > 0 ? 1 : 2) : null);
        return new(IsFoldFlip(node) ? new FoldFlipPoint(Kind, node.Solution) : null);
    }

    /// <summary>Whether a node with the multipliers 1 and −1 is a fold, and no branch point.</summary>
    protected abstract bool IsFoldFlip(Node node);

    /// <summary>
    /// ∏ (1 − μ/target), which is nearly linear even where the critical multiplier runs through the circle in a small part of a
    /// step. The factors of those that were large when the step began may grow exponentially, and are bounded; so are those of a
    /// crowd of small ones, lest they underflow.
    /// </summary>
    protected double Determinant(double[] u)
    {
        var spectrum = Nearby(u).Spectrum;
        large ??= (start?.Spectrum ?? spectrum).Values.Count(mu => mu.Magnitude > Large);
        Complex product = spectrum.Values.Length > 0 ? 1 : double.NaN;
        for (int k = 0; k < spectrum.Values.Length; k++)
        {
            var factor = 1 - target * spectrum.Values[k];
            product *= k >= large && k < large + Unbounded ? factor : factor / double.Hypot(factor.Magnitude, Small);
        }
        return product.Real;
    }

    // Near a Jordan block each of two values has the square root of the error, but their sum has not, and one of them is known.
    private Spectrum Held(Spectrum spectrum)
    {
        var marked = spectrum.Marking(Role.Held, target);
        int i = spectrum.Nearest(target), j = marked.NearestFree(target);
        if (Multiplicity > 1 || j < 0 || (spectrum.Values[j] - target).Magnitude > Close
            || spectrum.Values[i].Imaginary != -spectrum.Values[j].Imaginary)
            return Holding(spectrum, [.. Enumerable.Repeat<Complex>(target, Multiplicity)]);
        double other = spectrum.Values[i].Real + spectrum.Values[j].Real - target;
        return Mended(spectrum, i, j, target, other).Marking(Role.Held, target);
    }

    // A Jordan block splits into a complex pair on one side of the curve.
    private bool TurnsComplex(Node node) => Array.Exists([Probe, -Probe], offset =>
    {
        double[] u = Vectors.Combine(1, node.U, offset, Chart.Normal(node.Tangent));
        var spectrum = Failures.Attempt(() => Surface.Describe(u, null).Spectrum);
        return spectrum?.Nearest(target) is >= 0 and var k && Math.Abs(spectrum.Values[k].Imaginary) > Probe * Close;
    });
}
