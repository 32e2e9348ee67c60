namespace ContinuationKit;

/// <summary>
/// The large eigenvalues of a monodromy operator M, by Arnoldi's method from two vectors, so that a double one is found twice.
/// The operator is compact, so few steps are needed. A memory of p periods crowds them round the unit circle, and would need p
/// times the steps. There the method works on Mᵖ, which shifts the whole memory out.
/// </summary>
internal static class Arnoldi
{
    // The work grows as the cube of the steps. Past the second number, no more are spent on multipliers that are merely wanted.
    private const int MostSteps = 500, ManySteps = 120;

    // The steps of a first try. Each further try adds the second number, and a part of those so far, so that tries are few.
    private const int LeastSteps = 12, MoreSteps = 4, GrowthParts = 4;

    // A list is complete only if this many Ritz values are left over below it.
    private const int Spare = 4;

    // Beside the crowd of a neutral equation, a multiplier shows only once it has outgrown that by so many e-folds.
    private const double Outgrown = 10;

    // The residuals of a multiplier that may decide stability, well below any usual tolerance, and of one that is only listed.
    private const double Tight = 1e-10, Loose = 1e-8;

    // The eigenvalues of the projection carry a few roundings of its largest entry.
    private const double Roundings = 1e-15;

    // An eigenvalue of M's projection is a multiplier if its power is this near to a Ritz value: the loose residual, magnified.
    private const double Matched = 1e-6;

    // A multiplier whose power is below the first has lost too many digits in it. The second limits the cost of a step.
    private const double LeastPower = 1e-3, MostPower = 63;

    /// <summary>
    /// The nontrivial multipliers, the error of the trivial one, and whether all that lie above the modulus needed were found.
    /// </summary>
    public sealed record Result(List<Complex> Values, double Error, bool IsComplete, double Needed);

    /// <summary>
    /// Finds all multipliers above the modulus needed, and of those above the floor as many as have converged by then.
    /// </summary>
    public static Result Run(
        Monodromy map, bool autonomous, double needed, double floor, int wanted, Workspace workspace, int width = 2)
    {
        // An odd power keeps −1 apart from the trivial multiplier.
        int power = 2 * (int)Math.Min(map.Periods / 2, MostPower / 2) + 1;
        if (power > 1)
        {
            var space = new Krylov(map, power, autonomous, width);
            double least = Math.Max(Math.Pow(floor, power), LeastPower);
            var powers = Converged(space, autonomous, Math.Pow(needed, power), least, wanted, workspace);
            if ((powers.Values.Count >= wanted || least > LeastPower) && Roots(space, autonomous, powers, workspace) is { } roots)
                return roots;
        }
        return Converged(new(map, 1, autonomous, width), autonomous, needed, floor, wanted, workspace);
    }

    /// <summary>
    /// The same for a large system, whose symmetry may make a multiplier multiple. Each start vector but the trivial one shows it
    /// once, so there must be more of those than it is seen times.
    /// </summary>
    public static Result RunWide(Monodromy map, bool autonomous, double needed, double floor, int wanted, Workspace workspace)
    {
        // A cube has multipliers that are sixfold. Copies agree to the loose residual, with room for its magnification.
        const int MostStarts = 12;
        const double Equal = 1e-6;

        for (int starts = 2; ;)
        {
            var result = Run(map, autonomous, needed, floor, wanted, workspace, starts + (autonomous ? 1 : 0));
            int copies = result.Values.Where(mu => mu.Magnitude > needed)
                .Select(mu => result.Values.Count(other => (other - mu).Magnitude < Equal * mu.Magnitude)).DefaultIfEmpty().Max();
            if (copies < starts || !result.IsComplete)
                return result;
            if ((starts = copies + (copies + 1) / 2) > MostStarts)
                return result with { IsComplete = false };
        }
    }

    private static Result Converged(Krylov space, bool autonomous, double needed, double floor, int wanted, Workspace workspace)
    {
        // The orbit before needed about as many steps. One less each time finds out whether fewer will do.
        for (int steps = Math.Max(LeastSteps, workspace.ArnoldiSteps - 1); ; steps += MoreSteps + steps / GrowthParts)
        {
            space.Grow(Math.Min(steps, MostSteps));
            var (k, exhausted) = (space.Steps, space.IsExhausted);
            var (ritz, error) = Eigenvalues(space.Projection(), k, autonomous, workspace);
            var values = new List<Complex>();
            foreach (var mu in ritz)
            {
                if (values.Count >= 2 * wanted && mu.Magnitude < needed && mu.Imaginary >= 0)
                    break;
                double residual = exhausted || mu.Imaginary < 0 || mu.Magnitude < floor ? 0 : space.Residual(mu);
                if (mu.Magnitude < floor || residual > (mu.Magnitude > needed ? Tight * Math.Max(1, mu.Magnitude) : Loose))
                    break;
                values.Add(mu);
            }
            double next = values.Count < ritz.Length ? ritz[values.Count].Magnitude : exhausted ? 0 : double.PositiveInfinity;
            bool isLongEnough = exhausted || space.Gain(needed, values.Count) > Outgrown;
            bool complete = next < needed && isLongEnough
                && (exhausted || values.Count + Spare < k && (!autonomous || space.Residual(1) < Loose));
            if (complete && (values.Count >= wanted || next < floor || k > ManySteps) || exhausted || k == MostSteps)
            {
                workspace.ArnoldiSteps = k;
                return new(values, error, complete, needed);
            }
        }
    }

    // The space holds the eigenvectors of M, so its projection has the multipliers, among false values. Null if one is missing.
    private static Result? Roots(Krylov space, bool autonomous, Result powers, Workspace workspace)
    {
        var (candidates, error) = Eigenvalues(space.ProjectionOfMap(), space.Steps, autonomous, workspace);
        var (raised, values) = (Array.ConvertAll(candidates, mu => Complex.Pow(mu, space.Power)), new List<Complex>());
        foreach (var nu in powers.Values)
        {
            double[] gaps = Array.ConvertAll(raised, power => (power - nu).Magnitude);
            int nearest = Array.IndexOf(gaps, gaps.Min());
            if (!(gaps[nearest] < Matched * Math.Max(1, nu.Magnitude)))
                return null;
            values.Add(candidates[nearest]);
            raised[nearest] = double.PositiveInfinity;
        }
        double needed = Math.Pow(powers.Needed, 1.0 / space.Power);
        return new(values, Math.Max(error, powers.Error / space.Power), powers.IsComplete, needed);
    }

    // Of a projection, by falling modulus and without the trivial one; and their error.
    private static (Complex[] Values, double Error) Eigenvalues(double[] h, int k, bool autonomous, Workspace workspace)
    {
        double norm = Vectors.MaxNorm(h);
        var (factors, error) = autonomous && k > 0 ? ProductSpectrum.Deflate([h], k, [Vectors.Basis(k, 0)], workspace) : ([h], 0);
        var eigenvalues = ProductSpectrum.Eigenvalues(factors, autonomous ? Math.Max(k - 1, 0) : k, false, workspace.Algebra);
        var values = Spectrum.OfMultipliers([.. eigenvalues], 0).Values;

        // What moves the trivial multiplier is magnified in the others by the norm of the map, which near a homoclinic
        // orbit is huge. A large multiplier takes that up, and its margin changes by only 1/|μ|² of it.
        double largest = Math.Max(1, values.Length > 0 ? values[0].Magnitude : 0);
        return (values, error * Math.Max(1, norm / (largest * largest)) + Roundings * norm);
    }
}
