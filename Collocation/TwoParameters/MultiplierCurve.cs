namespace ContinuationKit;

/// <summary>A curve of orbits that holds a multiplier, or a pair of them, on the unit circle.</summary>
internal abstract class MultiplierCurve(Curve surface, double[][] plane, Solution? neighbour)
    : CutCurve(surface, plane, neighbour)
{
    // Between that of equilibria and that of orbits.
    public override double Turn => 0.2;

    protected override bool HasUnitSize => true;

    /// <summary>The curve near an orbit, which at a torus point must carry its angle.</summary>
    public static MultiplierCurve Near(BranchKind kind, Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        if (kind == BranchKind.OrbitBranchCurve)
            return OrbitBranchCurve.Near(orbit, ranges, options)
                ?? throw new ComputationException("the branches of orbits do not cross when the second parameter moves.");
        var surface = OrbitProblem.Near(orbit, ranges, options);
        double[] u = surface.Pack(orbit);
        double[][] plane = SurfaceChart.PlaneAt(surface, u);
        return kind switch
        {
            BranchKind.TorusCurve => new TorusCurve(orbit.Coefficients["angle"], surface, plane, null),
            BranchKind.PeriodDoublingCurve => new DoublingCurve(surface, plane, null),
            _ => OrbitFoldCurve.Near(surface, plane, u, orbit),
        };
    }

    /// <summary>The resonance p:q at an examined orbit.</summary>
    protected ResonancePoint Resonance(Solution orbit, int turns, int order) =>
        new(Kind, orbit.With("turns", turns).With("order", order));

    /// <summary>The spectrum with these values held, and with the errors that this leaves to the others.</summary>
    protected static Spectrum Holding(Spectrum spectrum, params Complex[] held)
    {
        // A multiplier that meets the held one forms a Jordan block with it, and shares its error with it, up to the square root.
        double Shared(int k) => Math.Min(
            Math.Sqrt(spectrum.Errors[k]) / Spectrum.Decisive,
            spectrum.Errors[k] / spectrum.Distance(spectrum.Values[k], held[0]));
        double[] errors = Vectors.Tabulate(spectrum.Values.Length, k => spectrum.Errors[k] + Shared(k));
        return spectrum.Marking(Role.Held, held) with { Errors = errors };
    }

    /// <summary>The spectrum with two values replaced, which rounding has split. That calls for no remark.</summary>
    protected static Spectrum Mended(Spectrum spectrum, int i, int j, double first, double second)
    {
        Complex[] values = [.. spectrum.Values];
        (values[i], values[j]) = (first, second);
        return Spectrum.OfMultipliers(values, spectrum.Error) with { Doubts = spectrum.AsOrdinary().Doubts };
    }
}
