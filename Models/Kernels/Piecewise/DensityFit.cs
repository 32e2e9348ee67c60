namespace ContinuationKit;

/// <summary>
/// Gives a density at the lags anchor + offset, and the rounding error of each value. The two parts stay apart so that a
/// singularity at the anchor can be resolved more finely than the lag can.
/// </summary>
internal delegate void Sampler(double anchor, ReadOnlySpan<double> offsets, Span<double> values, Span<double> noise);

/// <summary>A piece of a fit, with the quadrature that made it.</summary>
/// <param name="Piece">The polynomial.</param>
/// <param name="Anchor">The lag from which the offsets count.</param>
/// <param name="Offsets">The nodes.</param>
/// <param name="Weights">Their weights.</param>
/// <param name="Error">What rounding adds to its mass.</param>
/// <param name="IsSliver">It touches a singularity, and is so short that only its mass matters.</param>
internal sealed record FitCell(Piece Piece, double Anchor, double[] Offsets, double[] Weights, double Error, bool IsSliver)
{
    /// <summary>The moments of any function, from its values at the nodes.</summary>
    public double[] Project(ReadOnlySpan<double> values) => DensityFit.Project(values, Weights, IsSliver);
}

/// <summary>
/// Fits polynomials to a density by bisection, from the longest lags down. A piece is accurate beside the mass to its right,
/// so the tail keeps its relative accuracy, as the transform needs left of the axis.
/// </summary>
internal sealed class DensityFit
{
    private const int Order = Legendre.Order, MostCells = 20000;

    private readonly Sampler sample;
    private readonly Func<string, InputException> fault;
    private readonly List<FitCell> cells = [];
    private readonly double peak;
    private double mass, heaviest, bulk;

    private DensityFit(Sampler sample, double peak, Func<string, InputException> fault) =>
        (this.sample, this.peak, this.fault) = (sample, peak, fault);

    // Where a piece is probed for what its nodes may have missed: shares of its length, from either end.
    private static ReadOnlySpan<double> Insets => [1e-15, 1e-9, 3e-7, 1e-4];

    /// <summary>
    /// The cells, in rising order, between rising marks: the ends, the breaks, and wherever a narrow feature may lie.
    /// </summary>
    /// <param name="sample">The density.</param>
    /// <param name="marks">Where cells must meet.</param>
    /// <param name="floor">An error of mass that does not matter anywhere.</param>
    /// <param name="peak">About the whole mass, if known: far below it, a piece needs fewer digits.</param>
    /// <param name="fault">Makes the exception for a density that cannot be integrated.</param>
    public static FitCell[] Between(
        Sampler sample, IReadOnlyList<double> marks, double floor, double peak, Func<string, InputException> fault)
    {
        var fit = new DensityFit(sample, peak, fault);
        for (int i = marks.Count - 1; i > 0; i--)
        {
            double length = marks[i] - marks[i - 1];
            if (fit.Accept(marks[i - 1], 0, length, floor, out _))
                continue;
            fit.Refine(marks[i], -length / 2, 0, floor);
            fit.Refine(marks[i - 1], 0, length / 2, floor);
        }
        fit.cells.Reverse();
        return [.. fit.cells];
    }

    /// <summary>The fit of a measure that knows its density and its transform, up to the end of its support.</summary>
    public static PiecewiseDensity Of(Measure measure, double to, Kernel kernel)
    {
        var (mass, slope) = measure.TransformAndSlope(0);
        double mean = -slope.Real / mass.Real;
        var marks = new List<double>();
        foreach (double s in (double[])[.. measure.Breaks, mean])
            if (s >= measure.Breaks[0] && s < to && !marks.Exists(mark => mark == s))
                marks.Insert(marks.FindLastIndex(mark => mark < s) + 1, s);
        return new(Array.ConvertAll(DensityTail.Fit(Plain(measure.Density), [.. marks], to, kernel), cell => cell.Piece));
    }

    public static double[] Project(ReadOnlySpan<double> values, double[] weights, bool massOnly)
    {
        var masses = new double[weights.Length];
        for (int n = 0; n < masses.Length; n++)
            masses[n] = weights[n] * values[n];
        return massOnly ? [masses.Sum()] : Legendre.Project(masses);
    }

    /// <summary>A function of the lag alone feels the lag's rounding. Very near an anchor it is continued as a power.</summary>
    public static Sampler Plain(Func<double, double> density) => (anchor, offsets, values, noise) =>
    {
        double near = Near(anchor);
        for (int n = 0; n < offsets.Length; n++)
        {
            double offset = offsets[n], step = Math.CopySign(near, offset);
            bool isNear = offset != 0 && Math.Abs(offset) < near;
            double ratio = isNear ? density(anchor + 2 * step) / density(anchor + step) : 1;
            values[n] = ratio is > 0.25 and < 0.999
                ? density(anchor + step) * Math.Pow(offset / step, Math.Log2(ratio))
                : density(isNear && anchor + offset == anchor ? anchor + step : anchor + offset);
        }
        RoundingOfLags(anchor, offsets, values, noise);
    };

    /// <summary>The noise that comes of rounding anchor + offset.</summary>
    public static void RoundingOfLags(
        double anchor, ReadOnlySpan<double> offsets, ReadOnlySpan<double> values, Span<double> noise)
    {
        for (int n = 0; n < offsets.Length; n++)
        {
            int before = Math.Max(n - 1, 0), after = Math.Min(n + 1, offsets.Length - 1);
            double slope = double.MinNumber(
                Math.Abs((values[n] - values[before]) / (offsets[n] - offsets[before])),
                Math.Abs((values[n] - values[after]) / (offsets[n] - offsets[after])));
            noise[n] = double.IsFinite(slope)
                ? 1e-16 * slope * (anchor + offsets[n]) * Math.Min(1, Math.Abs(offsets[n]) / (Near(anchor) + 1e-300))
                : 0;
        }
    }

    private static double Near(double anchor) => anchor == 0 ? 0 : Math.ScaleB(1, Math.ILogB(anchor) - 30);

    private void Refine(double anchor, double low, double high, double floor)
    {
        if (Accept(anchor, low, high, floor, out var rough))
            return;
        double length = high - low, lag = anchor + high;
        if (length > 8e-15 * lag && length > 1e-20 * bulk && length > 1e-280)
        {
            // Across a short way e^(−λs) changes little, so the mass on the left counts too.
            if (length < lag / 32)
                floor = Math.Max(floor, 1e-16 * rough.Piece.Mass);
            Refine(anchor, low + length / 2, high, floor);
            Refine(anchor, low, low + length / 2, floor);
        }
        else if (low == 0 || high == 0)
            Add(Sliver(anchor, low + high));
        else if (rough.Piece.Mass <= 1e-9 * mass || rough.Piece.Mass <= 1e9 * floor)
            Add(rough);
        else
            throw NotIntegrable(lag);
    }

    private bool Accept(double anchor, double low, double high, double floor, out FitCell cell)
    {
        var rule = Legendre.Gauss(Order);
        double length = high - low;
        double[] offsets = new double[Order + 2 * Insets.Length], weights = new double[Order];
        for (int n = 0; n < Order; n++)
            (offsets[n], weights[n]) = (low + length * (1 + rule.Nodes[n]) / 2, length * rule.Weights[n] / 2);
        for (int k = 0; k < Insets.Length; k++)
        {
            offsets[Order + k] = low + Math.Clamp(1e-13 * (anchor + low), Insets[k] * length, length / 2);
            offsets[^(k + 1)] = high - Math.Clamp(1e-13 * (anchor + high), Insets[k] * length, length / 2);
        }
        Span<double> values = stackalloc double[offsets.Length], noise = stackalloc double[offsets.Length];
        sample(anchor, offsets, values, noise);

        // Sizes are masses: a density times the length.
        double absolute = 0, size = 0, rounding = 0;
        for (int n = 0; n < Order; n++)
        {
            if (double.IsNaN(values[n]))
                throw fault($"the density is not a number at s = {(anchor + offsets[n]).Show(6)}.");
            if (double.IsInfinity(values[n]))
                throw NotIntegrable(anchor + offsets[n]);
            absolute += weights[n] * Math.Abs(values[n]);
            size = Math.Max(size, length * Math.Abs(values[n]));
            rounding += double.IsFinite(noise[n]) ? weights[n] * noise[n] : 0;
        }
        double[] moments = Project(values, weights, false);
        double middle = 0, tail = 0, atStart = 0, atEnd = 0;
        int kept = 1;
        for (int j = 0; j < Order; j++)
        {
            double c = (2 * j + 1) * moments[j];
            (atStart, atEnd) = (atStart + (j % 2 == 0 ? c : -c), atEnd + c);
            middle = j is >= 10 and < 14 ? Math.Max(middle, Math.Abs(c)) : middle;
            tail = j >= Order - 3 ? Math.Max(tail, Math.Abs(c)) : tail;
            kept = Math.Abs(c) > 1e-14 * size ? j + 1 : kept;
        }
        var piece = new Piece(anchor + low, anchor + high, moments[..kept]) { Mass = absolute };
        cell = new(piece, anchor, offsets[..Order], weights, rounding + 1e-16 * size, false);

        // Coefficients that are small and have stopped falling are noise.
        floor = Math.Max(Math.Max(floor, 1e-16 * mass), 16 * rounding);
        double slack = Math.Clamp(Math.Pow(peak / (size + 1e-300), 0.08), 1, 1e6);
        if (tail > Math.Max(2e-14 * slack * size, floor) && (tail > 1e-10 * slack * size || tail < 0.3 * middle))
            return false;

        // Near an end the polynomial stays close to its value there, by Markov's inequality. The density must too.
        for (int n = Order; n < offsets.Length; n++)
        {
            bool atLow = n < Order + Insets.Length;
            double inset = (atLow ? offsets[n] - low : high - offsets[n]) / length;
            double allowed = (1e-7 + 2 * Order * Order * inset) * size + 30 * (tail + floor + length * noise[n]);
            if (Math.Abs((atLow ? atStart : atEnd) - length * values[n]) > allowed)
                return false;
        }
        Add(cell);
        return true;
    }

    // In t = ln(offset) a power is an exponential, which panels of Gauss's rule follow until the rest is a known power.
    private FitCell Sliver(double anchor, double reach)
    {
        var rule = Legendre.Gauss(Order);
        List<double> offsets = [], weights = [];
        double[] panel = new double[Order], values = new double[Order], noise = new double[Order];
        double sum = 0, absolute = 0, rest = double.NaN, exponent = double.NaN;
        double top = reach, deepest = 1e-140 * Math.Max(anchor, bulk);
        while (Math.Abs(top) > deepest && !(Math.Abs(rest) <= 1e-17 * (mass + absolute)))
        {
            const double Width = 16;
            for (int n = 0; n < Order; n++)
                panel[n] = top * Math.Exp(-Width * (1 + rule.Nodes[n]) / 2);
            sample(anchor, panel, values, noise);
            if (!Array.TrueForAll(values, double.IsFinite))
                break;
            for (int n = 0; n < Order; n++)
            {
                offsets.Add(panel[n]);
                weights.Add(Width / 2 * rule.Weights[n] * Math.Abs(panel[n]));
                (sum, absolute) = (sum + weights[^1] * values[n], absolute + weights[^1] * Math.Abs(values[n]));
            }
            top *= Math.Exp(-Width);
            exponent = values[^1] == 0 ? 1 : 1 + Math.Log(Math.Abs(values[^1] / values[0])) / Math.Log(panel[^1] / panel[0]);
            rest = exponent > 1e-6 ? values[^1] * Math.Abs(top) * Math.Pow(top / panel[^1], exponent - 1) / exponent : double.NaN;
        }
        if (!double.IsFinite(rest) || exponent < 0.01 && Math.Abs(rest) > 1e3 * absolute)
            throw NotIntegrable(anchor);
        weights[^1] += Math.Abs(offsets[^1]) * Math.Exp(-exponent * 8 * (1 - rule.Nodes[^1])) / exponent;
        var piece = new Piece(anchor + Math.Min(reach, 0), anchor + Math.Max(reach, 0), [sum + rest])
        {
            Mass = absolute + Math.Abs(rest),
        };
        return new(piece, anchor, [.. offsets], [.. weights], 0, true);
    }

    private void Add(FitCell cell)
    {
        cells.Add(cell);
        mass += cell.Piece.Mass;
        if (cell.Piece.Mass > heaviest)
            (heaviest, bulk) = (cell.Piece.Mass, cell.Piece.To);
        if (cells.Count > MostCells)
            throw fault(
                $"the density oscillates too fast, or for too long, to be integrated near s = {cell.Piece.From.Show(6)}.");
    }

    private InputException NotIntegrable(double lag) =>
        fault($"the density has no finite integral: it is too singular at s = {(lag < 1e-100 ? 0 : lag).Show(6)}.");
}
