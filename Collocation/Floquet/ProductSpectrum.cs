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

    // A running product is rescaled when it leaves this range, in which no single factor can make it overflow.
    private const double Moderate = 1e30;

    // Two real eigenvalues whose product is below this part of their sum's square are far apart.
    private const double Apart = 1.0 / 16;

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

        for (int l = 0; l < factors.Length; l++)
            Mirror(solution.AsSpan(l * size, size));
        var (deflated, trivial, rest) = (new double[factors.Length][], new ScaledNumber(), size - 1);
        double[] image = new double[size], column = new double[size];
        for (int l = 0, previous = factors.Length - 1; l < factors.Length; previous = l++)
        {
            ReadOnlySpan<double> phi = factors[l], before = solution.AsSpan(previous * size, size);
            var after = solution.AsSpan(l * size, size);
            Apply(phi, size, before, image);
            double[] block = deflated[l] = new double[rest * rest];
            for (int j = 0; j < size; j++)
            {
                double along = 0;
                for (int i = 0; i < column.Length; i++)
                    along += after[i] * (column[i] = phi[j * size + i] - before[j] * image[i]);
                if (j == 0)
                    trivial.Multiply(column[0] - along * after[0]);
                for (int i = 1; i < column.Length && j > 0; i++)
                    block[(j - 1) * rest + i - 1] = column[i] - along * after[i];
            }
        }
        return (deflated, Math.Max(defect, Math.Abs(trivial.Log)));
    }

    /// <summary>With small, the eigenvalues far below the largest keep their relative accuracy too.</summary>
    public static List<Complex> Eigenvalues(double[][] factors, int size, bool small, LinearAlgebra algebra)
    {
        if (size == 0)
            return [];
        var (product, logScale, largest) = Product(factors, size, 0, size, algebra);
        if (size == 1 || factors.Length == 1 || !small && largest < Math.Log(Benign))
            return [.. Rescaled(algebra.Eigenvalues(product, size), logScale)];
        if (size == 2 && RealPair(factors, product[0] + product[3], logScale) is { } pair)
            return pair;

        // Orthogonal iteration round the cycle, Q_(l+1) R_l = Φ_l Q_l, separates groups of very different size.
        var triangles = Array.ConvertAll(factors, factor => new double[factor.Length]);
        double[] q = new double[size * size], next = new double[size * size], turn = new double[size * size];
        for (int e = 0; e < q.Length; e++)
            q[e] = Vectors.Patternless(e, 0);
        algebra.Orthogonalise(q, size, next);
        bool IsCut(int from, int cut)
        {
            for (int j = from; j < cut; j++)
                if (Vectors.MaxNorm(turn.AsSpan(j * size + cut, size - cut)) > Uncoupled)
                    return false;
            return true;
        }

        for (int cycle = 0, parted = 0; cycle < Cycles && parted < size; cycle++)
        {
            double[] first = [.. q];
            for (int l = 0; l < factors.Length; l++)
            {
                Multiply(factors[l], size, q, next, size, algebra);
                (q, next) = (next, q);
                algebra.Orthogonalise(q, size, triangles[l]);
            }
            for (int e = 0; e < turn.Length; e++)
                turn[e] = Blas.Dot(first.AsSpan(e % size * size, size), q.AsSpan(e / size * size, size));
            for (parted = 0; parted < size && IsCut(parted, parted + 1);)
                parted++;
        }

        var values = new List<Complex>();
        for (int from = 0, to = 1; to <= size; to++)
        {
            if (!IsCut(from, to))
                continue;
            (product, logScale, _) = Product([.. triangles, turn], size, from, to - from, algebra);
            values.AddRange(Rescaled(algebra.Eigenvalues(product, to - from), logScale));
            from = to;
        }
        return values;
    }

    // The larger eigenvalue is as accurate as the trace, and the factors' own determinants then give the smaller one.
    private static List<Complex>? RealPair(double[][] factors, double trace, double logScale)
    {
        var determinant = new ScaledNumber();
        foreach (double[] factor in factors)
            determinant.Multiply(factor[0] * factor[3] - factor[1] * factor[2]);
        double logTrace = Math.Log(Math.Abs(trace)) + logScale;
        double ratio = determinant.Sign * Math.Exp(determinant.Log - 2 * logTrace);
        if (!(Math.Abs(ratio) < Apart))
            return null;
        double logLarger = logTrace + Math.Log(0.5 + Math.Sqrt(0.25 - ratio)), sign = Math.CopySign(1, trace);
        return [.. Rescaled([sign], logLarger), .. Rescaled([sign * determinant.Sign], determinant.Log - logLarger)];
    }

    // Solves v_(l+1) = Φ_l v_l + σ c_l, with v near the flow and each v_l in units of the flow's own size there. A column
    // c with no pattern is outside the range of the singular system, also at a fold; σ then measures the discretisation's error.
    // The solution holds the vector after each factor.
    private static (double[] Solution, double Defect) PeriodicSolution(
        double[][] factors, int size, double[][] flow, int seed, Workspace workspace)
    {
        int count = factors.Length, area = size * size;
        double[] sizes = Array.ConvertAll(flow, v => Math.Max(Blas.Norm(v), LeastNorm)), scaled = new double[count * area];
        var system = new CyclicSystem(count, size, 1, l => scaled.AsSpan(l * area, area));
        var waves = Vectors.Tabulate(size, i => Complex.FromPolarCoordinates(1, seed * (2.1 + i * (i + 1.3))));
        var (advance, share) = (Complex.FromPolarCoordinates(1, 3.0 / count), 1.0 / count);
        for (int l = 0; l < count; l++)
        {
            int after = l + 1 < count ? l + 1 : 0;
            double[] factor = factors[l];
            double here = 1 / sizes[l], there = 1 / sizes[after], gain = sizes[l] * there;
            for (int e = 0; e < area; e++)
                scaled[l * area + e] = gain * factor[e];
            Span<double> row = system.Row(l, 0), column = system.Columns(l);
            for (int i = 0; i < size; i++)
            {
                row[i] = flow[l][i] * here * share;
                column[i] = (flow[after][i] * there + waves[i].Imaginary) * share;
                waves[i] *= advance;
            }
        }
        double[] v = Vectors.Basis(count * size + 1, count * size);
        var solver = CyclicQr.Factor(system, workspace);
        solver?.Solve(v);
        if (solver is not null && Blas.IsFinite(v))
            return (v, Math.Abs(v[^1]));
        for (int l = 0; l < count; l++)
            flow[(l + 1) % count].CopyTo(v, l * size);
        return (v, solver is null ? 0 : double.PositiveInfinity);
    }

    // Replaces v by w, with (I − w wᵀ) e_1 parallel to v.
    private static void Mirror(Span<double> v)
    {
        double norm = Blas.Norm(v), unit = 1 / Math.CopySign(Math.Max(norm, LeastNorm), v[0]), head = 1 + unit * v[0];
        double factor = Math.Sqrt(2 / (2 * head - 1 + unit * norm * (unit * norm)));
        for (int i = 1; i < v.Length; i++)
            v[i] *= unit * factor;
        v[0] = head * factor;
    }

    // Of one diagonal block of the factors: the product over e^LogScale, and the largest logarithm of a partial product's norm.
    private static (double[] Product, double LogScale, double Largest) Product(
        double[][] factors, int size, int from, int order, LinearAlgebra algebra)
    {
        double[] product = new double[order * order], next = new double[order * order];
        for (int i = 0; i < order; i++)
            product[i * order + i] = 1;
        double logScale = 0, largest = 0, peak = 0;
        for (int l = 0; l < factors.Length; l++)
        {
            Multiply(factors[l].AsSpan(from * size + from), size, product, next, order, algebra);
            (product, next) = (next, product);
            double norm = Math.Max(Blas.LargestMagnitude(product), LeastNorm);
            peak = Math.Max(peak, norm);
            if (norm is > 1 / Moderate and < Moderate && l + 1 < factors.Length)
                continue;
            Blas.Scale(1 / norm, product);
            (largest, peak) = (Math.Max(largest, logScale + Math.Log(peak)), 1);
            logScale += Math.Log(norm);
        }
        return (product, logScale, largest);
    }

    // C = A B, where the columns of A lie a stride apart. Up to a register or two, plain loops are faster than the back end's.
    private static void Multiply(ReadOnlySpan<double> a, int stride, double[] b, double[] c, int order, LinearAlgebra algebra)
    {
        if (order == stride && order >= Octet.Count)
            algebra.Multiply(order, order, order, 1, a, b, 0, c);
        else
            for (int j = 0; j < order; j++)
                Apply(a, stride, b.AsSpan(j * order, order), c.AsSpan(j * order, order));
    }

    private static void Apply(ReadOnlySpan<double> a, int stride, ReadOnlySpan<double> x, Span<double> image)
    {
        for (int i = 0; i < image.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < x.Length; j++)
                sum += a[j * stride + i] * x[j];
            image[i] = sum;
        }
    }

    private static Complex[] Rescaled(Complex[] values, double logScale) =>
        Array.ConvertAll(values, value => value * Math.Exp(Math.Min(logScale, Floquet.LargestLog)));

    // A product of many numbers, which neither overflows nor takes the logarithm of each.
    private struct ScaledNumber()
    {
        private double value = 1, logScale;

        public readonly double Sign => Math.CopySign(1, value);

        public readonly double Log => logScale + Math.Log(Math.Abs(value));

        public void Multiply(double factor)
        {
            value *= factor;
            if (Math.Abs(value) is < 1 / Moderate or > Moderate)
                (logScale, value) = (Log, Sign);
        }
    }
}
