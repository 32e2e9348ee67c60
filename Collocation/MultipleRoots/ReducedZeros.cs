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

    // Longer rings need all that (A.2) allows. A linear model allows any amplitude, and this ends that.
    private const double MostAmplitude = 10;

    // At a small amplitude, the nonlinear terms are outweighed by a change of the parameter by the first part of its scale, and
    // by one of the frequency by the second part.
    private const double OfParameter = 0.02, OfFrequency = 1e-3;

    // A zero leaves this part of the usual residual. A step below the second, with more left, is at a minimum that is no zero.
    private const double Solved = 1e-8, Stalled = 1e-7;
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
    private readonly double usualResidual = double.NaN, effectOfParameter;

    private ReducedZeros(ReducedEquations equations, double amplitude, ContinuationOptions options)
    {
        const int Samples = 4;
        const double Probe = 1e-3;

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
            effectOfParameter = Math.Max(effectOfParameter, Blas.Norm(Vectors.Combine(1, moved, -1, c)) / (Probe * amplitude));
        }
        usualResidual = largest;
    }

    public double Amplitude { get; }

    public List<double[]> Zeros { get; } = [];

    /// <summary>False if there are zeros that are not isolated, or too many to find.</summary>
    public bool AreAll { get; private set; }

    private bool IsSmall => usualResidual < OfParameter * effectOfParameter
        && (equations.Omega == 0 || usualResidual < OfFrequency * Amplitude * equations.Omega);

    /// <summary>At a small amplitude; or at a larger one, if only that makes them isolated.</summary>
    public static ReducedZeros Of(ReducedEquations equations, ContinuationOptions options)
    {
        var small = new ReducedZeros(equations, equations.Omega > 0 ? FirstOfOrbits : FirstOfEquilibria, options);
        while (!small.IsSmall && small.Amplitude > Factor * LeastAmplitude)
            small = new(equations, small.Amplitude / Factor, options);
        for (var zeros = small; zeros.Amplitude < MostAmplitude && zeros.usualResidual >= 0;
            zeros = new(equations, Factor * zeros.Amplitude, options))
        {
            zeros.Search(mostOfFamily: Family);
            if (zeros.AreAll && (zeros == small || zeros.Zeros.Count > small.Zeros.Count))
                return zeros;
        }
        small.Search(mostOfFamily: int.MaxValue);
        small.AreAll = false;
        return small;
    }

    /// <summary>The zero at a smaller amplitude that lies on the same branch, or null.</summary>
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
        // c is of the third order at most, and has the rounding of terms of order 1.
        double noise = Rounding.OfFormula / Math.Pow(amplitude, 3), difference = Math.Sqrt(noise) / 10;
        double goal = Math.Max(Solved, noise) * usualResidual * Math.Pow(amplitude / Amplitude, 2);
        double[]? Residual(double[] at) => equations.Residual(at, amplitude);

        for (int iteration = 0; iteration < MostIterations && Residual(v = equations.Normalised(v)) is { } c; iteration++)
        {
            if (known.Exists(zero => equations.Distance(zero, v) < Same))
                return null;
            if (Blas.Norm(c) <= goal)
                return v;
            if (LeastSquares.Step(Residual, v, c, equations.Dimension, difference, options.LinearAlgebra) is not { } step
                || Vectors.MaxNorm(step) < Stalled * amplitude)
                return null;
            v = Vectors.Combine(1, v, -1, step);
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
