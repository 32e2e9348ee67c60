namespace ContinuationKit;

/// <summary>A real root, or the upper one of a pair.</summary>
internal sealed record Root(Complex Value, int Multiplicity, double Error)
{
    /// <summary>How many roots it stands for, conjugates included.</summary>
    public int Count => Value.Imaginary == 0 ? Multiplicity : 2 * Multiplicity;
}

/// <summary>det Δ with the roots found so far divided out, and the iteration that finds one more.</summary>
/// <param name="function">det Δ.</param>
/// <param name="rate">The size against which a root near 0 is measured.</param>
internal sealed class DeflatedDeterminant(CharacteristicFunction function, double rate)
{
    // Room for a slow approach from a poor guess. An iteration that has come near a root gets twice as many.
    private const int MaxIterations = 40;

    // The work of dividing out one root, in the units of the cost.
    private const double WorkPerRoot = 0.6;

    // Roots are looked at from no further than this part of their scale, beyond which others interfere.
    private const double Furthest = 0.01;

    public List<Root> Roots { get; } = [];

    /// <summary>The work so far, in the units of <see cref="CharacteristicFunction.Cost"/>.</summary>
    public double Work { get; private set; }

    public double ScaleAt(Complex lambda) => Math.Abs(lambda.Real) + Math.Abs(lambda.Imaginary) + rate;

    public LogValue At(Complex lambda)
    {
        Work += function.Cost + WorkPerRoot * Roots.Count;
        var whole = function.At(lambda);
        if (Roots.Count == 0)
            return whole;
        var known = new LogProduct();
        foreach (var (root, multiplicity, _) in Roots)
        {
            Complex factor = lambda - root, slope = 1;
            if (root.Imaginary != 0)
                (factor, slope) = (factor * (lambda - Complex.Conjugate(root)), 2 * (lambda - root.Real));
            slope *= LogProduct.Inverse(factor);
            for (int m = 0; m < multiplicity; m++)
                known.Multiply(factor, slope);
        }
        var divisor = known.Value;
        return new(whole.Log - divisor.Log, whole.Slope - divisor.Slope);
    }

    /// <summary>Finds a new root from a guess without going left of a limit, and divides it out. Null if none is found.</summary>
    public Root? Find(Complex guess, double limit)
    {
        if (Iterate(guess, limit) is not { } root)
            return null;
        Roots.Add(root);
        return root;
    }

    /// <summary>
    /// Rounding moves or scatters a defective root, and each part looks sharp. Its error is the distance within which the
    /// known factors fail to cancel those of det Δ.
    /// </summary>
    public void MeasureClusters()
    {
        // Parts of the scale: a root with a neighbour within the first may be defective, and rounding splits a double one by
        // about the second. The distance widens until the factors cancel, to well below one root's worth.
        const double Crowded = 1e-3, Split = 1e-7, Widening = 4, Cancelled = 0.2;

        for (int i = 0; i < Roots.Count; i++)
        {
            var root = Roots[i].Value;
            double scale = ScaleAt(root), gap = root.Imaginary > 0 ? 2 * root.Imaginary : double.PositiveInfinity;
            for (int j = 0; j < Roots.Count; j++)
                gap = j == i ? gap : Math.Min(gap,
                    Math.Abs(Roots[j].Value.Real - root.Real) + Math.Abs(Roots[j].Value.Imaginary - root.Imaginary));
            if (gap > Crowded * scale && Roots[i].Multiplicity == 1)
                continue;
            for (double distance = Split * scale; distance < Furthest * scale; distance *= Widening)
            {
                if (distance * At(root + distance * new Complex(0.8, 0.6)).Slope.Magnitude < Cancelled)
                    break;
                Roots[i] = Roots[i] with { Error = Math.Max(Roots[i].Error, 2 * distance) };
            }
        }
    }

    // Near a root r of multiplicity m, u = f/f′ is (λ − r)/m: the slope of u gives m, and λ − mu converges quadratically.
    private Root? Iterate(Complex lambda, double limit)
    {
        // Lengths of a step, as parts of the scale: near a root; short enough to trust quadratic convergence; long enough to bear
        // witness; at the floor of an ill-conditioned root; and lost in the last digit.
        const double Near = 1e-4, Short = 1e-7, Telling = 1e-9, Floor = 1e-10, Lost = 1e-16;

        // Ratios of a step to the last: quadratic convergence, too slow for a truly multiple root, and no gain at all.
        const double Quadratic = 1e-3, Slow = 0.25, Stalled = 0.9;

        // An estimate of m is believed if it is nearly real, nearer to 2 than a simple root's would be, and not absurd.
        const double NearlyReal = 0.1, LeastMultiple = 1.7, MostMultiple = 1e4;

        // A step past the limit goes this part of the way to it. An iteration that keeps pressing there seeks a root beyond.
        const double Clip = 0.7;
        const int MostClips = 4;

        Complex before = 0, uBefore = 0, logBefore = 0, witness = double.NaN, uWitness = 0, best = lambda;
        double lastLength = double.PositiveInfinity, shortest = double.PositiveInfinity;
        bool IsNear() => shortest < Near * ScaleAt(best);
        for (int iteration = 0, m = 1, clips = 0; iteration < (IsNear() ? 2 : 1) * MaxIterations; iteration++)
        {
            var value = At(lambda);
            if (value.IsZero)
                return Identify(lambda, 0, witness, uWitness);
            if (!value.IsFinite || value.Slope == 0)
                break;
            Complex u = LogProduct.Inverse(value.Slope), step;
            double scale = ScaleAt(lambda);
            if (m > 1 && m * u.Magnitude > Slow * lastLength && value.Log.Real < logBefore.Real)
            {
                // What looked like one root is a cluster around this point, where f ≈ c ((λ − centre)^m − radius^m).
                step = (lambda - before) * Complex.Exp((value.Log - logBefore + new Complex(0, Math.PI)) / m);
                m = 1;
            }
            else
            {
                var estimate = iteration == 0 ? 1 : (lambda - before) * LogProduct.Inverse(u - uBefore);
                m = estimate.Real is > LeastMultiple and < MostMultiple
                    && Math.Abs(estimate.Imaginary) < NearlyReal * estimate.Real
                    ? (int)Math.Round(estimate.Real)
                    : 1;
                step = m * u;
            }

            double length = step.Magnitude, ratio = length / lastLength;
            if (length > Telling * scale)
                (witness, uWitness) = (lambda, u);

            // Once the convergence is quadratic, the next correction is known to be about length × ratio².
            bool isQuadratic = iteration > 0 && m == 1 && ratio < Quadratic && length < Short * scale;
            if (length <= Rounding.OfFormula * scale || isQuadratic && length * ratio * ratio <= Lost * scale)
                return Identify(lambda - step, 0, witness, uWitness);
            if (length < shortest)
                (best, shortest) = (lambda - step, length);
            if (ratio > Stalled && length < Floor * scale)
                break;

            if (lambda.Real - step.Real <= limit)
            {
                if (++clips == MostClips)
                    return null;
                (step, m) = (step * (Clip * (lambda.Real - limit) / step.Real), 1);
            }
            (before, uBefore, logBefore, lastLength) = (lambda, u, value.Log, step.Magnitude);
            lambda -= step;
        }

        // Rounding stops the iteration early at an ill-conditioned root, such as a defective one.
        return IsNear() ? Identify(best, shortest, double.NaN, 0) : null;
    }

    // Seen from a point w nearby, (w − r) f′/f is the multiplicity. An earlier iterate can vouch for a simple root.
    private Root? Identify(Complex root, double error, Complex witness, Complex uWitness)
    {
        // A count must be this near to a whole number. A root this near to the axis, as a part of the distance from which it is
        // seen, cannot be told from its conjugate.
        const double Whole = 0.1, Merged = 0.2;

        // Parts of the scale: an imaginary part that is only rounding, and the nearest view that is clear of it. Views lie the
        // factor apart, and as far outside the root's error.
        const double OnAxis = 1e-13, Nearest = 1e-9, Widening = 30;

        Root Seen(int multiplicity, double distance)
        {
            bool isReal = Math.Abs(root.Imaginary) < Merged * distance;
            return new(new(root.Real, isReal ? 0 : Math.Abs(root.Imaginary)), multiplicity, error);
        }

        double scale = ScaleAt(root), far = (witness - root).Magnitude;
        bool isClear = Math.Abs(root.Imaginary) > far || Math.Abs(root.Imaginary) < OnAxis * scale;
        if (isClear && (witness - root - uWitness).Magnitude < Whole * far)
            return Seen(1, far);
        for (double distance = Math.Max(Nearest * scale, Widening * error);
            distance < Furthest * scale; distance *= Widening)
        {
            var offset = distance * new Complex(0.6, 0.8);
            var count = offset * At(root + offset).Slope;
            if ((count - Math.Round(count.Real)).Magnitude < Whole)
                return count.Real > 0.5 ? Seen((int)Math.Round(count.Real), distance) : null;
        }
        return null;
    }
}
