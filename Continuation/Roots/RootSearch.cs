namespace ContinuationKit;

/// <summary>
/// Finds every characteristic root right of a line, for equations with memory. Guesses are polished and divided out of
/// det Δ; the argument principle then says whether any root is left, and its moments say where.
/// </summary>
internal sealed class RootSearch
{
    // About a second.
    private const double WorkLimit = 1e8;

    // A box of height y holds about y × lag / π roots. Up to this product it is cheap.
    private const double Cheap = 100;

    private readonly DeflatedDeterminant function;
    private readonly RootBounds bounds;
    private readonly double lag, abscissa, nearLine;
    private bool isCrowded;

    public RootSearch(CharacteristicMatrix matrix, AlgebraicRows algebraic, double[] scales, LinearAlgebra algebra)
    {
        (lag, Rate, _) = TimeScales(matrix, scales);
        function = new(new(matrix, scales, algebra), Rate);
        bounds = new(matrix, algebraic, Rate);
        abscissa = matrix.Abscissa;
        nearLine = Math.Max(OffAbscissa(0.3), Math.Max(-0.7 / lag, -4.1 * Rate));
    }

    /// <summary>The size against which a root near 0 is measured.</summary>
    public double Rate { get; }

    /// <summary>Every root right of this has been found, unless there is a doubt.</summary>
    public double Line { get; private set; }

    /// <summary>Why not even the unstable roots are certain.</summary>
    public string? Doubt { get; private set; }

    private bool IsExhausted => isCrowded || function.Work > WorkLimit;

    private List<Root> Roots => function.Roots.FindAll(root => root.Value.Real > Line);

    /// <summary>
    /// The longest lag that matters, the lesser of its reciprocal and the norm of the differential rows, and that norm.
    /// </summary>
    public static (double Lag, double Rate, double Norm) TimeScales(CharacteristicMatrix matrix, double[] scales)
    {
        double[] lags = new double[matrix.Delays.Length], gains = new double[lags.Length], sums = new double[matrix.Size];
        for (int d = 0; d < lags.Length; d++)
        {
            // A kernel that changes sign may have no mass.
            var delay = matrix.Delays[d];
            lags[d] = delay.Reach(0, 0.05);
            gains[d] = Math.Abs(delay.Atom?.Weight
                ?? Math.Max(delay.Transform(0).Magnitude, delay.Transform(new(0, 3 / lags[d])).Magnitude));
        }
        double lag = 0;
        foreach (var coupling in matrix.Couplings)
        {
            var (row, column, delay, value) = coupling;
            if (matrix.IsDelayed(coupling))
                lag = Math.Max(lag, lags[delay]);
            if (matrix.IsDifferential(row))
                sums[row] += Math.Abs(value) * (delay < 0 ? 1 : gains[delay]) * scales[column] / scales[row];
        }
        double norm = Vectors.MaxNorm(sums);
        return (lag, norm > 0 ? Math.Min(norm, 1 / lag) : lag > 0 ? 1 / lag : 1, norm);
    }

    /// <summary>Finds the roots right of a line a little left of the axis, starting from those of a neighbour.</summary>
    public void Start(Complex[] seeds)
    {
        double sigma = nearLine, height = bounds.Height(sigma);
        for (int i = 0; i < 6 && height * lag > Cheap && bounds.Height(sigma / 3) is var lower && !(lower > 0.6 * height); i++)
            (sigma, height) = (sigma / 3, lower);

        // The leading stable root tells the engine how soon stability may change, so it is kept even where it is far away.
        double leading = double.NegativeInfinity;
        for (int i = 0; i < seeds.Length && (seeds[i].Real > 1.3 * sigma || double.IsInfinity(leading)); i++)
            if (seeds[i].Imaginary >= 0 && (i < 2 || seeds[i] != seeds[i - 2]) && (i < 1 || seeds[i] != seeds[i - 1])
                && seeds[i].Real > abscissa
                && function.Find(seeds[i], Limit(Math.Min(sigma, seeds[i].Real))) is { Value.Real: < 0 and var real })
                leading = Math.Max(leading, real);
        double further = Math.Max(1.1 * leading, (leading + abscissa) / 2);
        if (double.IsFinite(leading) && further < sigma && bounds.Height(further) is var taller && taller * lag <= Cheap)
            (sigma, height) = (further, taller);

        Line = sigma;
        if (double.IsFinite(height) && Cover(sigma, height))
            return;
        Doubt = double.IsInfinity(height)
            ? "the equations are of neutral type, and roots of high frequency may be unstable: only low ones were sought."
            : IsExhausted ? "there are too many characteristic roots near the imaginary axis to find them all."
            : "the characteristic roots that were found do not agree with their count.";
        isCrowded = false;
        Cover(sigma, Math.Min(height, Cheap / lag));
    }

    /// <summary>The roots right of the line, each with its error.</summary>
    public List<Root> Finish()
    {
        function.MeasureClusters();
        return Roots;
    }

    /// <summary>
    /// Moves the line left until it passes a target or so many roots are known. False if the search gave out first.
    /// </summary>
    public bool Deepen(double target, int wanted)
    {
        double last = Math.Max(target - 1e-3 * (Math.Abs(target) + Rate), OffAbscissa(1e-6));
        double height = bounds.Height(Line), stride = 1 / lag;
        for (int round = 0; Line > Math.Max(last, target) && Roots.Sum(root => root.Count) < wanted; round++)
        {
            // The box may grow by only so much in a round, lest it hold far more roots than were asked for.
            double sigma, taller;
            for (stride *= 2; ; stride /= 2)
            {
                sigma = Math.Max(Math.Max(Line - stride, last), 0.97 * abscissa + 0.03 * Line);
                taller = bounds.Height(sigma);
                if (taller <= 4 * height + 30 / lag || stride * lag < 1e-12)
                    break;
            }
            if (Doubt is not null || round == 80 || !(taller * lag < 1e12) || !Cover(sigma, taller))
                return false;
            (Line, height) = (sigma, taller);
        }
        return true;
    }

    private double OffAbscissa(double share) => abscissa * (abscissa < 0 ? 1 - share : 1 + share);

    // How far left of a line the iteration may stray.
    private double Limit(double sigma) => Math.Max(sigma - 0.5 * Math.Abs(sigma) - 2 / lag, OffAbscissa(1e-9));

    private bool Cover(double sigma, double height)
    {
        var box = new Box(sigma, Math.Min(bounds.Width(sigma), 1e40 * Rate), 0, height);
        if (box.Right <= sigma || Fill(box, 0))
            return true;
        if (IsExhausted || sigma < Line)
            return false;

        // A guess may have led to a wrong multiplicity.
        function.Roots.Clear();
        return Fill(box with { Top = 1.13 * height }, 0);
    }

    private bool Fill(Box box, int depth)
    {
        while (true)
        {
            var contour = new ContourCount(function, box, 3 * Rate, WorkLimit);
            isCrowded = contour.IsCrowded;
            if (IsExhausted)
                return false;
            if (contour.Obstacle is { } place)
            {
                if (function.Find(place, Limit(box.Left)) is null)
                    return false;
            }
            else if (contour.Count <= 0)
                return contour.Count == 0;
            else if (!Harvest(box, contour))
                break;
        }
        var (first, second) = box.Split();
        return depth < 200 && Fill(first, depth + 1) && Fill(second, depth + 1);
    }

    // The roots of delay equations lie in chains, about 2π/lag apart, so each one found suggests its neighbours.
    private bool Harvest(Box box, ContourCount contour)
    {
        int missing = contour.Count;
        Complex? Take(Complex guess)
        {
            if (missing <= 0 || IsExhausted || function.Find(guess, Limit(box.Left)) is not { } root || !box.Holds(root.Value))
                return null;
            missing -= box.IsMirrored ? root.Count : root.Multiplicity;
            return root.Value;
        }

        if (Take(contour.Guess) is not { } first)
            return false;
        foreach (double sense in (ReadOnlySpan<double>)[1, -1])
        {
            Complex last = first, spacing = new(0, sense * Math.Tau / lag);
            while ((last + spacing).Imaginary < box.Top + Math.PI / lag && (last + spacing).Real > Limit(box.Left)
                && Take(last + spacing) is { } next)
                (last, spacing) = (next, next - last);
        }
        return true;
    }
}
