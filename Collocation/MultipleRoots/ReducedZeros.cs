namespace ContinuationKit;

/// <summary>
/// The isolated zeros of the reduced equations at one amplitude, from many starts. Each is a branch, and under a symmetry
/// they include those of every line or plane that a subgroup fixes, though the group is not known.
/// </summary>
internal sealed class ReducedZeros
{
    /// <summary>Below this amplitude, cubic terms are lost in rounding.</summary>
    public const double LeastAmplitude = 2e-4;

    // The search begins at the largest amplitude that is small, up to these. Orbits get more, since the standing waves of a
    // triangle are placed only by terms of the fifth order.
    private const double FirstOfEquilibria = 0.03, FirstOfOrbits = 0.5, Factor = 2.5;

    // The amplitude grows until rounding is below the first part of c, and further where a long ring needs that, as far as (A.2)
    // allows. A linear model allows any, and the second number ends that.
    private const double Clear = 1e-11, MostAmplitude = 1e5;

    // An orbit is small while the nonlinear terms are outweighed by a change of its frequency by this part.
    private const double OfFrequency = 1e-3;

    // The iteration ends at a step below the first number. It is at a zero if it leaves the second part of the usual residual.
    private const double Stalled = 1e-6, Solved = 1e-6;
    private const int MostIterations = 50;

    // Directions that are nearer than the first are one. A zero is isolated if it draws back a start from the second away.
    private const double Same = 4e-3, Aside = 0.05;

    // The search ends when this many starts, and the second number for each zero, have found nothing new: a zero whose basin is a
    // third of the usual size is then missed about once in a hundred times.
    private const int Patience = 24, PatiencePerZero = 14, MostStarts = 2000;

    // So many zeros that are not isolated show a family.
    private const int Family = 3;

    private readonly ReducedEquations equations;
    private readonly ContinuationOptions options;
    private readonly Random random = new(1);
    private readonly double usualResidual = double.NaN, effectOfParameter, rounding;

    private ReducedZeros(ReducedEquations equations, double amplitude, ContinuationOptions options)
    {
        // The size of c is sampled in so many directions. The first step shows what λ does to it, and the second its rounding.
        const int Samples = 4;
        const double Probe = 1e-3, Hair = 1e-7;

        (this.equations, Amplitude, this.options) = (equations, amplitude, options);
        double largest = 0;
        for (int k = 0; k < Samples; k++)
        {
            double[] v = Start(), shift = Vectors.Basis(equations.Size, equations.Dimension);
            if (equations.Residual(v, amplitude) is not { } c
                || (equations.Residual(Vectors.Combine(1, v, Probe, shift), amplitude)
                    ?? equations.Residual(Vectors.Combine(1, v, -Probe, shift), amplitude)) is not { } moved)
                return;
            largest = Math.Max(largest, Blas.Norm(c));

            // A second difference shows the rounding. A step of a few last bits would not: small terms do not feel it.
            double[] aside = Start();
            if (equations.Residual(Vectors.Combine(1, v, Hair, aside), amplitude) is { } ahead
                && equations.Residual(Vectors.Combine(1, v, -Hair, aside), amplitude) is { } behind)
                rounding = Math.Max(rounding, Blas.Norm(Vectors.Combine(0.5, Vectors.Combine(1, ahead, 1, behind), -1, c)));
            effectOfParameter = Math.Max(effectOfParameter, Blas.Norm(Vectors.Combine(1, moved, -1, c)) / (Probe * amplitude));
        }
        usualResidual = largest;
    }

    public double Amplitude { get; }

    public List<double[]> Zeros { get; } = [];

    /// <summary>False if there are zeros that are not isolated, or too many to find.</summary>
    public bool AreAll { get; private set; }

    private bool IsSmall =>
        usualResidual < (equations.Omega > 0 ? OfFrequency * Amplitude * equations.Omega : double.PositiveInfinity);

    /// <summary>At a small amplitude; or at a larger one, if only that makes them isolated.</summary>
    public static ReducedZeros Of(ReducedEquations equations, ContinuationOptions options)
    {
        var small = new ReducedZeros(equations, equations.Omega > 0 ? FirstOfOrbits : FirstOfEquilibria, options);
        while (!small.IsSmall && small.Amplitude > Factor * LeastAmplitude)
            small = new(equations, small.Amplitude / Factor, options);
        while (small.rounding > Clear * small.usualResidual && small.Amplitude < MostAmplitude / Factor
            && new ReducedZeros(equations, Factor * small.Amplitude, options) is { IsSmall: true } larger)
            small = larger;
        for (var zeros = small; zeros.Amplitude < MostAmplitude && zeros.usualResidual >= 0;
            zeros = new(equations, Factor * zeros.Amplitude, options))
        {
            zeros.Search(mostOfFamily: Family);
            if (zeros.AreAll && zeros.Zeros.Count > (zeros == small ? 0 : small.Zeros.Count))
                return zeros;
        }
        small.Search(mostOfFamily: int.MaxValue);
        small.AreAll = false;
        return small;
    }

    /// <summary>The zero at a nearby amplitude that lies on the same branch, or null.</summary>
    public double[]? Moved(double[] zero, double amplitude)
    {
        // The branches of a ring of some dozen cells are further apart than this.
        const double Turned = 0.15;
        return Solve(zero, amplitude, []) is { } moved && equations.Distance(zero, moved) < Turned ? moved : null;
    }

    private void Search(int mostOfFamily)
    {
        for (int start = 0, lastNews = 0, ofFamily = 0; start - lastNews < Patience + PatiencePerZero * Zeros.Count; start++)
        {
            if (start == MostStarts || ofFamily == mostOfFamily || options.Cancellation.IsCancellationRequested)
                return;
            if (Solve(Start(), Amplitude, Zeros) is not { } zero || equations.Fundamental(zero) < Aside)
                continue;
            if (IsIsolated(zero))
            {
                Zeros.Add(zero);
                lastNews = start;
            }
            else
                ofFamily++;
        }
        AreAll = true;
    }

    // Null also as soon as it nears one of the known zeros.
    private double[]? Solve(double[] v, double amplitude, List<double[]> known)
    {
        // c falls at most as the cube of the amplitude, and its rounding not at all.
        double usual = usualResidual * Math.Pow(amplitude / Amplitude, 3);
        double difference = Math.Sqrt(Math.Clamp(rounding / (usual + double.Epsilon), Rounding.OfFormula, Solved));

        // The parameter's range says nothing of how far it must move to balance c.
        double[] differences = Vectors.Tabulate(v.Length, k =>
            difference * (k == equations.Dimension && usualResidual > 0 ? usualResidual / (effectOfParameter * Amplitude) : 1));
        double[]? Residual(double[] at) => equations.Residual(at, amplitude);

        for (var (iteration, length) = (0, 1.0); Residual(v = equations.Normalised(v)) is { } c; iteration++)
        {
            if (known.Exists(zero => equations.Distance(zero, v) < Same))
                return null;
            if (iteration == MostIterations || length < Stalled && iteration > 1
                || LeastSquares.Step(Residual, v, c, equations.Dimension, differences, options.LinearAlgebra) is not { } step)
                return Blas.Norm(c) <= Solved * usualResidual + Spectrum.Decisive * rounding ? v : null;
            double[] next = Vectors.Combine(1, v, -1, step);
            (v, length) = (next, equations.Distance(v, next));
        }
        return null;
    }

    private bool IsIsolated(double[] zero) => Solve(Vectors.Combine(1, zero, Aside, Start()), Amplitude, []) is { } again
        && equations.Distance(zero, again) < Same;

    // A direction from the normal distribution, by Box and Muller's formula, with λ = 0.
    private double[] Start() => equations.Normalised(Vectors.Tabulate(equations.Size, k => k < equations.Dimension
        ? Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble())
        : 0));
}
