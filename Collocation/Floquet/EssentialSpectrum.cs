namespace ContinuationKit;

/// <summary>
/// The circle towards which the multipliers of a neutral equation crowd. A perturbation of high frequency moves only the unknowns
/// without a derivative, by y(t) = Σ H_k(t) y(t − τ_k). That recursion is run for many lags, and its growth is measured. With
/// several lags it takes moduli, as the <see cref="DifferenceOperator"/> of an equilibrium does.
/// </summary>
internal sealed class EssentialSpectrum
{
    // Each point of the orbit has a dense block of this order.
    private const int MostOrder = 100;

    // Time steps in the shortest lag, and at most in the longest. The run is of so many of those, and covers so many periods.
    private const int Steps = 8, MostSteps = 64, Lags = 100, Periods = 8, MostLags = 2000;

    private readonly Variation variation;
    private readonly int[] places;
    private readonly int order;
    private readonly List<Term> terms = [];

    /// <summary>A lag with its value and its column of H at each point, and the entries of C by which it is fed.</summary>
    private sealed record Term(double[] Lag, double[] Response, List<VaryingEntry> Reads);

    private EssentialSpectrum(Variation variation, LinearAlgebra algebra)
    {
        var (at, next) = (variation.At, 0);
        (this.variation, places) = (variation, Array.ConvertAll(at.Equations.Unknowns, x => x.IsDifferential ? -1 : next++));
        if ((order = next) > MostOrder)
            throw new ComputationException($"a neutral equation may have at most {MostOrder} unknowns without a derivative.");
        var (blocks, operators) = (Vectors.Tabulate(at.Grid.Count, j => Block(j, algebra)), new HashSet<(int, int)>());
        double[] movingLags = at.Evaluate(at.Equations.MovingLags.Values);
        foreach (var effects in variation.B.Where(b => places[b.Row] >= 0).GroupBy(b => b.Column))
        {
            var (input, kernel, moving, _) = at.Equations.Memory[effects.Key];
            var reads = variation.C.FindAll(c => c.Row == input && places[c.Column] >= 0);
            var atom = kernel < 0 ? (1, 1) : at.Measures[kernel].Atom;
            if (reads.Count == 0 || atom is not ( > 0 and var lag, var weight))
                continue;
            double[] response = new double[order * blocks.Length];
            for (int j = 0; j < blocks.Length; j++)
            {
                foreach (var (row, _, b) in effects)
                    response[j * order + places[row]] -= weight * b[j];
                blocks[j].Solve(response.AsSpan(j * order, order));
            }
            double[] lags = kernel < 0 ? at.Grid.Part(movingLags, moving).ToArray() : Vectors.Tabulate(blocks.Length, _ => lag);
            terms.Add(new(lags, response, reads));
            operators.Add((kernel, moving));
        }
        double longest = terms.Count == 0 ? 0 : terms.Max(term => Vectors.MaxNorm(term.Lag));
        Damping = longest > 0 ? Run(longest, takesModuli: operators.Count > 1) : double.PositiveInfinity;
        Decay = Damping * at.Period / longest;
    }

    /// <summary>The e-folds that such a perturbation loses in the longest lag.</summary>
    public double Damping { get; }

    /// <summary>The same in a period: the circle has the radius e^(−Decay).</summary>
    public double Decay { get; }

    public bool IsDamped => Damping >= DifferenceOperator.LeastDamping;

    /// <summary>
    /// The angular frequency, per period, above which the differential unknowns cannot make up for the damping: for
    /// x′ = c x′(t − τ) + b x(t − τ), a root on the axis has ω²(1 − c²) = b².
    /// </summary>
    public double Frequency =>
        IsDamped ? Gain(fromDifferential: true) * Gain(fromDifferential: false) / Math.Sqrt(1 - Math.Exp(-2 * Damping)) : 0;

    /// <summary>Null if the equations are not neutral.</summary>
    public static EssentialSpectrum? Of(Variation variation, LinearAlgebra algebra) =>
        variation.At.Equations.IsNeutral ? new(variation, algebra) : null;

    /// <summary>Ends a branch where the damping is lost. Its orbits lose their smoothness there, and no mesh converges.</summary>
    public static void RequireDamped(OrbitSample at, double[] scales, LinearAlgebra algebra)
    {
        if (at.Equations.IsNeutral && !new EssentialSpectrum(new(at, scales), algebra).IsDamped)
            throw new ObstacleException(new(BranchEnd.NoConvergence,
                "the essential spectrum of the neutral terms turns unstable, and no orbit can be resolved or be stable beyond."));
    }

    private Lu Block(int point, LinearAlgebra algebra)
    {
        double[] block = new double[order * order];
        foreach (var (row, column, a) in variation.A)
            if (places[row] >= 0 && places[column] >= 0)
                block[places[row] + places[column] * order] += a[point];
        return new(algebra, block, order);
    }

    // The largest mean by which the one kind of unknown acts on a row of the other.
    private double Gain(bool fromDifferential)
    {
        var at = variation.At;
        bool IsSource(int i) => places[i] < 0 == fromDifferential;
        double[] rows = new double[places.Length], inputs = new double[at.Equations.Inputs.Count];
        foreach (var (input, column, c) in variation.C)
            inputs[input] += IsSource(column) ? at.MeanMagnitude(c) : 0;
        foreach (var (row, column, a) in variation.A)
            rows[row] += IsSource(column) && !IsSource(row) ? at.MeanMagnitude(a) : 0;
        foreach (var (row, term, b) in variation.B)
            rows[row] += IsSource(row) ? 0 : at.MeanMagnitude(b) * inputs[variation.InputOf[term]];
        return Vectors.MaxNorm(rows);
    }

    // Coefficients are those of the next point of the grid. Only the last lag is kept, and it is scaled back to 1 after each.
    private double Run(double longest, bool takesModuli)
    {
        var (points, period) = (variation.Grid.Points, variation.At.Period);
        double shortest = terms.Min(term => variation.Grid.Mean(term.Lag));
        int window = (int)Math.Clamp(Math.Round(Steps * longest / shortest), Steps, MostSteps);
        int half = (int)Math.Clamp(Periods * period / longest, Lags, MostLags) / 2;
        double step = longest / window, growth = 0;
        double Taken(double value) => takesModuli ? Math.Abs(value) : value;

        double[] y = new double[order], past = Vectors.Tabulate(window * terms.Count, e => 2 + Vectors.Patternless(e, 0));
        for (int lags = 0; lags < 2 * half; lags++)
        {
            for (int now = 0; now < window; now++)
            {
                int found = Array.BinarySearch(points, (lags * window + now) * step / period % 1);
                int j = (found < 0 ? ~found : found) % points.Length;
                Array.Clear(y);
                for (int k = 0; k < terms.Count; k++)
                {
                    int back = (int)Math.Clamp(Math.Round(terms[k].Lag[j] / step), 1, window);
                    for (int i = 0; i < order; i++)
                        y[i] += Taken(terms[k].Response[j * order + i]) * past[k * window + (now + window - back) % window];
                }
                for (int k = 0; k < terms.Count; k++)
                {
                    past[k * window + now] = 0;
                    foreach (var (_, column, c) in terms[k].Reads)
                        past[k * window + now] += Taken(c[j]) * y[places[column]];
                }
            }
            double size = Vectors.MaxNorm(past);
            if (size == 0)
                return double.PositiveInfinity;
            Blas.Scale(1 / size, past);
            growth += lags < half ? 0 : Math.Log(size);
        }
        return -growth / half;
    }
}
