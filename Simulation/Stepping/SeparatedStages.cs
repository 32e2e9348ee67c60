using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>
/// For a large system, one Jacobian serves all stages. In the eigenvectors of the differentiation matrix they then fall apart
/// into characteristic matrices Δ(μ/h), one for each eigenvalue μ: a real one and three conjugate pairs.
/// </summary>
internal sealed class SeparatedStages : IStageMatrix
{
    private const int Modes = (Stages + 1) / 2;

    private readonly TimeStep step;
    private readonly StepJacobian jacobian;
    private readonly LinearAlgebra algebra;
    private readonly int n;
    private readonly Complex[] eigenvalues, right = new Complex[Modes * Stages], left = new Complex[Modes * Stages], work;
    private readonly BandLu[] factors;
    private readonly double[] scales, defects;
    private readonly Complex[] transforms;
    private readonly List<Influence> influences = [];

    public SeparatedStages(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra)
    {
        (this.step, this.jacobian, this.algebra, n) = (step, jacobian, algebra, step.Size);
        double[] d = [.. Enumerable.Range(0, Stages * Stages).Select(e => Slopes[(e % Stages + 1) * Nodes + e / Stages + 1])];
        eigenvalues = Array.FindAll(algebra.Eigenvalues([.. d], Stages), mu => mu.Imaginary >= 0);
        for (int m = 0; m < Modes; m++)
            FindEigenvectors(d, m);
        factors = Array.ConvertAll(eigenvalues, _ => new BandLu(jacobian.Band, algebra));
        transforms = new Complex[step.Equations.DynamicTerms];
        (scales, defects, work) = (new double[n], new double[Stages * n], new Complex[n]);
    }

    public bool IsCostly => true;

    public bool Factor(ReadOnlySpan<double> units)
    {
        units.CopyTo(scales);
        jacobian.List(Probe, [], influences);
        for (int m = 0; m < Modes; m++)
        {
            var lambda = eigenvalues[m] / step.H;
            for (int k = 0; k < transforms.Length; k++)
                transforms[k] = Transform(k, lambda);
            factors[m].Clear();
            for (int i = 0; i < n; i++)
                if (step.IsDifferential[i])
                    factors[m].Add(i, i, lambda);
            foreach (var (row, column, term, value) in influences)
                factors[m].Add(row, column, -value * (scales[column] / scales[row]) * (term < 0 ? 1 : transforms[term]));
            if (!factors[m].Factor())
                return false;
        }
        return true;
    }

    public void Solve(Span<double> vector)
    {
        vector.CopyTo(defects);
        vector.Clear();
        for (int m = 0; m < Modes; m++)
        {
            Array.Clear(work);
            for (int j = 0; j < Stages; j++)
                for (int i = 0; i < n; i++)
                    work[i] += left[m * Stages + j] * (defects[j * n + i] / scales[i]);
            factors[m].Solve(work);
            for (int j = 0; j < Stages; j++)
                for (int i = 0; i < n; i++)
                    vector[j * n + i] += (right[m * Stages + j] * work[i]).Real * scales[i];
        }
    }

    // A term that looks only at earlier steps does not depend on the stages.
    private Complex Transform(int k, Complex lambda) => !step.Memory.Overlaps(k) ? 0
        : step.Equations.Memory[k].Kernel is >= 0 and var kernel ? step.Memory.Past.Measures[kernel].Transform(lambda)
        : Complex.Exp(-lambda * Math.Max(step.Memory.Lag(k)[Probe], 0));

    // Inverse iteration. The pair is scaled so that left · right counts the eigenvalue and its conjugate.
    private void FindEigenvectors(double[] d, int m)
    {
        var shifted = Array.ConvertAll(d, entry => (Complex)entry);
        for (int j = 0; j < Stages; j++)
            shifted[j + Stages * j] -= eigenvalues[m] * (1 + 1e-9);
        var lu = new ComplexLu(algebra, shifted, Stages);
        Span<Complex> v = right.AsSpan(m * Stages, Stages), w = left.AsSpan(m * Stages, Stages);
        v.Fill(1);
        w.Fill(1);
        for (int iteration = 0; iteration < 3; iteration++)
        {
            lu.Solve(v);
            lu.SolveTransposed(w);
        }
        Complex product = 0, first = v[0];
        for (int j = 0; j < Stages; j++)
        {
            v[j] /= first;
            product += v[j] * w[j];
        }
        for (int j = 0; j < Stages; j++)
            w[j] *= (eigenvalues[m].Imaginary > 0 ? 2 : 1) / product;
    }
}
