namespace ContinuationKit;

/// <summary>The points of a homoclinic curve that the roots of its saddle mark.</summary>
internal static class LoopEvents
{
    // A test below this part of the roots' size is noise, as where a symmetry keeps a saddle neutral or a root double.
    private const double Noise = 1e-9;

    // At a true zero, a test is below this part of its change over the step. Where another root takes the lead, it may jump.
    private const double Vanished = 1e-4;

    public static IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        // The stability of a cycle depends on all of its saddles, and the roots of one mark nothing.
        var (before, after) = (SaddleRoots.Of(a.Solution), SaddleRoots.Of(b.Solution));
        if (((Orbit)a.Solution).Saddles.Count > 1 || before.Unstable.Length != after.Unstable.Length)
            yield break;

        double change = Math.Abs(after.Sum - before.Sum);
        if (before.Sum > 0 != after.Sum > 0 && before.HasBoth && change > Noise * before.Unstable[0].Magnitude)
            yield return new(node => SaddleRoots.Of(node.Solution).Sum, node =>
                Math.Abs(SaddleRoots.Of(node.Solution).Sum) < Vanished * change
                    ? new(new LoopPoint(PointType.NeutralSaddle, BranchKind.HomoclinicCurve, node.Solution))
                    : null);

        foreach (var side in new Func<SaddleRoots, Complex[]>[] { roots => roots.Unstable, roots => roots.Stable })
        {
            if (!Merge(side(before), side(after)) && !Merge(side(after), side(before)))
                continue;
            double Test(Node node) => Discriminant(side(SaddleRoots.Of(node.Solution)));
            yield return new(Test, node => Math.Abs(Test(node)) < Vanished * Math.Abs(Test(b) - Test(a))
                ? new(Belyakov((Orbit)node.Solution, side(SaddleRoots.Of(node.Solution))))
                : null);
        }
    }

    // (λ₁ − λ₂)² is smooth where two real roots turn into a pair.
    private static double Discriminant(Complex[] roots) => roots switch
    {
        [{ Imaginary: not 0 } pair, ..] => -4 * pair.Imaginary * pair.Imaginary,
        [var first, var second, ..] => Math.Pow((first - second).Magnitude, 2),
        _ => double.NaN,
    };

    // Whether the pair that leads one list comes from the real roots that lead the other, and has not merely overtaken them.
    private static bool Merge(Complex[] real, Complex[] complex) =>
        real is [{ Imaginary: 0 }, { Imaginary: 0 }, ..] && complex is [{ Imaginary: not 0 } pair, ..]
        && real.MinBy(root => (root - pair).Magnitude).Imaginary == 0
        && Discriminant(real) - Discriminant(complex) > Noise * Math.Pow(pair.Magnitude, 2);

    // Rounding splits the double root by its square root, which calls for no remark.
    private static LoopPoint Belyakov(Orbit loop, Complex[] side)
    {
        var split = loop.Spectrum.AsOrdinary();
        double mean = (side[0].Real + side[1].Real) / 2;
        var roots = Array.ConvertAll(split.Values, root => root == side[0] || root == side[1] ? mean : root);
        var saddle = (Equilibrium)loop.Saddles[0].With(Spectrum.OfRoots(roots, split.Errors) with { Doubts = split.Doubts });
        return new(PointType.Belyakov, BranchKind.HomoclinicCurve, loop.AsLoop(saddle));
    }
}
