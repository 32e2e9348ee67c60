namespace ContinuationKit;

/// <summary>
/// The first nodes of curves that leave a point of codimension two on orbits of a small amplitude. The parameters move as its
/// square, so the point's own serve as a guess, and Newton's method holds the amplitude. A start is null if it lies outside the
/// ranges, and heads away from the point.
/// </summary>
internal static class UnfoldingStarts
{
    // A start is sought at ever smaller amplitudes, until the parameters' shift, of their fourth power at most, is rounding.
    private const double FirstAmplitude = 0.02, LeastAmplitude = 1e-4, Cut = 3;

    // The pair of a zero-Hopf point's torus curve turns by an angle that vanishes with the amplitude.
    private const double SmallAngle = 1e-3;

    // A start's angle may have moved this far from the point's own. Beyond that it is another pair.
    private const double MostDetuning = 0.3;

    /// <summary>
    /// Whether a torus curve leaves it: at a fold with sθ &lt; 0. Where branches cross, a scan of newborn orbits finds it.
    /// </summary>
    public static bool HasTorusCurve(ZeroHopfPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        ZeroHopfForm.Of(point.Equilibrium, point.Omega, options.LinearAlgebra) is var form && form.S * form.Theta < 0
        && ZeroRootCurve.Through(point.Equilibrium, ranges, options).Kind == BranchKind.FoldCurve;

    public static Node? AtZeroHopf(ZeroHopfPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        Torus(point.Equilibrium, point.Omega, SmallAngle, ranges, options);

    /// <summary>On the orbits of the frequency ω, one of the point's two. Null too if they act on neither pair.</summary>
    public static Node? AtDoubleHopf(DoubleHopfPoint point, double omega, ParameterRange[] ranges, ContinuationOptions options)
    {
        double other = omega == point.Omega ? point.OtherOmega : point.Omega;
        return DoubleHopfForm.Of(point.Equilibrium, omega, other, options.LinearAlgebra) is { P11: 0, P21: 0 }
            ? null
            : Torus(point.Equilibrium, omega, Math.Acos(Math.Cos(Math.Tau * other / omega)), ranges, options);
    }

    /// <summary>A fold of the doubled orbits.</summary>
    public static Node? AtDoubling(DegenerateDoublingPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var (orbit, mode) = (point.Orbit, CriticalMode.Of(point.Orbit, Math.PI, options));
        double[] q = Twist.Split(mode.Q, parts: 1);
        var waves = Vectors.Tabulate(orbit.Scales.Length, i => mode.Mesh.Fit(mode.Mesh.Part(q, i), continuous: false));
        var grid = orbit.Repeated(2).Grid;
        Orbit Guess(double amplitude) => OrbitGuess.Of(orbit.Model.Lapped(2), grid, 2 * orbit.Period, orbit.Scales,
            (i, s) => orbit.Shape.Unknown(i).At(2 * s) + (s < 0.5 ? amplitude : -amplitude) * waves[i].At(2 * s));

        return Smallest(BranchKind.OrbitFoldCurve, Guess, _ => true, ranges, options);
    }

    /// <summary>Guesses at the orbits of a pair ±iω, by their amplitude in the scales.</summary>
    public static Func<double, Orbit> Around(Equilibrium rest, double omega, ContinuationOptions options)
    {
        Complex[] q = rest.Matrix.NullVectors(new(0, omega), options.LinearAlgebra).Right;
        q = ComplexVectors.Times(1 / ComplexVectors.Extent(q, rest.Scales), q);
        return amplitude => OrbitGuess.Of(
            rest.Model, new FourierGrid(OrbitStarts.SmallHarmonics), Math.Tau / omega, rest.Scales,
            (i, s) => rest.X[i] + (q[i] * Complex.FromPolarCoordinates(amplitude, Math.Tau * s)).Real);
    }

    /// <summary>The node of a curve near the largest of some small guesses that leads to one, and that passes a test.</summary>
    public static Node? Smallest(
        BranchKind kind, Func<double, Orbit> guessAt, Func<Node, bool> isWanted, ParameterRange[] ranges,
        ContinuationOptions options)
    {
        bool isOutside = false;
        for (double amplitude = FirstAmplitude; amplitude > LeastAmplitude; amplitude /= Cut)
        {
            var guess = guessAt(amplitude);
            var node = Failures.Attempt(() =>
            {
                var curve = MultiplierCurve.Near(kind, guess, ranges, options);
                double[] u = curve.Pack(guess);
                return curve.Beside(u, amplitude / 2, curve.Unit(Vectors.Combine(1, u, -1, curve.Pack(guessAt(0)))));
            });
            if (node is null || !isWanted(node))
                continue;
            if (node.Curve.IsInside(node.U))
                return node;
            isOutside = true;
        }
        return isOutside ? null : throw new ComputationException("Newton's method finds no orbit of it beside that point.");
    }

    private static Node? Torus(Equilibrium rest, double omega, double angle, ParameterRange[] ranges, ContinuationOptions options)
    {
        var guessAt = Around(rest, omega, options);
        Orbit Guess(double amplitude) => (Orbit)guessAt(amplitude).With("angle", angle);
        bool IsOwnPair(Node node) =>
            TorusCurve.HasComplexPair(node) && Math.Abs(node.Solution.Coefficients["angle"] - angle) < MostDetuning;

        return Smallest(BranchKind.TorusCurve, Guess, IsOwnPair, ranges, options);
    }
}
