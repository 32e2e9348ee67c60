namespace ContinuationKit;

/// <summary>
/// Newton's matrix of Fourier collocation for a large system, with columns and rows appended. It is never formed. With its
/// coefficients averaged over the period it would be block diagonal, with the sparse blocks Δ(ijω) of Theorem A. Their inverse
/// leaves the identity less a compact operator, which <see cref="MinimalResidual"/> solves in few products.
/// </summary>
internal sealed class HarmonicSolver : IBorderedSolver
{
    // The blocks are taken this far right of the axis, per period, since that of the first harmonic is singular at a Hopf point.
    private const double Shift = 0.1;

    // The residuals that are reached. Newton's next correction mends the last, and nothing mends a tangent.
    private const double OfCorrection = 1e-8, OfTangent = 1e-12;

    private readonly Variation variation;
    private readonly Workspace workspace;
    private readonly FourierGrid grid;
    private readonly double[][] columns, rows;
    private readonly double[] meanA, meanB, meanC, inputs, meanInputs, memory, meanMemory;
    private readonly ComplexSparseLu[] blocks;
    private readonly Complex[][] harmonics;
    private readonly MinimalResidual outer;
    private readonly int n, values;

    private HarmonicSolver(Variation variation, double[][] columns, double[][] rows, Workspace workspace)
    {
        this.workspace = workspace;
        var equations = variation.At.Equations;
        (this.variation, this.columns, this.rows, grid) = (variation, columns, rows, (FourierGrid)variation.At.Grid);
        (n, values) = (equations.Size, equations.Size * grid.Count);
        (meanA, meanB, meanC) = (Means(variation.A), Means(variation.B), Means(variation.C));

        // A lag that moves has no transform, and stays out of the blocks.
        for (int e = 0; e < meanB.Length; e++)
            meanB[e] = equations.Memory[variation.B[e].Column].Kernel < 0 ? 0 : meanB[e];
        (inputs, meanInputs) = (new double[equations.Inputs.Count * grid.Count], new double[equations.Inputs.Count * grid.Count]);
        (memory, meanMemory) = (new double[equations.DynamicTerms * grid.Count], new double[equations.DynamicTerms * grid.Count]);
        (blocks, harmonics) =
            (new ComplexSparseLu[grid.Harmonics + 1], Vectors.Tabulate(grid.Harmonics + 1, _ => new Complex[n]));
        outer = new(values + columns.Length, Multiply) { MostEntries = SparseTiles.MostEntries / 2 };
    }

    /// <summary>Null if a block is singular.</summary>
    public static HarmonicSolver? Factor(Variation variation, double[][] columns, double[][] rows, Workspace workspace) =>
        new HarmonicSolver(variation, columns, rows, workspace) is var solver && solver.FactorBlocks() ? solver : null;

    public void Solve(Span<double> b)
    {
        double[] x = b.ToArray();
        Invert(x);
        outer.Solve(x, b[..values].ContainsAnyExcept(0.0) ? OfCorrection : OfTangent);
        x.CopyTo(b);
    }

    private double[] Means(List<VaryingEntry> entries) => Vectors.Tabulate(entries.Count, e => grid.Mean(entries[e].Values));

    private bool FactorBlocks()
    {
        var (at, couplings) = (variation.At, new List<Coupling>());
        for (int e = 0; e < meanA.Length; e++)
            couplings.Add(new(variation.A[e].Row, variation.A[e].Column, -1, meanA[e]));
        var reads = Enumerable.Range(0, meanC.Length).ToLookup(e => variation.C[e].Row);
        for (int e = 0; e < meanB.Length; e++)
            if (at.Equations.Memory[variation.B[e].Column] is { Kernel: >= 0 } term)
                foreach (int read in reads[term.Input])
                    couplings.Add(new(variation.B[e].Row, variation.C[read].Column, term.Kernel, meanB[e] * meanC[read]));

        var pattern = new SparsePattern(n, [.. couplings.Select(c => c.Row)], [.. couplings.Select(c => c.Column)]);
        if (2 * pattern.Fronts.Entries * blocks.Length > SparseTiles.MostEntries)
            throw SparseTiles.TooLarge();
        Complex[] entries = new Complex[couplings.Count], diagonal = new Complex[n];
        for (int j = 0; j < blocks.Length; j++)
        {
            workspace.Heed();
            var transforms = Array.ConvertAll(at.Measures, measure => measure.Transform(new(0, Math.Tau * j / at.Period)));
            for (int e = 0; e < entries.Length; e++)
                entries[e] = -couplings[e].Value * (couplings[e].Delay < 0 ? 1 : transforms[couplings[e].Delay]);
            for (int i = 0; i < n; i++)
                diagonal[i] = at.Equations.Unknowns[i].IsDifferential ? new Complex(Shift, Math.Tau * j) : 0;
            if (!(blocks[j] = new(pattern, workspace.Algebra)).Factor(new() { Values = entries, Diagonal = diagonal }))
                return false;
        }
        return true;
    }

    // With L = P + R for the blocks P, the product is x + P⁻¹(R x). Diffusion is constant, so its large terms are all in P.
    private void Multiply(double[] x, double[] image)
    {
        workspace.Heed();
        Array.Clear(image);
        for (int i = 0; i < n; i++)
            if (variation.At.Equations.Unknowns[i].IsDifferential)
                Blas.Axpy(-Shift, grid.Part(x, i), grid.Part(image, i));
        for (int e = 0; e < meanA.Length; e++)
        {
            var (row, column, a) = variation.A[e];
            Span<double> source = grid.Part(x, column), target = grid.Part(image, row), coefficients = a;
            for (int k = 0; k < target.Length; k++)
                target[k] += (meanA[e] - coefficients[k]) * source[k];
        }
        AddMemory(x, image);
        for (int s = 0; s < columns.Length; s++)
        {
            Blas.Axpy(x[values + s], columns[s].AsSpan(0, values), image);
            image[values + s] = Blas.Dot(rows[s], x);
        }
        Invert(image);
        Blas.Axpy(1, x.AsSpan(0, values), image);
    }

    // Adds B̄ W C̄ x − B W C x.
    private void AddMemory(double[] x, double[] image)
    {
        Array.Clear(inputs);
        Array.Clear(meanInputs);
        for (int e = 0; e < meanC.Length; e++)
        {
            var (input, column, c) = variation.C[e];
            OrbitSample.AddProduct(c, grid.Part(x, column), grid.Part(inputs, input));
            Blas.Axpy(meanC[e], grid.Part(x, column), grid.Part(meanInputs, input));
        }
        Blas.Scale(-1, inputs);
        for (int k = 0; k < variation.At.Equations.DynamicTerms; k++)
        {
            int input = variation.At.Equations.Memory[k].Input;
            variation.At.Operators[k].Apply(grid.Part(inputs, input), grid.Part(memory, k));
            variation.At.Operators[k].Apply(grid.Part(meanInputs, input), grid.Part(meanMemory, k));
        }
        for (int e = 0; e < meanB.Length; e++)
        {
            var (row, term, b) = variation.B[e];
            OrbitSample.AddProduct(b, grid.Part(memory, term), grid.Part(image, row));
            Blas.Axpy(meanB[e], grid.Part(meanMemory, term), grid.Part(image, row));
        }
    }

    // x ← P⁻¹x, but for the appended entries.
    private void Invert(double[] x)
    {
        for (int i = 0; i < n; i++)
        {
            var c = grid.Analyse(grid.Part(x, i));
            for (int j = 0; j < c.Length; j++)
                harmonics[j][i] = c[j];
        }
        for (int j = 0; j < blocks.Length; j++)
            blocks[j].Solve(harmonics[j]);
        var ofUnknown = new Complex[blocks.Length];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < blocks.Length; j++)
                ofUnknown[j] = harmonics[j][i];
            grid.Synthesise(ofUnknown, grid.Part(x, i));
        }
    }
}
