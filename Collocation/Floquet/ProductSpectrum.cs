namespace ContinuationKit;

/// <summary>
/// The eigenvalues of a product Φ_(L−1) ⋯ Φ_0 of square matrices, which may span hundreds of orders of magnitude.
/// </summary>
internal static class ProductSpectrum
{
    // Rounding in a product of this norm leaves its eigenvalues good to 1e-12.
    private const double Benign = 1e4;

    // A defect above this may come from an unlucky column, so a second one is tried.
    private const double SmallDefect = 1e-9;

    // Groups are apart once their coupling is near rounding. A few cycles part those of very different size, and only those need
    // it.
    private const double Uncoupled = 1e-13;
    private const int Cycles = 5;

    // A floor that keeps a norm a divisor.
    private const double LeastNorm = 1e-300;

    /// <summary>
    /// Removes the trivial multiplier. A rough periodic solution (one vector before each factor) is first made an exact one
    /// of these factors, then each factor is taken in bases that begin with it. The rest of the spectrum is then simple and
    /// accurate even at a fold, where 1 is a double multiplier. The error is how far the trivial one was from 1.
    /// </summary>
    public static (double[][] Factors, double Error) Deflate(double[][] factors, int size, double[][] flow, Workspace workspace)
    {
        var (solution, defect) = PeriodicSolution(factors, size, flow, 1, workspace);
        if (!(defect < SmallDefect)
            && PeriodicSolution(factors, size, flow, 2, workspace) is var other && !(other.Defect >= defect))
            (solution, defect) = other;

        var mirrors = Array.ConvertAll(solution, v => Mirror(v));
        var deflated = new double[factors.Length][];
        double logTrivial = 0;
        double[] image = new double[size];
        for (int l = 0; l < factors.Length; l++)
        {
            double[] phi = [.. factors[l]], before = mirrors[l], after = mirrors[(l + 1) % factors.Length];
            Array.Clear(image);
            for (int j = 0; j < size; j++)
                Blas.Axpy(before[j], phi.AsSpan(j * size, size), image);
            deflated[l] = new double[(size - 1) * (size - 1)];
            for (int j = 0; j < size; j++)
            {
                var column = phi.AsSpan(j * size, size);
                Blas.Axpy(-before[j], image, column);
                Blas.Axpy(-Blas.Dot(after, column), after, column);
                if (j > 0)
                    column[1..].CopyTo(deflated[l].AsSpan((j - 1) * (size - 1)));
            }
            logTrivial += Math.Log(Math.Abs(phi[0]));
        }
        return (deflated, Math.Max(defect, Math.Abs(logTrivial)));
    }

    /// <summary>With small, the eigenvalues far below the largest keep their relative accuracy too.</summary>
    public static List<Complex> Eigenvalues(double[][] factors, int size, bool small, LinearAlgebra algebra)
    {
        if (size == 0)
            return [];
        var (product, logScale, largest) = Product(factors, size, 0, size, algebra);
        if (size == 1 || factors.Length == 1 || !small && largest < Math.Log(Benign))
            return [.. Rescaled(algebra.Eigenvalues(product, size), logScale)];

        // Orthogonal iteration round the cycle, Q_(l+1) R_l = Φ_l Q_l, separates groups of very different size.
        var triangles = Array.ConvertAll(factors, factor => new double[factor.Length]);
        double[] q = new double[size * size], next = new double[size * size], first = q;
        for (int e = 0; e < q.Length; e++)
            q[e] = Vectors.Patternless(e, 0);
        algebra.Orthogonalise(q, size, next);
        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            first = [.. q];
            for (int l = 0; l < factors.Length; l++)
            {
                algebra.Multiply(size, size, size, 1, factors[l], q, 0, next);
                (q, next) = (next, q);
                algebra.Orthogonalise(q, size, triangles[l]);
            }
        }
        double[] turn = new double[size * size];
        for (int e = 0; e < turn.Length; e++)
            turn[e] = Blas.Dot(first.AsSpan(e % size * size, size), q.AsSpan(e / size * size, size));

        var values = new List<Complex>();
        for (int from = 0, to = 1; to <= size; to++)
        {
            int cut = to;
            if (Enumerable.Range(from, to - from).Any(j => Vectors.MaxNorm(turn.AsSpan(j * size + cut, size - cut)) > Uncoupled))
                continue;
            (product, logScale, _) = Product([.. triangles, turn], size, from, to - from, algebra);
            values.AddRange(Rescaled(algebra.Eigenvalues(product, to - from), logScale));
            from = to;
        }
        return values;
    }

    // Solves v_(l+1) = Φ_l v_l + σ c_l, with v near the flow and each v_l in units of the flow's own size there. A column
    // c with no pattern is outside the range of the singular system, also at a fold; σ then measures the discretisation's error.
    private static (double[][] Solution, double Defect) PeriodicSolution(
        double[][] factors, int size, double[][] flow, int seed, Workspace workspace)
    {
        int count = factors.Length;
        double[] sizes = Array.ConvertAll(flow, v => Math.Max(Blas.Norm(v), LeastNorm));
        var scaled = new double[count][];
        var system = new CyclicSystem(count, size, size, 1, l => scaled[l]);
        for (int l = 0; l < count; l++)
        {
            int after = (l + 1) % count;
            scaled[l] = Vectors.Times(sizes[l] / sizes[after], factors[l]);
            for (int i = 0; i < size; i++)
            {
                system.Row(l, 0)[i] = flow[l][i] / sizes[l] / count;
                double patternless = Math.Sin(seed * (2.1 + i * (i + 1.3)) + 3.0 * l / count);
                system.Columns(l)[i] = (flow[after][i] / sizes[after] + patternless) / count;
            }
        }
        double[] v = Vectors.Basis(count * size + 1, count * size);
        if (CyclicQr.Factor(system, workspace) is not { } solver)
            return (flow, 0);
        solver.Solve(v);
        var solution = new double[count][];
        for (int l = 0; l < count; l++)
            solution[(l + 1) % count] = v[(l * size)..((l + 1) * size)];
        return Blas.IsFinite(v) ? (solution, Math.Abs(v[^1])) : (flow, double.PositiveInfinity);
    }

    // w with (I − w wᵀ) e_1 parallel to v.
    private static double[] Mirror(double[] v)
    {
        double[] w = Vectors.Times(1 / Math.CopySign(Math.Max(Blas.Norm(v), LeastNorm), v[0]), v);
        w[0] += 1;
        return Vectors.Times(Math.Sqrt(2) / Blas.Norm(w), w);
    }

    // Of one diagonal block of the factors: the product over e^LogScale, and the largest logarithm of a partial product's norm.
    private static (double[] Product, double LogScale, double Largest) Product(
        double[][] factors, int size, int from, int order, LinearAlgebra algebra)
    {
        double[] product = new double[order * order], next = new double[order * order], block = new double[order * order];
        for (int i = 0; i < order; i++)
            product[i * order + i] = 1;
        double logScale = 0, largest = 0;
        foreach (double[] factor in factors)
        {
            for (int j = 0; j < order; j++)
                Array.Copy(factor, (from + j) * size + from, block, j * order, order);
            algebra.Multiply(order, order, order, 1, block, product, 0, next);
            (product, next) = (next, product);
            double norm = Math.Max(Vectors.MaxNorm(product), LeastNorm);
            Blas.Scale(1 / norm, product);
            largest = Math.Max(largest, logScale += Math.Log(norm));
        }
        return (product, logScale, largest);
    }

    private static Complex[] Rescaled(Complex[] values, double logScale) =>
        Array.ConvertAll(values, value => value * Math.Exp(Math.Min(logScale, Floquet.LargestLog)));
}
