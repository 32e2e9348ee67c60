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

    // The first line stays well clear of the abscissa. It lies no further left than PerLag/lag, where a delayed term has doubled,
    // nor than a few rates: no whole number of them, lest a root lie on it.
    private const double Clearance = 0.3, PerLag = 0.7, PerRate = 4.1;

    // Parts of the abscissa, where the transforms are singular, by which the last line and an iteration stay clear of it.
    private const double LineClearance = 1e-6, IterateClearance = 1e-9;

    // An iteration may stray left of a line by this part of its distance from the axis, and this much over the lag.
    private const double Stray = 0.5, StrayPerLag = 2;

    // A box is no wider than this many rates, even with no bound. A second try is taller by a factor that is not round.
    private const double Widest = 1e40, Taller = 1.13;

    // Near 0 a contour's step is at most this many rates: about half the spacing of a chain of roots.
    private const double ContourStep = 3;

    // A box that has been halved this often, a hundred times each way, is below rounding.
    private const int MostDepth = 200;

    private readonly DeflatedDeterminant function;
    private readonly RootBounds bounds;
    private readonly double lag, abscissa, nearLine;

    // No line can pass the wall: the abscissa, or the essential spectrum of a neutral equation. The last line stays clear of it.
    private readonly double wall, lastLine;
    private bool isCrowded;

    public RootSearch(CharacteristicMatrix matrix, AlgebraicRows algebraic, double[] scales, LinearAlgebra algebra)
    {
        (lag, Rate, _) = TimeScales.Of(matrix, scales);
        function = new(new(matrix, scales, algebra), Rate);
        var neutral = DifferenceOperator.Of(matrix, algebraic, algebra);
        bounds = new(matrix, algebraic, neutral, Rate);
        (wall, lastLine) = (abscissa = matrix.Abscissa, RootBounds.RightOf(abscissa, LineClearance));
        if (neutral is { Damping: >= DifferenceOperator.LeastDamping } && neutral.Abscissa > abscissa)
            (wall, lastLine) = (neutral.Abscissa, neutral.Abscissa + Clearance * DifferenceOperator.LeastDamping / neutral.Lag);
        IsUndamped = neutral?.Damping < DifferenceOperator.LeastDamping;
        nearLine = Math.Max(RootBounds.RightOf(wall, Clearance), Math.Max(-PerLag / lag, -PerRate * Rate));
    }

    /// <summary>The size against which a root near 0 is measured.</summary>
    public double Rate { get; }

    /// <summary>Every root right of this has been found, unless there is a doubt.</summary>
    public double Line { get; private set; }

    /// <summary>Why not even the unstable roots are certain.</summary>
    public string? Doubt { get; private set; }

    private bool IsUndamped { get; }

    private bool IsExhausted => isCrowded || function.Work > WorkLimit;

    private List<Root> Roots => function.Roots.FindAll(root => root.Value.Real > Line);

    /// <summary>Finds the roots right of a line a little left of the axis, starting from those of a neighbour.</summary>
    public void Start(Complex[] seeds)
    {
        // A costly line is moved nearer to the axis by this factor, a few times, while that lowers its box to the given part.
        const double Nearer = 3, Gain = 0.6;
        const int MostMoves = 6;

        // Seeds somewhat left of the line may have crossed it since. A line behind the leading root leaves some room.
        const double SeedReach = 1.3, Behind = 1.1;

        double sigma = nearLine, height = IsUndamped ? double.PositiveInfinity : bounds.Height(sigma);
        for (int i = 0; i < MostMoves && height * lag > Cheap && !IsUndamped
            && bounds.Height(sigma / Nearer) is var lower && !(lower > Gain * height); i++)
            (sigma, height) = (sigma / Nearer, lower);

        // The leading stable root tells the engine how soon stability may change, so it is kept even where it is far away.
        double leading = double.NegativeInfinity;
        bool IsRepeated(int i) => i >= 1 && seeds[i] == seeds[i - 1] || i >= 2 && seeds[i] == seeds[i - 2];
        for (int i = 0; i < seeds.Length && (seeds[i].Real > SeedReach * sigma || double.IsInfinity(leading)); i++)
            if (seeds[i].Imaginary >= 0 && !IsRepeated(i) && seeds[i].Real > wall
                && function.Find(seeds[i], Limit(Math.Min(sigma, seeds[i].Real))) is { Value.Real: < 0 and var real })
                leading = Math.Max(leading, real);
        double further = Math.Max(Behind * leading, (leading + wall) / 2);
        if (double.IsFinite(leading) && further < sigma && bounds.Height(further) is var taller && taller * lag <= Cheap)
            (sigma, height) = (further, taller);

        Line = sigma;
        if (double.IsFinite(height) && Cover(sigma, height))
            return;
        Doubt = double.IsInfinity(height)
            ? "the equations are of neutral type, and their essential spectrum is unstable or too near to that. Infinitely " +
                "many roots may be unstable: only low ones were sought, and no Hopf points."
            : IsExhausted ? "there are too many characteristic roots near the imaginary axis to find them all."
            : "the characteristic roots that were found do not agree with their count.";
        isCrowded = false;
        Cover(sigma, Math.Min(height, Cheap / lag));
    }

    /// <summary>
    /// How many unstable roots lie so low that a chain of them would have twice this many there. They are counted and not
    /// found. 0 if they cannot be counted.
    /// </summary>
    public int CountLowUnstable(int many)
    {
        // As a part of the rate: clear of a root on the axis, and not round.
        const double OffAxis = 1.3e-4;

        double sigma = OffAxis * Math.Min(Rate, 1 / lag), height = Math.Min(bounds.Height(sigma), Math.Tau * (many + 1) / lag);
        var box = new Box(sigma, Math.Min(bounds.Width(sigma), Widest * Rate), 0, height);
        return box.Right > sigma
            && new ContourCount(function, box, ContourStep * Rate, WorkLimit) is { Obstacle: null, IsCrowded: false } contour
            && !IsExhausted ? contour.Count : 0;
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
        // The last line lies this part past the target, lest a root lie on it. A round leaves some of the way to the abscissa.
        const double Past = 1e-3, ToAbscissa = 0.97, Kept = 0.03;

        // In a round the box may grow by this factor, and by this height times the lag (some ten roots), lest it hold far more
        // than were asked for. A stride or a height beyond the last two, in units of the lag, is lost in rounding.
        const double Growth = 4, Extra = 30, ShortestStride = 1e-12, Tallest = 1e12;

        // Strides double, so this many rounds span any range of rates.
        const int MostRounds = 80;

        double last = Math.Max(target - Past * (Math.Abs(target) + Rate), lastLine);
        double height = bounds.Height(Line), stride = 1 / lag;
        for (int round = 0; Line > Math.Max(last, target) && Roots.Sum(root => root.Count) < wanted; round++)
        {
            double sigma, taller;
            for (stride *= 2; ; stride /= 2)
            {
                sigma = Math.Max(Math.Max(Line - stride, last), ToAbscissa * wall + Kept * Line);
                taller = bounds.Height(sigma);
                if (taller <= Growth * height + Extra / lag || stride * lag < ShortestStride)
                    break;
            }
            if (Doubt is not null || round == MostRounds || !(taller * lag < Tallest) || !Cover(sigma, taller))
                return false;
            (Line, height) = (sigma, taller);
        }

        // Nothing left of an abscissa is a root, but the essential spectrum hides infinitely many.
        return wall == abscissa || Line <= target || Roots.Sum(root => root.Count) >= wanted;
    }

    // How far left of a line the iteration may stray.
    private double Limit(double sigma) =>
        Math.Max(sigma - Stray * Math.Abs(sigma) - StrayPerLag / lag, RootBounds.RightOf(abscissa, IterateClearance));

    private bool Cover(double sigma, double height)
    {
        var box = new Box(sigma, Math.Min(bounds.Width(sigma), Widest * Rate), 0, height);
        if (box.Right <= sigma || Fill(box, 0))
            return true;
        if (IsExhausted || sigma < Line)
            return false;

        // A guess may have led to a wrong multiplicity.
        function.Roots.Clear();
        return Fill(box with { Top = Taller * height }, 0);
    }

    private bool Fill(Box box, int depth)
    {
        while (true)
        {
            var contour = new ContourCount(function, box, ContourStep * Rate, WorkLimit);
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
        return depth < MostDepth && Fill(first, depth + 1) && Fill(second, depth + 1);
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
