using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>The exact matrix of all stages together, for a small system.</summary>
internal sealed class CoupledStages(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra) : IStageMatrix
{
    public const int LargestSystem = 12;

    private readonly int n = step.Size, order = Stages * step.Size;
    private readonly double[] matrix = new double[Stages * Stages * step.Size * step.Size];
    private readonly double[] scales = new double[Stages * step.Size];
    private readonly double[] block = new double[step.Size * step.Size], byStart = new double[step.Size * step.Size];
    private readonly int[] pivots = new int[Stages * step.Size];

    public bool IsCostly => false;

    public bool Factor(ReadOnlySpan<double> units)
    {
        for (int row = 0; row < order; row++)
            scales[row] = units[row % n];
        for (int i = 1; i <= Stages; i++)
        {
            jacobian.Select(i);
            ThroughMemory(i, 0, byStart);
            for (int j = 1; j <= Stages; j++)
            {
                ThroughMemory(i, j, block);
                if (i == j)
                    Blas.Axpy(1, jacobian.ByState, block);
                for (int c = 0; c < n; c++)
                {
                    if (step.IsDifferential[c])
                        block[c + n * c] -= Slopes[i * Nodes + j] / step.H;
                    else
                        Blas.Axpy(ToStart[j], byStart.AsSpan(n * c, n), block.AsSpan(n * c, n));
                    var column = matrix.AsSpan((i - 1) * n + order * ((j - 1) * n + c), n);
                    for (int r = 0; r < n; r++)
                        column[r] = -block[r + n * c] * (units[c] / units[r]) * (step.IsDifferential[r] ? step.H : 1);
                }
            }
        }
        return algebra.Factor(matrix, order, pivots);
    }

    public void Solve(Span<double> vector)
    {
        for (int row = 0; row < order; row++)
            vector[row] = vector[row] / scales[row] * (step.IsDifferential[row % n] ? step.H : 1);
        algebra.Solve(matrix, order, pivots, vector);
        for (int row = 0; row < order; row++)
            vector[row] *= scales[row];
    }

    private void ThroughMemory(int stage, int node, double[] result)
    {
        Array.Clear(result);
        for (int k = 0; k < step.Equations.DynamicTerms; k++)
            if (step.Memory.Overlaps(k))
                jacobian.AddMemory(k, step.Memory.Weights(k, stage)[node], node, result);
    }
}
