namespace ContinuationKit;

/// <summary>
/// Theorem A with a null space N(L) of any dimension m, in any harmonics. With x = e + εy + z and y ∈ N(L), (A.2) is solved for
/// z, and what (A.3) leaves is m equations c(y, λ) = 0. A point v holds the m real coordinates of y, then λ/ε: the change of the
/// parameter, and for orbits that of the period, each in its scale. The part of y that sets the amplitude has length 1.
/// An instance keeps its last z, and serves one thread.
/// </summary>
internal sealed class ReducedEquations
{
    // The expansion is local: it is not trusted once the change of the period, or a correction of z, is this large.
    private const double Local = 0.25;

    // z is converged at the first change, in the scales; or at the second, if rounding keeps it from contracting further.
    private const double Converged = 2e-15, Stalled = 1e-12;
    private const int MostIterations = 40;

    private readonly Equilibrium origin;
    private readonly ParameterRange range;
    private readonly double unit;
    private readonly FourierGrid? grid;
    private readonly Complex[][][] bases;
    private readonly ComplexBorderedLu[] inverses;
    private readonly int n;
    private Complex[][] z;

    public ReducedEquations(EquilibriumPoint point, ParameterRange range, LinearAlgebra algebra)
    {
        var given = point.Equilibrium;
        origin = Equilibrium.Of(given.Model, given.X, StateScales.Intrinsic(given, range), algebra, given);
        (this.range, Omega, n) = (range, (point as HopfPoint)?.Omega ?? 0, origin.X.Length);
        int[] nullities = CriticalRoots.Nullities(point);
        grid = Omega > 0 ? new(nullities.Length - 1) : null;
        (bases, inverses) = (new Complex[nullities.Length][][], new ComplexBorderedLu[nullities.Length]);
        for (int j = 0; j < bases.Length; j++)
        {
            // [Δ, B; Vᴴ, 0] is regular. Its last unknowns take up (I − P) of a right side.
            (bases[j], var complement) = CriticalRoots.NullSpace(origin, new(0, j * Omega), nullities[j], algebra);
            var rows = Array.ConvertAll(bases[j], v => CriticalRoots.Row(v, origin.Scales));
            inverses[j] = new(algebra, origin.Matrix.At(new(0, j * Omega)), complement, rows);
        }

        // So that ε is about the largest amplitude of an unknown, however many of them move.
        unit = 1 / bases.SelectMany(basis => basis).Select(v => ComplexVectors.Extent(v, origin.Scales)).DefaultIfEmpty(1).Max();
        (Steady, Dimension) = (grid is null ? 0 : nullities[0], 2 * nullities.Sum() - nullities[0]);
        z = Zero();
    }

    /// <summary>The frequency of the orbits; 0 for equilibria.</summary>
    public double Omega { get; }

    /// <summary>m.</summary>
    public int Dimension { get; }

    /// <summary>The length of v.</summary>
    public int Size => Dimension + (grid is null ? 1 : 2);

    // How many coordinates come before those that set the amplitude: an orbit's mean is free.
    private int Steady { get; }

    /// <summary>v with y at its proper length.</summary>
    public double[] Normalised(double[] v)
    {
        double[] normalised = [.. v];
        Blas.Scale(1 / Blas.Norm(v.AsSpan(Steady..Dimension)), normalised.AsSpan(Steady..Dimension));
        return normalised;
    }

    /// <summary>c, or null where (A.2) cannot be solved.</summary>
    public double[]? Residual(double[] v, double epsilon)
    {
        double[]? c = Failures.Attempt(() => Iterate(Normalised(v), epsilon));
        z = c is null ? Zero() : z;
        return c;
    }

    /// <summary>The solution at a zero of c, nearly exact. Null where (A.2) cannot be solved.</summary>
    public Solution? Solution(double[] v, double epsilon, LinearAlgebra algebra)
    {
        if (Residual(v, epsilon) is null)
            return null;
        var (model, period) = At(v, epsilon);
        double[] x = Values(Coordinates(Normalised(v)), epsilon);
        return grid is null
            ? Equilibrium.Of(model, x, origin.Scales, algebra, origin)
            : OrbitGuess.Of(model, grid, period, origin.Scales, (i, s) => x[i * grid.Count + (int)Math.Round(s * grid.Count)]);
    }

    /// <summary>How far apart the y of two points are, after the shift in time that aligns their first harmonics.</summary>
    public double Distance(double[] v, double[] w)
    {
        Complex[][] a = Coordinates(Normalised(v)), b = Coordinates(Normalised(w));
        double shift = grid is null ? 0 : ComplexVectors.Dot(a[1], Array.ConvertAll(b[1], Complex.Conjugate)).Phase, sum = 0;
        for (int j = 0; j < a.Length; j++)
            for (int k = 0; k < a[j].Length; k++)
                sum += Math.Pow((a[j][k] - b[j][k] * Complex.FromPolarCoordinates(1, j * shift)).Magnitude, 2);
        return Math.Sqrt(sum);
    }

    /// <summary>The length of the fundamental part of y. Without one, an orbit is a shorter one run several times.</summary>
    public double Fundamental(double[] v) =>
        grid is null ? 1 : Blas.Norm(Normalised(v).AsSpan(Steady, 2 * bases[1].Length));

    private Complex[][] Zero() => Vectors.Tabulate(bases.Length, _ => new Complex[n]);

    private Complex[][] Coordinates(double[] v)
    {
        int next = 0;
        return Vectors.Tabulate(
            bases.Length, j => Vectors.Tabulate(bases[j].Length, _ => new Complex(v[next++], j == 0 ? 0 : v[next++])));
    }

    private double[]? Iterate(double[] v, double epsilon)
    {
        if (!Blas.IsFinite(v) || grid is not null && epsilon * Math.Abs(v[^1]) > Local)
            return null;
        var (model, period) = At(v, epsilon);
        var y = Coordinates(v);
        double previous = Math.Max(Local, epsilon);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var (r, c, change) = (Harmonics(model, period, Values(y, epsilon)), new List<double>(), 0.0);
            for (int j = 0; j < bases.Length; j++)
            {
                Complex[] step = [.. r[j], .. new Complex[bases[j].Length]];
                inverses[j].Solve(step);
                for (int i = 0; i < n; i++)
                    (z[j][i], change) = (z[j][i] - step[i], Math.Max(change, step[i].Magnitude / origin.Scales[i]));
                foreach (var component in step[n..])
                    c.AddRange(j == 0 ? [component.Real] : [component.Real, component.Imaginary]);
            }
            bool contracts = change < previous;
            if (change < (contracts ? Converged : Stalled) * Math.Max(1, epsilon))
                return [.. c];
            if (!contracts && (iteration == 0 || iteration > 2) || double.IsNaN(change))
                return null;
            previous = change;
        }
        return null;
    }

    // Those of M x′ − f.
    private Complex[][] Harmonics(Model model, double period, double[] x)
    {
        if (grid is null)
            return [Array.ConvertAll(SteadyEquations.Residual(model, x), f => (Complex)(-f))];
        double[] residual = new double[x.Length];
        new OrbitSample(model, grid, x, period).Residual(residual);
        var byUnknown = Vectors.Tabulate(n, i => grid.Analyse(grid.Part(residual, i)));
        return Vectors.Tabulate(bases.Length, j => Vectors.Tabulate(n, i => byUnknown[i][j]));
    }

    private double[] Values(Complex[][] y, double epsilon)
    {
        double[] x = new double[n * (grid?.Count ?? 1)];
        var harmonics = new Complex[bases.Length];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < bases.Length; j++)
            {
                harmonics[j] = z[j][i] + (j == 0 ? origin.X[i] : 0);
                for (int k = 0; k < y[j].Length; k++)
                    harmonics[j] += (j == 0 ? 1 : 0.5) * epsilon * unit * y[j][k] * bases[j][k][i];
            }
            if (grid is null)
                x[i] = harmonics[0].Real;
            else
                grid.Synthesise(harmonics, grid.Part(x, i));
        }
        return x;
    }

    private (Model Model, double Period) At(double[] v, double epsilon)
    {
        double value = origin.Parameters[range.Name];
        return (origin.Model.With(range.Name, value + epsilon * v[Dimension] * range.ScaleAt(value)),
            grid is null ? 0 : Math.Tau / Omega * (1 + epsilon * v[Dimension + 1]));
    }
}
