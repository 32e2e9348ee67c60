using System.Runtime.InteropServices;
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
    private readonly Complex[] eigenvalues;

    // What each stage gives to the parts of the modes, and each part to the stages.
    private readonly NodeValues[] toModes = new NodeValues[Stages], toStages = new NodeValues[2 * Modes];
    private readonly CharacteristicFactors characteristic;
    private readonly ComplexSparseLu[] factors;
    private readonly double[] scales, values;
    private readonly Complex[] transforms, work;

    public SeparatedStages(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra)
    {
        (this.step, this.jacobian, this.algebra, n) = (step, jacobian, algebra, step.Size);
        double[] d = Vectors.Tabulate(Stages * Stages, e => Slopes[(e % Stages + 1) * Nodes + e / Stages + 1]);
        eigenvalues = Array.FindAll(algebra.Eigenvalues([.. d], Stages), mu => mu.Imaginary >= 0);
        Complex[] right = new Complex[Modes * Stages], left = new Complex[Modes * Stages];
        for (int m = 0; m < Modes; m++)
            FindEigenvectors(d, m, right.AsSpan(m * Stages, Stages), left.AsSpan(m * Stages, Stages));
        static double Part(Complex value, int part) => part % 2 == 0 ? value.Real : value.Imaginary;
        for (int j = 0; j < Stages; j++)
            toModes[j] = NodeValues.Of(Vectors.Tabulate(Nodes, part => Part(left[part / 2 * Stages + j], part)));
        for (int part = 0; part < 2 * Modes; part++)
            toStages[part] = NodeValues.Of(
                Vectors.Tabulate(Nodes, j => j < Stages ? Part(Complex.Conjugate(right[part / 2 * Stages + j]), part) : 0));
        characteristic = new(step, jacobian, algebra);
        factors = Array.ConvertAll(eigenvalues, _ => characteristic.NewFactors());
        transforms = new Complex[step.Memory.GroupCount];
        (scales, values, work) = (new double[n], new double[jacobian.Terms.Length], new Complex[Modes * n]);
    }

    public bool IsCostly => true;

    public bool Factor(ReadOnlySpan<double> units)
    {
        units.CopyTo(scales);
        jacobian.Select(Probe);
        for (int e = 0; e < values.Length; e++)
            values[e] = jacobian.At(e, Probe) * (scales[jacobian.Pattern.Columns[e]] / scales[jacobian.Pattern.Rows[e]]);
        for (int m = 0; m < Modes; m++)
        {
            var lambda = eigenvalues[m] / step.H;
            foreach (int k in step.Memory.Leaders)
                transforms[step.Memory.Groups[k]] = Transform(k, lambda);
            if (!characteristic.Factor(factors[m], lambda, values, transforms, []))
                return false;
        }
        return true;
    }

    public void Solve(Span<double> vector)
    {
        // Each unknown has a real and an imaginary part in each of the four modes: eight numbers, as there are nodes.
        Span<double> modes = MemoryMarshal.Cast<Complex, double>(work.AsSpan()), parts = stackalloc double[Nodes];
        for (int i = 0; i < n; i++)
        {
            NodeValues sum = default;
            for (int j = 0; j < Stages; j++)
                sum += vector[j * n + i] * toModes[j];
            (1 / scales[i] * sum).CopyTo(parts);
            for (int m = 0; m < Modes; m++)
                work[m * n + i] = new(parts[2 * m], parts[2 * m + 1]);
        }
        for (int m = 0; m < Modes; m++)
            factors[m].Solve(work.AsSpan(m * n, n));
        for (int i = 0; i < n; i++)
        {
            NodeValues sum = default;
            for (int m = 0; m < Modes; m++)
                sum += modes[2 * (m * n + i)] * toStages[2 * m] + modes[2 * (m * n + i) + 1] * toStages[2 * m + 1];
            (scales[i] * sum).CopyTo(parts);
            for (int j = 0; j < Stages; j++)
                vector[j * n + i] = parts[j];
        }
    }

    // A term that looks only at earlier steps does not depend on the stages.
    private Complex Transform(int k, Complex lambda) => !step.Memory.Overlaps(k) ? 0
        : step.Equations.Memory[k].Kernel is >= 0 and var kernel ? step.Memory.Past.Measures[kernel].Transform(lambda)
        : Complex.Exp(-lambda * Math.Max(step.Memory.Lag(k)[Probe], 0));

    // Inverse iteration. The pair is scaled so that left · right counts the eigenvalue and its conjugate.
    private void FindEigenvectors(double[] d, int m, Span<Complex> v, Span<Complex> w)
    {
        var shifted = Array.ConvertAll(d, entry => (Complex)entry);
        for (int j = 0; j < Stages; j++)
            shifted[j + Stages * j] -= eigenvalues[m] * (1 + 1e-9);
        var lu = new ComplexLu(algebra, shifted, Stages);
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
