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
    private const int MaxIterations = 40;

    public List<Root> Roots { get; } = [];

    /// <summary>The work so far, in the units of <see cref="CharacteristicFunction.Cost"/>.</summary>
    public double Work { get; private set; }

    public double ScaleAt(Complex lambda) => Math.Abs(lambda.Real) + Math.Abs(lambda.Imaginary) + rate;

    public LogValue At(Complex lambda)
    {
        Work += function.Cost + 0.6 * Roots.Count;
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
        for (int i = 0; i < Roots.Count; i++)
        {
            var root = Roots[i].Value;
            double scale = ScaleAt(root), gap = root.Imaginary > 0 ? 2 * root.Imaginary : double.PositiveInfinity;
            for (int j = 0; j < Roots.Count; j++)
                gap = j == i ? gap : Math.Min(gap,
                    Math.Abs(Roots[j].Value.Real - root.Real) + Math.Abs(Roots[j].Value.Imaginary - root.Imaginary));
            if (gap > 1e-3 * scale && Roots[i].Multiplicity == 1)
                continue;
            for (double distance = 1e-7 * scale; distance < 0.01 * scale; distance *= 4)
            {
                if (distance * At(root + distance * new Complex(0.8, 0.6)).Slope.Magnitude < 0.2)
                    break;
                Roots[i] = Roots[i] with { Error = Math.Max(Roots[i].Error, 2 * distance) };
            }
        }
    }

    // Near a root r of multiplicity m, u = f/f′ is (λ − r)/m: the slope of u gives m, and λ − mu converges quadratically.
    private Root? Iterate(Complex lambda, double limit)
    {
        Complex before = 0, uBefore = 0, logBefore = 0, witness = double.NaN, uWitness = 0, best = lambda;
        double lastLength = double.PositiveInfinity, shortest = double.PositiveInfinity;
        bool IsNear() => shortest < 1e-4 * ScaleAt(best);
        for (int iteration = 0, m = 1, clips = 0; iteration < (IsNear() ? 2 : 1) * MaxIterations; iteration++)
        {
            var value = At(lambda);
            if (value.IsZero)
                return Identify(lambda, 0, witness, uWitness);
            if (!value.IsFinite || value.Slope == 0)
                break;
            Complex u = LogProduct.Inverse(value.Slope), step;
            double scale = ScaleAt(lambda);
            if (m > 1 && m * u.Magnitude > 0.25 * lastLength && value.Log.Real < logBefore.Real)
            {
                // What looked like one root is a cluster around this point, where f ≈ c ((λ − centre)^m − radius^m).
                step = (lambda - before) * Complex.Exp((value.Log - logBefore + new Complex(0, Math.PI)) / m);
                m = 1;
            }
            else
            {
                var estimate = iteration == 0 ? 1 : (lambda - before) * LogProduct.Inverse(u - uBefore);
                m = estimate.Real is > 1.7 and < 1e4 && Math.Abs(estimate.Imaginary) < 0.1 * estimate.Real
                    ? (int)Math.Round(estimate.Real)
                    : 1;
                step = m * u;
            }

            double length = step.Magnitude, ratio = length / lastLength;
            if (length > 1e-9 * scale)
                (witness, uWitness) = (lambda, u);

            // Once the convergence is quadratic, the next correction is known to be about length × ratio².
            bool isQuadratic = iteration > 0 && m == 1 && ratio < 1e-3 && length < 1e-7 * scale;
            if (length <= 1e-14 * scale || isQuadratic && length * ratio * ratio <= 1e-16 * scale)
                return Identify(lambda - step, 0, witness, uWitness);
            if (length < shortest)
                (best, shortest) = (lambda - step, length);
            if (ratio > 0.9 && length < 1e-10 * scale)
                break;

            if (lambda.Real - step.Real <= limit)
            {
                if (++clips == 4)
                    return null;
                (step, m) = (step * (0.7 * (lambda.Real - limit) / step.Real), 1);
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
        Root Seen(int multiplicity, double distance)
        {
            bool isReal = Math.Abs(root.Imaginary) < 0.2 * distance;
            return new(new(root.Real, isReal ? 0 : Math.Abs(root.Imaginary)), multiplicity, error);
        }

        double scale = ScaleAt(root), far = (witness - root).Magnitude;
        bool isClear = Math.Abs(root.Imaginary) > far || Math.Abs(root.Imaginary) < 1e-13 * scale;
        if (isClear && (witness - root - uWitness).Magnitude < 0.1 * far)
            return Seen(1, far);
        for (double distance = Math.Max(1e-9 * scale, 30 * error); distance < 0.01 * scale; distance *= 30)
        {
            var offset = distance * new Complex(0.6, 0.8);
            var count = offset * At(root + offset).Slope;
            if ((count - Math.Round(count.Real)).Magnitude < 0.1)
                return count.Real > 0.5 ? Seen((int)Math.Round(count.Real), distance) : null;
        }
        return null;
    }
}
