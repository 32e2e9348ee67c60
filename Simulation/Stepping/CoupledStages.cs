using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>The exact matrix of all stages together, for a small system.</summary>
internal sealed class CoupledStages(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra) : IStageMatrix
{
    public const int LargestSystem = 12;

    private readonly int n = step.Size, order = Stages * step.Size;
    private readonly double[] matrix = new double[Stages * Stages * step.Size * step.Size];
    private readonly double[] rowFactors = new double[Stages * step.Size], scales = new double[Stages * step.Size];
    private readonly int[] pivots = new int[Stages * step.Size];

    public bool IsCostly => false;

    public bool Factor(ReadOnlySpan<double> units)
    {
        Array.Clear(matrix);
        for (int i = 0; i < Stages; i++)
            for (int r = 0; r < n; r++)
            {
                (scales[i * n + r], rowFactors[i * n + r]) = (units[r], (step.IsDifferential[r] ? step.H : 1) / units[r]);
                for (int j = 0; j < Stages && step.IsDifferential[r]; j++)
                    matrix[i * n + r + order * (j * n + r)] = Slopes[(i + 1) * Nodes + j + 1];
            }
        for (int stage = 1; stage <= Stages; stage++)
            SubtractDerivatives(stage, units);
        return algebra.Factor(matrix, order, pivots);
    }

    public void Solve(Span<double> vector)
    {
        Blas.Multiply(rowFactors, vector);
        algebra.Solve(matrix, order, pivots, vector);
        Blas.Multiply(scales, vector);
    }

    private void SubtractDerivatives(int stage, ReadOnlySpan<double> units)
    {
        var (rows, columns, terms) = (jacobian.Pattern.Rows, jacobian.Pattern.Columns, jacobian.Terms);
        jacobian.Select(stage);
        for (int e = 0; e < terms.Length; e++)
        {
            int first = (stage - 1) * n + rows[e] + order * columns[e];
            double factor = units[columns[e]] * rowFactors[rows[e]];
            if (terms[e] < 0)
                matrix[first + order * n * (stage - 1)] -= factor * jacobian.At(e, stage);
            else if (step.Memory.Overlaps(terms[e]))
            {
                // An unknown with no derivative starts at a value that its stages give it.
                var weights = step.Memory.Weights(terms[e], stage);
                double byStart = step.IsDifferential[columns[e]] ? 0 : weights[0] * jacobian.At(e, 0);
                for (int j = 1; j <= Stages; j++)
                    matrix[first + order * n * (j - 1)] -= factor * (weights[j] * jacobian.At(e, j) + ToStart[j] * byStart);
            }
        }
    }
}
