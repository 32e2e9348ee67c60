namespace ContinuationKit;

/// <summary>Regular nodes from which curves of orbits' bifurcations are followed both ways.</summary>
internal static class OrbitCurveStarts
{
    // A located point lies within this distance of its curve, a small part of a usual step.
    private const double Reach = 0.01;

    // The first fold is sought at ever smaller amplitudes, until the parameters' shift, of their fourth power, is rounding.
    private const double FirstAmplitude = 0.02, LeastAmplitude = 1e-4, Cut = 3;

    /// <summary>The kind of curve on which a bifurcation of an orbit persists. Null if none is followed.</summary>
    public static BranchKind? KindOf(SpecialPoint point) => point switch
    {
        OrbitFoldPoint => BranchKind.OrbitFoldCurve,
        PeriodDoublingPoint => BranchKind.PeriodDoublingCurve,
        TorusPoint => BranchKind.TorusCurve,
        _ => null,
    };

    public static Node At(OrbitPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var curve = MultiplierCurve.Near(KindOf(point)!.Value, point.Orbit, ranges, options);
        var node = curve.Beside(curve.Pack(point.Orbit), Reach)
            ?? throw new ComputationException($"no curve could be started from the orbit at {curve.Place(point.Orbit)}.");
        return node.Slope(0) < 0 ? node.Reversed() : node;
    }

    /// <summary>A small fold of orbits near a Bautin point, heading away from it. Null if those lie outside the ranges.</summary>
    public static Node? AtBautin(BautinPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var rest = point.Equilibrium;
        Complex[] q = rest.Matrix.NullVectors(new(0, point.Omega), options.LinearAlgebra).Right;
        q = ComplexVectors.Times(1 / ComplexVectors.Extent(q, rest.Scales), q);
        Orbit Guess(double amplitude) => Orbit.Guess(
            rest.Model, new FourierGrid(OrbitStarts.SmallHarmonics), 2 * Math.PI / point.Omega, rest.Scales,
            (i, s) => rest.X[i] + (q[i] * Complex.FromPolarCoordinates(amplitude, 2 * Math.PI * s)).Real);

        bool isOutside = false;
        for (double amplitude = FirstAmplitude; amplitude > LeastAmplitude; amplitude /= Cut)
        {
            var guess = Guess(amplitude);
            var node = OrbitStarts.Attempt(() =>
            {
                var curve = MultiplierCurve.Near(BranchKind.OrbitFoldCurve, guess, ranges, options);
                double[] u = curve.Pack(guess);
                return curve.Beside(u, amplitude / 2, curve.Unit(Vectors.Combine(1, u, -1, curve.Pack(Guess(0)))));
            });
            if (node is not null && node.Curve.IsInside(node.U))
                return node;
            isOutside |= node is not null;
        }
        string place = EquilibriumProblem.Near(rest, ranges, options).Place(rest);
        return isOutside
            ? null
            : throw new ComputationException($"no folds of orbits could be started from the Bautin point at {place}.");
    }
}
