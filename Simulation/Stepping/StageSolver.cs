using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>Solves M x′ = f at the stages of a step by Newton's method, and measures the error between them.</summary>
internal sealed class StageSolver
{
    private const int MostIterations = 12;

    // In units of the error allowed: a correction that counts as nothing, and one that will do if no more is to be gained.
    private const double Negligible = 1e-3, Tolerable = 0.5;

    // Ratios of a correction to the last. Above the first the matrix is renewed; at the others it has stalled, or diverges.
    private const double Slow = 0.1, Stalled = 0.5, Diverging = 2;

    // Costly factors serve steps whose lengths differ by up to this part, until a solution takes more than so many iterations.
    private const double SameLength = 1e-3;
    private const int Laboured = 4;

    // With fewer unknowns, no grid is fine enough for its rounding to be felt far away.
    private const int FineGrid = 1000;

    private readonly TimeStep step;
    private readonly StepJacobian jacobian;
    private readonly ErrorScale scale;
    private readonly IStageMatrix matrix;
    private readonly double[] vector, units, corrections;
    private readonly int n;
    private double factoredStep;

    public StageSolver(TimeStep step, StepJacobian jacobian, ErrorScale scale, LinearAlgebra algebra)
    {
        (this.step, this.jacobian, this.scale, n) = (step, jacobian, scale, step.Size);
        matrix = n <= CoupledStages.LargestSystem
            ? new CoupledStages(step, jacobian, algebra)
            : new SeparatedStages(step, jacobian, algebra);
        (vector, units, corrections, Errors) = (new double[Stages * n], new double[n], new double[n], new double[n]);
    }

    /// <summary>Whether steps should keep their length where they can.</summary>
    public bool PrefersEqualSteps => matrix.IsCostly;

    /// <summary>Each unknown's error, from the last call of <see cref="Error"/>.</summary>
    public double[] Errors { get; }

    /// <summary>Says that the equations have changed.</summary>
    public void Forget() => factoredStep = 0;

    /// <summary>Improves the stages from the guess that the step holds. If it succeeds, the step is left evaluated.</summary>
    public bool Solve()
    {
        bool renew = !matrix.IsCostly || Math.Abs(step.H - factoredStep) > SameLength * step.H, isFresh = false;
        double previous = 0;
        for (int iteration = 0; iteration < MostIterations && step.Evaluate(); iteration++)
        {
            if (renew)
                jacobian.Evaluate();
            if (iteration < 2)
                scale.MeasureNoise(jacobian.Diagonal);
            if (renew && !Factor() || step.Cancellation.IsCancellationRequested)
                break;
            isFresh |= renew;
            double size = Correct(), rate = iteration == 0 ? Slow : size / previous;
            bool gainsNoMore = iteration > 0 && (size * rate <= Negligible || rate > Stalled && isFresh);
            if (size <= Negligible || size <= Tolerable && gainsNoMore)
            {
                if (iteration > Laboured)
                    Forget();
                return step.Evaluate();
            }

            // An exact matrix is renewed, and may still turn a growing correction round. A costly one has had its chance.
            if (!double.IsFinite(size) || iteration > (matrix.IsCostly ? 0 : 2) && rate > Diverging && isFresh)
                break;
            renew = iteration > 0 && rate > Slow && !(matrix.IsCostly && isFresh);
            previous = size;
        }
        Forget();
        return false;
    }

    /// <summary>
    /// The error of the polynomials in units of what is allowed, from the defect at the start and in the middle. Newton's
    /// matrix turns a defect into an error: it integrates a slow row's, and divides a stiff or algebraic row's by its slope.
    /// </summary>
    public double Error()
    {
        scale.Update();
        Array.Clear(Errors);
        foreach (int point in (ReadOnlySpan<int>)[0, Probe])
        {
            step.Defects(point, 1, vector);

            // The defect keeps its sign for about the length of the first stage at the start, and of two in the middle.
            var response = Response().Slice(point == 0 ? 0 : n, n);
            for (int i = 0; i < n; i++)
                Errors[i] = Math.Max(Errors[i], Math.Abs(response[i]));
        }
        double error = Math.Max(scale.MemoryError(), scale.TurnError());
        for (int i = 0; i < n; i++)
            error = Math.Max(error, Errors[i] / scale.Strict[i]);
        return double.IsNaN(error) ? double.PositiveInfinity : error;
    }

    private bool Factor()
    {
        scale.Update();
        double least = 1e-60 * Blas.LargestMagnitude(scale.Loose);
        for (int i = 0; i < n; i++)
            units[i] = Math.Max(scale.Loose[i], Math.Max(least, 1e-200));
        factoredStep = step.H;
        if (!matrix.Factor(units))
            return false;
        if (n > FineGrid)
            scale.SpreadNoise(MeanSizes(), jacobian.Diagonal);
        return true;
    }

    // The response of a step to a source that would, without coupling, give each unknown its own size.
    private ReadOnlySpan<double> MeanSizes()
    {
        for (int i = 0; i < n; i++)
            vector[i] = step.IsDifferential[i] ? Size(step.State(i)) / step.H : 0;
        return Response()[((Stages - 1) * n)..];
    }

    // Gives every stage the defect that the first has, and solves.
    private Span<double> Response()
    {
        for (int j = 1; j < Stages; j++)
            vector.AsSpan(0, n).CopyTo(vector.AsSpan(j * n));
        matrix.Solve(vector);
        return vector;
    }

    private double Correct()
    {
        step.Defects(1, Stages, vector);
        matrix.Solve(vector);
        for (int i = 0; i < n; i++)
        {
            var x = step.State(i);
            double largest = 0;
            for (int j = 1; j <= Stages; j++)
            {
                x[j] += vector[(j - 1) * n + i];
                largest = double.MaxNative(largest, Math.Abs(vector[(j - 1) * n + i]));
            }
            corrections[i] = largest;
        }
        scale.Update();
        double size = Blas.IsFinite(vector) ? 0 : double.NaN;
        for (int i = 0; i < n; i++)
            size = Math.Max(size, corrections[i] / scale.Strict[i]);
        return size;
    }
}
