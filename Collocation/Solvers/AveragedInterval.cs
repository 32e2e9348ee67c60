using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The equations of an interval of width h, with the instant couplings Ā averaged over the period: (U/h) ⊗ M − I ⊗ Ā, for the
/// upwind derivative U. In the eigenvectors of U they fall apart into four complex systems (λ/h) M − Ā and their conjugates.
/// These take an eighth of the memory of the interval's own factors, and serve all intervals of about this width.
/// </summary>
internal sealed class AveragedInterval
{
    // The residual to which an interval is solved: below what the multipliers are asked for.
    private const double Tolerance = 1e-12;

    private static readonly Mode[] Modes = FindModes();

    private readonly ComplexSparseLu[] factors;
    private readonly Complex[][] parts;

    // An eigenvalue of U, with its eigenvectors. Their product is 1.
    private sealed record Mode(Complex Value, Complex[] Right, Complex[] Left);

    public AveragedInterval(Variation variation, SparsePattern pattern, double width, LinearAlgebra algebra)
    {
        var (unknowns, grid) = (variation.At.Equations.Unknowns, variation.Grid);
        var values = Vectors.Tabulate<Complex>(variation.A.Count, e => -grid.Mean(variation.A[e].Values));
        (Width, parts) = (width, Array.ConvertAll(Modes, _ => new Complex[unknowns.Length]));
        factors = Array.ConvertAll(Modes, mode =>
        {
            var lu = new ComplexSparseLu(pattern, algebra);
            var diagonal = Array.ConvertAll(unknowns, unknown => unknown.IsDifferential ? mode.Value / width : 0);
            lu.Factor(new() { Values = values, Diagonal = diagonal });
            return lu;
        });
    }

    public double Width { get; }

    /// <summary>A solver for an interval's own matrix, which iterates with these equations.</summary>
    public IBorderedSolver For(SparseMatrix matrix, Workspace workspace) => new Iteration(this, matrix, workspace);

    private static Mode[] FindModes()
    {
        // Inverse iteration this near to an eigenvalue gains ten digits in a pass.
        const double Beside = 1e-10;

        // U is stored by rows, and read here by columns, as its transpose.
        var upper = Array.FindAll(LinearAlgebra.Managed.Eigenvalues([.. Upwind], Order), value => value.Imaginary > 0);
        return Array.ConvertAll(upper, value =>
        {
            var shifted = Vectors.Tabulate(Order * Order, e => Upwind[e] - (e % (Order + 1) == 0 ? value + Beside : 0));
            var lu = new ComplexLu(LinearAlgebra.Managed, shifted, Order);
            Complex[] right = Vectors.Tabulate<Complex>(Order, i => Vectors.Patternless(i, 0)), left = [.. right];
            for (int pass = 0; pass < 3; pass++)
            {
                lu.SolveTransposed(right);
                lu.Solve(left);
            }
            return new Mode(value, right, ComplexVectors.Times(1 / ComplexVectors.Dot(left, right), left));
        });
    }

    private void Invert(Span<double> u)
    {
        for (int k = 0; k < Modes.Length; k++)
        {
            var (left, part) = (Modes[k].Left, parts[k]);
            Array.Clear(part);
            for (int i = 0; i < part.Length; i++)
                for (int j = 0; j < Order; j++)
                    part[i] += left[j] * u[i * Order + j];
            factors[k].Solve(part);
        }
        u.Clear();
        for (int k = 0; k < Modes.Length; k++)
        {
            var (right, part) = (Modes[k].Right, parts[k]);
            for (int i = 0; i < part.Length; i++)
                for (int j = 0; j < Order; j++)
                    u[i * Order + j] += 2 * (right[j].Real * part[i].Real - right[j].Imaginary * part[i].Imaginary);
        }
    }

    private sealed class Iteration(AveragedInterval averaged, SparseMatrix matrix, Workspace workspace) : IBorderedSolver
    {
        public void Solve(Span<double> b)
        {
            double[] x = b.ToArray();
            averaged.Invert(x);
            new MinimalResidual(x.Length, Multiply) { MostEntries = SparseTiles.MostEntries / 2 }.Solve(x, Tolerance);
            x.CopyTo(b);
        }

        private void Multiply(double[] x, double[] image)
        {
            workspace.Heed();
            matrix.AddTimes(x, image);
            averaged.Invert(image);
        }
    }
}
