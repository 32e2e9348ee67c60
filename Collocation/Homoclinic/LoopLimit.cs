namespace ContinuationKit;

/// <summary>
/// The limit of some loops, as a weighted sum: the value of a polynomial through them at a place beyond the last.
/// </summary>
internal sealed record LoopLimit(Orbit[] Loops, double[] Weights)
{
    // The secant method needs far fewer, from a place this near.
    private const int MostIterations = 30;

    /// <summary>By how much it magnifies the errors of the loops.</summary>
    public double Gain => Weights.Sum(Math.Abs);

    /// <summary>
    /// Where a function of the loops, which falls towards the last, would vanish. The polynomials are in the distance that the
    /// saddle and the parameters move together, which stays regular at a fold.
    /// </summary>
    public static LoopLimit Where(Orbit[] loops, Func<Orbit, double> function, ParameterRange[] ranges)
    {
        double[] Offset(Orbit loop) => loop.Saddles[0].OffsetFrom(loops[^1].Saddles[0], ranges);

        double[] chord = Offset(loops[^2]), values = Array.ConvertAll(loops, loop => function(loop));
        double[] places = Array.ConvertAll(loops, loop => Blas.Dot(Offset(loop), chord));
        var (before, now) = ((Place: places[^2], Value: values[^2]), (Place: places[^1], Value: values[^1]));
        for (int i = 0; i < MostIterations && Math.Abs(now.Value) > Rounding.OfFormula * Math.Abs(values[0]); i++)
        {
            double next = now.Place - now.Value * (now.Place - before.Place) / (now.Value - before.Value);
            (before, now) = (now, (next, Blas.Dot(Lagrange(places, next), values)));
        }
        return new(loops, Lagrange(places, now.Place));
    }

    public double[] Of(Func<Orbit, double[]> numbers)
    {
        // By differences, so that what does not vary stays exactly as it is.
        double[] last = numbers(Loops[^1]), sum = [.. last];
        for (int k = 0; k < Loops.Length - 1; k++)
            Blas.Axpy(Weights[k], Vectors.Combine(1, numbers(Loops[k]), -1, last), sum);
        return sum;
    }

    /// <summary>Their first saddle, at the limit of their parameters.</summary>
    public Equilibrium Saddle(LinearAlgebra algebra) => SaddleRoots.Saddle(
        Loops[^1].Model.At(Of(loop => loop.Model.P)), Of(loop => loop.Saddles[0].X), Loops[^1].Scales, algebra, Loops[^1]);

    private static double[] Lagrange(double[] places, double at) => Vectors.Tabulate(places.Length, k =>
        places.Where((_, other) => other != k).Aggregate(1.0, (product, place) => product * (at - place) / (places[k] - place)));
}
