namespace ContinuationKit;

/// <summary>
/// The large eigenvalues of a monodromy operator, by Arnoldi's method from two vectors, so that a double one is found twice.
/// The operator is compact, so few steps are needed.
/// </summary>
internal sealed class Arnoldi
{
    // The work grows as the cube of the steps. Past the second number, no more are spent on multipliers that are merely wanted.
    private const int MostSteps = 500, ManySteps = 120;

    // The steps of a first try. Each further try adds the second number, and a part of those so far, so that tries are few.
    private const int LeastSteps = 12, MoreSteps = 4, GrowthParts = 4;

    // A list is complete only if this many Ritz values are left over below it.
    private const int Spare = 4;

    // The residuals of a multiplier that may decide stability, well below any usual tolerance, and of one that is only listed.
    private const double Tight = 1e-10, Loose = 1e-8;

    // The eigenvalues of the projection carry a few roundings of its largest entry.
    private const double Roundings = 1e-15;

    // A vector that keeps less than this part in a pass of Gram and Schmidt needs another. Below the second, it would underflow.
    private const double Kept = 0.5, Vanished = 1e-200;
    private const int MostPasses = 4;

    // Stands in for a pivot of 0: below the rounding of the others.
    private const double TinyPivot = 1e-18;

    private readonly Monodromy map;
    private readonly List<double[]> basis = [], columns = [];
    private Complex[] shifted = [];

    private Arnoldi(Monodromy map) => this.map = map;

    /// <summary>
    /// The nontrivial multipliers, the error of the trivial one, and whether all that lie above a modulus were found.
    /// </summary>
    public sealed record Result(List<Complex> Values, double Error, bool IsComplete);

    /// <summary>
    /// Finds all multipliers above the modulus needed, and of those above the floor as many as have converged by then.
    /// </summary>
    public static Result Run(Monodromy map, bool autonomous, double needed, double floor, int wanted, Workspace workspace)
    {
        var arnoldi = new Arnoldi(map);
        if (autonomous)
            arnoldi.Append(map.Flow(), []);
        for (int seed = 1; arnoldi.basis.Count < Math.Min(2, map.Size); seed++)
            arnoldi.Append(Patternless(map.Size, seed), []);

        // The orbit before needed about as many steps. One less each time finds out whether fewer will do.
        for (int steps = Math.Max(LeastSteps, workspace.ArnoldiSteps - 1); ; steps += MoreSteps + steps / GrowthParts)
        {
            arnoldi.Grow(Math.Min(steps, MostSteps));
            int k = arnoldi.columns.Count;
            double[] h = arnoldi.Projection();
            var (factors, error) = autonomous && k > 0
                ? ProductSpectrum.Deflate([h], k, [Vectors.Basis(k, 0)], workspace)
                : ([h], 0);
            int nontrivial = autonomous ? Math.Max(k - 1, 0) : k;
            var eigenvalues = ProductSpectrum.Eigenvalues(factors, nontrivial, false, workspace.Algebra);
            var ritz = Spectrum.OfMultipliers([.. eigenvalues], 0).Values;

            var values = new List<Complex>();
            bool exhausted = k == arnoldi.basis.Count;
            foreach (var mu in ritz)
            {
                if (values.Count >= 2 * wanted && mu.Magnitude < needed && mu.Imaginary >= 0)
                    break;
                double residual = exhausted || mu.Imaginary < 0 || mu.Magnitude < floor ? 0 : arnoldi.Residual(h, mu);
                if (mu.Magnitude < floor || residual > (mu.Magnitude > needed ? Tight * Math.Max(1, mu.Magnitude) : Loose))
                    break;
                values.Add(mu);
            }
            double next = values.Count < ritz.Length ? ritz[values.Count].Magnitude : exhausted ? 0 : double.PositiveInfinity;
            bool complete = next < needed
                && (exhausted || values.Count + Spare < k && (!autonomous || arnoldi.Residual(h, 1) < Loose));
            if (complete && (values.Count >= wanted || next < floor || k > ManySteps) || exhausted || k == MostSteps)
            {
                workspace.ArnoldiSteps = k;

                // What moves the trivial multiplier is magnified in the others by the norm of the map, which near a homoclinic
                // orbit is huge. A large multiplier takes that up, and its margin changes by only 1/|μ|² of it.
                double norm = Vectors.MaxNorm(h), largest = Math.Max(1, ritz.Length > 0 ? ritz[0].Magnitude : 0);
                return new(values, error * Math.Max(1, norm / (largest * largest)) + Roundings * norm, complete);
            }
        }
    }

    private static double[] Patternless(int size, int member) => Vectors.Tabulate(size, i => Vectors.Patternless(i, member));

    private void Grow(int steps)
    {
        while (columns.Count < Math.Min(steps, basis.Count))
        {
            double[] image = new double[map.Size], column = new double[basis.Count + 1];
            map.Apply(basis[columns.Count], image);
            Append(image, column);
            columns.Add(column);
        }
    }

    // Gram and Schmidt, twice. What is left of a vector that the basis spans is rounding, which serves as a fresh start.
    private void Append(double[] v, Span<double> coordinates)
    {
        double before = Blas.Norm(v), after = before;
        for (int pass = 0; pass < MostPasses && (pass < 2 || after < Kept * before); pass++)
        {
            for (int i = 0; i < basis.Count; i++)
            {
                double part = Blas.Dot(basis[i], v);
                Blas.Axpy(-part, basis[i], v);
                if (!coordinates.IsEmpty)
                    coordinates[i] += part;
            }
            (before, after) = (after, Blas.Norm(v));
        }
        if (!double.IsFinite(after))
            throw new ComputationException("the multipliers overflow.");
        if (basis.Count == map.Size || after < Vanished || after < Kept * before)
            return;
        if (!coordinates.IsEmpty)
            coordinates[^1] = after;
        Blas.Scale(1 / after, v);
        basis.Add(v);
    }

    private double[] Projection()
    {
        int k = columns.Count;
        double[] h = new double[k * k];
        for (int j = 0; j < k; j++)
            Array.Copy(columns[j], 0, h, j * k, Math.Min(k, columns[j].Length));
        return h;
    }

    // ‖M y − μ y‖ for the unit Ritz vector y, by two inverse iterations.
    private double Residual(double[] h, Complex mu)
    {
        int k = columns.Count;
        var y = Array.ConvertAll(Patternless(k, 3), entry => (Complex)entry);
        SolveShifted(h, mu, y);
        SolveShifted(h, mu, y);

        double norm = 0, residual = 0;
        foreach (var entry in y)
            norm = double.Hypot(norm, entry.Magnitude);
        for (int i = k; i < basis.Count; i++)
        {
            Complex sum = 0;
            for (int j = 0; j < k; j++)
                sum += i < columns[j].Length ? columns[j][i] * y[j] : 0;
            residual = double.Hypot(residual, sum.Magnitude);
        }
        return residual / norm;
    }

    // H has two diagonals below the main one, so elimination by rows costs k².
    private void SolveShifted(double[] h, Complex mu, Complex[] y)
    {
        static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

        int k = y.Length;
        var a = shifted.Length < k * k ? shifted = new Complex[k * k] : shifted;
        for (int i = 0; i < k; i++)
            for (int j = Math.Max(0, i - 2); j < k; j++)
                a[i * k + j] = i == j ? h[i + j * k] - mu : h[i + j * k];
        for (int j = 0; j < k; j++)
            for (int i = j + 1; i < Math.Min(k, j + 3); i++)
            {
                if (Size(a[i * k + j]) > Size(a[j * k + j]))
                {
                    (y[i], y[j]) = (y[j], y[i]);
                    for (int c = j; c < k; c++)
                        (a[i * k + c], a[j * k + c]) = (a[j * k + c], a[i * k + c]);
                }
                var factor = a[i * k + j] == 0 ? 0 : a[i * k + j] / a[j * k + j];
                y[i] -= factor * y[j];
                for (int c = j + 1; c < k; c++)
                    a[i * k + c] -= factor * a[j * k + c];
            }
        for (int i = k - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < k; j++)
                y[i] -= a[i * k + j] * y[j];
            y[i] /= a[i * k + i] == 0 ? TinyPivot : a[i * k + i];
        }
    }
}
