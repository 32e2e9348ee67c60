namespace ContinuationKit;

/// <summary>
/// The characteristic root of a large system that is nearest to a guess. Both null vectors are found by inverse iteration, and
/// the root from pᵀΔ(λ)q = 0, whose error is the product of theirs. The factors are kept for as long as they contract well.
/// </summary>
internal static class InverseIteration
{
    // With fresh factors the convergence is cubic, so an iteration that needs more passes is lost between roots.
    private const int MostPasses = 30;

    // The first passes only sort out the start vectors. The root is not taken from them, lest it leap to a further one.
    private const int Sorting = 2;

    // The factors are renewed unless they would reach the aim in this many more passes.
    private const int Patience = 2;

    // A step below this part of the root has no more digits to give.
    private const double Digits = 1e-13;

    // An imaginary part below this many errors is no part of the root.
    private const double OnAxis = 100;

    /// <summary>The upper one of a pair, as a simple root. Null if the iteration fails, or goes left of a limit.</summary>
    public static Root? Find(SparseCharacteristic delta, Complex guess, double limit)
    {
        Complex[] Start(int member) => Vectors.Tabulate<Complex>(delta.Size, i => 0.3 + Vectors.Patternless(i, member));

        var (p, q, lambda) = (Start(1), Start(0), guess);
        delta.Factor(lambda);
        double last = double.PositiveInfinity;
        for (int pass = -Sorting, age = 0; pass < MostPasses; pass++)
        {
            delta.Invert(lambda, q);
            delta.Invert(lambda, p, transposed: true);
            if (!double.IsNormal(ComplexBlas.Normalise(q)) || !double.IsNormal(ComplexBlas.Normalise(p)))
                return null;
            if (pass < 0)
                continue;
            if (Zero(delta, delta.Between(p, q), lambda, limit) is not var (next, error))
                return null;

            // The first step with new factors says nothing of their rate.
            double step = (next - lambda).Magnitude, aim = error / 2 + Digits * next.Magnitude, ratio = step / last;
            (lambda, last) = (next, step);
            if (step <= aim || ++age > 2 && step * ratio <= aim * (1 - ratio))
                return new(new(next.Real, Math.Abs(next.Imaginary) < OnAxis * aim ? 0 : Math.Abs(next.Imaginary)), 1, 2 * aim);
            if (age > 1 && step * Math.Pow(ratio, Patience) > aim)
            {
                delta.Factor(lambda);
                age = 0;
            }
        }
        return null;
    }

    // Newton's method on the functional, and the error that the rounding of the matrix's entries leaves in its zero.
    private static (Complex Value, double Error)? Zero(
        SparseCharacteristic delta, RayleighFunctional functional, Complex lambda, double limit)
    {
        const int MostSteps = 20;
        for (int iteration = 0; iteration < MostSteps && lambda.Real > limit; iteration++)
        {
            Complex value = lambda * functional.Mass - functional.Instant, slope = functional.Mass;
            for (int d = 0; d < delta.Delays.Length; d++)
                if (delta.Delays[d].TransformAndSlope(lambda) is var (transform, ofTransform))
                    (value, slope) = (value - transform * functional.Weights[d], slope - ofTransform * functional.Weights[d]);
            double error = Rounding.Unit * functional.Bulk / slope.Magnitude, step = (value / slope).Magnitude;
            lambda -= value / slope;
            if (lambda.Real > limit && (delta.Delays.Length == 0 || step <= error + Digits * lambda.Magnitude))
                return (lambda, error);
        }
        return null;
    }
}
